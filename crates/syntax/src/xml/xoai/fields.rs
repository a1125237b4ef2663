//! The tree of elements of an xoai record, as the list of fields that DSpace shows.

use offprint_model::Span;

use super::name;
use crate::faults::MOST_NAME_BYTES;
use crate::fields;
use crate::translate::{Part, Written};

/// The elements at the top that are no schema of metadata, and so have no level for the language.
const SYSTEM: [&str; 2] = ["others", "repository"];

/// One value of an item.
pub(super) struct Field {
    /// Such as `dc.date.issued`, in lower case.
    pub(super) name: String,
    pub(super) value: Written,
    /// What is said of the value, such as its `authority`, by name.
    pub(super) details: Vec<(String, Written)>,
}

impl Field {
    pub(super) fn detail(&self, wanted: &str) -> Option<&Written> {
        let found = self.details.iter().find(|(name, _)| name == wanted);
        found.map(|(_, value)| value)
    }

    /// Its value without the language that DSpace gives even to codes and dates.
    pub(super) fn code(&self) -> Written {
        self.value.clone().without_language()
    }

    /// The last part of its name.
    pub(super) fn qualifier(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }
}

/// Every field of an item, apart from those of its files.
pub(super) fn of_item(item: &Part<'_>) -> Vec<Field> {
    let tops = || {
        item.all("element")
            .filter(|top| !matches!(name(top), "bundles" | "license"))
    };
    // Aggregators leave out the level for the language, and have values right below an element.
    let schemas = tops().filter(|top| !SYSTEM.contains(&name(top)));
    let has_languages = (schemas.flat_map(|schema| schema.all("element")))
        .all(|element| element.child("field").is_none());
    let mut fields = Vec::new();
    for top in tops() {
        let has_languages = has_languages && !SYSTEM.contains(&name(top));
        collect(
            top,
            Parent::named(""),
            has_languages,
            &mut Vec::new(),
            &mut fields,
        );
    }
    fields
}

/// The elements around one.
#[derive(Clone, Copy)]
pub(super) struct Parent<'a> {
    /// Their names, with dots between them.
    path: &'a str,
    /// Where the name of the innermost stands.
    name: Span,
}

impl<'a> Parent<'a> {
    pub(super) fn named(path: &'a str) -> Self {
        Self {
            path,
            name: Span::NONE,
        }
    }
}

/// Adds the fields at and below an element. `inherited` is what an element around them says of the
/// first, as a contributor's type is said of its name.
pub(super) fn collect(
    element: &Part<'_>,
    parent: Parent<'_>,
    has_languages: bool,
    inherited: &mut Vec<(String, Written)>,
    fields: &mut Vec<Field>,
) {
    // A path is repeated in every statement under it, so it stops growing at a limit.
    let own = name(element);
    let own = &own[..own.floor_char_boundary(MOST_NAME_BYTES.saturating_sub(parent.path.len()))];
    let path = match parent.path {
        "" => own.to_lowercase(),
        _ => format!("{}.{}", parent.path, own.to_lowercase()),
    };
    let is_language = has_languages && parent.path.contains('.');
    let own_name = element
        .attribute("name")
        .map_or(Span::NONE, |name| name.text.span());
    let first = fields.len();
    let mut details = std::mem::take(inherited);
    for field in element.all("field") {
        let (kind, Some(mut value)) = (name(field), field.text()) else {
            continue;
        };
        if kind == "value" {
            // A message names the element or the qualifier, since every value is a `<field>`.
            value.place.name =
                if is_language { parent.name } else { own_name }.or(value.place.name);
            let tag = details
                .iter()
                .position(|(name, _)| name == "lang")
                .map(|at| details.remove(at).1);
            let written = tag.as_deref().or(is_language.then_some(own));
            value.language = written.and_then(fields::language).map(Into::into);
            let name = if is_language { parent.path } else { &path };
            fields.push(Field {
                name: name.to_owned(),
                value,
                details: std::mem::take(&mut details),
            });
        } else if let Some(before) = fields[first..].last_mut() {
            before.details.push((kind.to_owned(), value));
        } else {
            details.push((kind.to_owned(), value));
        }
    }
    if element.child("element").is_none() || !parent.path.contains('.') {
        // There is no value for them to belong to, so they are fields themselves.
        for (name, value) in details.drain(..) {
            let name = format!("{path}.{}", name.to_lowercase());
            fields.push(Field {
                name,
                value,
                details: Vec::new(),
            });
        }
    }
    for child in element.all("element") {
        collect(
            child,
            Parent {
                path: &path,
                name: own_name,
            },
            has_languages,
            &mut details,
            fields,
        );
    }
    inherited.append(&mut details);
}
