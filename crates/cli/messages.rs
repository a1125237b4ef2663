//! What commands other than `check` say on standard error.

use std::collections::BTreeMap;
use std::io::IsTerminal;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use offprint_model::{Entry, Finding, Record, Severity};
use offprint_repo::Progress;

use crate::Status;

/// How many warnings of one rule are shown. Errors are all shown.
const SHOWN: u64 = 3;

/// Says one line, in which no character of a record can drive the terminal.
pub(crate) fn say(line: impl std::fmt::Display) {
    use std::io::Write;
    let line = line.to_string().replace(char::is_control, " ");
    _ = writeln!(std::io::stderr(), "{line}");
}

/// Tells of what could not be read or stored.
#[derive(Default)]
pub(crate) struct Troubles {
    has_error: bool,
    lesser: BTreeMap<String, u64>,
}

impl Troubles {
    pub(crate) fn tell(&mut self, findings: &[Finding]) {
        for finding in findings {
            if finding.severity == Severity::Error {
                self.has_error = true;
            } else {
                let count = self.lesser.entry(finding.rule.clone()).or_default();
                *count += 1;
                if *count > SHOWN {
                    continue;
                }
            }
            let place = finding
                .location
                .as_ref()
                .map(ToString::to_string)
                .or(finding.record.clone());
            let place = place.map(|place| place + ": ").unwrap_or_default();
            say(format_args!(
                "{place}{}[{}]: {}",
                finding.severity, finding.rule, finding.message
            ));
            if let Some(help) = &finding.help {
                say(format_args!("  help: {help}"));
            }
        }
    }

    /// Counts what was not shown, and fails if there was an error.
    pub(crate) fn finish(self) -> Status {
        for (rule, count) in self.lesser.into_iter().filter(|(_, count)| *count > SHOWN) {
            let hint = if rule.starts_with("repository/") {
                ""
            } else {
                "; `offprint check` lists them"
            };
            say(format_args!("and {} more of {rule}{hint}", count - SHOWN));
        }
        if self.has_error {
            Status::Failure
        } else {
            Status::Success
        }
    }
}

/// The records among `entries`, and what their readers found that is more than a formality.
pub(crate) fn records_and_troubles(entries: Vec<Entry>) -> (Vec<Record>, Vec<Finding>) {
    let (mut records, mut troubles) = (Vec::with_capacity(entries.len()), Vec::new());
    for entry in entries {
        match entry {
            Entry::Record(record) => {
                troubles.extend(
                    record
                        .findings
                        .iter()
                        .filter(|f| f.severity > Severity::Note)
                        .cloned(),
                );
                records.push(record);
            }
            Entry::Finding(finding) => troubles.push(finding),
            _ => {}
        }
    }
    (records, troubles)
}

/// A count of records on standard error, if that is a terminal.
pub(crate) fn progress_bar() -> ProgressBar {
    if !std::io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = style("{spinner} {human_pos} records in {elapsed}");
    ProgressBar::no_length()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}

/// Shows what a job with a server tells.
pub(crate) fn show(bar: &ProgressBar, progress: Progress) {
    match progress {
        Progress::Records(done, total) => {
            if let Some(total) = total.filter(|total| bar.length() != Some(*total)) {
                bar.set_length(total);
                bar.set_style(style(
                    "{wide_bar} {human_pos} of {human_len} records, {eta} left",
                ));
            }
            bar.set_position(done);
        }
        Progress::Queries(done, total) => {
            bar.set_style(style("{wide_bar} {pos} of {len} queries"));
            bar.set_length(total);
            bar.set_position(done);
        }
        Progress::Notice(notice) => bar.suspend(|| say(notice)),
        _ => {}
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}
