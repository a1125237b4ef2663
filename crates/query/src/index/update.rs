//! Adding, replacing and removing graphs, in bounded memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::error::IndexError;
use super::graph::{EncodedGraph, EncodedTerm};
use super::merge::merge;
use super::row::{Id, MOST_TERMS, Order, Row, pack};
use super::segment::{Layout, Segment};
use super::snapshot::QuadIndex;
use super::table::TableWriter;

/// A segment is written when this many quads, or bytes of new terms, have gathered.
const MOST_QUADS: usize = 4 << 20;
const MOST_TEXT: usize = 128 << 20;
/// So many segments of one long update are merged, to keep the search for a term short.
const FAN_IN: usize = 8;
/// After an update each segment is this many times as large as all later ones together. So there
/// are few, and a small change seldom rewrites a large one.
const GROWTH: usize = 4;
/// About how many quads a superseded graph leaves behind.
const QUADS_IN_GRAPH: usize = 50;

/// Changes that lead to a new [`QuadIndex`]. Each graph may be given once.
pub struct Update {
    index: QuadIndex,
    folder: Option<PathBuf>,
    pending: Pending,
    /// How many segments it has written since it last merged.
    unmerged: usize,
}

/// What the next segment will hold.
#[derive(Default)]
struct Pending {
    /// In [`Order::Spog`].
    quads: Vec<Row>,
    superseded: Vec<Row>,
    keys: Vec<Row>,
    text: Vec<u8>,
    offsets: Vec<u64>,
    /// The terms that its graphs have had, whether new or not.
    ids: FxHashMap<Row, Id>,
}

impl Update {
    /// An update whose segments are written to `folder` or, without one, to temporary files.
    pub(super) fn new(index: QuadIndex, folder: Option<&Path>) -> Self {
        Self {
            index,
            folder: folder.map(Path::to_owned),
            pending: Pending::default(),
            unmerged: 0,
        }
    }

    /// An update that only this process sees, and that changes no file of the index.
    pub fn temporary(index: QuadIndex) -> Self {
        Self::new(index, None)
    }

    /// Puts a graph in the place of the one with its name.
    ///
    /// # Errors
    ///
    /// If the index is damaged or full, or a file cannot be written.
    pub fn replace(&mut self, graph: &EncodedGraph) -> Result<(), IndexError> {
        let ids = graph.terms.iter().map(|term| self.id(term, &graph.bytes));
        let ids = ids.collect::<Result<Vec<_>, _>>()?;
        let name = ids[0];
        if name < self.index.end_of_terms() {
            self.pending.superseded.push(pack([name, 0, 0, 0]));
        }
        for ([subject, predicate, object], flags) in &graph.triples {
            let quad = [ids[*subject], ids[*predicate], ids[*object], name];
            self.pending.quads.push(Order::Spog.row(quad, *flags));
        }
        if self.pending.quads.len() >= MOST_QUADS || self.pending.text.len() >= MOST_TEXT {
            self.write_segment()?;
            if self.unmerged == FAN_IN {
                self.merge_from(self.index.segments.len() - FAN_IN)?;
            }
        }
        Ok(())
    }

    /// The index with the changes.
    ///
    /// # Errors
    ///
    /// If the index is damaged, or a file cannot be written.
    pub fn finish(mut self) -> Result<QuadIndex, IndexError> {
        if !self.pending.ids.is_empty() {
            self.write_segment()?;
        }
        let mut first = None;
        let mut later = 0;
        for (index, segment) in self.index.segments.iter().enumerate().rev() {
            if segment.is_temporary != self.folder.is_none() {
                break;
            }
            let size = segment.table(Order::Spog).len()
                + QUADS_IN_GRAPH * segment.layout.superseded.len()
                + 1;
            if size <= GROWTH * later {
                first = Some(index);
            }
            later += size;
        }
        first.map_or(Ok(()), |first| self.merge_from(first))?;
        Ok(self.index)
    }

    fn id(&mut self, term: &EncodedTerm, bytes: &[u8]) -> Result<Id, IndexError> {
        if term.is_local {
            return self.add(term, bytes);
        }
        if let Some(id) = self.pending.ids.get(&term.key) {
            return Ok(*id);
        }
        let id = match self.index.find(term.key)? {
            Some(id) => id,
            None => self.add(term, bytes)?,
        };
        self.pending.ids.insert(term.key, id);
        Ok(id)
    }

    fn add(&mut self, term: &EncodedTerm, bytes: &[u8]) -> Result<Id, IndexError> {
        let pending = &mut self.pending;
        let id = Id::try_from(self.index.end_of_terms() as usize + pending.offsets.len());
        let id = id
            .ok()
            .filter(|id| *id < MOST_TERMS)
            .ok_or(IndexError::Full)?;
        pending.offsets.push(pending.text.len() as u64);
        pending.text.extend_from_slice(&bytes[term.bytes.clone()]);
        let keys = [term.key].into_iter().chain(term.minted_key);
        pending.keys.extend(keys.map(|key| key | Row::from(id)));
        Ok(id)
    }

    fn write_segment(&mut self) -> Result<(), IndexError> {
        let mut pending = std::mem::take(&mut self.pending);
        let (mut layout, mut out) =
            Layout::create(self.folder.as_deref(), self.index.end_of_terms())?;
        layout.terms = Id::try_from(pending.offsets.len()).map_err(|_| IndexError::Full)?;
        layout.text_page = out.next_page()?;
        layout.text_len = pending.text.len();
        out.write(&pending.text)?;
        layout.offsets_page = out.next_page()?;
        pending.offsets.push(pending.text.len() as u64);
        out.write(bytemuck::cast_slice(&pending.offsets))?;
        layout.keys = TableWriter::write_all(&mut out, &mut pending.keys)?;
        layout.superseded = TableWriter::write_all(&mut out, &mut pending.superseded)?;

        let mut current = Order::Spog;
        for order in Order::ALL {
            for row in &mut pending.quads {
                let (quad, flags) = current.quad(*row);
                *row = order.row(quad, flags);
            }
            current = order;
            layout.quads[order as usize] = TableWriter::write_all(&mut out, &mut pending.quads)?;
        }
        self.unmerged += 1;
        self.put(
            self.index.segments.len(),
            Segment::finish(layout, out, self.folder.is_none())?,
        )
    }

    fn merge_from(&mut self, first: usize) -> Result<(), IndexError> {
        self.unmerged = 0;
        self.put(first, merge(&self.index, first, self.folder.as_deref())?)
    }

    /// Makes `segment` the last, in the place of those from `first` on.
    fn put(&mut self, first: usize, segment: Segment) -> Result<(), IndexError> {
        let mut segments = self.index.segments[..first].to_vec();
        segments.push(Arc::new(segment));
        self.index = QuadIndex::new(segments)?;
        Ok(())
    }
}
