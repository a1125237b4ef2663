//! Each finding with its source line.

use std::io::{self, Write};

use offprint_model::Severity;

use super::groups::Groups;
use super::palette::Palette;
use super::{Batch, Render, snippet};
use crate::totals::Tally;
use crate::words::{count, shortened, visible};
use crate::{Options, Totals, priorities};

/// The characters of an example's message, past which its middle is left out.
const EXAMPLE: usize = 150;

pub(super) struct Text {
    palette: Palette,
    notes: bool,
    /// Absent when every finding is shown as it comes.
    groups: Option<Groups>,
}

impl Text {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            palette: Palette {
                colour: options.colour,
            },
            notes: options.notes,
            groups: (!options.all).then(Groups::default),
        }
    }

    fn write_priorities(&self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let least = if self.notes {
            Severity::Note
        } else {
            Severity::Warning
        };
        let rows = priorities::of(tally, least);
        if rows.is_empty() {
            return Ok(());
        }
        let bold = self.palette.bold();
        writeln!(out, "{bold}{}{bold:#}\n", priorities::TITLE)?;
        for (number, row) in (1..).zip(rows) {
            let example = &row.counts.example;
            let grade = self.palette.severity(example.severity);
            let extent = row.extent(tally.totals.records);
            writeln!(
                out,
                "{number}. {bold}{extent}{bold:#}: {grade}{} ({}){grade:#}",
                visible(row.id),
                example.severity
            )?;
            writeln!(out, "   example: {}", shortened(&example.message, EXAMPLE))?;
            if let Some(location) = &example.location {
                writeln!(out, "   at:      {}", visible(&location.in_words()))?;
            }
            writeln!(out, "   fix:     {}\n", row.solution())?;
        }
        if self.groups.is_some() {
            writeln!(out, "{bold}The findings{bold:#}\n")?;
        }
        Ok(())
    }
}

impl Render for Text {
    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch
            .findings
            .iter()
            .filter(|f| self.notes || f.severity > Severity::Note)
        {
            match &mut self.groups {
                Some(groups) => groups.add(finding),
                None => snippet::write(out, finding, &[], self.palette)?,
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        // With `--all` the findings are written already, so this is the end and not the start.
        self.write_priorities(out, tally)?;
        let (shown, repeats) = self.groups.take().unwrap_or_default().finish();
        for example in &shown {
            snippet::write(out, &example.finding, &example.remarks, self.palette)?;
        }
        write_totals(out, &tally.totals, self.palette)?;
        if repeats > 0 {
            writeln!(
                out,
                "`--all` shows the {} left out here.",
                count(repeats, "repeat")
            )?;
        }
        if !self.notes && tally.totals.notes > 0 {
            let plural = if tally.totals.notes == 1 { "" } else { "s" };
            writeln!(out, "`--notes` shows the note{plural}.")?;
        }
        Ok(())
    }
}

/// The lines that end a report for a person.
pub(super) fn write_totals(
    out: &mut dyn Write,
    totals: &Totals,
    palette: Palette,
) -> io::Result<()> {
    let bold = palette.bold();
    writeln!(out, "{bold}{}{bold:#}", visible(&totals.to_string()))?;
    totals
        .fixes()
        .map_or(Ok(()), |fixes| writeln!(out, "{fixes}"))
}
