//! RIOXX, ETD-MS, `UKETD_DC`, EPrints XML, DSpace's xoai and MODS.

mod extended;
mod real_files;
mod trees;

use std::path::Path;

use offprint_crosswalk::summary::{Availability, Summary};
use offprint_model::{Entry, Record};

use crate::support::{ROOT, pipe};

const EXAMPLES: [&str; 7] = [
    "formats/rioxx-2.xml",
    "formats/rioxx-3.xml",
    "formats/etd-ms.xml",
    "formats/uketd.xml",
    "formats/eprints.xml",
    "formats/xoai.xml",
    "formats/mods.xml",
];

/// An example, after each of these replacements.
fn example(name: &str, changes: &[(&str, &str)]) -> String {
    let text = std::fs::read_to_string(Path::new(ROOT).join("examples").join(name)).unwrap();
    changes.iter().fold(text, |text, (old, new)| {
        assert!(text.contains(old), "{name} has no {old}");
        text.replacen(old, new, 1)
    })
}

fn records(text: &[u8]) -> Vec<Record> {
    let entries = offprint_syntax::read("record.xml", text);
    entries
        .iter()
        .filter_map(|entry: &Entry| entry.as_record().cloned())
        .collect()
}

fn record(text: &str) -> Record {
    let [record] = records(text.as_bytes()).try_into().unwrap();
    record
}

/// The last part of the address of each copy, and whether it can be read in 2030.
fn copies(text: &str) -> Vec<String> {
    let record = record(text);
    let summary = Summary::of(&record.set);
    let describe = |copy: &Summary<'_>| {
        let state = match copy.availability("2030-01-01".parse().unwrap()) {
            Some(Availability::Open | Availability::EmbargoEnded(_)) => "open".to_owned(),
            Some(Availability::Embargoed(end)) => format!("until {}", end.unwrap_or("?")),
            Some(_) => "not open".to_owned(),
            None => "unknown".to_owned(),
        };
        format!(
            "{} {state}",
            copy.uri
                .unwrap()
                .trim_start_matches("https://repo.example/")
        )
    };
    summary.copies().map(describe).collect()
}

/// The rows that a query gives for a record, as CSV without the header.
fn rows(text: &str, query: &str) -> Vec<String> {
    let answer = pipe(text, ["query", query, "-", "--format", "csv"])
        .exits(0)
        .stdout;
    answer.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn each_format_is_read_under_any_wrapper() {
    let header = "<header><identifier>oai:x:1</identifier></header>";
    for name in EXAMPLES {
        let text = example(name, &[]);
        let (_, element) = text.split_once("?>").unwrap();
        let alone = record(&text).set;
        for (wrapped, count) in [
            (format!("<list>{element}{element}</list>"), 2),
            (
                format!("<record>{header}<metadata>{element}</metadata></record>"),
                1,
            ),
            (
                format!(
                    "<mets xmlns='http://www.loc.gov/METS/'><dmdSec><xmlData>{element}</xmlData></dmdSec></mets>"
                ),
                1,
            ),
            (format!("\u{feff}{}", text.replace('\n', "\r\n")), 1),
        ] {
            let sets: Vec<_> = records(wrapped.as_bytes())
                .into_iter()
                .map(|r| r.set)
                .collect();
            assert_eq!(sets, vec![alone.clone(); count], "{wrapped}");
        }
    }
}

#[test]
fn each_format_gives_the_facts_of_a_citation() {
    for name in EXAMPLES {
        let record = record(&example(name, &[]));
        let summary = Summary::of(&record.set);
        let facts = (
            summary.byline().unwrap(),
            summary.year().unwrap(),
            summary.genre.unwrap().label(),
        );
        let expected = if summary.title().unwrap().contains("seals") {
            ("Haddad, Samir".to_owned(), 2021, "Journal article")
        } else {
            ("Verlaine, Odile".to_owned(), 2019, "Thesis")
        };
        assert_eq!(facts, expected, "{name}");
        assert!(
            record.set.statements().all(|s| s.span.range().is_some()),
            "{name}"
        );
    }
}

#[test]
fn a_check_against_plan_s_says_what_it_cannot_know() {
    let outcome = pipe(
        example("formats/rioxx-3.xml", &[]),
        ["check", "-", "--with", "plan-s"],
    )
    .exits(0);
    assert!(
        outcome.stderr.contains("is not thereby compliant"),
        "{}",
        outcome.stderr
    );
}
