//! A row for each finding.

use std::io::{self, Write};

use offprint_model::Applicability;

use super::json::Fields;
use super::{Batch, Render};
use crate::words::spreadsheet_text;

pub(super) struct Csv;

impl Render for Csv {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let names = "rule,severity,message,help,file,line,column";
        writeln!(
            out,
            "{names},record,profile,focus,property,value,fix,row,heading"
        )
    }

    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        if batch.findings.is_empty() {
            return Ok(());
        }
        // A `csv::Writer` flushes what it wraps, so it gets a buffer of its own.
        let mut rows = csv::Writer::from_writer(Vec::new());
        for finding in batch.findings {
            let f = Fields::new(finding, batch);
            let [line, column, row] = [f.line, f.column, f.row].map(|n| n.map(|n| n.to_string()));
            let fix = f.fix.map(|fix| {
                if fix == Applicability::Safe {
                    "safe"
                } else {
                    "unsafe"
                }
            });
            let what = [
                Some(f.rule),
                Some(f.severity.as_str()),
                Some(&f.message),
                f.help,
            ];
            let place = [
                f.file,
                line.as_deref(),
                column.as_deref(),
                f.record,
                f.profile,
            ];
            let rest = [f.focus, f.property, f.value, fix, row.as_deref(), f.heading];
            let cells = what.into_iter().chain(place).chain(rest);
            rows.write_record(cells.map(|cell| spreadsheet_text(cell.unwrap_or_default())))?;
        }
        out.write_all(&rows.into_inner().map_err(csv::IntoInnerError::into_error)?)
    }
}
