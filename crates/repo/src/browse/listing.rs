//! Records and tombstones in the order of their first loading, for harvesters and crawlers.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::Timestamp;
use rusqlite::{Row, params};

use super::{count, integer};
use crate::{Catalogue, Error, Stored};

/// What a [`Selection`] asks, by its four parameters. A set holds the sets below it.
const SELECTED: &str = "datestamp BETWEEN ?1 AND ?2 AND swap >= ?3 AND (?4 IS NULL OR EXISTS (
    SELECT 1 FROM sets WHERE sets.key = records.key AND instr(spec || ':', ?4 || ':') = 1))";

/// Which records and tombstones a harvester wants.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// When they last changed, in Unix seconds.
    pub seconds: RangeInclusive<i64>,
    /// The set that they belong to.
    pub set: Option<String>,
    /// Whether they must be SWAP works.
    pub only_swap: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            seconds: i64::MIN..=i64::MAX,
            set: None,
            only_swap: false,
        }
    }
}

/// A record or a tombstone, with what its OAI-PMH header says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// Its place in every list, which never changes. The first is 1.
    pub key: u64,
    /// The record.
    pub stored: Stored,
    /// Whether it is, or was, a SWAP work.
    pub is_swap: bool,
    /// The sets that it belongs to, in their order.
    pub sets: Vec<String>,
}

#[expect(
    clippy::missing_errors_doc,
    reason = "each fails only if the catalogue cannot be read"
)]
impl Catalogue {
    /// The record with this slug, or its tombstone.
    pub fn listed(&self, slug: &str) -> Result<Option<Listed>, Error> {
        Ok(self
            .rows(&listing("slug = ?"), [slug], |row| self.read_listed(row))?
            .pop())
    }

    /// Passes what is selected and comes after the key `after` to `take`, while that returns true.
    pub fn each_selected(
        &self,
        selection: &Selection,
        after: u64,
        mut take: impl FnMut(Listed) -> bool,
    ) -> Result<(), Error> {
        let Selection {
            seconds,
            set,
            only_swap,
        } = selection;
        let sql = listing(&format!("{SELECTED} AND key > ?5 ORDER BY key"));
        let mut statement = self.connection.prepare_cached(&sql)?;
        let mut rows = statement.query(params![
            seconds.start(),
            seconds.end(),
            only_swap,
            set,
            integer(after)
        ])?;
        while let Some(row) = rows.next()? {
            if !take(self.read_listed(row)?) {
                break;
            }
        }
        Ok(())
    }

    /// How many records and tombstones are selected.
    pub fn count_selected(&self, selection: &Selection) -> Result<u64, Error> {
        let Selection {
            seconds,
            set,
            only_swap,
        } = selection;
        let sql = format!("SELECT count(*) FROM records WHERE {SELECTED}");
        let parameters = params![seconds.start(), seconds.end(), only_swap, set];
        Ok(self
            .connection
            .query_row(&sql, parameters, |row| count(row, 0))?)
    }

    /// The oldest datestamp or, in an empty catalogue, the start of 1970.
    pub fn earliest_datestamp(&self) -> Result<Timestamp, Error> {
        let sql = "SELECT coalesce(min(datestamp), 0) FROM records";
        Ok(self.connection.query_row(sql, [], |row| time(row, 0))?)
    }

    /// The sets that records belong to, and those above them, in order.
    pub fn sets(&self) -> Result<Vec<String>, Error> {
        let specs: Vec<String> =
            self.rows("SELECT DISTINCT spec FROM sets", [], |row| row.get(0))?;
        let above = specs
            .iter()
            .flat_map(|spec| spec.match_indices(':').map(|(at, _)| &spec[..at]));
        let all: BTreeSet<_> = above.chain(specs.iter().map(String::as_str)).collect();
        Ok(all.into_iter().map(str::to_owned).collect())
    }

    /// How many records have not been removed.
    pub fn live_records(&self) -> Result<u64, Error> {
        let sql = "SELECT count(*) FROM records WHERE NOT deleted";
        Ok(self.connection.query_row(sql, [], |row| count(row, 0))?)
    }

    /// How many of those have a private statement.
    pub fn records_with_private(&self) -> Result<u64, Error> {
        let sql = "SELECT count(*) FROM records WHERE private AND NOT deleted";
        Ok(self.connection.query_row(sql, [], |row| count(row, 0))?)
    }

    /// The slugs and datestamps of some of the records that have not been removed.
    pub fn slugs(&self, offset: u64, limit: u64) -> Result<Vec<(String, Timestamp)>, Error> {
        let sql =
            "SELECT slug, datestamp FROM records WHERE NOT deleted ORDER BY key LIMIT ? OFFSET ?";
        self.rows(sql, [limit, offset].map(integer), |row| {
            Ok((row.get(0)?, time(row, 1)?))
        })
    }

    fn read_listed(&self, row: &Row<'_>) -> rusqlite::Result<Listed> {
        let stored = Stored::from_row(row, self.audience)?;
        let sets = if let Some(record) = &stored.record {
            record
                .header
                .iter()
                .flat_map(|header| header.sets.clone())
                .collect()
        } else {
            let mut statement = self
                .connection
                .prepare_cached("SELECT spec FROM sets WHERE key = ?")?;
            statement
                .query_map([stored.key], |row| row.get(0))?
                .collect::<Result<_, _>>()?
        };
        Ok(Listed {
            key: stored.key.unsigned_abs(),
            stored,
            is_swap: row.get("swap")?,
            sets,
        })
    }
}

fn listing(condition: &str) -> String {
    let columns = Stored::COLUMNS;
    format!("SELECT {columns}, swap FROM records LEFT JOIN contents USING (key) WHERE {condition}")
}

fn time(row: &Row<'_>, column: usize) -> rusqlite::Result<Timestamp> {
    Ok(Timestamp::from_second(row.get(column)?).unwrap_or_default())
}
