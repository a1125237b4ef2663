//! The screen's step for property paths.

use std::sync::Arc;

use spargebra::algebra::PropertyPathExpression;
use spargebra::term::TermPattern;

use super::{Compiler, State, Step, Verdict, always};
use crate::data::Id;

/// How many nodes a repeated path is followed to.
const MAX_PATH_NODES: usize = 64;

/// A path with its inversions moved down to the properties.
enum CompiledPath {
    Forward(usize),
    Backward(usize),
    Sequence(Box<[Self; 2]>),
    Alternative(Box<[Self; 2]>),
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
        let (Some(subject), Some(object)) = (self.position(subject), self.position(object)) else {
            return always(Verdict::Maybe);
        };
        let forward = self.compile_path(path, false);
        let backward = self.compile_path(path, true);
        Arc::new(move |state| {
            let (compiled, start, end) = match (state.at(subject), state.at(object)) {
                (Ok(Some(start)), Ok(_)) => (&forward, start, object),
                (Ok(None), Ok(Some(start))) => (&backward, start, subject),
                _ => return Verdict::Maybe,
            };
            compiled.follow(state, start, &mut |state, node| {
                state.bind(end, node, |state| next(state))
            })
        })
    }

    fn compile_path(&mut self, path: &PropertyPathExpression, inverse: bool) -> CompiledPath {
        use PropertyPathExpression as P;
        let mut of = |path| self.compile_path(path, inverse);
        match path {
            P::NamedNode(iri) if inverse => CompiledPath::Backward(self.constant(iri.clone())),
            P::NamedNode(iri) => CompiledPath::Forward(self.constant(iri.clone())),
            P::Reverse(path) => self.compile_path(path, !inverse),
            P::Sequence(a, b) if inverse => CompiledPath::Sequence(Box::new([of(b), of(a)])),
            P::Sequence(a, b) => CompiledPath::Sequence(Box::new([of(a), of(b)])),
            P::Alternative(a, b) => CompiledPath::Alternative(Box::new([of(a), of(b)])),
            P::OneOrMore(path) => CompiledPath::Repeated(Box::new(of(path))),
            P::ZeroOrMore(path) => {
                CompiledPath::Optional(Box::new(CompiledPath::Repeated(Box::new(of(path)))))
            }
            P::ZeroOrOne(path) => CompiledPath::Optional(Box::new(of(path))),
            P::NegatedPropertySet(_) => CompiledPath::Unknown,
        }
    }
}

impl CompiledPath {
    /// Goes on with each node that it leads to, up to the first that may lead to a solution.
    fn follow<'a>(
        &self,
        state: &mut State<'a>,
        from: Id,
        next: &mut dyn FnMut(&mut State<'a>, Id) -> Verdict,
    ) -> Verdict {
        let Some(budget) = state.budget.checked_sub(1) else {
            return Verdict::Maybe;
        };
        state.budget = budget;
        match self {
            Self::Forward(property) => {
                let pattern = [Some(from), Some(state.ids[*property]), None];
                state.any_triple(pattern, |state, [_, _, object]| next(state, object))
            }
            Self::Backward(property) => {
                let pattern = [None, Some(state.ids[*property]), Some(from)];
                state.any_triple(pattern, |state, [subject, _, _]| next(state, subject))
            }
            Self::Sequence(paths) => paths[0].follow(state, from, &mut |state, node| {
                paths[1].follow(state, node, next)
            }),
            Self::Alternative(paths) => paths[0]
                .follow(state, from, next)
                .or_else(|| paths[1].follow(state, from, next)),
            Self::Optional(compiled) => {
                next(state, from).or_else(|| compiled.follow(state, from, next))
            }
            Self::Repeated(compiled) => compiled.repeat(state, from, next),
            Self::Unknown => Verdict::Maybe,
        }
    }

    fn repeat<'a>(
        &self,
        state: &mut State<'a>,
        mut from: Id,
        next: &mut dyn FnMut(&mut State<'a>, Id) -> Verdict,
    ) -> Verdict {
        let mut reached = Vec::new();
        for index in 0..MAX_PATH_NODES {
            let verdict = self.follow(state, from, &mut |state, node| {
                if reached.contains(&node) {
                    return Verdict::No;
                }
                reached.push(node);
                next(state, node)
            });
            match reached.get(index) {
                Some(node) if verdict == Verdict::No => from = *node,
                _ => return verdict,
            }
        }
        Verdict::Maybe
    }
}
