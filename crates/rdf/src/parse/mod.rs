//! RDF parsing that tells where each triple stands.
//!
//! The Turtle family has a parser of its own, because no published one gives the positions of
//! terms. RDF/XML and JSON-LD are read by Oxigraph's parsers, and their triples located afterwards.

mod detect;
mod foreign;
mod jsonld;
mod lines;
mod parts;
mod rdfxml;
mod scanner;
mod turtle;

use std::ops::Range;

use offprint_model::limits::NESTING;
use offprint_model::{Finding, Rule, Severity, Source, Span};
use oxiri::Iri;
use oxrdf::{NamedOrBlankNodeRef, QuadRef};

pub(crate) use self::jsonld::keys::{Terms, UNDEFINED_KEY};
pub(crate) use self::jsonld::nodes::Nodes;
pub(crate) use self::jsonld::outline::Outline;
pub(crate) use self::parts::PartParser;
use self::scanner::Scanner;
use crate::RdfSyntax;

pub(crate) const MALFORMED: Rule = Rule::new(
    "syntax/malformed-rdf",
    Severity::Error,
    "RDF must follow the grammar of its syntax",
    "Turtle, TriG, N-Triples and N-Quads are read on from the next statement, and the record that \
     holds the fault is left out, unless that is only an undeclared prefix. RDF/XML and JSON-LD \
     cannot be read past a fault. A JSON-LD context must stand in the document, since \
     nothing is fetched from the network.",
);

/// The prefixes that a document declares, each with its namespace.
pub type Prefixes = Vec<(String, String)>;

/// Where the terms of a triple stand, as ranges of bytes in the text that was parsed.
///
/// In RDF/XML and JSON-LD, they are the element or the member that is nearest to the triple.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The subject.
    pub subject: Range<usize>,
    /// The predicate.
    pub predicate: Range<usize>,
    /// The object. For a nested blank node or a list, its opening bracket.
    pub object: Range<usize>,
}

impl Position {
    fn shifted(&self, offset: usize) -> Self {
        Self {
            subject: shifted(&self.subject, offset),
            predicate: shifted(&self.predicate, offset),
            object: shifted(&self.object, offset),
        }
    }
}

fn shifted(range: &Range<usize>, offset: usize) -> Range<usize> {
    range.start + offset..range.end + offset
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
}

impl ParseError {
    fn new(message: impl Into<String>, range: Range<usize>) -> Self {
        Self {
            message: message.into(),
            range,
        }
    }

    /// A term of RDF 1.2. Oxigraph's parsers give these where a program turns on `rdf-12`.
    fn rdf_12(what: &str, range: Range<usize>) -> Self {
        Self::new(
            format!("this is {what} of RDF 1.2, which Offprint does not read"),
            range,
        )
    }

    fn too_deep(at: usize) -> Self {
        Self::new(
            format!("nesting is deeper than the limit of {NESTING} levels"),
            at..at + 1,
        )
    }

    /// The error as a finding, given the source whose text was parsed.
    pub fn finding(&self, source: &Source) -> Finding {
        self.unplaced_finding()
            .at(source.locate(Span::new(self.range.clone())))
    }

    pub(crate) fn unplaced_finding(&self) -> Finding {
        MALFORMED.finding(&self.message)
    }
}

/// What a fault has cost.
#[derive(Clone, Copy)]
pub(crate) enum Loss<'a> {
    /// No triple. The fault belongs to the record of the next one.
    Nothing,
    /// The rest of one statement, with its subject and its graph if they were read.
    Statement(
        Option<NamedOrBlankNodeRef<'a>>,
        Option<NamedOrBlankNodeRef<'a>>,
    ),
    /// The rest of the document.
    Rest,
}

/// Receives what a parser finds.
pub(crate) trait Sink {
    fn quad(&mut self, quad: QuadRef<'_>, position: &Position);

    /// Hands the error back to stop the parser, or keeps it to let the parser go on.
    fn error(&mut self, error: ParseError, loss: Loss<'_>) -> Result<(), ParseError>;
}

struct StrictSink<F>(F);

impl<F: FnMut(QuadRef<'_>, &Position)> Sink for StrictSink<F> {
    fn quad(&mut self, quad: QuadRef<'_>, position: &Position) {
        self.0(quad, position);
    }

    fn error(&mut self, error: ParseError, _: Loss<'_>) -> Result<(), ParseError> {
        Err(error)
    }
}

/// A parser for one RDF syntax. It never uses the network.
///
/// Terms stay as written, but for language tags, which are put in lower case. Blank nodes get the
/// same labels on every run.
///
/// ```
/// use offprint_rdf::{Parser, RdfSyntax};
///
/// let text = "@prefix : <urn:x:> . :a :size 01 .";
/// let mut objects = Vec::new();
/// Parser::new(RdfSyntax::Turtle).parse(text, |_, at| objects.push(&text[at.object.clone()]))?;
/// assert_eq!(objects, ["01"]);
/// # Ok::<(), offprint_rdf::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    syntax: RdfSyntax,
    base: Option<Iri<String>>,
    blank_prefix: String,
}

impl Parser {
    /// A parser without a base: it puts relative references under `urn:offprint:relative:`.
    pub fn new(syntax: RdfSyntax) -> Self {
        Self {
            syntax,
            base: None,
            blank_prefix: String::new(),
        }
    }

    /// Resolves relative references against `base`, which is made valid by [`crate::to_iri`].
    #[must_use]
    pub fn with_base(mut self, base: &str) -> Self {
        self.base = Iri::parse(crate::to_iri(base).into_owned()).ok();
        self
    }

    /// Starts every blank node label with `prefix`, to keep those of two documents apart.
    #[must_use]
    pub fn with_blank_prefix(mut self, prefix: &str) -> Self {
        prefix.clone_into(&mut self.blank_prefix);
        self
    }

    /// Calls `visit` with each quad of `text`, and returns the prefixes that it declares.
    ///
    /// Each line of N-Triples and N-Quads stands alone, so such a text may be cut at any line end
    /// and its pieces parsed in parallel.
    ///
    /// # Errors
    ///
    /// At the first fault.
    pub fn parse(
        &self,
        text: &str,
        visit: impl FnMut(QuadRef<'_>, &Position),
    ) -> Result<Prefixes, ParseError> {
        self.feed(text, &mut StrictSink(visit))
    }

    /// What the syntax allows in `source`, and is most likely a mistake.
    pub fn warnings(&self, source: &Source) -> Vec<Finding> {
        match self.syntax {
            RdfSyntax::JsonLd => jsonld::keys::undefined(source),
            _ => Vec::new(),
        }
    }

    pub(crate) fn feed(&self, text: &str, sink: &mut impl Sink) -> Result<Prefixes, ParseError> {
        let whole = match self.syntax {
            RdfSyntax::NTriples | RdfSyntax::NQuads => {
                return lines::parse(self, Scanner::new(text), sink).map(|()| Prefixes::new());
            }
            RdfSyntax::Turtle | RdfSyntax::TriG => return turtle::parse(self, text, sink),
            RdfSyntax::RdfXml => rdfxml::parse(self, text, sink),
            RdfSyntax::JsonLd => jsonld::parse(self, text, sink),
        };
        whole.or_else(|error| sink.error(error, Loss::Rest).map(|()| Prefixes::new()))
    }
}

/// The length of the byte order mark that `text` starts with, if any.
fn bom_length(text: &str) -> usize {
    text.len() - text.trim_start_matches('\u{feff}').len()
}

/// What the labels of unlabelled blank nodes start with: a stem that no label in `text` has.
fn anonymous_stem(parser: &Parser, text: &str) -> String {
    let after = text
        .match_indices("anon")
        .map(|(at, _)| &text.as_bytes()[at + 4..]);
    let taken = after
        .map(|rest| rest.iter().take_while(|byte| **byte == b'_').count() + 1)
        .max();
    format!(
        "{}anon{}",
        parser.blank_prefix,
        "_".repeat(taken.unwrap_or(0))
    )
}
