//! Pre-binding in standard SPARQL: the focus nodes are joined in wherever `$this` could be unbound.

use std::mem::take;

use oxrdf::{Term, Variable};
use spargebra::algebra::GraphPattern;
use spargebra::term::GroundTerm;

use super::Scope;
use crate::Path;
use crate::algebra::{
    Walk, distinct, in_scope, is_unit, join, keep_visible, parts, skolemized, this, triple, union,
    variable,
};
use crate::shapes::{Shapes, Target};
use crate::translate::{self, Evaluator, Translator};

/// The name of the variable for the graph.
pub(super) const GRAPH: &str = "g";

/// Binds `$this` to each focus node of some targets, once.
pub(super) fn targets(shapes: &Shapes, targets: &[Target], scope: Scope) -> GraphPattern {
    let ground = |term: &Term| GroundTerm::try_from(skolemized(term)).ok();
    let nodes = targets.iter().filter_map(|target| match target {
        Target::Node(node) => Some(vec![ground(node)]),
        _ => None,
    });
    let bindings: Vec<_> = nodes.collect();
    let mut translator = Translator::new(shapes, Evaluator::Any);
    let patterns = targets
        .iter()
        .filter_map(|target| translator.target(target, &this()));
    let mut patterns: Vec<_> = patterns.collect();
    if !bindings.is_empty() {
        let nodes = GraphPattern::Values {
            variables: vec![this()],
            bindings,
        };
        if scope == Scope::NamedGraphs {
            let any = triple(variable("this_s"), variable("this_p"), variable("this_o"));
            patterns.push(join(distinct(any, Vec::new()), nodes));
        } else if patterns.is_empty() {
            return nodes;
        } else {
            patterns.push(nodes);
        }
    }
    distinct(union(patterns), vec![this()])
}

/// Binds `$this` to each node that a path reaches from the focus nodes, at some depth of nesting.
pub(super) fn values(mut foci: GraphPattern, path: &Path, depth: usize) -> GraphPattern {
    let parent = variable(format!("parent{depth}"));
    rename(&mut foci, &this(), &parent);
    distinct(
        join(foci, translate::follow(&parent, path, &this())),
        vec![this()],
    )
}

/// The query for all focus nodes at once, in the graphs of a scope.
pub(super) fn pre_bind(mut query: GraphPattern, foci: &GraphPattern, scope: Scope) -> GraphPattern {
    let graph = variable(GRAPH);
    let taken = query.variables();
    if let Some(free) = (1..=taken.len())
        .map(|n| variable(format!("{GRAPH}{n}")))
        .find(|v| !taken.contains(v))
    {
        rename(&mut query, &graph, &free);
    }
    inject(&mut query, foci);
    if scope == Scope::NamedGraphs {
        // Stores disagree on which graph a subquery or an EXISTS inside one GRAPH clause sees.
        query.each_pattern(|pattern| {
            if matches!(
                pattern,
                GraphPattern::Bgp { .. } | GraphPattern::Path { .. }
            ) && !is_unit(pattern)
            {
                *pattern = GraphPattern::Graph {
                    name: graph.clone().into(),
                    inner: Box::new(take(pattern)),
                };
            }
        });
        keep_visible(&mut query, &graph);
    }
    query
}

fn rename(pattern: &mut GraphPattern, from: &Variable, to: &Variable) {
    pattern.each_variable(|variable| {
        if variable == from {
            variable.clone_from(to);
        }
    });
}

fn inject(pattern: &mut GraphPattern, foci: &GraphPattern) {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Graph { .. } => {
            *pattern = join(foci.clone(), take(pattern));
        }
        GraphPattern::Join { left, right } | GraphPattern::LeftJoin { left, right, .. } => {
            inject(left, foci);
            if needs_focus(right) {
                inject(right, foci);
            }
        }
        _ => {
            if let GraphPattern::Group { variables, .. } = pattern {
                crate::algebra::add(variables, &this());
            }
            for inner in parts(pattern).0 {
                inject(inner, foci);
            }
        }
    }
}

/// Whether a pattern means something else alone than after `$this` and the graph are bound.
fn needs_focus(pattern: &mut GraphPattern) -> bool {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => false,
        GraphPattern::Join { left, right } | GraphPattern::Union { left, right } => {
            needs_focus(left) || needs_focus(right)
        }
        GraphPattern::Filter { inner, expr }
        | GraphPattern::Extend {
            inner,
            expression: expr,
            ..
        } => {
            let unbound = expr.variables().contains(&this()) && !in_scope(inner).contains(&this());
            unbound
                || is_unit(inner)
                || matches!(**inner, GraphPattern::Union { .. })
                || needs_focus(inner)
        }
        _ => true,
    }
}
