//! The screen's code for expressions.

use std::cmp::Ordering;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term};
use rustc_hash::FxHashSet;
use spargebra::algebra::{Expression, Function};

use super::value::{equal, string_test};
use super::{Compiler, State, Value, Verdict, always};
use crate::algebra::as_boolean;
use crate::plan::constant_regex;

pub(super) type CompiledExpression = Box<dyn for<'a> Fn(&mut State<'a>) -> Value<'a> + Send + Sync>;

impl Compiler<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> CompiledExpression {
        use Expression as E;
        if let Some(truth) = as_boolean(expression) {
            return Box::new(move |_| Value::Boolean(truth));
        }
        match expression {
            E::NamedNode(iri) => self.term(iri.clone().into()),
            E::Literal(literal) => self.term(literal.clone().into()),
            E::Variable(variable) => {
                let slot = self.slot(variable);
                Box::new(move |state| state.slots[slot])
            }
            E::Bound(variable) => {
                let slot = self.slot(variable);
                Box::new(move |state| match state.slots[slot] {
                    Value::Unknown => Value::Unknown,
                    value => Value::Boolean(!matches!(value, Value::Error)),
                })
            }
            E::Not(a) => self.unary(a, |_, value| match value {
                Value::Boolean(truth) => Value::Boolean(!truth),
                other => other.undecided(),
            }),
            E::And(a, b) => self.connective(a, b, false),
            E::Or(a, b) => self.connective(a, b, true),
            E::Equal(a, b) if matches!(**b, E::NamedNode(_)) => {
                self.member(a, std::slice::from_ref(b))
            }
            E::Equal(a, b) => self.binary(a, b, equal),
            E::SameTerm(a, b) => self.binary(a, b, |_, a, b| match (a, b) {
                (Value::Term(a), Value::Term(b)) => Value::Boolean(a == b),
                _ => Value::Unknown,
            }),
            E::Less(a, b) => self.comparison(a, b, Ordering::is_lt),
            E::LessOrEqual(a, b) => self.comparison(a, b, Ordering::is_le),
            E::Greater(a, b) => self.comparison(a, b, Ordering::is_gt),
            E::GreaterOrEqual(a, b) => self.comparison(a, b, Ordering::is_ge),
            E::In(needle, list) if !list.is_empty() => self.member(needle, list),
            E::Exists(pattern) => {
                let step = self.pattern(pattern, always(Verdict::Yes));
                Box::new(move |state| match step(state) {
                    Verdict::Maybe => Value::Unknown,
                    verdict => Value::Boolean(verdict == Verdict::Yes),
                })
            }
            E::If(test, yes, no) => {
                let [test, yes, no] = [test, yes, no].map(|part| self.expression(part));
                Box::new(move |state| match test(state) {
                    Value::Boolean(true) => yes(state),
                    Value::Boolean(false) => no(state),
                    other => other.undecided(),
                })
            }
            E::Coalesce(options) => {
                let options: Vec<_> = options
                    .iter()
                    .map(|option| self.expression(option))
                    .collect();
                Box::new(move |state| {
                    let mut values = options.iter().map(|option| option(state));
                    values
                        .find(|value| !matches!(value, Value::Error))
                        .unwrap_or(Value::Error)
                })
            }
            E::FunctionCall(function, arguments) => self.call(expression, function, arguments),
            _ => unknown(),
        }
    }

    fn term(&mut self, term: Term) -> CompiledExpression {
        let index = self.constant(term);
        Box::new(move |state| Value::Term(state.ids[index]))
    }

    fn call(
        &mut self,
        call: &Expression,
        function: &Function,
        arguments: &[Expression],
    ) -> CompiledExpression {
        if let Some(Ok(regex)) = constant_regex(call).map(|(p, flags)| self.patterns.get(p, flags))
        {
            return self.unary(&arguments[0], move |state, text| match state.plain(text) {
                Value::Text(text) => regex.is_match(text).map_or(Value::Unknown, Value::Boolean),
                other => other.undecided(),
            });
        }
        match (arguments, string_test(function)) {
            ([a, b], Some(test)) => self.binary(a, b, move |state, a, b| {
                match (state.plain(a), state.plain(b)) {
                    (Value::Text(a), Value::Text(b)) => Value::Boolean(test(a, b)),
                    _ => Value::Unknown,
                }
            }),
            ([argument], _) => {
                let function = function.clone();
                self.unary(argument, move |state, value| state.apply(&function, value))
            }
            _ => unknown(),
        }
    }

    /// `&&`, which false decides, or `||`, which true does.
    fn connective(&mut self, a: &Expression, b: &Expression, decisive: bool) -> CompiledExpression {
        let a = self.expression(a);
        let b = self.expression(b);
        Box::new(move |state| match a(state) {
            Value::Boolean(truth) if truth == decisive => Value::Boolean(truth),
            first => match (first, b(state)) {
                (_, Value::Boolean(truth)) if truth == decisive => Value::Boolean(truth),
                (Value::Boolean(_), Value::Boolean(truth)) => Value::Boolean(truth),
                (Value::Boolean(_) | Value::Error, Value::Boolean(_) | Value::Error) => {
                    Value::Error
                }
                _ => Value::Unknown,
            },
        })
    }

    /// `IN` for a list of IRIs, or of strings.
    fn member(&mut self, needle: &Expression, list: &[Expression]) -> CompiledExpression {
        let iri = |member: &Expression| match member {
            Expression::NamedNode(iri) => Some(Term::from(iri.clone())),
            _ => None,
        };
        if let Some(iris) = list.iter().map(iri).collect() {
            let set = self.sets.len();
            self.sets.push(iris);
            return self.unary(needle, move |state, value| match value {
                Value::Term(id) => Value::Boolean(state.sets[set].binary_search(&id).is_ok()),
                other => other.undecided(),
            });
        }
        let text = |member: &Expression| match member {
            Expression::Literal(text) if is_string(text) => Some(text.value().to_owned()),
            _ => None,
        };
        let Some(texts) = list.iter().map(text).collect::<Option<FxHashSet<_>>>() else {
            return unknown();
        };
        self.unary(needle, move |state, value| match state.plain(value) {
            Value::Text(text) => Value::Boolean(texts.contains(text)),
            other => other.undecided(),
        })
    }

    fn comparison(
        &mut self,
        a: &Expression,
        b: &Expression,
        test: fn(Ordering) -> bool,
    ) -> CompiledExpression {
        self.binary(a, b, move |state, a, b| state.compare(a, b, test))
    }

    fn unary(
        &mut self,
        operand: &Expression,
        operator: impl for<'a> Fn(&State<'a>, Value<'a>) -> Value<'a> + Send + Sync + 'static,
    ) -> CompiledExpression {
        let operand = self.expression(operand);
        Box::new(move |state| {
            let value = operand(state);
            operator(state, value)
        })
    }

    fn binary(
        &mut self,
        a: &Expression,
        b: &Expression,
        operator: impl for<'a> Fn(&State<'a>, Value<'a>, Value<'a>) -> Value<'a> + Send + Sync + 'static,
    ) -> CompiledExpression {
        let a = self.expression(a);
        let b = self.expression(b);
        Box::new(move |state| {
            let a = a(state);
            let b = b(state);
            operator(state, a, b)
        })
    }
}

fn unknown() -> CompiledExpression {
    Box::new(|_| Value::Unknown)
}

fn is_string(literal: &Literal) -> bool {
    literal.datatype() == xsd::STRING
}
