//! The validator as a library user meets it. The W3C suite runs against the binary.

mod constraints;
mod faulty_shapes;
mod functions;
mod inference;
mod laziness;
mod portable;
mod random;
mod recursion;
mod results;
mod screen;
mod shacl12;
mod sparql;

use offprint_shacl::{Dataset, DatasetBuilder, Shapes, ShapesError, ValidationResult};
use oxrdf::Triple;
use oxttl::TurtleParser;

const PREFIXES: [(&str, &str); 5] = [
    ("", "urn:ex:"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

fn triples(turtle: &str) -> Vec<Triple> {
    let declare = |parser: TurtleParser, (prefix, iri)| parser.with_prefix(prefix, iri).unwrap();
    let parser = PREFIXES.into_iter().fold(TurtleParser::new(), declare);
    parser.for_slice(turtle).collect::<Result<_, _>>().unwrap()
}

fn try_shapes(turtle: &str) -> Result<Shapes, Box<ShapesError>> {
    Shapes::new(triples(turtle).into_iter().collect(), PREFIXES)
}

fn dataset(graphs: &[&str]) -> Dataset {
    let mut builder = DatasetBuilder::new();
    for graph in graphs {
        builder.start_graph();
        builder.extend(&triples(graph));
    }
    builder.build()
}

fn validate(shapes: &str, graphs: &[&str]) -> Vec<ValidationResult> {
    let (shapes, data) = (try_shapes(shapes).unwrap(), dataset(graphs));
    let results = shapes.validate(&data).unwrap();
    assert_eq!(shapes.validate_parallel(&data).unwrap(), results);
    results
}

fn messages(shapes: &str, data: &str) -> Vec<String> {
    validate(shapes, &[data])
        .iter()
        .map(|result| result.message().to_owned())
        .collect()
}

/// The local names of the focus nodes of the results.
fn failing(shapes: &str, data: &str) -> Vec<String> {
    let name = |result: &ValidationResult| {
        result
            .focus
            .to_string()
            .replace("<urn:ex:", "")
            .replace('>', "")
    };
    validate(shapes, &[data]).iter().map(name).collect()
}
