//! From a solution to a validation result.

use oxrdf::Term;
use spareval::QuerySolution;

use crate::shapes::{Constraint, Shape, Shapes};
use crate::{Path, ValidationResult, message};

impl Shapes {
    /// The result for one solution of a constraint's query, as yet without a place in the data.
    pub(crate) fn result(
        &self,
        shape: &Shape,
        constraint: &Constraint,
        focus: Term,
        row: &QuerySolution,
    ) -> ValidationResult {
        let own_path = match row.get("path") {
            Some(Term::NamedNode(iri)) => Some(Path::Predicate(iri.clone())),
            _ => None,
        };
        let implied_value = (shape.path.is_none() && constraint.reports_value()).then_some(&focus);
        let mut result = ValidationResult {
            graph: 0,
            triple: None,
            is_inferred: false,
            focus_triple: None,
            path: own_path.or_else(|| shape.path.clone()),
            value: row.get("value").or(implied_value).cloned(),
            focus,
            severity: shape.severity_of(constraint).clone(),
            source_shape: shape.node.clone(),
            source_constraint: constraint.source().cloned(),
            component: constraint.component(),
            messages: Vec::new(),
            description: String::new(),
            details: Vec::new(),
            bindings: row
                .iter()
                .map(|(name, term)| (name.clone(), term.clone()))
                .collect(),
        };
        let mut templates = &shape.messages;
        if let Constraint::Sparql(sparql) = constraint {
            result.bindings.extend(sparql.parameters.iter().cloned());
            // A constraint's own message is more specific than the shape's; a component's is less.
            if !sparql.messages.is_empty() && (sparql.source.is_some() || templates.is_empty()) {
                templates = &sparql.messages;
            }
        }
        if let Constraint::Expression(expression) = constraint
            && !expression.messages.is_empty()
        {
            templates = &expression.messages;
        }
        result.messages = match row.get("message") {
            Some(Term::Literal(message)) => vec![message.clone()],
            _ => templates
                .iter()
                .map(|text| message::fill(text, &result, &self.names))
                .collect(),
        };
        result.description = message::describe(self, constraint, &result);
        result
    }
}
