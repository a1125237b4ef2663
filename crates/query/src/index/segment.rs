//! One file of the index: some graphs, and the terms that no earlier segment has.

use std::fs::File;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::{Damaged, IndexError};
use super::pages::{PageWriter, Pages};
use super::row::{Id, Order, Row, unpack};
use super::table::Table;

pub(super) const OFFSET: usize = size_of::<u64>();

/// Where each part of a segment stands in its file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Layout {
    /// A random number, which names the file.
    pub(super) id: u64,
    pub(super) pages: usize,
    /// The quads, in each [`Order`].
    pub(super) quads: [Table; 4],
    /// The names of the graphs that it replaces or removes in all earlier segments.
    pub(super) superseded: Table,
    /// The key of each term, with its number.
    pub(super) keys: Table,
    /// The numbers of its terms are `first_term..first_term + terms`.
    pub(super) first_term: Id,
    pub(super) terms: Id,
    /// The first page of the terms' bytes, and how many there are.
    pub(super) text_page: usize,
    pub(super) text_len: usize,
    /// The first page of the offsets at which the terms start, and the last one ends.
    pub(super) offsets_page: usize,
}

impl Layout {
    pub(super) fn file_name(&self) -> String {
        format!("{:016x}.segment", self.id)
    }

    /// Starts a new segment's file in a folder or, without one, as a temporary file with no name.
    pub(super) fn create(
        folder: Option<&Path>,
        first_term: Id,
    ) -> Result<(Self, PageWriter), IndexError> {
        let layout = Self {
            id: fastrand::u64(..),
            first_term,
            ..Self::default()
        };
        let file = match folder {
            Some(folder) => File::create_new(folder.join(layout.file_name()))?,
            None => tempfile::tempfile()?,
        };
        let writer = PageWriter::new(file, layout.id);
        Ok((layout, writer))
    }
}

pub(super) struct Segment {
    pub(super) layout: Layout,
    pub(super) pages: Pages,
    pub(super) is_temporary: bool,
}

impl Segment {
    pub(super) fn open(folder: &Path, layout: Layout) -> Result<Self, IndexError> {
        let file = File::open(folder.join(layout.file_name()))?;
        let pages = Pages::open(file, layout.id, layout.pages)?;
        Ok(Self {
            layout,
            pages,
            is_temporary: false,
        })
    }

    pub(super) fn finish(
        mut layout: Layout,
        writer: PageWriter,
        is_temporary: bool,
    ) -> Result<Self, IndexError> {
        let pages = writer.finish()?;
        layout.pages = pages.count();
        Ok(Self {
            layout,
            pages,
            is_temporary,
        })
    }

    #[inline]
    pub(super) fn table(&self, order: Order) -> Table {
        self.layout.quads[order as usize]
    }

    pub(super) fn end_of_terms(&self) -> Id {
        self.layout.first_term + self.layout.terms
    }

    /// The number of the term with this key. Where a record has come back, it is the latest.
    pub(super) fn find(&self, key: Row) -> Result<Option<Id>, Damaged> {
        let range = key..=key | Row::from(Id::MAX);
        let Some(mut cursor) = self.layout.keys.seek(&self.pages, &range)? else {
            return Ok(None);
        };
        let mut row = cursor.row();
        while cursor.advance()? {
            row = cursor.row();
        }
        Ok(Some(unpack(row)[3]))
    }

    /// The bytes of one of its terms.
    #[inline]
    pub(super) fn term(&self, id: Id) -> Result<&[u8], Damaged> {
        let at = (id - self.layout.first_term) as usize * OFFSET;
        let offsets: &[u64] = bytemuck::cast_slice(
            self.pages
                .bytes(self.layout.offsets_page, at..at + 2 * OFFSET)?,
        );
        let offset =
            |index: usize| usize::try_from(offsets[index]).map_err(|_| self.pages.damage());
        self.pages
            .bytes(self.layout.text_page, offset(0)?..offset(1)?)
    }
}
