//! Changing the catalogue.

use std::fmt;
use std::fs::File;

use offprint_model::{Finding, Severity};
use rusqlite::params;
use serde::Serialize;

use super::batch::{Batch, Change, Row, to_json};
use super::rows::{Outcome, Rows};
use super::{Arrivals, Catalogue, files};
use crate::Error;
use offprint_model::repository_rules::WITHDRAWN;

/// A commit follows this many changes, or this many bytes of records.
const COMMIT_AFTER: (usize, usize) = (1000, 16 << 20);

/// How many records a load has dealt with, by what became of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Those that the repository did not hold.
    pub added: u64,
    /// Those that replaced a different one.
    pub changed: u64,
    /// Those that it held already.
    pub unchanged: u64,
    /// Those that were not stored: unreadable, invalid when they had to be valid, or duplicates.
    pub refused: u64,
    /// Those that were removed.
    pub removed: u64,
    /// Of the added, changed and unchanged ones, those that have an error.
    pub invalid: u64,
    /// Of the same, those that fixes changed on their way in.
    pub fixed: u64,
}

/// What became of a stored record.
#[derive(Clone, Copy)]
struct Counted {
    outcome: Outcome,
    is_invalid: bool,
    is_fixed: bool,
}

impl Counts {
    /// Counts a record or, with a `step` of -1, takes that back.
    fn count(&mut self, record: Counted, step: i64) {
        let of_outcome = match record.outcome {
            Outcome::Added => &mut self.added,
            Outcome::Changed => &mut self.changed,
            Outcome::Unchanged => &mut self.unchanged,
        };
        let counts = [
            Some(of_outcome),
            record.is_invalid.then_some(&mut self.invalid),
            record.is_fixed.then_some(&mut self.fixed),
        ];
        for count in counts.into_iter().flatten() {
            *count = count.saturating_add_signed(step);
        }
    }

    /// Counts a harvested record once, in however many formats it has been stored.
    fn count_once(&mut self, rows: &Rows<'_>, key: i64, mut record: Counted) -> Result<(), Error> {
        const OUTCOMES: [Outcome; 3] = [Outcome::Unchanged, Outcome::Changed, Outcome::Added];
        let sql = "SELECT outcome, is_invalid, is_fixed FROM counted WHERE key = ?";
        if let Some((outcome, is_invalid, is_fixed)) = rows.find::<(u8, _, _)>(sql, [key])? {
            let outcome = OUTCOMES[usize::from(outcome)];
            self.count(
                Counted {
                    outcome,
                    is_invalid,
                    is_fixed,
                },
                -1,
            );
            record.outcome = record.outcome.max(outcome);
        }
        self.count(record, 1);
        let counted = params![
            key,
            record.outcome as u8,
            record.is_invalid,
            record.is_fixed
        ];
        Ok(rows.execute("REPLACE INTO counted VALUES (?, ?, ?, ?)", counted)?)
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            added,
            changed,
            unchanged,
            refused,
            removed,
            ..
        } = self;
        write!(
            f,
            "{added} added, {changed} changed, {unchanged} unchanged, {refused} refused"
        )?;
        if *removed > 0 {
            write!(f, ", {removed} removed")
        } else {
            Ok(())
        }
    }
}

type Report<'a> = Box<dyn FnMut(&[Finding]) + 'a>;

/// The one writer of a repository. Each commit holds only whole records.
pub struct Load<'a> {
    pub(crate) catalogue: &'a Catalogue,
    report: Report<'a>,
    pub(super) pending: Vec<Change>,
    pending_bytes: usize,
    counts: Counts,
    /// In a harvest, what has arrived. There a record replaces one of the same load.
    pub(super) arrivals: Option<Arrivals>,
    _lock: File,
}

impl Catalogue {
    /// Starts to write. `report` is told why each refused record was refused.
    ///
    /// # Errors
    ///
    /// If another process is writing.
    pub fn load<'a>(&'a self, report: impl FnMut(&[Finding]) + 'a) -> Result<Load<'a>, Error> {
        let lock = self.lock("writer.lock")?;
        self.connection.execute_batch(
            "PRAGMA synchronous = FULL; PRAGMA cache_size = -32000; PRAGMA journal_size_limit = 67108864;
             DROP TABLE IF EXISTS temp.seen;
             CREATE TEMP TABLE seen (slug TEXT PRIMARY KEY, fingerprint, place) WITHOUT ROWID",
        )?;
        Ok(Load {
            catalogue: self,
            report: Box::new(report),
            pending: Vec::new(),
            pending_bytes: 0,
            counts: Counts::default(),
            arrivals: None,
            _lock: lock,
        })
    }

    pub(crate) fn set_cursor(&self, name: &str, cursor: &impl Serialize) -> Result<(), Error> {
        self.connection.execute(
            "REPLACE INTO cursors VALUES (?, ?)",
            [name, &to_json(cursor)],
        )?;
        Ok(())
    }
}

impl Load<'_> {
    /// Takes the changes of a batch, and commits if enough have gathered.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be written. Earlier commits stand.
    pub fn apply(&mut self, batch: Batch) -> Result<(), Error> {
        if let Some(arrivals) = &mut self.arrivals {
            let rows = Rows::begin(self.catalogue, 0)?;
            batch
                .changes
                .iter()
                .try_for_each(|change| arrivals.compare(&rows, change))?;
        }
        for change in batch.changes {
            if let Change::Store(row) = &change {
                self.pending_bytes += row.json.len();
            }
            self.pending.push(change);
        }
        if self.pending.len() >= COMMIT_AFTER.0 || self.pending_bytes >= COMMIT_AFTER.1 {
            self.commit()?;
        }
        Ok(())
    }

    /// Puts all changes so far on the disk. Those that are never committed are lost.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be written. Earlier commits stand.
    pub fn commit(&mut self) -> Result<(), Error> {
        let transaction = self.catalogue.transaction()?;
        let datestamp = self.catalogue.begin_datestamp()?;
        let mut rows = Rows::begin(self.catalogue, datestamp.seconds)?;
        let mut counts = self.counts;
        let mut findings = Vec::new();
        self.pending_bytes = 0;
        for change in std::mem::take(&mut self.pending) {
            let admitted = match (change, &mut self.arrivals) {
                (change, Some(arrivals)) => arrivals.admit(&rows, change, &mut findings)?,
                (Change::Store(row), None) => Some(files::admit(&rows, row, &mut findings)?),
                (Change::Remove(id), None) => {
                    Some(Change::Remove(files::stored_id(&rows, &id)?.unwrap_or(id)))
                }
                (change, None) => Some(change),
            };
            match admitted {
                Some(Change::Store(row)) => match row.withdrawal {
                    Some(reason) => {
                        counts.removed += u64::from(rows.remove(&row.id)?);
                        let message = format!("{} is left out as withdrawn: {reason}", row.id);
                        findings.push(row.finding(&WITHDRAWN, message));
                    }
                    None => self.store(&mut rows, &row, &mut counts)?,
                },
                Some(Change::Remove(id)) => {
                    counts.removed += u64::from(rows.remove(&id)?);
                    rows.execute("DELETE FROM seen WHERE slug = ?", [offprint_rdf::slug(&id)])?;
                }
                Some(Change::Refuse(reasons)) => {
                    counts.refused += 1;
                    findings.extend(reasons);
                }
                Some(Change::Remark(finding)) => findings.push(*finding),
                None => {}
            }
        }
        rows.end()?;
        transaction.commit()?;
        drop(datestamp);
        tracing::debug!(%counts, "committed");
        self.counts = counts;
        (self.report)(&findings);
        Ok(())
    }

    fn store(&self, rows: &mut Rows<'_>, row: &Row, counts: &mut Counts) -> Result<(), Error> {
        let (key, outcome) = rows.store(row)?;
        let is_invalid = row
            .findings
            .iter()
            .any(|(_, severity, _)| *severity == Severity::Error);
        let record = Counted {
            outcome,
            is_invalid,
            is_fixed: row.fixed,
        };
        if let Some(arrivals) = &self.arrivals {
            rows.set_origin(key, row, &arrivals.source, arrivals.prefix())?;
            counts.count_once(rows, key, record)
        } else {
            counts.count(record, 1);
            Ok(())
        }
    }

    /// What has been committed so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }
}
