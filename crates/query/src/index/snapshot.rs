//! The index at one moment.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::error::{Damaged, IndexError};
use super::row::{Id, Row, unpack};
use super::segment::Segment;

/// Named graphs as they were at one moment. It never changes: an [`Update`](super::Update) makes a
/// new one, which shares its files. The default one is empty.
#[derive(Clone, Default)]
pub struct QuadIndex {
    /// The oldest first.
    pub(super) segments: Vec<Arc<Segment>>,
    /// For each graph that was replaced or removed, the last segment that did so.
    superseded: FxHashMap<Id, usize>,
}

impl QuadIndex {
    pub(super) fn new(segments: Vec<Arc<Segment>>) -> Result<Self, IndexError> {
        let mut superseded = FxHashMap::default();
        for (index, segment) in segments.iter().enumerate() {
            let mut names = segment.layout.superseded.scan(&segment.pages);
            while let Some(name) = names.next()? {
                superseded.insert(unpack(name)[0], index);
            }
        }
        Ok(Self {
            segments,
            superseded,
        })
    }

    /// Whether a read has found damage. What was read from it must then be thrown away, since a
    /// query can swallow an error.
    pub fn is_damaged(&self) -> bool {
        self.segments
            .iter()
            .any(|segment| segment.pages.is_damaged())
    }

    /// Whether it has a file in which `other` has found damage.
    pub fn shares_damage_with(&self, other: &Self) -> bool {
        let mut damaged = other
            .segments
            .iter()
            .filter(|segment| segment.pages.is_damaged());
        damaged.any(|bad| {
            self.segments
                .iter()
                .any(|own| own.layout.id == bad.layout.id)
        })
    }

    /// Whether its files are as they were when it was opened. If not, it must be opened again.
    pub fn is_untouched(&self) -> bool {
        self.segments
            .iter()
            .all(|segment| segment.pages.is_untouched())
    }

    /// Whether a later segment has replaced or removed this segment's graph.
    #[inline]
    pub(super) fn is_superseded(&self, segment: usize, graph: Id) -> bool {
        !self.superseded.is_empty() && self.superseded.get(&graph).is_some_and(|by| *by > segment)
    }

    /// The number that the next new term gets.
    #[inline]
    pub(super) fn end_of_terms(&self) -> Id {
        self.segments
            .last()
            .map_or(0, |segment| segment.end_of_terms())
    }

    pub(super) fn find(&self, key: Row) -> Result<Option<Id>, Damaged> {
        let mut newest_first = self.segments.iter().rev();
        newest_first
            .find_map(|segment| segment.find(key).transpose())
            .transpose()
    }

    /// The segment that holds a term.
    #[inline]
    pub(super) fn segment_of(&self, id: Id) -> Option<&Segment> {
        self.segments
            .iter()
            .map(|segment| &**segment)
            .find(|segment| id < segment.end_of_terms())
    }
}
