//! A pattern, with what is known of the variables of each part.
//!
//! Oxigraph evaluates a pattern *given* a row, whose variables count as bound from the start. A
//! lookup join gives it each row of the other side. That is the same as a join only if the pattern
//! is not [sensitive](Scope::sensitive) to the variables of those rows.

use std::mem::take;

use offprint_shacl::algebra::{Walk, exists_patterns, in_scope, is_unit, parts};
use oxigraph::model::Variable;
use spargebra::algebra::{Expression, Function, GraphPattern};

use super::sequence::Sequence;
use super::{Unplanned, Variables};

/// How a pattern uses variables.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// Those that every solution binds.
    pub(super) certain: Variables,
    /// Those that a solution may bind.
    pub(super) possible: Variables,
    /// All that it would notice if they were given.
    pub(super) mentioned: Variables,
    /// Those for which being given is not the same as being joined afterwards, as in
    /// `FILTER (!BOUND(?x))`.
    pub(super) sensitive: Variables,
    /// Whether it must be evaluated just once and as written, as `RAND()` and `LIMIT` must.
    pub(super) is_fixed: bool,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) scope: Scope,
}

pub(super) enum Kind {
    /// One triple pattern, path or empty group, perhaps inside `GRAPH`; or `VALUES`.
    Leaf(Box<GraphPattern>),
    Sequence(Sequence),
    Union(Vec<Node>),
    /// A projection, grouping, ordering, `DISTINCT` or slice. Its own inner pattern is left empty.
    Modifier(Box<GraphPattern>, Box<Node>),
}

impl Node {
    /// `outer` has the variables that an `EXISTS` or `LATERAL` around the pattern may give it.
    pub(super) fn new(mut pattern: GraphPattern, outer: &Variables) -> Result<Self, Unplanned> {
        use GraphPattern as P;
        match pattern {
            P::Bgp { ref patterns } if patterns.len() == 1 => Ok(Self::leaf(pattern)),
            P::Path { .. } | P::Graph { .. } | P::Values { .. } => Ok(Self::leaf(pattern)),
            P::Union { .. } => Self::union(pattern, outer),
            P::Project { ref mut inner, .. }
            | P::Group { ref mut inner, .. }
            | P::OrderBy { ref mut inner, .. }
            | P::Distinct { ref mut inner }
            | P::Reduced { ref mut inner }
            | P::Slice { ref mut inner, .. }
            | P::Service { ref mut inner, .. } => {
                let inner = Self::new(take(inner), outer)?;
                Ok(Self::modifier(pattern, inner))
            }
            _ => Ok(Sequence::new(pattern, outer)?.into_node()),
        }
    }

    pub(super) fn leaf(pattern: GraphPattern) -> Self {
        let possible: Variables = in_scope(&pattern).into_iter().collect();
        let mut certain = possible.clone();
        if let GraphPattern::Values {
            variables,
            bindings,
        } = &pattern
        {
            for (column, variable) in variables.iter().enumerate() {
                if bindings.iter().any(|row| row[column].is_none()) {
                    certain.remove(variable);
                }
            }
        }
        Self {
            kind: Kind::Leaf(Box::new(pattern)),
            scope: Scope {
                certain,
                mentioned: possible.clone(),
                possible,
                ..Scope::default()
            },
        }
    }

    fn union(pattern: GraphPattern, outer: &Variables) -> Result<Self, Unplanned> {
        let mut branches = Vec::new();
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            match pattern {
                GraphPattern::Union { left, right } => pending.extend([*right, *left]),
                branch => branches.push(Self::new(branch, outer)?),
            }
        }
        let mut scope = branches[0].scope.clone();
        for Self { scope: branch, .. } in &branches[1..] {
            scope.certain = &scope.certain & &branch.certain;
            scope.possible.extend(branch.possible.iter().cloned());
            scope.mentioned.extend(branch.mentioned.iter().cloned());
            scope.sensitive.extend(branch.sensitive.iter().cloned());
            scope.is_fixed |= branch.is_fixed;
        }
        Ok(Self {
            kind: Kind::Union(branches),
            scope,
        })
    }

    fn modifier(mut modifier: GraphPattern, inner: Self) -> Self {
        let mut scope = inner.scope.clone();
        scope.mentioned.extend(modifier.variables());
        scope.is_fixed |= parts(&mut modifier).1.into_iter().any(is_volatile);
        match &modifier {
            GraphPattern::Project { variables, .. } => {
                scope.mentioned = variables.iter().cloned().collect();
                scope.certain = &scope.certain & &scope.mentioned;
                scope.possible = &scope.possible & &scope.mentioned;
                scope.sensitive = &scope.sensitive & &scope.mentioned;
            }
            GraphPattern::Group {
                variables,
                aggregates,
                ..
            } => {
                scope.possible = variables.iter().cloned().collect();
                scope.certain = &scope.certain & &scope.possible;
                scope
                    .possible
                    .extend(aggregates.iter().map(|(name, _)| name.clone()));
                scope.sensitive.extend(&scope.mentioned - &scope.certain);
            }
            // Two rows that differ only in lacking a variable become one when it is given.
            GraphPattern::Distinct { .. } | GraphPattern::Reduced { .. } => {
                scope.sensitive.extend(&scope.possible - &scope.certain);
            }
            GraphPattern::OrderBy { .. } => {}
            _ => scope.is_fixed = true,
        }
        Self {
            kind: Kind::Modifier(Box::new(modifier), Box::new(inner)),
            scope,
        }
    }

    /// Whether evaluating it for each row, with these variables given, is the same as a join.
    pub(super) fn allows_lookup(&self, is_given: impl Fn(&Variable) -> bool) -> bool {
        !self.scope.is_fixed && !self.scope.sensitive.iter().any(is_given)
    }
}

/// An expression, with the patterns of its `EXISTS` taken out.
pub(super) struct Formula {
    /// Each outermost `EXISTS` in it is left empty.
    pub(super) expression: Expression,
    /// Their patterns, in order.
    pub(super) tests: Vec<Node>,
    pub(super) mentioned: Variables,
    pub(super) is_fixed: bool,
}

impl Formula {
    /// `bound` gives the variables that may be bound where it is evaluated.
    pub(super) fn new(
        mut expression: Expression,
        bound: impl Fn() -> Variables,
    ) -> Result<Self, Unplanned> {
        let mut tests = Vec::new();
        for pattern in exists_patterns(&mut expression) {
            tests.push(Node::new(take(pattern), &bound())?);
        }
        let mut mentioned: Variables = expression.variables().into_iter().collect();
        let mut is_fixed = is_volatile(&mut expression);
        for test in &tests {
            mentioned.extend(test.scope.mentioned.iter().cloned());
            is_fixed |= test.scope.is_fixed;
        }
        Ok(Self {
            expression,
            tests,
            mentioned,
            is_fixed,
        })
    }

    /// If it is just `EXISTS` or `NOT EXISTS`: the pattern, and whether that must have a solution.
    pub(super) fn as_test(&self) -> Option<(&Node, bool)> {
        let is_test = |expression: &Expression| matches!(expression, Expression::Exists(pattern) if is_unit(pattern));
        match &self.expression {
            Expression::Not(inner) if is_test(inner) => Some((self.tests.first()?, false)),
            other if is_test(other) => Some((self.tests.first()?, true)),
            _ => None,
        }
    }
}

/// Whether an expression may give another value each time.
fn is_volatile(expression: &mut Expression) -> bool {
    use Function::{BNode, Rand, StrUuid, Uuid};
    let mut is_volatile = false;
    expression.each_expression(|part| {
        is_volatile |= matches!(
            part,
            Expression::FunctionCall(BNode | Rand | StrUuid | Uuid, _)
        );
    });
    is_volatile
}
