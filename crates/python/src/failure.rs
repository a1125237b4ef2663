//! The library's errors as the exceptions of `offprint._errors`.

use std::fmt::Write;
use std::io;

use offprint::query::QueryError;
use offprint::repository::RepositoryError;
use offprint::{Error, Location, OptionsError, SettingsError};
use pyo3::prelude::*;

/// An exception that is yet to be raised. Making one needs no hold on the interpreter.
#[derive(Debug)]
pub(crate) struct Failure {
    class: &'static str,
    message: String,
    location: Option<Box<Location>>,
    /// What the system said, for `__cause__`.
    cause: Option<io::Error>,
}

impl Failure {
    pub(crate) fn new(class: &'static str, message: impl Into<String>) -> Self {
        Self {
            class,
            message: message.into(),
            location: None,
            cause: None,
        }
    }

    /// An option is wrong.
    pub(crate) fn option(message: impl Into<String>) -> Self {
        Self::new("OptionError", message)
    }

    pub(crate) fn of(class: &'static str, error: &(dyn std::error::Error + 'static)) -> Self {
        let mut failure = Self::new(class, error.to_string());
        for cause in std::iter::successors(error.source(), |cause| cause.source()) {
            _ = write!(failure.message, ": {cause}");
            if let Some(system) = cause.downcast_ref::<io::Error>() {
                failure.cause = Some(io::Error::new(system.kind(), system.to_string()));
            }
        }
        failure
    }

    pub(crate) fn at(self, location: Option<Location>) -> Self {
        Self {
            location: location.map(Box::new),
            ..self
        }
    }

    fn raise(self, py: Python<'_>) -> PyResult<PyErr> {
        let at = self.location.as_deref();
        let class = py.import("offprint._errors")?.getattr(self.class)?;
        let exception = class.call1((
            self.message,
            at.map(|at| &*at.file),
            at.and_then(|at| at.line),
            at.and_then(|at| at.column),
        ))?;
        let error = PyErr::from_value(exception);
        error.set_cause(py, self.cause.map(PyErr::from));
        Ok(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| failure.raise(py).unwrap_or_else(|other| other))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of(class_of(&error), &error).at(error.location())
    }
}

fn class_of(error: &Error) -> &'static str {
    match error {
        Error::Options(_)
        | Error::Base(_)
        | Error::Query(QueryError::Format(_))
        | Error::Repository(RepositoryError::Options(_) | RepositoryError::Url(_)) => "OptionError",
        Error::Input(_)
        | Error::NoRecord(_)
        | Error::Unread(_)
        | Error::UnresolvedContext(_)
        | Error::InvalidData(_)
        | Error::NothingEditable
        | Error::IsRepository(_)
        | Error::Graph(_)
        | Error::Read { .. } => "InputError",
        Error::Check(_) | Error::Repository(RepositoryError::Check(_)) => "ShapesError",
        Error::Query(_) | Error::UnknownQuery(_) => "QueryError",
        Error::Write { .. } | Error::Output(_) => "OutputError",
        Error::Repository(RepositoryError::Server { .. }) => "ServerError",
        Error::Repository(_) => "RepositoryError",
        Error::Stopped { source, .. } => class_of(source),
        _ => "Error",
    }
}

impl From<SettingsError> for Failure {
    fn from(error: SettingsError) -> Self {
        let class = match error {
            SettingsError::Shapes(_) => "ShapesError",
            _ => "OptionError",
        };
        Self::of(class, &error).at(error.location())
    }
}

impl From<OptionsError> for Failure {
    fn from(error: OptionsError) -> Self {
        Error::from(error).into()
    }
}

impl From<offprint::InputError> for Failure {
    fn from(error: offprint::InputError) -> Self {
        Error::from(error).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Error::from(error).into()
    }
}
