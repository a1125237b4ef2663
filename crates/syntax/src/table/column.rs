//! One column: what its heading means, and the values in its cells.

use offprint_model::{Span, Statement, Text, ValueString, split_heading};

use crate::faults::MOST_NAME_BYTES;
use crate::fields::{self, FieldMapping};
use crate::flat::{Builder, Field};
use crate::white_space;

/// What stands between the values of a cell.
pub(super) const SEPARATOR: &str = "||";

#[derive(Debug)]
pub(super) struct Column {
    pub(super) meaning: FieldMapping,
    language: Option<String>,
}

impl Column {
    /// The column under a heading such as `dc.title[en_US]`.
    pub(super) fn of(heading: &str) -> Option<Self> {
        if !heading.contains(is_invisible) {
            return Self::as_written(heading);
        }
        Self::as_written(heading.replace(is_invisible, "").trim().trim_matches('"'))
    }

    pub(super) fn as_written(heading: &str) -> Option<Self> {
        let (name, language) = split_heading(heading);
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        (!name.is_empty() && heading.len() <= MOST_NAME_BYTES).then(|| Self {
            meaning: FieldMapping::of(&name),
            language: fields::language(language),
        })
    }

    /// The statement that one value of a cell gives.
    pub(super) fn statement(&self, value: &str) -> Statement {
        let property = Text::from(self.meaning.property.as_str());
        Builder::default().statement(property, self.field(value.trim(), Span::NONE))
    }

    /// Whether the heading gives the property, the language and the scheme of a statement.
    pub(super) fn fits(&self, statement: &Statement) -> bool {
        let own = self.statement("text");
        own.property == statement.property
            && language(&own) == language(statement)
            && scheme(&own) == scheme(statement)
    }

    pub(super) fn field(&self, value: &str, span: Span) -> Field {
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
pub(super) fn authority(value: &str) -> Option<(&str, &str)> {
    let (rest, confidence) = value.rsplit_once("::")?;
    confidence
        .parse::<i16>()
        .ok()
        .filter(|confidence| *confidence == -1 || confidence % 100 == 0)?;
    rest.split_once("::")
}

pub(super) fn language(statement: &Statement) -> Option<&str> {
    statement.value.strings().first()?.language.as_deref()
}

/// The encoding scheme of either kind.
pub(super) fn scheme(statement: &Statement) -> Option<&str> {
    let vocabulary = statement
        .value
        .as_non_literal()
        .and_then(|value| value.scheme.as_deref());
    vocabulary.or_else(|| statement.value.strings().first()?.scheme.as_deref())
}

/// Each value of a cell as it is written, empty ones too, with its place in the text of the row.
pub(super) fn values<'a>(cell: &'a Text, row: &'a str) -> impl Iterator<Item = (&'a str, Span)> {
    let range = cell.span().range().unwrap_or_default();
    let mut at = range.start;
    let parts = cell.split(SEPARATOR).zip(row[range].split(SEPARATOR));
    parts.map(move |(value, written)| {
        let span = Span::new(white_space::trim(row, at..at + written.len()));
        at += written.len() + SEPARATOR.len();
        (value, span)
    })
}

/// The cell that holds these values. A space keeps a `|` at the end of one from the separator.
pub(super) fn join(values: &[impl AsRef<str>]) -> String {
    let mut cell = String::new();
    for (index, value) in values.iter().enumerate() {
        if index > 0 {
            if values[index - 1].as_ref().ends_with('|') {
                cell.push(' ');
            }
            cell.push_str(SEPARATOR);
        }
        cell.push_str(value.as_ref());
    }
    cell.trim().to_owned()
}

/// Whether a character shows as nothing: a byte-order mark, a soft hyphen, a mark of direction.
pub(super) fn is_invisible(character: char) -> bool {
    let is_format = matches!(
        character,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}' | '\u{fffe}'
    );
    is_format || character.is_control() && !character.is_whitespace()
}
