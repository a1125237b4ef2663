//! Records from files, or the reasons why there is none.

use offprint_input::Inputs;
use offprint_model::{Entry, Finding, Severity};

use crate::error::Error;

/// How many batches are held back while it is unknown whether there is any record.
const MOST_HELD: usize = 16;
/// How many reasons are given for there being no record.
const MOST_REASONS: usize = 5;

/// As [`Inputs::for_each_batch`]. If no input holds a record, not even a damaged one, `sink` gets
/// nothing and the error says why.
pub(super) fn for_each_batch<R: Send>(
    inputs: Inputs,
    map: impl Fn(Vec<Entry>) -> R + Sync,
    mut sink: impl FnMut(R) -> Result<(), Error>,
) -> Result<(), Error> {
    if let Some(folder) = inputs
        .named_paths()
        .find(|path| path.join("catalogue.sqlite").is_file())
    {
        return Err(Error::IsRepository(folder.to_owned()));
    }
    let mut held = Vec::new();
    let mut reasons = Vec::new();
    let mut has_records = false;
    let map = |entries: Vec<Entry>| {
        Error::ensure_resolved(entries.iter().filter_map(|entry| match entry {
            Entry::Finding(finding) => Some(finding),
            _ => None,
        }))?;
        let why_none: Option<Vec<Finding>> = entries.iter().map(reason_for_no_record).collect();
        Ok::<_, Error>((why_none, map(entries)))
    };
    inputs.for_each_batch(map, |mapped| {
        let (why_none, result) = mapped?;
        match why_none {
            Some(more) => reasons.extend(more.into_iter().take(MOST_REASONS - reasons.len())),
            None => has_records = true,
        }
        held.push(result);
        if has_records || held.len() > MOST_HELD {
            held.drain(..).try_for_each(&mut sink)?;
        }
        Ok::<_, Error>(())
    })?;
    if has_records {
        Ok(())
    } else {
        Err(Error::NoRecord(reasons))
    }
}

/// The finding, if it says that there is no record, and not that one is damaged.
fn reason_for_no_record(entry: &Entry) -> Option<Finding> {
    let Entry::Finding(finding) = entry else {
        return None;
    };
    let is_reason = finding.severity < Severity::Error
        || matches!(
            finding.rule.as_str(),
            "syntax/unsupported-format" | "syntax/oai-error"
        );
    is_reason.then(|| finding.clone())
}
