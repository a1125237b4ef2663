//! RDF/XML.

use std::ops::Range;

use offprint_model::limits::{ENTITY_BYTES, NESTING};
use oxrdf::GraphName;
use oxrdfxml::RdfXmlParser;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::foreign::Normaliser;
use super::{ParseError, Parser, Position, Prefixes, Sink};

pub(super) fn parse(
    parser: &Parser,
    text: &str,
    sink: &mut impl Sink,
) -> Result<Prefixes, ParseError> {
    let skipped = super::bom_length(text);
    let skipped = skipped + declaration_length(&text[skipped..]);
    check_entities(text)?;
    let elements = elements(text, skipped)?;
    let mut normaliser = Normaliser::new(parser, text);
    let reader = RdfXmlParser::new()
        .lenient()
        .with_base_iri(normaliser.base());
    let reader = reader.map_err(|error| ParseError::new(error.to_string(), 0..0))?;
    let mut triples = reader.for_slice(&text[skipped..]);
    let mut prefixes = Prefixes::new();
    while let Some(triple) = triples.next() {
        let read = skipped + offset(triples.buffer_position());
        let last = elements
            .partition_point(|(end, _)| *end <= read)
            .checked_sub(1);
        let at = last.map_or(read..read, |last| elements[last].1.clone());
        let triple = triple.map_err(|error| ParseError::new(error.to_string(), at.clone()))?;
        if prefixes.is_empty() {
            prefixes.extend(
                triples
                    .prefixes()
                    .map(|(name, iri)| (name.into(), iri.into())),
            );
        }
        let quad = normaliser.quad(triple.in_graph(GraphName::DefaultGraph), &at)?;
        sink.quad(
            quad.as_ref(),
            &Position {
                subject: at.clone(),
                predicate: at.clone(),
                object: at,
            },
        );
    }
    Ok(prefixes)
}

/// The declaration is skipped, since the encoding that it names has been undone already.
fn declaration_length(text: &str) -> usize {
    text.strip_prefix("<?xml ")
        .and_then(|_| text.find("?>"))
        .map_or(0, |end| end + 2)
}

fn offset(position: u64) -> usize {
    usize::try_from(position).unwrap_or(usize::MAX)
}

/// For each tag, where it ends and where the start tag of its element stands.
fn elements(text: &str, skipped: usize) -> Result<Vec<(usize, Range<usize>)>, ParseError> {
    let mut reader = quick_xml::Reader::from_str(&text[skipped..]);
    let mut tags = Vec::new();
    let mut open = Vec::new();
    loop {
        let start = skipped + offset(reader.buffer_position());
        let event = reader.read_event();
        let end = skipped + offset(reader.buffer_position());
        match event.map_err(|error| ParseError::new(error.to_string(), start..end))? {
            Event::Start(_) if open.len() == NESTING => return Err(ParseError::too_deep(start)),
            // Without its feature `rdf-12`, Oxigraph's parser drops this element in silence.
            Event::Start(tag) if is_triple_term(&tag) => {
                return Err(ParseError::rdf_12("a triple term", start..end));
            }
            Event::Start(_) => {
                open.push(start..end);
                tags.push((end, start..end));
            }
            Event::Empty(_) => tags.push((end, start..end)),
            Event::End(_) => tags.extend(open.pop().map(|element| (end, element))),
            Event::Eof => {
                let unclosed = |at| Err(ParseError::new("this element is never closed", at));
                return open.pop().map_or(Ok(tags), unclosed);
            }
            _ => {}
        }
    }
}

fn is_triple_term(tag: &BytesStart<'_>) -> bool {
    let mut attributes = tag.attributes().flatten();
    attributes.any(|attribute| {
        attribute.key.local_name().as_ref() == "parseType" && attribute.value == "Triple"
    })
}

/// Refuses entities that would expand to much more than the document, before any is expanded.
fn check_entities(text: &str) -> Result<(), ParseError> {
    let mut sizes = FxHashMap::<&str, usize>::default();
    let expansion = |sizes: &FxHashMap<&str, usize>, text: &str| {
        let names = text
            .split('&')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(';')?.0));
        names
            .filter_map(|name| sizes.get(name))
            .fold(0_usize, |sum, size| sum.saturating_add(*size))
    };
    let refusal = |at: usize| {
        let message = format!("entities expand to more than the limit of {ENTITY_BYTES} bytes");
        Err(ParseError::new(message, at..at))
    };
    let mut declared = 0;
    for (at, keyword) in text.match_indices("<!ENTITY") {
        let declaration = text[at + keyword.len()..]
            .split('<')
            .next()
            .unwrap_or_default();
        let name = declaration
            .split_whitespace()
            .map(|word| word.trim_start_matches('%'))
            .find(|word| !word.is_empty());
        let size = declaration
            .len()
            .saturating_add(expansion(&sizes, declaration));
        declared = size.saturating_add(declared);
        if declared > ENTITY_BYTES {
            return refusal(at);
        }
        let known = sizes.entry(name.unwrap_or_default()).or_default();
        *known = size.max(*known);
    }
    // A file holds any number of records, so the allowance grows with it.
    if !sizes.is_empty() && expansion(&sizes, text) > ENTITY_BYTES + 8 * text.len() {
        return refusal(text.find("<!ENTITY").unwrap_or_default());
    }
    Ok(())
}
