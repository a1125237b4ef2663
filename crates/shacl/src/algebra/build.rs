//! Constructors that leave out what is trivially true or false.

use oxrdf::{Literal, NamedNode, Term, TermRef, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use crate::vocab::engine;

pub(crate) fn variable(name: impl Into<String>) -> Variable {
    Variable::new_unchecked(name)
}

/// The variable of the focus node.
pub(crate) fn this() -> Variable {
    variable("this")
}

pub(crate) fn triple(
    subject: impl Into<TermPattern>,
    predicate: impl Into<NamedNodePattern>,
    object: impl Into<TermPattern>,
) -> GraphPattern {
    let subject = subject.into();
    let predicate = predicate.into();
    let object = object.into();
    GraphPattern::Bgp {
        patterns: vec![TriplePattern {
            subject,
            predicate,
            object,
        }],
    }
}

/// Whether a pattern is `{}`, which has one solution that binds nothing.
pub fn is_unit(pattern: &GraphPattern) -> bool {
    matches!(pattern, GraphPattern::Bgp { patterns } if patterns.is_empty())
}

pub(crate) fn join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    match (is_unit(&left), is_unit(&right)) {
        (true, _) => right,
        (_, true) => left,
        _ => GraphPattern::Join {
            left: Box::new(left),
            right: Box::new(right),
        },
    }
}

/// Evaluates `right` for each solution of `left`.
pub fn lateral(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    if is_unit(&left) && !matches!(right, GraphPattern::LeftJoin { .. }) {
        return right;
    }
    GraphPattern::Lateral {
        left: Box::new(left),
        right: Box::new(right),
    }
}

/// Evaluates `right` for each solution of `left`, and keeps those for which it has none.
pub(crate) fn optional(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    let right = GraphPattern::LeftJoin {
        left: Box::default(),
        right: Box::new(right),
        expression: None,
    };
    lateral(left, right)
}

/// The solutions of all the patterns, and none if there is no pattern.
pub(crate) fn union(patterns: Vec<GraphPattern>) -> GraphPattern {
    balanced(patterns, |left, right| GraphPattern::Union { left, right })
        .unwrap_or_else(|| filter(GraphPattern::default(), boolean(false)))
}

pub fn filter(inner: GraphPattern, expr: Expression) -> GraphPattern {
    if as_boolean(&expr) == Some(true) {
        return inner;
    }
    GraphPattern::Filter {
        expr,
        inner: Box::new(inner),
    }
}

pub(crate) fn extend(inner: GraphPattern, variable: Variable, value: Expression) -> GraphPattern {
    GraphPattern::Extend {
        inner: Box::new(inner),
        variable,
        expression: value,
    }
}

pub fn project(inner: GraphPattern, variables: Vec<Variable>) -> GraphPattern {
    GraphPattern::Project {
        inner: Box::new(inner),
        variables,
    }
}

pub(crate) fn distinct(inner: GraphPattern, variables: Vec<Variable>) -> GraphPattern {
    GraphPattern::Distinct {
        inner: Box::new(project(inner, variables)),
    }
}

pub(crate) fn boolean(value: bool) -> Expression {
    Literal::from(value).into()
}

pub(crate) fn as_boolean(expression: &Expression) -> Option<bool> {
    match expression {
        Expression::Literal(literal) if literal.datatype() == oxrdf::vocab::xsd::BOOLEAN => {
            literal.value().parse().ok()
        }
        _ => None,
    }
}

pub(crate) fn integer(value: usize) -> Expression {
    Literal::from(i64::try_from(value).unwrap_or(i64::MAX)).into()
}

pub(crate) fn string(value: &str) -> Expression {
    Literal::from(value).into()
}

/// Whether a term is a triple, as RDF 1.2 allows.
pub(crate) fn is_triple_term(term: TermRef<'_>) -> bool {
    !(term.is_named_node() || term.is_blank_node() || term.is_literal())
}

/// A term of the shapes graph, with an IRI in place of a blank node so that SPARQL can name it.
pub(crate) fn skolemized(term: &Term) -> Term {
    match term {
        Term::BlankNode(node) => {
            NamedNode::new_unchecked(format!("{}{}", engine::BLANK, node.as_str())).into()
        }
        _ => term.clone(),
    }
}

pub(crate) fn constant(term: &Term) -> Expression {
    match skolemized(term) {
        Term::NamedNode(iri) => iri.into(),
        Term::Literal(literal) => literal.into(),
        // Blank nodes have IRIs by now, and shapes with triple terms are refused. This is an error.
        _ => Expression::Coalesce(Vec::new()),
    }
}

pub(crate) fn call<const N: usize>(function: Function, arguments: [Expression; N]) -> Expression {
    Expression::FunctionCall(function, arguments.into())
}

/// Applies an operator such as [`Expression::Less`].
pub(crate) fn binary(
    operator: fn(Box<Expression>, Box<Expression>) -> Expression,
    left: impl Into<Expression>,
    right: impl Into<Expression>,
) -> Expression {
    operator(Box::new(left.into()), Box::new(right.into()))
}

/// Negates a boolean expression.
pub(crate) fn not(expression: Expression) -> Expression {
    match (as_boolean(&expression), expression) {
        (Some(value), _) => boolean(!value),
        (_, Expression::Not(inner)) => *inner,
        (_, Expression::And(a, b)) => binary(Expression::Or, not(*a), not(*b)),
        (_, Expression::Or(a, b)) => binary(Expression::And, not(*a), not(*b)),
        (_, other) => Expression::Not(Box::new(other)),
    }
}

pub fn all(operands: impl IntoIterator<Item = Expression>) -> Expression {
    connective(operands, true, Expression::And)
}

pub(crate) fn any(operands: impl IntoIterator<Item = Expression>) -> Expression {
    connective(operands, false, Expression::Or)
}

fn connective(
    operands: impl IntoIterator<Item = Expression>,
    neutral: bool,
    pair: fn(Box<Expression>, Box<Expression>) -> Expression,
) -> Expression {
    let mut kept = Vec::new();
    for operand in operands {
        match as_boolean(&operand) {
            Some(value) if value == neutral => {}
            Some(_) => return operand,
            None => kept.push(operand),
        }
    }
    balanced(kept, pair).unwrap_or_else(|| boolean(neutral))
}

/// Combines items in their order, in a tree that stays shallow however many they are.
fn balanced<T>(mut items: Vec<T>, pair: fn(Box<T>, Box<T>) -> T) -> Option<T> {
    if items.len() < 2 {
        return items.pop();
    }
    let second = items.split_off(items.len() / 2);
    Some(pair(
        Box::new(balanced(items, pair)?),
        Box::new(balanced(second, pair)?),
    ))
}

/// The operands of a chain of `&&`.
pub fn conjuncts(expression: Expression) -> Vec<Expression> {
    match expression {
        Expression::And(a, b) => conjuncts(*a).into_iter().chain(conjuncts(*b)).collect(),
        other => vec![other],
    }
}

pub fn exists(pattern: GraphPattern) -> Expression {
    Expression::Exists(Box::new(pattern))
}

/// An expression that is false where the given one is an error.
pub(crate) fn or_false(expression: Expression) -> Expression {
    Expression::Coalesce(vec![expression, boolean(false)])
}
