//! Check, mend and crosswalk records under application profiles.

mod check;
mod crosswalk;
mod dctap;
mod fix;
mod graph;
mod profile;
mod shapes;
pub mod summary;
mod values;

pub use check::{CheckError, Checker, RULES, Verdict, names_rule};
pub use crosswalk::Crosswalk;
pub use fix::Mended;
pub use graph::DataGraph;
pub use profile::{Profile, UnknownProfile};
pub use shapes::{ShapeSet, ShapesFileError, Template};
