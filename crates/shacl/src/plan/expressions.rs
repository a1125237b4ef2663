//! Rewrites expressions that the evaluator would find slow, or would get wrong.

use std::mem::replace;

use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, Term};
use spareval::QueryEvaluator;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern,
};

use super::functions;
use crate::algebra::{Node, Walk, any, binary, boolean, integer, operands, parts};
use crate::pattern::Patterns;
use crate::vocab::engine;

/// The length up to which comparing numbered terms one by one beats a lookup in a set.
const SHORT_LIST: usize = 12;

/// Rewrites the expressions of a pattern, and returns an evaluator with the functions they call.
pub(super) fn lower(pattern: &mut GraphPattern, patterns: &Patterns) -> QueryEvaluator {
    let mut lowering = Lowering {
        evaluator: QueryEvaluator::new(),
        functions: 0,
        patterns,
    };
    pattern.walk(&mut |node| match node {
        Node::Pattern(pattern) => lowering.pattern(pattern),
        Node::Expression(expression) => {
            *expression = lowering.expression(replace(expression, Expression::Coalesce(vec![])));
        }
    });
    lowering.evaluator.without_optimizations()
}

/// The pattern and flags of a call of `REGEX`, if they are constants.
pub(crate) fn constant_regex(expression: &Expression) -> Option<(&str, &str)> {
    let Expression::FunctionCall(Function::Regex, arguments) = expression else {
        return None;
    };
    match &arguments[1..] {
        [Expression::Literal(pattern)] => Some((pattern.value(), "")),
        [Expression::Literal(pattern), Expression::Literal(flags)] => {
            Some((pattern.value(), flags.value()))
        }
        _ => None,
    }
}

/// Whether the evaluator has a function of this name, such as the cast `xsd:integer`.
pub(crate) fn is_built_in(name: &NamedNode, arity: usize) -> bool {
    let call = Expression::FunctionCall(Function::Custom(name.clone()), vec![integer(0); arity]);
    let pattern = crate::algebra::filter(GraphPattern::default(), call);
    let query = spargebra::Query::Ask {
        dataset: None,
        pattern,
        base_iri: None,
    };
    let data = crate::DatasetBuilder::new().build();
    let shapes_graph = oxrdf::Graph::new();
    let context = crate::data::Context::new(&data, &shapes_graph);
    let view = crate::data::View::new(&context, &[], &[]);
    QueryEvaluator::new()
        .without_optimizations()
        .prepare(&query)
        .execute(&view)
        .is_ok()
}

struct Lowering<'a> {
    evaluator: QueryEvaluator,
    functions: usize,
    patterns: &'a Patterns,
}

impl Lowering<'_> {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        let by_value = match pattern {
            GraphPattern::Group { aggregates, .. } => (aggregates.iter_mut())
                .filter_map(|(_, aggregate)| match aggregate {
                    AggregateExpression::FunctionCall { name, expr, .. } => {
                        use AggregateFunction::{Avg, Max, Min, Sum};
                        matches!(name, Avg | Max | Min | Sum).then_some(expr)
                    }
                    AggregateExpression::CountSolutions { .. } => None,
                })
                .collect(),
            GraphPattern::Extend { .. } => Vec::new(),
            _ => parts(pattern).1,
        };
        for expression in by_value {
            self.by_value(expression);
        }
    }

    fn expression(&mut self, mut expression: Expression) -> Expression {
        use Expression as E;
        if let Some(Ok(regex)) = constant_regex(&expression).map(|(p, f)| self.patterns.get(p, f)) {
            let text = operands(&mut expression)[0].clone();
            return self.call(
                move |arguments| functions::matches(&regex, arguments),
                vec![text],
            );
        }
        match expression {
            E::Equal(a, b)
                if matches!(
                    (&*a, &*b),
                    (E::Variable(_), E::NamedNode(_)) | (E::NamedNode(_), E::Variable(_))
                ) =>
            {
                E::SameTerm(a, b)
            }
            // See `replace_empty_in_lists`.
            E::In(_, list) if list.is_empty() => oxrdf::Literal::from(false).into(),
            E::In(needle, list) if list.iter().all(|e| plain(e).is_some()) => {
                self.membership(*needle, list)
            }
            E::Less(..) | E::LessOrEqual(..) | E::Greater(..) | E::GreaterOrEqual(..) => {
                self.comparison(expression)
            }
            // The evaluator's own test denies that a number beyond its range is one.
            E::FunctionCall(Function::IsNumeric, arguments) => {
                self.call(functions::is_numeric, arguments)
            }
            E::FunctionCall(Function::Regex, arguments) => {
                self.call(functions::matches_computed(), arguments)
            }
            // A constant pattern was looked at when the shapes were read.
            E::FunctionCall(Function::Replace, ref mut arguments)
                if !matches!(arguments[1], E::Literal(_)) =>
            {
                let pattern_and_flags = arguments.iter().skip(1).step_by(2).cloned().collect();
                arguments[1] = self.call(functions::replace_pattern(), pattern_and_flags);
                self.operands_by_value(&mut expression);
                expression
            }
            // These look at terms, not at values.
            E::SameTerm(..)
            | E::Coalesce(_)
            | E::FunctionCall(
                Function::Str
                | Function::Lang
                | Function::Datatype
                | Function::IsIri
                | Function::IsBlank
                | Function::IsLiteral,
                _,
            ) => expression,
            E::If(ref mut condition, ..) => {
                self.by_value(condition);
                expression
            }
            _ => {
                self.operands_by_value(&mut expression);
                expression
            }
        }
    }

    /// Makes an expression give the value of a literal that the data keeps opaque.
    fn by_value(&mut self, expression: &mut Expression) {
        if may_be_opaque(expression) {
            let term = replace(expression, boolean(false));
            *expression = self.call(functions::value, vec![term]);
        }
    }

    fn operands_by_value(&mut self, expression: &mut Expression) {
        for operand in operands(expression) {
            self.by_value(operand);
        }
    }

    fn membership(&mut self, needle: Expression, list: Vec<Expression>) -> Expression {
        let is_iri = |member: &Expression| matches!(member, Expression::NamedNode(_));
        if matches!(needle, Expression::Variable(_))
            && list.len() <= SHORT_LIST
            && list.iter().all(is_iri)
        {
            return any(list
                .into_iter()
                .map(|iri| binary(Expression::SameTerm, needle.clone(), iri)));
        }
        self.call(
            functions::member_of(list.iter().filter_map(plain).collect()),
            vec![needle],
        )
    }

    /// A comparison that falls back on a function where the evaluator cannot tell the order.
    fn comparison(&mut self, mut comparison: Expression) -> Expression {
        self.operands_by_value(&mut comparison);
        let mut fallback = comparison.clone();
        if let [left, right] = &mut operands(&mut fallback)[..] {
            let arguments = vec![(**left).clone(), replace(*right, integer(0))];
            **left = self.call(functions::order, arguments);
        }
        Expression::Coalesce(vec![comparison, fallback])
    }

    fn call(
        &mut self,
        function: impl Fn(&[Term]) -> Option<Term> + Send + Sync + 'static,
        arguments: Vec<Expression>,
    ) -> Expression {
        self.functions += 1;
        let name = NamedNode::new_unchecked(format!("{}function:{}", engine::NS, self.functions));
        self.evaluator =
            std::mem::take(&mut self.evaluator).with_custom_function(name.clone(), function);
        Expression::FunctionCall(Function::Custom(name), arguments)
    }
}

fn may_be_opaque(expression: &Expression) -> bool {
    match expression {
        Expression::Variable(_) => true,
        Expression::If(_, yes, no) => may_be_opaque(yes) || may_be_opaque(no),
        Expression::Coalesce(options) => options.iter().any(may_be_opaque),
        _ => false,
    }
}

/// A constant that is equal to nothing but itself.
fn plain(expression: &Expression) -> Option<Term> {
    match expression {
        Expression::NamedNode(iri) if !iri.as_str().starts_with(engine::BLANK) => {
            Some(iri.clone().into())
        }
        Expression::Literal(literal) if literal.datatype() == xsd::STRING => {
            Some(literal.clone().into())
        }
        _ => None,
    }
}
