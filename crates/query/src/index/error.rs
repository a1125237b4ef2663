//! What can go wrong with the index.

use std::io;

/// A file of the index does not hold what was written to it.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the query index is damaged")]
pub struct Damaged;

/// Why an index cannot be opened or changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum IndexError {
    /// It must be built again.
    #[error(transparent)]
    Damaged(#[from] Damaged),
    /// Another version of Offprint wrote it, which may have mapped records to other triples.
    #[error("the query index is of another version")]
    OtherVersion,
    /// It has no number left for a new term.
    #[error("the query index has reached its limit of a billion terms")]
    Full,
    /// One of its files cannot be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
}
