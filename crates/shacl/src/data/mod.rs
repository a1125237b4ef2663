//! Data graphs in a compact index, and the view of them that the SPARQL evaluator gets.

mod dataset;
mod index;
mod inferred;
mod terms;
mod view;

pub(crate) use dataset::Quad;
pub use dataset::{Dataset, DatasetBuilder};
pub(crate) use inferred::{Additions, Inferred};
pub(crate) use terms::{Id, Kind};
pub(crate) use view::{Context, Focus, Goal, View};
