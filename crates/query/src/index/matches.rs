//! The quads that match a pattern, from all segments.

use smallvec::SmallVec;
use spareval::InternalQuad;

use super::error::Damaged;
use super::row::{GRAPH, Id, Order};
use super::snapshot::QuadIndex;
use super::table::Cursor;

/// A graph with more quads than this is not read whole if the rest of the pattern narrows it down.
const SMALL_GRAPH: usize = 256;

/// The terms that a quad must have, and whether it is wanted in the default graph.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub(super) ids: [Option<Id>; 4],
    pub(super) is_merged: bool,
}

impl Pattern {
    /// The order in which the matches lie closest together.
    fn order(self, index: &QuadIndex) -> Result<Order, Damaged> {
        let by_triple = Order::for_triple(self.ids);
        Ok(match self.ids {
            [_, _, _, None] | [Some(_), _, Some(_), _] => by_triple,
            [Some(_), ..] | [None, None, None, _] => Order::Gspo,
            _ => {
                let in_graph = self.count_in(Order::Gspo, index)?;
                let is_graph_smaller =
                    in_graph <= SMALL_GRAPH || in_graph <= self.count_in(by_triple, index)?;
                if is_graph_smaller {
                    Order::Gspo
                } else {
                    by_triple
                }
            }
        })
    }

    fn count_in(self, order: Order, index: &QuadIndex) -> Result<usize, Damaged> {
        let range = order.rows(self.ids);
        let segments = index.segments.iter();
        segments
            .map(|segment| segment.table(order).count(&segment.pages, &range))
            .sum()
    }

    /// At least as many quads as match. Repeated, superseded and hidden ones are counted too.
    pub(super) fn count(self, index: &QuadIndex) -> Result<usize, Damaged> {
        self.count_in(self.order(index)?, index)
    }
}

pub(super) struct Matches<'a> {
    index: &'a QuadIndex,
    pattern: Pattern,
    order: Order,
    /// The flags of the quads that are left out.
    hidden: u8,
    /// A cursor in each segment that has more rows, with the index of that segment.
    cursors: SmallVec<[(Cursor<'a>, usize); 1]>,
    /// In the default graph, the triple that was given last. Its twins in other graphs follow it.
    last: Option<[Id; 3]>,
    error: Option<Damaged>,
}

impl<'a> Matches<'a> {
    pub(super) fn new(index: &'a QuadIndex, pattern: Pattern, hidden: u8) -> Self {
        let mut matches = Self {
            index,
            pattern,
            order: Order::Spog,
            hidden,
            cursors: SmallVec::new(),
            last: None,
            error: None,
        };
        matches.error = matches.seek().err();
        matches
    }

    fn seek(&mut self) -> Result<(), Damaged> {
        // A segment has no term that is newer than itself, and none that a query has made.
        let newest = self
            .pattern
            .ids
            .into_iter()
            .flatten()
            .max()
            .unwrap_or_default();
        if newest >= self.index.end_of_terms() {
            return Ok(());
        }
        self.order = self.pattern.order(self.index)?;
        let range = self.order.rows(self.pattern.ids);
        for (number, segment) in self.index.segments.iter().enumerate() {
            if newest < segment.end_of_terms() {
                let cursor = segment.table(self.order).seek(&segment.pages, &range)?;
                self.cursors.extend(cursor.map(|cursor| (cursor, number)));
            }
        }
        Ok(())
    }
}

impl Iterator for Matches<'_> {
    type Item = Result<InternalQuad<Id>, Damaged>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(error) = self.error.take() {
                self.cursors.clear();
                return Some(Err(error));
            }
            let smallest = match self.cursors.len() {
                1 => 0,
                count => (0..count).min_by_key(|cursor| self.cursors[*cursor].0.row())?,
            };
            let (cursor, segment) = &mut self.cursors[smallest];
            let (quad, flags) = self.order.quad(cursor.row());
            let is_visible =
                flags & self.hidden == 0 && !self.index.is_superseded(*segment, quad[GRAPH]);
            match cursor.advance() {
                Ok(true) => {}
                Ok(false) => drop(self.cursors.swap_remove(smallest)),
                Err(error) => self.error = Some(error),
            }

            let [subject, predicate, object, graph] = quad;
            let is_wanted = if self.pattern.is_merged {
                is_visible
                    && self.last.replace([subject, predicate, object])
                        != Some([subject, predicate, object])
            } else {
                // In one graph, the rows may agree with only a part of the pattern.
                is_visible
                    && self
                        .pattern
                        .ids
                        .iter()
                        .zip(quad)
                        .all(|(wanted, id)| wanted.is_none_or(|w| w == id))
            };
            if is_wanted {
                let graph_name = (!self.pattern.is_merged).then_some(graph);
                return Some(Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name,
                }));
            }
        }
    }
}
