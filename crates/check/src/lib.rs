//! Check and fix records under application profiles.
//!
//! A [`Checker`] gives the findings and the fixes of records. For code that interprets records, as
//! the crosswalks do, [`values`] reads dates, languages, identifiers and names the way the rules
//! read them, and a [`Position`] names one statement of a record.

mod annotations;
mod check;
mod container;
mod dctap;
mod duplicates;
mod error;
mod fault;
mod fix;
mod graph;
mod imports;
mod mapped;
mod position;
mod profile;
mod quality;
mod quoting;
mod rule_set;
mod shapes;
mod shapes_file;
mod strings;
mod translated;
pub mod values;
mod written;

pub use check::{Checker, Fixed, RULES, Verdict, names_rule};
pub use duplicates::{Duplicates, WorkSummary};
pub use error::{CheckError, ShapesFileError};
pub use graph::UNKNOWN_SHAPE;
pub use graph::{DataGraph, Ontology};
pub use position::Position;
pub use profile::{Profile, UnknownProfile, has_srap_2025_terms};
pub use rule_set::RuleSet;
pub use shapes::{ShapeSet, Template};
pub use shapes_file::ShapesFile;
