//! Dates and numbers in records whose syntax has no room for the datatypes of XML Schema.

use std::collections::HashMap;

use offprint_vocab::dcterms;
use oxrdf::vocab::{rdf, xsd};
use oxrdf::{LiteralRef, NamedNode, NamedNodeRef, TermRef, TripleRef};
use oxsdatatypes::{
    Boolean, Date, DateTime, Decimal, Double, Duration, GYear, GYearMonth, Integer, Time,
};

use super::constraint::{Constraint, Values};
use super::templates::Shape;

/// For each property, the datatypes that a table expects of its text.
#[derive(Debug, Default)]
pub(crate) struct Readings(HashMap<String, Vec<NamedNode>>);

impl Readings {
    pub(super) fn of(shapes: &[Shape]) -> Self {
        let mut readings = HashMap::<_, Vec<_>>::new();
        let templates = || shapes.iter().flat_map(|shape| &shape.templates);
        for template in templates() {
            let datatypes = template.alternatives.iter().flat_map(expected);
            readings
                .entry(template.property.as_str().to_owned())
                .or_default()
                .extend(datatypes);
        }
        for template in templates().filter(|t| t.alternatives.iter().any(wants_a_string)) {
            readings.remove(template.property.as_str());
        }
        Self(readings)
    }

    /// The triple with its text as the first expected datatype that it is valid for.
    pub(crate) fn read<'a>(&'a self, triple: TripleRef<'a>) -> TripleRef<'a> {
        let TermRef::Literal(literal) = triple.object else {
            return triple;
        };
        let is_text = [xsd::STRING, rdf::LANG_STRING].contains(&literal.datatype())
            || literal.datatype().as_str().starts_with(dcterms::NS);
        let datatypes = self.0.get(triple.predicate.as_str()).filter(|_| is_text);
        let mut datatypes = datatypes.into_iter().flatten().map(NamedNode::as_ref);
        let Some(datatype) = datatypes.find(|datatype| is_valid(literal.value(), *datatype)) else {
            return triple;
        };
        TripleRef {
            object: LiteralRef::new_typed_literal(literal.value(), datatype).into(),
            ..triple
        }
    }
}

/// The datatypes of a row or, if it has none, that of a number to compare with its limits.
fn expected(values: &Values) -> Vec<NamedNode> {
    let is_limit =
        |c: &Constraint| matches!(c, Constraint::Facet("minInclusive" | "maxInclusive", _));
    if values.datatypes.is_empty() && values.constraints.iter().any(is_limit) {
        return vec![xsd::DECIMAL.into()];
    }
    values.datatypes.clone()
}

fn wants_a_string(values: &Values) -> bool {
    let names_strings = |constraint: &Constraint| match constraint {
        Constraint::Picklist(_) => values.datatypes.is_empty(),
        other => matches!(other, Constraint::Languages(_)),
    };
    values
        .datatypes
        .iter()
        .any(|datatype| [xsd::STRING, rdf::LANG_STRING].contains(&datatype.as_ref()))
        || values.constraints.iter().any(names_strings)
}

/// Whether text has the form of a datatype. The shapes then hold it to the range of that.
fn is_valid(text: &str, datatype: NamedNodeRef<'_>) -> bool {
    let Some(("xsd", name)) = offprint_vocab::split(datatype.as_str()) else {
        return false;
    };
    match name {
        "anyURI" => offprint_model::is_uri(text),
        "boolean" => text.parse::<Boolean>().is_ok(),
        "date" => text.parse::<Date>().is_ok(),
        "dateTime" => text.parse::<DateTime>().is_ok(),
        "decimal" => text.parse::<Decimal>().is_ok(),
        "double" | "float" => text.parse::<Double>().is_ok(),
        "duration" => text.parse::<Duration>().is_ok(),
        "gYear" => text.parse::<GYear>().is_ok(),
        "gYearMonth" => text.parse::<GYearMonth>().is_ok(),
        "time" => text.parse::<Time>().is_ok(),
        "int" | "integer" | "long" | "nonNegativeInteger" | "positiveInteger" => {
            text.parse::<Integer>().is_ok()
        }
        _ => false,
    }
}
