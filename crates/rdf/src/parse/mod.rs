//! RDF parsing that tells where each triple stands.
//!
//! The Turtle family has a parser of its own, because no published one gives the positions of
//! terms. RDF/XML and JSON-LD are read by Oxigraph's parsers, and their triples located afterwards.

mod base;
mod detect;
mod error;
mod foreign;
mod jsonld;
mod lines;
mod parts;
mod rdfxml;
mod scanner;
mod turtle;

use std::ops::Range;

use oxiri::Iri;
use oxrdf::{GraphNameRef, NamedOrBlankNodeRef, QuadRef, TermRef};

pub(crate) use self::error::{Kind, MALFORMED, Remarks, UNDEFINED_KEY};
pub use self::error::{ParseError, UNRESOLVED_CONTEXT};
pub(crate) use self::jsonld::nodes::Nodes;
pub(crate) use self::jsonld::outline::Outline;
pub(crate) use self::parts::PartParser;
use self::scanner::Scanner;
use crate::{RdfSyntax, Resolver};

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

/// What a document that could be read holds besides its quads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The prefixes that it declares.
    pub prefixes: Prefixes,
    /// What was read past: ill-formed IRIs, and keys of JSON-LD that no context defines.
    pub remarks: Vec<ParseError>,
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

    /// Takes a fault that the grammar allows.
    fn remark(&mut self, remark: ParseError);
}

/// Stops at the first error, and remarks on each ill-formed IRI.
struct StrictSink<F> {
    visit: F,
    checks_triples: bool,
    remarks: Remarks,
}

impl<F> StrictSink<F> {
    fn check(&mut self, term: TermRef<'_>, at: &Range<usize>) {
        let iri = match term {
            TermRef::NamedNode(iri) => iri,
            TermRef::Literal(literal) => literal.datatype(),
            _ => return,
        };
        if let Some(remark) = ParseError::of_iri(iri.as_str(), at) {
            self.remarks.add(remark);
        }
    }
}

impl<F: FnMut(QuadRef<'_>, &Position)> Sink for StrictSink<F> {
    fn quad(&mut self, quad: QuadRef<'_>, position: &Position) {
        if self.checks_triples {
            self.check(quad.subject.into(), &position.subject);
            self.check(quad.predicate.into(), &position.predicate);
            self.check(quad.object, &position.object);
        }
        if let GraphNameRef::NamedNode(name) = quad.graph_name {
            self.check(name.into(), &position.subject);
        }
        (self.visit)(quad, position);
    }

    fn error(&mut self, error: ParseError, _: Loss<'_>) -> Result<(), ParseError> {
        Err(error)
    }

    fn remark(&mut self, remark: ParseError) {
        self.remarks.add(remark);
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
    base: Iri<String>,
    blank_prefix: String,
    checks_triples: bool,
    resolver: Resolver,
    /// The name of the document, beside which its contexts are looked for.
    file: String,
}

impl Parser {
    /// A parser without a base: it puts relative references under `urn:offprint:relative:`.
    pub fn new(syntax: RdfSyntax) -> Self {
        Self {
            syntax,
            base: base::stand_in(),
            blank_prefix: String::new(),
            checks_triples: true,
            resolver: Resolver::new(),
            file: String::new(),
        }
    }

    /// Resolves relative references against `base`, which is made valid by [`crate::to_iri`].
    #[must_use]
    pub fn with_base(mut self, base: &str) -> Self {
        self.base = Iri::parse_unchecked(crate::to_iri(base).into_owned());
        self
    }

    /// Finds the JSON-LD contexts that the document `file` names by URL.
    #[must_use]
    pub fn with_resolver(mut self, resolver: &Resolver, file: &str) -> Self {
        self.resolver = resolver.clone();
        file.clone_into(&mut self.file);
        match resolver.base_of(file) {
            Some(base) => self.with_base(&base),
            None => self,
        }
    }

    /// Starts every blank node label with `prefix`, to keep those of two documents apart.
    #[must_use]
    pub fn with_blank_prefix(mut self, prefix: &str) -> Self {
        prefix.clone_into(&mut self.blank_prefix);
        self
    }

    /// Leaves the IRIs of triples unchecked, for a caller that checks each distinct one once.
    #[must_use]
    pub fn trusting_triples(mut self) -> Self {
        self.checks_triples = false;
        self
    }

    /// Calls `visit` with each quad of `text`.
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
    ) -> Result<Parsed, ParseError> {
        let remarks = Remarks::default();
        let mut sink = StrictSink {
            visit,
            checks_triples: self.checks_triples,
            remarks,
        };
        let prefixes = self.feed(text, &mut sink)?;
        Ok(Parsed {
            prefixes,
            remarks: sink.remarks.take(),
        })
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
