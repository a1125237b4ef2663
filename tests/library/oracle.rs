//! What Offprint writes, read by Sophia's parsers and compared in canonical form (RDFC-1.0).

use std::collections::HashSet;

use offprint::rdf::{Mapping, RdfSyntax};
use offprint::sophia::sophia_api::prelude::*;
use offprint::sophia::sophia_api::quad::Spog;
use offprint::sophia::sophia_api::term::SimpleTerm;
use offprint::{Convert, Inputs, OutputFormat};
use sophia_turtle::parser::{nq, nt, trig, turtle};

type Quads = HashSet<Spog<SimpleTerm<'static>>>;

/// The canonical N-Quads, with or without the names of the graphs.
fn canonical(quads: &Quads, keeps_graphs: bool) -> String {
    let quad = |(triple, graph): &Spog<SimpleTerm<'static>>| {
        (triple.clone(), graph.clone().filter(|_| keeps_graphs))
    };
    let mut text = Vec::new();
    sophia_c14n::rdfc10::normalize(&quads.iter().map(quad).collect::<Quads>(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn parse(syntax: RdfSyntax, text: &str) -> Quads {
    match syntax {
        RdfSyntax::Turtle => turtle::parse_str(text).to_quads().collect_quads().unwrap(),
        RdfSyntax::NTriples => nt::parse_str(text).to_quads().collect_quads().unwrap(),
        RdfSyntax::NQuads => nq::parse_str(text).collect_quads().unwrap(),
        RdfSyntax::TriG => trig::parse_str(text).collect_quads().unwrap(),
        _ => sophia_jsonld::parser::parse_str(text)
            .collect_quads()
            .unwrap(),
    }
}

fn agrees_in_every_syntax(path: &str) {
    let quads = offprint::sophia::quads(Inputs::paths([path]), Mapping::new());
    let expected: Quads = quads.collect_quads().unwrap();
    assert!(!expected.is_empty());
    // Sophia reads RDF/XML with Oxigraph's parser, so it is no independent judge of that.
    for &syntax in RdfSyntax::ALL
        .iter()
        .filter(|syntax| **syntax != RdfSyntax::RdfXml)
    {
        let mut text = Vec::new();
        Convert::to(OutputFormat::Rdf(syntax))
            .write(Inputs::paths([path]), &mut text, |_| {})
            .unwrap();
        let written = parse(syntax, &String::from_utf8(text).unwrap());
        let keeps_graphs = matches!(syntax, RdfSyntax::NQuads | RdfSyntax::TriG);
        assert_eq!(
            canonical(&written, keeps_graphs),
            canonical(&expected, keeps_graphs),
            "{path} as {syntax}"
        );
    }
}

#[test]
fn the_examples_mean_the_same_to_sophia() {
    for path in [
        "examples/article.xml",
        "examples/thesis.dctext",
        "examples/profiles",
    ] {
        agrees_in_every_syntax(path);
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn real_records_mean_the_same_to_sophia() {
    let data = std::env::var("OFFPRINT_TEST_DATA").unwrap();
    for name in [
        "sword-zip",
        "qdc",
        "harvests/umontreal-0.xml.gz",
        "dspace-csv/worldfish.csv",
    ] {
        agrees_in_every_syntax(&format!("{data}/{name}"));
    }
}
