//! A row below the header, as a piece that can be read and patched.

use std::sync::Arc;

use offprint_model::{DescriptionSet, Record, Source, TableRow, Text};

use super::columns::Columns;
use super::{Row, Storage, delimited, guard, patch};
use crate::edit;
use crate::faults::{Collector, Reading};
use crate::piece::{Grammar, Piece};
use crate::rewrite::Rewrite;
use crate::rules;

#[derive(Debug)]
struct RecordRow {
    columns: Arc<Columns>,
    number: u64,
    width: Option<usize>,
    storage: Storage,
    /// The cells as they are written, if any of them has a guard.
    guarded: Option<Vec<Text>>,
}

pub(super) fn piece(columns: &Arc<Columns>, row: Row) -> Piece {
    let has_guard = row.storage.has_guards() && row.cells.iter().any(|cell| guard::is_on(cell));
    let grammar = RecordRow {
        columns: Arc::clone(columns),
        number: row.number,
        width: row.width,
        storage: row.storage,
        guarded: has_guard.then(|| row.cells.clone()),
    };
    Piece::new(row.source.with_row(grammar.table_row(row.cells)), grammar)
}

impl RecordRow {
    fn table_row(&self, mut cells: Vec<Text>) -> TableRow {
        if self.storage.has_guards() {
            for cell in cells.iter_mut().filter(|cell| guard::is_on(cell)) {
                *cell = guard::remove(cell);
            }
        }
        TableRow {
            number: self.number,
            cells,
            headings: Arc::clone(&self.columns.header),
            is_editable: !matches!(self.storage, Storage::ReadOnly),
        }
    }

    /// Reads a text that fixes have changed, and that is not yet cut into cells.
    fn read_edited(&self, source: &Arc<Source>) -> Reading {
        let Some(cells) = delimited::cells(source.text(), self.storage.delimiter()) else {
            return Collector::new(source).finish();
        };
        let row = self.table_row(cells);
        let source = Arc::new(Source::clone(source).with_row(row.clone()));
        self.columns.read(&source, &row.cells, None, self.width)
    }
}

impl Grammar for RecordRow {
    fn read(&self, source: &Arc<Source>) -> Reading {
        match source.row() {
            Some(row) => self
                .columns
                .read(source, &row.cells, self.guarded.as_deref(), self.width),
            None => self.read_edited(source),
        }
    }

    fn patch(&self, text: &str, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
        // Its values may stand in the wrong columns, and would be fixed as what they are not.
        if record
            .findings
            .iter()
            .any(|finding| finding.rule == rules::CELL_COUNT.id)
        {
            return None;
        }
        let changes = patch::changed_cells(&self.columns, text, record.row()?, fixed);
        let written = delimited::cells(text, self.storage.delimiter())?;
        let edits: Vec<_> = changes
            .iter()
            .filter_map(|(index, cell)| patch::edit(text, &written, *index, cell, &self.storage))
            .collect();
        let edited = Source::new("", edit::apply(text, 0..text.len(), &edits));
        let reading = self.read_edited(&Arc::new(edited));
        let after = reading.records().next()?;
        let cells = after.row()?.cells.iter().zip(&record.row()?.cells);
        let is_as_meant = cells.enumerate().all(|(index, (new, old))| {
            new == old
                || changes
                    .iter()
                    .any(|(at, cell)| *at == index && *new == cell.as_str())
        });
        is_as_meant.then(|| Rewrite {
            edits,
            expected: after.set.clone(),
        })
    }
}
