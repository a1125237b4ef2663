//! Profiles as DCTAP tables.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::support::{data, files, offprint};

const TABLE: &str = "examples/own-profile/reports.csv";
const RECORDS: &str = "examples/profiles/dc.csv";

fn findings(args: &[&str]) -> Vec<Value> {
    let outcome = offprint(["check", "--format", "json"].iter().chain(args));
    outcome.json()["findings"].as_array().unwrap().clone()
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn a_finding_names_the_row_and_has_its_note_as_help() {
    let [finding] = &findings(&["--shapes", TABLE, RECORDS])[..] else {
        panic!("one finding")
    };
    assert_eq!(finding["rule"], "Report-issued/pattern");
    assert_eq!(
        (&finding["severity"], &finding["line"]),
        (&"warning".into(), &3.into())
    );
    assert_eq!(finding["help"], "Give the month too, as in 2020-06");
}

#[test]
fn the_printed_shacl_gives_the_findings_of_the_table() {
    let folder = tempfile::tempdir().unwrap();
    let shapes = folder.path().join("reports.ttl");
    std::fs::write(
        &shapes,
        offprint(["profile", "shacl", TABLE]).exits(0).stdout,
    )
    .unwrap();
    let found = |shapes| {
        let all = findings(&[
            "--shapes",
            shapes,
            RECORDS,
            "examples/profiles/openaire-3.xml",
        ]);
        all.iter()
            .map(|f| format!("{} {}", f["rule"], f["message"]))
            .collect::<Vec<_>>()
    };
    assert!(found(TABLE).len() > 3);
    assert_eq!(found(text(&shapes)), found(TABLE));
    let queries = offprint(["profile", "sparql", TABLE]).exits(0).stdout;
    assert!(queries.contains("# rule: Report-title/min-count"));
}

#[test]
fn prefixes_come_from_a_file_of_their_own() {
    let folder = tempfile::tempdir().unwrap();
    let (table, prefixes) = (
        folder.path().join("p.tsv"),
        folder.path().join("prefixes.csv"),
    );
    std::fs::write(&table, "propertyID\tmandatory\r\nours:shelf\tTRUE\r\n").unwrap();
    std::fs::write(
        &prefixes,
        "\u{feff}Prefix;Namespace\nours;https://uni.example/ns#\n",
    )
    .unwrap();
    let refusal = offprint(["check", "--shapes", text(&table), RECORDS])
        .exits(2)
        .stderr;
    assert!(refusal.contains("p.tsv:2:1: row 2, column propertyID: the prefix \"ours:\""));
    let found = findings(&[
        "--shapes",
        text(&table),
        "--shapes",
        text(&prefixes),
        RECORDS,
    ]);
    assert_eq!(found[0]["property"], "https://uni.example/ns#shelf");
    let shacl = offprint(["profile", "shacl", text(&table), text(&prefixes)])
        .exits(0)
        .stdout;
    assert!(shacl.contains("sh:path ours:shelf"));
}

#[test]
fn the_text_of_a_flat_record_is_read_as_the_table_expects() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("p.csv");
    let found = |row: &str| {
        let header = "propertyID,mandatory,valueDataType,valueConstraint,valueConstraintType";
        std::fs::write(&table, format!("{header}\n{row}")).unwrap();
        findings(&["--shapes", text(&table), RECORDS])
    };
    let values = |row| {
        found(row)
            .iter()
            .map(|f| f["value"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(values("dct:issued,,xsd:gYear xsd:gYearMonth").len(), 0);
    assert_eq!(values("dct:issued,,xsd:gYear"), ["2019-10"]);
    assert_eq!(values("dct:issued,,,1900,minInclusive"), ["2019-10"]);
    assert_eq!(
        values("dct:issued,,,2021,minInclusive"),
        ["2019-10", "2020"]
    );
    let help = "the profile wants dcterms:title in place of dc:title";
    assert_eq!(found("dct:title,yes")[0]["help"], help);
}

#[test]
fn a_profile_is_not_taken_for_records() {
    assert!(
        offprint(["check", TABLE])
            .exits(2)
            .stderr
            .contains("pass it with --shapes")
    );
}

#[test]
#[ignore = "needs the outside test data"]
fn the_simple_book_tells_valid_from_invalid() {
    let (table, mut seen) = (data("dctap/simple-book.csv"), (0, 0));
    for file in files(data("dctap/simple-book-data")) {
        let name = text(Path::new(file.file_name().unwrap()));
        let found = findings(&["--shapes", &table, text(&file)]);
        assert!(
            found
                .iter()
                .all(|f| f["rule"].as_str().unwrap().contains("Shape")),
            "{name}"
        );
        if name.starts_with("valid_") {
            assert!(
                found.iter().all(|finding| finding["severity"] != "error"),
                "{name}"
            );
            seen.0 += 1;
        } else if name.starts_with("invalid_") {
            assert!(!found.is_empty(), "{name}");
            seen.1 += 1;
        }
    }
    assert_eq!(seen, (7, 7));
}

#[test]
#[ignore = "needs the outside test data"]
fn every_table_loads_whole_or_names_a_cell() {
    let loading = "simple-book rudof-book bibframe-monograph-work samvera-mods \
        literalWithoutDatatype mixOfEmptyCells propIDonly propsBeforeShape shapeNotReferenced \
        shapewithoutShapeID twoSameShape valueNodeTypeLowercase";
    let prefixes = ["samvera-mods.namespaces.csv", "bibframe.prefixes.tsv"];
    let prefixes = prefixes.map(|name| data(&format!("dctap/{name}")));
    let tables = [files(data("dctap")), files(data("dctap/dcmi-edge-cases"))].concat();
    for table in tables
        .iter()
        .filter(|t| t.is_file() && !prefixes.contains(&text(t).into()))
    {
        let its_prefixes = &prefixes[usize::from(!text(table).contains("samvera"))];
        let outcome = offprint(["profile", "shacl", text(table), its_prefixes]);
        if loading
            .split(' ')
            .any(|name| table.file_stem().unwrap() == name)
        {
            assert!(outcome.exits(0).stdout.contains("sh:path"));
        } else {
            let is_usable = ["barcelona-book", "dcat-ap", "rudof-researcher"];
            let is_usable = is_usable
                .iter()
                .any(|name| table.file_stem().unwrap() == *name);
            assert!(
                !is_usable || outcome.stdout.contains("sh:path"),
                "{outcome:?}"
            );
            let refusal = outcome.stderr;
            let place = refusal
                .split_once(text(table))
                .unwrap()
                .1
                .split(':')
                .skip(1)
                .take(2);
            assert_eq!(
                place.filter(|n| n.parse::<u32>().is_ok()).count(),
                2,
                "{refusal}"
            );
        }
    }
}

#[test]
#[ignore = "needs the outside test data"]
fn the_table_of_srap_agrees_with_the_built_in_profile() {
    // Two examples lack prefixes, and six the class that the table's first shape targets.
    let prefixes = "@prefix ex: <http://example.org/> . @prefix srap: <http://example.org/srap/> . \
        @prefix dct: <http://purl.org/dc/terms/> . @prefix bibo: <http://purl.org/ontology/bibo/> . \
        @prefix coar: <http://purl.org/coar/resource_type/> . ";
    // A table has no way to say these.
    let beyond_the_table = [
        "missing-class",
        "unlisted-property",
        "unknown-term",
        "empty-value",
    ];
    let (folder, table, mut agreed) = (tempfile::tempdir().unwrap(), data("srap/srap.csv"), 0);
    for example in files(data("srap/examples-ttl")) {
        let turtle = std::fs::read_to_string(&example).unwrap();
        let main = turtle.lines().find(|line| line.starts_with("ex:")).unwrap();
        let main = main.split_whitespace().next().unwrap();
        let file = folder.path().join(example.file_name().unwrap());
        std::fs::write(
            &file,
            format!("{prefixes}{turtle}\n{main} a srap:SRAPResource ."),
        )
        .unwrap();
        let faults = |against: [&str; 2]| -> BTreeSet<_> {
            let mut found = findings(&[against[0], against[1], text(&file)]);
            found.retain(|f| {
                !beyond_the_table
                    .iter()
                    .any(|r| f["rule"] == format!("srap-2025/{r}"))
            });
            found
                .iter()
                .map(|f| (f["line"].as_u64().unwrap(), f["property"].to_string()))
                .collect()
        };
        let mut expected = faults(["--profile", "srap-2025"]);
        if example.ends_with("preprint-with-dataset.ttl") {
            // It is on a related resource without a class, which the table lets be any IRI.
            assert!(expected.remove(&(85, "\"http://purl.org/dc/terms/type\"".into())));
        }
        assert_eq!(
            faults(["--shapes", &table]),
            expected,
            "{}",
            example.display()
        );
        agreed += expected.len();
    }
    assert_eq!(agreed, 16);
}
