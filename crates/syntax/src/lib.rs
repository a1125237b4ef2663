//! Readers and writers for the syntaxes of Dublin Core records.
//!
//! [`read`] takes a file as it was saved, in any encoding, and gives its records. What is wrong
//! with its syntax comes as findings, and a bad record costs only itself.
//!
//! ```
//! use offprint_model::Entry;
//!
//! let xml = r#"<record xmlns:dc="http://purl.org/dc/elements/1.1/">
//!   <dc:title>Salt & silt</dc:title>
//! </record>"#;
//! let [Entry::Record(record)] = &offprint_syntax::read("r.xml", xml.as_bytes())[..] else {
//!     panic!("one record");
//! };
//! assert_eq!(record.set.descriptions[0].statements[0].value.text(), Some("Salt & silt"));
//! assert_eq!(record.findings[0].location.as_ref().unwrap().to_string(), "r.xml:2:18");
//! ```
//!
//! For a large file, a [`Document`] is cut into [`Piece`]s, which can be read on any thread.

mod datacite;
mod dctext;
mod definition;
mod document;
mod edit;
mod encoding;
mod faults;
mod fields;
mod fix;
mod flat;
mod format;
mod graph;
mod json;
mod lines;
mod losses;
pub mod oai;
mod piece;
mod rdf;
mod registry;
mod rewrite;
mod rules;
mod surrogate;
mod syntaxes;
pub mod table;
mod theses;
mod translate;
mod unsupported;
mod white_space;
mod window;
mod writer;
mod xml;
pub mod xml_output;

pub use definition::Download;
pub use document::{Document, decode, read};
pub use fix::{Fixed, Fixer, Patch, fix};
pub use losses::Losses;
pub use offprint_rdf::Resolver;
pub use piece::Piece;
pub use registry::ExportField;
pub use rules::{RULES, unreadable};
pub use syntaxes::{Format, Writer, manual_table};
pub use writer::{Rendered, Stream};
