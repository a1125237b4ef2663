//! What a harvest asks of the [`Load`] that it writes with.

use rusqlite::params;

use super::rows::Rows;
use super::{Arrivals, Load};
use crate::Error;

/// A stored record that its source no longer lists.
pub(crate) struct Unlisted {
    /// The identifier at the source.
    pub(crate) identifier: String,
    /// The identifier in the catalogue.
    pub(crate) id: String,
}

impl Load<'_> {
    pub(crate) fn begin_harvest(&mut self, arrivals: Arrivals) -> Result<(), Error> {
        self.commit()?;
        self.catalogue.connection.execute_batch(
            "DROP TABLE IF EXISTS temp.arrived;
             CREATE TEMP TABLE arrived (identifier, prefix, is_usable, PRIMARY KEY (identifier, prefix))
                 WITHOUT ROWID;
             DROP TABLE IF EXISTS temp.counted;
             CREATE TEMP TABLE counted (key INTEGER PRIMARY KEY, outcome, is_invalid, is_fixed)",
        )?;
        self.arrivals = Some(arrivals);
        Ok(())
    }

    /// Says which of the harvest's formats the next records are in.
    pub(crate) fn begin_format(&mut self, index: usize) {
        if let Some(arrivals) = &mut self.arrivals {
            arrivals.current = index;
        }
    }

    /// Whether more records should be seen before a commit, to tell if the source has moved here.
    pub(crate) fn wants_more_records(&self) -> bool {
        self.arrivals
            .as_ref()
            .is_some_and(|arrivals| arrivals.comparisons.are_open())
    }

    /// Whether a record has been committed in the current format during this harvest.
    pub(crate) fn has_arrived(&self, identifier: &str) -> Result<bool, Error> {
        let Some(arrivals) = &self.arrivals else {
            return Ok(false);
        };
        let rows = Rows::begin(self.catalogue, 0)?;
        Ok(Arrivals::has_arrived(&rows, identifier, arrivals.prefix())?)
    }

    /// The source's records in `set` that no list of this harvest has named. `None` if that cannot
    /// be told, since the lists named no record, or held one whose identifier could not be read.
    pub(crate) fn unlisted(&self, set: Option<&str>) -> Result<Option<Vec<Unlisted>>, Error> {
        let arrivals = self
            .arrivals
            .as_ref()
            .filter(|arrivals| !arrivals.has_unnamed_refusal);
        let Some(arrivals) = arrivals else {
            return Ok(None);
        };
        let sql = "SELECT identifier, id FROM origins JOIN records USING (key)
                   WHERE source = ?1 AND NOT deleted
                       AND (prefix = '' OR instr(?3, ' ' || prefix || ' '))
                       AND identifier NOT IN (SELECT identifier FROM arrived)
                       AND (?2 IS NULL OR EXISTS (SELECT 1 FROM sets
                           WHERE sets.key = records.key AND instr(spec || ':', ?2 || ':') = 1))
                   ORDER BY key";
        let prefixes = format!(" {} ", arrivals.prefixes.join(" "));
        let unlisted =
            self.catalogue
                .rows(sql, params![arrivals.source, set, prefixes], |row| {
                    Ok(Unlisted {
                        identifier: row.get(0)?,
                        id: row.get(1)?,
                    })
                })?;
        let is_empty = self.catalogue.number("SELECT count(*) FROM arrived", [])? == 0;
        Ok((unlisted.is_empty() || !is_empty).then_some(unlisted))
    }

    /// Drops what has not been committed, and reports the records that came in no format.
    pub(crate) fn end_harvest(&mut self) -> Result<(), Error> {
        self.pending = self
            .arrivals
            .take()
            .into_iter()
            .flat_map(Arrivals::into_refusals)
            .collect();
        self.commit()
    }
}
