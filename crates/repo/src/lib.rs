//! A durable catalogue of records, with SPARQL, harvesting and remote stores.
//!
//! A repository is a folder. Its [`Catalogue`] holds each record whole and numbers every change.
//! An [`Index`] follows those numbers to answer SPARQL, and can always be built again.

mod browse;
mod catalogue;
mod error;
mod filter;
mod harvest;
mod heading;
mod http;
mod index;
mod intake;
mod remote;
mod visibility;

pub use browse::{Facets, Found, Hit, Listed, Quality, Recency, RuleCount, Search, Selection};
pub use catalogue::{Batch, Catalogue, Counts, Load, Stored};
pub use error::{Error, ServerFault};
pub use filter::{Facet, Filter, Order};
pub use harvest::{Harvest, HarvestDate, HarvestDateError, Harvested, Listing, ListingEvent};
pub use heading::Heading;
pub use http::RetryPolicy;
pub use index::Index;
pub use intake::Intake;
use offprint_model::Progress;
pub use remote::{Credentials, Remote, Synced};
pub use visibility::Audience;

/// The format of the catalogue that this version writes, and the newest that it reads.
const FORMAT: i64 = 3;
