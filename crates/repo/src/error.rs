//! What can go wrong with a repository.

use std::io;
use std::path::PathBuf;

use offprint_query::index::IndexError;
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
        crate::FORMAT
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
    #[error("cannot write the catalogue (is the disk full? What was stored before is intact)")]
    Disk(#[source] Cause),
    /// SQLite reports a fault, or what it holds is damaged.
    #[error("cannot use the catalogue")]
    Catalogue(#[source] Cause),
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
        /// The kind of failure.
        fault: ServerFault,
        /// What it did, without any key or token that it repeated.
        reason: String,
    },
    /// A query in the user's shapes failed.
    #[error(transparent)]
    Check(#[from] offprint_check::CheckError),
    /// The query index cannot be read or written.
    #[error("cannot use the query index")]
    Index(#[source] Cause),
    /// The caller stopped it.
    #[error(transparent)]
    Cancelled(#[from] offprint_work::Cancelled),
}

/// The error of a library below, whose type is no part of this one's interface.
type Cause = Box<dyn std::error::Error + Send + Sync>;

/// How a server failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServerFault {
    /// It could not be reached, or the connection broke.
    Connection,
    /// Its certificate is not trusted.
    Certificate,
    /// It did not answer in time.
    Timeout,
    /// It answered with this HTTP status.
    Status(u16),
    /// Its answer breaks the protocol, or is a refusal within it.
    Protocol,
}

impl Error {
    /// Says of a server's failure what was being done.
    pub(crate) fn during(self, what: &str) -> Self {
        match self {
            Self::Server { url, fault, reason } => Self::Server {
                url,
                fault,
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
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Self::Disk(error.into()),
            _ => Self::Catalogue(error.into()),
        }
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Catalogue(error.into())
    }
}

impl From<IndexError> for Error {
    fn from(error: IndexError) -> Self {
        Self::Index(error.into())
    }
}
