//! Sorted rows in the pages of a file.
//!
//! The first row of each page is repeated in a short list of fences, so a search reads one page of
//! rows.

use std::io;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::error::{Damaged, IndexError};
use super::pages::{PAGE, PageWriter, Pages};
use super::row::Row;

const ROW: usize = size_of::<Row>();
const ROWS_IN_PAGE: usize = PAGE / ROW;
/// How many rows a merge reads at a time.
const ROWS_IN_BUFFER: usize = 64 * ROWS_IN_PAGE;

/// Where a table stands in its file.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Table {
    rows: Run,
    fences: Run,
}

/// Rows that follow one another from the start of a page.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Run {
    page: usize,
    len: usize,
}

impl Run {
    fn pages(self) -> usize {
        self.len.div_ceil(ROWS_IN_PAGE)
    }

    /// The rows of one of its pages.
    #[inline]
    fn page(self, pages: &Pages, index: usize) -> Result<&[Row], Damaged> {
        let rows = ROWS_IN_PAGE.min(self.len - index * ROWS_IN_PAGE);
        Ok(bytemuck::cast_slice(
            pages.bytes(self.page + index, 0..rows * ROW)?,
        ))
    }
}

impl Table {
    pub(super) fn len(self) -> usize {
        self.rows.len
    }

    /// How many rows are smaller than `row`.
    pub(super) fn rank(self, pages: &Pages, row: Row) -> Result<usize, Damaged> {
        if self.rows.len == 0 {
            return Ok(0);
        }
        let mut first = 0;
        let mut count = self.fences.pages();
        while count > 1 {
            let half = count / 2;
            if self.fences.page(pages, first + half)?[0] < row {
                first += half;
            }
            count -= half;
        }
        let fences = self
            .fences
            .page(pages, first)?
            .partition_point(|fence| *fence < row);
        let page = (first * ROWS_IN_PAGE + fences).saturating_sub(1);
        Ok(page * ROWS_IN_PAGE
            + self
                .rows
                .page(pages, page)?
                .partition_point(|own| *own < row))
    }

    /// How many rows lie in a range.
    pub(super) fn count(
        self,
        pages: &Pages,
        range: &RangeInclusive<Row>,
    ) -> Result<usize, Damaged> {
        Ok(self.rank(pages, range.end().saturating_add(1))? - self.rank(pages, *range.start())?)
    }

    /// The rows in a range, or `None` if there is none.
    pub(super) fn seek<'a>(
        self,
        pages: &'a Pages,
        range: &RangeInclusive<Row>,
    ) -> Result<Option<Cursor<'a>>, Damaged> {
        let rank = self.rank(pages, *range.start())?;
        if rank == self.rows.len {
            return Ok(None);
        }
        let page = rank / ROWS_IN_PAGE;
        let rows = &self.rows.page(pages, page)?[rank % ROWS_IN_PAGE..];
        let cursor = Cursor {
            pages,
            run: self.rows,
            page,
            rows,
            last: *range.end(),
        };
        Ok((cursor.row() <= cursor.last).then_some(cursor))
    }

    /// Every row, read past the memory map.
    pub(super) fn scan(self, pages: &Pages) -> Scan<'_> {
        Scan {
            pages,
            rest: self.rows,
            buffer: Vec::new(),
            at: 0,
        }
    }
}

/// A place in a range of rows.
pub(super) struct Cursor<'a> {
    pages: &'a Pages,
    run: Run,
    page: usize,
    /// The rest of the page, which is never empty.
    rows: &'a [Row],
    last: Row,
}

impl Cursor<'_> {
    #[inline]
    pub(super) fn row(&self) -> Row {
        self.rows[0]
    }

    /// Moves to the next row, and returns whether there is one.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool, Damaged> {
        if self.rows.len() > 1 {
            self.rows = &self.rows[1..];
        } else if self.page + 1 < self.run.pages() {
            self.page += 1;
            self.rows = self.run.page(self.pages, self.page)?;
        } else {
            return Ok(false);
        }
        Ok(self.row() <= self.last)
    }
}

pub(super) struct Scan<'a> {
    pages: &'a Pages,
    rest: Run,
    buffer: Vec<Row>,
    at: usize,
}

impl Scan<'_> {
    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Row>, IndexError> {
        if self.at == self.buffer.len() {
            self.refill()?;
        }
        let row = self.buffer.get(self.at).copied();
        self.at += usize::from(row.is_some());
        Ok(row)
    }

    fn refill(&mut self) -> Result<(), IndexError> {
        let rows = self.rest.len.min(ROWS_IN_BUFFER);
        let pages = rows.div_ceil(ROWS_IN_PAGE);
        self.buffer.resize(pages * ROWS_IN_PAGE, 0);
        self.pages
            .copy(self.rest.page, bytemuck::cast_slice_mut(&mut self.buffer))?;
        self.buffer.truncate(rows);
        self.rest = Run {
            page: self.rest.page + pages,
            len: self.rest.len - rows,
        };
        self.at = 0;
        Ok(())
    }
}

/// Writes a table, from rows that come in their order.
pub(super) struct TableWriter<'a> {
    out: &'a mut PageWriter,
    rows: Run,
    page: Vec<Row>,
    fences: Vec<Row>,
}

impl<'a> TableWriter<'a> {
    pub(super) fn new(out: &'a mut PageWriter) -> io::Result<Self> {
        let rows = Run {
            page: out.next_page()?,
            len: 0,
        };
        Ok(Self {
            out,
            rows,
            page: Vec::with_capacity(ROWS_IN_PAGE),
            fences: Vec::new(),
        })
    }

    #[inline]
    pub(super) fn push(&mut self, row: Row) -> io::Result<()> {
        self.page.push(row);
        if self.page.len() == ROWS_IN_PAGE {
            self.flush()
        } else {
            Ok(())
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.fences.extend(self.page.first());
        self.rows.len += self.page.len();
        self.out.write(bytemuck::cast_slice(&self.page))?;
        self.page.clear();
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<Table> {
        self.flush()?;
        let fences = Run {
            page: self.out.next_page()?,
            len: self.fences.len(),
        };
        self.out.write(bytemuck::cast_slice(&self.fences))?;
        Ok(Table {
            rows: self.rows,
            fences,
        })
    }

    /// Sorts rows and writes them.
    pub(super) fn write_all(out: &'a mut PageWriter, rows: &mut [Row]) -> io::Result<Table> {
        rows.sort_unstable();
        let mut writer = Self::new(out)?;
        rows.iter().try_for_each(|row| writer.push(*row))?;
        writer.finish()
    }
}
