//! How many findings there are, in all and by rule.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::fmt;

use offprint_model::{Applicability, Finding, Rule, Severity};

use crate::batch::Batch;
use crate::words::{count, list, thousands};

/// The counts that end a report. It displays as a sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// The records that were checked.
    pub records: u64,
    /// The findings that are errors.
    pub errors: u64,
    /// The findings that are warnings.
    pub warnings: u64,
    /// The findings that are notes.
    pub notes: u64,
    /// The findings that have a safe fix.
    pub safe_fixes: u64,
    /// The findings that have an unsafe fix.
    pub unsafe_fixes: u64,
    fixes_need_converting: bool,
    /// The records that were checked against each profile.
    pub profiles: BTreeMap<String, u64>,
}

impl Totals {
    /// Whether any finding is at least as grave as `severity`.
    pub fn reaches(&self, severity: Severity) -> bool {
        [
            (Severity::Error, self.errors),
            (Severity::Warning, self.warnings),
        ]
        .into_iter()
        .chain([(Severity::Note, self.notes)])
        .any(|(grade, findings)| grade >= severity && findings > 0)
    }

    /// A sentence on what `offprint fix` can do, if anything.
    pub(crate) fn fixes(&self) -> Option<String> {
        let command = crate::words::fix_command(self.fixes_need_converting);
        Some(match (self.safe_fixes, self.unsafe_fixes) {
            (0, 0) => return None,
            (safe, 0) => format!("`{command}` can fix {}.", count(safe, "finding")),
            (0, rest) => format!("`{command} --unsafe` can fix {}.", count(rest, "finding")),
            (safe, rest) => format!(
                "`{command}` can fix {}, and {} more with `--unsafe`.",
                count(safe, "finding"),
                thousands(rest)
            ),
        })
    }

    fn add(&mut self, finding: &Finding) {
        *match finding.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Note => &mut self.notes,
        } += 1;
        self.fixes_need_converting |= finding.fix.is_some() && finding.fix_needs_converting;
        self.safe_fixes += u64::from(finding.fix == Some(Applicability::Safe));
        self.unsafe_fixes += u64::from(finding.fix == Some(Applicability::Unsafe));
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Checked {}", count(self.records, "record"))?;
        let named = |(profile, records): (&String, &u64)| {
            if *records == self.records {
                profile.clone()
            } else {
                format!("{profile} ({})", thousands(*records))
            }
        };
        if !self.profiles.is_empty() {
            write!(
                f,
                " against {}",
                list(self.profiles.iter().map(named).collect())
            )?;
        }
        let errors = count(self.errors, "error");
        let notes = count(self.notes, "note");
        write!(
            f,
            ": {errors}, {}, {notes}.",
            count(self.warnings, "warning")
        )
    }
}

/// The totals, and the counts of each rule at each severity.
pub(crate) struct Tally {
    pub(crate) totals: Totals,
    by_rule: HashMap<String, Vec<Counts>>,
    rules: HashMap<String, Rule>,
    batches: u64,
}

pub(crate) struct Counts {
    pub(crate) severity: Severity,
    pub(crate) findings: u64,
    pub(crate) records: u64,
    pub(crate) fixable: u64,
    first_message: String,
    last_batch: u64,
}

/// One line of a table of rules.
pub(crate) struct RuleRow<'a> {
    pub(crate) id: &'a str,
    pub(crate) counts: &'a Counts,
    pub(crate) rule: Option<&'a Rule>,
}

impl RuleRow<'_> {
    /// What the rule demands or, if it has no description, what its first finding said.
    pub(crate) fn summary(&self) -> &str {
        self.described()
            .map_or(&self.counts.first_message, |rule| &rule.summary)
    }

    /// The rule, unless all that is known of it is its id.
    pub(crate) fn described(&self) -> Option<&Rule> {
        self.rule.filter(|rule| rule.summary != rule.id)
    }
}

impl Tally {
    pub(crate) fn new(rules: Vec<Rule>) -> Self {
        let rules = rules
            .into_iter()
            .map(|rule| (rule.id.to_string(), rule))
            .collect();
        Self {
            totals: Totals::default(),
            by_rule: HashMap::new(),
            rules,
            batches: 0,
        }
    }

    pub(crate) fn add(&mut self, batch: &Batch<'_>) {
        self.batches += 1;
        self.totals.records += u64::from(batch.record.is_some());
        if let Some(profile) = batch.profile {
            *self.totals.profiles.entry(profile.to_owned()).or_default() += 1;
        }
        for finding in batch.findings {
            self.totals.add(finding);
            let number = self.batches;
            let counts = self.counts(finding);
            counts.findings += 1;
            counts.fixable += u64::from(finding.fix.is_some());
            counts.records += u64::from(batch.record.is_some() && counts.last_batch != number);
            counts.last_batch = number;
        }
    }

    /// The rules that have findings, the gravest and then the most frequent first.
    pub(crate) fn rows(&self) -> Vec<RuleRow<'_>> {
        let rows = self.by_rule.iter().flat_map(|(id, grades)| {
            grades.iter().map(|counts| RuleRow {
                id,
                counts,
                rule: self.rules.get(id.as_str()),
            })
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by_key(|row| (Reverse((row.counts.severity, row.counts.findings)), row.id));
        rows
    }

    fn counts(&mut self, finding: &Finding) -> &mut Counts {
        let grades = self.by_rule.entry(finding.rule.clone()).or_default();
        let known = grades
            .iter()
            .position(|counts| counts.severity == finding.severity);
        let index = known.unwrap_or_else(|| {
            grades.push(Counts {
                severity: finding.severity,
                findings: 0,
                records: 0,
                fixable: 0,
                first_message: finding.message.clone(),
                last_batch: 0,
            });
            grades.len() - 1
        });
        &mut grades[index]
    }
}
