//! Checking, fixing, converting, querying and reading.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use offprint::report::{self, Reporter};
use offprint::{Checked, Fix, Location, OutputFile, Severity, Source, names_folder};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::arguments::{Arguments, wrong};
use crate::failure::Failure;
use crate::session::{CHUNK, CallersFile, Event, Session, Stream};
use crate::values;

/// Where the caller wants a document to be written.
enum Output {
    Path(PathBuf),
    File(CallersFile),
}

impl Output {
    fn of(arguments: &Arguments<'_>, session: &mut Session) -> PyResult<Option<Self>> {
        let output = arguments.get::<Bound<'_, PyAny>>("output")?;
        if let Some(path) = output
            .as_ref()
            .and_then(|path| path.extract::<PathBuf>().ok())
        {
            offprint::ensure_outside(arguments.open_files()?, &path).map_err(Failure::from)?;
        }
        Ok(output.map(|output| match output.extract() {
            Ok(path) => Self::Path(path),
            Err(_) => Self::File(session.lend(output)),
        }))
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            Self::File(_) => None,
        }
    }

    /// Opens it, once it is sure to harm neither the source nor the files of the settings.
    fn open(self, source: &Source, files: &[PathBuf]) -> Result<Box<dyn Write + Send>, Failure> {
        Ok(match self {
            Self::Path(path) => {
                source.ensure_outside(&path)?;
                offprint::ensure_outside(files, &path)?;
                Box::new(BufWriter::with_capacity(CHUNK, OutputFile::open(&path)?))
            }
            Self::File(file) => Box::new(BufWriter::with_capacity(CHUNK, file)),
        })
    }
}

/// Starts a check, and gives its findings.
#[pyfunction]
pub(crate) fn check(arguments: Arguments<'_>) -> PyResult<Stream> {
    let mut session = Session::new(arguments.py());
    let prepared = arguments.prepare(&mut session, arguments.own_settings()?)?;
    let source = arguments.source(&mut session, &prepared.settings)?;
    let source = session.run(arguments.py(), |_| source())?;
    let output = Output::of(&arguments, &mut session)?;
    let format = match (&output, arguments.parsed("format")?) {
        (Some(_), Some(format)) => format,
        (Some(output), None) => output
            .path()
            .and_then(report::Format::of_path)
            .unwrap_or_default(),
        (None, Some(_)) => return Err(wrong("format", "it needs an output")),
        (None, None) => report::Format::Summary,
    };
    let mut options = report::Options::default();
    options.fail_on = arguments.parsed("fail_on")?.unwrap_or(Severity::Error);
    options.notes = arguments.flag("notes")? || options.fail_on == Severity::Note;
    let fail_on = options.fail_on;
    options.all = arguments.flag("all")?;
    session.stream(move |caller| {
        let checker = &prepared.checker;
        let out = match output {
            Some(output) => {
                options.rules = offprint::rules_of(checker);
                output.open(&source, &prepared.files)?
            }
            None => Box::new(io::sink()),
        };
        let mut reporter = Reporter::new(format, out, options);
        let each = |checked: Checked| {
            checked.report(&mut reporter)?;
            let findings = checked.into_findings();
            if findings.is_empty() {
                return Ok(());
            }
            caller.send(Event::Findings(findings))
        };
        let unread = offprint::check_each(source, checker, each, caller.progress())?;
        let totals = reporter.finish()?;
        Ok(vec![
            ("records", totals.records),
            ("errors", totals.errors),
            ("warnings", totals.warnings),
            ("notes", totals.notes),
            ("unread", unread),
            ("fails", (totals.reaches(fail_on) || unread > 0).into()),
        ])
    })
}

/// Starts reading, and gives the records.
#[pyfunction]
pub(crate) fn read(arguments: Arguments<'_>) -> PyResult<Stream> {
    let mut session = Session::new(arguments.py());
    let source = source_to_read(&arguments, &mut session)?;
    session.stream(move |caller| {
        let each = |record| caller.send(Event::Record(Box::new(record)));
        source.for_each_record(each, caller.progress())?;
        Ok(Vec::new())
    })
}

/// Answers a query, and gives the names of its columns, the answer to `ASK`, and its rows.
#[pyfunction]
pub(crate) fn query(arguments: Arguments<'_>) -> PyResult<(Vec<String>, Option<bool>, Stream)> {
    let mut session = Session::new(arguments.py());
    let text: String = arguments.required("query")?;
    let query = session.run(arguments.py(), move |_| Ok(offprint::query::find(&text)?))?;
    let source = source_to_read(&arguments, &mut session)?;
    let rows = session.run(arguments.py(), move |caller| {
        Ok(offprint::query::rows(source, &query, caller.progress())?)
    })?;
    let (columns, truth) = (rows.columns().to_vec(), rows.truth());
    let stream = session.stream(move |caller| {
        for row in rows {
            caller.send(Event::Row(row?))?;
        }
        Ok(Vec::new())
    })?;
    Ok((columns, truth, stream))
}

fn source_to_read(arguments: &Arguments<'_>, session: &mut Session) -> PyResult<Source> {
    let lifts = arguments.lifts()?;
    let source = arguments.source(session, &arguments.settings()?)?;
    let source = session.run(arguments.py(), |_| source())?;
    Ok(if lifts { source.lifted() } else { source })
}

/// Fixes files, and gives the fields of `offprint.Fixed`.
#[pyfunction]
pub(crate) fn fix(arguments: Arguments<'_>) -> PyResult<Bound<'_, PyDict>> {
    let py = arguments.py();
    let mut session = Session::new(py);
    let prepared = arguments.prepare_for_single_records(&mut session)?;
    let inputs = arguments.files(&mut session, &prepared.settings)?;
    let limit = arguments.fix_limit()?;
    let folder: Option<PathBuf> = arguments.get("output")?;
    let is_diff = arguments.flag("diff")?;
    if is_diff && folder.is_some() {
        return Err(wrong(
            "diff",
            "it writes nothing, and so contradicts output",
        ));
    }
    if !is_diff && inputs.has_stream() && (folder.is_some() || !inputs.is_one_file()) {
        let reason = "bytes and open files are fixed one at a time, and without output";
        return Err(wrong("inputs", reason));
    }
    let (report, content) = session.run(py, move |caller| {
        let fix = Fix::new(&prepared.checker).with_limit(limit);
        let progress = caller.progress();
        let mut content = (is_diff || inputs.has_stream()).then(Vec::new);
        let report = match (&mut content, &folder) {
            (Some(diff), _) if is_diff => fix.diff(inputs, diff, progress),
            (Some(text), _) => fix.write(inputs, text, progress),
            (None, Some(folder)) => fix.into_folder(inputs, folder, progress),
            (None, None) => fix.in_place(inputs, progress),
        };
        Ok((report?, content))
    })?;
    if let Some(file) = report.unwritten.first() {
        let location = Location::file(file.name.as_str());
        return Err(Failure::of("OutputError", file).at(Some(location)).into());
    }
    let severities = [Severity::Error, Severity::Warning, Severity::Note];
    let left = PyDict::new(py);
    for severity in severities {
        left.set_item(severity.as_str(), report.left(severity))?;
    }
    let skipped: Vec<_> = report.skipped.iter().map(|(name, _)| name).collect();
    let result = session.result(py)?;
    result.set_item("records", report.records)?;
    result.set_item("changed", report.changed)?;
    result.set_item("fixed", &report.fixed)?;
    result.set_item("left", left)?;
    result.set_item("written", &report.written)?;
    result.set_item("skipped", skipped)?;
    result.set_item("content", content.map(|bytes| PyBytes::new(py, &bytes)))?;
    Ok(result)
}

/// Converts records, and gives the fields of `offprint.Converted`.
#[pyfunction]
pub(crate) fn convert(arguments: Arguments<'_>) -> PyResult<Bound<'_, PyDict>> {
    let py = arguments.py();
    let mut session = Session::new(py);
    let output = Output::of(&arguments, &mut session)?;
    let (convert, limit) = arguments.conversion(output.as_ref().and_then(Output::path))?;
    let (checker, settings, files) = if limit.is_some() {
        let prepared = arguments.prepare_for_single_records(&mut session)?;
        (Some(prepared.checker), prepared.settings, prepared.files)
    } else {
        let settings = arguments.settings()?;
        let files = settings.files().map(Path::to_owned).collect();
        (None, settings, files)
    };
    let source = arguments.source(&mut session, &settings)?;
    let (converted, content) = session.run(py, move |caller| {
        let convert = match checker.as_ref().zip(limit) {
            Some((checker, limit)) => convert.with_fixes(checker, limit),
            None => convert,
        };
        let (source, progress) = (source()?, caller.progress());
        let mut content = None;
        let converted = match output {
            Some(Output::Path(folder)) if names_folder(&folder) => {
                convert.write_files(source, &folder, progress)
            }
            Some(output) => {
                let out = output.open(&source, &files)?;
                convert.write(source, out, progress)
            }
            None => convert.write(source, content.insert(Vec::new()), progress),
        };
        Ok((converted?, content))
    })?;
    let result = session.result(py)?;
    result.set_item("format", converted.format.name())?;
    result.set_item("records", converted.records)?;
    result.set_item("fixes", converted.fixes)?;
    result.set_item("losses", values::losses(&converted.losses))?;
    result.set_item("missing", &converted.missing)?;
    result.set_item("content", content.map(|bytes| PyBytes::new(py, &bytes)))?;
    Ok(result)
}
