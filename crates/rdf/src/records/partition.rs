//! Which quads make up which record.

use std::collections::VecDeque;
use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use super::kind::Kind;
use super::quad::{NodeKey, PackedQuad};
use super::store::{Owner, QuadStore};

/// How many named resources in a row a record copies from an earlier one. It is enough for a shared
/// expression with its copies, and keeps a whole thesaurus out of every record that cites a term.
const SHARED_HOPS: usize = 3;

/// The records of a store, one after another. It knows each owner of quads by its index.
#[derive(Debug)]
pub(super) struct Partition {
    pub(super) store: QuadStore,
    /// The graphs and resources that the records to come start with.
    starts: VecDeque<usize>,
    /// For a work, the SWAP entities beside it that nothing links to.
    strays: FxHashMap<usize, Vec<usize>>,
    is_main: Vec<bool>,
    /// Whether a record has the owner's quads already.
    is_claimed: Vec<bool>,
    /// The owner from which to look for one that no record has reached.
    cursor: usize,
}

impl Partition {
    pub(super) fn new(mut store: QuadStore) -> Self {
        let linked = std::mem::take(&mut store.linked);
        let containers = std::mem::take(&mut store.containers);
        let mut starts = VecDeque::new();
        let mut strays = FxHashMap::<usize, Vec<usize>>::default();
        let mut early_strays = Vec::new();
        let mut last_work = None;
        for (index, (owner, filed)) in store.owners.iter().enumerate() {
            let Owner::Subject(node) = owner else {
                starts.push_back(index);
                continue;
            };
            let is_linked = linked.contains(node);
            match filed.traits.kind {
                Kind::Entity if !is_linked => match last_work {
                    Some(work) => strays.entry(work).or_default().push(index),
                    None => early_strays.push(index),
                },
                Kind::Work => {
                    if last_work.replace(index).is_none() {
                        strays.insert(index, std::mem::take(&mut early_strays));
                    }
                    starts.push_back(index);
                }
                Kind::Publication if !containers.contains(node) => starts.push_back(index),
                _ if !is_linked => starts.push_back(index),
                _ => {}
            }
        }
        let mut is_main = vec![false; store.owners.len()];
        for index in &starts {
            is_main[*index] = true;
        }
        starts.extend(early_strays);
        Self {
            is_claimed: vec![false; store.owners.len()],
            store,
            starts,
            strays,
            is_main,
            cursor: 0,
        }
    }

    /// A resource in a cycle that nothing outside links to.
    fn unreached(&mut self) -> Option<usize> {
        let mut later = self.is_claimed[self.cursor..].iter();
        self.cursor += later.position(|is_claimed| !is_claimed)?;
        Some(self.cursor)
    }

    fn claim(&mut self, owner: usize) -> io::Result<Vec<PackedQuad>> {
        self.is_claimed[owner] = true;
        let mut quads = self.store.quads(owner)?;
        quads.sort_unstable_by_key(|quad| quad.place.number);
        Ok(quads)
    }

    /// The quads of a graph, or those of a resource and then of all that it reaches.
    fn record(&mut self, main: usize) -> io::Result<Vec<PackedQuad>> {
        if let Some((Owner::Graph(_), _)) = self.store.owners.get_index(main) {
            return self.claim(main);
        }
        let strays = self.strays.remove(&main).unwrap_or_default();
        let resources = [main].into_iter().chain(strays);
        let mut seen: FxHashSet<usize> = resources.clone().collect();
        let mut queue: VecDeque<_> = resources.map(|owner| (owner, 0)).collect();
        let mut quads = Vec::new();
        let mut quads_of_main = 0;
        while let Some((owner, hops)) = queue.pop_front() {
            let is_shared = self.is_claimed[owner] && self.store.owners[owner].traits.has_iri;
            let hops = hops + usize::from(is_shared);
            if self.is_main[owner] && owner != main || hops > SHARED_HOPS {
                continue;
            }
            let own = self.claim(owner)?;
            let objects = own.iter().filter_map(|quad| self.described_object(quad));
            let unseen = objects.filter(|object| seen.insert(*object));
            queue.extend(unseen.map(|object| (object, hops)));
            if owner == main {
                quads_of_main = own.len();
            }
            quads.extend(own);
        }
        quads[quads_of_main..].sort_unstable_by_key(|quad| quad.place.number);
        Ok(quads)
    }

    fn described_object(&self, quad: &PackedQuad) -> Option<usize> {
        let object = Some(quad.terms().object).filter(|object| !object.is_literal())?;
        let owner = Owner::Subject(NodeKey::of(object));
        self.store.owners.get_index_of(&owner)
    }
}

/// The quads of each record that no error has damaged.
impl Iterator for Partition {
    type Item = io::Result<Vec<PackedQuad>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let main = self.starts.pop_front().or_else(|| self.unreached())?;
            match self.record(main) {
                Ok(quads) if !self.store.faults.is_whole(&quads) => {}
                record => return Some(record),
            }
        }
    }
}
