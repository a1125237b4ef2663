//! The newest records, for a feed.

use jiff::civil::Date;
use rusqlite::params;

use super::integer;
use crate::{Catalogue, Error, Stored};

/// What makes a record new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recency {
    /// It was added or changed lately. Of those that were at one time, the latest work is newest.
    Changed,
    /// It was published lately, whenever it was loaded.
    Published,
}

impl Catalogue {
    /// Some of the records, the newest first. A date after `today` counts as none.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read.
    pub fn newest(
        &self,
        recency: Recency,
        today: Date,
        offset: u64,
        limit: u64,
    ) -> Result<Vec<Stored>, Error> {
        let _snapshot = self.read_transaction();
        let sql = "SELECT slug FROM records WHERE NOT deleted
                   ORDER BY iif(?1, datestamp, 0) DESC, iif(date <= ?2, date, 0) DESC, key DESC
                   LIMIT ?3 OFFSET ?4";
        let today = i32::from(today.year()) * 10_000
            + i32::from(today.month()) * 100
            + i32::from(today.day());
        let by_change = recency == Recency::Changed;
        let parameters = params![by_change, today, integer(limit), integer(offset)];
        let slugs: Vec<String> = self.rows(sql, parameters, |row| row.get(0))?;
        let records = slugs.iter().map(|slug| self.get_by_slug(slug));
        records.filter_map(Result::transpose).collect()
    }
}
