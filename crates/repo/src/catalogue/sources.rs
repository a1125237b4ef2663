//! Telling two sources that use one identifier from one source that has moved.

use std::collections::HashMap;

use offprint_model::{DescriptionSet, may_be_shared};
use rusqlite::Result;

use super::batch::Row;
use super::rows::Rows;

/// How many shared identifiers show whether two sources are one.
const ENOUGH: u32 = 20;
/// What an edited record is recognised by, as the ends of the names of properties.
const TELLING: [&str; 4] = ["/identifier", "/creator", "/description", "/abstract"];

/// A record of the catalogue with an identifier that the harvested source uses too.
pub(super) struct Namesake {
    pub(super) key: i64,
    pub(super) id: String,
    /// The source that it was harvested from, or nothing if it came from a file.
    pub(super) source: String,
}

impl Namesake {
    /// Whether it came from a file, under an identifier that is not just anyone's.
    fn may_be_download(&self) -> bool {
        self.source.is_empty() && !may_be_shared(&self.id)
    }

    pub(super) fn all(rows: &Rows<'_>, identifier: &str) -> Result<Vec<Self>> {
        let sql = "SELECT key, id, source FROM origins JOIN records USING (key)
                   WHERE identifier = ?1 AND source != ''
                   UNION ALL
                   SELECT key, id, '' FROM records WHERE slug = ?2 AND NOT EXISTS (
                       SELECT 1 FROM origins WHERE origins.key = records.key AND source != '')";
        let mut statement = rows.connection.prepare_cached(sql)?;
        let namesakes =
            statement.query_map([identifier, &offprint_rdf::slug(identifier)], |row| {
                Ok(Self {
                    key: row.get(0)?,
                    id: row.get(1)?,
                    source: row.get(2)?,
                })
            })?;
        namesakes.collect()
    }
}

/// What the identifiers that the harvested source shares with another one stand for there.
#[derive(Clone, Copy, Default)]
struct Comparison {
    same_works: u32,
    other_works: u32,
    deletions: u32,
}

/// How the harvested source compares with each other source.
#[derive(Default)]
pub(super) struct Comparisons(HashMap<String, Comparison>);

impl Comparisons {
    /// Takes in a record that has arrived or, without one, a deletion.
    pub(super) fn add(
        &mut self,
        rows: &Rows<'_>,
        other: Namesake,
        row: Option<&Row>,
    ) -> Result<()> {
        if !rows.is_live(other.key)? {
            return Ok(());
        }
        let comparison = self.0.entry(other.source).or_default();
        match row {
            None => comparison.deletions += 1,
            Some(row) if rows.holds_same_work(other.key, row)? => comparison.same_works += 1,
            Some(_) => comparison.other_works += 1,
        }
        Ok(())
    }

    /// Whether there are doubtful records, and too few others to judge them by.
    pub(super) fn are_open(&self) -> bool {
        self.0.values().any(|seen| {
            seen.other_works + seen.deletions > 0 && seen.same_works + seen.other_works < ENOUGH
        })
    }

    /// Whether the harvested source is the one that a namesake came from, at a new address.
    pub(super) fn is_same_source(&self, other: &Namesake) -> bool {
        let seen = self.of(other);
        let agrees = seen.same_works >= 2 * seen.other_works;
        agrees && (seen.same_works > 0 || other.may_be_download())
    }

    /// Whether `row` is the namesake, as it was or edited.
    pub(super) fn is_same_record(
        &self,
        rows: &Rows<'_>,
        other: &Namesake,
        row: &Row,
    ) -> Result<bool> {
        let seen = self.of(other);
        // Two journals both have an "Editorial".
        if seen.same_works >= seen.other_works && rows.holds_same_work(other.key, row)? {
            return Ok(true);
        }
        if !self.is_same_source(other) && !other.may_be_download() {
            return Ok(false);
        }
        // A copy of a repository that has gone its own way gives new numbers to other works.
        let arrived = row.set()?;
        Ok(rows.set(other.key)?.is_none_or(|stored| {
            telling_values(&stored).any(|value| telling_values(&arrived).any(|new| new == value))
        }))
    }

    fn of(&self, other: &Namesake) -> Comparison {
        self.0.get(&other.source).copied().unwrap_or_default()
    }
}

fn telling_values(set: &DescriptionSet) -> impl Iterator<Item = &str> {
    let telling = set
        .statements()
        .filter(|s| TELLING.iter().any(|end| s.property.ends_with(end)));
    let values = telling.filter_map(|statement| statement.value.uri().or(statement.value.text()));
    values.filter(|value| !offprint_model::is_uri(value) || !may_be_shared(value))
}
