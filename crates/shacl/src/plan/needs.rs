//! Spares the evaluator the focus nodes for which a query cannot have a solution.
//!
//! Most constraints are about a property that most nodes lack. A look at the index tells so in a
//! fraction of the time that the evaluator takes. This never decides that there is a violation.

use oxrdf::{NamedNode, Term, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::Plan;
use crate::ValidationError;
use crate::algebra::{Walk, all, conjuncts, filter, this};
use crate::data::{Context, Dataset, Focus, Id};
use crate::pattern::Patterns;

/// Each need is a list of triple patterns, of which the data must match at least one.
pub(super) struct Needs(Vec<Vec<Probe<Term, Predicate>>>);

struct Probe<T, P> {
    subject: End<T>,
    predicate: P,
    object: End<T>,
}

#[derive(Clone, Copy, PartialEq)]
enum End<T> {
    Any,
    Focus,
    Is(T),
}

enum Predicate {
    Is(NamedNode),
    Variable(Variable),
    /// Any for which, as the focus node, a query has a solution.
    Passing(Box<Plan>),
}

type Need = Vec<Probe<Term, Predicate>>;

impl Needs {
    pub(super) fn of(pattern: &mut GraphPattern, patterns: &Patterns) -> Self {
        let mut needs = of_pattern(pattern, patterns);
        needs.retain(is_definite);
        Self(needs)
    }

    /// The indexes of the focus nodes that have all that is needed.
    pub(super) fn select(
        &self,
        context: &Context<'_>,
        foci: &[Focus],
        indexes: impl Iterator<Item = usize>,
    ) -> Result<Vec<usize>, ValidationError> {
        let mut needs = Vec::new();
        for need in &self.0 {
            let probes = need.iter().filter_map(|probe| probe.resolve(context).transpose());
            let probes = probes.collect::<Result<Vec<_>, _>>()?;
            if probes.is_empty() {
                return Ok(Vec::new());
            }
            needs.push(probes);
        }
        let (of_node, of_graph): (Vec<_>, Vec<_>) = needs.into_iter().partition(|need| {
            need.iter().any(|probe| probe.subject == End::Focus || probe.object == End::Focus)
        });
        let meets = |needs: &[Vec<Probe<Id, Vec<Id>>>], focus| {
            needs.iter().all(|need| need.iter().any(|probe| probe.matches(context.data, focus)))
        };
        let mut latest = None;
        let selected = indexes.filter(|index| {
            let focus = foci[*index];
            latest.take_if(|(graph, _)| *graph != focus.graph);
            latest.get_or_insert_with(|| (focus.graph, meets(&of_graph, focus))).1
                && meets(&of_node, focus)
        });
        Ok(selected.collect())
    }
}

impl Probe<Term, Predicate> {
    /// The probe in the terms of the data, unless nothing can match it.
    fn resolve(
        &self,
        context: &Context<'_>,
    ) -> Result<Option<Probe<Id, Vec<Id>>>, ValidationError> {
        let data = context.data;
        let predicate: Vec<Id> = match &self.predicate {
            Predicate::Is(iri) => data.find(iri).into_iter().collect(),
            Predicate::Variable(_) => data.predicates().to_vec(),
            Predicate::Passing(plan) => {
                let foci: Vec<_> =
                    data.predicates().iter().map(|&node| Focus { graph: 0, node }).collect();
                let rows = plan.run(context, &foci, 0..foci.len())?.rows;
                rows.iter().map(|(index, _)| foci[*index].node).collect()
            }
        };
        let end = |end: &End<Term>| match end {
            End::Any => Some(End::Any),
            End::Focus => Some(End::Focus),
            End::Is(term) => data.find(term).map(End::Is),
        };
        let ends = end(&self.subject).zip(end(&self.object)).filter(|_| !predicate.is_empty());
        Ok(ends.map(|(subject, object)| Probe { subject, predicate, object }))
    }
}

impl Probe<Id, Vec<Id>> {
    fn matches(&self, data: &Dataset, focus: Focus) -> bool {
        let id = |end| match end {
            End::Any => None,
            End::Focus => Some(focus.node),
            End::Is(id) => Some(id),
        };
        let matches =
            |predicate| data.matches(focus.graph, id(self.subject), predicate, id(self.object));
        if self.predicate.len() > 2 && self.subject == End::Focus {
            return matches(None)
                .any(|n| self.predicate.binary_search(&data.quad(n).predicate).is_ok());
        }
        self.predicate.iter().any(|predicate| matches(Some(*predicate)).next().is_some())
    }
}

fn is_definite(need: &Need) -> bool {
    !need.iter().any(|probe| matches!(probe.predicate, Predicate::Variable(_)))
}

fn of_pattern(pattern: &mut GraphPattern, patterns: &Patterns) -> Vec<Need> {
    let of = |pattern: &mut GraphPattern| of_pattern(pattern, patterns);
    match pattern {
        GraphPattern::Bgp { patterns } => patterns.iter().filter_map(of_triple).collect(),
        GraphPattern::Path { subject, path, object } => of_path(end(subject), path, end(object)),
        GraphPattern::Join { left, right } => of(left).into_iter().chain(of(right)).collect(),
        GraphPattern::Union { left, right } => either(of(left), of(right)),
        GraphPattern::Filter { expr, inner } => {
            let mut needs = of(inner);
            for probe in needs.iter_mut().flatten() {
                narrow(&mut probe.predicate, expr, patterns);
            }
            needs.extend(of_condition(expr, patterns));
            needs
        }
        GraphPattern::LeftJoin { left: inner, .. }
        | GraphPattern::Extend { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::OrderBy { inner, .. }
        | GraphPattern::Slice { inner, .. } => of(inner),
        GraphPattern::Project { inner, variables }
        | GraphPattern::Group { inner, variables, .. }
            if !variables.is_empty() =>
        {
            of(inner).into_iter().filter(is_definite).collect()
        }
        _ => Vec::new(),
    }
}

fn of_condition(condition: &mut Expression, patterns: &Patterns) -> Vec<Need> {
    let of = |condition: &mut Expression| of_condition(condition, patterns);
    match condition {
        Expression::And(a, b) => of(a).into_iter().chain(of(b)).collect(),
        Expression::Or(a, b) => either(of(a), of(b)),
        Expression::Exists(pattern) => {
            of_pattern(pattern, patterns).into_iter().filter(is_definite).collect()
        }
        _ => Vec::new(),
    }
}

fn of_triple(triple: &TriplePattern) -> Option<Need> {
    let predicate = match &triple.predicate {
        NamedNodePattern::NamedNode(iri) if *iri == crate::vocab::engine::FAILS => return None,
        NamedNodePattern::NamedNode(iri) => Predicate::Is(iri.clone()),
        NamedNodePattern::Variable(variable) => Predicate::Variable(variable.clone()),
    };
    Some(vec![Probe { subject: end(&triple.subject), predicate, object: end(&triple.object) }])
}

fn of_path(subject: End<Term>, path: &PropertyPathExpression, object: End<Term>) -> Vec<Need> {
    match path {
        PropertyPathExpression::NamedNode(iri) => {
            vec![vec![Probe { subject, predicate: Predicate::Is(iri.clone()), object }]]
        }
        PropertyPathExpression::Reverse(path) => of_path(object, path, subject),
        PropertyPathExpression::Sequence(a, b) => {
            of_path(subject, a, End::Any).into_iter().chain(of_path(End::Any, b, object)).collect()
        }
        PropertyPathExpression::Alternative(a, b) => {
            either(of_path(subject.clone(), a, object.clone()), of_path(subject, b, object))
        }
        PropertyPathExpression::OneOrMore(path) => of_path(subject, path, End::Any),
        _ => Vec::new(),
    }
}

fn end(term: &TermPattern) -> End<Term> {
    match term {
        TermPattern::Variable(variable) if *variable == this() => End::Focus,
        TermPattern::NamedNode(iri) if !iri.as_str().starts_with(crate::vocab::engine::NS) => {
            End::Is(iri.clone().into())
        }
        TermPattern::Literal(literal) => End::Is(literal.clone().into()),
        _ => End::Any,
    }
}

/// What is needed if one of two things must hold: the first need of one or of the other.
fn either(a: Vec<Need>, b: Vec<Need>) -> Vec<Need> {
    let first = |needs: Vec<Need>| needs.into_iter().find(is_definite);
    first(a).zip(first(b)).map(|(a, b)| a.into_iter().chain(b).collect()).into_iter().collect()
}

/// Restricts a variable predicate by the parts of a condition that depend on nothing else.
fn narrow(predicate: &mut Predicate, condition: &Expression, patterns: &Patterns) {
    let Predicate::Variable(variable) = predicate else { return };
    let mut tests = conjuncts(condition.clone());
    tests.retain_mut(|test| {
        let mut pure = true;
        test.each_expression(|part| {
            pure &= !matches!(
                part,
                Expression::Exists(_) | Expression::FunctionCall(Function::Rand, _)
            );
        });
        pure && test.variables() == std::slice::from_ref(variable)
    });
    if !tests.is_empty() {
        let mut test = all(tests);
        test.each_variable(|variable| *variable = this());
        let plan = Plan::new(filter(GraphPattern::default(), test), Vec::new(), patterns);
        *predicate = Predicate::Passing(Box::new(plan));
    }
}
