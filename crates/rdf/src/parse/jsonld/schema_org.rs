//! The context of schema.org, made from facts about its vocabulary.
//!
//! It gives the triples that the published context gives. There each term is in one namespace, and
//! a property that cannot take text makes its strings IRIs or dates.

use std::sync::LazyLock;

use serde_json::json;

/// The published context has the `http` form, under whichever URL it is asked for.
const NAMESPACE: &str = "http://schema.org/";

/// A property and the type of its strings on each line. `vocab/schema_org_types.py` writes it.
const TYPES: &str = include_str!("schema_org.tsv");

const PREFIXES: [(&str, &str); 29] = [
    ("brick", "https://brickschema.org/schema/Brick#"),
    ("csvw", "http://www.w3.org/ns/csvw#"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcam", "http://purl.org/dc/dcam/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dcmitype", "http://purl.org/dc/dcmitype/"),
    ("dct", "http://purl.org/dc/terms/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("dctype", "http://purl.org/dc/dcmitype/"),
    ("doap", "http://usefulinc.com/ns/doap#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("odrl", "http://www.w3.org/ns/odrl/2/"),
    ("org", "http://www.w3.org/ns/org#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("prof", "http://www.w3.org/ns/dx/prof/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("qb", "http://purl.org/linked-data/cube#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("schema", NAMESPACE),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("sosa", "http://www.w3.org/ns/sosa/"),
    ("ssn", "http://www.w3.org/ns/ssn/"),
    ("time", "http://www.w3.org/2006/time#"),
    ("vann", "http://purl.org/vocab/vann/"),
    ("void", "http://rdfs.org/ns/void#"),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

pub(super) fn is_named_by(url: &str) -> bool {
    let Some(("http" | "https", rest)) = url.split_once("://") else {
        return false;
    };
    let path = rest.trim_start_matches("www.").strip_prefix("schema.org");
    matches!(
        path,
        Some("" | "/" | "/docs/jsonldcontext.json" | "/docs/jsonldcontext.jsonld")
    )
}

pub(super) fn context() -> &'static str {
    static CONTEXT: LazyLock<String> = LazyLock::new(|| {
        let mut context =
            json!({ "@vocab": NAMESPACE, "id": "@id", "type": "@type", "HTML": "rdf:HTML" });
        for (prefix, namespace) in PREFIXES {
            context[prefix] = namespace.into();
        }
        for (property, kind) in TYPES.lines().filter_map(|line| line.split_once('\t')) {
            context[property] = json!({ "@id": format!("{NAMESPACE}{property}"), "@type": kind });
        }
        json!({ "@context": context }).to_string()
    });
    &CONTEXT
}
