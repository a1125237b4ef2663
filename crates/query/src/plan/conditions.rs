//! Filters that can do the work of a join.

use offprint_shacl::algebra::Walk;
use oxigraph::model::Variable;
use oxigraph::model::vocab::xsd;
use spargebra::algebra::Expression;
use spargebra::term::GroundTerm;

use super::Variables;
use super::tree::Formula;

/// The two sides of `=`, each with its variables.
#[derive(Clone)]
pub(super) struct Equality(pub(super) [(Expression, Variables); 2]);

impl Equality {
    pub(super) fn of(formula: &Formula) -> Option<Self> {
        let (Expression::Equal(left, right) | Expression::SameTerm(left, right)) =
            &formula.expression
        else {
            return None;
        };
        let is_plain = formula.tests.is_empty() && !formula.is_fixed;
        is_plain.then(|| Self([left, right].map(|side| with_variables((**side).clone()))))
    }
}

pub(super) fn with_variables(mut expression: Expression) -> (Expression, Variables) {
    let variables = expression.variables().into_iter().collect();
    (expression, variables)
}

/// The variable and the terms of a condition such as `?x = <a> || ?x = "b"`. Only IRIs and strings
/// count, because they are equal to nothing but themselves.
pub(super) fn allowed_terms(condition: &Expression) -> Option<(&Variable, Vec<GroundTerm>)> {
    use Expression as E;
    let mut tested = None;
    let mut terms = Vec::new();
    let mut pending = vec![condition];
    while let Some(condition) = pending.pop() {
        let sides = match condition {
            E::Or(left, right) => {
                pending.extend([&**right, left]);
                continue;
            }
            E::Equal(left, right) | E::SameTerm(left, right) => (&**left, &**right),
            _ => return None,
        };
        let ((E::Variable(variable), constant) | (constant, E::Variable(variable))) = sides else {
            return None;
        };
        let term = match constant {
            E::NamedNode(iri) => GroundTerm::from(iri.clone()),
            E::Literal(text) if text.datatype() == xsd::STRING => text.clone().into(),
            _ => return None,
        };
        if *tested.get_or_insert(variable) != variable {
            return None;
        }
        if !terms.contains(&term) {
            terms.push(term);
        }
    }
    Some((tested?, terms))
}
