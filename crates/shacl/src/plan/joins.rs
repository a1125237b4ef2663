//! Turns joins into nested loops, so that each lookup uses what is bound already.

use std::mem::take;

use oxrdf::Variable;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};

use crate::algebra::{
    Walk, all, conjuncts, exists_patterns, filter, in_scope, is_unit, lateral, parts, this,
};

/// Evaluates `inner` for each solution of `outer`, with as few iterators as will do.
pub(super) fn for_each(outer: GraphPattern, mut inner: GraphPattern) -> GraphPattern {
    match &mut inner {
        _ if is_unit(&outer) => {}
        GraphPattern::Bgp { patterns } if patterns.is_empty() => return outer,
        // The variables that this hides are not projected further out either.
        GraphPattern::Project { inner, .. } => return for_each(outer, take(inner)),
        GraphPattern::Filter { inner: first, .. }
        | GraphPattern::Extend { inner: first, .. }
        | GraphPattern::Lateral { left: first, .. } => **first = for_each(outer, take(first)),
        _ => return lateral(outer, inner),
    }
    inner
}

/// Rewrites a pattern that is evaluated with some variables probably bound.
pub(super) fn correlate(mut pattern: GraphPattern, bound: &[Variable]) -> GraphPattern {
    let with = |pattern: &GraphPattern| [bound, &in_scope(pattern)].concat();
    match pattern {
        _ if is_basic(&pattern) => chain(pattern, Vec::new(), bound),
        GraphPattern::Filter { expr, inner } if is_basic(&inner) => {
            chain(*inner, conjuncts(expr), bound)
        }
        GraphPattern::Join { left, mut right } => {
            let looped = allows_loop_join(&left, &mut right);
            let after = with(&left);
            let left = correlate(*left, bound);
            if looped {
                return lateral(left, correlate(*right, &after));
            }
            GraphPattern::Join {
                left: Box::new(left),
                right: Box::new(correlate(*right, bound)),
            }
        }
        GraphPattern::Lateral { left, right } => {
            let after = with(&left);
            lateral(correlate(*left, bound), correlate(*right, &after))
        }
        GraphPattern::LeftJoin {
            left,
            mut right,
            mut expression,
        } => {
            let looped = allows_loop_join(&left, &mut right);
            let after = with(&left);
            let inside = [after.clone(), in_scope(&right)].concat();
            if let Some(expression) = &mut expression {
                correlate_exists(expression, &inside);
            }
            let left = correlate(*left, bound);
            let right = Box::new(correlate(*right, if looped { &after } else { bound }));
            if looped {
                return lateral(
                    left,
                    GraphPattern::LeftJoin {
                        left: Box::default(),
                        right,
                        expression,
                    },
                );
            }
            GraphPattern::LeftJoin {
                left: Box::new(left),
                right,
                expression,
            }
        }
        _ => {
            let (patterns, expressions) = parts(&mut pattern);
            let inside = patterns
                .first()
                .map(|inner| with(inner))
                .unwrap_or_default();
            for expression in expressions {
                correlate_exists(expression, &inside);
            }
            for inner in patterns {
                *inner = correlate(take(inner), bound);
            }
            pattern
        }
    }
}

fn correlate_exists(expression: &mut Expression, bound: &[Variable]) {
    for pattern in exists_patterns(expression) {
        *pattern = correlate(take(pattern), bound);
    }
}

/// Whether a pattern is only triple patterns and paths, which can be joined in any order.
fn is_basic(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => true,
        GraphPattern::Join { left, right } => is_basic(left) && is_basic(right),
        _ => false,
    }
}

fn steps(pattern: GraphPattern) -> Vec<GraphPattern> {
    match pattern {
        GraphPattern::Bgp { patterns } => patterns
            .into_iter()
            .map(|triple| GraphPattern::Bgp {
                patterns: vec![triple],
            })
            .collect(),
        GraphPattern::Join { left, right } => {
            steps(*left).into_iter().chain(steps(*right)).collect()
        }
        other => vec![other],
    }
}

/// Orders the steps of a basic pattern, and tests each condition as early as it can be.
fn chain(pattern: GraphPattern, conditions: Vec<Expression>, bound: &[Variable]) -> GraphPattern {
    let mut unbound = in_scope(&pattern);
    unbound.retain(|variable| *variable != this());
    let mut conditions: Vec<_> = conditions
        .into_iter()
        .map(|mut c| (c.variables(), c))
        .collect();
    let mut bound = bound.to_vec();
    let mut steps = steps(pattern);
    let mut chain = GraphPattern::default();
    loop {
        if let Some(next) = (0..steps.len()).min_by_key(|index| cost(&steps[*index], &bound)) {
            let step = steps.remove(next);
            let binds = in_scope(&step);
            unbound.retain(|variable| !binds.contains(variable));
            bound.extend(binds);
            chain = lateral(chain, step);
        }
        let ready =
            conditions.extract_if(.., |(used, _)| !used.iter().any(|v| unbound.contains(v)));
        let mut condition = all(ready.map(|(_, condition)| condition));
        correlate_exists(&mut condition, &bound);
        chain = filter(chain, condition);
        if steps.is_empty() {
            return chain;
        }
    }
}

/// A rank for how many solutions a step is likely to have.
fn cost(step: &GraphPattern, bound: &[Variable]) -> u8 {
    let (subject, object, any_predicate) = match step {
        GraphPattern::Bgp { patterns } => {
            let triple = &patterns[0];
            let open =
                matches!(&triple.predicate, NamedNodePattern::Variable(v) if !bound.contains(v));
            (&triple.subject, &triple.object, open)
        }
        GraphPattern::Path {
            subject, object, ..
        } => (subject, object, false),
        _ => return u8::MAX,
    };
    let is_open = |end: &TermPattern| matches!(end, TermPattern::Variable(v) if !bound.contains(v));
    let rank = match (is_open(subject), is_open(object)) {
        (false, false) => 0,
        (false, true) => 1,
        (true, false) if matches!(object, TermPattern::Variable(_)) => 2,
        (true, false) => 3,
        (true, true) => 4,
    };
    2 * rank + u8::from(any_predicate)
}

/// Whether it is right, and of use, to evaluate `right` once for each solution of `left`.
fn allows_loop_join(left: &GraphPattern, right: &mut GraphPattern) -> bool {
    let mut shared = in_scope(left);
    let mentioned = right.variables();
    shared.retain(|variable| *variable != this() && mentioned.contains(variable));
    is_basic(right)
        || (!shared.is_empty() && shared.iter().all(|variable| accepts(right, variable)))
}

/// Whether binding a variable beforehand gives the same solutions as joining afterwards.
fn accepts(pattern: &mut GraphPattern, variable: &Variable) -> bool {
    if !pattern.variables().contains(variable) {
        return true;
    }
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Values { .. } => true,
        GraphPattern::Join { left, right } | GraphPattern::Union { left, right } => {
            accepts(left, variable) && accepts(right, variable)
        }
        GraphPattern::LeftJoin { left, right, .. } => {
            binds(left, variable) && accepts(left, variable) && accepts(right, variable)
        }
        GraphPattern::Project { variables, .. } if !variables.contains(variable) => true,
        GraphPattern::Filter { inner, .. }
        | GraphPattern::Extend { inner, .. }
        | GraphPattern::Project { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Group { inner, .. } => binds(inner, variable) && accepts(inner, variable),
        _ => false,
    }
}

/// Whether every solution of a pattern binds a variable.
fn binds(pattern: &GraphPattern, variable: &Variable) -> bool {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => {
            in_scope(pattern).contains(variable)
        }
        GraphPattern::Join { left, right } => binds(left, variable) || binds(right, variable),
        GraphPattern::Union { left, right } => binds(left, variable) && binds(right, variable),
        GraphPattern::LeftJoin { left: inner, .. }
        | GraphPattern::Filter { inner, .. }
        | GraphPattern::Extend { inner, .. }
        | GraphPattern::Distinct { inner } => binds(inner, variable),
        GraphPattern::Project { inner, variables }
        | GraphPattern::Group {
            inner, variables, ..
        } => variables.contains(variable) && binds(inner, variable),
        _ => false,
    }
}
