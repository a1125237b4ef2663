//! Workflow commands, which GitHub Actions shows beside the lines of a change.

use std::io::{self, Write};

use offprint_model::Severity;

use super::{Batch, Render, full_message};
use crate::totals::Tally;
use crate::words::visible;

pub(super) struct Github;

impl Render for Github {
    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch.findings {
            let command = match finding.severity {
                Severity::Note => "notice",
                other => other.as_str(),
            };
            write!(out, "::{command} title={}", property(&finding.rule))?;
            let mut message = full_message(finding);
            if let Some(at) = &finding.location {
                write!(out, ",file={}", property(&at.file))?;
                at.line
                    .iter()
                    .try_for_each(|line| write!(out, ",line={line}"))?;
                at.column
                    .iter()
                    .try_for_each(|column| write!(out, ",col={column}"))?;
                // The job's log shows the message alone.
                message = format!("{}: {message}", at.in_words());
            }
            writeln!(out, "::{}", data(&message))?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        writeln!(out, "{}", visible(&tally.totals.to_string()))
    }
}

fn data(text: &str) -> String {
    visible(
        &text
            .replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A"),
    )
    .into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
