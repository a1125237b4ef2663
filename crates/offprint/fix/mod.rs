//! Fixing files, by changing only the bytes that must change.

#[cfg(unix)]
mod attributes;
mod destination;
mod diff;
mod report;

use std::io::{Cursor, Write};
use std::path::Path;

use offprint_check::{CheckError, Checker};
use offprint_input::{Change, FixedFile, Inputs, Skip};
use offprint_model::{Applicability, Progress};
use offprint_syntax::Fixer;
use offprint_work::Control;

use self::destination::Destination;
pub use self::report::{FixReport, Unwritten};
use crate::error::{Error, OptionsError};
use crate::source::tell;

/// Fixes files in XML, DC-Text, CSV, TSV and xlsx. Other syntaxes are fixed on their way through a
/// [`Convert`](crate::Convert).
///
/// ```
/// use offprint::{Checker, Fix, Inputs};
///
/// let checker = Checker::new();
/// let mut diff = Vec::new();
/// let report = Fix::new(&checker).diff(Inputs::paths(["examples/faults.xml"]), &mut diff, |_| {})?;
/// assert_eq!(report.changed, 1);
/// assert!(diff.starts_with(b"--- examples/faults.xml"));
/// # Ok::<(), offprint::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Fix<'a> {
    checker: &'a Checker,
    limit: Applicability,
    is_coloured: bool,
}

/// What is done with each file.
enum Output<'a> {
    Files(Destination),
    Diff(&'a mut dyn Write),
    Text(&'a mut dyn Write),
}

impl<'a> Fix<'a> {
    /// The safe fixes of a checker.
    pub fn new(checker: &'a Checker) -> Self {
        Self {
            checker,
            limit: Applicability::Safe,
            is_coloured: false,
        }
    }

    /// Applies the fixes that are at least as sure as `limit`.
    pub fn with_limit(self, limit: Applicability) -> Self {
        Self { limit, ..self }
    }

    /// Whether a diff is coloured for a terminal.
    pub fn with_colour(self, is_coloured: bool) -> Self {
        Self {
            is_coloured,
            ..self
        }
    }

    /// Replaces each file that changes, and keeps its owner, permissions and extended attributes.
    /// Zips are skipped. A file that cannot be replaced is in [`FixReport::unwritten`].
    ///
    /// # Errors
    ///
    /// If an input is missing or is no file, or none holds a record that can be edited.
    pub fn in_place(
        self,
        inputs: Inputs,
        mut progress: impl FnMut(Progress),
    ) -> Result<FixReport, Error> {
        inputs.must_exist()?;
        if inputs.has_stream() {
            return Err(OptionsError::Pipe.into());
        }
        self.run(inputs, Output::Files(Destination::InPlace), &mut progress)
    }

    /// Writes every file into a folder, zips too, and leaves the originals.
    ///
    /// # Errors
    ///
    /// As [`Fix::in_place`], or if the folder lies inside an input.
    pub fn into_folder(
        self,
        inputs: Inputs,
        folder: &Path,
        mut progress: impl FnMut(Progress),
    ) -> Result<FixReport, Error> {
        let destination = Destination::folder(&inputs, folder)?;
        self.run(inputs, Output::Files(destination), &mut progress)
    }

    /// Writes the changes as a unified diff, and changes no file.
    ///
    /// # Errors
    ///
    /// If an input is missing, none holds a record that can be edited, or `out` fails.
    pub fn diff(
        self,
        inputs: Inputs,
        mut out: impl Write,
        mut progress: impl FnMut(Progress),
    ) -> Result<FixReport, Error> {
        self.run(inputs, Output::Diff(&mut out), &mut progress)
    }

    /// Writes the fixed bytes of one file, of bytes or of a reader.
    ///
    /// # Errors
    ///
    /// As [`Fix::diff`], or if there are several inputs.
    pub fn write(
        self,
        input: Inputs,
        mut out: impl Write,
        mut progress: impl FnMut(Progress),
    ) -> Result<FixReport, Error> {
        if !input.is_one_file() {
            return Err(OptionsError::Pipe.into());
        }
        self.run(input, Output::Text(&mut out), &mut progress)
    }

    pub(crate) fn fixer(self) -> impl Fixer<Error = CheckError> + Sync + 'a {
        self.checker.fixer(self.limit)
    }

    fn run(
        self,
        inputs: Inputs,
        mut output: Output<'_>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<FixReport, Error> {
        let with_zips = !matches!(output, Output::Files(Destination::InPlace));
        let mut report = FixReport::default();
        let mut files = 0;
        let compare = |before: Vec<_>, after: Vec<_>| FixReport::of(self.checker, &before, &after);
        inputs.fix(&self.fixer(), with_zips, compare, |change| {
            Control::proceed()?;
            match change {
                Change::Batch(batch) => {
                    let (batch, unread) = batch?;
                    report.unread += tell(unread, progress);
                    report.add(batch);
                    progress(Progress::Records(report.records, None));
                }
                Change::File(file) => {
                    files += 1;
                    self.finish_file(&file, &mut output, &mut report, progress)?;
                }
                Change::Skipped(name, why) => {
                    progress(Progress::Notice(format!(
                        "{name}: skipped: {}",
                        advice(why)
                    )));
                    report.skipped.push((name, why));
                }
                _ => {}
            }
            Ok::<_, Error>(())
        })?;
        if report.records == 0 && (report.unread == 0 || files == 0) {
            return Err(Error::NothingEditable);
        }
        Ok(report)
    }

    fn finish_file(
        self,
        file: &FixedFile,
        output: &mut Output<'_>,
        report: &mut FixReport,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Error> {
        match output {
            Output::Diff(out) if file.is_changed() => {
                file.for_each_change(|name, text, patch| {
                    diff::write(out, name, text, patch, self.is_coloured)
                })?;
                out.flush()?;
            }
            Output::Diff(_) => {}
            Output::Text(out) => {
                let mut fixed = Cursor::new(Vec::new());
                file.write(&mut fixed)?;
                out.write_all(fixed.get_ref())?;
                out.flush()?;
            }
            Output::Files(destination) => match destination.write(file) {
                Ok(_) if !file.is_changed() => {}
                Ok(path) => {
                    progress(Progress::Written(path.clone()));
                    report.written.push(path);
                    if file.is_bag() {
                        progress(Progress::Notice(format!(
                            "{}: the bag's checksums are those of the old file; bag it again",
                            file.name()
                        )));
                    }
                }
                Err(source) => report.unwritten.push(Unwritten {
                    name: file.name().to_owned(),
                    source,
                }),
            },
        }
        Ok(())
    }
}

fn advice(why: Skip) -> &'static str {
    match why {
        Skip::Zip => "a zip is not changed in place; -o DIR writes a fixed copy",
        _ => {
            "ods, xls, JSON and RDF are not edited; `offprint convert --fix` fixes their records on the way to another syntax"
        }
    }
}
