//! From a document to its quads, by Oxigraph's parser.
//!
//! When it is strict, that parser drops in silence both undefined keys and ill-formed terms. When
//! it is lenient, it keeps both. So it first runs leniently, to see what there is to say.

use std::sync::Arc;

use oxjsonld::{JsonLdParser, JsonLdRemoteDocument, JsonLdSyntaxError};
use oxrdf::{BlankNode, GraphName, Literal, Quad, TermRef};

use super::context::Contexts;
use super::tokens::{Token, tokens};
use super::{keys, scopes};
use crate::iri;
use crate::parse::foreign::Normaliser;
use crate::parse::{Kind, ParseError, Parser, Position, Prefixes, Sink, bom_length};

/// Oxigraph's parser recurses, with more than a thread's usual stack at the limit of nesting.
const STACK: usize = 128 << 20;

pub(super) struct Expansion {
    pub(super) quads: Vec<(Quad, Position)>,
    prefixes: Prefixes,
    undefined_keys: Vec<ParseError>,
}

impl Expansion {
    pub(super) fn deliver(
        self,
        mut normaliser: Normaliser<'_>,
        sink: &mut impl Sink,
    ) -> Result<Prefixes, ParseError> {
        for remark in self.undefined_keys {
            sink.remark(remark);
        }
        for (quad, position) in self.quads {
            normaliser.deliver(quad, &position, sink)?;
        }
        Ok(self.prefixes)
    }
}

/// The quads of a document. Each run gets a function from `locator` that tells their positions.
pub(super) fn expand<L: FnMut(&Quad) -> Option<Position>>(
    parser: &Parser,
    text: &str,
    locator: impl Fn() -> Result<L, ParseError> + Sync,
) -> Result<Expansion, ParseError> {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK);
        let worker = worker.spawn_scoped(scope, || expand_here(parser, text, &locator));
        let worker = worker.map_err(|error| ParseError::new(error.to_string(), 0..0))?;
        let failed = |_| Err(ParseError::new("this is no valid JSON-LD", 0..0));
        worker.join().unwrap_or_else(failed)
    })
}

fn expand_here<L: FnMut(&Quad) -> Option<Position>>(
    parser: &Parser,
    text: &str,
    locator: impl Fn() -> Result<L, ParseError>,
) -> Result<Expansion, ParseError> {
    let contexts = Arc::new(Contexts::new(parser));
    let lenient = |text| run(JsonLdParser::new().lenient(), &contexts, text, locator()?);
    let mut expansion = lenient(text)?;
    let combined = scopes::combine(text, &mut contexts.loaded());
    let text = combined.as_deref().unwrap_or(text);
    if combined.is_some() {
        // An offset in that text would mean nothing in the document.
        expansion = lenient(text).map_err(|error| ParseError {
            range: 0..0,
            ..error
        })?;
    }
    let is_undefined =
        |(quad, _): &mut (Quad, Position)| iri::fault(quad.predicate.as_str()).is_some();
    let mut holds_nodes = false;
    for (quad, position) in expansion.quads.extract_if(.., is_undefined) {
        holds_nodes |= !quad.object.is_literal();
        let remark = keys::undefined(quad.predicate.as_str(), position.predicate);
        expansion.undefined_keys.push(remark);
    }
    // Only a strict run knows which quads stood inside an undefined key. It must lose no other.
    if holds_nodes
        && expansion.quads.iter().all(|(quad, _)| is_well_formed(quad))
        && let Ok(strict) = run(JsonLdParser::new(), &contexts, text, locator()?)
    {
        expansion.quads = strict.quads;
    }
    Ok(expansion)
}

/// One run of the parser. A quad that `locate` has no position for gets that of the one before.
fn run(
    reader: JsonLdParser,
    contexts: &Arc<Contexts>,
    text: &str,
    mut locate: impl FnMut(&Quad) -> Option<Position>,
) -> Result<Expansion, ParseError> {
    let loader = Arc::clone(contexts);
    let mut reader = reader
        .with_base_iri(contexts.parser.base.as_str())
        .map_err(|error| ParseError::new(error.to_string(), 0..0))?
        .for_slice(&text[bom_length(text)..])
        .with_load_document_callback(move |url, _| {
            Ok(JsonLdRemoteDocument {
                document: loader.get(url)?.into_bytes(),
                document_url: url.to_owned(),
            })
        });
    let mut prefixes = Prefixes::new();
    let mut position = Position::default();
    let mut quads = Vec::new();
    while let Some(quad) = reader.next() {
        let quad = quad.map_err(|error| match contexts.unresolved.get() {
            Some((url, message)) => unresolved_context(text, url, message),
            None => malformed(text, &error, &position),
        })?;
        if scopes::is_added(&quad) {
            continue;
        }
        if prefixes.is_empty() {
            let declared = reader.prefixes();
            prefixes.extend(declared.map(|(name, iri)| (name.into(), iri.into())));
            prefixes.sort();
        }
        position = locate(&quad).unwrap_or(position);
        quads.push((quad, position.clone()));
    }
    Ok(Expansion {
        quads,
        prefixes,
        undefined_keys: Vec::new(),
    })
}

/// Points at the string that names the context, or else at the first `@context`.
fn unresolved_context(text: &str, url: &str, message: &str) -> ParseError {
    let names_it = |name: &str| {
        let name = name.trim_start_matches(['.', '/']);
        url.strip_suffix(name)
            .is_some_and(|rest| !name.is_empty() && (rest.is_empty() || rest.ends_with('/')))
    };
    let start = text.find("\"@context\"").unwrap_or(0);
    let at = tokens(text)
        .filter(|(_, at)| at.start > start)
        .find(|(token, _)| matches!(token, Token::Value(name) if names_it(name)))
        .map_or(start..start, |(_, at)| at);
    ParseError::new(message, at).of_kind(Kind::UnresolvedContext)
}

/// Points where the parser says, or else after the last quad, or else at the first `@context`.
fn malformed(text: &str, error: &JsonLdSyntaxError, last: &Position) -> ParseError {
    let offset = error.location().map(|at| at.start.offset);
    let at = match offset.and_then(|offset| usize::try_from(offset).ok()) {
        Some(offset) => bom_length(text) + offset,
        None if last.object.is_empty() => text.find("\"@context\"").unwrap_or(last.object.end),
        None => last.object.end,
    };
    ParseError::new(error.to_string(), at..at)
}

/// Whether the strict parser accepts all its terms.
fn is_well_formed(quad: &Quad) -> bool {
    let graph = match &quad.graph_name {
        GraphName::NamedNode(name) => Some(name.into()),
        GraphName::BlankNode(name) => Some(name.into()),
        GraphName::DefaultGraph => None,
    };
    let terms: [TermRef<'_>; 3] = [
        quad.subject.as_ref().into(),
        quad.predicate.as_ref().into(),
        quad.object.as_ref(),
    ];
    terms.into_iter().chain(graph).all(|term| match term {
        TermRef::NamedNode(node) => iri::fault(node.as_str()).is_none(),
        TermRef::BlankNode(node) => BlankNode::new(node.as_str()).is_ok(),
        TermRef::Literal(literal) => match literal.language() {
            Some(tag) => Literal::new_language_tagged_literal("", tag).is_ok(),
            None => iri::fault(literal.datatype().as_str()).is_none(),
        },
        #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
        _ => true,
    })
}
