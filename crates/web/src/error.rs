//! Why a site cannot be served or written.

use std::io;
use std::path::PathBuf;

/// Why a site cannot be served or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The base is not the address of a site.
    #[error("the base {0:?} must be an http or https address, without a query or a fragment")]
    Base(String),
    /// The administrator's address is not one that OAI-PMH accepts.
    #[error("{0:?} is not an e-mail address")]
    Email(String),
    /// The repository cannot be read.
    #[error(transparent)]
    Repository(#[from] offprint_repo::Error),
    /// The server cannot run.
    #[error("cannot serve")]
    Serve(#[source] io::Error),
    /// A file of the site cannot be written or removed.
    #[error("cannot write {}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// A file that the site needs is there already, and is someone else's.
    #[error("{} is in the way, and Offprint did not write it: move it, or choose another folder", .0.display())]
    InTheWay(PathBuf),
    /// The folder of the site is that of the repository, or one above it.
    #[error("{} holds the repository, which would be published with the site; write somewhere else", .0.display())]
    HoldsRepository(PathBuf),
}
