//! The query of a rule.

use oxrdf::Variable;
use spargebra::algebra::{Expression, Function, GraphPattern};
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
    /// Whether it gives other triples each time, since it makes blank nodes or asks for the time.
    pub(crate) is_volatile: bool,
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
            let is_volatile = ends(&mut triples).iter().any(is_blank) || is_volatile(&mut pattern);
            let mut outputs: Vec<Variable> = triples.variables();
            outputs.retain(|variable| *variable != this());
            RulePlan {
                plan: Plan::new(pattern, outputs, self),
                template,
                is_volatile,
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

fn is_volatile(pattern: &mut GraphPattern) -> bool {
    use Function::{BNode, Now, Rand, StrUuid, Uuid};
    let mut found = false;
    pattern.each_expression(|expression| {
        found |= matches!(
            expression,
            Expression::FunctionCall(BNode | Now | Rand | StrUuid | Uuid, _)
        );
    });
    found
}
