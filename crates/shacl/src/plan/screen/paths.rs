//! The screen's step for property paths.

use std::sync::Arc;

use spargebra::algebra::PropertyPathExpression;
use spargebra::term::TermPattern;

use super::{Answer, Compiler, Scene, Step, always};
use crate::data::Id;

/// How many nodes a repeated path is followed to.
const REACH: usize = 64;

/// A path with its inversions moved down to the properties.
enum Route {
    Forward(usize),
    Backward(usize),
    Both(Box<[Self; 2]>),
    Either(Box<[Self; 2]>),
    Repeated(Box<Self>),
    Optional(Box<Self>),
    Unknown,
}

impl Compiler<'_> {
    pub(super) fn path(
        &mut self,
        subject: &TermPattern,
        path: &PropertyPathExpression,
        object: &TermPattern,
        next: Step,
    ) -> Step {
        let (Some(subject), Some(object)) = (self.place(subject), self.place(object)) else {
            return always(Answer::Maybe);
        };
        let (forward, backward) = (self.route(path, false), self.route(path, true));
        Arc::new(move |scene| {
            let (route, start, end) = match (scene.at(subject), scene.at(object)) {
                (Ok(Some(start)), Ok(_)) => (&forward, start, object),
                (Ok(None), Ok(Some(start))) => (&backward, start, subject),
                _ => return Answer::Maybe,
            };
            route.follow(scene, start, &mut |scene, node| {
                scene.bind(end, node, |scene| next(scene))
            })
        })
    }

    fn route(&mut self, path: &PropertyPathExpression, inverse: bool) -> Route {
        use PropertyPathExpression as P;
        let mut of = |path| self.route(path, inverse);
        match path {
            P::NamedNode(iri) if inverse => Route::Backward(self.constant(iri.clone())),
            P::NamedNode(iri) => Route::Forward(self.constant(iri.clone())),
            P::Reverse(path) => self.route(path, !inverse),
            P::Sequence(a, b) if inverse => Route::Both(Box::new([of(b), of(a)])),
            P::Sequence(a, b) => Route::Both(Box::new([of(a), of(b)])),
            P::Alternative(a, b) => Route::Either(Box::new([of(a), of(b)])),
            P::OneOrMore(path) => Route::Repeated(Box::new(of(path))),
            P::ZeroOrMore(path) => Route::Optional(Box::new(Route::Repeated(Box::new(of(path))))),
            P::ZeroOrOne(path) => Route::Optional(Box::new(of(path))),
            P::NegatedPropertySet(_) => Route::Unknown,
        }
    }
}

impl Route {
    /// Goes on with each node that it leads to, up to the first that may lead to a solution.
    fn follow<'a>(
        &self,
        scene: &mut Scene<'a>,
        from: Id,
        next: &mut dyn FnMut(&mut Scene<'a>, Id) -> Answer,
    ) -> Answer {
        let Some(fuel) = scene.fuel.checked_sub(1) else {
            return Answer::Maybe;
        };
        scene.fuel = fuel;
        match self {
            Self::Forward(property) => {
                let pattern = [Some(from), Some(scene.ids[*property]), None];
                scene.any_triple(pattern, |scene, [_, _, object]| next(scene, object))
            }
            Self::Backward(property) => {
                let pattern = [None, Some(scene.ids[*property]), Some(from)];
                scene.any_triple(pattern, |scene, [subject, _, _]| next(scene, subject))
            }
            Self::Both(routes) => routes[0].follow(scene, from, &mut |scene, node| {
                routes[1].follow(scene, node, next)
            }),
            Self::Either(routes) => routes[0]
                .follow(scene, from, next)
                .or_else(|| routes[1].follow(scene, from, next)),
            Self::Optional(route) => next(scene, from).or_else(|| route.follow(scene, from, next)),
            Self::Repeated(route) => route.repeat(scene, from, next),
            Self::Unknown => Answer::Maybe,
        }
    }

    fn repeat<'a>(
        &self,
        scene: &mut Scene<'a>,
        mut from: Id,
        next: &mut dyn FnMut(&mut Scene<'a>, Id) -> Answer,
    ) -> Answer {
        let mut reached = Vec::new();
        for index in 0..REACH {
            let answer = self.follow(scene, from, &mut |scene, node| {
                if reached.contains(&node) {
                    return Answer::No;
                }
                reached.push(node);
                next(scene, node)
            });
            match reached.get(index) {
                Some(node) if answer == Answer::No => from = *node,
                _ => return answer,
            }
        }
        Answer::Maybe
    }
}
