//! The vocabularies of scholarly Dublin Core, as Turtle and as typed constants.
//!
//! ```
//! use offprint_vocab::{compact, dcterms};
//!
//! assert_eq!(dcterms::LICENSE.as_str(), "http://purl.org/dc/terms/license");
//! assert_eq!(compact(dcterms::LICENSE.as_str()), "dcterms:license");
//! ```

mod prefixes;
mod terms;

pub use prefixes::{PREFIXES, compact, expand, namespace, split};
pub use terms::*;
