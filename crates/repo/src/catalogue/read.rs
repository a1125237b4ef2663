//! Reading records and following their changes.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};

use jiff::Timestamp;
use offprint_model::{DescriptionSet, Finding, Header, Location, Record, Syntax};
use rusqlite::types::Type;
use rusqlite::{OptionalExtension, Params, Row, Transaction};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Catalogue;
use crate::{Audience, Error, visibility};

/// How many records are fetched at a time.
const PAGE: i64 = 200;

/// A record of the catalogue, or the tombstone of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stored {
    /// The identifier.
    pub id: String,
    /// The name in URLs and file names.
    pub slug: String,
    /// The number of its last change. Each change has a higher one than any before.
    pub sequence: i64,
    /// When it was added, last changed or removed.
    pub datestamp: Timestamp,
    /// The profile that it was checked against.
    pub profile: Option<String>,
    /// The record, unless it was removed.
    pub record: Option<Record>,
    /// Whether the record is kept for its owner alone, and counts as removed for anyone else.
    pub is_withdrawn: bool,
    pub(crate) key: i64,
}

/// What the `contents` table holds of a record.
#[derive(Serialize, Deserialize)]
pub(super) struct Content<'a> {
    pub(super) header: Cow<'a, Option<Header>>,
    pub(super) syntax: Option<Syntax>,
    pub(super) set: Cow<'a, DescriptionSet>,
    /// What the reader noticed, which no later check could find again.
    pub(super) findings: Cow<'a, [Finding]>,
    /// The numbers of the private statements, counted through all descriptions from 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) private: Vec<usize>,
}

impl Content<'_> {
    fn into_record(self, id: &str) -> Record {
        let mut record = Record::new(self.set.into_owned(), self.header.into_owned());
        id.clone_into(&mut record.id);
        record.syntax = self.syntax;
        record.findings = self.findings.into_owned();
        let statements = record
            .set
            .descriptions
            .iter_mut()
            .flat_map(|d| &mut d.statements);
        for (number, statement) in statements.enumerate() {
            statement.is_private = self.private.binary_search(&number).is_ok();
        }
        record
    }
}

/// A change whose record has not been parsed yet, so that another thread can do that.
pub(crate) struct StoredJson {
    pub(crate) id: String,
    pub(crate) is_deleted: bool,
    json: Option<String>,
}

impl StoredJson {
    /// The whole record, as its owner sees it.
    pub(crate) fn record(&self) -> rusqlite::Result<Option<Record>> {
        let content = self
            .json
            .as_deref()
            .map(from_json::<Content<'_>>)
            .transpose()?;
        Ok(content.map(|content| content.into_record(&self.id)))
    }
}

impl Stored {
    /// What [`Stored::from_row`] reads, of `records LEFT JOIN contents USING (key)`.
    pub(crate) const COLUMNS: &str =
        "key, id, slug, sequence, datestamp, profile, contents.json, deleted";

    pub(crate) fn from_row(row: &Row<'_>, audience: Audience) -> rusqlite::Result<Self> {
        let id: String = row.get(1)?;
        let json = row.get_ref(6)?.as_str_or_null()?;
        let is_withdrawn = json.is_some() && row.get(7)?;
        let json = json.filter(|_| !is_withdrawn || audience == Audience::Owner);
        let content = json.map(from_json::<Content<'_>>).transpose()?;
        let mut record = content.map(|content| content.into_record(&id));
        if let (Some(record), Audience::Public) = (&mut record, audience) {
            visibility::withhold(&mut record.set);
        }
        Ok(Self {
            key: row.get(0)?,
            id,
            slug: row.get(2)?,
            sequence: row.get(3)?,
            datestamp: Timestamp::from_second(row.get(4)?).unwrap_or_default(),
            profile: row.get(5)?,
            record,
            is_withdrawn,
        })
    }
}

pub(super) fn from_json<T: DeserializeOwned>(json: &str) -> rusqlite::Result<T> {
    serde_json::from_str(json)
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(0, Type::Text, error.into()))
}

/// Every method fails only if the catalogue cannot be read.
#[expect(clippy::missing_errors_doc, reason = "said once for all")]
impl Catalogue {
    /// The record with this identifier, or its tombstone.
    pub fn get(&self, id: &str) -> Result<Option<Stored>, Error> {
        if let Some(stored) = self.get_by_slug(&offprint_rdf::slug(id))? {
            return Ok(Some(stored));
        }
        let renamed = "key = (SELECT key FROM origins WHERE identifier = ? AND source = '')";
        Ok(self.select(renamed, [id])?.pop())
    }

    /// The record with this slug, or its tombstone.
    pub fn get_by_slug(&self, slug: &str) -> Result<Option<Stored>, Error> {
        Ok(self.select("slug = ?", [slug])?.pop())
    }

    /// The findings that the record with this identifier had when it was last loaded.
    pub fn findings(&self, id: &str) -> Result<Vec<Finding>, Error> {
        let sql =
            "SELECT json FROM records JOIN findings USING (key) WHERE slug = ? ORDER BY position";
        let mut statement = self.connection.prepare_cached(sql)?;
        let rows = statement.query_map([offprint_rdf::slug(id)], |row| {
            from_json(row.get_ref(0)?.as_str()?)
        })?;
        let mut findings = rows.collect::<Result<Vec<_>, _>>()?;
        if self.audience == Audience::Public {
            self.withhold_findings(id, &mut findings)?;
        }
        Ok(findings)
    }

    /// Takes out whatever could quote a private statement.
    fn withhold_findings(&self, id: &str, findings: &mut Vec<Finding>) -> Result<(), Error> {
        let sql = "SELECT json FROM records JOIN contents USING (key) WHERE slug = ? AND private";
        let whole = self.rows(sql, [offprint_rdf::slug(id)], |row| {
            Ok(from_json::<Content<'_>>(row.get_ref(0)?.as_str()?)?.into_record(id))
        })?;
        for statement in whole.iter().flat_map(|record| record.set.statements()) {
            if visibility::is_private(statement) {
                findings.retain(|f| {
                    f.property
                        .as_deref()
                        .is_some_and(|p| statement.property != p)
                });
            }
        }
        for location in findings
            .iter_mut()
            .filter_map(|finding| finding.location.as_mut())
        {
            location.excerpt = None;
        }
        Ok(())
    }

    /// Gives findings of a new check of a stored record their places in the file that it was loaded
    /// from, and puts them in that order. One that the load did not have gets the record's start.
    pub fn locate(&self, id: &str, findings: &mut [Finding]) -> Result<(), Error> {
        fn fault(f: &Finding) -> (&str, &str, [Option<&str>; 3]) {
            (
                &f.rule,
                &f.message,
                [&f.focus, &f.property, &f.value].map(Option::as_deref),
            )
        }
        if findings.iter().all(|finding| finding.location.is_some()) {
            return Ok(());
        }
        let sql = "SELECT file, line, col FROM records WHERE slug = ? AND file IS NOT NULL";
        let start =
            self.connection
                .prepare_cached(sql)?
                .query_row([offprint_rdf::slug(id)], |row| {
                    let number = |column| {
                        row.get::<_, Option<i64>>(column)
                            .map(|n| n.map(i64::unsigned_abs))
                    };
                    let mut start = Location::file(row.get_ref(0)?.as_str()?);
                    (start.line, start.column) = (number(1)?, number(2)?);
                    Ok(start)
                });
        let (start, stored) = (start.optional()?, self.findings(id)?);
        let mut places = HashMap::<_, VecDeque<_>>::new();
        for finding in &stored {
            places
                .entry(fault(finding))
                .or_default()
                .extend(&finding.location);
        }
        let mut place_of = |finding| places.get_mut(&fault(finding))?.pop_front().cloned();
        let found: Vec<_> = findings.iter().map(&mut place_of).collect();
        for (finding, place) in findings.iter_mut().zip(found) {
            finding.location = finding.location.take().or(place).or_else(|| start.clone());
        }
        findings.sort_by_key(|finding| finding.location.as_ref().map(|at| (at.line, at.column)));
        Ok(())
    }

    /// The number of the last change, by any process. It is 0 before the first.
    pub fn sequence(&self) -> Result<i64, Error> {
        self.number("SELECT coalesce(max(sequence), 0) FROM records", [])
    }

    /// The records that have not been removed, in the order in which they were first loaded, and
    /// as they were when the first one was read.
    pub fn records(&self) -> impl Iterator<Item = Result<Stored, Error>> {
        let condition = if self.audience == Audience::Owner {
            "contents.key IS NOT NULL AND key > ? ORDER BY key LIMIT ?"
        } else {
            "NOT deleted AND key > ? ORDER BY key LIMIT ?"
        };
        self.pages(condition, 0, |stored| stored.key)
    }

    /// The records and tombstones whose last change came after `sequence`, in the order of those.
    pub(crate) fn changes(&self, sequence: i64) -> impl Iterator<Item = Result<Stored, Error>> {
        self.pages(
            "sequence > ? ORDER BY sequence LIMIT ?",
            sequence,
            |stored| stored.sequence,
        )
    }

    /// The same changes in batches. The caller must hold a read transaction.
    pub(crate) fn changes_as_json(
        &self,
        mut after: i64,
    ) -> impl Iterator<Item = Result<Vec<StoredJson>, Error>> {
        let sql = "SELECT sequence, id, deleted, json FROM records LEFT JOIN contents USING (key)
                   WHERE sequence > ? ORDER BY sequence LIMIT ?";
        std::iter::from_fn(move || {
            let batch = self.rows(sql, [after, PAGE], |row| {
                after = row.get(0)?;
                Ok(StoredJson {
                    id: row.get(1)?,
                    is_deleted: row.get(2)?,
                    json: row.get(3)?,
                })
            });
            let batch = self.ensure_unchanged().and(batch);
            Some(batch).filter(|batch| !batch.as_ref().is_ok_and(Vec::is_empty))
        })
    }

    /// Fails if a file that is read without locks has been written to.
    fn ensure_unchanged(&self) -> Result<(), Error> {
        match &self.snapshot {
            Some(snapshot) if snapshot.is_damaged(&self.folder) => {
                Err(Error::Changed(self.folder.clone()))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn count_changes(&self, sequence: i64) -> Result<u64, Error> {
        let count = self.number(
            "SELECT count(*) FROM records WHERE sequence > ?",
            [sequence],
        )?;
        Ok(count.unsigned_abs())
    }

    /// The mark of the commit that ended with `sequence`, or 0 if none did.
    pub(crate) fn mark(&self, sequence: i64) -> Result<i64, Error> {
        self.number(
            "SELECT coalesce(max(mark), 0) FROM commits WHERE sequence = ?",
            [sequence],
        )
    }

    pub(crate) fn cursor<T: DeserializeOwned + Default>(&self, name: &str) -> Result<T, Error> {
        let sql = "SELECT json FROM cursors WHERE name = ?";
        let cursor = self
            .connection
            .query_row(sql, [name], |row| from_json(row.get_ref(0)?.as_str()?));
        Ok(cursor.optional()?.unwrap_or_default())
    }

    /// Hides later changes from this connection for as long as the result lives.
    pub(crate) fn read_transaction(&self) -> Option<Transaction<'_>> {
        self.connection
            .is_autocommit()
            .then(|| self.connection.unchecked_transaction().ok())?
    }

    fn pages(
        &self,
        condition: &'static str,
        mut after: i64,
        place: fn(&Stored) -> i64,
    ) -> impl Iterator<Item = Result<Stored, Error>> {
        let mut snapshot = Some(self.read_transaction());
        let pages = std::iter::from_fn(move || {
            snapshot.as_ref()?;
            let page = self.select(condition, [after, PAGE]);
            match page.as_ref().ok().and_then(|page| page.last()) {
                Some(last) => after = place(last),
                None => snapshot = None,
            }
            Some(page.map_or_else(
                |error| vec![Err(error)],
                |page| page.into_iter().map(Ok).collect(),
            ))
        });
        pages.flatten()
    }

    fn select(&self, condition: &str, parameters: impl Params) -> Result<Vec<Stored>, Error> {
        let columns = Stored::COLUMNS;
        let sql = format!(
            "SELECT {columns} FROM records LEFT JOIN contents USING (key) WHERE {condition}"
        );
        let mut statement = self.connection.prepare_cached(&sql)?;
        let rows = statement.query_map(parameters, |row| Stored::from_row(row, self.audience))?;
        let stored = rows.collect::<Result<_, _>>();
        self.ensure_unchanged()?;
        Ok(stored?)
    }

    pub(crate) fn number(&self, sql: &str, parameters: impl Params) -> Result<i64, Error> {
        Ok(self
            .connection
            .prepare_cached(sql)?
            .query_row(parameters, |row| row.get(0))?)
    }
}
