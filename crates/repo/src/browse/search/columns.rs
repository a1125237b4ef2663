//! The counted facets and the date of every record, in eight bytes.

use indexmap::IndexSet;
use rusqlite::{Params, Row};

use super::postings::{Posting, Postings};
use crate::{Catalogue, Error};

const COLUMNS: &str = "key, deleted, genre, access, year, language, embargo_end, date";

/// The index of a value among those of all facets.
pub(super) type ValueId = usize;

/// The facets that some records have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Group {
    genre: Option<ValueId>,
    access: Option<ValueId>,
    year: Option<ValueId>,
    language: Option<ValueId>,
    embargo_end: Option<ValueId>,
}

/// The values of access that the day decides, and the one that it does not change.
const ACCESS: [&str; 3] = ["embargoed", "embargo-ended", "open"];
const EMBARGOED: ValueId = 0;
const EMBARGO_ENDED: ValueId = 1;
const OPEN: ValueId = 2;

/// The group of a key that no record has.
const NO_GROUP: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Columns {
    pub(super) values: IndexSet<String>,
    groups: IndexSet<Group>,
    /// By key.
    group_of: Vec<u32>,
    /// By key, as the number YYYYMMDD, or 0.
    dates: Vec<u32>,
}

impl Columns {
    pub(super) fn read(catalogue: &Catalogue) -> Result<Self, Error> {
        let empty = Self {
            values: ACCESS.map(str::to_owned).into(),
            groups: IndexSet::new(),
            group_of: Vec::new(),
            dates: Vec::new(),
        };
        empty.with_records(catalogue, "NOT deleted", [])
    }

    pub(super) fn after_changes(&self, catalogue: &Catalogue, since: i64) -> Result<Self, Error> {
        self.clone()
            .with_records(catalogue, "sequence > ?", [since])
    }

    fn with_records(
        mut self,
        catalogue: &Catalogue,
        condition: &str,
        parameters: impl Params,
    ) -> Result<Self, Error> {
        let sql = format!("SELECT {COLUMNS} FROM records WHERE {condition}");
        catalogue.rows(&sql, parameters, |row| self.set(row))?;
        Ok(self)
    }

    fn set(&mut self, row: &Row<'_>) -> rusqlite::Result<()> {
        let key = row.get::<_, u32>(0)? as usize;
        let year: Option<u16> = row.get(4)?;
        let year = year.map(|year| self.intern(&year.to_string()));
        let mut value = |column: usize| -> rusqlite::Result<_> {
            let text = row.get_ref(column)?.as_str_or_null()?;
            Ok(text.map(|text| self.intern(text)))
        };
        let group = Group {
            genre: value(2)?,
            access: value(3)?,
            year,
            language: value(5)?,
            embargo_end: value(6)?,
        };
        if self.group_of.len() <= key {
            self.group_of.resize(key + 1, NO_GROUP);
            self.dates.resize(key + 1, 0);
        }
        self.dates[key] = row.get::<_, Option<u32>>(7)?.unwrap_or(0);
        let is_deleted = row.get(1)?;
        self.group_of[key] = if is_deleted {
            NO_GROUP
        } else {
            u32::try_from(self.groups.insert_full(group).0).unwrap_or(NO_GROUP)
        };
        Ok(())
    }

    fn intern(&mut self, value: &str) -> ValueId {
        let known = self.values.get_index_of(value);
        known.unwrap_or_else(|| self.values.insert_full(value.to_owned()).0)
    }

    /// The index of a record's group, unless it has been removed.
    pub(super) fn group_of(&self, key: u32) -> Option<usize> {
        let group = *self.group_of.get(key as usize)?;
        (group != NO_GROUP).then_some(group as usize)
    }

    /// For each group, its values of [`Facet::COUNTED`](super::Facet::COUNTED) on a day.
    pub(super) fn values_of_groups(&self, today: &str) -> Vec<[Option<ValueId>; 4]> {
        let values = |group: &Group| {
            let access = match group.embargo_end {
                Some(end) if self.values[end].as_str() > today => Some(EMBARGOED),
                Some(_) if group.access != Some(OPEN) => Some(EMBARGO_ENDED),
                _ => group.access,
            };
            [group.genre, access, group.year, group.language]
        };
        self.groups.iter().map(values).collect()
    }

    /// One more than the highest key.
    pub(super) fn keys(&self) -> usize {
        self.group_of.len()
    }

    pub(super) fn date(&self, key: u32) -> Option<u32> {
        self.dates
            .get(key as usize)
            .copied()
            .filter(|date| *date > 0)
    }

    /// Every record, with no score.
    pub(super) fn every_record(&self) -> Postings {
        let keys = (0..).take(self.keys());
        let live = keys.filter(|key| self.group_of(*key).is_some());
        Postings(live.map(|key| Posting { key, score: 0.0 }).collect())
    }
}
