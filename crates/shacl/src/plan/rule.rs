//! The query of a rule.

use oxrdf::Variable;
use rustc_hash::FxHashSet;
use spargebra::algebra::{AggregateExpression, Expression, Function, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::Plan;
use crate::algebra::{Walk, ends, lateral, this};
use crate::shapes::{NodeExpression, Rule, RuleBody, Shapes};
use crate::translate::{Evaluator, Translator};

#[derive(Debug)]
pub(crate) struct RulePlan {
    pub(crate) plan: Plan,
    /// The triples that each solution gives.
    pub(crate) template: Vec<TriplePattern>,
    /// Set if it gives other triples each time, since it makes blank nodes or asks for the time.
    /// These are the variables of the template by which a solution is known again.
    pub(crate) stable_variables: Option<Vec<Variable>>,
    /// Whether it asks if nodes conform to shapes.
    pub(crate) has_goals: bool,
}

impl Shapes {
    pub(crate) fn rule_plan<'a>(&self, rule: &'a Rule) -> &'a RulePlan {
        rule.plan.get_or_init(|| {
            let (template, mut pattern, has_goals) = match &rule.body {
                RuleBody::Construct(template, pattern) => {
                    (template.clone(), (**pattern).clone(), false)
                }
                RuleBody::Triple(terms) => {
                    let (triple, pattern) = self.combinations(terms);
                    let has_goals = terms.iter().any(|term| !term.references().is_empty());
                    (vec![triple], pattern, has_goals)
                }
            };
            let mut triples = GraphPattern::Bgp {
                patterns: template.clone(),
            };
            let is_blank = |end: &&mut TermPattern| matches!(end, TermPattern::BlankNode(_));
            let makes_nodes = ends(&mut triples).iter().any(is_blank);
            let mut outputs: Vec<Variable> = triples.variables();
            outputs.retain(|variable| *variable != this());
            let volatile = volatile_variables(&mut pattern);
            let mut stable = outputs.clone();
            stable.retain(|variable| !volatile.contains(variable));
            let is_volatile = makes_nodes || stable.len() < outputs.len();
            RulePlan {
                plan: Plan::new(pattern, outputs, self),
                template,
                stable_variables: is_volatile.then_some(stable),
                has_goals,
            }
        })
    }

    /// A triple of variables, and the pattern that binds them to each subject, predicate and object.
    fn combinations(&self, terms: &[NodeExpression; 3]) -> (TriplePattern, GraphPattern) {
        let mut translator = Translator::new(self, Evaluator::BuiltIn);
        let [
            (subjects, subject),
            (predicates, predicate),
            (objects, object),
        ] = terms.each_ref().map(|term| translator.nodes(term, &this()));
        let triple = TriplePattern {
            subject: subject.into(),
            predicate: NamedNodePattern::Variable(predicate),
            object: object.into(),
        };
        (triple, lateral(lateral(subjects, predicates), objects))
    }
}

/// The variables whose values may differ from one run to the next on the same data.
fn volatile_variables(pattern: &mut GraphPattern) -> FxHashSet<Variable> {
    let mut volatile = FxHashSet::default();
    loop {
        let known = volatile.len();
        pattern.each_pattern(|part| {
            for (variable, expression) in assignments(part) {
                if is_volatile(expression, &volatile) {
                    volatile.insert(variable.clone());
                }
            }
        });
        if volatile.len() == known {
            return volatile;
        }
    }
}

/// The variables that a pattern itself computes, each with its expression.
fn assignments(pattern: &mut GraphPattern) -> Vec<(&Variable, &mut Expression)> {
    match pattern {
        GraphPattern::Extend {
            variable,
            expression,
            ..
        } => vec![(&*variable, expression)],
        GraphPattern::Group { aggregates, .. } => (aggregates.iter_mut())
            .filter_map(|(variable, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some((&*variable, expr)),
                AggregateExpression::CountSolutions { .. } => None,
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn is_volatile(expression: &mut Expression, volatile: &FxHashSet<Variable>) -> bool {
    use Function::{BNode, Now, Rand, StrUuid, Uuid};
    let mut found = false;
    expression.each_expression(|part| {
        found |= match part {
            Expression::FunctionCall(BNode | Now | Rand | StrUuid | Uuid, _) => true,
            Expression::Variable(variable) => volatile.contains(variable),
            _ => false,
        };
    });
    found
}
