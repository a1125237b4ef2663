//! Check and fix records under application profiles.

mod check;
mod container;
mod dctap;
mod fix;
mod graph;
mod profile;
mod quality;
mod rule_set;
mod shapes;
#[doc(hidden)]
pub mod values;

pub use check::{CheckError, Checker, RULES, Verdict, names_rule};
pub use fix::Fixed;
pub use graph::DataGraph;
pub use profile::{Profile, UnknownProfile};
pub use rule_set::RuleSet;
pub use shapes::{ShapeSet, ShapesFileError, Template};
#[doc(hidden)]
pub use {check::Site, fix::concept_named, profile::shows_srap_2025};
