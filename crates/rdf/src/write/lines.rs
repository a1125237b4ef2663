//! N-Triples and N-Quads.

use std::fmt::Write;

use oxrdf::vocab::xsd;
use oxrdf::{NamedNodeRef, TermRef, TripleRef};

use super::Rendered;

pub(super) fn render<'a>(
    triples: impl ExactSizeIterator<Item = TripleRef<'a>>,
    graph: Option<NamedNodeRef<'a>>,
) -> Rendered {
    let mut text = String::with_capacity(160 * triples.len());
    for TripleRef {
        subject,
        predicate,
        object,
    } in triples
    {
        for term in [subject.into(), predicate.into(), object]
            .into_iter()
            .chain(graph.map(Into::into))
        {
            push_term(&mut text, term);
            text.push(' ');
        }
        text.push_str(".\n");
    }
    Rendered {
        text,
        ..Rendered::default()
    }
}

fn push_term(text: &mut String, term: TermRef<'_>) {
    match term {
        TermRef::NamedNode(iri) => text.extend(["<", iri.as_str(), ">"]),
        TermRef::BlankNode(node) => text.extend(["_:", node.as_str()]),
        TermRef::Literal(literal) => {
            push_string(text, literal.value());
            match literal.language() {
                Some(tag) => text.extend(["@", tag]),
                None if literal.datatype() == xsd::STRING => {}
                None => text.extend(["^^<", literal.datatype().as_str(), ">"]),
            }
        }
        #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
        _ => text.push_str(&term.to_string()),
    }
}

/// Writes a quoted string, in the form that N-Triples, Turtle and JSON all read.
pub(super) fn push_string(text: &mut String, value: &str) {
    text.push('"');
    // Without an early exit the compiler checks many bytes at once.
    let special = |byte: u8| matches!(byte, ..b' ' | b'"' | b'\\' | 0x7f);
    if value
        .bytes()
        .fold(false, |found, byte| found | special(byte))
    {
        value
            .chars()
            .for_each(|character| push_escaped(text, character));
    } else {
        text.push_str(value);
    }
    text.push('"');
}

pub(super) fn push_escaped(text: &mut String, character: char) {
    match character {
        '"' => text.push_str("\\\""),
        '\\' => text.push_str("\\\\"),
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\t' => text.push_str("\\t"),
        '\0'..='\u{1f}' | '\u{7f}' => _ = write!(text, "\\u{:04X}", u32::from(character)),
        _ => text.push(character),
    }
}
