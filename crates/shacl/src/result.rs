//! Validation results.

use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Variable};

use crate::Path;

/// A [validation result](https://www.w3.org/TR/shacl/#results-validation-result).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValidationResult {
    /// The data graph, counted from 0 in the order in which the graphs were started.
    pub graph: usize,
    /// The offending triple, counted from 0 in the order of insertion into its graph.
    ///
    /// This is the triple that gives the value (for a longer path, its last step), or the first
    /// one too many. For a SPARQL-based constraint it is `?subject ?path ?value`, where the focus
    /// node stands in for an unbound `?subject`. There is none if something is missing.
    pub triple: Option<usize>,
    /// Whether the offending triple was inferred. Then [`triple`](Self::triple) is the stated
    /// triple that has the same value, if it was inferred from one.
    pub is_inferred: bool,
    /// The first triple with the focus node as its subject, or else as its object.
    pub focus_triple: Option<usize>,
    /// `sh:focusNode`.
    pub focus: Term,
    /// `sh:resultPath`.
    pub path: Option<Path>,
    /// `sh:value`.
    pub value: Option<Term>,
    /// `sh:resultSeverity`.
    pub severity: NamedNode,
    /// `sh:sourceShape`.
    pub source_shape: NamedOrBlankNode,
    /// `sh:sourceConstraint`: the value of `sh:sparql` or `sh:expression`.
    pub source_constraint: Option<NamedOrBlankNode>,
    /// `sh:sourceConstraintComponent`.
    pub component: NamedNode,
    /// The messages that the shapes give, with `{?variable}` filled in.
    pub messages: Vec<Literal>,
    /// What is wrong, in a plain sentence with prefixed names.
    pub description: String,
    /// Why the value does not conform to the shapes that the constraint refers to.
    pub details: Vec<Self>,
    /// What the query of the constraint selects, and the parameters of a custom component.
    pub bindings: Vec<(Variable, Term)>,
}

impl ValidationResult {
    /// The message without a language, or the English one, or any, or else the description.
    pub fn message(&self) -> &str {
        let rank = |message: &&Literal| match message.language() {
            None => 0,
            Some(tag) if tag.split('-').next() == Some("en") => 1,
            Some(_) => 2,
        };
        self.messages
            .iter()
            .min_by_key(rank)
            .map_or(&self.description, Literal::value)
    }

    /// The value of a variable in [`bindings`](Self::bindings), by its name without `?`.
    pub fn binding(&self, name: &str) -> Option<&Term> {
        self.bindings
            .iter()
            .find(|(variable, _)| variable.as_str() == name)
            .map(|(_, term)| term)
    }
}
