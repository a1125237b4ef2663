//! The JSON-LD context.

use std::sync::LazyLock;

use offprint_vocab::{PREFIXES, namespace};
use rustc_hash::FxHashMap;

/// How the values of a term are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// One value stands alone, and several in an array.
    Any,
    /// Always an array.
    Set,
    /// A string is an IRI.
    Link,
    /// An array is an RDF list.
    List,
    /// No term, but a prefix.
    Prefix,
}

/// The terms, by prefix. Each is its local name, unless it is written `term=localName`.
const TERMS: [(&str, Kind, &str); 13] = [
    ("dc", Kind::Set, "contributor creator subject"),
    (
        "dc",
        Kind::Any,
        "coverage date description format identifier language publisher relation",
    ),
    ("dc", Kind::Any, "rights source title type"),
    (
        "dcterms",
        Kind::Any,
        "abstract alternative available bibliographicCitation extent issued modified references",
    ),
    (
        "dcterms",
        Kind::Link,
        "accessRights hasVersion isPartOf license",
    ),
    (
        "eprint",
        Kind::Any,
        "affiliatedInstitution copyrightHolder grantNumber version",
    ),
    (
        "eprint",
        Kind::Link,
        "hasAdaptation hasTranslation isAvailableAs isExpressedAs isManifestedAs status",
    ),
    ("marcrel", Kind::Any, "editor=EDT funder=FND supervisor=THS"),
    (
        "foaf",
        Kind::Any,
        "familyName=family_name givenName=givenname name",
    ),
    ("foaf", Kind::Link, "homepage mbox workplaceHomepage"),
    ("dcam", Kind::Link, "memberOf"),
    ("bibo", Kind::List, "authorList"),
    ("rdf", Kind::Any, "value"),
];

pub(super) struct Entry {
    pub(super) name: &'static str,
    pub(super) iri: String,
    pub(super) kind: Kind,
    /// The bit that stands for it in a set of entries.
    pub(super) bit: u128,
}

pub(super) struct Context {
    entries: Vec<Entry>,
    by_iri: FxHashMap<String, usize>,
}

pub(super) static CONTEXT: LazyLock<Context> = LazyLock::new(|| {
    let mut entries: Vec<Entry> = Vec::new();
    let mut add = |name, iri, kind| {
        if entries.iter().all(|entry| entry.name != name) {
            entries.push(Entry {
                name,
                iri,
                kind,
                bit: 1 << entries.len(),
            });
        }
    };
    for (prefix, kind, terms) in TERMS {
        for term in terms.split(' ') {
            let (name, local) = term.split_once('=').unwrap_or((term, term));
            add(
                name,
                format!("{}{local}", namespace(prefix).unwrap_or_default()),
                kind,
            );
        }
    }
    for (prefix, namespace) in PREFIXES {
        add(prefix, (*namespace).to_owned(), Kind::Prefix);
    }
    let by_iri = entries
        .iter()
        .enumerate()
        .map(|(at, entry)| (entry.iri.clone(), at))
        .collect();
    Context { entries, by_iri }
});

impl Context {
    pub(super) fn term(&self, iri: &str) -> Option<&Entry> {
        self.entry(iri).filter(|entry| entry.kind != Kind::Prefix)
    }

    /// The prefix of an IRI, and its local name.
    pub(super) fn prefix<'a>(&self, iri: &'a str) -> Option<(&Entry, &'a str)> {
        let (namespace, local) = iri.split_at(iri.rfind(['/', '#', ':'])? + 1);
        self.entry(namespace)
            .filter(|_| !local.is_empty())
            .map(|entry| (entry, local))
    }

    /// Whether a reader would take an IRI, such as `local:12`, for a prefixed name.
    pub(super) fn would_expand(&self, iri: &str) -> bool {
        iri.split_once(':').is_some_and(|(scheme, rest)| {
            !rest.starts_with("//") && self.entries.iter().any(|entry| entry.name == scheme)
        })
    }

    fn entry(&self, iri: &str) -> Option<&Entry> {
        self.by_iri.get(iri).map(|index| &self.entries[*index])
    }
}

/// The whole context that Offprint's JSON-LD is compacted with, as a document.
pub fn jsonld_context() -> String {
    format!("{{\n  \"@context\": {}\n}}\n", entries(u128::MAX))
}

/// The entries whose bits are set, as an object that is a member of the document.
pub(super) fn entries(uses: u128) -> String {
    let wanted = CONTEXT.entries.iter().filter(|entry| uses & entry.bit != 0);
    let members = wanted.map(
        |Entry {
             name, iri, kind, ..
         }| {
            let (key, value) = match kind {
                Kind::Any | Kind::Prefix => return format!("\n    \"{name}\": \"{iri}\""),
                Kind::Set => ("@container", "@set"),
                Kind::List => ("@container", "@list"),
                Kind::Link => ("@type", "@id"),
            };
            format!("\n    \"{name}\": {{ \"@id\": \"{iri}\", \"{key}\": \"{value}\" }}")
        },
    );
    format!("{{{}\n  }}", members.collect::<Vec<_>>().join(","))
}
