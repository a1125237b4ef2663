//! The quads of a document in a spool, and a small entry in memory for each graph and subject.

use std::collections::hash_map::Entry;
use std::io;
use std::ops::Range;

use indexmap::IndexMap;
use offprint_vocab::dcterms;
use oxrdf::{QuadRef, TermRef};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::faults::Faults;
use super::kind::Traits;
use super::quad::{NodeKey, PackedQuad, Place, graph_term};
use super::spool::{Spool, put_numbers, take_numbers};
use crate::parse::{Loss, Sink};
use crate::{ParseError, Position};

/// The size in bytes past which a run is ended.
const RUN: usize = 64 << 10;

/// What quads are filed under: their graph or, outside the named graphs, their subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Graph(NodeKey),
    Subject(NodeKey),
}

#[derive(Debug, Default)]
pub(super) struct Filed {
    /// The last run of the owner's quads in the spool. Each starts with the range of the one before.
    last_run: Range<usize>,
    pub(super) traits: Traits,
}

#[derive(Debug, Default)]
pub(super) struct QuadStore {
    spool: Spool,
    /// In the order of their first quads.
    pub(super) owners: IndexMap<Owner, Filed, FxBuildHasher>,
    /// The nodes that another has as a value, outside the named graphs.
    pub(super) linked: FxHashSet<NodeKey>,
    /// The nodes that something there is a part of.
    pub(super) containers: FxHashSet<NodeKey>,
    pub(super) faults: Faults,
    /// The quads in a row that have one owner and are not in the spool yet, and its index.
    run: Vec<u8>,
    run_owner: usize,
    last_place: Option<Place>,
    /// Why the spool could not be written.
    failure: Option<io::Error>,
}

impl QuadStore {
    pub(super) fn in_memory() -> Self {
        Self {
            spool: Spool::in_memory(),
            ..Self::default()
        }
    }

    /// Fails if a quad has been lost because the spool could not be written.
    pub(super) fn ensure_written(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// The distinct quads of the owner with this index, each where it first stands, in any order.
    pub(super) fn quads(&mut self, owner: usize) -> io::Result<Vec<PackedQuad>> {
        self.end_run();
        let mut quads: Vec<PackedQuad> = Vec::new();
        let mut indices = FxHashMap::<u128, usize>::default();
        let mut repeats = 0;
        let mut run = self.owners[owner].last_run.clone();
        while !run.is_empty() {
            let bytes = self.spool.read(run)?;
            let mut rest = bytes.as_slice();
            let [start, end] = take_numbers(&mut rest);
            run = start..end;
            while !rest.is_empty() {
                let quad = PackedQuad::read(&mut rest);
                match indices.entry(quad.fingerprint()) {
                    Entry::Vacant(index) => {
                        index.insert(quads.len());
                        quads.push(quad);
                    }
                    Entry::Occupied(index) => {
                        repeats += 1;
                        let known = &mut quads[*index.get()];
                        if quad.place.number < known.place.number {
                            *known = quad;
                        }
                    }
                }
            }
        }
        if repeats > quads.len() {
            self.refile(owner, &quads);
        }
        self.ensure_written().map(|()| quads)
    }

    /// Replaces an owner's runs, so that what each record states again is not read again for each.
    fn refile(&mut self, owner: usize, quads: &[PackedQuad]) {
        self.owners[owner].last_run = 0..0;
        self.run_owner = owner;
        for quad in quads {
            quad.write(&mut self.run);
        }
        self.end_run();
    }

    fn end_run(&mut self) {
        if self.run.is_empty() || self.failure.is_some() {
            return self.run.clear();
        }
        let last_run = &mut self.owners[self.run_owner].last_run;
        let mut link = Vec::new();
        put_numbers(&mut link, &[last_run.start, last_run.end]);
        let start = self.spool.len();
        self.spool.append(&link);
        self.spool.append(&self.run);
        *last_run = start..self.spool.len();
        self.run.clear();
        self.failure = self.spool.spill().err();
    }

    fn next_place(&self, position: &Position) -> Place {
        let last = self.last_place.as_ref();
        let is_shared = last.is_some_and(|last| last.position.predicate == position.predicate);
        let gap = position.object.start.checked_sub(position.predicate.end);
        let is_first_object = !is_shared && gap.is_some_and(|gap| gap < 4);
        Place {
            number: last.map_or(0, |last| last.number + 1),
            position: position.clone(),
            start: if is_first_object {
                position.predicate.start
            } else {
                position.object.start
            },
        }
    }

    fn note_link(&mut self, quad: QuadRef<'_>) {
        if quad.object.is_literal() {
            return;
        }
        let object = NodeKey::of(quad.object);
        if quad.object != TermRef::from(quad.subject) {
            self.linked.insert(object);
        }
        if quad.predicate == dcterms::IS_PART_OF {
            self.containers.insert(object);
        }
    }
}

impl Sink for QuadStore {
    fn quad(&mut self, quad: QuadRef<'_>, position: &Position) {
        let graph = graph_term(quad.graph_name);
        let entry = self.owners.entry(match graph {
            Some(name) => Owner::Graph(NodeKey::of(name)),
            None => Owner::Subject(NodeKey::of(quad.subject.into())),
        });
        let owner = entry.index();
        let filed = entry.or_default();
        if graph.is_none() {
            filed.traits.note(quad);
            self.note_link(quad);
        }
        if owner != self.run_owner || self.run.len() > RUN {
            self.end_run();
            self.run_owner = owner;
        }
        let place = self.next_place(position);
        PackedQuad::pack(quad, &place, &mut self.run);
        self.last_place = Some(place);
        self.faults.follow_with(graph, quad.subject.into());
    }

    fn error(&mut self, error: ParseError, loss: Loss<'_>) -> Result<(), ParseError> {
        self.faults.add(error, loss);
        Ok(())
    }

    fn remark(&mut self, remark: ParseError) {
        self.faults.remark(remark);
    }
}
