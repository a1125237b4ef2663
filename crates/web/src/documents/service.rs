//! What the SPARQL endpoint says of itself.

use offprint_rdf::{RdfSyntax, Writer};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, TripleRef};

use crate::Site;

/// The service description of the SPARQL endpoint.
pub(crate) fn service(site: &Site, syntax: RdfSyntax) -> Vec<u8> {
    const SD: &str = "http://www.w3.org/ns/sparql-service-description#";
    const RESULTS: [&str; 10] = [
        "SPARQL_Results_JSON",
        "SPARQL_Results_XML",
        "SPARQL_Results_CSV",
        "SPARQL_Results_TSV",
        "Turtle",
        "JSON-LD",
        "N-Triples",
        "RDF_XML",
        "N-Quads",
        "TriG",
    ];
    let iri = |namespace: &str, name: &str| NamedNode::new_unchecked(format!("{namespace}{name}"));
    let endpoint = iri(&site.base, "sparql");
    let mut statements = vec![
        (rdf::TYPE.into_owned(), iri(SD, "Service")),
        (iri(SD, "endpoint"), endpoint.clone()),
        (iri(SD, "supportedLanguage"), iri(SD, "SPARQL11Query")),
        (iri(SD, "feature"), iri(SD, "UnionDefaultGraph")),
        (iri(SD, "defaultDataset"), iri(&site.base, "#dataset")),
    ];
    statements.extend(RESULTS.map(|name| {
        (
            iri(SD, "resultFormat"),
            iri("http://www.w3.org/ns/formats/", name),
        )
    }));
    let triples: Vec<_> = statements
        .iter()
        .map(|(p, o)| TripleRef::new(&endpoint, p, o))
        .collect();
    let writer = Writer::new(syntax, site.mapping.clone());
    let mut bytes = Vec::new();
    let mut stream = writer.stream(&mut bytes);
    // Writing to memory does not fail.
    stream
        .write(writer.render_triples(&triples))
        .and_then(|()| stream.finish())
        .ok();
    bytes
}
