//! What holds of fixing whatever the record.

use std::collections::HashMap;
use std::sync::LazyLock;

use offprint_check::Checker;
use offprint_model::{Applicability, Entry, Finding, Record, Severity, Statement};
use offprint_syntax::Document;

use super::spoilt;

/// A file before and after the fixes.
struct Case {
    before: File,
    after: File,
}

struct File {
    text: String,
    record: Record,
    findings: Vec<Finding>,
}

static SAFE: LazyLock<Vec<Case>> = LazyLock::new(|| cases(Applicability::Safe));
static UNSAFE: LazyLock<Vec<Case>> = LazyLock::new(|| cases(Applicability::Unsafe));

/// `OFFPRINT_SEEDS` asks for a longer search.
fn cases(limit: Applicability) -> Vec<Case> {
    let seeds = std::env::var("OFFPRINT_SEEDS").map_or(200, |seeds| seeds.parse().unwrap());
    let before: Vec<_> = (0..seeds).map(spoilt::file).collect();
    let after = fix(&before, limit);
    let pairs = check(before).into_iter().zip(check(after));
    let cases: Vec<_> = pairs
        .map(|(before, after)| Case { before, after })
        .collect();
    let changed = cases
        .iter()
        .filter(|case| case.before.text != case.after.text)
        .count();
    assert!(
        changed > cases.len() / 2 && changed < cases.len(),
        "{changed} files changed"
    );
    cases
}

fn fix(texts: &[String], limit: Applicability) -> Vec<String> {
    let piece = |text: &String| {
        Document::open("file", text.as_bytes(), None)
            .pieces()
            .next()
            .unwrap()
    };
    let fixed = offprint_syntax::fix(texts.iter().map(piece), &Checker::new().fixer(limit));
    let apply = |(text, fixed): (&String, offprint_syntax::Fixed)| {
        let mut bytes = Vec::new();
        fixed.patch.apply(&mut text.as_bytes(), &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    texts.iter().zip(fixed.unwrap()).map(apply).collect()
}

fn check(texts: Vec<String>) -> Vec<File> {
    let read = |text: &String| match &offprint_syntax::read("file", text.as_bytes())[..] {
        [Entry::Record(record)] => record.clone(),
        other => panic!("{text}\n{other:?}"),
    };
    let records: Vec<_> = texts.iter().map(read).collect();
    let verdicts = Checker::new()
        .check_all(&records.iter().collect::<Vec<_>>())
        .unwrap();
    let files = texts.into_iter().zip(records).zip(verdicts);
    files
        .map(|((text, record), verdict)| File {
            text,
            record,
            findings: verdict.findings,
        })
        .collect()
}

/// Fails with what `fault` says of each case, and the changes in the first.
#[track_caller]
fn holds(cases: &[Case], fault: impl Fn(&Case) -> Option<String>) {
    let faults = cases
        .iter()
        .enumerate()
        .filter_map(|(seed, case)| Some((seed, fault(case)?)));
    let faults: Vec<_> = faults.collect();
    if let Some(Case { before, after }) = faults.first().map(|(seed, _)| &cases[*seed]) {
        let diff = similar::TextDiff::from_lines(&before.text, &after.text);
        panic!("{}\nby seed: {faults:?}", diff.unified_diff());
    }
}

#[test]
fn a_second_run_changes_nothing() {
    for (cases, limit) in [
        (&SAFE, Applicability::Safe),
        (&UNSAFE, Applicability::Unsafe),
    ] {
        let once: Vec<_> = cases.iter().map(|case| case.after.text.clone()).collect();
        let twice: HashMap<_, _> = once.iter().zip(fix(&once, limit)).collect();
        holds(cases, |case| {
            (twice[&case.after.text] != case.after.text).then(|| format!("{limit:?}"))
        });
    }
}

#[test]
fn what_is_written_into_a_file_is_all_that_the_fixes_make_of_its_record() {
    for (cases, limit) in [
        (&SAFE, Applicability::Safe),
        (&UNSAFE, Applicability::Unsafe),
    ] {
        let records: Vec<_> = cases.iter().map(|case| &case.after.record).collect();
        let fixed = Checker::new().fix_all(&records, limit).unwrap();
        let more: HashMap<_, _> = cases
            .iter()
            .map(|case| &case.after.text)
            .zip(fixed)
            .collect();
        holds(cases, |Case { after, .. }| {
            more[&after.text].as_ref()?;
            let left = after
                .findings
                .iter()
                .filter(|f| f.fix.is_some_and(|fix| fix <= limit));
            Some(format!(
                "{:?}",
                left.map(|f| (&f.rule, &f.message)).collect::<Vec<_>>()
            ))
        });
    }
}

#[test]
fn no_fix_adds_an_error() {
    let errors = |file: &File| {
        file.findings
            .iter()
            .filter(|f| f.severity == Severity::Error)
            .count()
    };
    for cases in [&SAFE, &UNSAFE] {
        holds(cases, |Case { before, after }| {
            (errors(after) > errors(before)).then(|| format!("{} errors", errors(after)))
        });
    }
}

/// Each value is still there, as it was or in the form that has one right answer.
#[test]
fn a_safe_fix_loses_no_value() {
    const FORMS: &[(&str, &[&str])] = &[
        ("English", &["en", "eng"]),
        ("eng", &["en"]),
        ("en_US", &["en-US", "eng"]),
        ("21 March 2004", &["2004-03-21"]),
        ("2004/03/21", &["2004-03-21"]),
        ("21 March 2022", &["2022-03-21"]),
        ("hdl:1234/56", &["https://hdl.handle.net/1234/56"]),
        (
            "http://purl.org/eprint/accessRights/openAcess",
            &["http://purl.org/eprint/accessRights/OpenAccess"],
        ),
        (
            "https://purl.org/coar/resource_type/c_6501",
            &["http://purl.org/coar/resource_type/c_6501"],
        ),
    ];
    let values = |file: &File| -> Vec<String> {
        let of = |statement: &Statement| -> Vec<String> {
            let strings = statement
                .value
                .strings()
                .iter()
                .map(|string| string.text.to_string());
            let reference = statement
                .value
                .as_non_literal()
                .and_then(|v| v.reference.as_deref());
            strings
                .chain(
                    statement
                        .value
                        .uri()
                        .into_iter()
                        .chain(reference)
                        .map(Into::into),
                )
                .collect()
        };
        file.record.set.statements().flat_map(of).collect()
    };
    let letters = |text: &str| {
        text.to_lowercase()
            .replace("%20", "")
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    holds(&SAFE, |Case { before, after }| {
        let kept = values(after);
        values(before).into_iter().find(|old| {
            let forms = FORMS
                .iter()
                .find(|(form, _)| form == old)
                .map_or(&[][..], |(_, new)| new);
            // A name may have become its URI, and a URI may have been completed.
            !kept
                .iter()
                .any(|new| forms.contains(&new.as_str()) || letters(new).contains(&letters(old)))
        })
    });
}

#[test]
fn a_file_with_nothing_to_fix_keeps_its_bytes() {
    holds(&SAFE, |Case { before, after }| {
        let has_fix = before
            .findings
            .iter()
            .any(|f| f.fix == Some(Applicability::Safe));
        (!has_fix && before.text != after.text).then(|| "changed".to_owned())
    });
}
