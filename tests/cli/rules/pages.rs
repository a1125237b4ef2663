//! The pages of `docs/rules/`.

use std::fmt::Write;

use offprint_check::{Profile, RuleSet};
use offprint_model::{Applicability, Rule};
use similar::{ChangeTag, TextDiff};

use super::cases::{self, Case};
use crate::support::assert_generated;

#[test]
fn the_rule_pages_are_current() {
    for (name, rules) in super::groups() {
        let of_set = RuleSet::ALL
            .iter()
            .find(|set| set.name() == name)
            .map(|set| set.title());
        let about = name.parse().ok().map(Profile::title).or(of_set);
        let about = about.unwrap_or("The form of a record, under every profile");
        assert_generated(
            &format!("docs/rules/{name}.md"),
            &page(name, about, &rules, &cases::of(name)),
        );
    }
    let duplicates = RuleSet::Duplicates;
    assert_generated(
        "docs/rules/collection.md",
        &page("collection", duplicates.title(), &duplicates.rules(), &[]),
    );
    let of_input: Vec<_> = offprint::general_rules()
        .filter(|rule| !rule.id.starts_with("record/"))
        .cloned()
        .collect();
    assert_generated(
        "docs/rules/input.md",
        &page(
            "input",
            "Reading files, converting them, and loading them into a repository",
            &of_input,
            &[],
        ),
    );
}

fn page(name: &str, about: &str, rules: &[Rule], cases: &[Case]) -> String {
    let mut page =
        format!("# Rules: {name}\n\n{about}. `offprint explain RULE` prints the same text.");
    if !cases.is_empty() {
        page += "\nIn each example, `-` marks the lines that pass and `+` those that fail.";
    }
    page += "\n\n| Rule | Severity | Demands |\n|---|---|---|\n";
    for rule in rules {
        let anchor = rule.id.replace('/', "");
        _ = writeln!(
            page,
            "| [`{}`](#{anchor}) | {} | {} |",
            rule.id,
            rule.severity,
            text(&rule.summary)
        );
    }
    for rule in rules {
        let prose = textwrap::fill(
            &text(&format!(
                "{}. {}",
                rule.summary.trim_end_matches('.'),
                rule.explanation
            )),
            textwrap::Options::new(110)
                .word_splitter(textwrap::WordSplitter::NoHyphenation)
                .word_separator(textwrap::WordSeparator::AsciiSpace),
        );
        _ = write!(page, "\n## {}\n\n{prose}\n", rule.id);
        page.extend(
            cases
                .iter()
                .find(|case| case.rule() == Some(&rule.id))
                .map(example),
        );
    }
    page
}

fn text(plain: &str) -> String {
    plain
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('|', "&#124;")
        .replace('*', "\\*")
}

fn example(case: &Case) -> String {
    let mut diff = String::new();
    for change in TextDiff::from_lines(&case.before, &case.after).iter_all_changes() {
        if change.tag() != ChangeTag::Equal {
            _ = writeln!(diff, "{} {}", change.tag(), change.value().trim());
        }
    }
    let diff = if diff.is_empty() {
        String::new()
    } else {
        format!("\n```diff\n{diff}```\n")
    };
    let findings = case.findings();
    let finding = findings
        .iter()
        .find(|finding| case.rule() == Some(&finding.rule))
        .unwrap();
    let fix = match finding.fix {
        Some(Applicability::Safe) => " (safe fix)",
        Some(_) => " (unsafe fix)",
        None => "",
    };
    let help = finding.help.as_deref().unwrap_or_default();
    format!(
        "{diff}\n```text\n{}: {}\nhelp: {help}{fix}\n```\n",
        finding.severity, finding.message
    )
}
