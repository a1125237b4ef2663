//! Full-text search and facets.
//!
//! SQLite finds and scores the records of each word or phrase, once. Words are then combined,
//! ranked and counted in memory, which gives what one query for all of them would.

mod columns;
mod filter;
mod found;
mod postings;

use std::sync::{Arc, Mutex, PoisonError};

use jiff::civil::Date;

use self::columns::Columns;
pub use self::filter::{Facet, Filter};
pub use self::found::{Facets, Found, Hit};
use self::postings::{Postings, TermCache};
use crate::{Catalogue, Error};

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
        let mut matches = if filter.text.is_empty() {
            Arc::new(moment.columns.scored_by_year())
        } else {
            moment.terms.matches(catalogue, &filter.terms())?
        };
        for (facet, value) in &filter.facets {
            if let Some(sql) = facet.query_of_keys() {
                let passing = Postings::select(catalogue, sql, value)?;
                matches = Arc::new(matches.intersection(&passing));
            }
        }
        Ok(Found::new(
            catalogue, snapshot, moment, &matches, filter, today,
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
        };
        Ok(Arc::clone(latest.insert(Arc::new(moment))))
    }
}
