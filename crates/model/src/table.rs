//! Places in a table, as a spreadsheet shows them.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Span, Text};

/// The row of a table that a [`Source`](crate::Source) is.
#[derive(Clone, Debug)]
pub struct TableRow {
    /// The number that a spreadsheet shows for it.
    pub number: u64,
    /// The value of each cell, up to the last that is not empty.
    pub cells: Vec<Text>,
    /// The heading of each column.
    pub headings: Arc<[Text]>,
    /// Whether fixes can be written into its file.
    pub is_editable: bool,
}

impl TableRow {
    /// The index of the cell that holds all of a span.
    pub fn column(&self, span: Span) -> Option<usize> {
        let wanted = span.range()?;
        self.cells.iter().position(|cell| {
            let range = cell.span().range().unwrap_or_default();
            !range.is_empty() && range.start <= wanted.start && wanted.end <= range.end
        })
    }

    /// The heading above the cell that holds all of a span.
    pub fn heading(&self, span: Span) -> Option<&str> {
        let heading = self.headings.get(self.column(span)?)?;
        (!heading.is_empty()).then_some(heading.as_str())
    }
}

/// A row of a table, or one cell of it. It displays as `row 3, column dc.title`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TablePlace {
    /// The number that a spreadsheet shows. After a cell of several lines it is less than the line.
    pub row: u64,
    /// The heading of the column, unless the place is the row as a whole.
    pub heading: Option<String>,
}

impl TablePlace {
    /// A row, and the heading of a column in it.
    pub fn new(row: u64, heading: Option<&str>) -> Self {
        let heading = heading.map(str::to_owned);
        Self { row, heading }
    }
}

impl fmt::Display for TablePlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}", self.row)?;
        match &self.heading {
            Some(heading) => write!(f, ", column {heading}"),
            None => Ok(()),
        }
    }
}

/// The name of the field in a heading such as `dc.title[en_US]`, and the language after it.
pub fn split_heading(heading: &str) -> (&str, &str) {
    let bracketed = heading
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['));
    bracketed.unwrap_or((heading, ""))
}
