//! The real records and the official examples of the outside test data.

use std::path::PathBuf;

use offprint_model::Record;
use quick_xml::events::Event;

use super::extended::assert_extends_plain_reading;
use super::records;
use crate::support::{data, files, offprint, pipe};

/// The one official example that is not well-formed.
const MALFORMED: &str = "v3-example-3.xml";

fn paths(folders: &[&str]) -> Vec<PathBuf> {
    let folders = folders
        .iter()
        .flat_map(|name| [data(name), data(&format!("{name}/examples"))]);
    let paths = folders.flat_map(files);
    paths
        .filter(|path| path.is_file() && !path.ends_with(MALFORMED))
        .collect()
}

fn letters(text: &str) -> String {
    text.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Each run of text in the element of a record, with the offset of its start.
fn texts(record: &Record) -> Vec<(usize, String)> {
    let range = record.set.span.range().unwrap();
    let mut reader =
        quick_xml::Reader::from_str(&record.source.as_ref().unwrap().text()[range.clone()]);
    let mut texts = Vec::new();
    loop {
        let at = range.start + usize::try_from(reader.buffer_position()).unwrap();
        match reader.read_event().unwrap() {
            Event::Text(text) => texts.push((at, text.to_string())),
            Event::CData(text) => texts.push((at, text.to_string())),
            Event::Eof => return texts,
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn each_text_is_in_the_rdf_or_is_reported() {
    let mut lost = Vec::new();
    for path in paths(&["rioxx", "etd", "eprints-xml", "xoai", "mods"]) {
        let records = records(&std::fs::read(&path).unwrap());
        assert!(!records.is_empty(), "{}", path.display());
        for record in records {
            let graph = offprint_rdf::Mapping::new().map(&record);
            let object = |(triple, _): (oxrdf::TripleRef<'_>, _)| match triple.object {
                oxrdf::TermRef::Literal(literal) => letters(literal.value()),
                other => letters(&other.to_string()),
            };
            let objects: Vec<_> = graph.triples().map(object).collect();
            let source = record.source.as_ref().unwrap().text();
            let reports_licence = record
                .findings
                .iter()
                .any(|f| f.message.contains("deposit licence"));
            for (at, text) in texts(&record) {
                let wanted = letters(
                    text.trim()
                        .trim_start_matches("http://")
                        .trim_start_matches("dx."),
                );
                let is_reported = reports_licence && source[..at].ends_with("name=\"bin\">");
                if !is_reported && !objects.iter().any(|object| object.contains(&wanted)) {
                    lost.push(format!("{}: {text}", path.display()));
                }
            }
        }
    }
    assert!(lost.is_empty(), "{}", lost.join("\n"));
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn the_flat_formats_keep_what_plain_dublin_core_gives() {
    for path in paths(&["rioxx", "etd"]) {
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        if text.contains("<dc:") {
            assert_extends_plain_reading(&text);
        }
    }
}

fn errors(path: &std::path::Path, options: &[&str]) -> Vec<String> {
    let report =
        offprint([&["check", "--format=json", path.to_str().unwrap()], options].concat()).json();
    let findings = report["findings"].as_array().unwrap().iter();
    let errors = findings.filter(|finding| finding["severity"] == "error");
    errors
        .map(|finding| finding["rule"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn the_real_trees_are_valid_swap() {
    for path in paths(&["eprints-xml", "xoai", "mods"]) {
        assert_eq!(
            errors(&path, &["--profile", "swap"]),
            [""; 0],
            "{}",
            path.display()
        );
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn the_real_flat_records_are_lifted_to_valid_swap() {
    for path in paths(&["rioxx", "etd"]) {
        let tree = offprint([
            "convert",
            "--as",
            "swap",
            "--to",
            "json",
            path.to_str().unwrap(),
        ])
        .exits(0);
        pipe(tree.stdout, ["check", "-", "--profile", "swap"]).exits(0);
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn the_official_examples_have_only_the_errors_that_the_manual_explains() {
    for (name, expected) in [
        (
            "rioxx/examples/v3-example-1.xml",
            &["rioxx-3/invalid-address", "rioxx-3/outside-coar"][..],
        ),
        (
            "rioxx/examples/v3-example-2.xml",
            &["rioxx-3/invalid-address"; 2],
        ),
        ("rioxx/examples/v3-example-3.xml", &["syntax/malformed"]),
        ("rioxx/examples/v3-example-4.xml", &[]),
        ("etd/examples/uketd.xml", &[]),
        ("etd/examples/oai-uketd.xml", &[]),
        ("etd/etdms10-capetown-GetRecord.xml", &[]),
        ("etd/etdms11-montreal.xml", &[]),
    ] {
        assert_eq!(errors(data(name).as_ref(), &[]), expected, "{name}");
    }
}
