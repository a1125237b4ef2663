//! Why a cell of a table cannot be understood.

use std::num::ParseIntError;

use oxrdf::{IriParseError, LanguageTagParseError};

#[derive(Debug, thiserror::Error)]
pub(super) enum CellError {
    #[error("\"{0}\" is neither true nor false")]
    Boolean(String),
    #[error("\"{0}\" is none of Violation, Warning and Info")]
    Severity(String),
    #[error("\"{0}\" is none of IRI, bnode and literal")]
    NodeType(String),
    #[error("\"{0}\" is not a number")]
    Number(String),
    #[error("\"{0}\" is not a whole number")]
    WholeNumber(String, #[source] ParseIntError),
    #[error("\"{0}\" is not a language tag")]
    LanguageTag(String, #[source] LanguageTagParseError),
    #[error("\"{0}\" is neither a URI nor a name such as dct:title or dc.title")]
    Name(String, #[source] Option<IriParseError>),
    #[error(
        "the prefix \"{0}:\" is unknown; declare it in a table with the columns prefix and namespace"
    )]
    UnknownPrefix(String),
    #[error(
        "DSpace has no field {field}; did you mean {meant}? If it is your own, write local:{field}"
    )]
    MisspeltField { field: String, meant: &'static str },
    #[error("XML Schema has no datatype {name}; the nearest is xsd:{nearest}")]
    UnknownDatatype { name: String, nearest: &'static str },
    #[error("\"{0}\" is not a regular expression")]
    Pattern(String, #[source] Box<offprint_shacl::ShapesError>),
    #[error("a list of strings cannot say their language; use a pattern")]
    PicklistWithLanguage,
}
