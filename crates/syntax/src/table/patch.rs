//! Which cells a fixed record changes, and how.
//!
//! A heading gives the property, the language and the scheme of its values, and headings stay. So a
//! value is changed, split or removed in its own cell, and any other fix is left.

use encoding_rs::WINDOWS_1252;
use offprint_model::{DescriptionSet, Span, Statement, TableRow, Text};

use super::column::{self, Column, SEPARATOR};
use super::columns::{Columns, ERRORS};
use super::{Storage, delimited, guard};
use crate::edit::{self, Edit};
use crate::rewrite::line_breaks::Notation;

/// The columns that tell DSpace's batch import which item a row is, and what to do with it.
const KEY_COLUMNS: [&str; 3] = ["id", "collection", "action"];

/// A value of a cell, and the statements that have come of it.
struct CellValue<'a> {
    index: usize,
    column: &'a Column,
    written: &'a str,
    span: Span,
    old: Statement,
    new: Vec<&'a Statement>,
}

impl CellValue<'_> {
    fn is_unchanged(&self) -> bool {
        matches!(self.new[..], [only] if self.says_the_same(only))
    }

    fn says_the_same(&self, new: &Statement) -> bool {
        new.property == self.old.property
            && new.value.text() == self.old.value.text()
            && new.value.uri() == self.old.value.uri()
    }

    /// What stands in its place, with its line breaks and the white space around it, or `None` if
    /// the cell has no room for that. It is empty if the value is removed.
    fn replacement(&self) -> Option<String> {
        // An authority key names one value.
        let has_authority = column::authority(self.written.trim()).is_some();
        if has_authority && self.new.len() > 1 {
            return None;
        }
        if self.new.is_empty() {
            return Some(String::new());
        }
        let texts = self.new.iter().map(|new| self.text_of(new));
        let new = column::join(&texts.collect::<Option<Vec<_>>>()?);
        let old = self.written.trim();
        let new = Notation::PLAIN.rewrap(old, &new)?;
        Some(self.written.replacen(old, &new, 1))
    }

    fn text_of(&self, new: &Statement) -> Option<String> {
        let written = self.written.trim();
        let authority = column::authority(written).map(|(text, _)| &written[text.len()..]);
        let is_described = new
            .value
            .as_non_literal()
            .is_some_and(|value| value.reference.is_some());
        let text = match (new.value.strings(), new.value.uri()) {
            _ if new.property != self.old.property || is_described && authority.is_none() => {
                return None;
            }
            ([string], uri) if uri == self.old.value.uri() => string.text.as_str(),
            ([string], Some(uri)) if authority.is_none() && string.text == uri => uri,
            ([], Some(uri)) if authority.is_none() => uri,
            _ => return None,
        };
        let reads_otherwise =
            text.contains(SEPARATOR) || column::authority(text).is_some() || ERRORS.contains(&text);
        (!reads_otherwise).then(|| [text, authority.unwrap_or_default()].concat())
    }
}

/// The index and the new value of each cell that changes.
pub(super) fn changed_cells(
    columns: &Columns,
    text: &str,
    row: &TableRow,
    fixed: &DescriptionSet,
) -> Vec<(usize, String)> {
    let mut values = values_of(columns, text, row);
    let Some(main) = fixed.descriptions.first() else {
        return Vec::new();
    };
    let mut added = Vec::new();
    let mut previous = 0;
    for statement in &main.statements {
        match values.binary_search_by_key(&statement.span, |value| value.span) {
            Ok(at) => {
                values[at].new.push(statement);
                previous = at;
            }
            Err(_) => added.push((previous, statement)),
        }
    }
    // A new statement is a part of the nearest value that has changed, if its column fits.
    let mut elsewhere: Vec<_> = fixed.descriptions[1..]
        .iter()
        .flat_map(|d| &d.statements)
        .collect();
    elsewhere.retain(|statement| !is_authority_key(statement, &values));
    let changed: Vec<_> = (0..values.len())
        .filter(|at| !values[*at].is_unchanged())
        .collect();
    for (previous, statement) in added {
        let fitting = changed
            .iter()
            .copied()
            .filter(|at| values[*at].column.fits(statement));
        match fitting.min_by_key(|at| at.abs_diff(previous)) {
            Some(at) => values[at].new.push(statement),
            None => elsewhere.push(statement),
        }
    }
    let order = |statement: &&Statement| main.statements.element_offset(statement);
    for at in changed {
        values[at].new.sort_by_key(order);
    }

    let is_key = |index: usize| {
        KEY_COLUMNS
            .iter()
            .any(|key| row.headings[index].eq_ignore_ascii_case(key))
    };
    let cells = values.chunk_by(|one, next| one.index == next.index);
    cells
        .filter(|values| !is_key(values[0].index))
        .filter_map(|values| {
            let index = values[0].index;
            let cell = new_cell(&row.cells[index], text, values, &elsewhere);
            (row.cells[index] != cell.as_str()).then_some((index, cell))
        })
        .collect()
}

fn values_of<'a>(columns: &'a Columns, text: &'a str, row: &'a TableRow) -> Vec<CellValue<'a>> {
    let mut values = Vec::new();
    for (index, (cell, column)) in row.cells.iter().zip(&columns.list).enumerate() {
        let Some(column) = column.as_ref().filter(|_| !ERRORS.contains(&cell.as_str())) else {
            continue;
        };
        for (written, span) in
            column::values(cell, text).filter(|(value, _)| !value.trim().is_empty())
        {
            let old = column.statement(written);
            values.push(CellValue {
                index,
                column,
                written,
                span,
                old,
                new: Vec::new(),
            });
        }
    }
    values
}

/// Whether a statement is the one that the reader makes of an authority key.
fn is_authority_key(statement: &Statement, values: &[CellValue<'_>]) -> bool {
    let mut keys = values
        .iter()
        .filter_map(|value| column::authority(value.written.trim()));
    keys.any(|(_, key)| statement.value.text() == Some(key))
}

/// A cell after its fixes. `elsewhere` are the new statements that no cell has room for; a value
/// that one of them may have been taken from stays whole.
fn new_cell(cell: &Text, text: &str, values: &[CellValue<'_>], elsewhere: &[&Statement]) -> String {
    let has_lost_a_part = |value: &CellValue<'_>| {
        let written = value.written.to_lowercase();
        elsewhere.iter().any(|statement| {
            let part = statement.value.text().map(str::to_lowercase);
            value.new.is_empty() || part.is_none_or(|part| written.contains(&part))
        })
    };
    let mut parts = Vec::new();
    for (written, span) in column::values(cell, text) {
        let value = values
            .binary_search_by_key(&span, |value| value.span)
            .ok()
            .map(|at| &values[at]);
        let changed = value.filter(|value| !value.is_unchanged() && !has_lost_a_part(value));
        match changed.and_then(CellValue::replacement) {
            Some(new) if new.is_empty() => {}
            Some(new) => parts.push(new),
            None => parts.push(written.to_owned()),
        }
    }
    column::join(&parts)
}

/// The edit that gives one of the `cells` of a row a new value, if the file can hold that.
pub(super) fn edit(
    row: &str,
    cells: &[Text],
    index: usize,
    new: &str,
    storage: &Storage,
) -> Option<Edit> {
    let old = &cells[index];
    match storage {
        Storage::Text {
            is_windows: true, ..
        } => {
            let is_missing = |c: char| WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4])).2;
            if new.chars().any(|c| is_missing(c) && !old.contains(c)) {
                return None;
            }
        }
        Storage::Xlsx { formulas } if formulas.contains(&index) => return None,
        _ => {}
    }
    // A cell that did without a guard is left so, since DSpace would import the apostrophe.
    let did_without = guard::is_needed(old) && !guard::is_on(old) && !guard::is_on(new);
    let new = if storage.has_guards() && !did_without {
        guard::add(new)
    } else {
        new.into()
    };

    let range = old.span().range()?;
    let delimiter = char::from(storage.delimiter());
    let before = row[..range.start].trim_end_matches(|c: char| c.is_whitespace() && c != delimiter);
    let gains = |c: char| new.contains(c) && !old.contains(c);
    // A table of one column has no delimiter, and other programs take it for one with commas.
    let needs_quotes = new.contains([delimiter, '\n'])
        || gains('"')
        || new.starts_with('"')
        || cells.len() == 1 && gains(',');
    let text = if before.ends_with('"') {
        new.replace('"', "\"\"")
    } else if needs_quotes {
        delimited::quote(&new)
    } else {
        new.to_string()
    };
    let line_end = edit::line_end(&row[range.clone()]);
    Some(Edit::new(range, text.replace('\n', line_end)))
}
