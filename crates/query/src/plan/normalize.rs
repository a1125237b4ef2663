//! Gives algebra a regular form, with the meaning that Oxigraph's evaluator gives it.
//!
//! Afterwards there are no blank nodes, `GRAPH` stands only around a single pattern, `ORDER BY` has
//! only variables, and no variable inside a subquery has the name of another one outside it.

use std::mem::{replace, take};

use offprint_shacl::algebra::{
    Walk, all, ends, exists_patterns, filter, in_scope, is_triple_pattern, parts, project,
};
use oxigraph::model::Variable;
use rustc_hash::FxHashMap;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, PropertyPathExpression};
use spargebra::term::{TermPattern, TriplePattern};

use super::{Unplanned, Variables};

pub(super) fn normalize(written: &mut GraphPattern) -> Result<GraphPattern, Unplanned> {
    let mut has_triple_terms = false;
    written.each_pattern(|pattern| {
        has_triple_terms |= ends(pattern).iter().any(|end| is_triple_pattern(end));
    });
    if has_triple_terms {
        return Err(Unplanned::TripleTerms);
    }
    // The evaluator's own translation moves `GRAPH` inwards and replaces blank nodes.
    let mut pattern = GraphPattern::from(&sparopt::algebra::GraphPattern::from(&*written));
    let mut names = Names::default();
    names.shorten_random_names(&mut pattern);
    pattern.each_pattern(|pattern| {
        simplify_aggregates(pattern, &mut names);
    });
    expand_negated_paths(&mut pattern, &mut names);
    names.separate_subqueries(&mut pattern);
    Ok(pattern)
}

/// Makes up variables. SPARQL allows no `-` in a name, so no query has one of these.
#[derive(Default)]
struct Names(usize);

impl Names {
    fn fresh(&mut self, stem: &str) -> Variable {
        self.0 += 1;
        Variable::new_unchecked(format!("{stem}-{}", self.0))
    }

    /// Renames the variables that Oxigraph makes up, so that a query always has the same plan.
    fn shorten_random_names(&mut self, pattern: &mut GraphPattern) {
        let visible = in_scope(pattern);
        let is_projected = is_subquery(pattern);
        let mut renamed = FxHashMap::default();
        pattern.each_variable(|variable| {
            let name = variable.as_str();
            let is_random = name.len() > 24 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
            if is_random && is_projected && !visible.contains(variable) {
                let short = renamed
                    .entry(variable.clone())
                    .or_insert_with(|| self.fresh("v"));
                *variable = short.clone();
            }
        });
    }

    /// Renames what a subquery hides, if the name is also used outside it.
    fn separate_subqueries(&mut self, pattern: &mut GraphPattern) {
        let everywhere = occurrences(pattern);
        pattern.each_pattern(|pattern| {
            let GraphPattern::Project { inner, variables } = pattern else {
                return;
            };
            let inside = occurrences(inner);
            let is_used_outside = |variable: &Variable| {
                everywhere
                    .get(variable)
                    .is_some_and(|all| inside[variable] < *all)
            };
            let hidden: Variables = (inside.keys())
                .filter(|variable| !variables.contains(variable) && is_used_outside(variable))
                .cloned()
                .collect();
            let renamed: FxHashMap<_, _> = hidden
                .iter()
                .map(|old| (old, self.fresh(old.as_str())))
                .collect();
            inner.each_variable(|variable| {
                if let Some(new) = renamed.get(variable) {
                    *variable = new.clone();
                }
            });
        });
    }
}

fn is_subquery(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Slice { inner, .. } | GraphPattern::Distinct { inner } => is_subquery(inner),
        other => matches!(other, GraphPattern::Project { .. }),
    }
}

fn occurrences(pattern: &mut GraphPattern) -> FxHashMap<Variable, usize> {
    let mut counts = FxHashMap::default();
    pattern.each_variable(|variable| *counts.entry(variable.clone()).or_default() += 1);
    counts
}

/// Moves `EXISTS` out of aggregates, and hides later helper variables from `COUNT(DISTINCT *)`.
fn simplify_aggregates(pattern: &mut GraphPattern, names: &mut Names) {
    let GraphPattern::Group {
        inner, aggregates, ..
    } = pattern
    else {
        return;
    };
    let whole_rows = AggregateExpression::CountSolutions { distinct: true };
    if aggregates
        .iter()
        .any(|(_, aggregate)| *aggregate == whole_rows)
    {
        let variables = in_scope(inner);
        **inner = project(take(inner), variables);
    }
    for (_, aggregate) in aggregates {
        if let AggregateExpression::FunctionCall { expr, .. } = aggregate
            && !exists_patterns(expr).is_empty()
        {
            let variable = names.fresh("argument");
            **inner = GraphPattern::Extend {
                inner: Box::new(take(inner)),
                expression: replace(expr, variable.clone().into()),
                variable,
            };
        }
    }
}

/// Writes `?a !p ?b` as a triple pattern and a filter. As a path, Oxigraph counts two links between
/// the same nodes as one if both ends are bound, so that the answer would depend on the plan.
fn expand_negated_paths(pattern: &mut GraphPattern, names: &mut Names) {
    let leaf = match pattern {
        GraphPattern::Graph { inner, .. } => inner,
        _ => &mut *pattern,
    };
    if let GraphPattern::Path {
        subject,
        path: PropertyPathExpression::NegatedPropertySet(excluded),
        object,
    } = leaf
        && [&subject, &object]
            .iter()
            .any(|end| matches!(end, TermPattern::Variable(_)))
    {
        let property = names.fresh("property");
        let differs = all(excluded.drain(..).map(|iri| {
            let same =
                Expression::SameTerm(Box::new(property.clone().into()), Box::new(iri.into()));
            Expression::Not(Box::new(same))
        }));
        let triple = TriplePattern {
            subject: subject.clone(),
            predicate: property.into(),
            object: object.clone(),
        };
        *leaf = GraphPattern::Bgp {
            patterns: vec![triple],
        };
        *pattern = filter(take(pattern), differs);
        return;
    }
    let (patterns, expressions) = parts(pattern);
    for part in patterns
        .into_iter()
        .chain(expressions.into_iter().flat_map(exists_patterns))
    {
        expand_negated_paths(part, names);
    }
}
