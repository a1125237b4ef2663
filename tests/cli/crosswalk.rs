//! `offprint convert --as` and `--fix`.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::{ROOT, assert_generated, data, offprint, pipe};

/// The statements of the main description of each record in Offprint's JSON, as `property value`.
fn records(json: &str) -> Vec<Vec<String>> {
    let statement = |statement: &Value| {
        let (literal, other) = (
            &statement["value"]["literal"],
            &statement["value"]["nonLiteral"],
        );
        let parts = [
            &literal["text"],
            &other["uri"],
            &other["strings"][0]["text"],
            &other["reference"],
        ];
        let property = offprint_vocab::compact(statement["property"].as_str().unwrap());
        format!(
            "{property} {}",
            parts.into_iter().find_map(Value::as_str).unwrap()
        )
    };
    let record = |record: &Value| {
        record["descriptions"][0]["statements"]
            .as_array()
            .unwrap()
            .iter()
            .map(statement)
            .collect()
    };
    match serde_json::from_str(json).unwrap() {
        Value::Array(records) => records.iter().map(record).collect(),
        only => vec![record(&only)],
    }
}

const EXPORT: &str = "dc.title,dc.contributor.author,dc.contributor.advisor,dc.date.issued,dc.type,\
                      dc.language.iso,dc.identifier.doi,dc.rights,dc.description.abstract,Shelf\n\
                      On tides,Ash||Ash,Birch,21 March 2004,Article,en_GB,10.5555/1,Open Access,Short.,B2\n";

#[test]
fn qualified_dublin_core_is_dumbed_down_and_what_is_left_behind_is_counted() {
    let outcome = pipe(
        EXPORT,
        ["convert", "-", "--as", "simple-dc", "--to", "json"],
    )
    .exits(0);
    let expected = [
        "dc:title On tides",
        "dc:creator Ash",
        "dc:creator Ash",
        "dc:contributor Birch",
        "dc:date 21 March 2004",
        "dc:type Article",
        "dc:language en_GB",
        "dc:identifier 10.5555/1",
        "dc:rights Open Access",
        "dc:description Short.",
    ];
    assert_eq!(records(&outcome.stdout), [expected]);
    for loss in ["1  local:shelf: statements", "1  relators:ths: roles"] {
        assert!(outcome.stderr.contains(loss), "{}", outcome.stderr);
    }
}

#[test]
fn strings_are_lifted_to_concepts_codes_and_identifiers() {
    let lifted = |profile| pipe(EXPORT, ["convert", "-", "--as", profile, "--to", "json"]).exits(0);
    let of_2022 = lifted("srap-2022");
    let expected = [
        "dcterms:title On tides",
        "dcterms:creator Ash",
        "dcterms:creator Ash",
        "relators:dgs Birch",
        "dcterms:date 2004-03-21",
        "dcterms:issued 2004-03-21",
        "dcterms:description Short.",
        "dcterms:type http://purl.org/coar/resource_type/c_6501",
        "dcterms:language eng",
        "dcterms:identifier https://doi.org/10.5555/1",
        "dcterms:accessRights http://purl.org/coar/access_right/c_abf2",
        "dcterms:abstract Short.",
    ];
    assert_eq!(records(&of_2022.stdout), [expected]);
    assert!(
        of_2022
            .stderr
            .contains("1  dc:language: regions and scripts"),
        "{}",
        of_2022.stderr
    );
    let of_2025 = lifted("srap-2025").stdout;
    assert!(records(&of_2025)[0].contains(&"dcterms:language en-GB".to_owned()));
    pipe(
        of_2025,
        [
            "check",
            "-",
            "--profile",
            "srap-2025",
            "--fail-on",
            "warning",
        ],
    )
    .exits(0);
}

#[test]
fn each_expression_becomes_a_resource_that_inherits_from_its_work() {
    let json = offprint([
        "convert",
        "examples/article.xml",
        "--as",
        "srap-2022",
        "--to",
        "json",
    ])
    .exits(0)
    .stdout;
    let of = |property: &str| -> Vec<Vec<String>> {
        let value = |statement: &String| Some(statement.strip_prefix(property)?.trim().to_owned());
        records(&json)
            .iter()
            .map(|record| record.iter().filter_map(value).collect())
            .collect()
    };
    assert_eq!(of("dcterms:language"), [["eng"], ["eng"], ["ger"]]);
    assert_eq!(
        of("dcterms:date"),
        [["2023-09-04"], ["2024-03-21"], ["2025-02"]]
    );
    assert_eq!(of("dcterms:grantNumber"), [["CSF-771"]; 3]);
    assert_eq!(of("dcterms:publisher"), [&[][..], &["Tideline Press"], &[]]);
    assert_eq!(
        of("dcterms:identifier")[0],
        ["https://repo.example/42/preprint"]
    );
}

#[test]
fn a_valid_swap_record_with_the_facts_that_srap_demands_comes_out_valid() {
    for (profile, syntax) in [
        ("srap-2022", "dctext"),
        ("srap-2022", "turtle"),
        ("srap-2025", "turtle"),
        ("srap-2025", "dcds"),
    ] {
        let srap = offprint([
            "convert",
            "examples/thesis.dctext",
            "--as",
            profile,
            "--to",
            syntax,
        ])
        .exits(0);
        pipe(
            srap.stdout,
            ["check", "-", "--profile", profile, "--fail-on", "warning"],
        )
        .exits(0);
    }
}

#[test]
fn a_copy_that_is_held_back_gives_its_resource_an_embargo() {
    for (profile, embargo) in [
        ("srap-2022", "fabio:hasEmbargoDate 2031-01-01"),
        ("srap-2025", "srap:embargoDateRange ../2031-01-01"),
    ] {
        let json = offprint([
            "convert",
            "examples/thesis.dctext",
            "--as",
            profile,
            "--to",
            "json",
        ])
        .exits(0)
        .stdout;
        assert!(records(&json)[0].contains(&embargo.to_owned()), "{json}");
    }
}

#[test]
fn fixes_are_applied_on_the_way_and_before_the_crosswalk() {
    let table = "dc.title,dcterms:licence,dc.date.issued\nOn tides,CC0,2004/03/21\n";
    let fixed = pipe(
        table,
        ["convert", "-", "--fix", "--as", "simple-dc", "--to", "json"],
    )
    .exits(0);
    assert_eq!(
        records(&fixed.stdout),
        [["dc:title On tides", "dc:rights CC0", "dc:date 2004-03-21"]]
    );
    assert!(fixed.stderr.contains("applied 2 fixes"), "{}", fixed.stderr);
}

#[test]
fn a_fixed_record_keeps_the_name_of_its_graph() {
    let quad = "<urn:x:a> <http://purl.org/dc/terms/licence> \"CC0\" <urn:x:graph> .\n";
    let fixed = pipe(quad, ["convert", "-", "--fix", "--to", "nquads"])
        .exits(0)
        .stdout;
    assert_eq!(fixed, quad.replace("licence", "license"));
}

#[test]
fn arguments_that_do_not_go_together_are_refused() {
    for more in [
        &["--to", "oai-dc", "--as", "srap-2022"][..],
        &["--to", "json", "--copies"],
        &["--to", "json", "--unsafe"],
    ] {
        offprint(["convert", "examples/article.xml"].iter().chain(more)).exits(2);
    }
}

#[test]
fn the_manual_prints_the_tables_that_the_code_reads() {
    prints_tables("docs/crosswalks.md", 5);
    prints_tables("docs/linked-data.md", 1);
    prints_tables("docs/interpretation.md", 1);
}

fn prints_tables(name: &str, tables: usize) {
    let mut page = String::new();
    let mut is_table = false;
    for line in fs::read_to_string(format!("{ROOT}/{name}"))
        .unwrap()
        .split_inclusive('\n')
    {
        is_table &= line.starts_with('|');
        page.extend((!is_table).then_some(line));
        if let Some(path) = line
            .strip_prefix("<!-- ")
            .and_then(|line| line.strip_suffix(" -->\n"))
        {
            page += &fs::read_to_string(format!("{ROOT}/{path}")).unwrap();
            is_table = true;
        }
    }
    assert_eq!(
        page.matches("<!-- crates/crosswalk/src/tables/").count(),
        tables
    );
    assert_generated(name, &page);
}

#[test]
#[ignore = "needs the outside test data"]
fn the_simple_dc_of_the_swap_examples_is_the_one_that_ukoln_worked_out() {
    let as_sets = |json: String| -> Vec<BTreeSet<String>> {
        records(&json)
            .into_iter()
            .map(BTreeSet::from_iter)
            .collect()
    };
    let ours = |name| {
        let path = data(&format!("dctext/ukoln-swap-{name}.dctext"));
        as_sets(
            offprint([
                "convert",
                &path,
                "--fix",
                "--as",
                "simple-dc",
                "--copies",
                "--to",
                "json",
            ])
            .exits(0)
            .stdout,
        )
    };
    let theirs = |number| {
        let text =
            fs::read_to_string(data(&format!("dctext/ukoln-simpledc-0{number}.dctext"))).unwrap();
        let text = text
            .replace("/entitytype/", "/entityType/")
            .replace("/type/status/", "/status/");
        as_sets(pipe(text, ["convert", "-", "--to", "json"]).exits(0).stdout).remove(0)
    };
    // What UKOLN's own table asks for, and its records leave out.
    let article = "dc:type http://purl.org/eprint/type/JournalArticle";
    let second_copy = "dc:relation http://www.nature.com/ejhg/journal/v9/n2/pdf/5200590a.pdf";
    let identifier = "dc:relation http://dx.doi.org/doi:10.1049/ip-epa:20040736";
    let slips: [&[&str]; 5] = [
        &[article, second_copy],
        &[article],
        &[article],
        &[identifier],
        &[identifier],
    ];
    // Its table takes rights only from strings, which SWAP forbids there. We take their URIs.
    let rights_uris = [0, 1, 1, 0, 2];
    let ours = [ours("01"), ours("02")].concat();
    assert_eq!(ours.len(), slips.len());
    for (index, mut ours) in ours.into_iter().enumerate() {
        assert_eq!(
            ours.extract_if(.., |s| s.starts_with("dc:rights http://"))
                .count(),
            rights_uris[index]
        );
        let mut theirs = theirs(index + 1);
        theirs.extend(slips[index].iter().map(ToString::to_string));
        assert_eq!(ours, theirs, "record {}", index + 1);
    }
}
