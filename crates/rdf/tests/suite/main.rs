//! The mapping, the parsers and the writers, held against Oxigraph's parsers.

mod differential;
mod mapping;
mod parsing;
mod rdf_xml;
mod records;
mod streaming;
mod support;
mod writing;
