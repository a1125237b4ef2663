//! The vocabularies of scholarly Dublin Core, as Turtle and as typed constants.
//!
//! ```
//! use offprint_vocab::{compact, dcterms};
//!
//! assert_eq!(dcterms::LICENSE.as_str(), "http://purl.org/dc/terms/license");
//! assert_eq!(compact(dcterms::LICENSE.as_str()), "dcterms:license");
//! ```

mod concepts;
mod documents;
mod language;
mod prefixes;
mod properties;
mod terms;

pub use concepts::{Concept, Scheme};
pub use documents::{DOCUMENTS, Document};
pub use language::Language;
pub use prefixes::{PREFIXES, compact, expand, namespace, split};
pub use properties::{ELEMENTS, properties};
pub use terms::*;
