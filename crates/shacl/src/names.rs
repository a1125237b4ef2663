//! Terms as people read them.

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, NamedNodeRef, TermRef};

use crate::vocab::sh;

const STANDARD: [(&str, &str); 4] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("sh", sh::NS),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// How many characters of a literal a message shows.
const SHOWN: usize = 80;

/// Prefixes with their namespaces, in the order of the prefixes.
#[derive(Clone, Debug)]
pub(crate) struct Names(Vec<(String, String)>);

impl Names {
    /// The given prefixes and the standard ones. The first meaning of a prefix holds.
    pub(crate) fn new(prefixes: impl Iterator<Item = (String, String)>) -> Self {
        let standard = STANDARD.map(|(prefix, namespace)| (prefix.into(), namespace.into()));
        let mut prefixes: Vec<_> = prefixes.chain(standard).collect();
        prefixes.sort_by(|a, b| a.0.cmp(&b.0));
        prefixes.dedup_by(|a, b| a.0 == b.0);
        Self(prefixes)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()))
    }

    /// The prefix, namespace and local name of an IRI, if they make a plain prefixed name.
    pub(crate) fn split<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str, &'a str)> {
        let plain = |local: &str| {
            local.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
                && local
                    .bytes()
                    .all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-')
        };
        self.iter()
            .filter_map(|(prefix, ns)| Some((prefix, ns, iri.strip_prefix(ns)?)))
            .filter(|(_, _, local)| plain(local))
            .min_by_key(|(_, _, local)| local.len())
    }

    pub(crate) fn iri<'a>(&self, iri: impl Into<NamedNodeRef<'a>>) -> String {
        let iri = iri.into();
        match self.split(iri.as_str()) {
            Some((prefix, _, local)) => format!("{prefix}:{local}"),
            None => iri.to_string(),
        }
    }

    /// A term as Turtle would have it, with a long literal cut short.
    pub(crate) fn term<'a>(&self, term: impl Into<TermRef<'a>>) -> String {
        match term.into() {
            TermRef::NamedNode(iri) => self.iri(iri),
            TermRef::Literal(literal) => self.literal(literal),
            other => other.to_string(),
        }
    }

    fn literal(&self, literal: LiteralRef<'_>) -> String {
        let value = literal.value();
        if is_bare(literal) {
            return value.to_owned();
        }
        let quoted = match value.char_indices().nth(SHOWN) {
            Some((end, _)) => LiteralRef::from(&*format!("{}…", &value[..end])).to_string(),
            None => LiteralRef::from(value).to_string(),
        };
        match literal.language() {
            Some(language) => format!("{quoted}@{language}"),
            None if literal.datatype() == xsd::STRING => quoted,
            None => format!("{quoted}^^{}", self.iri(literal.datatype())),
        }
    }
}

/// Whether Turtle and SPARQL write a literal without quotes.
pub(crate) fn is_bare(literal: LiteralRef<'_>) -> bool {
    let value = literal.value();
    match literal.datatype() {
        xsd::BOOLEAN => matches!(value, "true" | "false"),
        xsd::INTEGER => {
            let digits = value.strip_prefix('-').unwrap_or(value);
            !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())
        }
        _ => false,
    }
}
