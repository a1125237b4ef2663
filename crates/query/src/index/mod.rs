//! A quad index that stays on disk, and that Oxigraph's evaluator reads through a memory map.
//!
//! Terms are numbered in a dictionary, and quads of numbers are sorted in four orders. The index is
//! a short list of *segments*, files that never change. An update writes a new one, which names the
//! graphs that it supersedes, and small segments are merged into larger ones as they add up. The
//! default graph is not stored: it is the merge of the named graphs.

mod error;
mod folder;
mod graph;
mod matches;
mod merge;
mod pages;
mod row;
mod segment;
mod snapshot;
mod table;
mod term;
mod update;
mod view;

pub use self::error::{Damaged, IndexError};
pub use self::folder::{IndexFolder, IndexWriter};
pub use self::graph::EncodedGraph;
pub use self::snapshot::QuadIndex;
pub use self::update::Update;
pub use self::view::{IndexDataset, IndexView};
