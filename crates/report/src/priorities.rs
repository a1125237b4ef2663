//! The few faults that matter most, with which a report on many records begins.

use std::cmp::Reverse;

use offprint_model::Severity;

use crate::totals::{RuleRow, Tally};
use crate::words::{count, fix_command, thousands};

pub(crate) const TITLE: &str = "What to do first";
/// From this many records on, a list of findings no longer shows what matters.
const MANY_RECORDS: u64 = 10;
const MOST_PRIORITIES: usize = 5;

/// The gravest rules, and among those the ones that the most records break.
pub(crate) fn of(tally: &Tally, least: Severity) -> Vec<RuleRow<'_>> {
    let mut rows = tally.rows();
    rows.retain(|row| tally.totals.records >= MANY_RECORDS && row.counts.severity >= least);
    // A fault of a file as a whole, such as a misspelt heading, bears on every record.
    let reach = |row: &RuleRow<'_>| match row.counts.records {
        0 => u64::MAX,
        records => records,
    };
    rows.sort_by_key(|row| Reverse((row.counts.severity, reach(row))));
    rows.truncate(MOST_PRIORITIES);
    rows
}

impl RuleRow<'_> {
    /// How many of all `records` it concerns.
    pub(crate) fn extent(&self, records: u64) -> String {
        match self.counts.records {
            0 => format!(
                "{} outside the records",
                count(self.counts.findings, "finding")
            ),
            own => format!("{} of {}", thousands(own), count(records, "record")),
        }
    }

    /// Whether a command solves it. Commands stand in backticks.
    pub(crate) fn solution(&self) -> String {
        let findings = self.counts.findings;
        let share = |fixed: u64| match fixed {
            1 if findings == 1 => "it".to_owned(),
            _ if fixed == findings => "all of them".to_owned(),
            _ => format!("{} of {}", thousands(fixed), count(findings, "finding")),
        };
        let mut parts = Vec::new();
        for (needs_converting, fixes) in [
            (false, self.counts.fixes.in_place),
            (true, self.counts.fixes.converting),
        ] {
            let command = fix_command(needs_converting);
            if fixes.safe > 0 {
                parts.push(format!("`{command}` corrects {}", share(fixes.safe)));
            }
            if fixes.guesses > 0 {
                parts.push(format!(
                    "`{command} --unsafe` corrects {}",
                    share(fixes.guesses)
                ));
            }
        }
        if parts.is_empty() {
            return "by hand; `offprint fix` cannot solve this".to_owned();
        }
        parts.join("; ")
    }
}
