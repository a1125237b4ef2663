//! Helpers for building and rewriting SPARQL algebra.
//!
//! `offprint-query` shares them. They are no part of the public interface.

mod build;
mod names;
mod visit;

pub use build::*;
pub use names::escape_dotted_names;
pub use visit::*;

/// Replaces each `IN ()` by `false`. Oxigraph evaluates it as an error unless its left side has a
/// boolean value, so that `NOT IN ()` would not hold of an IRI.
pub fn replace_empty_in_lists(pattern: &mut spargebra::algebra::GraphPattern) {
    visit::Walk::each_expression(pattern, |expression| {
        if matches!(expression, spargebra::algebra::Expression::In(_, list) if list.is_empty()) {
            *expression = oxrdf::Literal::from(false).into();
        }
    });
}
