//! The screen's steps for graph patterns.

use std::sync::Arc;

use oxrdf::Variable;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::{Answer, Compiler, Scene, Step, Value, always};
use crate::algebra::in_scope;
use crate::data::{Focus, Id};
use crate::vocab::engine;

/// One place of a triple pattern.
#[derive(Clone, Copy)]
pub(super) enum Place {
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
                .fold(next, |next, triple| self.triple(triple, next)),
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
                let (left, right) = (
                    self.pattern(left, Arc::clone(&next)),
                    self.pattern(right, next),
                );
                Arc::new(move |scene| {
                    // A series of unions has many ways through it, even without a triple.
                    scene.fuel = scene.fuel.saturating_sub(1);
                    if scene.fuel == 0 {
                        Answer::Maybe
                    } else {
                        left(scene).or_else(|| right(scene))
                    }
                })
            }
            P::Filter { expr, inner } => {
                let test = self.expression(expr);
                let filter: Step = Arc::new(move |scene| match test(scene) {
                    Value::Boolean(true) => next(scene),
                    Value::Boolean(false) | Value::Error => Answer::No,
                    _ => next(scene).min(Answer::Maybe),
                });
                self.pattern(inner, filter)
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                let (slot, expression) = (self.slot(variable), self.expression(expression));
                let extend: Step = Arc::new(move |scene| {
                    let value = expression(scene);
                    match scene.slots[slot] {
                        Value::Error => scene.with(slot, value, |scene| next(scene)),
                        _ => Answer::Maybe,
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
                let seen = variables
                    .iter()
                    .map(|v| (v.clone(), self.slot(v)))
                    .collect();
                let outer = std::mem::replace(&mut self.scope, seen);
                let step = self.pattern(inner, next);
                self.scope = outer;
                step
            }
            P::Distinct { inner } | P::Reduced { inner } | P::OrderBy { inner, .. } => {
                self.pattern(inner, next)
            }
            // These have no solution unless a part of them has one.
            P::Join { left: inner, .. } | P::Minus { left: inner, .. } | P::Slice { inner, .. } => {
                self.pattern(inner, always(Answer::Maybe))
            }
            P::Group {
                inner, variables, ..
            } if !variables.is_empty() => self.pattern(inner, always(Answer::Maybe)),
            _ => always(Answer::Maybe),
        }
    }

    /// The step after which a variable that was unbound may be anything.
    fn unknown(&mut self, variable: &Variable, next: Step) -> Step {
        let slot = self.slot(variable);
        Arc::new(move |scene| match scene.slots[slot] {
            Value::Error => scene.with(slot, Value::Unknown, |scene| next(scene)),
            _ => next(scene),
        })
    }

    fn triple(&mut self, triple: &TriplePattern, next: Step) -> Step {
        let predicate = match (&triple.predicate, &triple.object) {
            (NamedNodePattern::NamedNode(iri), TermPattern::Literal(shape))
                if *iri == engine::FAILS =>
            {
                return self.fails(&triple.subject, shape.value(), next);
            }
            (predicate, _) => predicate.clone().into(),
        };
        let places = [&triple.subject, &predicate, &triple.object].map(|term| self.place(term));
        let [Some(s), Some(p), Some(o)] = places else {
            return always(Answer::Maybe);
        };
        Arc::new(move |scene| {
            let (Ok(subject), Ok(predicate), Ok(object)) = (scene.at(s), scene.at(p), scene.at(o))
            else {
                return Answer::Maybe;
            };
            scene.any_triple([subject, predicate, object], |scene, ids| {
                scene.bind(s, ids[0], |scene| {
                    scene.bind(p, ids[1], |scene| {
                        scene.bind(o, ids[2], |scene| next(scene))
                    })
                })
            })
        })
    }

    /// The lookup of a tabled shape. Only the evaluator raises a question that has no answer yet.
    fn fails(&mut self, node: &TermPattern, shape: &str, next: Step) -> Step {
        let (Some(node), Ok(shape)) = (self.place(node), shape.parse()) else {
            return always(Answer::Maybe);
        };
        Arc::new(move |scene| {
            let Ok(Some(node)) = scene.at(node) else {
                return Answer::Maybe;
            };
            let question = (
                shape,
                Focus {
                    graph: scene.graph,
                    node,
                },
            );
            let conforms = scene.context.conforms.borrow().get(&question).copied();
            conforms.map_or(
                Answer::Maybe,
                |yes| if yes { Answer::No } else { next(scene) },
            )
        })
    }

    pub(super) fn place(&mut self, term: &TermPattern) -> Option<Place> {
        Some(match term {
            TermPattern::Variable(variable) => Place::Slot(self.slot(variable)),
            TermPattern::NamedNode(iri) => Place::Constant(self.constant(iri.clone())),
            TermPattern::Literal(literal) => Place::Constant(self.constant(literal.clone())),
            TermPattern::BlankNode(_) => return None,
        })
    }
}

impl Answer {
    pub(super) fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self == Self::No { other() } else { self }
    }
}

/// A variable is bound to something whose number the screen does not know.
pub(super) struct Unnumbered;

impl Scene<'_> {
    /// The term at a place, unless it is open.
    pub(super) fn at(&self, place: Place) -> Result<Option<Id>, Unnumbered> {
        match place {
            Place::Constant(index) => Ok(Some(self.ids[index])),
            Place::Slot(slot) => match self.slots[slot] {
                Value::Term(id) => Ok(Some(id)),
                Value::Error => Ok(None),
                _ => Err(Unnumbered),
            },
        }
    }

    /// Goes on if a term fits a place, which it then holds.
    pub(super) fn bind(
        &mut self,
        place: Place,
        id: Id,
        next: impl FnOnce(&mut Self) -> Answer,
    ) -> Answer {
        match (place, self.at(place)) {
            (_, Ok(Some(bound))) if bound != id => Answer::No,
            (Place::Slot(slot), _) => self.with(slot, Value::Term(id), next),
            (Place::Constant(_), _) => next(self),
        }
    }
}
