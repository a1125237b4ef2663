//! The RDF syntaxes.

use std::fmt;
use std::str::FromStr;

/// A syntax that RDF is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RdfSyntax {
    /// Turtle.
    Turtle,
    /// JSON-LD 1.1.
    JsonLd,
    /// N-Triples.
    NTriples,
    /// N-Quads.
    NQuads,
    /// TriG.
    TriG,
    /// RDF/XML.
    RdfXml,
}

impl RdfSyntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[
        Self::Turtle,
        Self::JsonLd,
        Self::NTriples,
        Self::NQuads,
        Self::TriG,
        Self::RdfXml,
    ];

    /// The name on the command line, the title, the file extension and the media type.
    fn names(self) -> [&'static str; 4] {
        match self {
            Self::Turtle => ["turtle", "Turtle", "ttl", "text/turtle"],
            Self::JsonLd => ["jsonld", "JSON-LD", "jsonld", "application/ld+json"],
            Self::NTriples => ["ntriples", "N-Triples", "nt", "application/n-triples"],
            Self::NQuads => ["nquads", "N-Quads", "nq", "application/n-quads"],
            Self::TriG => ["trig", "TriG", "trig", "application/trig"],
            Self::RdfXml => ["rdfxml", "RDF/XML", "rdf", "application/rdf+xml"],
        }
    }

    /// The name on the command line, such as `turtle`.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The name for people, such as `Turtle`.
    pub fn title(self) -> &'static str {
        self.names()[1]
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        self.names()[2]
    }

    /// The media type.
    pub fn media_type(self) -> &'static str {
        self.names()[3]
    }

    /// The syntax of files with this extension.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|syntax| syntax.extension().eq_ignore_ascii_case(extension))
    }
}

impl fmt::Display for RdfSyntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title())
    }
}

impl FromStr for RdfSyntax {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL
            .iter()
            .copied()
            .find(|syntax| syntax.name() == name);
        found.ok_or_else(|| "expected turtle, jsonld, ntriples, nquads, trig or rdfxml".to_owned())
    }
}
