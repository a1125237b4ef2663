//! Node expressions, as patterns that are evaluated from left to right.

use oxrdf::{Term, Variable};
use spargebra::algebra::{Expression, GraphPattern};

use super::Translator;
use crate::algebra::{
    all, binary, boolean, constant, exists, extend, filter, lateral, not, optional, union,
};
use crate::shapes::{self, NodeExpression};

impl Translator<'_> {
    /// The pattern that binds each node of an expression, some perhaps twice, and its variable.
    pub(crate) fn nodes(
        &mut self,
        expression: &NodeExpression,
        focus: &Variable,
    ) -> (GraphPattern, Variable) {
        match expression {
            NodeExpression::Focus => (GraphPattern::default(), focus.clone()),
            NodeExpression::Constant(term) => self.only(term),
            NodeExpression::Path(start, path) => {
                let (starts, start) = self.nodes(start, focus);
                let end = self.fresh("node");
                (lateral(starts, self.reach(&start, path, &end)), end)
            }
            NodeExpression::Filter(nodes, shape) => {
                let (nodes, node) = self.nodes(nodes, focus);
                (filter(nodes, self.conforms(*shape, &node)), node)
            }
            NodeExpression::Union(members) => {
                let node = self.fresh("node");
                let patterns = members.iter().map(|member| {
                    let (nodes, own) = self.nodes(member, focus);
                    extend(nodes, node.clone(), own.into())
                });
                (union(patterns.collect()), node)
            }
            NodeExpression::Intersection(members) => self.intersection(members, focus),
            NodeExpression::Call(function, arguments) => {
                let mut input = GraphPattern::default();
                let mut variables = Vec::new();
                for (position, argument) in arguments.iter().enumerate() {
                    let (nodes, node) = self.nodes(argument, focus);
                    input = if function.is_optional(position) {
                        optional(input, nodes)
                    } else {
                        lateral(input, nodes)
                    };
                    variables.push(node.into());
                }
                let scope = self.fresh("call");
                let (called, value) = function.apply(scope.as_str(), input, variables);
                (filter(called, Expression::Bound(value.clone())), value)
            }
            NodeExpression::Select(query) => {
                let (query, scope) = self.embed(query, focus, None);
                let value = super::scoped(&scope, &shapes::result());
                (filter(query, Expression::Bound(value.clone())), value)
            }
        }
    }

    /// Whether an expression gives `true`, and nothing else.
    pub(super) fn is_true(&mut self, expression: &NodeExpression, focus: &Variable) -> Expression {
        let (nodes, node) = self.nodes(expression, focus);
        let is_true = binary(Expression::SameTerm, node, boolean(true));
        all([
            exists(nodes.clone()),
            not(exists(filter(nodes, not(is_true)))),
        ])
    }

    fn only(&mut self, term: &Term) -> (GraphPattern, Variable) {
        let node = self.fresh("node");
        let pattern = extend(GraphPattern::default(), node.clone(), constant(term));
        (pattern, node)
    }

    fn intersection(
        &mut self,
        members: &[NodeExpression],
        focus: &Variable,
    ) -> (GraphPattern, Variable) {
        let Some((first, rest)) = members.split_first() else {
            return (union(Vec::new()), self.fresh("node"));
        };
        let (nodes, node) = self.nodes(first, focus);
        let is_in_each = rest.iter().map(|member| {
            let (others, other) = self.nodes(member, focus);
            exists(filter(
                others,
                binary(Expression::SameTerm, node.clone(), other),
            ))
        });
        (filter(nodes, all(is_in_each)), node)
    }
}
