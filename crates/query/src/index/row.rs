//! Quads as sortable numbers.

use std::ops::RangeInclusive;

/// The number of a term in the dictionary.
pub(super) type Id = u32;
/// A subject, a predicate, an object and a graph.
pub(super) type Quad = [Id; 4];
/// Four numbers in one, which sorts by the first, then by the second, and so on.
pub(super) type Row = u128;

pub(super) const GRAPH: usize = 3;
/// The low bits of a quad's row say who may not see it.
const FLAG_BITS: u32 = 2;
pub(super) const PRIVATE: u8 = 1;
pub(super) const WITHDRAWN: u8 = 2;
/// Higher numbers are left to the terms that a query makes.
pub(super) const MOST_TERMS: Id = Id::MAX >> FLAG_BITS;

#[inline]
pub(super) fn pack(fields: [u32; 4]) -> Row {
    fields
        .into_iter()
        .fold(0, |row, field| row << 32 | Row::from(field))
}

#[inline]
#[expect(
    clippy::cast_possible_truncation,
    reason = "each field is 32 bits of the row"
)]
pub(super) fn unpack(row: Row) -> [u32; 4] {
    [
        (row >> 96) as u32,
        (row >> 64) as u32,
        (row >> 32) as u32,
        row as u32,
    ]
}

/// An order in which quads are sorted. Between them, the four start with any part of a triple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Spog,
    Posg,
    Ospg,
    Gspo,
}

impl Order {
    pub(super) const ALL: [Self; 4] = [Self::Spog, Self::Posg, Self::Ospg, Self::Gspo];

    #[inline]
    fn arrange<T>(self, [s, p, o, g]: [T; 4]) -> [T; 4] {
        match self {
            Self::Spog => [s, p, o, g],
            Self::Posg => [p, o, s, g],
            Self::Ospg => [o, s, p, g],
            Self::Gspo => [g, s, p, o],
        }
    }

    #[inline]
    pub(super) fn row(self, quad: Quad, flags: u8) -> Row {
        let mut fields = self.arrange(quad);
        fields[3] = fields[3] << FLAG_BITS | u32::from(flags);
        pack(fields)
    }

    /// The quad of a row, and its flags.
    #[inline]
    pub(super) fn quad(self, row: Row) -> (Quad, u8) {
        let [first, second, third, last] = unpack(row);
        let fourth = last >> FLAG_BITS;
        let quad = match self {
            Self::Spog => [first, second, third, fourth],
            Self::Posg => [third, first, second, fourth],
            Self::Ospg => [second, third, first, fourth],
            Self::Gspo => [second, third, fourth, first],
        };
        (quad, (last & 0b11) as u8)
    }

    /// The rows that agree with a pattern up to its first open place in this order.
    #[inline]
    pub(super) fn rows(self, pattern: [Option<Id>; 4]) -> RangeInclusive<Row> {
        let mut low = [0; 4];
        let mut high = [u32::MAX; 4];
        for (place, id) in self
            .arrange(pattern)
            .into_iter()
            .map_while(|id| id)
            .enumerate()
        {
            let shift = if place == 3 { FLAG_BITS } else { 0 };
            low[place] = id << shift;
            high[place] = low[place] | ((1 << shift) - 1);
        }
        pack(low)..=pack(high)
    }

    /// The order that starts with all that a pattern binds of its triple.
    #[inline]
    pub(super) fn for_triple(pattern: [Option<Id>; 4]) -> Self {
        match pattern {
            [_, None, Some(_), _] => Self::Ospg,
            [None, Some(_), _, _] => Self::Posg,
            _ => Self::Spog,
        }
    }
}
