//! The functions that are registered with the evaluator.

use std::cmp::Ordering;
use std::sync::Arc;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term};
use rustc_hash::FxHashSet;
use spareval::ExpressionTerm;

use crate::pattern::{self, Patterns, Regex};
use crate::translate::{is_integer, is_out_of_range};

/// `REGEX` with an expression that is compiled once, rather than for every batch.
pub(super) fn matches(regex: &Regex, arguments: &[Term]) -> Option<Term> {
    let [Term::Literal(text)] = arguments else {
        return None;
    };
    let is_text = text.language().is_some() || text.datatype() == xsd::STRING;
    let text = is_text.then(|| text.value())?;
    Some(Literal::from(regex.decide(text)?).into())
}

/// `REGEX` with a pattern or flags that are known only when the query runs.
pub(super) fn matches_computed() -> impl Fn(&[Term]) -> Option<Term> {
    let patterns = Patterns::default();
    move |arguments| {
        let (text, pattern_and_flags) = arguments.split_at_checked(1)?;
        matches(&*compiled(&patterns, pattern_and_flags)?, text)
    }
}

/// Hands on the pattern of a `REPLACE`. One that the evaluator would skip fails the validation.
pub(super) fn replace_pattern() -> impl Fn(&[Term]) -> Option<Term> {
    let patterns = Patterns::default();
    move |arguments| {
        let written = arguments.first()?;
        if compiled(&patterns, arguments).is_some_and(|regex| regex.backtracks()) {
            pattern::fail(format!(
                "the pattern {written} has a back-reference or look-around, which REPLACE does not support"
            ));
        }
        Some(written.clone())
    }
}

fn compiled(patterns: &Patterns, pattern_and_flags: &[Term]) -> Option<Arc<Regex>> {
    let flags = pattern_and_flags.get(1).map_or(Some(""), string)?;
    patterns.get_from_data(string(pattern_and_flags.first()?)?, flags)
}

fn string(term: &Term) -> Option<&str> {
    match term {
        Term::Literal(literal) if literal.datatype() == xsd::STRING => Some(literal.value()),
        _ => None,
    }
}

/// `IN` for a list of IRIs and strings.
pub(super) fn member_of(members: FxHashSet<Term>) -> impl Fn(&[Term]) -> Option<Term> {
    let has_strings = members.iter().any(Term::is_literal);
    move |arguments| {
        let needle = arguments.first()?;
        let found = members.contains(needle);
        // To compare a string with a literal of an unknown datatype is an error.
        let unknown = || {
            matches!(
                needle.clone().into(),
                ExpressionTerm::OtherTypedLiteral { .. }
            )
        };
        (found || !has_strings || !unknown()).then(|| Literal::from(found).into())
    }
}

/// A term, for the evaluator to parse. It would not look at the range of a datatype.
pub(super) fn value(arguments: &[Term]) -> Option<Term> {
    let term = arguments.first()?;
    (!matches!(term, Term::Literal(literal) if is_out_of_range(literal))).then(|| term.clone())
}

/// `isNumeric`, for numbers of any size.
pub(super) fn is_numeric(arguments: &[Term]) -> Option<Term> {
    let is_number = |literal| Number::parse(literal).is_some() || is_floating(literal);
    let term = arguments.first()?;
    Some(Literal::from(matches!(term, Term::Literal(literal) if is_number(literal))).into())
}

fn is_floating(literal: &Literal) -> bool {
    matches!(literal.datatype(), xsd::FLOAT | xsd::DOUBLE)
        && !matches!(
            Term::from(literal.clone()).into(),
            ExpressionTerm::OtherTypedLiteral { .. }
        )
}

/// -1, 0 or 1 for two booleans, or for two numbers of any size.
pub(super) fn order(arguments: &[Term]) -> Option<Term> {
    let [Term::Literal(a), Term::Literal(b)] = arguments else {
        return None;
    };
    let order = if a.datatype() == xsd::BOOLEAN && b.datatype() == xsd::BOOLEAN {
        a.value()
            .parse::<bool>()
            .ok()?
            .cmp(&b.value().parse().ok()?)
    } else if is_floating(a) || is_floating(b) {
        let promote = |number: &Literal| {
            let is_number = is_floating(number) || Number::parse(number).is_some();
            number.value().parse::<f64>().ok().filter(|_| is_number)
        };
        promote(a)?.partial_cmp(&promote(b)?)?
    } else {
        match (Number::parse(a)?, Number::parse(b)?) {
            (Number::Positive(a), Number::Positive(b)) => a.cmp(&b),
            (Number::Negative(a), Number::Negative(b)) => b.cmp(&a),
            (Number::Negative(_), Number::Positive(_)) => Ordering::Less,
            (Number::Positive(_), Number::Negative(_)) => Ordering::Greater,
        }
    };
    Some(Literal::from(order as i64).into())
}

/// The number of digits before the point, those digits, and the ones after it.
type Magnitude<'a> = (usize, &'a str, &'a str);

enum Number<'a> {
    Negative(Magnitude<'a>),
    /// Zero too.
    Positive(Magnitude<'a>),
}

impl<'a> Number<'a> {
    fn parse(literal: &'a Literal) -> Option<Self> {
        let text = literal.value();
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = match literal.datatype() {
            xsd::DECIMAL => unsigned.split_once('.').unwrap_or((unsigned, "")),
            datatype if is_integer(datatype) && !is_out_of_range(literal) => (unsigned, ""),
            _ => return None,
        };
        let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
        if digits.peek().is_none() || !digits.all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let whole = whole.trim_start_matches('0');
        let magnitude = (whole.len(), whole, fraction.trim_end_matches('0'));
        let negative = text.starts_with('-') && magnitude != (0, "", "");
        Some(if negative {
            Self::Negative(magnitude)
        } else {
            Self::Positive(magnitude)
        })
    }
}
