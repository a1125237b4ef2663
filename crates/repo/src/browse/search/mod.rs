//! Full-text search and facets.
//!
//! SQLite finds and scores the records of each word or phrase, once. Words are then combined,
//! ranked and counted in memory, which gives what one query for all of them would.

mod columns;
mod found;
mod postings;

use std::sync::{Arc, Mutex, PoisonError};

use jiff::civil::Date;

use self::columns::Columns;
use self::found::Ranking;
pub use self::found::{Facets, Found, Hit};
use self::postings::{Postings, TermCache};
use crate::{Catalogue, Error, Facet, Filter, Heading, Order};

const ON_LIST: &str = "SELECT rowid, 0 FROM headings WHERE headings MATCH ? ORDER BY rowid";

/// What the searches of one repository keep in memory. It follows the changes of any process, and
/// all connections to that repository can share it.
#[derive(Debug, Default)]
pub struct Search {
    latest: Mutex<Option<Arc<Moment>>>,
}

/// What is known of the catalogue as it stood after one change.
#[derive(Debug)]
struct Moment {
    sequence: i64,
    mark: i64,
    columns: Columns,
    /// A change shifts the score of every record, so the next moment starts without these.
    terms: TermCache,
    /// By key, the place of each record in the order of titles, once a search has asked for that.
    title_places: Mutex<Option<Arc<[u32]>>>,
}

impl Moment {
    fn title_places(&self, catalogue: &Catalogue) -> Result<Arc<[u32]>, Error> {
        let mut known = self
            .title_places
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(places) = &*known {
            return Ok(Arc::clone(places));
        }
        let sql = "SELECT key FROM records WHERE NOT deleted ORDER BY filing_title NULLS LAST, key";
        let keys: Vec<u32> = catalogue.rows(sql, [], |row| row.get(0))?;
        let mut places = vec![u32::MAX; self.columns.keys()];
        for (place, key) in (0..).zip(keys) {
            places[key as usize] = place;
        }
        Ok(Arc::clone(known.insert(places.into())))
    }

    /// The records that have the words of a filter, and its values of the facets that are not counted.
    fn matches(&self, catalogue: &Catalogue, filter: &Filter) -> Result<Arc<Postings>, Error> {
        let mut matches = None;
        if !filter.text.is_empty() {
            matches = Some(self.terms.matches(catalogue, &filter.terms())?);
        }
        for (facet, value) in &filter.facets {
            let passing = if facet.has_headings() {
                let query = catalogue.query_of_list(&Heading::of_value(*facet, value))?;
                Postings::select(catalogue, ON_LIST, &query)?
            } else if let Some(sql) = facet.query_of_keys() {
                Postings::select(catalogue, sql, value)?
            } else {
                continue;
            };
            matches = Some(Arc::new(match matches {
                Some(matches) => matches.intersection(&passing),
                None => passing,
            }));
        }
        Ok(matches.unwrap_or_else(|| Arc::new(self.columns.every_record())))
    }
}

impl Search {
    /// The records that pass a filter. While the result lives, `catalogue` sees no later change.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read.
    pub fn find<'a>(
        &self,
        catalogue: &'a Catalogue,
        filter: &Filter,
        today: Date,
    ) -> Result<Found<'a>, Error> {
        let snapshot = catalogue.read_transaction();
        let moment = self.moment(catalogue)?;
        let matches = moment.matches(catalogue, filter)?;
        let ranking = match filter.effective_order() {
            Order::Relevance => Ranking::Score,
            Order::Newest => Ranking::Newest,
            Order::Oldest => Ranking::Oldest,
            Order::Title => Ranking::Places(moment.title_places(catalogue)?),
        };
        Ok(Found::new(
            catalogue, snapshot, moment, &matches, filter, &ranking, today,
        ))
    }

    /// The moment that `catalogue` sees. A transaction starts with its first read, which is under
    /// the lock here, so that no search takes the latest moment back to an earlier one.
    fn moment(&self, catalogue: &Catalogue) -> Result<Arc<Moment>, Error> {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        let sequence = catalogue.sequence()?;
        let columns = match latest.as_ref() {
            // Another mark means that the catalogue was replaced, or restored from a backup.
            Some(known) if catalogue.mark(known.sequence)? == known.mark => {
                if known.sequence == sequence {
                    return Ok(Arc::clone(known));
                }
                known.columns.after_changes(catalogue, known.sequence)?
            }
            _ => Columns::read(catalogue)?,
        };
        let moment = Moment {
            sequence,
            mark: catalogue.mark(sequence)?,
            columns,
            terms: TermCache::default(),
            title_places: Mutex::default(),
        };
        Ok(Arc::clone(latest.insert(Arc::new(moment))))
    }
}
