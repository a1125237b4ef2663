//! What can be wrong in an RDF document.

use std::ops::Range;

use offprint_model::limits::NESTING;
use offprint_model::{Finding, Rule, Severity, Source, Span};

pub(crate) const MALFORMED: Rule = Rule::new(
    "syntax/malformed-rdf",
    Severity::Error,
    "RDF must follow the grammar of its syntax",
    "Turtle, TriG, N-Triples and N-Quads are read on from the next statement, and the record that \
     holds the fault is left out, unless the fault costs no triple, as an undeclared prefix does. \
     RDF/XML and JSON-LD cannot be read past a fault. In plain SHACL validation, an ill-formed IRI \
     is such an error too.",
);

pub(crate) const UNDEFINED_KEY: Rule = Rule::new(
    "syntax/undefined-json-ld-key",
    Severity::Warning,
    "A key of JSON-LD should be a keyword, an IRI or a term of the context",
    "JSON-LD ignores any other key, with all that it holds, so no rule sees those values. Correct \
     the spelling, or define the key in `@context`. To ignore it on purpose, define it as `null`.",
);

/// The rule for a JSON-LD context that cannot be had. It stops an operation.
pub const UNRESOLVED_CONTEXT: Rule = Rule::new(
    "syntax/unresolved-json-ld-context",
    Severity::Error,
    "A JSON-LD context that is named by a URL must have a local copy",
    "The context says what the keys of the document mean, and Offprint fetches nothing. Save a copy, \
     and name it with `--resolve URL=FILE` or under `[resolve]` in `offprint.toml`. The context of \
     schema.org is built in. Without its context nothing can be said of a document, so a command \
     stops with status 2.",
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Malformed,
    IllFormedIri,
    UndefinedKey,
    UnresolvedContext,
}

/// A fault in an RDF document.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ParseError {
    /// What is wrong.
    pub message: String,
    /// The bytes at fault, in the text that was parsed.
    pub range: Range<usize>,
    pub(crate) kind: Kind,
}

impl ParseError {
    pub(super) fn new(message: impl Into<String>, range: Range<usize>) -> Self {
        Self {
            message: message.into(),
            range,
            kind: Kind::Malformed,
        }
    }

    pub(super) fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// A term of RDF 1.2. Oxigraph's parsers give these where a program turns on `rdf-12`.
    pub(super) fn rdf_12(what: &str, range: Range<usize>) -> Self {
        Self::new(
            format!("this is {what} of RDF 1.2, which Offprint does not read"),
            range,
        )
    }

    pub(super) fn too_deep(at: usize) -> Self {
        Self::new(
            format!("nesting is deeper than the limit of {NESTING} levels"),
            at..at + 1,
        )
    }

    /// The fault of an IRI that RFC 3987 does not allow, if it is one.
    pub(super) fn of_iri(iri: &str, range: &Range<usize>) -> Option<Self> {
        let reason = crate::iri::fault(iri)?;
        let written = iri.strip_prefix(crate::iri::RELATIVE).unwrap_or(iri);
        let message = format!("<{written}> is no well-formed IRI: {reason}");
        Some(Self::new(message, range.clone()).of_kind(Kind::IllFormedIri))
    }

    /// The error as a finding, given the source whose text was parsed.
    pub fn finding(&self, source: &Source) -> Finding {
        self.unplaced_finding()
            .at(source.locate(Span::new(self.range.clone())))
    }

    pub(crate) fn unplaced_finding(&self) -> Finding {
        let rule = match self.kind {
            Kind::Malformed | Kind::IllFormedIri => MALFORMED,
            Kind::UndefinedKey => UNDEFINED_KEY,
            Kind::UnresolvedContext => UNRESOLVED_CONTEXT,
        };
        rule.finding(&self.message)
    }
}

/// What a parser remarks on and reads past. Each thing is said once, where it first stands.
#[derive(Debug, Default)]
pub(crate) struct Remarks(indexmap::IndexMap<String, ParseError>);

impl Remarks {
    pub(crate) fn add(&mut self, remark: ParseError) {
        self.0.entry(remark.message.clone()).or_insert(remark);
    }

    pub(crate) fn take(&mut self) -> Vec<ParseError> {
        let mut remarks: Vec<_> = std::mem::take(&mut self.0).into_values().collect();
        remarks.sort_by_key(|remark| remark.range.start);
        remarks
    }
}
