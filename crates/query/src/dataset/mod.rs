//! Datasets for Oxigraph's evaluator: a store, and wrappers for any dataset.

mod interruptible;
mod selection;
mod store;

pub(crate) use interruptible::{Interruptible, ReadFailure};
pub(crate) use selection::Selection;
pub use store::StoreDataset;
pub(crate) use store::as_node;
