//! The cells of a table, on the workers of a cluster.

use std::num::NonZero;
use std::sync::Arc;

use offprint::{Checker, Control, Document, Documents, Fix, Resolver, Settings};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyList};

use crate::arguments::Arguments;
use crate::failure::Failure;
use crate::session::Session;
use crate::values;

/// Compiles the checker once to find its faults, and gives its settings with all their files.
#[pyfunction]
pub(crate) fn pack_settings(arguments: Arguments<'_>) -> PyResult<Bound<'_, PyBytes>> {
    let mut session = Session::new(arguments.py());
    let prepared = arguments.prepare_for_single_records(&mut session)?;
    let mut settings = prepared.settings;
    settings.ensure_for_single_records().or_else(|_| {
        settings
            .rule_sets
            .retain(|set| *set != offprint::RuleSet::Duplicates);
        let warning = "the settings ask for duplicates, which are not sought on Spark";
        crate::session::say(arguments.py(), "warn", warning)
    })?;
    let packed = session.run(arguments.py(), move |_| Ok(settings.pack()?))?;
    Ok(PyBytes::new(arguments.py(), &packed))
}

/// A compiled checker. Each method takes the names and the contents of cells, and the options.
#[pyclass(frozen, module = "_offprint.native")]
pub(crate) struct Worker {
    checker: Arc<Checker>,
    resolver: Resolver,
}

type Cells = Vec<(String, Option<PyBackedBytes>)>;

#[pymethods]
impl Worker {
    #[new]
    fn new(py: Python<'_>, packed_settings: PyBackedBytes) -> PyResult<Self> {
        let packed = packed_settings.to_vec();
        Session::new(py).run(py, move |_| {
            let settings = Settings::unpack(&packed)?;
            Ok(Self {
                checker: Arc::new(settings.checker()?),
                resolver: settings.resolver(),
            })
        })
    }

    /// For each cell, its findings.
    fn check<'py>(&self, cells: Cells, options: Arguments<'py>) -> PyResult<Bound<'py, PyList>> {
        let py = options.py();
        let results = self.run(cells, &options, Documents::check)?;
        let results = results
            .iter()
            .map(|findings| values::findings(py, findings));
        PyList::new(py, results.collect::<PyResult<Vec<_>>>()?)
    }

    /// For each cell, its fixed content, whether that has changed, and its findings.
    fn fix<'py>(&self, cells: Cells, options: Arguments<'py>) -> PyResult<Bound<'py, PyList>> {
        let py = options.py();
        let limit = options.fix_limit()?;
        let results = self.run(cells, &options, move |documents, checker| {
            documents.fix(Fix::new(checker).with_limit(limit))
        })?;
        let list = PyList::empty(py);
        for fixed in results {
            let findings = values::findings(py, &fixed.findings)?;
            list.append((PyBytes::new(py, &fixed.content), fixed.is_changed, findings))?;
        }
        Ok(list)
    }

    /// For each cell, what was written, the number of records, the losses and the findings.
    fn convert<'py>(&self, cells: Cells, options: Arguments<'py>) -> PyResult<Bound<'py, PyList>> {
        let py = options.py();
        let (convert, limit) = options.conversion(None)?;
        let results = self.run(cells, &options, move |documents, checker| match limit {
            Some(limit) => documents.convert(&convert.with_fixes(checker, limit)),
            None => documents.convert(&convert),
        })?;
        let list = PyList::empty(py);
        for converted in results {
            let content = converted.content.map(|bytes| PyBytes::new(py, &bytes));
            let findings = values::findings(py, &converted.findings)?;
            list.append((
                content,
                converted.records,
                values::losses(&converted.losses),
                findings,
            ))?;
        }
        Ok(list)
    }
}

impl Worker {
    fn run<T: Send + 'static>(
        &self,
        cells: Cells,
        options: &Arguments<'_>,
        work: impl FnOnce(&Documents, &Checker) -> Result<T, offprint::Error> + Send + 'static,
    ) -> PyResult<T> {
        let is_text = options.flag("is_text")?;
        let document = |(name, content): (String, Option<PyBackedBytes>)| {
            let content = content.as_deref().unwrap_or_default();
            match is_text.then(|| str::from_utf8(content)) {
                Some(Ok(text)) => Document::text(name, text.to_owned()),
                _ => Document::bytes(name, content.to_vec()),
            }
        };
        let documents = Documents::new(cells.into_iter().map(document).collect())
            .with_format(options.parsed("from_")?)
            .with_resolver(self.resolver.clone());
        let control = Control::new().with_threads(options.required::<NonZero<usize>>("threads")?);
        let checker = Arc::clone(&self.checker);
        Session::under(options.py(), control).run(options.py(), move |_| {
            work(&documents, &checker).map_err(Failure::from)
        })
    }
}
