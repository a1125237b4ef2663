//! The cells of one record.

use offprint_model::{DescriptionSet, Record, Statement, Syntax, TableRow, ValueString};

use super::flatten;
use crate::rewrite::line_breaks::Notation;
use crate::table::column::{self, Column, SEPARATOR};
use crate::{Losses, registry};

/// The confidence of an authority key that a person has accepted, in DSpace's scale.
const ACCEPTED: &str = "600";

/// A column of the output.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Heading {
    pub(super) name: String,
    /// How many columns of the same name stand before it.
    repeat: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) heading: Heading,
    /// Whether the column is not one of the table that the record came from.
    pub(super) is_added: bool,
    pub(super) values: Vec<String>,
}

/// A record as a row. One that came from a table keeps its columns, and its values as written.
#[derive(Clone, Debug, Default)]
pub(crate) struct TableRecord {
    pub(super) cells: Vec<Cell>,
}

impl TableRecord {
    pub(crate) fn of(record: &Record, losses: &mut Losses) -> Self {
        if record.header.is_some() {
            losses.add("", "OAI-PMH headers");
        }
        let Some((source, row)) = record.source.as_ref().zip(record.row()) else {
            let is_export = matches!(record.syntax, Some(Syntax::Dspace | Syntax::Table));
            return Self::of_set(&record.set, is_export, losses);
        };
        let mut own = Self::with_columns(row);
        let statements = flatten::statements(&record.set, losses);
        let mut previous = None;
        for statement in &statements {
            // A value that a fix has split off stays beside the one before it.
            let index = row.column(statement.span).or(previous);
            let column = index.and_then(|index| Column::of(row.headings.get(index)?));
            let Some((index, column)) = index.zip(column.filter(|column| column.fits(statement)))
            else {
                own.add(statement, true, losses);
                continue;
            };
            previous = Some(index);
            let mut written = column::values(&row.cells[index], source.text());
            let old = written.find(|(_, span)| *span == statement.span);
            let old = old.map_or("", |(value, _)| value);
            let values = &mut own.cells[index].values;
            if !old.is_empty() && reads_as(&column, old, statement) {
                values.push(old.to_owned());
                continue;
            }
            for (_, text) in texts(statement, losses) {
                let text = Notation::PLAIN.rewrap(old.trim(), &text).unwrap_or(text);
                values.push(old.replacen(old.trim(), &text, 1));
            }
        }
        own.keep_empty_values(row);
        own.cells.retain(|cell| !cell.heading.name.is_empty());
        own
    }

    /// The row of a new item. `is_export` says that the record came from DSpace or from a table.
    pub(crate) fn of_set(set: &DescriptionSet, is_export: bool, losses: &mut Losses) -> Self {
        let heading = Heading {
            name: "id".to_owned(),
            repeat: 0,
        };
        let mut own = Self {
            cells: vec![Cell {
                heading,
                is_added: false,
                values: Vec::new(),
            }],
        };
        for statement in flatten::statements(set, losses) {
            own.add(&statement, is_export, losses);
        }
        if own.cells[0].values.is_empty() {
            own.cells[0].values.push("+".to_owned());
        }
        own
    }

    fn with_columns(row: &TableRow) -> Self {
        let cell = |(index, name)| {
            let repeat = row.headings[..index]
                .iter()
                .filter(|earlier| *earlier == name)
                .count();
            let heading = Heading {
                name: ToString::to_string(name),
                repeat,
            };
            Cell {
                heading,
                is_added: false,
                values: Vec::new(),
            }
        };
        Self {
            cells: row.headings.iter().enumerate().map(cell).collect(),
        }
    }

    /// Gives unchanged cells their empty values back, which keep parallel columns in step.
    fn keep_empty_values(&mut self, row: &TableRow) {
        for (cell, written) in self.cells.iter_mut().zip(&row.cells) {
            let filled = written
                .split(SEPARATOR)
                .filter(|value| !value.trim().is_empty());
            if !cell.values.is_empty() && filled.eq(&cell.values) {
                cell.values = vec![written.to_string()];
            }
        }
    }

    /// Adds a statement under the field that DSpace has for it.
    fn add(&mut self, statement: &Statement, is_export: bool, losses: &mut Losses) {
        let field = registry::field_for(statement, column::scheme(statement), is_export);
        let Some(column) = Column::of(&field)
            .filter(|column| statement.property == column.meaning.property.as_str())
        else {
            return losses.add(&statement.property, "statements");
        };
        if column.meaning.scheme.as_deref() != column::scheme(statement) {
            losses.add(&statement.property, "encoding schemes");
        }
        for (language, text) in texts(statement, losses) {
            let name = match language {
                Some(tag) => format!("{field}[{}]", tag.replace('-', "_")),
                None => field.clone(),
            };
            if let Some(cell) = self.cells.iter_mut().find(|cell| cell.heading.name == name) {
                cell.values.push(text);
            } else {
                let heading = Heading { name, repeat: 0 };
                self.cells.push(Cell {
                    heading,
                    is_added: true,
                    values: vec![text],
                });
            }
        }
    }
}

/// Whether a value of a cell still says what a statement says.
fn reads_as(column: &Column, value: &str, statement: &Statement) -> bool {
    let read = column.statement(value);
    let key = column::authority(value.trim()).map(|(_, key)| key);
    read.value.text() == statement.value.text() && read.value.uri().or(key) == statement.value.uri()
}

/// The language and the text of each value that a statement is written as.
fn texts<'a>(statement: &'a Statement, losses: &mut Losses) -> Vec<(Option<&'a str>, String)> {
    let has_text = |string: &&ValueString| !string.text.trim().is_empty();
    let uri = statement.value.uri().filter(|uri| !uri.is_empty());
    let mut texts = Vec::new();
    for string in statement.value.strings().iter().filter(has_text) {
        let text = match uri {
            Some(uri) if string.text != uri => format!("{}::{uri}::{ACCEPTED}", string.text.trim()),
            _ => string.text.trim().to_owned(),
        };
        texts.push((string.language.as_deref(), text));
    }
    if texts.is_empty() {
        match uri {
            Some(uri) => texts.push((None, uri.to_owned())),
            None => losses.add(&statement.property, "values without text"),
        }
    }
    if statement
        .value
        .as_non_literal()
        .is_some_and(|value| !value.representations.is_empty())
    {
        losses.add(&statement.property, "rich representations");
    }
    for (_, text) in texts
        .iter_mut()
        .filter(|(_, text)| text.contains(SEPARATOR))
    {
        losses.add(
            &statement.property,
            "double bars, which are written with a space between",
        );
        *text = text.replace(SEPARATOR, "| |").replace(SEPARATOR, "| |");
    }
    texts
}
