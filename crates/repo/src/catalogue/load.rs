//! Changing the catalogue.

use std::fmt;
use std::fs::File;

use jiff::Timestamp;
use offprint_model::{Finding, Rule, Severity};
use rusqlite::params;
use serde::Serialize;

use super::Catalogue;
use super::batch::{Batch, Change, Row, to_json};
use super::rows::{Outcome, Rows};
use crate::Error;

pub(crate) const DUPLICATE_IDENTIFIER: Rule = Rule::new(
    "repository/duplicate-identifier",
    Severity::Error,
    "Two different records in one load must not have the same identifier",
    "A repository holds one record for each identifier. The first is stored and the second is \
     refused. If the second is a newer version, load it in a run of its own, and it replaces the \
     first. If they are different works, give each its own URI or OAI identifier.",
);

pub(crate) const OTHER_SOURCE: Rule = Rule::new(
    "repository/other-source",
    Severity::Warning,
    "A harvest should not replace or remove a record that came from another source",
    "A repository holds one record for each identifier, and the last harvest wins. That is right \
     if the provider has moved, or if its records were first loaded from files. If two providers \
     use the same identifiers, such as `oai:localhost:1`, harvest each into a repository of its \
     own, and fetch what was replaced with `--all`.",
);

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
    pub mended: u64,
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { added, changed, unchanged, refused, removed, .. } = self;
        write!(f, "{added} added, {changed} changed, {unchanged} unchanged, {refused} refused")?;
        if *removed > 0 { write!(f, ", {removed} removed") } else { Ok(()) }
    }
}

type Report<'a> = Box<dyn FnMut(&[Finding]) + 'a>;

/// The one writer of a repository. Each commit holds only whole records.
pub struct Load<'a> {
    pub(crate) catalogue: &'a Catalogue,
    report: Report<'a>,
    pending: Vec<Change>,
    pending_bytes: usize,
    counts: Counts,
    /// In a harvest, what its requests start with. There a record replaces one of the same load.
    pub(crate) provider: Option<String>,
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
            provider: None,
            _lock: lock,
        })
    }

    pub(crate) fn set_cursor(&self, name: &str, cursor: &impl Serialize) -> Result<(), Error> {
        self.connection.execute("REPLACE INTO cursors VALUES (?, ?)", [name, &to_json(cursor)])?;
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
        let before = self.catalogue.sequence()?;
        let mut rows =
            Rows { connection: &transaction, sequence: before, now: Timestamp::now().as_second() };
        let (mut counts, mut findings) = (self.counts, Vec::new());
        self.pending_bytes = 0;
        for change in std::mem::take(&mut self.pending) {
            let change = match (change, &self.provider) {
                (Change::Store(row), None) => admit(&rows, row)?,
                (change, None) => change,
                (change, Some(provider)) => {
                    findings.extend(displaced(&rows, &change, provider)?);
                    change
                }
            };
            match change {
                Change::Store(row) => {
                    *match rows.store(&row)? {
                        Outcome::Added => &mut counts.added,
                        Outcome::Changed => &mut counts.changed,
                        Outcome::Unchanged => &mut counts.unchanged,
                    } += 1;
                    counts.mended += u64::from(row.mended);
                    counts.invalid +=
                        u64::from(row.findings.iter().any(|f| f.1 == Severity::Error));
                }
                Change::Remove(id) => {
                    counts.removed += u64::from(rows.remove(&id)?);
                    rows.execute("DELETE FROM seen WHERE slug = ?", [offprint_rdf::slug(&id)])?;
                }
                Change::Refuse(reasons) => {
                    counts.refused += 1;
                    findings.extend(reasons);
                }
                Change::Remark(finding) => findings.push(*finding),
            }
        }
        if rows.sequence > before {
            rows.execute("INSERT INTO commits VALUES (?, ?)", [rows.sequence, fastrand::i64(1..)])?;
        }
        transaction.commit()?;
        self.counts = counts;
        (self.report)(&findings);
        Ok(())
    }

    /// What has been committed so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }
}

/// Refuses a record if a different one had its identifier earlier in the load.
fn admit(rows: &Rows<'_>, row: Box<Row>) -> Result<Change, Error> {
    let sql = "SELECT fingerprint, place FROM seen WHERE slug = ?";
    match rows.find::<(i64, Option<String>)>(sql, [&row.slug])? {
        Some((fingerprint, place)) if fingerprint != row.fingerprint => {
            let place = place.map_or_else(String::new, |place| format!(" at {place}"));
            let message = format!("a different record{place} has the same identifier, {}", row.id);
            let mut finding = DUPLICATE_IDENTIFIER.finding(message).with_help(
                "that one is stored and this one is not; to replace it, load this one on its own",
            );
            (finding.location, finding.record) = (row.place, Some(row.id));
            return Ok(Change::Refuse(vec![finding]));
        }
        Some(_) => {}
        None => {
            let place = row.place.as_ref().map(ToString::to_string);
            rows.execute(
                "INSERT INTO seen VALUES (?, ?, ?)",
                params![row.slug, row.fingerprint, place],
            )?;
        }
    }
    Ok(Change::Store(row))
}

/// The warning for a change from `provider` that costs the record of another source.
fn displaced(rows: &Rows<'_>, change: &Change, provider: &str) -> Result<Option<Finding>, Error> {
    let (id, verb, new) = match change {
        Change::Store(row) => (&row.id, "replaces", Some(row)),
        Change::Remove(id) => (id, "removes", None),
        Change::Refuse(_) | Change::Remark(_) => return Ok(None),
    };
    let sql = "SELECT file, fingerprint FROM records
               WHERE slug = ? AND NOT deleted AND file IS NOT NULL";
    let old = rows.find::<(String, i64)>(sql, [offprint_rdf::slug(id)])?;
    let foreign = old.filter(|(file, fingerprint)| {
        !file.starts_with(provider) && new.is_none_or(|row| row.fingerprint != *fingerprint)
    });
    Ok(foreign.map(|(file, _)| {
        let mut finding =
            OTHER_SOURCE.finding(format!("this harvest {verb} {id}, which came from {file}"));
        finding.location = new.and_then(|row| row.place.clone());
        finding.record = Some(id.clone());
        finding
    }))
}
