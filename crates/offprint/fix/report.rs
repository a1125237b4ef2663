//! What was fixed, and what is left.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use offprint_check::{CheckError, Checker};
use offprint_input::Skip;
use offprint_model::{Applicability, Entry, Finding, Record, Severity};

/// What was fixed, and what is left.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct FixReport {
    /// How many records were read.
    pub records: u64,
    /// How many of them have changed.
    pub changed: u64,
    /// How many findings of each rule have gone.
    pub fixed: BTreeMap<String, u64>,
    /// How many records or files could not be read.
    pub unread: u64,
    /// The files that changed and were written.
    pub written: Vec<PathBuf>,
    /// The files that could not be written.
    pub unwritten: Vec<Unwritten>,
    /// The files that were passed over, and why.
    pub skipped: Vec<(String, Skip)>,
    /// The findings that remain, by their severity and their fix.
    left: BTreeMap<(Severity, Option<Applicability>), u64>,
}

/// A file that could not be written. It is as it was.
#[derive(Debug, thiserror::Error)]
#[error("{name}: not written")]
#[non_exhaustive]
pub struct Unwritten {
    /// The name of the file.
    pub name: String,
    /// Why.
    pub source: io::Error,
}

impl FixReport {
    /// The report of a batch, and its findings that say that something is unread.
    pub(super) fn of(
        checker: &Checker,
        before: &[Entry],
        after: &[Entry],
    ) -> Result<(Self, Vec<Finding>), CheckError> {
        let [old, new] = [before, after].map(|entries| {
            entries
                .iter()
                .filter_map(Entry::as_record)
                .collect::<Vec<_>>()
        });
        let differs =
            |old: &Record, new: &Record| old.set != new.set || old.findings != new.findings;
        let changed: Vec<_> = (0..new.len())
            .filter(|at| differs(old[*at], new[*at]))
            .collect();
        let earlier = checker.check_all(&changed.iter().map(|at| old[*at]).collect::<Vec<_>>())?;
        let verdicts = checker.check_all(&new)?;
        let mut report = Self {
            records: new.len() as u64,
            changed: changed.len() as u64,
            ..Self::default()
        };
        for (earlier, at) in earlier.iter().zip(changed) {
            report.count_fixed(&earlier.findings, &verdicts[at].findings);
        }
        let [outside_before, mut outside] = [before, after].map(|entries| {
            let findings = entries.iter().filter_map(|entry| match entry {
                Entry::Finding(finding) if !checker.ignores(&finding.rule) => Some(finding.clone()),
                _ => None,
            });
            findings.collect::<Vec<_>>()
        });
        report.count_fixed(&outside_before, &outside);
        for finding in verdicts
            .iter()
            .flat_map(|verdict| &verdict.findings)
            .chain(&outside)
        {
            *report
                .left
                .entry((finding.severity, finding.fix))
                .or_default() += 1;
        }
        outside.retain(|finding| finding.severity > Severity::Note);
        Ok((report, outside))
    }

    /// Counts the findings with a fix that have gone. One that a fix brought to light is not among them.
    fn count_fixed(&mut self, before: &[Finding], after: &[Finding]) {
        let mut counts = BTreeMap::<&str, u64>::new();
        for finding in before.iter().filter(|finding| finding.fix.is_some()) {
            *counts.entry(&finding.rule).or_default() += 1;
        }
        for finding in after.iter().filter(|finding| finding.fix.is_some()) {
            counts
                .entry(&finding.rule)
                .and_modify(|count| *count = count.saturating_sub(1));
        }
        for (rule, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
            *self.fixed.entry(rule.to_owned()).or_default() += count;
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.records += other.records;
        self.changed += other.changed;
        other
            .fixed
            .into_iter()
            .for_each(|(rule, n)| *self.fixed.entry(rule).or_default() += n);
        other
            .left
            .into_iter()
            .for_each(|(kind, n)| *self.left.entry(kind).or_default() += n);
    }

    /// How many findings of this severity remain.
    pub fn left(&self, severity: Severity) -> u64 {
        let of_severity = self.left.iter().filter(|((own, _), _)| *own == severity);
        of_severity.map(|(_, count)| count).sum()
    }

    /// How many findings remain that have a fix of this grade.
    pub fn left_with_fix(&self, applicability: Applicability) -> u64 {
        let of_grade = self
            .left
            .iter()
            .filter(|((_, fix), _)| *fix == Some(applicability));
        of_grade.map(|(_, count)| count).sum()
    }
}
