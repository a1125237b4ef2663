//! The mapping, the parsers and the writers, held against Oxigraph's parsers.

mod mapping;
mod parsing;
mod records;
mod streaming;
mod support;
mod writing;
