//! Counts findings and hands them to the renderer of a format.

use std::io::{self, Write};

use offprint_model::Finding;

use crate::batch::Batch;
use crate::render::{self, Render};
use crate::totals::Tally;
use crate::{Format, Options, Totals};

/// Writes a report while the findings come in.
pub struct Reporter<'a> {
    out: Box<dyn Write + Send + 'a>,
    renderer: Box<dyn Render + Send>,
    tally: Tally,
    started: bool,
}

impl<'a> Reporter<'a> {
    /// A reporter that has written nothing yet. It makes many small writes: buffer `out`.
    pub fn new(format: Format, out: impl Write + Send + 'a, options: Options) -> Self {
        let renderer = render::renderer(format, &options);
        Self {
            out: Box::new(out),
            renderer,
            tally: Tally::new(options.rules),
            started: false,
        }
    }

    /// Reports a record that was checked, with all its findings, or with none.
    ///
    /// # Errors
    /// If the report cannot be written.
    pub fn record(
        &mut self,
        id: &str,
        profile: Option<&str>,
        findings: &[Finding],
    ) -> io::Result<()> {
        self.add(&Batch {
            record: Some(id),
            profile,
            findings,
        })
    }

    /// Reports findings that belong to no record, such as those about an unreadable file.
    ///
    /// # Errors
    /// If the report cannot be written.
    pub fn findings(&mut self, findings: &[Finding]) -> io::Result<()> {
        if findings.is_empty() {
            return Ok(());
        }
        self.add(&Batch {
            record: None,
            profile: None,
            findings,
        })
    }

    /// What has been reported so far.
    pub fn totals(&self) -> &Totals {
        &self.tally.totals
    }

    /// Ends the report and flushes it.
    ///
    /// # Errors
    /// If the report cannot be written.
    pub fn finish(mut self) -> io::Result<Totals> {
        self.start()?;
        self.renderer.finish(&mut self.out, &self.tally)?;
        self.out.flush()?;
        Ok(self.tally.totals)
    }

    fn add(&mut self, batch: &Batch<'_>) -> io::Result<()> {
        self.tally.add(batch);
        self.start()?;
        self.renderer.batch(&mut self.out, batch)
    }

    fn start(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            return Ok(());
        }
        self.renderer.start(&mut self.out)
    }
}
