//! JSON, as one document or a line for each finding.

use std::io::{self, Write};

use offprint_model::{Applicability, Finding, Severity};
use serde::Serialize;

use super::{Batch, Render};
use crate::Totals;
use crate::totals::Tally;

/// The fields of a finding that programs are promised, in their order.
#[derive(Serialize)]
pub(super) struct Fields<'a> {
    pub(super) rule: &'a str,
    pub(super) severity: Severity,
    pub(super) message: String,
    pub(super) help: Option<&'a str>,
    pub(super) file: Option<&'a str>,
    pub(super) line: Option<u64>,
    pub(super) column: Option<u64>,
    pub(super) record: Option<&'a str>,
    pub(super) profile: Option<&'a str>,
    pub(super) focus: Option<&'a str>,
    pub(super) property: Option<&'a str>,
    pub(super) value: Option<&'a str>,
    pub(super) fix: Option<Applicability>,
    pub(super) row: Option<u64>,
    pub(super) heading: Option<&'a str>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(finding: &'a Finding, batch: &Batch<'a>) -> Self {
        let location = finding.location.as_ref();
        let table = location.and_then(|at| at.table.as_deref());
        Self {
            rule: &finding.rule,
            severity: finding.severity,
            message: finding.explained(),
            help: finding.help.as_deref(),
            file: location.map(|at| &*at.file),
            line: location.and_then(|at| at.line),
            column: location.and_then(|at| at.column),
            record: finding.record.as_deref(),
            profile: finding.profile.as_deref().or(batch.profile),
            focus: finding.focus.as_deref(),
            property: finding.property.as_deref(),
            value: finding.value.as_deref(),
            fix: finding.fix,
            row: table.map(|place| place.row),
            heading: table.and_then(|place| place.heading.as_deref()),
        }
    }
}

/// The items of a JSON array, a line each.
#[derive(Default)]
struct Items {
    any: bool,
}

impl Items {
    fn push(&mut self, out: &mut dyn Write, item: &impl Serialize) -> io::Result<()> {
        let mut line = Vec::from(if self.any { ",\n    " } else { "\n    " });
        self.any = true;
        serde_json::to_writer(&mut line, item)?;
        out.write_all(&line)
    }
}

#[derive(Default)]
pub(super) struct Json {
    findings: Items,
}

impl Render for Json {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\n  \"findings\": [")
    }

    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        batch
            .findings
            .iter()
            .try_for_each(|f| self.findings.push(out, &Fields::new(f, batch)))
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let Totals {
            records,
            errors,
            warnings,
            notes,
            ..
        } = tally.totals;
        let summary = serde_json::json!(
            { "records": records, "errors": errors, "warnings": warnings, "notes": notes }
        );
        writeln!(out, "\n  ],\n  \"summary\": {summary}\n}}")
    }
}

pub(super) struct JsonLines;

impl Render for JsonLines {
    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch.findings {
            writeln!(
                out,
                "{}",
                serde_json::to_string(&Fields::new(finding, batch))?
            )?;
        }
        Ok(())
    }
}
