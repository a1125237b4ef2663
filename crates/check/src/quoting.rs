//! Values and terms as a finding shows them.

use oxrdf::TermRef;

/// The most characters of a value that a message quotes.
const QUOTED: usize = 80;

/// Text in quotes, on one line, and cut if it is long.
pub(crate) fn quote(text: &str) -> String {
    let end = text
        .char_indices()
        .nth(QUOTED)
        .map_or(text.len(), |(at, _)| at);
    let line = text[..end].replace(['\n', '\r', '\t'], " ");
    format!("\"{line}{}\"", if end < text.len() { "…" } else { "" })
}

/// A term as the fields of a report give it.
pub(crate) fn plain(term: TermRef<'_>) -> String {
    match term {
        TermRef::NamedNode(iri) => iri.as_str().to_owned(),
        TermRef::Literal(literal) => literal.value().to_owned(),
        _ => term.to_string(),
    }
}
