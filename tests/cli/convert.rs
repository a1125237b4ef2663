//! `offprint convert` to RDF.

use std::fs;

use oxrdf::Graph;
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdfio::{RdfFormat, RdfParser};

use crate::support::{data, files, offprint, pipe};

const TABLE: &str = "dc.title,dc.creator\nOn tides,Ash||Birch\nOn silt,Ash\n";

fn graph(format: RdfFormat, text: &str) -> Option<Graph> {
    let quads = RdfParser::from_format(format).for_slice(text);
    let mut graph: Graph = quads
        .map(|quad| quad.ok().map(oxrdf::Triple::from))
        .collect::<Option<_>>()?;
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    Some(graph)
}

#[test]
fn output_is_the_same_on_every_run_and_is_read_back_as_the_same_records() {
    let triples = graph(
        RdfFormat::NTriples,
        &pipe(TABLE, ["convert", "-", "--to", "ntriples"])
            .exits(0)
            .stdout,
    );
    assert_eq!(triples.as_ref().unwrap().len(), 10);
    for syntax in ["turtle", "jsonld", "ntriples", "nquads", "trig", "rdfxml"] {
        let convert = || {
            pipe(TABLE, ["convert", "-", "--to", syntax])
                .exits(0)
                .stdout
        };
        assert_eq!(convert(), convert());
        let again = pipe(convert(), ["convert", "-", "--to", "nquads"])
            .exits(0)
            .stdout;
        assert_eq!(graph(RdfFormat::NQuads, &again), triples, "{syntax}");
    }
}

#[test]
fn a_folder_gets_a_file_for_each_record() {
    let folder = tempfile::tempdir().unwrap();
    let out = format!("{}/out/", folder.path().display());
    pipe(
        format!("{TABLE}On silt,Ash\n"),
        ["convert", "-", "--to", "turtle", "-o", &out],
    )
    .exits(0);
    let texts: Vec<_> = files(&out)
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect();
    assert_eq!(texts.len(), 3);
    assert!(
        texts
            .iter()
            .all(|text| graph(RdfFormat::Turtle, text).is_some())
    );
}

#[test]
fn no_input_is_overwritten_and_a_mistyped_one_costs_no_output() {
    let folder = tempfile::tempdir().unwrap();
    let file = format!("{}/export.csv", folder.path().display());
    fs::write(&file, TABLE).unwrap();
    for input in [&file, folder.path().to_str().unwrap(), "no-such-file"] {
        offprint(["convert", input, "--to", "turtle", "-o", &file]).exits(2);
        assert_eq!(fs::read_to_string(&file).unwrap(), TABLE);
    }
}

#[test]
fn a_record_that_cannot_be_read_is_reported_and_the_rest_are_written() {
    let lines = "<urn:x:a> <urn:x:p> oops .\n<urn:x:b> <urn:x:p> \"b\" .\n";
    let outcome = pipe(
        lines,
        ["convert", "-", "--from", "ntriples", "--to", "ntriples"],
    )
    .exits(1);
    assert!(
        outcome
            .stderr
            .starts_with("<stdin>:1:21: error[syntax/malformed-rdf]"),
        "{outcome:?}"
    );
    assert_eq!(outcome.stdout, "<urn:x:b> <urn:x:p> \"b\" .\n");
}

/// Why an example of DCMI's, in one syntax, cannot give the RDF that is printed beside it.
fn exception(example: u32, syntax: &str) -> Option<&'static str> {
    Some(match (example, syntax) {
        (9 | 14 | 15, _) => "the RDF/XML is not well-formed",
        (16, "xml") => "the XML describes /sitemap/, and the RDF /pages/home",
        (17 | 18, _) => "the date is a value string of a non-literal, and in the RDF a literal",
        (19, _) => "the XML literal is indented differently in each of the three",
        (20 | 21, _) => "a title is a value string of a non-literal, and in the RDF a literal",
        _ => return None,
    })
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn plain_rdf_is_that_of_dcmis_own_examples() {
    for example in 1..=21 {
        let file = |extension| {
            data(&format!(
                "dcxml-full/dcmi-20080723-ex{example:02}.{extension}"
            ))
        };
        let theirs = graph(RdfFormat::RdfXml, &fs::read_to_string(file("rdf")).unwrap());
        for syntax in ["xml", "dctext"] {
            let turtle = offprint(["convert", &file(syntax), "--plain", "--to", "turtle"])
                .exits(0)
                .stdout;
            let ours = graph(RdfFormat::Turtle, &turtle).unwrap();
            let exception = exception(example, syntax);
            assert_eq!(
                Some(ours) == theirs,
                exception.is_none(),
                "{example} {syntax}: {exception:?}"
            );
        }
    }
}

#[test]
fn a_fixed_record_keeps_the_name_of_its_graph() {
    let quad = "<urn:x:a> <http://purl.org/dc/terms/licence> <urn:x:cc> <urn:x:graph> .\n";
    let fixed = pipe(quad, ["convert", "-", "--fix", "--to", "nquads"])
        .exits(0)
        .stdout;
    assert_eq!(fixed, quad.replace("licence", "license"));
}
