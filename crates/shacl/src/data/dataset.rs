//! Data graphs, indexed by subject, predicate and object.

use std::ops::Range;
use std::sync::OnceLock;

use oxrdf::{NamedOrBlankNodeRef, TermRef, TripleRef};

use super::index::Index;
use super::terms::{Id, Kind, Terms, narrow};

/// From how many triples on the indexes are built on several threads.
const MANY_TRIPLES: usize = 100_000;
/// Up to how many triples of a subject are searched one by one.
const FEW_TRIPLES: usize = 32;

/// A triple with the number of its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Quad {
    pub(crate) graph: u32,
    pub(crate) subject: Id,
    pub(crate) predicate: Id,
    pub(crate) object: Id,
}

/// Collects the triples of one or more data graphs.
#[derive(Debug, Default)]
pub struct DatasetBuilder {
    pub(super) terms: Terms,
    quads: Vec<Quad>,
    /// Where each graph starts in `quads`.
    graphs: Vec<u32>,
}

impl DatasetBuilder {
    /// A builder with no graph yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts the next graph, and returns its number. Graphs are validated each on its own.
    pub fn start_graph(&mut self) -> usize {
        self.graphs.push(narrow(self.quads.len()));
        self.graphs.len() - 1
    }

    /// Adds a triple to the latest graph, and starts one if there is none.
    ///
    /// A repeated triple takes a number of its own, but counts once.
    pub fn insert<'a>(&mut self, triple: impl Into<TripleRef<'a>>) {
        let triple = triple.into();
        let subject = match self.quads.last() {
            Some(last) if self.terms.get(last.subject) == triple.subject.into() => last.subject,
            _ => self.terms.intern(triple.subject.into()),
        };
        let predicate = self.terms.intern(triple.predicate.into());
        let object = self.terms.intern(triple.object);
        let graph = self.latest_graph();
        self.quads.push(Quad {
            graph,
            subject,
            predicate,
            object,
        });
    }

    /// Adds all triples of another builder to the latest graph, in their order.
    ///
    /// With this, the parts of a large graph can be collected on several threads.
    pub fn append(&mut self, part: &Self) {
        self.append_apart(part, "");
    }

    /// As [`DatasetBuilder::append`], but puts `prefix` before the label of each blank node, to
    /// keep those of two documents apart.
    pub fn append_apart(&mut self, part: &Self, prefix: &str) {
        let ids = self.terms.append(&part.terms, prefix);
        let graph = self.latest_graph();
        self.quads.extend(part.quads.iter().map(|quad| Quad {
            graph,
            subject: ids[quad.subject as usize],
            predicate: ids[quad.predicate as usize],
            object: ids[quad.object as usize],
        }));
    }

    pub(super) fn graph_count(&self) -> usize {
        self.graphs.len()
    }

    /// Adds quads, which come in the order of their graphs, each to the end of its own.
    pub(super) fn add_to_graphs(&mut self, quads: impl Iterator<Item = Quad>) {
        self.quads.extend(quads);
        // The sort is stable, and merges two runs in linear time.
        self.quads.sort_by_key(|quad| quad.graph);
        for (graph, start) in (0..).zip(&mut self.graphs) {
            *start = narrow(self.quads.partition_point(|quad| quad.graph < graph));
        }
    }

    /// The distinct IRIs of all triples, datatypes included.
    #[doc(hidden)]
    pub fn iris(&self) -> impl Iterator<Item = &str> {
        let ids = (0..self.terms.len()).filter(|id| self.terms.kind(*id) == Some(Kind::Iri));
        ids.map(|id| self.terms.entry(id).1)
    }

    fn latest_graph(&mut self) -> u32 {
        if self.graphs.is_empty() {
            self.start_graph();
        }
        narrow(self.graphs.len() - 1)
    }

    /// Indexes the graphs.
    pub fn build(self) -> Dataset {
        let Self {
            terms,
            quads,
            graphs,
        } = self;
        let quad = |number: u32| quads[number as usize];
        let index =
            |key: fn(Quad) -> Id| Index::new(0..narrow(quads.len()), terms.len(), |n| key(quad(n)));
        let of_subjects = || {
            let key = |Quad {
                           graph,
                           predicate,
                           object,
                           ..
                       }| [graph, predicate, object];
            let index = index(|quad| quad.subject).sorted(|n| key(quad(n)));
            let twins = index
                .quads
                .windows(2)
                .filter(|pair| quad(pair[0]) == quad(pair[1]));
            let repeats: Vec<_> = twins.map(|pair| pair[1]).collect();
            (index, repeats)
        };
        let of_others = || {
            let key = |Quad {
                           graph, predicate, ..
                       }| [0, graph, predicate];
            let by_object = index(|quad| quad.object).sorted(|n| key(quad(n)));
            (by_object, index(|quad| quad.predicate))
        };
        let ((mut by_subject, repeats), (mut by_object, mut by_predicate)) =
            if quads.len() < MANY_TRIPLES {
                (of_subjects(), of_others())
            } else {
                offprint_work::Control::in_pool(|| rayon::join(of_subjects, of_others))
            };
        let mut is_repeat = vec![false; quads.len()];
        for number in &repeats {
            is_repeat[*number as usize] = true;
        }
        if !repeats.is_empty() {
            for index in [&mut by_subject, &mut by_object, &mut by_predicate] {
                index.retain(|number| !is_repeat[number as usize]);
            }
        }
        let predicates = by_subject
            .quads
            .iter()
            .map(|n| quad(*n).predicate)
            .collect();
        Dataset {
            terms,
            quads,
            graphs,
            by_subject,
            by_predicate,
            by_object,
            predicates,
            is_repeat,
            by_graph: OnceLock::new(),
            origins: Vec::new(),
        }
    }
}

impl<'a, T: Into<TripleRef<'a>>> Extend<T> for DatasetBuilder {
    fn extend<I: IntoIterator<Item = T>>(&mut self, triples: I) {
        for triple in triples {
            self.insert(triple);
        }
    }
}

/// Data graphs that are ready to be validated. A [`DatasetBuilder`] makes one.
#[derive(Debug)]
pub struct Dataset {
    pub(super) terms: Terms,
    quads: Vec<Quad>,
    graphs: Vec<u32>,
    by_subject: Index,
    by_predicate: Index,
    by_object: Index,
    /// The predicate of each quad of `by_subject`, so that a lookup reads one stretch of memory.
    predicates: Vec<Id>,
    /// Whether each quad repeats an earlier one. No index has those.
    is_repeat: Vec<bool>,
    /// Only a query that looks at every triple needs it.
    by_graph: OnceLock<Index>,
    /// For each graph that ends with inferred triples, the [`origin`](Self::origin) of each.
    pub(super) origins: Vec<Vec<Option<u32>>>,
}

impl Dataset {
    /// The triple with this number in this graph, as a [`crate::ValidationResult`] counts them.
    pub fn triple(&self, graph: usize, number: usize) -> Option<TripleRef<'_>> {
        let quad = self.quads.get(*self.graphs.get(graph)? as usize + number)?;
        let subject = match self.terms.get(quad.subject) {
            TermRef::NamedNode(iri) => iri.into(),
            TermRef::BlankNode(node) => NamedOrBlankNodeRef::from(node),
            _ => return None,
        };
        let TermRef::NamedNode(predicate) = self.terms.get(quad.predicate) else {
            return None;
        };
        let triple = TripleRef {
            subject,
            predicate,
            object: self.terms.get(quad.object),
        };
        (quad.graph as usize == graph).then_some(triple)
    }

    pub(crate) fn graphs(&self) -> Range<u32> {
        0..narrow(self.graphs.len())
    }

    pub(crate) fn find<'a>(&self, term: impl Into<TermRef<'a>>) -> Option<Id> {
        self.terms.find(term.into())
    }

    /// A term, if the data has it.
    pub(crate) fn term(&self, id: Id) -> Option<TermRef<'_>> {
        (id < self.terms.len()).then(|| self.terms.get(id))
    }

    /// The kind of a term, if the data has it.
    pub(crate) fn kind(&self, id: Id) -> Option<Kind> {
        self.terms.kind(id)
    }

    /// The IRI, the label or the lexical form of a term of the data.
    pub(crate) fn text(&self, id: Id) -> &str {
        self.terms.entry(id).1
    }

    /// The language tag of a term of the data.
    pub(crate) fn language(&self, id: Id) -> Option<&str> {
        match self.term(id)? {
            TermRef::Literal(literal) => literal.language(),
            _ => None,
        }
    }

    pub(crate) fn quad(&self, number: u32) -> Quad {
        self.quads[number as usize]
    }

    /// How many triples all graphs have.
    pub(crate) fn len(&self) -> usize {
        self.quads.len()
    }

    /// The place of a stated quad in the order of insertion into its graph. An inferred one has the
    /// place of the quad that it comes from.
    pub(crate) fn origin(&self, number: u32) -> Option<u32> {
        let start = self.graphs[self.quad(number).graph as usize];
        self.origin_of_inferred(number)
            .copied()
            .unwrap_or(Some(number - start))
    }

    pub(crate) fn is_inferred(&self, number: u32) -> bool {
        self.origin_of_inferred(number).is_some()
    }

    fn origin_of_inferred(&self, number: u32) -> Option<&Option<u32>> {
        let graph = self.quad(number).graph as usize;
        let origins = self.origins.get(graph)?;
        let end = self
            .graphs
            .get(graph + 1)
            .map_or(self.len(), |end| *end as usize);
        origins.get((number as usize).checked_sub(end - origins.len())?)
    }

    /// The triples without their indexes, and the origins of the inferred ones.
    pub(super) fn reopen(self) -> (DatasetBuilder, Vec<Vec<Option<u32>>>) {
        let Self {
            terms,
            quads,
            graphs,
            origins,
            ..
        } = self;
        (
            DatasetBuilder {
                terms,
                quads,
                graphs,
            },
            origins,
        )
    }

    /// The quads of all graphs that have a predicate.
    pub(crate) fn with_predicate(&self, predicate: Id) -> impl Iterator<Item = Quad> {
        self.by_predicate
            .get(predicate)
            .iter()
            .map(|number| self.quad(*number))
    }

    /// The numbers of the quads that match a pattern.
    pub(crate) fn matches(
        &self,
        graph: u32,
        subject: Option<Id>,
        predicate: Option<Id>,
        object: Option<Id>,
    ) -> Matches<'_> {
        let within = |numbers| self.of_graph(numbers, graph);
        let numbers = match (subject, predicate, object) {
            (Some(s), Some(p), Some(o)) => {
                self.range(self.of_subject(graph, s, p), o, |quad| quad.object)
            }
            (Some(s), Some(p), None) => self.of_subject(graph, s, p),
            (None, Some(p), Some(o)) => {
                self.range(within(self.by_object.get(o)), p, |quad| quad.predicate)
            }
            (Some(s), None, None) => within(self.by_subject.get(s)),
            (None, Some(p), None) => within(self.by_predicate.get(p)),
            (None, None, Some(o)) => within(self.by_object.get(o)),
            (None, None, None) => self.by_graph().get(graph),
            (Some(s), None, Some(o)) => {
                let from = within(self.by_subject.get(s));
                let to = within(self.by_object.get(o));
                let numbers = if from.len() < to.len() { from } else { to }.iter();
                return Matches {
                    quads: &self.quads,
                    numbers,
                    ends: Some((s, o)),
                };
            }
        };
        Matches {
            quads: &self.quads,
            numbers: numbers.iter(),
            ends: None,
        }
    }

    fn by_graph(&self) -> &Index {
        self.by_graph.get_or_init(|| {
            let kept = (0..narrow(self.quads.len())).filter(|n| !self.is_repeat[*n as usize]);
            Index::new(kept, narrow(self.graphs.len()), |n| self.quad(n).graph)
        })
    }

    /// The quads of a graph that have a subject and a predicate.
    fn of_subject(&self, graph: u32, subject: Id, predicate: Id) -> &[u32] {
        let group = self.by_subject.group(subject);
        let own = self.graph_range(&self.by_subject.quads[group.clone()], graph);
        let start = group.start + own.start;
        let predicates = &self.predicates[start..group.start + own.end];
        let (before, through) = if predicates.len() <= FEW_TRIPLES {
            // Counting has no branch to be mispredicted.
            let count = |(before, through): (u32, u32), other: &Id| {
                (
                    before + u32::from(*other < predicate),
                    through + u32::from(*other <= predicate),
                )
            };
            let (before, through) = predicates.iter().fold((0, 0), count);
            (before as usize, through as usize)
        } else {
            (
                predicates.partition_point(|other| *other < predicate),
                predicates.partition_point(|other| *other <= predicate),
            )
        };
        &self.by_subject.quads[start + before..start + through]
    }

    fn of_graph<'a>(&self, numbers: &'a [u32], graph: u32) -> &'a [u32] {
        &numbers[self.graph_range(numbers, graph)]
    }

    /// Where the quads of a graph stand among some that are sorted by graph. Their numbers tell.
    fn graph_range(&self, numbers: &[u32], graph: u32) -> Range<usize> {
        if self.graphs.len() == 1 {
            return 0..numbers.len();
        }
        let start = |graph: u32| self.graphs.get(graph as usize).copied().unwrap_or(u32::MAX);
        let own = start(graph)..start(graph + 1);
        match numbers {
            [first, .., last] if own.contains(first) && own.contains(last) => 0..numbers.len(),
            _ => {
                numbers.partition_point(|n| *n < own.start)
                    ..numbers.partition_point(|n| *n < own.end)
            }
        }
    }

    /// The quads with the wanted key, among some that are sorted by that key.
    fn range<'a, K: Ord + Copy>(
        &self,
        numbers: &'a [u32],
        wanted: K,
        key: impl Fn(Quad) -> K,
    ) -> &'a [u32] {
        let rest = &numbers[numbers.partition_point(|n| key(self.quad(*n)) < wanted)..];
        // Most ranges are short, so gallop rather than search all the rest.
        let mut bound = 1;
        while rest
            .get(bound - 1)
            .is_some_and(|n| key(self.quad(*n)) == wanted)
        {
            bound *= 2;
        }
        let known = bound / 2;
        let unsure = &rest[bound / 2..rest.len().min(bound - 1)];
        &rest[..known + unsure.partition_point(|n| key(self.quad(*n)) == wanted)]
    }
}

/// The numbers of the quads that match a pattern.
pub(crate) struct Matches<'a> {
    quads: &'a [Quad],
    numbers: std::slice::Iter<'a, u32>,
    /// A subject and an object that no index has selected for.
    ends: Option<(Id, Id)>,
}

impl Iterator for Matches<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        let Some(ends) = self.ends else {
            return self.numbers.next().copied();
        };
        self.numbers.by_ref().copied().find(|number| {
            let quad = self.quads[*number as usize];
            (quad.subject, quad.object) == ends
        })
    }
}
