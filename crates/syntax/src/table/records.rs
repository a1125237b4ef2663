//! Records in a table: a header row that names the properties, then a row for each record.

use std::io::Read;
use std::sync::Arc;

use offprint_model::{Severity, Source, Span, Syntax, Text, ValueString, is_uri};

use super::delimited::{self, Rows, SAMPLE};
use super::{Row, workbook};
use crate::faults::{Collector, Fault, Limit, Reading};
use crate::fields::{self, Meaning};
use crate::flat::{Builder, Field};
use crate::piece::{Grammar, Piece, Split};
use crate::window::Window;
use crate::{rules, white_space};

/// What each column holds. One without a heading is `None`.
#[derive(Debug)]
pub(crate) struct Columns(Vec<Option<Column>>);

#[derive(Debug)]
struct Column {
    meaning: Meaning,
    language: Option<String>,
}

impl Column {
    /// The column under a heading such as `dc.title[en_US]`.
    fn of(heading: &str) -> Option<Self> {
        let bracketed = heading.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
        let (name, language) = bracketed.unwrap_or((heading, ""));
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        (!name.is_empty())
            .then(|| Self { meaning: Meaning::of(&name), language: fields::language(language) })
    }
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

/// Whether a text starts as a table of records does.
pub(crate) fn starts(head: &str) -> bool {
    let text = head.strip_prefix("sep=").and_then(|rest| rest.get(1..)).unwrap_or(head);
    let rows = delimited::sample(text, delimited::sniff(text));
    rows.iter().take(5).any(|cells| {
        let is_field = |cell: &Text| cell.starts_with("dc.") || cell.starts_with("dcterms");
        known_headings(cells) > usize::from(!cells.iter().any(is_field))
    })
}

/// Finds the header among the first rows, and turns the rest into pieces.
fn begin(mut rows: Vec<Row>, severity: Severity, pieces: &mut Vec<Piece>) -> Option<Arc<Columns>> {
    let scores = rows.iter().take(SAMPLE).map(|row| known_headings(&row.cells)).enumerate();
    let (index, known) = scores.rev().max_by_key(|(_, known)| *known)?;
    let mut above = rows[..=index].iter().flat_map(|row| &row.cells);
    let is_profile = above.any(|cell| cell.eq_ignore_ascii_case("propertyID"));
    if known == 0 || is_profile {
        let (message, help) = if is_profile {
            ("this table is a DCTAP profile, and holds no records", "pass it with --shapes")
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
    if index > 0 {
        let mut finding = rules::UNREAD
            .finding(format!("what stands above the header in row {} is not read", header.number));
        finding.severity = Severity::Note;
        pieces.push(finding.at(rows[0].locate(0)).into());
    }
    let columns = Columns(header.cells.iter().map(|cell| Column::of(cell)).collect());
    let is_local = |(_, column): &(&Text, &Option<Column>)| {
        column.as_ref().is_some_and(|c| c.meaning.is_local())
    };
    let local: Vec<_> =
        header.cells.iter().zip(&columns.0).filter(is_local).map(|(cell, _)| cell).collect();
    if let Some(range) = local.first().and_then(|cell| cell.span().range()) {
        pieces.push(
            fields::local_note(range, local.iter().map(|cell| cell.as_str()))
                .locate(&header.source)
                .into(),
        );
    }
    let columns = Arc::new(columns);
    pieces.extend(records.into_iter().map(|row| piece(&columns, row)));
    Some(columns)
}

fn piece(columns: &Arc<Columns>, row: Row) -> Piece {
    Piece {
        source: row.source,
        grammar: Grammar::Row { columns: Arc::clone(columns), cells: row.cells },
    }
}

#[derive(Default)]
pub(crate) struct Splitter(Option<(Rows, Arc<Columns>)>);

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        if let Some((rows, columns)) = &mut self.0 {
            pieces.extend(rows.next(window).map(|row| piece(columns, row)));
            return !pieces.is_empty();
        }
        let mut rows = Rows::new(window);
        let first = std::iter::from_fn(|| rows.next(window)).take(SAMPLE).collect();
        self.0 = begin(first, Severity::Error, pieces).map(|columns| (rows, columns));
        self.0.is_some()
    }
}

pub(crate) fn workbook_pieces(name: &str, reader: impl Read) -> Vec<Piece> {
    let mut bytes = Vec::new();
    let read = reader.take(workbook::MOST_BYTES).read_to_end(&mut bytes);
    let read = read.map_err(|error| Box::new(crate::unreadable(name, &error)));
    let sheets = match read.and_then(|_| workbook::read(name, &bytes)) {
        Ok(sheets) => sheets,
        Err(finding) => return vec![(*finding).into()],
    };
    // A sheet of remarks beside the records is no fault.
    let rows = sheets.iter().flat_map(|sheet| sheet.rows.iter().take(SAMPLE));
    let has_header = rows.into_iter().any(|row| known_headings(&row.cells) > 0);
    let severity = if has_header { Severity::Note } else { Severity::Error };
    let mut pieces = Vec::new();
    for sheet in sheets {
        begin(sheet.rows, severity, &mut pieces);
    }
    pieces
}

impl Columns {
    pub(crate) fn read(&self, source: &Arc<Source>, cells: &[Text]) -> Reading {
        let mut out = Collector::new(source);
        if source.text().matches("||").count() >= offprint_model::limits::RECORD_STATEMENTS {
            out.refuse(Fault::limit(0, Limit::Statements), None);
            return out.finish();
        }
        let mut builder = Builder::default();
        for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let range = cell.span().range().unwrap_or_default();
            let Some(Some(column)) = self.0.get(index) else {
                let message =
                    format!("column {} has no heading, so this cell is not read", index + 1);
                let help = "give the column a heading, or put quotes around a cell that holds the delimiter";
                out.faults.push(Fault::new(&rules::UNREAD, range, message).help(help));
                continue;
            };
            let mut at = range.start;
            for (value, written) in cell.split("||").zip(source.text()[range].split("||")) {
                let span = Span::new(white_space::trim(source.text(), at..at + written.len()));
                at += written.len() + "||".len();
                if !value.trim().is_empty() {
                    builder.add(
                        Text::new(&column.meaning.property, span),
                        column.field(value.trim(), span),
                    );
                }
            }
        }
        out.record(
            builder.finish(Span::new(0..source.text().trim_end().len())),
            None,
            Syntax::Table,
        );
        out.finish()
    }
}

impl Column {
    fn field(&self, value: &str, span: Span) -> Field {
        let (text, authority) =
            authority(value).map_or((value, None), |(text, key)| (text, Some(key)));
        let mut field = Field::new(ValueString::new(Text::new(white_space::fold(text), span)));
        field.string.span = span;
        field.scheme = self.meaning.scheme.as_deref().map(Text::from);
        field.string.language = self.language.as_deref().map(Text::from);
        match authority.map(|key| Text::new(key, span)) {
            Some(uri) if is_uri(&uri) => field.identifiers.push(uri),
            Some(key) => field.statements.push(offprint_model::Statement::literal(
                offprint_vocab::dcterms::IDENTIFIER.as_str(),
                key,
            )),
            None => {}
        }
        field
    }
}

/// The text and the key of DSpace's `text::authority key::confidence`.
fn authority(value: &str) -> Option<(&str, &str)> {
    let (rest, confidence) = value.rsplit_once("::")?;
    confidence
        .parse::<i16>()
        .ok()
        .filter(|confidence| *confidence == -1 || confidence % 100 == 0)?;
    rest.split_once("::")
}
