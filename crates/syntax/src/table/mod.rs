//! Tables as people save them: CSV, TSV and xlsx.
//!
//! ```
//! let sheets = offprint_syntax::table::sheets("t.csv", b"sep=;\na; b\n\n1;\"2;3\"\n").unwrap();
//! let last = &sheets[0].rows[1];
//! assert_eq!(last.cells[1], "2;3");
//! assert_eq!(last.locate(1).to_string(), "t.csv:4:4");
//! ```

mod columns;
mod delimited;
mod records;
mod width;
mod workbook;

use std::sync::Arc;

use offprint_model::{Finding, Location, Source, Span, Text};

use self::delimited::Rows;
pub(crate) use self::records::{Splitter, starts, workbook_pieces};
use crate::window::Window;

/// A text file, or one sheet of a workbook.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Sheet {
    /// The name of the sheet in its workbook.
    pub name: Option<String>,
    /// The rows that are not empty.
    pub rows: Vec<Row>,
    /// What was noticed on the way, such as a row that could not be read.
    pub findings: Vec<Finding>,
}

/// A row of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The number that a spreadsheet shows for it.
    pub number: u64,
    /// The cells, trimmed, up to the last that is not empty.
    pub cells: Vec<Text>,
    /// How many cells a line of text has, the empty ones at its end included.
    width: Option<usize>,
    source: Arc<Source>,
}

impl Row {
    /// A row with these cells, unless all of them are empty.
    fn new(number: u64, mut cells: Vec<Text>, source: Source) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self {
            number,
            cells,
            width: None,
            source: Arc::new(source),
        })
    }

    /// The place of a cell, counted from 0. One beyond the last gives the place of the row.
    pub fn locate(&self, cell: usize) -> Location {
        self.source
            .locate(self.cells.get(cell).map_or(Span::NONE, Text::span))
    }
}

/// Reads all the sheets of a workbook, or a text file as one sheet. Findings call it `name`.
///
/// # Errors
///
/// If the bytes are a damaged workbook.
pub fn sheets(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Box<Finding>> {
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::read(name, bytes);
    }
    let mut window = Window::new(name.into(), Box::new(bytes));
    let mut reader = Rows::new(&mut window, delimited::sniff);
    let rows = std::iter::from_fn(|| reader.next(&mut window)).collect();
    Ok(vec![Sheet {
        name: None,
        rows,
        findings: window.findings,
    }])
}
