//! [Pre-binding](https://www.w3.org/TR/shacl/#pre-binding): variables that have a value beforehand.
//!
//! A value that the shapes give is substituted. One that comes from the data, as that of `$this`
//! does, is in the solution that the evaluator starts from.

use oxrdf::{Term, Variable};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};

use crate::algebra::{self, Node, Walk, ends, this};

/// Adds `$this` to the outermost projection, as `SELECT *` may lack it.
pub(super) fn project_this(pattern: &mut GraphPattern) {
    match pattern {
        GraphPattern::Project { variables, .. } => algebra::add(variables, &this()),
        other => algebra::parts(other).0.into_iter().for_each(project_this),
    }
}

/// Lets variables into each subquery that mentions them. Rules and functions are written so.
pub(super) fn pass_down(pattern: &mut GraphPattern, pre_bound: &[Variable]) {
    pattern.each_pattern(|pattern| {
        if let GraphPattern::Project { inner, variables } = pattern {
            let mentioned = inner.variables();
            for variable in pre_bound.iter().filter(|name| mentioned.contains(name)) {
                algebra::add(variables, variable);
            }
        }
    });
}

/// What SHACL forbids in the query of a constraint, if the pattern has any of it.
pub(super) fn forbidden(pattern: &mut GraphPattern, pre_bound: &[Variable]) -> Option<String> {
    first_complaint(pattern, |pattern| match pattern {
        GraphPattern::Minus { .. } => Some("must not use MINUS; use FILTER NOT EXISTS".into()),
        GraphPattern::Values { .. } => Some("must not use VALUES; use FILTER with IN".into()),
        GraphPattern::Project { variables, .. } => (pre_bound.iter())
            .find(|variable| !variables.contains(variable))
            .map(|variable| format!("has a subquery that does not select {variable}")),
        _ => None,
    })
}

/// What no query of the shapes can have, if the pattern has any of it.
pub(super) fn impossible(
    pattern: &mut GraphPattern,
    late: &[Variable],
    early: &[(Variable, Term)],
) -> Option<String> {
    let is_early = |v: &Variable| early.iter().any(|(known, _)| known == v);
    if (early.iter()).any(|(_, value)| algebra::is_triple_term(value.as_ref())) {
        return Some("cannot be given a triple term".to_owned());
    }
    first_complaint(pattern, |pattern| {
        if (ends(pattern).iter()).any(|end| algebra::is_triple_pattern(end)) {
            return Some("must not match triple terms".to_owned());
        }
        let assigned = match pattern {
            GraphPattern::Service { .. } => return Some("must not use SERVICE".to_owned()),
            GraphPattern::Extend { variable, .. } => {
                Some(&*variable).filter(|name| late.contains(name) || is_early(name))
            }
            GraphPattern::Values { variables, .. } => variables.iter().find(|name| is_early(name)),
            _ => None,
        };
        assigned.map(|variable| format!("must not assign to {variable}, which is pre-bound"))
    })
}

fn first_complaint(
    pattern: &mut GraphPattern,
    complaint: impl Fn(&mut GraphPattern) -> Option<String>,
) -> Option<String> {
    let mut first = None;
    pattern.each_pattern(|pattern| first = first.take().or_else(|| complaint(pattern)));
    first
}

pub(super) fn substitute(pattern: &mut GraphPattern, variable: &Variable, value: &Term) {
    let is_it =
        |name: &NamedNodePattern| matches!(name, NamedNodePattern::Variable(v) if v == variable);
    pattern.walk(&mut |node| match node {
        Node::Expression(expression) => match expression {
            Expression::Variable(v) if v == variable => *expression = algebra::constant(value),
            Expression::Bound(v) if v == variable => *expression = algebra::boolean(true),
            _ => {}
        },
        Node::Pattern(pattern) => {
            for end in ends(pattern) {
                if matches!(end, TermPattern::Variable(v) if v == variable) {
                    *end = value.clone().into();
                }
            }
            let mut names = match pattern {
                GraphPattern::Bgp { patterns } => {
                    patterns.iter_mut().map(|t| &mut t.predicate).collect()
                }
                GraphPattern::Graph { name, .. } => vec![name],
                GraphPattern::Project { variables, .. } => {
                    return variables.retain(|v| v != variable);
                }
                _ => return,
            };
            names.retain(|name| is_it(name));
            match value {
                Term::NamedNode(iri) => {
                    for name in names {
                        *name = iri.clone().into();
                    }
                }
                _ if names.is_empty() => {}
                // A literal is never a predicate or the name of a graph.
                _ => *pattern = algebra::union(Vec::new()),
            }
        }
    });
}
