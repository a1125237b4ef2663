//! Why shapes cannot be loaded, and why a check cannot be finished.

use std::error::Error;
use std::sync::Arc;

use offprint_model::Location;
use offprint_shacl::ValidationError;

/// A query of the shapes could not be evaluated, or reported a failure.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct CheckError(#[from] ValidationError);

/// Why files could not be used as shapes, or as an ontology.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{location}: {message}")]
#[non_exhaustive]
pub struct ShapesFileError {
    /// Where the fault is.
    pub location: Location,
    /// What it is.
    pub message: String,
    cause: Option<Cause>,
}

/// The box makes the pointer thin, which keeps results with this error small.
#[derive(Clone, Debug)]
struct Cause(Arc<Box<dyn Error + Send + Sync>>);

// An error is only ever read, so a panic cannot leave it half changed.
impl std::panic::UnwindSafe for Cause {}
impl std::panic::RefUnwindSafe for Cause {}

impl ShapesFileError {
    pub(crate) fn new(location: Location, message: impl Into<String>) -> Self {
        Self {
            location,
            message: message.into(),
            cause: None,
        }
    }

    pub(crate) fn caused_by(mut self, cause: impl Error + Send + Sync + 'static) -> Self {
        self.cause = Some(Cause(Arc::new(Box::new(cause))));
        self
    }

    /// The error behind this one, such as an [`std::io::Error`], for a caller to downcast. It is
    /// not given as [`Error::source`], because the message quotes it already.
    pub fn underlying(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.cause.as_ref().map(|cause| &**cause.0)
    }
}
