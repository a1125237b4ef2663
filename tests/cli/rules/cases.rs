//! The cases of `tests/rules/`, whose README gives their form.

use std::fs;
use std::path::Path;

use offprint_check::{Checker, RuleSet};
use offprint_input::Inputs;
use offprint_model::{Entry, Finding, Record};

use crate::support::ROOT;

#[derive(Clone, Default)]
pub(super) struct Case {
    /// The file and line at which it starts.
    pub(super) place: String,
    pub(super) example: String,
    pub(super) profile: String,
    /// Each as `RULE SEVERITY FIX`.
    pub(super) expected: Vec<String>,
    pub(super) before: String,
    pub(super) after: String,
}

impl Case {
    pub(super) fn rule(&self) -> Option<&str> {
        self.expected.first()?.split(' ').next()
    }

    pub(super) fn checker(&self) -> Checker {
        match self.profile.as_str() {
            "auto" => Checker::new(),
            "plan-s" => Checker::new().with_rule_set(RuleSet::PlanS).only("plan-s"),
            name => Checker::new().with_profile(name.parse().unwrap()),
        }
    }

    pub(super) fn record(&self) -> Record {
        let mut entries = Inputs::bytes(&self.example, self.after.clone().into_bytes()).entries();
        match (entries.next(), entries.next()) {
            (Some(Ok(Entry::Record(record))), None) => record,
            other => panic!("{}: not one record: {other:?}", self.place),
        }
    }

    pub(super) fn findings(&self) -> Vec<Finding> {
        self.checker().check(&self.record()).unwrap().findings
    }
}

/// The cases of a profile, of a set of rules, or of `record`.
pub(super) fn of(name: &str) -> Vec<Case> {
    let read = |path: &str| fs::read_to_string(Path::new(ROOT).join(path)).unwrap();
    let (mut cases, mut blank, mut selection) = (Vec::<Case>::new(), Case::default(), 0..0);
    for (index, line) in read(&format!("tests/rules/{name}.txt")).lines().enumerate() {
        let Some((kind, rest)) = line.split_at_checked(1) else {
            continue;
        };
        let text = rest.strip_prefix(' ').unwrap_or(rest).replace("\\n", "\n");
        let place = format!("{name}.txt:{}", index + 1);
        if kind == "@" {
            let (example, profile) = text.split_once(' ').unwrap();
            (blank.example, blank.profile) = (example.into(), profile.into());
            (blank.before, blank.after) = (read(example), read(example));
        } else if kind == "=" {
            let expected = text
                .split("; ")
                .filter(|finding| *finding != "passes")
                .map(Into::into);
            cases.push(Case {
                place,
                expected: expected.collect(),
                ..blank.clone()
            });
        } else {
            let record = &mut cases.last_mut().unwrap().after;
            let find = || {
                record
                    .find(&text)
                    .unwrap_or_else(|| panic!("{place}: not in the example"))
            };
            let start_of_line = |at: usize| record[..at].rfind('\n').map_or(0, |at| at + 1);
            let end_of_line = |at: usize| at + record[at..].find('\n').unwrap();
            match kind {
                "-" => record.replace_range(start_of_line(find())..=end_of_line(find()), ""),
                "<" => selection = find()..find() + text.len(),
                ">" => record.replace_range(selection.clone(), &text),
                "+" => {
                    let (start, end) = (start_of_line(selection.end), end_of_line(selection.end));
                    let indent: String =
                        record[start..].chars().take_while(|c| *c == ' ').collect();
                    record.insert_str(end, &format!("\n{indent}{text}"));
                    selection = end + 1..end + 1;
                }
                _ => panic!("{place}: no such kind of line"),
            }
        }
    }
    cases
}
