//! Rows that have more or fewer cells than the header, so that values stand in the wrong columns.

use super::Row;
use crate::faults::Fault;
use crate::rules;

/// How many cells the rows of one table may have, empty ones included.
#[derive(Debug)]
pub(super) struct Width {
    header: usize,
    fewest: usize,
    most: usize,
}

impl Width {
    /// What the header and the first rows show. A workbook's rows have no width.
    pub(super) fn of(header: &Row, sample: &[Row]) -> Option<Self> {
        let width = header.width?;
        let widths: Vec<_> = sample.iter().filter_map(|row| row.width).collect();
        let headings = header.cells.len();

        // Some programs end every row, but not the header, with a delimiter.
        let is_padded = |row: &Row| row.width == Some(width + 1) && row.cells.len() <= headings;
        let are_all_padded = sample.len() > 2 && sample.iter().all(is_padded);
        // Others leave out the empty cells at the end of a row.
        let full_rows = widths.iter().filter(|width| **width >= headings).count();
        let are_rows_full = 2 * full_rows >= widths.len();
        Some(Self {
            header: width,
            fewest: if are_rows_full && full_rows > 0 {
                headings
            } else {
                0
            },
            most: width + usize::from(are_all_padded),
        })
    }

    /// The fault of a row of `cells` cells, whose text is `length` bytes long.
    pub(super) fn check(&self, cells: usize, length: usize) -> Option<Fault> {
        let help = if cells > self.most {
            "a value may have been cut in two; put quotes around a cell that holds the delimiter"
        } else if cells < self.fewest {
            "a delimiter may be missing, or a line break may stand in a cell that has no quotes"
        } else {
            return None;
        };
        let unit = if cells == 1 { "cell" } else { "cells" };
        let message = format!("this row has {cells} {unit} and the header {}", self.header);
        Some(Fault::new(&rules::CELL_COUNT, 0..length, message).help(help))
    }
}
