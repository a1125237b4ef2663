//! Records in a table: a header row that names the properties, then a row for each record.

use std::io::Read;
use std::sync::Arc;

use offprint_model::{Finding, Severity, TableRow, Text, split_heading};

use super::columns::{Columns, known_headings};
use super::delimited::{self, Rows, SAMPLE};
use super::record_row::piece;
use super::{Row, Sheet, workbook};
use crate::piece::{Piece, Split};
use crate::window::Window;
use crate::{fields, registry, rules};

/// As [`delimited::sniff`], but a table of one column has no delimiter, whatever its values hold.
fn delimiter(text: &str) -> u8 {
    const UNIT_SEPARATOR: u8 = 0x1f;
    let sniffed = delimited::sniff(text);
    let rows = delimited::sample(text, sniffed);
    let has_one_column = rows
        .first()
        .is_some_and(|first| first.len() == 1 && known_headings(first) == 1)
        && rows.iter().all(|cells| known_headings(cells) < 2);
    if has_one_column {
        UNIT_SEPARATOR
    } else {
        sniffed
    }
}

/// Whether a text starts as a table of records does.
pub(crate) fn starts(head: &str) -> bool {
    let text = head
        .strip_prefix("sep=")
        .and_then(|rest| rest.get(1..))
        .unwrap_or(head);
    let rows = delimited::sample(text, delimiter(text));
    rows.iter().take(5).any(|cells| {
        let is_field = |cell: &Text| cell.starts_with("dc.") || cell.starts_with("dcterms");
        known_headings(cells) > usize::from(!cells.iter().any(is_field))
    })
}

/// Finds the header among the first rows, and turns the rest into pieces.
fn begin(mut rows: Vec<Row>, severity: Severity, pieces: &mut Vec<Piece>) -> Option<Arc<Columns>> {
    let scores = rows
        .iter()
        .take(SAMPLE)
        .map(|row| known_headings(&row.cells))
        .enumerate();
    let (index, known) = scores.rev().max_by_key(|(_, known)| *known)?;
    let mut above = rows[..=index].iter().flat_map(|row| &row.cells);
    let is_profile = above.any(|cell| cell.eq_ignore_ascii_case("propertyID"));
    if known == 0 || is_profile {
        let (message, help) = if is_profile {
            (
                "this table is a DCTAP profile, and holds no records",
                "pass it with --shapes",
            )
        } else {
            (
                "no row of this table is a header that names Dublin Core terms",
                "head the columns with names such as dc.title, dcterms:issued or Creator",
            )
        };
        let mut finding = rules::UNSUPPORTED_FORMAT.finding(message).with_help(help);
        finding.severity = severity;
        pieces.push(finding.at(rows[0].locate(0)).into());
        return None;
    }
    let records = rows.split_off(index + 1);
    let header = &rows[index];
    let mut note = |message: String, row: &Row| {
        let mut finding = rules::UNREAD.finding(message);
        finding.severity = Severity::Note;
        pieces.push(finding.at(row.locate(0)).into());
    };
    if index > 0 {
        note(
            format!(
                "what stands above the header in row {} is not read",
                header.number
            ),
            &rows[0],
        );
    }
    if records.is_empty() && rows.len() < SAMPLE {
        note(
            "the table has a header and no row below it".to_owned(),
            header,
        );
    }
    let columns = Arc::new(Columns::under(header, &records));
    let source = header.source.clone().with_row(TableRow {
        number: header.number,
        cells: header.cells.clone(),
        headings: Arc::clone(&columns.header),
        is_editable: false,
    });
    for heading in &header.cells {
        let range = heading.span().range().unwrap_or_default();
        let misspelling = registry::misspelling(split_heading(heading).0, range);
        pieces.extend(misspelling.map(|fault| fault.locate(&source).into()));
    }
    if let Some(range) = columns.local().next().and_then(|cell| cell.span().range()) {
        let note = fields::local_note(range, columns.local().map(Text::as_str));
        pieces.push(note.locate(&source).into());
    }
    pieces.extend(records.into_iter().map(|row| piece(&columns, row)));
    Some(columns)
}

#[derive(Default)]
pub(crate) struct Splitter(Option<(Rows, Arc<Columns>)>);

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        if let Some((rows, columns)) = &mut self.0 {
            pieces.extend(rows.next(window).map(|row| piece(columns, row)));
            return !pieces.is_empty();
        }
        let mut rows = Rows::new(window, delimiter);
        let first = std::iter::from_fn(|| rows.next(window))
            .take(SAMPLE)
            .collect();
        self.0 = begin(first, Severity::Error, pieces).map(|columns| (rows, columns));
        self.0.is_some()
    }
}

pub(crate) fn workbook_pieces(name: &str, reader: &mut dyn Read) -> Vec<Piece> {
    let mut bytes = Vec::new();
    let read = reader.take(workbook::MOST_BYTES).read_to_end(&mut bytes);
    let read = read.map_err(|error| Box::new(crate::rules::unreadable(name, &error)));
    let sheets = match read.and_then(|_| workbook::read(name, &bytes)) {
        Ok(sheets) => sheets,
        Err(finding) => return vec![(*finding).into()],
    };
    // A sheet of remarks beside the records is no fault.
    let mut shown = sheets.iter().filter(|sheet| !sheet.is_hidden);
    let severity = if shown.any(has_header) {
        Severity::Note
    } else {
        Severity::Error
    };
    let mut pieces = Vec::new();
    for sheet in sheets {
        if sheet.is_hidden {
            pieces.extend(skipped(&sheet).map(Piece::from));
        } else {
            begin(sheet.rows, severity, &mut pieces);
        }
    }
    pieces
}

fn has_header(sheet: &Sheet) -> bool {
    let mut rows = sheet.rows.iter().take(SAMPLE);
    rows.any(|row| known_headings(&row.cells) > 0)
}

/// The finding for a hidden sheet that is not empty. Such a sheet mostly holds the lists that cells
/// are picked from, but one with a header may hold records.
fn skipped(sheet: &Sheet) -> Option<Finding> {
    let message = format!(
        "the sheet \"{}\" is hidden, and is skipped",
        sheet.name.as_ref()?
    );
    let mut finding = rules::UNREAD
        .finding(message)
        .with_help("unhide it if it holds records");
    if !has_header(sheet) {
        finding.severity = Severity::Note;
    }
    Some(finding.at(sheet.rows.first()?.locate(0)))
}
