//! RDF/XML.

mod entities;
mod literal;
mod prepare;

use oxrdf::GraphName;
use oxrdfxml::RdfXmlParser;

use self::prepare::{Prepared, offset};
use super::foreign::Normaliser;
use super::{Loss, ParseError, Parser, Position, Prefixes, Sink};

pub(super) fn parse(
    parser: &Parser,
    text: &str,
    sink: &mut impl Sink,
) -> Result<Prefixes, ParseError> {
    entities::check(text)?;
    let mut prepared = Prepared::of(text, &parser.base)?;
    let mut slips = std::mem::take(&mut prepared.slips).into_iter().peekable();
    let mut normaliser = Normaliser::new(parser, text);
    let mut triples = RdfXmlParser::new()
        .lenient()
        .with_base_iri(parser.base.as_str())
        .map_err(|error| ParseError::new(error.to_string(), 0..0))?
        .for_slice(&prepared.text);
    let mut prefixes = Prefixes::new();
    while let Some(triple) = triples.next() {
        let at = prepared.element_before(offset(triples.buffer_position()));
        let triple = triple.map_err(|error| ParseError::new(error.to_string(), at.clone()))?;
        while let Some(slip) = slips.next_if(|slip| slip.range.start <= at.start) {
            sink.error(slip, Loss::Nothing)?;
        }
        if prefixes.is_empty() {
            let declared = triples.prefixes();
            prefixes.extend(declared.map(|(name, iri)| (name.into(), iri.into())));
        }
        let position = Position {
            subject: at.clone(),
            predicate: at.clone(),
            object: at,
        };
        normaliser.deliver(triple.in_graph(GraphName::DefaultGraph), &position, sink)?;
    }
    slips.try_for_each(|slip| sink.error(slip, Loss::Nothing))?;
    Ok(prefixes)
}
