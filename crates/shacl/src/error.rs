//! What can go wrong with shapes, and with a validation.

use oxrdf::{NamedNode, Term};

/// A fault in a shapes graph, with the node or the triple that has it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ShapesError {
    /// The node at fault, which is the subject of the triple if there is one.
    pub node: Term,
    /// The predicate of the triple at fault.
    pub predicate: Option<NamedNode>,
    /// The object of the triple at fault.
    pub object: Option<Term>,
    /// What is wrong.
    pub message: String,
}

/// A validation that could not be completed, which SHACL calls a failure.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ValidationError {
    /// A SPARQL-based constraint bound `?failure` to true.
    #[error("a query of the shape {shape} reported a failure for {focus}")]
    Failure {
        /// The name of the shape.
        shape: String,
        /// The name of the focus node.
        focus: String,
    },
    /// The SPARQL evaluator gave up.
    #[error("a query could not be evaluated: {0}")]
    Evaluation(#[source] Box<dyn std::error::Error + Send + Sync>),
}
