//! What the SPARQL evaluator sees: one data graph at a time, as its default graph.
//!
//! Every query starts with the pattern `<focus> <focus> ?this`. As the view yields a focus node for
//! it, the view turns to the graph of that node. The evaluator is lazy, so it is done with one node
//! before it asks for the next. A query is thus planned once for a whole batch of graphs, needs no
//! `GRAPH` clause, and cannot see from one graph into another. `tests/suite/laziness.rs` tests that
//! the evaluator is lazy.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;

use offprint_work::Control;
use oxrdf::vocab::xsd;
use oxrdf::{BlankNodeRef, Graph, Term, TermRef};
use rustc_hash::FxHashMap;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};

use super::dataset::{Dataset, Matches};
use super::terms::{Id, Terms};
use crate::shapes::ShapeId;
use crate::vocab::engine;

/// A node in one of the data graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Focus {
    pub(crate) graph: u32,
    pub(crate) node: Id,
}

impl Focus {
    /// Another node of the same graph.
    pub(crate) fn with_node(self, node: Id) -> Self {
        Self { node, ..self }
    }
}

/// A shape, and a node whose conformance to it is to be decided.
pub(crate) type Goal = (ShapeId, Focus);

/// The data, with what one thread learns while it validates.
#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub(crate) data: &'a Dataset,
    /// The answers so far, for shapes that queries ask about with `<fails>`.
    pub(crate) conforms: RefCell<FxHashMap<Goal, bool>>,
    /// Once it is cancelled the data looks empty, which ends any query.
    pub(crate) control: Control,
    shapes_graph: &'a Graph,
    /// Terms that the data lacks. Their numbers follow those of the data.
    extra: RefCell<Terms>,
    focus: Id,
    fails: Id,
    shapes_graph_name: Id,
}

impl<'a> Context<'a> {
    pub(crate) fn new(data: &'a Dataset, shapes_graph: &'a Graph) -> Self {
        let mut context = Self {
            data,
            conforms: RefCell::default(),
            control: Control::current(),
            shapes_graph,
            extra: RefCell::default(),
            focus: 0,
            fails: 0,
            shapes_graph_name: 0,
        };
        context.focus = context.id(engine::FOCUS);
        context.fails = context.id(engine::FAILS);
        context.shapes_graph_name = context.id(engine::SHAPES_GRAPH);
        context
    }

    pub(crate) fn id<'t>(&self, term: impl Into<TermRef<'t>>) -> Id {
        let mut term = term.into();
        if let TermRef::NamedNode(iri) = term
            && let Some(label) = iri.as_str().strip_prefix(engine::BLANK)
        {
            term = BlankNodeRef::new_unchecked(label).into();
        }
        let terms = &self.data.terms;
        terms
            .find(term)
            .unwrap_or_else(|| terms.len() + self.extra.borrow_mut().intern(term))
    }

    pub(crate) fn term(&self, id: Id) -> Term {
        self.with_term(id, |term| Term::from(term))
    }

    pub(super) fn into_extra_terms(self) -> Terms {
        self.extra.into_inner()
    }

    pub(crate) fn with_term<T>(&self, id: Id, read: impl FnOnce(TermRef<'_>) -> T) -> T {
        match id.checked_sub(self.data.terms.len()) {
            None => read(self.data.terms.get(id)),
            Some(id) => read(self.extra.borrow().get(id)),
        }
    }

    fn shapes_graph_triples(&self, pattern: [Option<Id>; 3]) -> Vec<[Id; 3]> {
        let graph = self.shapes_graph;
        let [subject, _, object] = pattern.map(|id| id.map(|id| self.term(id)));
        let candidates: Vec<_> = match (&subject, &object) {
            (Some(Term::NamedNode(iri)), _) => graph.triples_for_subject(iri).collect(),
            (Some(Term::BlankNode(node)), _) => graph.triples_for_subject(node).collect(),
            (_, Some(object)) => graph.triples_for_object(object).collect(),
            _ => graph.iter().collect(),
        };
        let triples = candidates.into_iter();
        triples
            .map(|triple| {
                [
                    self.id(triple.subject),
                    self.id(triple.predicate),
                    self.id(triple.object),
                ]
            })
            .filter(|ids| {
                ids.iter()
                    .zip(pattern)
                    .all(|(id, wanted)| wanted.is_none_or(|w| w == *id))
            })
            .collect()
    }
}

/// The state of one evaluation of a query.
pub(crate) struct View<'a> {
    context: &'a Context<'a>,
    foci: &'a [Focus],
    /// The indexes of the focus nodes to evaluate the query for.
    selected: &'a [usize],
    /// The index of the focus node in hand, and its graph.
    current: Cell<(usize, u32)>,
    /// The goals that had no answer yet, each with the index of the focus node that raised it.
    open: RefCell<Vec<(usize, Goal)>>,
}

impl<'a> View<'a> {
    pub(crate) fn new(context: &'a Context<'a>, foci: &'a [Focus], selected: &'a [usize]) -> Self {
        Self {
            context,
            foci,
            selected,
            current: Cell::default(),
            open: RefCell::default(),
        }
    }

    /// The index of the focus node that the latest solution belongs to.
    pub(crate) fn current(&self) -> usize {
        self.current.get().0
    }

    pub(crate) fn open_goals(&self) -> Vec<(usize, Goal)> {
        self.open.take()
    }

    /// Whether a node is known not to conform. An open goal is noted, and taken as no failure.
    fn fails(&self, node: Id, shape: Id) -> bool {
        let number = self.context.with_term(shape, |term| match term {
            TermRef::Literal(number) => number.value().parse().ok(),
            _ => None,
        });
        let Some(shape) = number else { return false };
        let (index, graph) = self.current.get();
        let goal = (shape, Focus { graph, node });
        let answer = self.context.conforms.borrow().get(&goal).copied();
        if answer.is_none() {
            self.open.borrow_mut().push((index, goal));
        }
        answer == Some(false)
    }
}

impl<'a> QueryableDataset<'a> for &'a View<'a> {
    type InternalTerm = Id;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Id>,
        predicate: Option<&Id>,
        object: Option<&Id>,
        graph_name: Option<Option<&Id>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Id>, Infallible>> + use<'a> {
        let context = self.context;
        let pattern = [subject.copied(), predicate.copied(), object.copied()];
        if context.control.is_cancelled() {
            return Quads::Listed(Vec::new().into_iter(), None);
        }
        if graph_name != Some(None) {
            let name = context.shapes_graph_name;
            let wanted = graph_name.flatten().is_none_or(|wanted| *wanted == name);
            let triples = if wanted {
                context.shapes_graph_triples(pattern)
            } else {
                Vec::new()
            };
            return Quads::Listed(triples.into_iter(), Some(name));
        }
        match pattern {
            [Some(s), Some(p), None] if s == context.focus && p == context.focus => {
                Quads::Foci(self, self.selected.iter())
            }
            [Some(node), Some(p), Some(shape)] if p == context.fails => {
                let triples = if self.fails(node, shape) {
                    vec![[node, p, shape]]
                } else {
                    vec![]
                };
                Quads::Listed(triples.into_iter(), None)
            }
            [s, p, o] => Quads::Data(
                context.data,
                context.data.matches(self.current.get().1, s, p, o),
            ),
        }
    }

    fn internalize_term(&self, term: Term) -> Result<Id, Infallible> {
        Ok(self.context.id(&term))
    }

    fn externalize_term(&self, id: Id) -> Result<Term, Infallible> {
        Ok(self.context.term(id))
    }

    /// The evaluator would turn `"01"^^xsd:int` into `1`, and `STR` and `DATATYPE` would then lie.
    /// So a literal that it would change stays opaque, until an operator asks for its value.
    fn externalize_expression_term(&self, id: Id) -> Result<ExpressionTerm, Infallible> {
        Ok(self.context.with_term(id, |term| {
            let value = ExpressionTerm::from(term.into_owned());
            match term {
                TermRef::Literal(literal)
                    if literal.language().is_none()
                        && literal.datatype() != xsd::STRING
                        && !matches!(value, ExpressionTerm::OtherTypedLiteral { .. })
                        && Term::from(value.clone()).as_ref() != term =>
                {
                    ExpressionTerm::OtherTypedLiteral {
                        value: literal.value().into(),
                        datatype: literal.datatype().into(),
                    }
                }
                _ => value,
            }
        }))
    }
}

enum Quads<'a> {
    Data(&'a Dataset, Matches<'a>),
    Foci(&'a View<'a>, std::slice::Iter<'a, usize>),
    Listed(std::vec::IntoIter<[Id; 3]>, Option<Id>),
}

impl Iterator for Quads<'_> {
    type Item = Result<InternalQuad<Id>, Infallible>;

    fn next(&mut self) -> Option<Self::Item> {
        let ([subject, predicate, object], graph_name) = match self {
            Self::Data(data, matches) => {
                let quad = data.quad(matches.next()?);
                ([quad.subject, quad.predicate, quad.object], None)
            }
            Self::Foci(view, selected) => {
                let index = *selected.next()?;
                let Focus { graph, node } = view.foci[index];
                view.current.set((index, graph));
                ([view.context.focus, view.context.focus, node], None)
            }
            Self::Listed(triples, graph_name) => (triples.next()?, *graph_name),
        };
        Some(Ok(InternalQuad {
            subject,
            predicate,
            object,
            graph_name,
        }))
    }
}
