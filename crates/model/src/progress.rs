//! What an operation tells while it runs.

use std::path::PathBuf;

use crate::finding::Finding;

/// What an operation tells its caller while it runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// So many records are done, of so many if that is known.
    Records(u64, Option<u64>),
    /// So many changes of so many are in the query index.
    Indexed(u64, u64),
    /// So many queries of so many have run.
    Queries(u64, u64),
    /// Something that the user should know, such as why it waits.
    Notice(String),
    /// Something in the input is wrong. An error usually means that it is left out.
    Finding(Box<Finding>),
    /// A fixed file has been written.
    Written(PathBuf),
}

impl From<Finding> for Progress {
    fn from(finding: Finding) -> Self {
        Self::Finding(Box::new(finding))
    }
}
