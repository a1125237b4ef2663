//! A SHACL validator that compiles shapes to SPARQL.
//!
//! It implements SHACL Core with most additions of SHACL 1.2, SHACL-SPARQL, and the rules, functions
//! and targets of the advanced features. Each constraint becomes a query, which Oxigraph's evaluator
//! runs over a compact index of the data. The same queries can be printed as SPARQL 1.1 and run on
//! any store.
//!
//! ```
//! use offprint_shacl::{DatasetBuilder, Shapes};
//! use oxttl::TurtleParser;
//!
//! let parse = |turtle: &str| {
//!     let text = format!("PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX ex: <urn:ex:> {turtle}");
//!     TurtleParser::new().for_slice(&text).collect::<Result<oxrdf::Graph, _>>()
//! };
//! let shapes = parse("[] sh:targetClass ex:Book ; sh:path ex:title ; sh:minCount 1 .")?;
//! let shapes = Shapes::new(shapes, [("ex", "urn:ex:")])?;
//!
//! let mut data = DatasetBuilder::new();
//! data.extend(&parse("ex:emma a ex:Book .")?);
//!
//! let results = shapes.validate(&data.build())?;
//! assert_eq!(results[0].message(), "ex:title is missing");
//! # Ok::<_, Box<dyn std::error::Error>>(())
//! ```

#![allow(
    clippy::match_wildcard_for_single_variants,
    reason = "Oxigraph's enums gain variants in a program that turns on its feature `rdf-12`"
)]

// In the order of the work: `shapes` reads the shapes graph, `translate` turns each constraint into
// algebra, `plan` prepares that for the evaluator, and `validate` runs it over `data`, to which
// `infer` may have added triples.
#[doc(hidden)]
pub mod algebra;
mod data;
mod error;
mod infer;
mod message;
mod names;
mod path;
mod pattern;
mod plan;
mod portable;
mod result;
mod shapes;
mod translate;
mod validate;
mod vocab;

#[doc(hidden)]
pub use algebra::replace_empty_in_lists as settle_empty_lists;
pub use data::{Dataset, DatasetBuilder};
pub use error::{RuleLimit, ShapesError, ValidationError};
pub use infer::Inference;
pub use path::Path;
pub use portable::{Query, Scope};
pub use result::ValidationResult;
pub use shapes::Shapes;
