//! The prefixes that messages, output and queries share.

use crate::terms::{
    access, bibo, dc, dcam, dcterms, entity, eprint, eterms, fabio, foaf, genre, local, marcrel,
    relators, schema, srap, status,
};

/// The usual prefixes, each with its namespace. No namespace stands twice.
pub const PREFIXES: &[(&str, &str)] = &[
    ("access", access::NS),
    ("bibo", bibo::NS),
    ("coar-access", "http://purl.org/coar/access_right/"),
    ("coar-type", "http://purl.org/coar/resource_type/"),
    ("coar-version", "http://purl.org/coar/version/"),
    ("dc", dc::NS),
    ("dcam", dcam::NS),
    ("dcmitype", "http://purl.org/dc/dcmitype/"),
    ("dcterms", dcterms::NS),
    ("edtf", "http://id.loc.gov/datatypes/EDTFScheme/"),
    ("entity", entity::NS),
    ("eprint", eprint::NS),
    ("eterms", eterms::NS),
    ("fabio", fabio::NS),
    ("foaf", foaf::NS),
    ("genre", genre::NS),
    ("local", local::NS),
    ("marcrel", marcrel::NS),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("relators", relators::NS),
    ("schema", schema::NS),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("srap", srap::NS),
    ("status", status::NS),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// The namespace of one of the usual prefixes. `dct` and `eprints` are understood too.
pub fn namespace(prefix: &str) -> Option<&'static str> {
    let prefix = match prefix {
        "dct" => "dcterms",
        "eprints" => "eprint",
        other => other,
    };
    PREFIXES
        .iter()
        .find(|(known, _)| *known == prefix)
        .map(|(_, namespace)| *namespace)
}

/// The IRI that a name such as `dc:title` stands for.
pub fn expand(name: &str) -> Option<String> {
    let (prefix, local) = name.split_once(':')?;
    Some(format!("{}{local}", namespace(prefix)?))
}

/// The prefix and the rest of an IRI in one of the usual namespaces.
pub fn split(iri: &str) -> Option<(&'static str, &str)> {
    PREFIXES
        .iter()
        .find_map(|(prefix, namespace)| Some((*prefix, iri.strip_prefix(namespace)?)))
}

/// An IRI as a message shows it: a prefixed name if it has one, else in angle brackets.
pub fn compact(iri: &str) -> String {
    match split(iri) {
        Some((prefix, local)) if !local.is_empty() && !local.contains(['/', '#']) => {
            format!("{prefix}:{local}")
        }
        _ => format!("<{iri}>"),
    }
}
