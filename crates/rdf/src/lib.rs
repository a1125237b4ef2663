//! Description sets to RDF and back, and the six RDF syntaxes.
//!
//! ```
//! use offprint_model::{Description, DescriptionSet, Record, Statement};
//! use offprint_rdf::Mapping;
//!
//! let mut work = Description::about("https://repo.example/12");
//! work.statements.push(Statement::literal("http://purl.org/dc/terms/title", "On tides"));
//! let record = Record::new(DescriptionSet::new(vec![work]), None);
//!
//! let graph = Mapping::new().map(&record);
//! let (triple, origin) = graph.triples().next().unwrap();
//! assert_eq!(triple.object.to_string(), r#""On tides""#);
//! assert_eq!(origin.statement, Some(0));
//! ```

mod iri;
mod mapping;
mod parse;
mod records;
mod resolver;
mod syntax;
mod write;

pub use iri::{slug, to_iri};
pub use mapping::{
    BaseError, EntityTypes, Mapping, Origin, Part, RecordGraph, entity_types, is_swap,
};
pub use parse::{ParseError, Parsed, Parser, Position, Prefixes, UNRESOLVED_CONTEXT};
pub use records::{Item, ReadError, RecordQuads, RecordReader, read_quads, read_records};
pub use resolver::Resolver;
pub use syntax::RdfSyntax;
pub use write::{Rendered, Stream, Writer, jsonld_context, write_turtle};

/// The rules that this crate's findings name.
pub const RULES: &[offprint_model::Rule] = &[
    parse::MALFORMED,
    parse::UNDEFINED_KEY,
    UNRESOLVED_CONTEXT,
    records::TOO_LARGE,
];
