//! Terms as the bytes of the dictionary: a letter for the kind of term, and then its content.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{BlankNode, Literal, LiteralRef, NamedNode, Term, TermRef};
use spareval::ExpressionTerm;
use xxhash_rust::xxh3::xxh3_128;

use super::row::Row;

const IRI: u8 = b'I';
const STRING: u8 = b'S';
/// The language or the datatype, a zero byte, and the text.
const TAGGED: u8 = b'L';
const TYPED: u8 = b'T';
/// A number of 16 bytes. For a described resource, the IRI that it gets under a base follows, without
/// that base. So one index serves every base, and none.
const BLANK: u8 = b'B';
/// What such an IRI is looked up by.
const MINTED: u8 = b'M';

/// What a term is found by: 96 bits of a hash, with room for its number in the rest of the row.
pub(super) fn key(bytes: &[u8]) -> Row {
    xxh3_128(bytes) << 32
}

/// Appends a term. Returns false for one that no record can hold.
pub(super) fn encode(term: TermRef<'_>, out: &mut Vec<u8>) -> bool {
    if let TermRef::NamedNode(iri) = term {
        out.push(IRI);
        out.extend_from_slice(iri.as_str().as_bytes());
    } else if let TermRef::Literal(literal) = term {
        return encode_literal(
            canonical(literal).as_ref().map_or(literal, Literal::as_ref),
            out,
        );
    } else if let TermRef::BlankNode(node) = term
        && let Some(number) = node.unique_id()
    {
        out.push(BLANK);
        out.extend_from_slice(&number.to_le_bytes());
    } else {
        return false;
    }
    true
}

fn encode_literal(literal: LiteralRef<'_>, out: &mut Vec<u8>) -> bool {
    let (kind, qualifier) = match literal.language() {
        // RDF 1.2 gives a string with a direction another datatype.
        Some(_) if !literal.datatype().as_str().ends_with("#langString") => return false,
        Some(language) => (TAGGED, Some(language)),
        None if literal.datatype() == xsd::STRING => (STRING, None),
        None => (TYPED, Some(literal.datatype().as_str())),
    };
    out.push(kind);
    if let Some(qualifier) = qualifier {
        out.extend_from_slice(qualifier.as_bytes());
        out.push(0);
    }
    out.extend_from_slice(literal.value().as_bytes());
    true
}

/// The form in which an Oxigraph store keeps a number, a date or a boolean, so that `01` is `1`.
fn canonical(literal: LiteralRef<'_>) -> Option<Literal> {
    let datatype = literal.datatype();
    if datatype == xsd::STRING
        || !datatype
            .as_str()
            .starts_with("http://www.w3.org/2001/XMLSchema#")
    {
        return None;
    }
    let value = ExpressionTerm::from(Term::from(literal.into_owned()));
    Term::from(value).try_into().ok()
}

/// The key of the IRI that a described resource gets under a base, given without that base.
pub(super) fn minted_key(relative: &str) -> Row {
    key(&[&[MINTED], relative.as_bytes()].concat())
}

/// `None` if the bytes are no term.
pub(super) fn decode(bytes: &[u8], base: Option<&str>) -> Option<Term> {
    let (kind, content) = bytes.split_first()?;
    if *kind == BLANK {
        let (number, minted) = content.split_first_chunk()?;
        return Some(match base.filter(|_| !minted.is_empty()) {
            Some(base) => {
                NamedNode::new_unchecked([base, str::from_utf8(minted).ok()?].concat()).into()
            }
            None => BlankNode::new_from_unique_id(u128::from_le_bytes(*number)).into(),
        });
    }
    let text = str::from_utf8(content).ok()?;
    Some(match *kind {
        IRI => NamedNode::new_unchecked(text).into(),
        STRING => Literal::new_simple_literal(text).into(),
        TAGGED => {
            let (language, text) = text.split_once('\0')?;
            Literal::new_language_tagged_literal_unchecked(text, language).into()
        }
        _ => {
            let (datatype, text) = text.split_once('\0')?;
            Literal::new_typed_literal(text, NamedNode::new_unchecked(datatype)).into()
        }
    })
}

/// The term as an Oxigraph store would give it back.
pub(super) fn normalised(term: Term) -> Term {
    let Term::Literal(literal) = &term else {
        return term;
    };
    canonical(literal.as_ref()).map_or(term, Term::from)
}
