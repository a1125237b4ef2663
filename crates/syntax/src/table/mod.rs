//! Tables as people save them: CSV, TSV and workbooks.
//!
//! ```
//! let sheets = offprint_syntax::table::sheets("t.csv", b"sep=;\na; b\n\n1;\"2;3\"\n").unwrap();
//! let last = &sheets[0].rows[1];
//! assert_eq!(last.cells[1], "2;3");
//! assert_eq!(last.locate(1).to_string(), "t.csv:4:4");
//! ```

mod column;
mod columns;
mod delimited;
mod guard;
mod patch;
mod record_row;
mod records;
mod width;
mod workbook;
pub(crate) mod write;
pub(crate) mod xlsx;

use offprint_model::{Finding, Location, Source, Span, TablePlace, Text};

use self::delimited::Rows;
pub(crate) use self::records::{Splitter, starts, workbook_pieces};
pub(crate) use self::workbook::{XLS_MAGIC, ZIP_MAGIC, text as workbook_text};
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
    /// Whether the workbook does not show it.
    is_hidden: bool,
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
    storage: Storage,
    source: Source,
}

/// How a row is kept in its file.
#[derive(Clone, Debug)]
enum Storage {
    /// `is_windows` says that the file is in Windows-1252.
    Text { delimiter: u8, is_windows: bool },
    /// `formulas` are the indexes of the cells that are computed.
    Xlsx { formulas: Vec<usize> },
    /// In a workbook that is not edited.
    ReadOnly,
}

impl Storage {
    /// What stands between the cells in the text of the row.
    fn delimiter(&self) -> u8 {
        match self {
            Self::Text { delimiter, .. } => *delimiter,
            _ => workbook::DELIMITER,
        }
    }

    /// A workbook needs none, since its cells say whether they are text.
    fn has_guards(&self) -> bool {
        matches!(self, Self::Text { .. })
    }
}

impl Row {
    /// A row with these cells, unless all of them are empty.
    fn new(number: u64, mut cells: Vec<Text>, storage: Storage, source: Source) -> Option<Self> {
        let width = matches!(storage, Storage::Text { .. }).then_some(cells.len());
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self {
            number,
            cells,
            width,
            storage,
            source,
        })
    }

    /// The place of a cell, counted from 0. One beyond the last gives the place of the row.
    pub fn locate(&self, cell: usize) -> Location {
        let mut location = self
            .source
            .locate(self.cells.get(cell).map_or(Span::NONE, Text::span));
        location.table = Some(Box::new(TablePlace::new(self.number, None)));
        location
    }
}

/// Reads all the sheets of a workbook, or a text file as one sheet. Findings call it `name`.
///
/// # Errors
///
/// If the bytes are a damaged workbook.
pub fn sheets(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Box<Finding>> {
    if bytes.starts_with(ZIP_MAGIC) || bytes.starts_with(XLS_MAGIC) {
        return workbook::read(name, bytes);
    }
    let mut window = Window::new(name.into(), Box::new(bytes));
    let mut reader = Rows::new(&mut window, delimited::sniff);
    let rows = std::iter::from_fn(|| reader.next(&mut window)).collect();
    Ok(vec![Sheet {
        name: None,
        rows,
        findings: window.findings,
        is_hidden: false,
    }])
}
