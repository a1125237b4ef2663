//! What can go wrong with a repository.

use std::io;
use std::path::PathBuf;

use oxigraph::store::StorageError;
use rusqlite::ErrorCode;

/// A failure to read or to change a repository.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The folder holds no catalogue.
    #[error("{0} is no repository; `offprint load` and `offprint harvest` make one")]
    NoRepository(PathBuf),
    /// A later version wrote the catalogue.
    #[error(
        "{folder} has format {found}, and this version of offprint reads up to format {}; \
         it is left untouched",
        crate::catalogue::FORMAT
    )]
    NewerFormat {
        /// The repository.
        folder: PathBuf,
        /// Its format.
        found: i64,
    },
    /// Another process is doing the same job.
    #[error("another process is writing to {0}; try again when it has ended")]
    Busy(PathBuf),
    /// A file of the repository cannot be used.
    #[error("cannot use {path}")]
    File {
        /// The file or the folder.
        path: PathBuf,
        /// Why.
        source: io::Error,
    },
    /// The disk refused a write.
    #[error("cannot write the catalogue ({0}); is the disk full? What was stored before is intact")]
    Disk(String),
    /// SQLite reports a fault.
    #[error("cannot use the catalogue: {0}")]
    Catalogue(String),
    /// The URL of a server is not fit for use.
    #[error("cannot use this URL: {0}")]
    Url(&'static str),
    /// The bearer token is not fit for use.
    #[error("OFFPRINT_TOKEN holds a character that cannot be sent in a header")]
    Token,
    /// The options of a harvest contradict each other.
    #[error("{0}")]
    Options(&'static str),
    /// A catalogue that is read without locks was written to.
    #[error(
        "{0} changed while it was read, and SQLite cannot follow that in a folder that may not \
         be written; run the command again"
    )]
    Changed(PathBuf),
    /// A server failed, or broke its protocol.
    #[error("{url}: {reason}")]
    Server {
        /// The server.
        url: String,
        /// What it did.
        reason: String,
    },
    /// A query in the user's shapes failed.
    #[error(transparent)]
    Check(#[from] offprint_check::CheckError),
    /// Oxigraph reports a fault.
    #[error("cannot use the query index: {0}")]
    Index(String),
}

impl Error {
    /// Says of a server's failure what was being done.
    pub(crate) fn during(self, what: &str) -> Self {
        match self {
            Self::Server { url, reason } => Self::Server {
                url,
                reason: format!("{reason} (at the {what})"),
            },
            other => other,
        }
    }

    pub(crate) fn file(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Self {
        |source| Self::File {
            path: path.into(),
            source,
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Self::Disk(error.to_string()),
            _ => Self::Catalogue(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Catalogue(format!("a record is damaged: {error}"))
    }
}

impl From<StorageError> for Error {
    fn from(error: StorageError) -> Self {
        Self::Index(error.to_string())
    }
}
