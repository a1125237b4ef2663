//! A durable catalogue of records, with SPARQL, harvesting and remote stores.
//!
//! A repository is a folder. Its [`Catalogue`] holds each record whole and numbers every change.
//! An [`Index`] follows those numbers to answer SPARQL, and can always be built again.

mod browse;
mod catalogue;
mod error;
mod harvest;
mod http;
mod index;
mod intake;
mod query;
mod remote;

pub use browse::{Facet, Facets, Filter, Hit, Listed, Quality, RuleCount, Selection};
pub use catalogue::{Batch, Catalogue, Counts, Load, Stored};
pub use error::Error;
pub use harvest::Harvest;
pub use http::{Patience, Progress};
pub use index::Index;
pub use intake::Intake;
pub use query::{AnswerFormat, Limits, Query, QueryError, SAVED_QUERIES, SavedQuery};
pub use remote::{Credentials, Remote, Synced};

/// The rules that this crate's findings name.
pub const RULES: &[offprint_model::Rule] =
    &[catalogue::DUPLICATE_IDENTIFIER, catalogue::OTHER_SOURCE];
