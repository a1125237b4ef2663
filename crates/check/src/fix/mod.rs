//! Fixing records.
//!
//! A shape names its fix with `offprint:fix`. The function under that name in [`FIXES`] looks at
//! the statement at fault and proposes edits, or gives advice, or has nothing to say.

mod concepts;
pub(crate) mod edit;
mod kernel;
mod listed;
mod placement;
mod schema;
mod schemes;
mod spelling;
mod strings;
mod structure;
pub(crate) mod table;
mod terms;

use offprint_model::{Applicability, Span, Statement, Text, ValueString};
use offprint_rdf::Part;

pub(crate) use self::concepts::uri_for;
pub(crate) use self::edit::Edit;
pub(crate) use self::spelling::nearest;
use crate::annotations::Annotations;
use crate::mapped::MappedRecord;
use crate::{Position, Profile};

type FixFunction = fn(&FixContext<'_, '_>) -> Option<Fix>;

const FIXES: &[(&str, FixFunction)] = &[
    ("bare-doi", kernel::bare_doi),
    ("concept", concepts::concept),
    ("datatype", schemes::datatype),
    ("date", strings::date),
    ("day", strings::day),
    ("decoded-twice", strings::decoded_twice),
    ("empty", structure::empty),
    ("entity-type", structure::entity_type),
    ("eu-repo", concepts::eu_repo),
    ("identifier", strings::identifier),
    ("language-code", strings::language_code),
    ("language-tag", strings::language_tag),
    ("listed-property", listed::property),
    ("listed-term", terms::listed_term),
    ("listed-value", listed::value),
    ("literal", structure::literal),
    ("media-type", strings::media_type),
    ("move", placement::relocate),
    ("no-language", schemes::no_language),
    ("no-scheme", schemes::no_scheme),
    ("no-string", structure::no_string),
    ("no-time", kernel::no_time),
    ("non-literal", structure::non_literal),
    ("organization", structure::organization),
    ("scheme", schemes::scheme),
    ("split", structure::split),
    ("syntax-scheme", schemes::syntax_scheme),
    ("term", terms::term),
    ("twin-term", terms::twin_term),
    ("value-uri", concepts::value_uri),
    ("year", kernel::year),
];

pub(crate) fn suggest(name: &str, context: &FixContext<'_, '_>) -> Option<Fix> {
    FIXES
        .iter()
        .find(|(known, _)| *known == name)
        .and_then(|(_, fix)| fix(context))
}

/// The names that `offprint:fix` can give.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    FIXES.iter().map(|(name, _)| *name)
}

/// What can be done about one fault.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    /// What to do, in words that take the place of the rule's general help.
    pub(crate) help: String,
    /// How sure the edits are. Advice has none.
    pub(crate) applicability: Option<Applicability>,
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    pub(crate) fn new(applicability: Applicability, help: impl Into<String>, edit: Edit) -> Self {
        Self {
            help: help.into(),
            applicability: Some(applicability),
            edits: vec![edit],
        }
    }

    pub(crate) fn safe(help: impl Into<String>, edit: Edit) -> Self {
        Self::new(Applicability::Safe, help, edit)
    }

    pub(crate) fn guess(help: impl Into<String>, edit: Edit) -> Self {
        Self::new(Applicability::Unsafe, help, edit)
    }

    pub(crate) fn advice(help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            applicability: None,
            edits: Vec::new(),
        }
    }

    /// The same fix, but unsafe if it could make the record invalid under its XML Schema.
    pub(crate) fn graded_for(mut self, mapped: &MappedRecord<'_>) -> Self {
        if self
            .edits
            .iter()
            .any(|edit| schema::may_break(mapped, edit))
        {
            self.applicability = Some(Applicability::Unsafe);
        }
        self
    }

    pub(crate) fn and(mut self, edits: impl IntoIterator<Item = Edit>) -> Self {
        self.edits.extend(edits);
        self
    }
}

/// The fault that a fix is asked about.
pub(crate) struct FixContext<'s, 'a> {
    pub(crate) mapped: &'s MappedRecord<'a>,
    /// The built-in profile whose terms and vocabularies the fix draws on.
    pub(crate) profile: Option<Profile>,
    pub(crate) position: Position,
    pub(crate) part: Part,
    /// The property that is missing, where the position is a description.
    pub(crate) property: Option<&'s str>,
    /// The annotations of the shape that found the fault.
    pub(crate) annotations: &'s Annotations<'s>,
}

impl<'a> FixContext<'_, 'a> {
    fn statement(&self) -> Option<&'a Statement> {
        self.mapped.statement(self.position)
    }

    /// The statements of the description at fault, each with its position.
    fn neighbours(&self) -> impl Iterator<Item = (Position, &'a Statement)> + use<'a> {
        let description = self.position.description;
        let statements = self.mapped.descriptions()[description]
            .statements
            .iter()
            .enumerate();
        statements.map(move |(index, statement)| (Position::at(description, index), statement))
    }

    fn string_index(&self) -> usize {
        if let Part::ValueString(index) = self.part {
            index
        } else {
            0
        }
    }

    /// The value string at fault.
    fn string(&self) -> Option<&'a ValueString> {
        self.statement()?.value.strings().get(self.string_index())
    }

    fn text(&self) -> Option<&'a str> {
        self.string().map(|string| string.text.as_str())
    }

    /// The edit that changes the statement at fault.
    fn change(&self, change: impl FnOnce(&mut Statement)) -> Option<Edit> {
        let mut statement = self.statement()?.clone();
        change(&mut statement);
        (Some(&statement) != self.statement()).then_some(Edit::Replace(self.position, statement))
    }

    /// The edit that changes the value string at fault.
    fn change_string(&self, change: impl FnOnce(&mut ValueString)) -> Option<Edit> {
        self.string()?;
        self.change(|statement| change(&mut statement.value.strings_mut()[self.string_index()]))
    }

    /// The fix that puts other text in the value string at fault.
    fn rewrite(&self, applicability: Applicability, text: &str) -> Option<Fix> {
        let edit = self.change_string(|string| string.text.set(text))?;
        Some(Fix::new(applicability, format!("write {text}"), edit))
    }
}

/// Sets an optional part of a statement, and keeps its place in the source if it had one.
pub(crate) fn set(slot: &mut Option<Text>, value: impl Into<String>) {
    *slot = Some(Text::new(
        value,
        slot.as_ref().map_or(Span::NONE, Text::span),
    ));
}
