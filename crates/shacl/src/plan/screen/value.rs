//! What an expression comes to in the screen, and the functions on that.

use std::cmp::Ordering;

use oxrdf::TermRef;
use oxrdf::vocab::{rdf, xsd};
use spargebra::algebra::Function;

use super::{LANG_STRING, State, XSD_STRING};
use crate::data::Id;

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    /// Anything, perhaps an error.
    Unknown,
    Error,
    Term(Id),
    Boolean(bool),
    Integer(i64),
    /// A literal of `xsd:string`.
    Text(&'a str),
}

impl Value<'_> {
    /// What an operator gives if it has no rule for this operand.
    pub(super) fn undecided(self) -> Self {
        if matches!(self, Self::Error) {
            self
        } else {
            Self::Unknown
        }
    }
}

impl<'a> State<'a> {
    /// The string or the number that a term stands for, or else the value itself.
    pub(super) fn plain(&self, value: Value<'a>) -> Value<'a> {
        let Value::Term(id) = value else { return value };
        match self.term(id) {
            Some(TermRef::Literal(literal)) => match literal.datatype() {
                xsd::STRING => Value::Text(literal.value()),
                xsd::INTEGER => literal
                    .value()
                    .parse()
                    .map_or(Value::Unknown, Value::Integer),
                _ => Value::Unknown,
            },
            Some(_) => value,
            None => Value::Unknown,
        }
    }

    pub(super) fn compare(
        &self,
        a: Value<'a>,
        b: Value<'a>,
        test: fn(Ordering) -> bool,
    ) -> Value<'a> {
        match (self.plain(a), self.plain(b)) {
            (Value::Integer(a), Value::Integer(b)) => Value::Boolean(test(a.cmp(&b))),
            (Value::Text(a), Value::Text(b)) => Value::Boolean(test(a.cmp(b))),
            _ => Value::Unknown,
        }
    }

    /// A function of one argument.
    pub(super) fn apply(&self, function: &Function, value: Value<'a>) -> Value<'a> {
        let (id, term) = match (function, value) {
            (Function::StrLen | Function::IsNumeric, _) => {
                return match (function, self.plain(value)) {
                    (Function::StrLen, Value::Text(text)) => text
                        .chars()
                        .count()
                        .try_into()
                        .map_or(Value::Unknown, Value::Integer),
                    (Function::IsNumeric, Value::Integer(_)) => Value::Boolean(true),
                    (_, other) => other.undecided(),
                };
            }
            (_, Value::Term(id)) => (id, self.term(id)),
            _ => return value.undecided(),
        };
        let Some(term) = term else {
            return Value::Unknown;
        };
        match (function, term) {
            (Function::IsIri, _) => Value::Boolean(term.is_named_node()),
            (Function::IsBlank, _) => Value::Boolean(term.is_blank_node()),
            (Function::IsLiteral, _) => Value::Boolean(term.is_literal()),
            (Function::Str, TermRef::NamedNode(iri)) => Value::Text(iri.as_str()),
            (Function::Str, TermRef::Literal(literal)) => Value::Text(literal.value()),
            (Function::Lang, TermRef::Literal(literal)) => {
                Value::Text(literal.language().unwrap_or_default())
            }
            (Function::Datatype, TermRef::Literal(literal)) => match self.context.data.datatype(id)
            {
                Some(datatype) => Value::Term(datatype),
                None if literal.datatype() == rdf::LANG_STRING => {
                    Value::Term(self.ids[LANG_STRING])
                }
                None if literal.datatype() == xsd::STRING => Value::Term(self.ids[XSD_STRING]),
                None => Value::Unknown,
            },
            (Function::Str | Function::Lang | Function::Datatype, _) => Value::Error,
            _ => Value::Unknown,
        }
    }
}

/// The operator `=`.
pub(super) fn equal<'a>(state: &State<'a>, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    match (state.plain(a), state.plain(b)) {
        (Value::Error, _) | (_, Value::Error) => Value::Error,
        (Value::Unknown, _) | (_, Value::Unknown) => Value::Unknown,
        (Value::Term(a), Value::Term(b)) => Value::Boolean(a == b),
        (Value::Term(_), _) | (_, Value::Term(_)) => Value::Boolean(false),
        (a, b) => state.compare(a, b, Ordering::is_eq),
    }
}

/// A function that tests two strings.
pub(super) fn string_test(function: &Function) -> Option<fn(&str, &str) -> bool> {
    Some(match function {
        Function::StrStarts => |text, part| text.starts_with(part),
        Function::StrEnds => |text, part| text.ends_with(part),
        Function::Contains => |text, part| text.contains(part),
        Function::LangMatches => |tag, range| match tag.split_at_checked(range.len()) {
            _ if range == "*" => !tag.is_empty(),
            Some((start, rest)) => {
                start.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-'))
            }
            None => false,
        },
        _ => return None,
    })
}
