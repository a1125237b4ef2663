//! Records as a table in the layout of DSpace's batch metadata editing.
//!
//! The header names every column of every row, so the rows wait in a temporary file until the last
//! record has come. Only the headings stay in memory.

mod flatten;
mod row;

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use self::row::Heading;
pub(crate) use self::row::TableRecord;
use super::{delimited, guard};

/// How many bytes are kept in memory before they go to a temporary file.
const IN_MEMORY: usize = 4 << 20;

/// The header, and then the cells of each record.
pub(crate) type Rows<'a> = dyn Iterator<Item = io::Result<Vec<String>>> + 'a;
/// Writes rows in one file format.
pub(crate) type WriteRows = fn(&mut Rows<'_>, &mut dyn Write) -> io::Result<()>;

pub(super) fn temporary_file() -> SpooledTempFile {
    SpooledTempFile::new(IN_MEMORY)
}

/// A table that records are added to.
#[derive(Debug)]
pub(crate) struct Table {
    /// The number of each column, in the order in which they came.
    columns: HashMap<Heading, usize>,
    /// The columns that no table among the inputs had.
    added: Vec<Heading>,
    /// For each record a line of JSON, with the number and the text of each cell.
    rows: BufWriter<SpooledTempFile>,
}

impl Table {
    pub(crate) fn new() -> Self {
        Self {
            columns: HashMap::new(),
            added: Vec::new(),
            rows: BufWriter::new(temporary_file()),
        }
    }

    pub(crate) fn add(&mut self, record: TableRecord) -> io::Result<()> {
        let mut cells = Vec::new();
        for cell in record.cells {
            let next = self.columns.len();
            let number = *self
                .columns
                .entry(cell.heading)
                .or_insert_with_key(|heading| {
                    self.added.extend(cell.is_added.then(|| heading.clone()));
                    next
                });
            if !cell.values.is_empty() {
                cells.push((number, super::column::join(&cell.values)));
            }
        }
        serde_json::to_writer(&mut self.rows, &cells)?;
        self.rows.write_all(b"\n")
    }

    /// Writes the table. The columns of tables keep their order, and the others follow by name.
    pub(crate) fn finish(self, write: WriteRows, out: &mut dyn Write) -> io::Result<()> {
        let mut columns: Vec<_> = self.columns.into_iter().collect();
        columns.sort_by_cached_key(|(heading, number)| {
            (
                self.added.contains(heading).then(|| heading.name.clone()),
                *number,
            )
        });
        let mut places = vec![0; columns.len()];
        for (place, (_, number)) in columns.iter().enumerate() {
            places[*number] = place;
        }
        let header = columns
            .into_iter()
            .map(|(heading, _)| heading.name)
            .collect();

        let mut file = self
            .rows
            .into_inner()
            .map_err(io::IntoInnerError::into_error)?;
        file.rewind()?;
        let rows = BufReader::new(file).lines().map(|line| {
            let mut cells = vec![String::new(); places.len()];
            for (number, text) in serde_json::from_str::<Vec<(usize, String)>>(&line?)? {
                cells[places[number]] = text;
            }
            Ok(cells)
        });
        write(&mut std::iter::once(Ok(header)).chain(rows), out)
    }
}

/// CSV in UTF-8. A cell is quoted if a program could cut it at a comma, a semicolon or a tab.
pub(crate) fn csv(rows: &mut Rows<'_>, out: &mut dyn Write) -> io::Result<()> {
    let written = |cell: &String| {
        let cell = guard::add(cell);
        if cell.contains([',', ';', '\t', '"', '\n', '\r']) {
            delimited::quote(&cell)
        } else {
            cell.into_owned()
        }
    };
    for cells in rows {
        writeln!(
            out,
            "{}",
            cells?.iter().map(written).collect::<Vec<_>>().join(",")
        )?;
    }
    Ok(())
}
