//! The rows of a table that name the fields of an export, and the values that each is about.
//!
//! Several fields are read as one property. A row keeps that property where it can, so that its
//! shape means the same to any validator. Otherwise it gets a property of its own, and a record is
//! given that property before it is validated.

use offprint_model::{Location, Statement, split_heading};
use offprint_syntax::ExportField;
use offprint_vocab::local;

/// The elements whose qualifiers only say what kind of code or term a value is.
const CODED: [&str; 3] = ["dc.identifier", "dc.language", "dc.subject"];

/// A row that names a field.
#[derive(Debug)]
pub(crate) struct FieldRow {
    /// The name as the row has it.
    pub(crate) written: String,
    pub(crate) location: Location,
    pub(crate) field: ExportField,
    /// The property in the row's shape.
    pub(crate) path: String,
    /// Whether a value with the field's property may belong to another field.
    is_ambiguous: bool,
}

/// Whether a statement is a value of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Membership {
    Member,
    Other,
    /// The record does not tell.
    Unknown,
}

impl FieldRow {
    /// The rows among `names` that name a field. `properties` are those of the other rows.
    pub(super) fn all(names: &[(&str, Location)], properties: &[String]) -> Vec<Self> {
        let fields: Vec<_> = names
            .iter()
            .map(|(name, _)| ExportField::of(name))
            .collect();
        let row = |((written, location), field): (&(&str, Location), &ExportField)| {
            let has_rival = fields.iter().any(|other| {
                other.property == field.property && other.name != field.name && !other.is_narrow
            });
            let is_ambiguous = field.is_narrow || has_rival;
            let path = match &field.language {
                Some(tag) => {
                    offprint_rdf::to_iri(&format!("{}{}@{tag}", local::NS, field.name)).to_string()
                }
                None if is_ambiguous || properties.contains(&field.property) => {
                    [local::NS, &field.name].concat()
                }
                None => field.property.clone(),
            };
            Self {
                written: (*written).to_owned(),
                location: location.clone(),
                field: field.clone(),
                path,
                is_ambiguous,
            }
        };
        names.iter().zip(&fields).map(row).collect()
    }

    pub(crate) fn has_own_property(&self) -> bool {
        self.path != self.field.property
    }

    /// Whether a record's name for a field is this one's. `DOI` is `dc.identifier.doi`.
    pub(crate) fn is_named(&self, name: &str) -> bool {
        let own = self.field.name.as_str();
        own == name
            || own == name.replace('_', ".")
            || self.field.is_narrow && own.rsplit('.').next() == Some(name)
    }

    /// Whether the row is about a statement that has its property. `name` is the record's name for
    /// the field of the statement, and `has_field` says whether the record has the row's own field.
    pub(crate) fn membership(
        &self,
        statement: &Statement,
        name: Option<&str>,
        has_field: bool,
    ) -> Membership {
        let own = self.field.name.as_str();
        let is_member = match name {
            _ if !self.has_language_of(statement) => false,
            Some(name) if self.is_named(name) => true,
            _ if has_field => false,
            Some(name) if element(name) == element(own) => {
                CODED.contains(&own) || name == "dc.language" && !self.is_ambiguous
            }
            Some(name) if name.starts_with("dc.") && self.is_ambiguous => false,
            _ if self.is_ambiguous => return Membership::Unknown,
            _ => true,
        };
        if is_member {
            Membership::Member
        } else {
            Membership::Other
        }
    }

    /// Whether a statement is in the row's language, if it has one. `en` takes in `en-US`.
    fn has_language_of(&self, statement: &Statement) -> bool {
        let Some(wanted) = &self.field.language else {
            return true;
        };
        let strings = statement.value.strings().iter();
        strings
            .filter_map(|string| string.language.as_deref())
            .any(|tag| {
                let language = tag.split('-').next().unwrap_or(tag);
                wanted.eq_ignore_ascii_case(tag) || wanted.eq_ignore_ascii_case(language)
            })
    }
}

/// Whether a name is that of a field, as `dc.title[en]` is.
pub(super) fn is_field(name: &str) -> bool {
    let (field, _) = split_heading(name);
    let is_word = |part: &str| {
        !part.is_empty()
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
    };
    field.contains('.') && field.split('.').all(is_word)
}

/// A field without its qualifier.
fn element(name: &str) -> &str {
    let qualifier = name.match_indices('.').nth(1);
    qualifier.map_or(name, |(at, _)| &name[..at])
}
