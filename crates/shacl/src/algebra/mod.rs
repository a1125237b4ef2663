//! Helpers for building and rewriting SPARQL algebra.

mod build;
mod visit;

pub(crate) use build::*;
pub(crate) use visit::*;
