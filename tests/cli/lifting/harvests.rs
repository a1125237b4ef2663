//! Lifting real records.

use std::collections::{BTreeMap, BTreeSet};

use offprint::{Crosswalk, Inputs, Record, Source};
use offprint_crosswalk::summary::Summary;
use offprint_syntax::Losses;

use crate::support::{data, offprint, pipe};

const FOLDERS: [&str; 5] = [
    "harvests",
    "oai",
    "dspace-csv",
    "dspace-saf",
    "srap/examples-ttl",
];

fn records(folders: &[&str]) -> Vec<Record> {
    let source = Source::from(Inputs::paths(folders.iter().map(|folder| data(folder))));
    source.records().filter_map(Result::ok).collect()
}

fn apply(crosswalk: Crosswalk, record: &Record) -> Record {
    crosswalk.apply(record, &mut Losses::default()).remove(0)
}

/// The strings and URIs of the properties whose names pass.
fn values(record: &Record, passes: impl Fn(&str) -> bool) -> BTreeSet<&str> {
    let statements = record.set.statements().filter(|s| passes(&s.property));
    let of_statements = statements.flat_map(|statement| {
        let strings = statement.value.strings().iter();
        strings
            .map(|string| string.text.as_str())
            .chain(statement.value.uri())
    });
    of_statements.map(str::trim).collect()
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn no_value_is_lost() {
    let records = records(&FOLDERS);
    assert!(records.len() > 2000);
    for record in &records {
        let lifted = apply(Crosswalk::Swap, record);
        let mut kept = values(&lifted, |_| true);
        kept.extend(
            lifted
                .set
                .descriptions
                .iter()
                .filter_map(|d| d.uri.as_deref()),
        );
        let lost: Vec<_> = values(record, |_| true)
            .difference(&kept)
            .copied()
            .collect();
        assert!(lost.is_empty(), "{}: {lost:?}", record.id);
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn simple_dc_gives_back_titles_creators_dates_and_identifiers() {
    for record in &records(&["harvests"]) {
        let direct = apply(Crosswalk::SimpleDc, record);
        let back = apply(Crosswalk::SimpleDc, &apply(Crosswalk::Swap, record));
        for element in ["/title", "/creator", "/date", "/identifier"] {
            let is_it = |property: &str| property.ends_with(element);
            // Simple Dublin Core leaves out placeholders, with or without the lifting.
            let wanted = &values(record, is_it) & &values(&direct, is_it);
            let mut lost = &wanted - &values(&back, is_it);
            // The code for an embargo comes back as the day on which it ends.
            lost.retain(|value| !value.is_empty() && !value.starts_with("MONTHS_WITHHELD"));
            // Names that were written with semicolons come back one by one.
            let is_back = |name: &str| name.is_empty() || values(&back, is_it).contains(name);
            lost.retain(|value| {
                element != "/creator" || !value.split(';').map(str::trim).all(is_back)
            });
            assert!(lost.is_empty(), "{}: {element} {lost:?}", record.id);
        }
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn a_lifted_record_is_understood_as_its_source_is() {
    let today = jiff::civil::date(2020, 1, 1);
    let facts = |record: &Record| {
        let work = Summary::of(&record.set);
        let authors: Vec<_> = work.authors.iter().map(|a| (&a.name, a.family)).collect();
        let identity = (work.title(), authors, work.year(), work.genre, work.doi());
        let files = work.copies().count();
        format!(
            "{identity:?} {:?} {files} {}",
            work.language_tag(),
            work.is_embargoed(today)
        )
    };
    for record in &records(&FOLDERS) {
        assert_eq!(
            facts(&apply(Crosswalk::Swap, record)),
            facts(record),
            "{}",
            record.id
        );
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
#[expect(clippy::print_stdout, reason = "the manual gives these figures")]
fn most_works_get_an_iri_and_a_genre() {
    let (mut addressed, mut named, mut typed, mut with_genre) = (0, 0, 0, 0);
    for record in &records(&["harvests"]) {
        let lifted = apply(Crosswalk::Swap, record);
        let identifiers = values(record, |property| property.ends_with("/identifier"));
        if identifiers.iter().any(|id| id.starts_with("http")) {
            addressed += 1;
            named += usize::from(lifted.set.descriptions[0].uri.is_some());
        }
        let is_type = |property: &str| property.ends_with("type");
        if !values(record, is_type).is_empty() {
            typed += 1;
            let is_genre = |uri: &&str| uri.starts_with(offprint_vocab::genre::NS);
            with_genre += usize::from(values(&lifted, is_type).iter().any(is_genre));
        }
    }
    println!("{named} of {addressed} have an IRI, {with_genre} of {typed} a genre");
    assert!(addressed > 1000 && named * 100 >= addressed * 95);
    assert!(typed > 1000 && with_genre * 100 >= typed * 90);
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn lifted_harvests_have_no_error_under_swap() {
    let lifted = offprint(["convert", &data("harvests"), "--as=swap", "--to=json"]).stdout;
    let report = pipe(lifted, ["check", "-", "--profile=swap", "--format=csv"]).stdout;
    let mut errors = BTreeMap::new();
    for line in report.lines().filter(|line| line.contains(",error,")) {
        let rule = line.split(',').find(|cell| cell.starts_with("swap/"));
        *errors.entry(rule.unwrap_or(line)).or_insert(0) += 1;
    }
    assert!(report.contains("swap/unlisted-property"));
    assert_eq!(errors, BTreeMap::new());
}
