//! From the cells of a row to statements.

use std::sync::Arc;

use offprint_model::{
    DescriptionSet, Entry, Record, Severity, Source, Span, Syntax, Text, ValueString,
};

use super::Row;
use super::width::Width;
use crate::faults::{Collector, Fault, Faults, Limit, MOST_NAME_BYTES, Reading};
use crate::fields::{self, FieldMapping};
use crate::flat::{Builder, Field};
use crate::{rules, white_space};

/// What a spreadsheet shows in a cell whose formula has failed.
const ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// What each column holds. One without a heading is `None`.
#[derive(Debug)]
pub(crate) struct Columns {
    header: Vec<Text>,
    list: Vec<Option<Column>>,
    /// The columns as repositories of format 1 hold them, if a heading has an invisible character.
    former: Option<Vec<Option<Column>>>,
    width: Option<Width>,
}

#[derive(Debug)]
struct Column {
    meaning: FieldMapping,
    language: Option<String>,
}

impl Column {
    /// The column under a heading such as `dc.title[en_US]`.
    fn of(heading: &str) -> Option<Self> {
        if !heading.contains(is_invisible) {
            return Self::as_written(heading);
        }
        Self::as_written(heading.replace(is_invisible, "").trim().trim_matches('"'))
    }

    fn as_written(heading: &str) -> Option<Self> {
        let bracketed = heading
            .strip_suffix(']')
            .and_then(|rest| rest.rsplit_once('['));
        let (name, language) = bracketed.unwrap_or((heading, ""));
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        (!name.is_empty() && heading.len() <= MOST_NAME_BYTES).then(|| Self {
            meaning: FieldMapping::of(&name),
            language: fields::language(language),
        })
    }
}

/// Whether a character shows as nothing: a byte-order mark, a soft hyphen, a mark of direction.
fn is_invisible(character: char) -> bool {
    let is_format = matches!(
        character,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}' | '\u{fffe}'
    );
    is_format || character.is_control() && !character.is_whitespace()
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
        let has_invisible = headings.iter().any(|cell| cell.contains(is_invisible));
        let as_written = || {
            headings
                .iter()
                .map(|cell| Column::as_written(cell))
                .collect()
        };
        Self {
            header: headings.clone(),
            list: headings.iter().map(|cell| Column::of(cell)).collect(),
            former: has_invisible.then(as_written),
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

    pub(crate) fn read(
        &self,
        source: &Arc<Source>,
        cells: &[Text],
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
        if let (Some(former), Some(Entry::Record(record))) = (&self.former, out.entries.last_mut())
        {
            let set = description_set(former, source, cells, &mut Faults::default());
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
    builder.finish(Span::new(0..source.text().trim_end().len()))
}

impl Column {
    fn field(&self, value: &str, span: Span) -> Field {
        let (text, authority) =
            authority(value).map_or((value, None), |(text, key)| (text, Some(key)));
        let mut field = Field::new(ValueString::new(Text::new(white_space::fold(text), span)));
        field.string.span = span;
        field.is_private = self.meaning.is_private;
        field.scheme = self.meaning.scheme.as_deref().map(Text::from);
        field.string.language = self
            .language
            .as_deref()
            .filter(|_| self.meaning.has_language())
            .map(Text::from);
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
