//! What an expression comes to in the screen, and the functions on that.

use std::cmp::Ordering;

use oxrdf::TermRef;
use oxrdf::vocab::xsd;
use spargebra::algebra::Function;

use super::{LANG_STRING, State, XSD_STRING};
use crate::data::{Id, Kind};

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
        match self.context.data.kind(id) {
            Some(Kind::Iri | Kind::BlankNode) => return value,
            Some(Kind::String) => return Value::Text(self.context.data.text(id)),
            _ => {}
        }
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
        let id = match (function, value) {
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
            (_, Value::Term(id)) => id,
            _ => return value.undecided(),
        };
        let data = self.context.data;
        let Some(kind) = data.kind(id) else {
            return self.apply_to_constant(function, id);
        };
        match (function, kind) {
            (_, Kind::Rdf12) => Value::Unknown,
            (Function::IsIri, _) => Value::Boolean(kind == Kind::Iri),
            (Function::IsBlank, _) => Value::Boolean(kind == Kind::BlankNode),
            (Function::IsLiteral, _) => {
                Value::Boolean(!matches!(kind, Kind::Iri | Kind::BlankNode))
            }
            (Function::Str, Kind::BlankNode)
            | (Function::Lang | Function::Datatype, Kind::Iri | Kind::BlankNode) => Value::Error,
            (Function::Str, _) => Value::Text(data.text(id)),
            (Function::Lang, Kind::Tagged(tag)) => Value::Text(data.text(tag)),
            (Function::Lang, _) => Value::Text(""),
            (Function::Datatype, Kind::Typed(datatype)) => Value::Term(datatype),
            (Function::Datatype, Kind::Tagged(_)) => Value::Term(self.ids[LANG_STRING]),
            (Function::Datatype, Kind::String) => Value::Term(self.ids[XSD_STRING]),
            _ => Value::Unknown,
        }
    }

    /// As [`State::apply`], for a term of the query that the data lacks.
    fn apply_to_constant(&self, function: &Function, id: Id) -> Value<'a> {
        match (function, self.term(id)) {
            (Function::Str, Some(TermRef::NamedNode(iri))) => Value::Text(iri.as_str()),
            (Function::Str, Some(TermRef::Literal(literal))) => Value::Text(literal.value()),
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
