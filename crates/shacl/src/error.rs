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
    /// The rules kept adding triples.
    #[error(
        "the rules do not come to an end: a rule of the shape {shape} still adds triples after {limit}"
    )]
    EndlessRules {
        /// The name of the shape whose rule was the last to add a triple.
        shape: String,
        /// The limit that was reached.
        limit: RuleLimit,
    },
    /// A pattern with a back-reference or look-around could not be decided for a value.
    #[error(
        "the pattern {pattern} needs more than {steps} steps of backtracking for the value {value}"
    )]
    Backtracking {
        /// The regular expression.
        pattern: String,
        /// The start of the value, in quotes.
        value: String,
        /// The limit.
        steps: usize,
    },
    /// The data names a shape with `sh:shape`, and that shape cannot be used.
    #[error("a shape that the data names with sh:shape cannot be used")]
    NamedShape(#[from] Box<ShapesError>),
    /// The SPARQL evaluator gave up.
    #[error("a query could not be evaluated: {0}")]
    Evaluation(#[source] Box<dyn std::error::Error + Send + Sync>),
    /// The caller stopped it.
    #[error("the validation was cancelled")]
    Cancelled,
}

/// A limit on what rules may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleLimit {
    /// How often all rules are gone through.
    #[error("the limit of {0} rounds")]
    Rounds(usize),
    /// How many triples they add, where a long new value counts as several.
    #[error("the limit of {0} triples")]
    Triples(usize),
}
