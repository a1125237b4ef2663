//! `offprint load` and `remove`, and `--repo` on the commands that read.

use std::fs::File;

use flate2::read::GzDecoder;
use offprint_repo::Catalogue;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Outcome, data, files, offprint, pipe};

fn with(repo: &TempDir, arguments: &[&str]) -> Outcome {
    offprint([arguments, &["--repo", repo.path().to_str().unwrap()]].concat())
}

fn comes_out_as_it_went_in(input: &str) {
    let repo = TempDir::new().unwrap();
    // Records that cannot be read, or that share an identifier, do not all go in.
    let loaded = with(&repo, &["load", input]).stdout;
    if !loaded.contains("0 changed, 0 unchanged, 0 refused") {
        return assert!(!input.starts_with("examples"), "{loaded}");
    }
    for syntax in ["json", "nquads"] {
        let direct = offprint(["convert", input, "--to", syntax]).stdout;
        assert_eq!(
            with(&repo, &["convert", "--to", syntax]).stdout,
            direct,
            "{input}"
        );
    }
    let findings = |check: Outcome| {
        let mut findings = check.json()["findings"].as_array().unwrap().clone();
        findings.retain(|finding| finding["record"].is_string());
        findings
    };
    let direct = findings(offprint(["check", input, "--format", "json"]));
    assert!(
        findings(with(&repo, &["check", "--format", "json"])) == direct,
        "{input}"
    );
}

#[test]
fn the_examples_come_out_as_they_went_in_with_the_same_findings_at_the_same_places() {
    comes_out_as_it_went_in("examples");
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn real_deposits_come_out_as_they_went_in() {
    for file in ["epdcx", "escidoc", "qdc", "sword-zip"]
        .map(data)
        .iter()
        .flat_map(files)
    {
        comes_out_as_it_went_in(file.to_str().unwrap());
    }
}

#[test]
fn literals_stay_as_they_were_written() {
    let xsd = "^^<http://www.w3.org/2001/XMLSchema#";
    let triples = [
        r#""01"{}integer>"#,
        r#""1"{}integer>"#,
        r#""1.50"{}decimal>"#,
        r#"" a\n""#,
    ]
    .map(|literal| format!("<urn:x:a> <urn:x:p> {} .\n", literal.replace("{}", xsd)))
    .concat();
    let repo = TempDir::new().unwrap();
    pipe(
        &triples,
        ["load", "-", "--repo", repo.path().to_str().unwrap()],
    )
    .exits(0);
    assert_eq!(
        with(&repo, &["convert", "--to", "ntriples"])
            .exits(0)
            .stdout,
        triples
    );
}

#[test]
fn an_invalid_record_is_refused_or_stored_or_fixed() {
    let record = "<urn:x:a> <http://purl.org/dc/terms/licence> <urn:x:cc> .";
    let repo = TempDir::new().unwrap();
    let load = |more: &[&str]| {
        pipe(
            record,
            [
                &["load", "-", "--repo", repo.path().to_str().unwrap()],
                more,
            ]
            .concat(),
        )
    };
    let refused = load(&["--require-valid"]).exits(1);
    assert_eq!(
        refused.stdout,
        "0 added, 0 changed, 0 unchanged, 1 refused\n"
    );
    assert!(
        refused.stderr.contains("error[dc/unknown-term]"),
        "{refused:?}"
    );

    assert!(
        load(&[])
            .exits(0)
            .stderr
            .starts_with("1 record stored with errors")
    );
    with(&repo, &["check"]).exits(1);

    let fixed = load(&["--fix", "--require-valid"]).exits(0);
    assert_eq!(fixed.stdout, "0 added, 1 changed, 0 unchanged, 0 refused\n");
    assert_eq!(fixed.stderr, "1 record fixed\n");
    with(&repo, &["check"]).exits(0);
}

#[test]
fn a_finding_that_the_load_did_not_have_points_at_where_its_record_now_starts() {
    let repo = TempDir::new().unwrap();
    for (blank_lines, counted) in [("", "1 added"), ("\n\n", "1 unchanged")] {
        let record = format!("{blank_lines}<urn:x:a> <http://purl.org/dc/terms/title> \"A\" .");
        let load = pipe(
            record,
            ["load", "-", "--repo", repo.path().to_str().unwrap()],
        );
        assert!(load.exits(0).stdout.contains(counted));
        let report = with(
            &repo,
            &["check", "--profile", "openaire-3", "--format", "json"],
        )
        .json();
        assert_eq!(report["findings"][0]["file"], "<stdin>");
        assert_eq!(report["findings"][0]["line"], 1 + blank_lines.len());
    }
}

#[test]
fn removing_a_record_that_is_not_there_is_a_failure() {
    let repo = TempDir::new().unwrap();
    pipe(
        "<urn:x:a> <urn:x:p> 1 .",
        ["load", "-", "--repo", repo.path().to_str().unwrap()],
    )
    .exits(0);
    let outcome = with(&repo, &["remove", "urn:x:b", "urn:x:a"]).exits(1);
    assert!(outcome.stdout == "1 removed\n" && outcome.stderr.contains("has no record urn:x:b"));
    assert_eq!(
        with(&repo, &["query", "ASK { ?s ?p ?o }"])
            .exits(0)
            .stdout
            .trim(),
        "false"
    );
}

/// The fixture was written once by version 0.1.0. It is never made anew: it stands for users' data.
#[test]
fn a_repository_of_format_1_opens_whole() {
    let repo = TempDir::new().unwrap();
    let mut packed = GzDecoder::new(&include_bytes!("../fixtures/format-1.sqlite.gz")[..]);
    let file = File::create(repo.path().join("catalogue.sqlite"));
    std::io::copy(&mut packed, &mut file.unwrap()).unwrap();

    let records: Value = serde_json::from_str(include_str!("../fixtures/format-1.json")).unwrap();
    assert!(with(&repo, &["convert", "--to", "json"]).exits(0).json() == records);
    let works = with(&repo, &["query", "works"]).exits(0).stdout;
    assert_eq!(
        works.lines().skip(1).count(),
        records.as_array().unwrap().len()
    );

    let catalogue = Catalogue::open(&repo).unwrap();
    let harvested = catalogue.get("oai:repo.example:1").unwrap().unwrap();
    assert_eq!(
        (harvested.sequence, &*harvested.slug),
        (6, "403599f49bea281c1e1d")
    );
    assert!(
        catalogue
            .get("https://repo.example/92")
            .unwrap()
            .unwrap()
            .record
            .is_none()
    );
    let findings = catalogue.findings("oai:repo.example:1").unwrap();
    let misspelt = findings
        .iter()
        .find(|finding| finding.rule == "dc/unknown-term")
        .unwrap();
    assert_eq!(
        misspelt.location.as_ref().unwrap().to_string(),
        "oai.xml:5:2"
    );
    let quality = catalogue.quality().unwrap();
    assert_eq!((quality.records, quality.with_errors), (5, 2));

    let removed = with(&repo, &["remove", "oai:repo.example:1"]);
    assert_eq!(removed.exits(0).stdout, "1 removed\n");
}
