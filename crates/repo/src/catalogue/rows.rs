//! The statements that change one record, inside a transaction.

use offprint_model::{DescriptionSet, Severity};
use rusqlite::{Connection, OptionalExtension, Params, Result, params};

use super::Catalogue;
use super::batch::Row;
use super::read::{Content, from_json};
use crate::Error;

/// What storing a record came to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Unchanged,
    Changed,
    Added,
}

pub(super) struct Rows<'a> {
    pub(super) connection: &'a Connection,
    /// The number of the last change before these, and of the last of these.
    before: i64,
    sequence: i64,
    now: i64,
}

impl<'a> Rows<'a> {
    /// Changes that all get the datestamp `now`.
    pub(super) fn begin(catalogue: &'a Catalogue, now: i64) -> Result<Self, Error> {
        let sequence = catalogue.sequence()?;
        Ok(Self {
            connection: &catalogue.connection,
            before: sequence,
            sequence,
            now,
        })
    }

    /// Marks the last change as the end of a commit.
    pub(super) fn end(self) -> Result<()> {
        if self.sequence == self.before {
            return Ok(());
        }
        self.execute(
            "INSERT INTO commits VALUES (?, ?)",
            [self.sequence, fastrand::i64(1..)],
        )
    }

    /// Returns the record's key too.
    pub(super) fn store(&mut self, row: &Row) -> Result<(i64, Outcome)> {
        let sql = "SELECT key, fingerprint, digest, private FROM records
                   WHERE slug = ? AND NOT deleted";
        let old: Option<(i64, i64, i64, i64)> = self.find(sql, [&row.slug])?;
        let (key, outcome) = match old {
            Some((key, _, digest, _)) if digest == row.digest => {
                return Ok((key, Outcome::Unchanged));
            }
            // Only its findings or its place have changed, which no follower needs to hear of.
            Some((key, fingerprint, _, private))
                if fingerprint == row.fingerprint && private == row.private =>
            {
                (key, Outcome::Unchanged)
            }
            Some(_) => (self.stamp(&row.id, &row.slug)?, Outcome::Changed),
            None => (self.stamp(&row.id, &row.slug)?, Outcome::Added),
        };
        if outcome == Outcome::Changed {
            self.unlist(key)?;
        }
        if outcome == Outcome::Unchanged {
            self.update_contents(key, row)?;
            self.execute("DELETE FROM findings WHERE key = ?", [key])?;
        } else {
            self.fill(key, row)?;
        }
        self.describe(key, row)?;
        Ok((key, outcome))
    }

    /// Returns whether there was such a record.
    pub(super) fn remove(&mut self, id: &str) -> Result<bool> {
        let Some(key) = self.key(id)? else {
            return Ok(false);
        };
        if self
            .find::<(i64,)>("SELECT 1 FROM contents WHERE key = ?", [key])?
            .is_none()
        {
            return Ok(false);
        }
        self.withdraw(id)?;
        self.execute("DELETE FROM contents WHERE key = ?", [key])?;
        Ok(true)
    }

    /// Makes a tombstone of a record, and leaves its contents. A tombstone keeps its sets, so that
    /// harvesters of a set hear of the deletion.
    pub(super) fn withdraw(&mut self, id: &str) -> Result<()> {
        let key = self.stamp(id, &offprint_rdf::slug(id))?;
        self.unlist(key)?;
        self.execute(
            "UPDATE records SET deleted = 1, fingerprint = NULL, digest = NULL, title = NULL,
                 genre = NULL, year = NULL, language = NULL, access = NULL, embargo_end = NULL,
                 byline = NULL, fields = '[]', errors = 0, warnings = 0, notes = 0,
                 file = NULL, line = NULL, col = NULL, date = NULL, filing_title = NULL
             WHERE key = ?",
            [key],
        )
    }

    /// Writes anew what is derived from the content of a record that has not changed.
    pub(super) fn reinterpret(&self, key: i64, row: &Row) -> Result<()> {
        self.update_contents(key, row)?;
        self.unindex(key)?;
        self.index(key, row)?;
        let facets = &row.facets;
        self.execute(
            "UPDATE records SET private = ?, title = ?, genre = ?, year = ?, language = ?,
                 access = ?, embargo_end = ?, byline = ?, fields = ?, date = ?, filing_title = ?
             WHERE key = ?",
            params![
                row.private,
                facets.title,
                facets.genre,
                facets.year,
                facets.language,
                facets.access,
                facets.embargo_end,
                facets.byline,
                facets.fields,
                facets.date,
                facets.filing_title,
                key
            ],
        )
    }

    /// Notes that a record is now that of `source` alone, which gave it in the format `prefix`.
    pub(super) fn set_origin(&self, key: i64, row: &Row, source: &str, prefix: &str) -> Result<()> {
        self.execute("DELETE FROM origins WHERE key = ? AND source != ''", [key])?;
        let origin = params![
            row.identifier,
            source,
            key,
            prefix,
            row.datestamp,
            row.weight
        ];
        self.execute("REPLACE INTO origins VALUES (?, ?, ?, ?, ?, ?)", origin)
    }

    /// The key of a record or of its tombstone.
    pub(super) fn key(&self, id: &str) -> Result<Option<i64>> {
        let found = self.find(
            "SELECT key FROM records WHERE slug = ?",
            [offprint_rdf::slug(id)],
        )?;
        Ok(found.map(|(key,)| key))
    }

    pub(super) fn is_live(&self, key: i64) -> Result<bool> {
        Ok(self.find("SELECT deleted FROM records WHERE key = ?", [key])? == Some((false,)))
    }

    pub(super) fn set(&self, key: i64) -> Result<Option<DescriptionSet>> {
        let json: Option<(String,)> =
            self.find("SELECT json FROM contents WHERE key = ?", [key])?;
        json.map(|(json,)| Ok(from_json::<Content<'_>>(&json)?.set.into_owned()))
            .transpose()
    }

    /// Whether a stored record has the content of `row`, or its title and its authors. Where one
    /// of them names no author, the year stands in.
    pub(super) fn holds_same_work(&self, key: i64, row: &Row) -> Result<bool> {
        type Work = (i64, Option<String>, Option<String>, Option<u16>);
        let sql =
            "SELECT fingerprint, title, byline, year FROM records WHERE key = ? AND NOT deleted";
        let Some((fingerprint, title, byline, year)) = self.find::<Work>(sql, [key])? else {
            return Ok(false);
        };
        let letters = |title: &String| {
            title
                .to_lowercase()
                .replace(|c| !char::is_alphanumeric(c), "")
        };
        let facets = &row.facets;
        let has_title =
            title.is_some() && title.as_ref().map(letters) == facets.title.as_ref().map(letters);
        let lacks_author = byline.is_none() || facets.byline.is_none();
        let has_year = lacks_author && year.is_some() && year == facets.year;
        Ok(fingerprint == row.fingerprint || has_title && (byline == facets.byline || has_year))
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

    fn update_contents(&self, key: i64, row: &Row) -> Result<()> {
        let sql = "UPDATE contents SET json = ?2 WHERE key = ?1 AND json != ?2";
        self.execute(sql, params![key, row.json])
    }

    /// Takes a record out of the search and of the findings.
    fn unlist(&self, key: i64) -> Result<()> {
        self.execute("DELETE FROM findings WHERE key = ?", [key])?;
        self.unindex(key)
    }

    fn unindex(&self, key: i64) -> Result<()> {
        self.execute("DELETE FROM headings WHERE rowid = ?", [key])?;
        self.execute("DELETE FROM search WHERE rowid = ?", [key])
    }

    /// Writes what changes only with the metadata.
    fn fill(&self, key: i64, row: &Row) -> Result<()> {
        self.execute(
            "REPLACE INTO contents VALUES (?, ?)",
            params![key, row.json],
        )?;
        self.execute("DELETE FROM sets WHERE key = ?", [key])?;
        for spec in &row.sets {
            self.execute(
                "INSERT OR IGNORE INTO sets VALUES (?, ?)",
                params![key, spec],
            )?;
        }
        self.index(key, row)
    }

    /// Makes a record findable by its headings and its words.
    fn index(&self, key: i64, row: &Row) -> Result<()> {
        let [tokens, json] = &row.facets.headings;
        let sql = "INSERT INTO headings (rowid, tokens, json) VALUES (?, ?, ?)";
        self.execute(sql, params![key, tokens, json])?;
        let [title, authors, text] = &row.facets.search;
        let sql = "INSERT INTO search (rowid, title, authors, text) VALUES (?, ?, ?, ?)";
        self.execute(sql, params![key, title, authors, text])
    }

    /// Writes the facets, the place and the findings.
    fn describe(&self, key: i64, row: &Row) -> Result<()> {
        let (facets, place) = (&row.facets, row.place.as_ref());
        let count = |severity| {
            row.findings
                .iter()
                .map(|f| i64::from(f.1 == severity))
                .sum::<i64>()
        };
        let [errors, warnings, notes] =
            [Severity::Error, Severity::Warning, Severity::Note].map(count);
        self.execute(
            "UPDATE records SET deleted = 0, fingerprint = ?, digest = ?, swap = ?, profile = ?,
                 title = ?, genre = ?, year = ?, language = ?, access = ?, embargo_end = ?,
                 byline = ?, fields = ?, errors = ?, warnings = ?, notes = ?,
                 file = ?, line = ?, col = ?, private = ?, date = ?, filing_title = ?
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
                row.private,
                facets.date,
                facets.filing_title,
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
        T: for<'r> TryFrom<&'r rusqlite::Row<'r>, Error = rusqlite::Error>,
    {
        self.connection
            .prepare_cached(sql)?
            .query_row(parameters, |row| row.try_into())
            .optional()
    }

    pub(super) fn execute(&self, sql: &str, parameters: impl Params) -> Result<()> {
        self.connection
            .prepare_cached(sql)?
            .execute(parameters)
            .map(drop)
    }
}
