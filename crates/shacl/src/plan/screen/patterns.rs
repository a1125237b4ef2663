//! The screen's steps for graph patterns.

use std::sync::Arc;

use oxrdf::Variable;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::filter::Filter;
use super::{Compiler, State, Step, Value, Verdict, always};
use crate::algebra::in_scope;
use crate::data::{Focus, Id};
use crate::vocab::engine;

/// One position of a triple pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Slot(usize),
    Constant(usize),
}

impl Compiler<'_> {
    /// The step that goes on to `next` with each solution of a pattern.
    pub(super) fn pattern(&mut self, pattern: &GraphPattern, next: Step) -> Step {
        use GraphPattern as P;
        match pattern {
            P::Bgp { patterns } => patterns
                .iter()
                .rev()
                .fold(next, |next, triple| self.triple(triple, Filter::open(next))),
            P::Path {
                subject,
                path,
                object,
            } => self.path(subject, path, object, next),
            P::Lateral { left, right } => {
                let next = self.pattern(right, next);
                self.pattern(left, next)
            }
            P::Union { left, right } => {
                let left = self.pattern(left, Arc::clone(&next));
                let right = self.pattern(right, next);
                Arc::new(move |state| {
                    // A series of unions has many ways through it, even without a triple.
                    state.budget = state.budget.saturating_sub(1);
                    if state.budget == 0 {
                        Verdict::Maybe
                    } else {
                        left(state).or_else(|| right(state))
                    }
                })
            }
            P::Filter { expr, inner } => {
                let filter = self.filter(expr, next);
                self.filtered(inner, filter)
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                let slot = self.slot(variable);
                let expression = self.expression(expression);
                let extend: Step = Arc::new(move |state| {
                    let value = expression(state);
                    match state.slots[slot] {
                        Value::Error => state.with(slot, value, |state| next(state)),
                        _ => Verdict::Maybe,
                    }
                });
                self.pattern(inner, extend)
            }
            P::LeftJoin { left, right, .. } => {
                let optional = in_scope(right);
                let next = optional
                    .iter()
                    .fold(next, |next, variable| self.unknown(variable, next));
                self.pattern(left, next)
            }
            P::Project { inner, variables } => {
                let projected = variables
                    .iter()
                    .map(|v| (v.clone(), self.slot(v)))
                    .collect();
                let outer = std::mem::replace(&mut self.scope, projected);
                let step = self.pattern(inner, next);
                self.scope = outer;
                step
            }
            P::Distinct { inner } | P::Reduced { inner } | P::OrderBy { inner, .. } => {
                self.pattern(inner, next)
            }
            // These have no solution unless a part of them has one.
            P::Join { left: inner, .. } | P::Minus { left: inner, .. } | P::Slice { inner, .. } => {
                self.pattern(inner, always(Verdict::Maybe))
            }
            P::Group {
                inner, variables, ..
            } if !variables.is_empty() => self.pattern(inner, always(Verdict::Maybe)),
            _ => always(Verdict::Maybe),
        }
    }

    /// Where the pattern ends with a triple pattern, the filter runs inside the loop over its matches.
    fn filtered(&mut self, pattern: &GraphPattern, filter: Filter) -> Step {
        match pattern {
            GraphPattern::Bgp { patterns } if patterns.len() == 1 => {
                self.triple(&patterns[0], filter)
            }
            GraphPattern::Lateral { left, right } => {
                let next = self.filtered(right, filter);
                self.pattern(left, next)
            }
            _ => self.pattern(pattern, Arc::new(move |state| filter.run(state))),
        }
    }

    /// The step after which a variable that was unbound may be anything.
    fn unknown(&mut self, variable: &Variable, next: Step) -> Step {
        let slot = self.slot(variable);
        Arc::new(move |state| match state.slots[slot] {
            Value::Error => state.with(slot, Value::Unknown, |state| next(state)),
            _ => next(state),
        })
    }

    fn triple(&mut self, triple: &TriplePattern, filter: Filter) -> Step {
        let predicate = match (&triple.predicate, &triple.object) {
            (NamedNodePattern::NamedNode(iri), TermPattern::Literal(shape))
                if *iri == engine::FAILS =>
            {
                return self.fails(
                    &triple.subject,
                    shape.value(),
                    Arc::new(move |state| filter.run(state)),
                );
            }
            (predicate, _) => predicate.clone().into(),
        };
        let positions =
            [&triple.subject, &predicate, &triple.object].map(|term| self.position(term));
        let [Some(s), Some(p), Some(o)] = positions else {
            return always(Verdict::Maybe);
        };
        let repeats_a_variable = s == p || s == o || p == o;
        Arc::new(move |state| {
            let (Ok(subject), Ok(predicate), Ok(object)) = (state.at(s), state.at(p), state.at(o))
            else {
                return Verdict::Maybe;
            };
            // The slots that each match binds.
            let open = [(s, subject), (p, predicate), (o, object)].map(|place| match place {
                (Position::Slot(slot), None) => Some(slot),
                _ => None,
            });
            let verdict = state.any_triple([subject, predicate, object], |state, ids| {
                state.set(open, ids.map(Value::Term));
                let fits =
                    |(position, id)| matches!(state.at(position), Ok(Some(own)) if own == id);
                if repeats_a_variable && ![s, p, o].into_iter().zip(ids).all(fits) {
                    return Verdict::No;
                }
                filter.run(state)
            });
            state.set(open, [Value::Error; 3]);
            verdict
        })
    }

    /// The lookup of a tabled shape. Only the evaluator asks for a goal that is undecided.
    fn fails(&mut self, node: &TermPattern, shape: &str, next: Step) -> Step {
        let (Some(node), Ok(shape)) = (self.position(node), shape.parse()) else {
            return always(Verdict::Maybe);
        };
        Arc::new(move |state| {
            let Ok(Some(node)) = state.at(node) else {
                return Verdict::Maybe;
            };
            let goal = (
                shape,
                Focus {
                    graph: state.graph,
                    node,
                },
            );
            let conforms = state.context.conforms.borrow().get(&goal).copied();
            conforms.map_or(
                Verdict::Maybe,
                |yes| if yes { Verdict::No } else { next(state) },
            )
        })
    }

    pub(super) fn position(&mut self, term: &TermPattern) -> Option<Position> {
        Some(match term {
            TermPattern::Variable(variable) => Position::Slot(self.slot(variable)),
            TermPattern::NamedNode(iri) => Position::Constant(self.constant(iri.clone())),
            TermPattern::Literal(literal) => Position::Constant(self.constant(literal.clone())),
            _ => return None,
        })
    }
}

impl Verdict {
    pub(super) fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self == Self::No { other() } else { self }
    }
}

/// A variable is bound to something whose number the screen does not know.
pub(super) struct UnknownTerm;

impl<'a> State<'a> {
    #[inline]
    fn set(&mut self, slots: [Option<usize>; 3], values: [Value<'a>; 3]) {
        for (index, slot) in slots.iter().enumerate() {
            if let Some(slot) = *slot {
                self.slots[slot] = values[index];
            }
        }
    }

    /// The term at a position, unless it is open.
    pub(super) fn at(&self, position: Position) -> Result<Option<Id>, UnknownTerm> {
        match position {
            Position::Constant(index) => Ok(Some(self.ids[index])),
            Position::Slot(slot) => match self.slots[slot] {
                Value::Term(id) => Ok(Some(id)),
                Value::Error => Ok(None),
                _ => Err(UnknownTerm),
            },
        }
    }

    /// Goes on if a term fits a position, which it then holds.
    pub(super) fn bind(
        &mut self,
        position: Position,
        id: Id,
        next: impl FnOnce(&mut Self) -> Verdict,
    ) -> Verdict {
        match (position, self.at(position)) {
            (_, Ok(Some(bound))) if bound != id => Verdict::No,
            (Position::Slot(slot), _) => self.with(slot, Value::Term(id), next),
            (Position::Constant(_), _) => next(self),
        }
    }
}
