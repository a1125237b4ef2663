//! The header of a table, and the cells under it.

use offprint_model::{Finding, Location};
use offprint_syntax::table::Row;

use super::{UNREADABLE, UNUSED};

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
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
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
    values.into_iter().map(str::trim).filter(|value| !value.is_empty()).collect()
}

/// For each column of a table, the element that it holds, if it is one that we know.
pub(super) struct Header<'a> {
    row: &'a Row,
    elements: Vec<Option<&'static str>>,
}

impl<'a> Header<'a> {
    pub(super) fn new(row: &'a Row, findings: &mut Vec<Finding>) -> Self {
        let mut elements = Vec::new();
        for (index, name) in row.cells.iter().enumerate() {
            let element = COLUMNS.into_iter().find(|known| folded(known) == folded(name));
            if element.is_some() && elements.contains(&element) {
                let finding = UNREADABLE.finding(format!("the column {name} stands twice"));
                findings.push(finding.at(row.locate(index)).with_help("merge the two columns"));
            } else if element.is_none() && !name.is_empty() {
                let mut finding = UNUSED.finding(format!("the column \"{name}\" is not read"));
                let is_near =
                    |known: &&str| strsim::levenshtein(&folded(known), &folded(name)) <= 2;
                finding.help = COLUMNS.into_iter().find(is_near).map(|c| format!("DCTAP has {c}"));
                findings.push(finding.at(row.locate(index)));
            }
            elements.push(element);
        }
        Self { row, elements }
    }

    /// The cells of a row, unless it is a comment, the header again, or wider than the header.
    pub(super) fn cells(&'a self, row: &'a Row, findings: &mut Vec<Finding>) -> Option<Cells<'a>> {
        let cells = Cells { header: self, row };
        let is_comment = row.cells.first().is_some_and(|cell| cell.starts_with('#'));
        if is_comment || folded(cells.get("propertyID")) == "propertyid" {
            return None;
        }
        let has_heading = |index| {
            self.row.cells.get(index).is_some_and(|name: &offprint_model::Text| !name.is_empty())
        };
        let mut filled = row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        if let Some((index, cell)) = filled.find(|(index, _)| !has_heading(*index)) {
            let finding =
                UNREADABLE.finding(format!("\"{cell}\" stands in a column without a heading"));
            let help = "look for a comma too many in this row, or give the column a heading";
            findings.push(finding.at(row.locate(index)).with_help(help));
            return None;
        }
        Some(cells)
    }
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
        self.index(element).and_then(|index| self.row.cells.get(index)).map_or("", |cell| cell)
    }

    pub(super) fn locate(self, element: &str) -> Location {
        self.row.locate(self.index(element).unwrap_or(0))
    }

    /// A finding that a cell cannot be understood.
    pub(super) fn fault(self, element: &str, what: &str) -> Finding {
        let message = format!("row {}, column {element}: {what}", self.row.number);
        UNREADABLE.finding(message).at(self.locate(element))
    }

    fn index(self, element: &str) -> Option<usize> {
        debug_assert!(COLUMNS.contains(&element));
        self.header.elements.iter().position(|known| *known == Some(element))
    }
}
