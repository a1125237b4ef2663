//! The catalogue, the index and queries.

mod catalogue;
mod index;
mod query;
mod search;
mod support;
