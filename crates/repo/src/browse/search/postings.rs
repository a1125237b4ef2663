//! The records that hold a word or a phrase, each with its score.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Catalogue, Error};

/// The bytes of postings that are kept. Those that were used longest ago make room.
const BUDGET: usize = 96 << 20;
/// What an entry of the cache takes beside its term and its postings.
const ENTRY_BYTES: usize = 200;

/// BM25 sums over the terms of a query, so each can be scored alone. SQLite gives it negated.
const SCORED: &str = "SELECT rowid, -bm25(search, 8.0, 5.0, 1.0) FROM search
                      WHERE search MATCH ? ORDER BY rowid";

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Posting {
    pub(super) key: u32,
    /// Never negative. The higher comes first.
    pub(super) score: f32,
}

/// In the order of their keys.
#[derive(Debug, Default)]
pub(super) struct Postings(pub(super) Vec<Posting>);

impl Postings {
    /// The keys and scores that a query with one parameter gives, in the order of the keys.
    pub(super) fn select(catalogue: &Catalogue, sql: &str, value: &str) -> Result<Self, Error> {
        let mut postings = catalogue.rows(sql, [value], |row| {
            Ok(Posting {
                key: row.get(0)?,
                score: row.get(1)?,
            })
        })?;
        postings.shrink_to_fit();
        Ok(Self(postings))
    }

    /// The records that are in both, with the sums of their scores.
    pub(super) fn intersection(&self, other: &Self) -> Self {
        let mut both = vec![Posting::default(); self.0.len().min(other.0.len())];
        let mut length = 0;
        let mut left = 0;
        let mut right = 0;
        // No step branches on the keys, since a processor cannot guess which is the lower.
        while let (Some(one), Some(other)) = (self.0.get(left), other.0.get(right)) {
            both[length] = Posting {
                key: one.key,
                score: one.score + other.score,
            };
            length += usize::from(one.key == other.key);
            left += usize::from(one.key <= other.key);
            right += usize::from(other.key <= one.key);
        }
        both.truncate(length);
        Self(both)
    }
}

/// The postings of the terms that have been searched for.
#[derive(Debug, Default)]
pub(super) struct TermCache(Mutex<Entries>);

impl TermCache {
    /// The records that hold all these terms of an FTS5 query. There are none without a term.
    pub(super) fn matches(
        &self,
        catalogue: &Catalogue,
        terms: &[String],
    ) -> Result<Arc<Postings>, Error> {
        let mut matches: Option<Arc<Postings>> = None;
        for term in terms {
            let postings = self.postings(catalogue, term)?;
            if postings.0.is_empty() {
                // FTS5 passes over a term in which it finds no word, and only it can tell.
                return Postings::select(catalogue, SCORED, &terms.join(" ")).map(Arc::new);
            }
            matches = Some(match matches {
                Some(matches) => Arc::new(matches.intersection(&postings)),
                None => postings,
            });
        }
        Ok(matches.unwrap_or_default())
    }

    fn postings(&self, catalogue: &Catalogue, term: &str) -> Result<Arc<Postings>, Error> {
        let term = term.to_ascii_lowercase();
        if let Some(postings) = self.entries().get(&term) {
            return Ok(postings);
        }
        let postings = Arc::new(Postings::select(catalogue, SCORED, &term)?);
        self.entries().insert(term, Arc::clone(&postings), BUDGET);
        Ok(postings)
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug, Default)]
struct Entries {
    by_term: HashMap<String, Entry>,
    bytes: usize,
    uses: u64,
}

#[derive(Debug)]
struct Entry {
    postings: Arc<Postings>,
    bytes: usize,
    last_use: u64,
}

impl Entries {
    fn get(&mut self, term: &str) -> Option<Arc<Postings>> {
        let entry = self.by_term.get_mut(term)?;
        self.uses += 1;
        entry.last_use = self.uses;
        Some(Arc::clone(&entry.postings))
    }

    fn insert(&mut self, term: String, postings: Arc<Postings>, budget: usize) {
        self.uses += 1;
        let entry = Entry {
            bytes: ENTRY_BYTES + term.len() + size_of_val(postings.0.as_slice()),
            postings,
            last_use: self.uses,
        };
        self.bytes += entry.bytes;
        self.bytes -= self.by_term.insert(term, entry).map_or(0, |old| old.bytes);
        if self.bytes > budget {
            // Making more room than is needed spares doing so for each new term.
            self.shrink_to(budget - budget / 8);
        }
    }

    fn shrink_to(&mut self, bytes: usize) {
        let mut entries: Vec<_> = self.by_term.drain().collect();
        entries.sort_unstable_by_key(|(_, entry)| entry.last_use);
        for (term, entry) in entries {
            if self.bytes > bytes {
                self.bytes -= entry.bytes;
            } else {
                self.by_term.insert(term, entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_terms_that_were_used_longest_ago_make_room() {
        let mut entries = Entries::default();
        let postings = Arc::new(Postings(vec![Posting::default(); 100]));
        for number in 0..50 {
            entries.insert(number.to_string(), Arc::clone(&postings), 10_000);
            assert!(entries.get("0").is_some());
            assert!(entries.by_term.len() < 10);
        }
        assert!(entries.get("1").is_none());
        assert!(entries.get("49").is_some());
    }
}
