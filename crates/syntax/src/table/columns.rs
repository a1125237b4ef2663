//! From the cells of a row to statements.

use std::sync::Arc;

use offprint_model::{Severity, Source, Span, Syntax, Text, ValueString};

use crate::faults::{Collector, Fault, Limit, MOST_NAME_BYTES, Reading};
use crate::fields::{self, Meaning};
use crate::flat::{Builder, Field};
use crate::{rules, white_space};

/// What a spreadsheet shows in a cell whose formula has failed.
const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// What each column holds. One without a heading is `None`.
#[derive(Debug)]
pub(crate) struct Columns {
    header: Vec<Text>,
    columns: Vec<Option<Column>>,
}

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
        (!name.is_empty() && heading.len() <= MOST_NAME_BYTES)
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

impl Columns {
    pub(super) fn under(header: &[Text]) -> Self {
        Self {
            header: header.to_vec(),
            columns: header.iter().map(|cell| Column::of(cell)).collect(),
        }
    }

    /// The headings that name no known term.
    pub(super) fn local(&self) -> impl Iterator<Item = &Text> {
        let columns = self.header.iter().zip(&self.columns);
        columns
            .filter_map(|(heading, column)| column.as_ref()?.meaning.is_local().then_some(heading))
    }

    /// What a row is, if it is no record.
    fn filler(&self, cells: &[Text]) -> Option<&'static str> {
        let plain = cells.iter().map(|cell| cell.trim_matches(['\u{feff}', '"']));
        if plain.eq(self.header.iter().map(Text::as_str)) {
            return Some("repeats the header");
        }
        let is_rule = |cell: &Text| cell.chars().all(|c| c.is_ascii_punctuation() || c == ' ');
        cells.iter().all(is_rule).then_some("holds only punctuation")
    }

    pub(crate) fn read(&self, source: &Arc<Source>, cells: &[Text]) -> Reading {
        let mut out = Collector::new(source);
        if source.text().matches("||").count() >= offprint_model::limits::RECORD_STATEMENTS {
            out.refuse(Fault::limit(0, Limit::Statements), None);
            return out.finish();
        }
        if let Some(what) = self.filler(cells) {
            let message = format!("this row {what}, and is not read");
            let range = 0..source.text().trim_end().len();
            out.faults.push(Fault::new(&rules::UNREAD, range, message).severity(Severity::Note));
            return out.finish();
        }
        let mut builder = Builder::default();
        for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let range = cell.span().range().unwrap_or_default();
            let Some(Some(column)) = self.columns.get(index) else {
                let message =
                    format!("column {} has no heading, so this cell is not read", index + 1);
                let help = "give the column a heading, or put quotes around a cell that holds the delimiter";
                out.faults.push(Fault::new(&rules::UNREAD, range, message).help(help));
                continue;
            };
            if ERRORS.contains(&cell.as_str()) {
                let message =
                    format!("{cell} is a spreadsheet's error and no value, and is not read");
                out.faults
                    .push(Fault::new(&rules::UNREAD, range, message).help("mend the formula"));
                continue;
            }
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
        field.string.language =
            self.language.as_deref().filter(|_| self.meaning.has_language()).map(Text::from);
        match authority.map(|key| Text::new(key, span)) {
            Some(uri) if fields::is_global(&uri) => field.identifiers.push(uri),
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
