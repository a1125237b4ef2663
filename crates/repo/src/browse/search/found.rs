//! The records that pass a filter: counted, and ranked as far as they are asked for.

use std::cmp::Reverse;
use std::sync::Arc;

use jiff::civil::Date;
use rusqlite::Transaction;

use super::columns::{Columns, ValueId};
use super::postings::{Posting, Postings};
use super::{Facet, Filter, Moment};
use crate::{Catalogue, Error};

/// The place of access in [`Facet::COUNTED`].
const ACCESS: usize = 1;

/// A record as a list shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// The identifier.
    pub id: String,
    /// The name in URLs.
    pub slug: String,
    /// The title.
    pub title: Option<String>,
    /// The first few authors.
    pub byline: Option<String>,
    /// The kind of publication.
    pub genre: Option<String>,
    /// The year of publication.
    pub year: Option<u16>,
    /// A value of [`Facet::Access`].
    pub access: Option<String>,
}

/// How many records pass a filter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facets {
    /// In all.
    pub total: u64,
    /// For type, access, year and language, with each value: the most frequent first, or the
    /// latest year. A facet's own choice is left out of its counts, so that it can be changed.
    pub values: Vec<(Facet, Vec<(String, u64)>)>,
}

/// The result of a [`Search`](super::Search).
#[derive(Debug)]
pub struct Found<'a> {
    catalogue: &'a Catalogue,
    _snapshot: Option<Transaction<'a>>,
    moment: Arc<Moment>,
    values_of_groups: Vec<[Option<ValueId>; 4]>,
    ranks: Vec<Rank>,
    facets: Facets,
}

/// What decides the order of records.
pub(super) enum Ranking {
    Score,
    Newest,
    Oldest,
    /// The place of each record, by key.
    Places(Arc<[u32]>),
}

/// A place and a key in one number, which is lowest for the record that comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u64);

impl Rank {
    fn of(posting: Posting, ranking: &Ranking, columns: &Columns) -> Self {
        let place = match ranking {
            // The bits of numbers that are not negative have the order of the numbers.
            Ranking::Score => !posting.score.to_bits(),
            Ranking::Newest => columns.date(posting.key).map_or(u32::MAX, |date| !date),
            Ranking::Oldest => columns.date(posting.key).unwrap_or(u32::MAX),
            Ranking::Places(places) => places[posting.key as usize],
        };
        Self(u64::from(place) << 32 | u64::from(posting.key))
    }

    #[expect(clippy::cast_possible_truncation, reason = "the key is the lower half")]
    fn key(self) -> u32 {
        self.0 as u32
    }
}

impl<'a> Found<'a> {
    pub(super) fn new(
        catalogue: &'a Catalogue,
        snapshot: Option<Transaction<'a>>,
        moment: Arc<Moment>,
        matches: &Postings,
        filter: &Filter,
        ranking: &Ranking,
        today: Date,
    ) -> Self {
        let columns = &moment.columns;
        let values_of_groups = columns.values_of_groups(&today.to_string());
        let mut tallies = tallies(columns, &values_of_groups, filter);
        let mut ranks = Vec::with_capacity(matches.0.len());
        for posting in &matches.0 {
            if let Some(group) = columns.group_of(posting.key) {
                tallies[group].matches += 1;
                if tallies[group].failed_facets == 0 {
                    ranks.push(Rank::of(*posting, ranking, columns));
                }
            }
        }
        let counted = Facet::COUNTED.into_iter().enumerate();
        let values = counted.map(|(index, facet)| {
            let mut counts = vec![0; columns.values.len()];
            for (values, tally) in values_of_groups.iter().zip(&tallies) {
                let passes_others = tally.failed_facets & !(1 << index) == 0;
                if let Some(value) = values[index].filter(|_| passes_others) {
                    counts[value] += tally.matches;
                }
            }
            (facet, in_order(facet, columns, counts))
        });
        let facets = Facets {
            total: ranks.len() as u64,
            values: values.collect(),
        };
        Self {
            catalogue,
            _snapshot: snapshot,
            moment,
            values_of_groups,
            ranks,
            facets,
        }
    }

    /// How many records there are.
    pub fn facets(&self) -> &Facets {
        &self.facets
    }

    /// Some of the records, in the order of the filter.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read.
    pub fn hits(&mut self, offset: u64, limit: u64) -> Result<Vec<Hit>, Error> {
        let [start, end] = [offset, offset.saturating_add(limit)].map(|place| {
            let place = usize::try_from(place).unwrap_or(usize::MAX);
            place.min(self.ranks.len())
        });
        if end < self.ranks.len() {
            self.ranks.select_nth_unstable(end);
        }
        if start < end {
            self.ranks[..end].select_nth_unstable(start);
            self.ranks[start..end].sort_unstable();
        }
        let ranks = self.ranks[start..end].iter();
        ranks.map(|rank| self.hit(rank.key())).collect()
    }

    fn hit(&self, key: u32) -> Result<Hit, Error> {
        let columns = &self.moment.columns;
        let group = columns.group_of(key);
        let access = group.and_then(|group| self.values_of_groups[group][ACCESS]);
        let sql = "SELECT id, slug, title, byline, genre, year FROM records WHERE key = ?";
        let mut statement = self.catalogue.connection.prepare_cached(sql)?;
        Ok(statement.query_row([key], |row| {
            Ok(Hit {
                id: row.get(0)?,
                slug: row.get(1)?,
                title: row.get(2)?,
                byline: row.get(3)?,
                genre: row.get(4)?,
                year: row.get(5)?,
                access: access.map(|access| columns.values[access].clone()),
            })
        })?)
    }
}

/// How a group of records fares with a filter.
struct Tally {
    /// A bit for each counted facet of which it lacks the wanted value.
    failed_facets: u8,
    /// How many of its records pass the rest of the filter.
    matches: u64,
}

fn tallies(columns: &Columns, groups: &[[Option<ValueId>; 4]], filter: &Filter) -> Vec<Tally> {
    let mut tallies = Vec::new();
    tallies.resize_with(groups.len(), || Tally {
        failed_facets: 0,
        matches: 0,
    });
    for (index, facet) in Facet::COUNTED.into_iter().enumerate() {
        let Some(wanted) = filter.get(facet) else {
            continue;
        };
        let wanted = columns.values.get_index_of(wanted);
        for (tally, values) in tallies.iter_mut().zip(groups) {
            let fails = wanted.is_none() || values[index] != wanted;
            tally.failed_facets |= u8::from(fails) << index;
        }
    }
    tallies
}

/// The values that some record has, given the count of each value.
fn in_order(facet: Facet, columns: &Columns, counts: Vec<u64>) -> Vec<(String, u64)> {
    let counted = columns.values.iter().zip(counts);
    let mut values: Vec<_> = counted
        .filter(|(_, records)| *records > 0)
        .map(|(value, records)| (value.clone(), records))
        .collect();
    values.sort_unstable();
    if facet == Facet::Year {
        values.reverse();
    } else {
        values.sort_by_key(|(_, records)| Reverse(*records));
    }
    values
}
