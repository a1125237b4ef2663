//! Each rule has a record that passes it and one that fails it, and a page in the manual.

mod cases;
mod pages;

use offprint_check::{Checker, Profile, RuleSet, ShapeSet};
use offprint_model::{Applicability, Finding, Rule};

use self::cases::Case;
use crate::support::offprint;

/// Each group of rules that has cases, by the first half of their ids.
fn groups() -> Vec<(&'static str, Vec<Rule>)> {
    let of_profiles = Profile::ALL
        .iter()
        .map(|profile| (profile.name(), profile.shapes().rules()));
    // A case is one record, which cannot be a duplicate.
    let sets = RuleSet::ALL
        .iter()
        .filter(|set| **set != RuleSet::Duplicates);
    let of_sets = sets.map(|set| (set.name(), set.rules()));
    of_profiles
        .chain(of_sets)
        .chain([("record", offprint_check::RULES.to_vec())])
        .collect()
}

fn all_cases() -> impl Iterator<Item = Case> {
    groups().into_iter().flat_map(|(name, _)| cases::of(name))
}

fn outline(finding: &Finding) -> String {
    let fix = match finding.fix {
        Some(Applicability::Safe) => "safe",
        Some(_) => "unsafe",
        None => "-",
    };
    format!("{} {} {fix}", finding.rule, finding.severity)
}

#[test]
fn the_examples_pass_every_rule_of_the_profile_that_their_terms_show() {
    for (example, profile) in [
        ("thesis.dctext", "swap"),
        ("article.xml", "swap"),
        ("profiles/srap-2022.xml", "srap-2022"),
        ("profiles/srap-2025.ttl", "srap-2025"),
        ("profiles/escidoc-file.xml", "escidoc-file"),
        ("profiles/dc.csv", "dc"),
        ("profiles/openaire-3.xml", "openaire-3"),
        ("formats/openaire-4.xml", "openaire-4"),
        ("formats/datacite.xml", "datacite"),
        ("formats/datacite.json", "datacite"),
        ("formats/rioxx-2.xml", "rioxx-2"),
        ("formats/rioxx-3.xml", "rioxx-3"),
        ("formats/etd-ms.xml", "etd-ms"),
        ("formats/uketd.xml", "dc"),
        ("formats/eprints.xml", "dc"),
        ("formats/xoai.xml", "dc"),
        ("formats/mods.xml", "dc"),
    ] {
        let report = offprint(["check", "--fail-on", "note", &format!("examples/{example}")])
            .exits(0)
            .stdout;
        assert!(
            report.contains(&format!("against {profile}:")),
            "{example}: {report}"
        );
    }
}

#[test]
fn each_rule_has_a_case() {
    for (name, rules) in groups() {
        let cases = cases::of(name);
        for rule in rules {
            assert!(
                cases.iter().any(|case| case.rule() == Some(&rule.id)),
                "{} has no case",
                rule.id
            );
        }
    }
}

#[test]
fn each_case_has_exactly_its_findings() {
    let mut failures = Vec::new();
    for mut case in all_cases() {
        let findings = case.findings();
        let mut found: Vec<_> = findings.iter().map(outline).collect();
        found.sort();
        case.expected.sort();
        if found != case.expected {
            failures.push(format!(
                "{}: {found:?}, not {:?}",
                case.place, case.expected
            ));
        }
        for finding in findings {
            assert!(
                finding.location.is_some() && finding.help.is_some(),
                "{}: {finding:?}",
                case.place
            );
            assert!(
                !finding.message.contains(['{', '}']) && !finding.message.contains("_:"),
                "{finding:?}"
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_fix_that_is_offered_removes_its_finding_and_adds_no_error() {
    let mut failures = Vec::new();
    for case in all_cases() {
        let findings = case.findings();
        for (finding, limit) in findings
            .iter()
            .filter_map(|finding| Some((finding, finding.fix?)))
        {
            let (checker, mut record) = (case.checker(), case.record());
            checker.fix_in_place(&mut [&mut record], limit).unwrap();
            let left = checker.check(&record).unwrap().findings;
            let is_new = |left: &Finding| findings.iter().all(|before| before.rule != left.rule);
            let wrong = left
                .iter()
                .filter(|left| left.rule == finding.rule || is_new(left));
            failures.extend(wrong.map(|left| format!("{}: {}", case.place, left.message)));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_profile_that_is_printed_and_given_back_fixes_as_the_built_in_one() {
    for profile in Profile::ALL {
        let printed = offprint(["profile", "shacl", profile.name()])
            .exits(0)
            .stdout;
        let shapes = ShapeSet::parse("own.ttl", printed.as_bytes()).unwrap();
        assert!(shapes.warnings().is_empty(), "{:?}", shapes.warnings());
        let own = Checker::new().with_shapes(shapes);
        for case in all_cases().filter(|case| case.profile == profile.name()) {
            let record = case.record();
            for limit in [Applicability::Safe, Applicability::Unsafe] {
                let fixed = |checker: &Checker| {
                    checker
                        .fix_all(&[&record], limit)
                        .unwrap()
                        .remove(0)
                        .map(|fixed| fixed.set)
                };
                assert_eq!(fixed(&own), fixed(&case.checker()), "{}", case.place);
            }
        }
    }
}
