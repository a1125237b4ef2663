//! The statements that change one record, inside a transaction.

use offprint_model::Severity;
use rusqlite::{Connection, OptionalExtension, Params, Result, params};

use super::batch::Row;

/// What storing a record came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Added,
    Changed,
    Unchanged,
}

pub(super) struct Rows<'a> {
    pub(super) connection: &'a Connection,
    /// The number of the last change.
    pub(super) sequence: i64,
    pub(super) now: i64,
}

impl Rows<'_> {
    pub(super) fn store(&mut self, row: &Row) -> Result<Outcome> {
        let sql = "SELECT key, fingerprint, digest FROM records WHERE slug = ? AND NOT deleted";
        let old: Option<(i64, i64, i64)> = self.find(sql, [&row.slug])?;
        let (key, outcome) = match old {
            Some((_, _, digest)) if digest == row.digest => return Ok(Outcome::Unchanged),
            // Only its findings or its place have changed, which no follower needs to hear of.
            Some((key, fingerprint, _)) if fingerprint == row.fingerprint => {
                (key, Outcome::Unchanged)
            }
            Some(_) => (self.stamp(&row.id, &row.slug)?, Outcome::Changed),
            None => (self.stamp(&row.id, &row.slug)?, Outcome::Added),
        };
        if outcome == Outcome::Unchanged {
            let sql = "UPDATE contents SET json = ?2 WHERE key = ?1 AND json != ?2";
            self.execute(sql, params![key, row.json])?;
            self.execute("DELETE FROM findings WHERE key = ?", [key])?;
        } else {
            if outcome == Outcome::Changed {
                self.clear(key)?;
            }
            self.fill(key, row)?;
        }
        self.describe(key, row)?;
        Ok(outcome)
    }

    /// Returns whether there was such a record.
    pub(super) fn remove(&mut self, id: &str) -> Result<bool> {
        let slug = offprint_rdf::slug(id);
        let sql = "SELECT key FROM records WHERE slug = ? AND NOT deleted";
        let Some((key,)) = self.find(sql, [&slug])? else { return Ok(false) };
        self.stamp(id, &slug)?;
        self.clear(key)?;
        self.execute(
            "UPDATE records SET deleted = 1, fingerprint = NULL, digest = NULL, title = NULL,
                 genre = NULL, year = NULL, language = NULL, access = NULL, embargo_end = NULL,
                 byline = NULL, fields = '[]', errors = 0, warnings = 0, notes = 0,
                 file = NULL, line = NULL, col = NULL
             WHERE key = ?",
            [key],
        )?;
        Ok(true)
    }

    /// Gives a record the next number and the time, and returns its key.
    fn stamp(&mut self, id: &str, slug: &str) -> Result<i64> {
        self.sequence += 1;
        let change = params![self.sequence, self.now, slug, id];
        if let Some((key,)) = self.find("SELECT key FROM records WHERE slug = ?", [slug])? {
            self.execute(
                "UPDATE records SET sequence = ?, datestamp = ? WHERE slug = ?",
                &change[..3],
            )?;
            return Ok(key);
        }
        self.execute(
            "INSERT INTO records (sequence, datestamp, slug, id) VALUES (?, ?, ?, ?)",
            change,
        )?;
        Ok(self.connection.last_insert_rowid())
    }

    /// A tombstone keeps its sets, so that harvesters of a set hear of the deletion.
    fn clear(&self, key: i64) -> Result<()> {
        self.execute("DELETE FROM contents WHERE key = ?", [key])?;
        self.execute("DELETE FROM findings WHERE key = ?", [key])?;
        self.execute("DELETE FROM search WHERE rowid = ?", [key])
    }

    /// Writes what changes only with the metadata.
    fn fill(&self, key: i64, row: &Row) -> Result<()> {
        self.execute("INSERT INTO contents VALUES (?, ?)", params![key, row.json])?;
        self.execute("DELETE FROM sets WHERE key = ?", [key])?;
        for spec in &row.sets {
            self.execute("INSERT OR IGNORE INTO sets VALUES (?, ?)", params![key, spec])?;
        }
        let [title, authors, text] = &row.facets.search;
        let sql = "INSERT INTO search (rowid, title, authors, text) VALUES (?, ?, ?, ?)";
        self.execute(sql, params![key, title, authors, text])
    }

    /// Writes the facets, the place and the findings.
    fn describe(&self, key: i64, row: &Row) -> Result<()> {
        let (facets, place) = (&row.facets, row.place.as_ref());
        let count = |severity| row.findings.iter().map(|f| i64::from(f.1 == severity)).sum::<i64>();
        let [errors, warnings, notes] =
            [Severity::Error, Severity::Warning, Severity::Note].map(count);
        self.execute(
            "UPDATE records SET deleted = 0, fingerprint = ?, digest = ?, swap = ?, profile = ?,
                 title = ?, genre = ?, year = ?, language = ?, access = ?, embargo_end = ?,
                 byline = ?, fields = ?, errors = ?, warnings = ?, notes = ?,
                 file = ?, line = ?, col = ?
             WHERE key = ?",
            params![
                row.fingerprint,
                row.digest,
                row.swap,
                row.profile,
                facets.title,
                facets.genre,
                facets.year,
                facets.language,
                facets.access,
                facets.embargo_end,
                facets.byline,
                facets.fields,
                errors,
                warnings,
                notes,
                place.map(|place| &*place.file),
                place.and_then(|place| place.line).map(u64::cast_signed),
                place.and_then(|place| place.column).map(u64::cast_signed),
                key
            ],
        )?;
        for (position, (rule, severity, json)) in (0_i64..).zip(&row.findings) {
            let finding = params![key, position, rule, severity.as_str(), json];
            self.execute("INSERT INTO findings VALUES (?, ?, ?, ?, ?)", finding)?;
        }
        Ok(())
    }

    pub(super) fn find<T>(&self, sql: &str, parameters: impl Params) -> Result<Option<T>>
    where
        T: for<'a> TryFrom<&'a rusqlite::Row<'a>, Error = rusqlite::Error>,
    {
        self.connection.prepare_cached(sql)?.query_row(parameters, |row| row.try_into()).optional()
    }

    pub(super) fn execute(&self, sql: &str, parameters: impl Params) -> Result<()> {
        self.connection.prepare_cached(sql)?.execute(parameters).map(drop)
    }
}
