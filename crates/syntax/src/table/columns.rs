//! From the cells of a row to statements.

use std::sync::Arc;

use offprint_model::{DescriptionSet, Entry, Record, Severity, Source, Span, Syntax, Text};

use super::column::{self, Column, is_invisible};
use super::width::Width;
use super::{Row, guard};
use crate::faults::{Collector, Fault, Faults, Limit, Reading};
use crate::flat::Builder;
use crate::rules;

/// What a spreadsheet shows in a cell whose formula has failed.
pub(super) const ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// What each column holds. One without a heading is `None`.
#[derive(Debug)]
pub(crate) struct Columns {
    pub(super) header: Arc<[Text]>,
    pub(super) list: Vec<Option<Column>>,
    /// The columns as repositories of format 1 hold them, if a heading has an invisible character
    /// or a guard.
    former: Option<Vec<Option<Column>>>,
    width: Option<Width>,
}

/// How many cells are headings with a known meaning.
pub(super) fn known_headings(cells: &[Text]) -> usize {
    let is_known = |cell: &&Text| {
        let is_foreign_uri = cell.contains("://") && offprint_vocab::split(cell).is_none();
        cell.len() < 100
            && !is_foreign_uri
            && Column::of(cell).is_some_and(|column| !column.meaning.is_local())
    };
    cells.iter().filter(is_known).count()
}

impl Columns {
    /// The columns of a table with this header, whose first rows are `sample`.
    pub(super) fn under(header: &Row, sample: &[Row]) -> Self {
        let headings = &header.cells;
        let plain: Arc<[Text]> = if header.storage.has_guards() {
            headings.iter().map(guard::remove).collect()
        } else {
            headings.as_slice().into()
        };
        let differs =
            *plain != **headings || headings.iter().any(|cell| cell.contains(is_invisible));
        let as_written = || {
            headings
                .iter()
                .map(|cell| Column::as_written(cell))
                .collect()
        };
        Self {
            list: plain.iter().map(|cell| Column::of(cell)).collect(),
            header: plain,
            former: differs.then(as_written),
            width: Width::of(header, sample),
        }
    }

    /// The headings that name no known term.
    pub(super) fn local(&self) -> impl Iterator<Item = &Text> {
        let columns = self.header.iter().zip(&self.list);
        columns
            .filter_map(|(heading, column)| column.as_ref()?.meaning.is_local().then_some(heading))
    }

    /// What a row is, if it is no record.
    fn filler(&self, cells: &[Text]) -> Option<&'static str> {
        let plain = cells
            .iter()
            .map(|cell| cell.trim_matches(['\u{feff}', '"']));
        if plain.eq(self.header.iter().map(Text::as_str)) {
            return Some("repeats the header");
        }
        let is_rule = |cell: &Text| cell.chars().all(|c| c.is_ascii_punctuation() || c == ' ');
        cells
            .iter()
            .all(is_rule)
            .then_some("holds only punctuation")
    }

    /// Reads a row. `guarded` are its cells as they are written, if any of them has a guard.
    pub(super) fn read(
        &self,
        source: &Arc<Source>,
        cells: &[Text],
        guarded: Option<&[Text]>,
        width: Option<usize>,
    ) -> Reading {
        let mut out = Collector::new(source);
        if source.text().matches("||").count() >= offprint_model::limits::RECORD_STATEMENTS {
            out.refuse(Fault::limit(0, Limit::Statements), None);
            return out.finish();
        }
        if let Some(what) = self.filler(cells) {
            let message = format!("this row {what}, and is not read");
            let range = 0..source.text().trim_end().len();
            out.faults
                .push(Fault::new(&rules::UNREAD, range, message).severity(Severity::Note));
            return out.finish();
        }
        if let (Some(expected), Some(cells)) = (&self.width, width)
            && let Some(fault) = expected.check(cells, source.text().trim_end().len())
        {
            out.faults.push(fault);
        }
        let set = description_set(&self.list, source, cells, &mut out.faults);
        out.record(set, None, Syntax::Table);
        if (self.former.is_some() || guarded.is_some())
            && let Some(Entry::Record(record)) = out.entries.last_mut()
        {
            let columns = self.former.as_ref().unwrap_or(&self.list);
            let set = description_set(
                columns,
                source,
                guarded.unwrap_or(cells),
                &mut Faults::default(),
            );
            record.former_id = Some(Record::id_of(&set, None));
        }
        out.finish()
    }
}

fn description_set(
    columns: &[Option<Column>],
    source: &Source,
    cells: &[Text],
    faults: &mut Faults,
) -> DescriptionSet {
    let mut builder = Builder::default();
    for (index, cell) in cells
        .iter()
        .enumerate()
        .filter(|(_, cell)| !cell.is_empty())
    {
        let range = cell.span().range().unwrap_or_default();
        let Some(Some(column)) = columns.get(index) else {
            let message = format!(
                "column {} has no heading, so this cell is not read",
                index + 1
            );
            let help =
                "give the column a heading, or put quotes around a cell that holds the delimiter";
            faults.push(Fault::new(&rules::UNREAD, range, message).help(help));
            continue;
        };
        if ERRORS.contains(&cell.as_str()) {
            let message = format!("{cell} is a spreadsheet's error and no value, and is not read");
            faults.push(Fault::new(&rules::UNREAD, range, message).help("correct the formula"));
            continue;
        }
        for (value, span) in column::values(cell, source.text()) {
            if !value.trim().is_empty() {
                builder.add(
                    Text::new(&column.meaning.property, span),
                    column.field(value.trim(), span),
                );
            }
        }
    }
    builder.finish(Span::new(0..source.text().trim_end().len()))
}
