//! Loading, harvesting and removing.

use std::path::PathBuf;

use offprint::Settings;
use offprint::repository::{Counts, Harvest, Intake, Repository};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::Arguments;
use crate::session::Session;

/// Loads records, and gives the fields of `offprint.Loaded`.
#[pyfunction]
pub(crate) fn load(folder: PathBuf, arguments: Arguments<'_>) -> PyResult<Bound<'_, PyDict>> {
    let mut session = Session::new(arguments.py());
    let (intake, settings) = intake(&arguments, &mut session)?;
    let source = arguments.source(&mut session, &settings)?;
    let counts = session.run(arguments.py(), move |caller| {
        let source = source()?;
        Ok(Repository::create(folder)?.load(source, &intake, caller.progress())?)
    })?;
    loaded(arguments.py(), &session, counts)
}

/// Harvests records, and gives the fields of `offprint.Harvested`.
#[pyfunction]
pub(crate) fn harvest(folder: PathBuf, arguments: Arguments<'_>) -> PyResult<Bound<'_, PyDict>> {
    let mut harvest = Harvest::new(arguments.required::<String>("url")?);
    harvest.prefix = arguments.get("prefix")?;
    harvest.set = arguments.get("set")?;
    harvest.all = arguments.flag("all")?;
    harvest.prune = arguments.flag("prune")?;
    harvest.from = arguments.parsed("from_date")?;
    harvest.until = arguments.parsed("until_date")?;
    harvest.overlap = arguments.get("overlap")?.unwrap_or(harvest.overlap);
    harvest.retry_policy = arguments.retry_policy()?;

    let mut session = Session::new(arguments.py());
    let (intake, _) = intake(&arguments, &mut session)?;
    let harvested = session.run(arguments.py(), move |caller| {
        Ok(Repository::create(folder)?.harvest(&harvest, &intake, caller.progress())?)
    })?;
    let result = loaded(arguments.py(), &session, harvested.counts)?;
    result.set_item("is_incomplete", harvested.is_incomplete)?;
    result.set_item("vanished", harvested.vanished)?;
    Ok(result)
}

/// Removes records, and gives their number and the identifiers that are unknown.
#[pyfunction]
pub(crate) fn remove(folder: PathBuf, arguments: Arguments<'_>) -> PyResult<(u64, Vec<String>)> {
    let ids = arguments.strings("ids")?;
    let removed = Session::new(arguments.py()).run(arguments.py(), move |caller| {
        Ok(Repository::open(folder)?.remove(ids, caller.progress())?)
    })?;
    Ok((removed.records, removed.unknown))
}

fn intake(arguments: &Arguments<'_>, session: &mut Session) -> PyResult<(Intake, Settings)> {
    let prepared = arguments.prepare_for_single_records(session)?;
    let mut intake = Intake::default();
    intake.checker = prepared.checker;
    intake.fix = arguments.flag("fix")?;
    intake.require_valid = arguments.flag("require_valid")?;
    Ok((intake, prepared.settings))
}

fn loaded<'py>(py: Python<'py>, session: &Session, counts: Counts) -> PyResult<Bound<'py, PyDict>> {
    let result = session.result(py)?;
    result.set_item("added", counts.added)?;
    result.set_item("changed", counts.changed)?;
    result.set_item("unchanged", counts.unchanged)?;
    result.set_item("refused", counts.refused)?;
    result.set_item("removed", counts.removed)?;
    result.set_item("invalid", counts.invalid)?;
    result.set_item("fixed", counts.fixed)?;
    Ok(result)
}
