//! Counting what an output lacks of its record, by comparing the two.
//!
//! A writer only notes the values that it wrote. Every other value of the record is a loss, so a
//! property that no writer knows is counted too.

use offprint_check::values::check_digit::Number;
use offprint_check::values::doi::Doi;
use offprint_check::values::identifier::as_uri;
use offprint_check::values::language::Language;
use offprint_check::values::list;
use offprint_check::values::text::plain;
use offprint_model::{DescriptionSet, Statement};
use offprint_syntax::Losses;
use offprint_vocab::{Scheme, entity, srap};
use rustc_hash::FxHashSet;

use crate::concepts::in_coar;
use crate::summary::resource_type::resource_type;
use crate::summary::{Access, calendar_date};

/// The longest text that may be a code, a date or an identifier.
const LONGEST_TERM: usize = 300;

/// The values that an output holds.
#[derive(Debug, Default)]
pub(crate) struct Carried(FxHashSet<String>);

impl Carried {
    pub(crate) fn add(&mut self, value: &str) {
        self.0.extend(identity(value));
        self.0.insert(value.to_owned());
    }

    pub(crate) fn extend(&mut self, values: impl IntoIterator<Item = impl AsRef<str>>) {
        for value in values {
            self.add(value.as_ref());
        }
    }

    /// Counts what the set says and the output does not.
    pub(crate) fn count_losses(&self, set: &DescriptionSet, losses: &mut Losses) {
        for statement in set.statements() {
            self.count_statement(statement, losses);
        }
    }

    fn count_statement(&self, statement: &Statement, losses: &mut Losses) {
        let mut lose = |what| losses.add(&statement.property, what);
        let name = statement
            .property
            .rsplit(['/', '#'])
            .next()
            .unwrap_or_default();
        let uri = statement.value.uri().filter(|uri| !uri.is_empty());
        let strings = statement.value.strings().iter();
        let strings: Vec<_> = strings.filter(|s| !s.text.trim().is_empty()).collect();
        if uri.is_none() && strings.is_empty() || uri.is_some_and(is_entity_type) {
            return;
        }
        let has_uri = uri.is_some_and(|uri| self.has(name, uri));
        let (kept, others): (Vec<_>, Vec<_>) = strings
            .into_iter()
            .partition(|string| self.has(name, string.text.trim()));
        if !has_uri && kept.is_empty() {
            let is_partly_kept = others.iter().any(|s| self.has_part_of(name, &s.text));
            lose(if is_partly_kept {
                "parts of values"
            } else {
                "statements"
            });
            return;
        }
        if uri.is_some() && !has_uri {
            lose("value URIs");
        }
        for _ in others {
            lose("further value strings");
        }
        let tags = kept.iter().filter_map(|string| string.language.as_deref());
        tags.filter(|tag| !self.has_term("language", tag))
            .for_each(|_| lose("language tags"));
    }

    /// Whether the output has a value of this property, as it is written or in its standard form.
    fn has(&self, name: &str, value: &str) -> bool {
        let has_each_part = || {
            let parts = list::split(value, &[';']);
            parts.len() > 1 && parts.iter().all(|part| self.has_term(name, part))
        };
        self.has_term(name, value) || has_each_part()
    }

    fn has_part_of(&self, name: &str, value: &str) -> bool {
        let parts = list::split(value, &[';']);
        parts.iter().any(|part| self.has_term(name, part))
    }

    fn has_term(&self, name: &str, value: &str) -> bool {
        let has = |form: Option<String>| form.is_some_and(|form| self.0.contains(&form));
        self.0.contains(value)
            || has(Some(plain(value)))
            || has(identity(value))
            || has(meaning(name, value))
    }
}

/// Entity types only give a record its structure.
fn is_entity_type(uri: &str) -> bool {
    uri.starts_with(entity::NS) || uri == srap::RESOURCE.as_str()
}

/// The one form that all spellings of an identifier share.
fn identity(value: &str) -> Option<String> {
    if value.len() > LONGEST_TERM {
        return None;
    }
    if let Some(doi) = Doi::read(value) {
        return doi.link().map(|(link, _)| link);
    }
    if Number::labelled(value).is_some() {
        let number = value.rsplit([':', '/', ' ']).next()?;
        return Some(number.to_owned());
    }
    as_uri(value)
}

/// What a type, a language, a level of access or a date stands for, in the form that writers note.
fn meaning(name: &str, value: &str) -> Option<String> {
    if value.len() > LONGEST_TERM {
        return None;
    }
    match name {
        "type" => {
            let concept = resource_type(value).or_else(|| in_coar(Scheme::CoarVersion, value));
            concept.map(|concept| concept.label.clone())
        }
        "language" => Language::read(value.rsplit('/').next()?).map(|language| language.tag()),
        "rights" | "accessRights" => Access::parse(value).map(|access| access.name().to_owned()),
        _ => calendar_date(value.trim_start_matches("info:eu-repo/date/embargoEnd/")),
    }
}
