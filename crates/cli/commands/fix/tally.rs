//! What was fixed, and what is left.

use std::collections::BTreeMap;
use std::io::{self, Write};

use offprint_check::{CheckError, Checker};
use offprint_model::{Applicability, Entry, Finding, Record, Severity};

#[derive(Default)]
pub(super) struct Tally {
    pub(super) records: u64,
    changed: u64,
    /// How many findings of each rule have gone.
    fixed: BTreeMap<String, u64>,
    /// The findings that remain, by their severity and their fix.
    left: BTreeMap<(Severity, Option<Applicability>), u64>,
}

impl Tally {
    /// The tally of a batch, and its findings that say that something is unread.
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
        let mut tally = Self {
            records: new.len() as u64,
            changed: changed.len() as u64,
            ..Self::default()
        };
        for (earlier, at) in earlier.iter().zip(changed) {
            tally.count_fixed(&earlier.findings, &verdicts[at].findings);
        }
        let [outside_before, mut outside] = [before, after].map(|entries| {
            let findings = entries.iter().filter_map(|entry| match entry {
                Entry::Finding(finding) if !checker.ignores(&finding.rule) => Some(finding.clone()),
                _ => None,
            });
            findings.collect::<Vec<_>>()
        });
        tally.count_fixed(&outside_before, &outside);
        for finding in verdicts
            .iter()
            .flat_map(|verdict| &verdict.findings)
            .chain(&outside)
        {
            *tally
                .left
                .entry((finding.severity, finding.fix))
                .or_default() += 1;
        }
        outside.retain(|finding| finding.severity > Severity::Note);
        Ok((tally, outside))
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

    pub(super) fn has_errors(&self) -> bool {
        self.left(|severity, _| severity == Severity::Error) > 0
    }

    fn left(&self, counts: impl Fn(Severity, Option<Applicability>) -> bool) -> u64 {
        self.left
            .iter()
            .filter(|((severity, fix), _)| counts(*severity, *fix))
            .map(|(_, n)| n)
            .sum()
    }

    pub(super) fn write(
        &self,
        out: &mut dyn Write,
        is_trial: bool,
        limit: Applicability,
    ) -> io::Result<()> {
        let (fixed, records) = (self.fixed.values().sum(), counted(self.records, "record"));
        if fixed == 0 && self.changed == 0 {
            writeln!(out, "Nothing to fix in {records}.")?;
        } else {
            let verb = if is_trial { "Would fix" } else { "Fixed" };
            writeln!(
                out,
                "{verb} {} in {} of {records}:",
                counted(fixed, "finding"),
                self.changed
            )?;
        }
        let mut rules: Vec<_> = self.fixed.iter().collect();
        rules.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        for (rule, count) in rules {
            writeln!(out, "{count:>8}  {rule}")?;
        }
        let left = [Severity::Error, Severity::Warning, Severity::Note]
            .map(|wanted| counted(self.left(|severity, _| severity == wanted), wanted.as_str()));
        if !self.left.is_empty() {
            writeln!(
                out,
                "Left: {}; `offprint check` shows them.",
                left.join(", ")
            )?;
        }
        let guesses = self.left(|_, fix| fix.is_some_and(|fix| fix > limit));
        if guesses > 0 {
            writeln!(out, "--unsafe makes a good guess at {guesses} of them.")?;
        }
        let unwritten = self.left(|_, fix| fix.is_some_and(|fix| fix <= limit));
        if unwritten > 0 {
            let reason = "its syntax has no room for the fix, or the fix would add an error";
            writeln!(
                out,
                "{} with a fix stayed: {reason}.",
                counted(unwritten, "finding")
            )?;
        }
        Ok(())
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
