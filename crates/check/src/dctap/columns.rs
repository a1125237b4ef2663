//! The header of a table, and the cells under it.

use offprint_model::{Location, TablePlace};
use offprint_syntax::table::Row;

use super::{Fault, Faults, fault};

/// The twelve elements of DCTAP, and four extensions that are in wide use.
const COLUMNS: [&str; 16] = [
    "shapeID",
    "shapeLabel",
    "propertyID",
    "propertyLabel",
    "mandatory",
    "repeatable",
    "valueNodeType",
    "valueDataType",
    "valueShape",
    "valueConstraint",
    "valueConstraintType",
    "note",
    "target",
    "severity",
    "message",
    "valueClass",
];

/// A name without letter case, spacing or punctuation.
pub(super) fn folded(name: &str) -> String {
    name.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// The index of the cell of a header row that has this name.
pub(super) fn position(row: &Row, name: &str) -> Option<usize> {
    let name = folded(name);
    row.cells.iter().position(|cell| folded(cell) == name)
}

/// The values in a cell: split on `|` or `;` if it has one, else on commas, else on white space.
pub(super) fn split(cell: &str) -> Vec<&str> {
    let values: Vec<_> = if cell.contains(['|', ';']) {
        cell.split(['|', ';']).collect()
    } else if cell.contains(',') {
        cell.split(',').collect()
    } else {
        cell.split_whitespace().collect()
    };
    values
        .into_iter()
        .map(str::trim)
        .filter(|value| !value.is_empty())
        .collect()
}

/// For each column of a table, the element that it holds, if it is one that we know.
pub(super) struct Header<'a> {
    row: &'a Row,
    elements: Vec<Option<&'static str>>,
}

impl<'a> Header<'a> {
    pub(super) fn new(row: &'a Row, faults: &mut Faults) -> Self {
        let mut elements = Vec::new();
        for (index, name) in row.cells.iter().enumerate() {
            let element = COLUMNS
                .into_iter()
                .find(|known| folded(known) == folded(name));
            if element.is_some() && elements.contains(&element) {
                faults
                    .errors
                    .push(at_cell(row, index, name, "another column has this heading"));
            } else if element.is_none() && !name.is_empty() {
                let is_near =
                    |known: &&str| strsim::osa_distance(&folded(known), &folded(name)) <= 2;
                let near = COLUMNS
                    .into_iter()
                    .find(is_near)
                    .map(|c| format!("; DCTAP has {c}"));
                let what = format!("this column is not read{}", near.unwrap_or_default());
                faults.warnings.push(at_cell(row, index, name, &what));
            }
            elements.push(element);
        }
        Self { row, elements }
    }

    /// The cells of a row, unless it is a comment.
    pub(super) fn cells(&'a self, row: &'a Row) -> Option<Cells<'a>> {
        // `#book` beside a property is the id of a shape.
        let mark = if row.cells.len() == 1 { "#" } else { "# " };
        let is_comment = row.cells.first().is_some_and(|cell| cell.starts_with(mark));
        (!is_comment).then_some(Cells { header: self, row })
    }
}

/// What is wrong with a cell, at its place as a spreadsheet shows it.
pub(super) fn at_cell(row: &Row, index: usize, column: &str, what: &str) -> Fault {
    let mut location = row.locate(index);
    location.table = Some(Box::new(TablePlace::new(row.number, Some(column))));
    fault(
        location,
        format!("row {}, column {column}: {what}", row.number),
    )
}

/// One row, by element.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    header: &'a Header<'a>,
    row: &'a Row,
}

impl<'a> Cells<'a> {
    /// The text of a cell, which is empty if the table has no such column.
    pub(super) fn get(self, element: &str) -> &'a str {
        self.index(element)
            .and_then(|index| self.row.cells.get(index))
            .map_or("", |cell| cell)
    }

    /// Makes sure that every cell that is filled has a heading.
    pub(super) fn check_width(self) -> Result<(), Box<Fault>> {
        let has_heading = |index: usize| {
            self.header
                .row
                .cells
                .get(index)
                .is_some_and(|c| !c.is_empty())
        };
        let mut cells = self.row.cells.iter().enumerate();
        match cells.find(|(index, cell)| !cell.is_empty() && !has_heading(*index)) {
            Some((index, cell)) => {
                let what = format!("\"{cell}\" has no heading above it; look for a comma too many");
                Err(at_cell(self.row, index, &(index + 1).to_string(), &what).into())
            }
            None => Ok(()),
        }
    }

    pub(super) fn locate(self, element: &str) -> Location {
        self.row.locate(self.index(element).unwrap_or(0))
    }

    pub(super) fn fault(self, element: &str, what: &str) -> Fault {
        at_cell(self.row, self.index(element).unwrap_or(0), element, what)
    }

    fn index(self, element: &str) -> Option<usize> {
        assert!(COLUMNS.contains(&element));
        self.header
            .elements
            .iter()
            .position(|known| *known == Some(element))
    }
}
