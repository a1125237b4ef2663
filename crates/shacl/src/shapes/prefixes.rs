//! The prefixes that a query in a shapes graph may use.

use std::collections::BTreeMap;

use oxiri::Iri;
use oxrdf::{TermRef, TripleRef};
use rustc_hash::FxHashSet;
use spargebra::SparqlParser;

use super::reader::{Reader, Result, Subject, as_subject};
use crate::vocab::{owl, sh};

/// Where Offprint's readers put a relative IRI that has no base.
const RELATIVE: &str = "urn:offprint:relative:";

/// A parser that knows the prefixes of `sh:prefixes/owl:imports*/sh:declare`, and those of the file.
pub(super) fn parser<'a>(reader: Reader<'a>, node: Subject<'a>) -> Result<SparqlParser> {
    let mut parser = SparqlParser::new();
    for (prefix, iri) in reader.names.iter() {
        if oxrdf::NamedNodeRef::new(iri).is_ok() {
            parser = parser
                .with_prefix(prefix, iri)
                .expect("the IRI has just been checked");
        }
    }
    for (prefix, (iri, triple)) in declared(reader, node)? {
        let not_an_iri = || reader.error(triple, "is no IRI");
        let iri = absolute(reader, iri, triple).ok_or_else(not_an_iri)?;
        parser = parser.with_prefix(prefix, iri).map_err(|_| not_an_iri())?;
    }
    Ok(parser)
}

/// Each declared prefix with its namespace, and the triple that gives that.
fn declared<'a>(
    reader: Reader<'a>,
    node: Subject<'a>,
) -> Result<BTreeMap<&'a str, (&'a str, TripleRef<'a>)>> {
    let mut declared = BTreeMap::new();
    let mut seen = FxHashSet::default();
    let mut pending = reader.all(node, sh::PREFIXES);
    while let Some(link) = pending.pop() {
        let Some(owner) = as_subject(link.object).filter(|owner| seen.insert(*owner)) else {
            continue;
        };
        pending.extend(reader.all(owner, owl::IMPORTS));
        for declaration in reader.all(owner, sh::DECLARE) {
            let part = |predicate| {
                let triple = reader.one(reader.node(declaration)?, predicate)?;
                triple.ok_or_else(|| reader.error(declaration, "needs sh:prefix and sh:namespace"))
            };
            let prefix = reader.string(part(sh::PREFIX)?)?;
            let namespace = part(sh::NAMESPACE)?;
            let iri = match namespace.object {
                TermRef::NamedNode(iri) => iri.as_str(),
                _ => reader.string(namespace)?,
            };
            if declared
                .insert(prefix, (iri, namespace))
                .is_some_and(|(other, _)| other != iri)
            {
                return Err(reader.error(namespace, &format!("is a second meaning of {prefix}:")));
            }
        }
    }
    Ok(declared)
}

/// A namespace, resolved as a relative IRI in the data is if it is one.
fn absolute(reader: Reader<'_>, namespace: &str, triple: TripleRef<'_>) -> Option<String> {
    const BASE: &str = "relative://base/";
    if Iri::parse(namespace).is_ok() {
        return Some(namespace.to_owned());
    }
    let resolved = Iri::parse(BASE).ok()?.resolve(namespace).ok()?;
    let path = resolved.as_str().strip_prefix(BASE)?;
    reader.warn(
        triple,
        "is relative, and is read as in a file without a base",
    );
    Some(format!("{RELATIVE}{path}"))
}
