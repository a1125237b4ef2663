//! Check, mend and crosswalk records under application profiles.

mod check;
mod container;
mod crosswalk;
mod dctap;
mod fix;
mod graph;
mod profile;
mod quality;
mod rule_set;
mod shapes;
pub mod summary;
mod values;

pub use check::{CheckError, Checker, RULES, Verdict, names_rule};
pub use crosswalk::Crosswalk;
pub use fix::Mended;
pub use graph::DataGraph;
pub use profile::{Profile, UnknownProfile};
pub use rule_set::RuleSet;
pub use shapes::{ShapeSet, ShapesFileError, Template};
