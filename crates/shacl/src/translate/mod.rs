//! From constraints to SPARQL algebra.
//!
//! Each constraint becomes a pattern with a solution for each violation, given a variable that is
//! bound to the focus node. A node conforms to a shape if none of those patterns has a solution.

mod constraint;
mod datatype;
mod expression;
mod list;
mod target;
mod unique;

use oxrdf::{Literal, Variable};
use rustc_hash::FxHashMap;
use spargebra::algebra::{Expression, GraphPattern};

pub(crate) use datatype::{is_integer, is_out_of_range};
pub(crate) use list::members;

use crate::Path;
use crate::algebra::{
    Walk, all, as_boolean, boolean, exists, extend, filter, is_unit, not, this, triple, union,
    variable,
};
use crate::shapes::{ShapeId, Shapes};
use crate::vocab::{engine, sh};

/// Who will evaluate a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evaluator {
    BuiltIn,
    Any,
}

/// The solutions of a pattern that meet a condition, which is never an error.
pub(crate) struct Selection {
    pub(crate) pattern: GraphPattern,
    pub(crate) condition: Expression,
}

impl Selection {
    /// The focus node itself, if it meets a condition.
    fn when(condition: Expression) -> Self {
        Self {
            pattern: GraphPattern::default(),
            condition,
        }
    }

    pub(crate) fn into_pattern(self) -> GraphPattern {
        filter(self.pattern, self.condition)
    }

    fn exists(self) -> Expression {
        if is_unit(&self.pattern) || as_boolean(&self.condition) == Some(false) {
            return self.condition;
        }
        exists(self.into_pattern())
    }
}

/// Translates one query.
pub(crate) struct Translator<'a> {
    shapes: &'a Shapes,
    evaluator: Evaluator,
    /// How often each name has been given to a variable.
    names: FxHashMap<&'static str, usize>,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(shapes: &'a Shapes, evaluator: Evaluator) -> Self {
        Self {
            shapes,
            evaluator,
            names: FxHashMap::default(),
        }
    }

    /// A new variable. The first one gets the bare name, so the outermost value is `?value`.
    fn fresh(&mut self, name: &'static str) -> Variable {
        match self
            .names
            .entry(name)
            .and_modify(|uses| *uses += 1)
            .or_insert(1)
        {
            1 => variable(name),
            uses => variable(format!("{name}{uses}")),
        }
    }

    /// The pattern that binds the value nodes of a shape, and their variable.
    pub(crate) fn values(
        &mut self,
        path: Option<&Path>,
        focus: &Variable,
    ) -> (GraphPattern, Variable) {
        let Some(path) = path else {
            return (GraphPattern::default(), focus.clone());
        };
        let value = self.fresh("value");
        (self.reach(focus, path, &value), value)
    }

    /// Binds `to` to each node that a path reaches.
    fn reach(&self, from: &Variable, path: &Path, to: &Variable) -> GraphPattern {
        let pattern = follow(from, path, to);
        if path.is_reflexive() && self.evaluator == Evaluator::BuiltIn {
            // The evaluator finds no path of length zero from a target node that the data lacks.
            let itself = extend(GraphPattern::default(), to.clone(), from.clone().into());
            return union(vec![pattern, itself]);
        }
        pattern
    }

    /// A user's query as a part of another, and the scope under which its own variables are put.
    fn embed(
        &mut self,
        query: &GraphPattern,
        focus: &Variable,
        value: Option<&Variable>,
    ) -> (GraphPattern, Variable) {
        let scope = self.fresh("q");
        let mut pattern = query.clone();
        pattern.each_variable(|v| {
            *v = match value {
                _ if *v == this() => focus.clone(),
                Some(value) if v.as_str() == "value" => value.clone(),
                _ => scoped(&scope, v),
            }
        });
        (pattern, scope)
    }

    /// Whether a node conforms to a shape, by a lookup where the shape is not to be written out.
    fn conforms(&mut self, shape: ShapeId, node: &Variable) -> Expression {
        let nesting = self.shapes.nesting[shape];
        let look_up = match self.evaluator {
            Evaluator::BuiltIn => nesting.tabled,
            Evaluator::Any => !nesting.printable,
        };
        if look_up {
            let number = Literal::from(shape.to_string());
            return not(exists(triple(
                node.clone(),
                engine::FAILS.into_owned(),
                number,
            )));
        }
        self.conformance(shape, node)
    }

    /// Whether a node meets every constraint of a shape.
    pub(crate) fn conformance(&mut self, shape: ShapeId, node: &Variable) -> Expression {
        let shape = &self.shapes.all[shape];
        let mut violations = Vec::new();
        for constraint in &shape.constraints {
            // The results of these two severities are remarks, and no faults.
            if ![sh::DEBUG, sh::TRACE].contains(&shape.severity_of(constraint).as_ref()) {
                violations.extend(self.violations(shape, constraint, node, false));
            }
        }
        for &property in &shape.properties {
            violations.push(
                self.each_value(shape.path.as_ref(), node, |translator, value| {
                    translator.conforms(property, value)
                }),
            );
        }
        all(violations
            .into_iter()
            .map(|violation| not(violation.exists())))
    }

    /// The value nodes that fail a test.
    fn each_value(
        &mut self,
        path: Option<&Path>,
        focus: &Variable,
        test: impl FnOnce(&mut Self, &Variable) -> Expression,
    ) -> Selection {
        let (pattern, value) = self.values(path, focus);
        Selection {
            pattern,
            condition: not(test(self, &value)),
        }
    }
}

fn scoped(scope: &Variable, name: &Variable) -> Variable {
    variable(format!("{}_{}", scope.as_str(), name.as_str()))
}

/// The test that every value passes.
fn anything(_: &mut Translator<'_>, _: &Variable) -> Expression {
    boolean(true)
}

/// `?from path ?to`.
pub(crate) fn follow(from: &Variable, path: &Path, to: &Variable) -> GraphPattern {
    match path {
        Path::Predicate(predicate) => triple(from.clone(), predicate.clone(), to.clone()),
        Path::Inverse(path) => follow(to, path, from),
        _ => GraphPattern::Path {
            subject: from.clone().into(),
            path: path.to_algebra(),
            object: to.clone().into(),
        },
    }
}
