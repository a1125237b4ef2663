//! Where records come from.

use std::fmt::Write;
use std::io::IsTerminal;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use offprint_input::{Format, Inputs};
use offprint_model::{Entry, Finding, Severity};

/// How many batches are held back while it is unknown whether there is any record.
const MOST_HELD: usize = 16;
/// How many reasons are given for there being no record.
const MOST_REASONS: usize = 5;

#[derive(clap::Args)]
pub(crate) struct Source {
    /// Files, folders, zips or .gz files; - is standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,

    /// The format of the input, if its content should not decide: xml, dctext, csv, tsv, xlsx, json,
    /// turtle, ntriples, nquads, trig, rdfxml or jsonld
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

impl Source {
    pub(crate) fn inputs(&self) -> Inputs {
        Inputs::paths(&self.paths).with_format(self.from)
    }

    /// Passes batches of entries to `map` on all cores, and its results to `sink` in input order.
    pub(crate) fn for_each_batch<R: Send>(
        &self,
        map: impl Fn(Vec<Entry>) -> R + Sync,
        sink: impl FnMut(R) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        for_each_batch(self.inputs(), map, sink)
    }
}

/// As [`Inputs::for_each_batch`], with progress on a terminal. If no input holds a record, not even
/// a damaged one, `sink` gets nothing and the error says why.
pub(crate) fn for_each_batch<R: Send>(
    inputs: Inputs,
    map: impl Fn(Vec<Entry>) -> R + Sync,
    mut sink: impl FnMut(R) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let progress = progress();
    let (mut held, mut reasons, mut has_records) = (Vec::new(), Vec::new(), false);
    let map = |entries: Vec<Entry>| {
        let records = entries.iter().filter(|entry| !matches!(entry, Entry::Finding(_))).count();
        let why_none: Option<Vec<Finding>> = entries.iter().map(reason_for_no_record).collect();
        (records, why_none, map(entries))
    };
    inputs.for_each_batch(map, |(records, why_none, result)| {
        match why_none {
            Some(more) if reasons.len() <= MOST_REASONS => reasons.extend(more),
            Some(_) => {}
            None => has_records = true,
        }
        held.push(result);
        if has_records || held.len() > MOST_HELD {
            progress.suspend(|| held.drain(..).try_for_each(&mut sink))?;
        }
        progress.inc(records as u64);
        anyhow::Ok(())
    })?;
    anyhow::ensure!(has_records, no_record(&reasons));
    Ok(())
}

/// The finding, if it says that there is no record, and not that one is damaged.
fn reason_for_no_record(entry: &Entry) -> Option<Finding> {
    let Entry::Finding(finding) = entry else { return None };
    let is_reason = finding.severity < Severity::Error
        || matches!(finding.rule.as_str(), "syntax/unsupported-format" | "syntax/oai-error");
    is_reason.then(|| finding.clone())
}

fn no_record(reasons: &[Finding]) -> String {
    let mut message = "no record in any input".to_owned();
    let mut last = None;
    for finding in reasons.iter().take(MOST_REASONS) {
        if last.replace(&finding.message) == Some(&finding.message) {
            continue;
        }
        let place = finding.location.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        _ = write!(message, "\n  {place}{} [{}]", finding.message, finding.rule);
        if let Some(help) = &finding.help {
            _ = write!(message, "\n    help: {help}");
        }
    }
    message
}

/// A count of records on standard error, if that is a terminal.
fn progress() -> ProgressBar {
    if !std::io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} {human_pos} records in {elapsed}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear)
}
