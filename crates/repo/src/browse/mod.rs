//! The catalogue as a site reads it: search, facets, quality, and the lists of OAI-PMH.

mod headings;
mod listing;
mod newest;
mod quality;
mod search;

use rusqlite::{Params, Row};

pub use listing::{Listed, Selection};
pub use newest::Recency;
pub use quality::{Quality, RuleCount};
pub use search::{Facets, Found, Hit, Search};

use crate::{Catalogue, Error};

impl Catalogue {
    /// Runs `work`, for which this connection sees no change that comes meanwhile.
    pub fn at_one_moment<T>(&self, work: impl FnOnce() -> T) -> T {
        let _snapshot = self.read_transaction();
        work()
    }

    pub(crate) fn rows<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>, Error> {
        let mut statement = self.connection.prepare_cached(sql)?;
        Ok(statement
            .query_map(parameters, read)?
            .collect::<Result<_, _>>()?)
    }
}

fn count(row: &Row<'_>, column: usize) -> rusqlite::Result<u64> {
    row.get(column).map(i64::unsigned_abs)
}

fn integer(number: u64) -> i64 {
    i64::try_from(number).unwrap_or(i64::MAX)
}
