//! What commands say on standard error while they run.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use offprint::{Finding, Location, OutputFile, Progress, Severity};

use crate::cli::output;
use crate::cli::status::Status;

/// How many warnings of one rule are shown. Errors are all shown.
const SHOWN: u64 = 3;

/// Says one line, in which no character of a record can drive the terminal.
pub(crate) fn say(line: impl std::fmt::Display) {
    let line = line.to_string().replace(char::is_control, " ");
    _ = writeln!(io::stderr(), "{line}");
}

/// Shows the progress of an operation: a bar on a terminal, notices, and findings.
pub(crate) struct Console {
    bar: ProgressBar,
    has_error: bool,
    /// How many warnings and notes each rule has had.
    counts: BTreeMap<String, u64>,
}

impl Console {
    pub(crate) fn new() -> Self {
        let bar = if io::stderr().is_terminal() {
            let style = style("{spinner} {human_pos} records in {elapsed}");
            ProgressBar::no_length()
                .with_style(style)
                .with_finish(ProgressFinish::AndClear)
        } else {
            ProgressBar::hidden()
        };
        Self {
            bar,
            has_error: false,
            counts: BTreeMap::new(),
        }
    }

    /// The file that `-o` names, or standard output, which is kept apart from the bar.
    pub(crate) fn output(&self, path: Option<&Path>) -> anyhow::Result<impl Write + Send + use<>> {
        let sink: Box<dyn Write + Send> = match output::file(path) {
            Some(path) => Box::new(OutputFile::open(path)?),
            None if io::stdout().is_terminal() => Box::new(Terminal(self.bar.clone())),
            None => Box::new(io::stdout()),
        };
        Ok(BufWriter::with_capacity(1 << 16, sink))
    }

    pub(crate) fn show(&mut self, progress: Progress) {
        let bar = self.bar.clone();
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
            Progress::Indexed(done, total) => {
                bar.set_style(style(
                    "indexing {wide_bar} {human_pos} of {human_len} records",
                ));
                bar.set_length(total);
                bar.set_position(done);
            }
            Progress::Notice(notice) => bar.suspend(|| say(notice)),
            Progress::Finding(finding) => bar.suspend(|| self.finding(&finding)),
            Progress::Written(path) => {
                let line = format!("fixed {}", path.display()).replace(char::is_control, " ");
                _ = bar.suspend(|| output::print(line));
            }
            _ => {}
        }
    }

    fn finding(&mut self, finding: &Finding) {
        if finding.severity == Severity::Error {
            self.has_error = true;
        } else {
            let count = self.counts.entry(finding.rule.clone()).or_default();
            *count += 1;
            if *count > SHOWN {
                return;
            }
        }
        let place = finding
            .location
            .as_ref()
            .map(Location::in_words)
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

    /// Counts the findings that were not shown, and fails if one was an error.
    pub(crate) fn finish(self) -> Status {
        self.bar.finish_and_clear();
        for (rule, count) in self.counts.into_iter().filter(|(_, count)| *count > SHOWN) {
            let hint = match rule.split('/').next() {
                Some("repository") => "",
                Some("convert") => "; `offprint check --profile` lists them",
                _ => "; `offprint check` lists them",
            };
            say(format_args!("and {} more of {rule}{hint}", count - SHOWN));
        }
        Status::failing_if(self.has_error)
    }
}

/// Standard output on the terminal that shows a bar.
struct Terminal(ProgressBar);

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.suspend(|| io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.suspend(|| io::stdout().flush())
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}
