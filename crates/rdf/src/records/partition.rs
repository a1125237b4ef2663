//! Which triples make up which record.

use std::collections::VecDeque;

use offprint_vocab::{dc, dcterms, entity, eprint};
use oxrdf::NamedNodeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, Id, Triple};

/// How many named resources in a row a record copies from an earlier one. It is enough for a shared
/// expression with its copies, and keeps a whole thesaurus out of every record that cites a term.
const SHARED_HOPS: usize = 3;

/// The triples of one record. Those of its main resource come first, if that is known.
pub(super) struct Group {
    pub(super) graph: Option<Id>,
    pub(super) triples: Vec<Triple>,
}

#[derive(Default)]
struct Subject {
    triples: Vec<usize>,
    is_main: bool,
    claimed: bool,
}

enum Start {
    Graph(Id, Vec<usize>),
    /// A main resource, and the SWAP entities beside it that nothing links to.
    Resources(Vec<Id>),
}

pub(super) struct Partition {
    /// The subjects of the default graph.
    subjects: FxHashMap<Id, Subject>,
    starts: VecDeque<Start>,
    /// The triple from which to look for subjects that no record has reached.
    cursor: usize,
}

impl Partition {
    pub(super) fn new(document: &Document) -> Self {
        let mut subjects = FxHashMap::<Id, Subject>::default();
        let mut graphs = FxHashMap::<Id, Vec<usize>>::default();
        let mut linked = FxHashSet::default();
        let mut containers = FxHashSet::default();
        for (index, triple) in document.triples.iter().enumerate() {
            if let Some(graph) = triple.graph {
                graphs.entry(graph).or_default().push(index);
                continue;
            }
            subjects
                .entry(triple.subject)
                .or_default()
                .triples
                .push(index);
            linked.extend((triple.object != triple.subject).then_some(triple.object));
            containers.extend(
                document
                    .is(triple.predicate, dcterms::IS_PART_OF)
                    .then_some(triple.object),
            );
        }
        let mut starts = VecDeque::new();
        let mut strays = Vec::new();
        let mut last_work = None;
        for (index, triple) in document.triples.iter().enumerate() {
            if let Some(graph) = triple.graph {
                starts.extend(
                    graphs
                        .remove(&graph)
                        .map(|triples| Start::Graph(graph, triples)),
                );
                continue;
            }
            let id = triple.subject;
            let Some(subject) = subjects.get_mut(&id).filter(|s| s.triples[0] == index) else {
                continue;
            };
            let kind = Kind::of(document, subject);
            let unlinked = !linked.contains(&id);
            match kind {
                Kind::Entity if unlinked => match last_work.and_then(|at| starts.get_mut(at)) {
                    Some(Start::Resources(resources)) => resources.push(id),
                    _ => strays.push(id),
                },
                Kind::Work => {
                    subject.is_main = true;
                    last_work = Some(starts.len());
                    starts.push_back(Start::Resources(
                        [id].into_iter().chain(strays.drain(..)).collect(),
                    ));
                }
                _ if unlinked || kind == Kind::Publication && !containers.contains(&id) => {
                    subject.is_main = true;
                    starts.push_back(Start::Resources(vec![id]));
                }
                _ => {}
            }
        }
        starts.extend(strays.into_iter().map(|id| Start::Resources(vec![id])));
        Self {
            subjects,
            starts,
            cursor: 0,
        }
    }

    pub(super) fn next(&mut self, document: &Document) -> Option<Group> {
        let (graph, indices) = match self
            .starts
            .pop_front()
            .or_else(|| self.unreached(document))?
        {
            Start::Graph(name, indices) => (Some(name), indices),
            Start::Resources(resources) => (None, self.reach(document, &resources)),
        };
        Some(Group {
            graph,
            triples: indices.into_iter().map(|i| document.triples[i]).collect(),
        })
    }

    /// A resource in a cycle that nothing outside links to.
    fn unreached(&mut self, document: &Document) -> Option<Start> {
        let unclaimed = |t: &Triple| t.graph.is_none() && !self.subjects[&t.subject].claimed;
        self.cursor += document.triples[self.cursor..].iter().position(unclaimed)?;
        Some(Start::Resources(vec![
            document.triples[self.cursor].subject,
        ]))
    }

    fn reach(&mut self, document: &Document, resources: &[Id]) -> Vec<usize> {
        let mut seen: FxHashSet<Id> = resources.iter().copied().collect();
        let mut queue: VecDeque<_> = resources.iter().map(|id| (*id, 0)).collect();
        let mut indices = Vec::new();
        while let Some((id, hops)) = queue.pop_front() {
            let Some(subject) = self.subjects.get_mut(&id) else {
                continue;
            };
            let shared = subject.claimed && document.iri(id).is_some();
            let hops = hops + usize::from(shared);
            if subject.is_main && id != resources[0] || hops > SHARED_HOPS {
                continue;
            }
            subject.claimed = true;
            indices.extend(&subject.triples);
            let objects = subject
                .triples
                .iter()
                .map(|index| document.triples[*index].object);
            queue.extend(
                objects
                    .filter(|object| seen.insert(*object))
                    .map(|object| (object, hops)),
            );
        }
        indices.sort_by_key(|index: &usize| {
            (document.triples[*index].subject != resources[0], *index)
        });
        indices
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// A SWAP scholarly work.
    Work,
    /// Another SWAP entity.
    Entity,
    /// Something with a URI, a title and a creator of its own.
    Publication,
    Other,
}

impl Kind {
    fn of(document: &Document, subject: &Subject) -> Self {
        let triples = || {
            subject
                .triples
                .iter()
                .map(|index| &document.triples[*index])
        };
        let has = |any: &[NamedNodeRef<'_>]| {
            triples().any(|triple| {
                any.iter()
                    .any(|property| document.is(triple.predicate, *property))
            })
        };
        let typings = triples().filter(|t| {
            document
                .iri(t.predicate)
                .is_some_and(|p| p.ends_with("type"))
        });
        let mut types = typings.filter_map(|t| document.iri(t.object)?.strip_prefix(entity::NS));
        let named = triples()
            .next()
            .is_some_and(|triple| document.iri(triple.subject).is_some());
        if has(&[eprint::IS_EXPRESSED_AS])
            || types.clone().any(|name| name.starts_with("ScholarlyWork"))
        {
            Self::Work
        } else if types.next().is_some() {
            Self::Entity
        } else if named
            && has(&[dc::TITLE, dcterms::TITLE])
            && has(&[dc::CREATOR, dcterms::CREATOR])
        {
            Self::Publication
        } else {
            Self::Other
        }
    }
}
