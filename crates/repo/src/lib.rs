//! A durable catalogue of records, with SPARQL, harvesting and remote stores.
//!
//! A repository is a folder. Its [`Catalogue`] holds each record whole and numbers every change.
//! An [`Index`] follows those numbers to answer SPARQL, and can always be built again.

mod catalogue;
mod error;
mod index;
mod query;

pub use catalogue::{Batch, Catalogue, Counts, Load, Stored};
pub use error::Error;
pub use index::Index;
pub use query::{AnswerFormat, Limits, Query, QueryError, SAVED_QUERIES, SavedQuery};

/// The rules that this crate's findings name.
pub const RULES: &[offprint_model::Rule] = &[catalogue::DUPLICATE_IDENTIFIER];
