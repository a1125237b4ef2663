//! `offprint check`, `explain` and `profile`.

use std::fs;

use serde_json::Value;

use crate::support::{ROOT, data, offprint, pipe};

/// The line and the rule of each finding of a severity.
fn outline(report: &Value, severity: &str) -> Vec<(u64, String)> {
    let findings = report["findings"].as_array().unwrap().iter();
    let graded = findings.filter(|finding| finding["severity"] == severity);
    graded
        .map(|f| {
            (
                f["line"].as_u64().unwrap(),
                f["rule"].as_str().unwrap().to_owned(),
            )
        })
        .collect()
}

fn report(path: &str) -> Value {
    offprint(["check", path, "--format", "json"]).json()
}

#[test]
fn the_exit_status_tells_findings_from_a_command_that_could_not_run() {
    let no_identifier = "dc.title\nOn tides\n";
    pipe(no_identifier, ["check", "-"]).exits(0);
    pipe(no_identifier, ["check", "-", "--fail-on", "warning"]).exits(1);
    pipe(
        no_identifier,
        [
            "check",
            "-",
            "--fail-on",
            "note",
            "--ignore",
            "missing-identifier,quality",
        ],
    )
    .exits(0);
    offprint(["check", "examples/faults.xml"]).exits(1);
    offprint(["check", "examples/no-such-file.xml"]).exits(2);
    offprint(["check", "examples/faults.xml", "--profile", "marc"]).exits(2);
    offprint(["check", "examples/faults.xml", "--shapes", "Cargo.toml"]).exits(2);
    pipe("", ["check", "-"]).exits(2);
}

#[test]
fn a_finding_has_every_field_of_the_report_format() {
    let record = "<dc xmlns:t='http://purl.org/dc/terms/'>\n  <t:title>On tides</t:title>\n  \
                  <t:identifier>https://repo.example/1</t:identifier>\n  <t:licence>CC0</t:licence>\n</dc>";
    let report = pipe(record, ["check", "-", "--format=json", "--ignore=quality"])
        .exits(1)
        .json();
    let summary = serde_json::json!({ "records": 1, "errors": 1, "warnings": 0, "notes": 0 });
    assert_eq!(report["summary"], summary);
    let finding = &report["findings"][0];
    for (field, value) in [
        ("rule", "dc/unknown-term"),
        ("severity", "error"),
        ("message", "dcterms:licence is not a DCMI term"),
        ("file", "<stdin>"),
        ("record", "https://repo.example/1"),
        ("profile", "dc"),
        ("property", "http://purl.org/dc/terms/licence"),
        ("value", "CC0"),
        ("fix", "safe"),
    ] {
        assert_eq!(finding[field], value, "{field}");
    }
    assert_eq!(finding["line"], 4);
    assert!(
        finding["help"]
            .as_str()
            .unwrap()
            .contains("dcterms:license")
    );
}

#[test]
fn records_that_share_an_agent_and_a_copy_get_the_same_findings_together_as_alone() {
    let sound = fs::read_to_string(format!("{ROOT}/examples/thesis.dctext")).unwrap();
    let sound = sound
        .replace(
            "ValueId ( okonkwo )",
            "ValueURI ( <https://people.example/mo> )",
        )
        .replace(
            "ResourceId ( okonkwo )",
            "ResourceURI ( <https://people.example/mo> )",
        );
    // Merged with the first, this one would be cured of two faults, and give both a second date.
    let faulty = sound
        .replace("<https://repo.example/17>", "<https://repo.example/18>")
        .replace("2031-01-01", "2032-01-01")
        .replace(
            "Statement ( PropertyURI ( dc:type ) ValueURI ( entity:Person )",
            "# ",
        )
        .replace(
            "Statement ( PropertyURI ( dc:type ) ValueURI ( entity:Copy )",
            "# ",
        );
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| format!("{}/{name}", folder.path().display());
    fs::write(path("a.dctext"), sound).unwrap();
    fs::write(path("b.dctext"), faulty).unwrap();
    let findings = |name: &str| report(&path(name))["findings"].as_array().unwrap().clone();
    assert_eq!(findings("a.dctext"), Vec::<Value>::new());
    assert_eq!(findings("b.dctext").len(), 2);
    assert_eq!(findings(""), findings("b.dctext"));
}

#[test]
fn a_rule_is_explained_and_a_mistyped_one_gets_the_nearest() {
    assert!(
        offprint(["explain", "swap/invalid-date"])
            .exits(0)
            .stdout
            .contains("W3CDTF")
    );
    assert!(
        offprint(["explain", "swap/invalid-data"])
            .exits(2)
            .stderr
            .contains("swap/invalid-date")
    );
}

#[test]
fn a_printed_profile_given_back_as_shapes_finds_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let shapes = format!("{}/swap.ttl", folder.path().display());
    fs::write(
        &shapes,
        offprint(["profile", "shacl", "swap"]).exits(0).stdout,
    )
    .unwrap();
    let own = offprint([
        "check",
        "examples/faults.xml",
        "--shapes",
        &shapes,
        "--format",
        "json",
    ]);
    assert_eq!(
        outline(&own.exits(1).json(), "error"),
        outline(&report("examples/faults.xml"), "error")
    );
}

#[test]
#[ignore = "needs the outside test data"]
fn the_examples_of_swap_have_the_errors_that_they_are_known_to_have() {
    assert_eq!(
        outline(&report(&data("dctext/ukoln-swap-01.dctext")), "error"),
        []
    );
    let second = report(&data("dctext/ukoln-swap-02.dctext"));
    let expected = [110, 159, 205].map(|line| (line, "swap/unknown-term".to_owned()));
    assert_eq!(outline(&second, "error"), expected);
    let mut errors = second["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|f| f["severity"] == "error");
    assert!(errors.all(|finding| finding["fix"] == "safe"));
}

#[test]
#[ignore = "needs the outside test data"]
fn the_examples_of_srap_have_the_faults_that_they_are_known_to_have() {
    // Two of them use prefixes that they do not declare. Their other faults show once these are.
    let prefixes = "@prefix ex: <http://example.org/> . @prefix srap: <http://example.org/srap/> . \
                    @prefix dct: <http://purl.org/dc/terms/> . @prefix bibo: <http://purl.org/ontology/bibo/> . \
                    @prefix coar: <http://purl.org/coar/resource_type/> . ";
    let expected: [(&str, &[&str]); 7] = [
        ("book", &[]),
        ("book-chapter", &["language-on-string"]),
        ("conference-paper", &["resource-expected", "unknown-term"]),
        (
            "journal-article",
            &["empty-value", "unknown-term", "unlisted-property"],
        ),
        (
            "preprint-with-dataset",
            &["outside-vocabulary", "unknown-term"],
        ),
        (
            "thesis-detailed",
            &["language-on-string", "unlisted-property"],
        ),
        (
            "thesis-simple",
            &["iri-expected", "resource-expected", "unlisted-property"],
        ),
    ];
    for (name, faults) in expected {
        let path = data(&format!("srap/examples-ttl/{name}.ttl"));
        let is_malformed = outline(&report(&path), "error")
            .iter()
            .any(|(_, rule)| rule.starts_with("syntax/"));
        assert_eq!(
            is_malformed,
            matches!(name, "conference-paper" | "thesis-simple"),
            "{name}"
        );
        let text = format!("{prefixes}{}", fs::read_to_string(path).unwrap());
        let report = pipe(text, ["check", "-", "--format=json", "--ignore=quality"]).json();
        let rules = ["error", "warning", "note"]
            .into_iter()
            .flat_map(|severity| outline(&report, severity));
        let found: std::collections::BTreeSet<_> = rules.map(|(_, rule)| rule).collect();
        // None types its dates, and only one gives its main resource a class.
        let usual = ["missing-datatype", "missing-class"];
        let usual = &usual[..if name == "conference-paper" { 1 } else { 2 }];
        assert_eq!(
            found,
            faults
                .iter()
                .chain(usual)
                .map(|rule| format!("srap-2025/{rule}"))
                .collect(),
            "{name}"
        );
    }
}
