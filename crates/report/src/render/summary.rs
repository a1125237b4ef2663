//! A table of rules and counts.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::palette::Palette;
use super::{Batch, Render, text};
use crate::Options;
use crate::totals::Tally;
use crate::words::{shortened, thousands, visible};

pub(super) struct Summary {
    palette: Palette,
}

impl Summary {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            palette: Palette {
                colour: options.colour,
            },
        }
    }
}

impl Render for Summary {
    fn batch(&mut self, _: &mut dyn Write, _: &Batch<'_>) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let rows = tally.rows();
        if let Some(width) = rows.iter().map(|row| visible(row.id).width().max(4)).max() {
            let bold = self.palette.bold();
            let numbers = " findings    records    fixable";
            writeln!(
                out,
                "{bold}{numbers}  severity  {:width$}  about{bold:#}",
                "rule"
            )?;
            for row in &rows {
                for number in [row.counts.findings, row.counts.records, row.counts.fixable] {
                    write!(out, "{:>9}  ", thousands(number))?;
                }
                let severity = row.counts.severity;
                let id = visible(row.id);
                let grade = self.palette.severity(severity);
                let about = shortened(row.summary(), 90);
                writeln!(out, "{grade}{severity:8}{grade:#}  {id:width$}  {about}")?;
            }
            writeln!(out)?;
        }
        text::write_totals(out, &tally.totals, self.palette)
    }
}
