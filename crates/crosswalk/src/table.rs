//! The tables of the crosswalks. They are Markdown, so that the manual prints what the code reads.

use offprint_vocab::{dc, dcterms, expand};

use super::work::Entity;

/// The property of the statement that stands for the URI of a description.
pub(super) const ITS_URI: &str = "its URI";

/// The cells of each row below the heading.
pub(super) fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().skip(2).map(|line| {
        let cells: Vec<_> = line.split_terminator('|').skip(1).map(str::trim).collect();
        cells
            .try_into()
            .expect("each row of a built-in table has all its cells")
    })
}

/// The IRI of a prefixed name in a table.
pub(super) fn iri(name: &str) -> String {
    expand(name).expect("built-in tables use the usual prefixes")
}

/// A cell without the remark in parentheses at its end, and that remark.
pub(super) fn remarked(cell: &str) -> (&str, &str) {
    cell.strip_suffix(')')
        .and_then(|cell| cell.split_once(" ("))
        .unwrap_or((cell, ""))
}

/// The statements that a row is about.
pub(super) struct Selector {
    entity: Option<Entity>,
    /// IRIs, and namespaces with `*` after them.
    properties: Vec<String>,
}

impl Selector {
    pub(super) fn new(entity: &str, properties: &str) -> Self {
        let property = |name: &str| {
            if name == ITS_URI {
                name.to_owned()
            } else {
                iri(name)
            }
        };
        Self {
            entity: Entity::named(entity),
            properties: properties.split(", ").map(property).collect(),
        }
    }

    /// Whether the row is about this property of this entity. An element, such as `dc:title`, also
    /// stands for the term of the same name in `dcterms`, and `dcterms:*` for the other terms.
    pub(super) fn selects(&self, entity: Entity, property: &str) -> bool {
        let element = property
            .strip_prefix(dcterms::NS)
            .filter(|name| is_element(name));
        let is_it = |listed: &String| match (element, listed.strip_suffix('*')) {
            (Some(_), _) => listed.strip_prefix(dc::NS) == element,
            (None, Some(namespace)) => property.starts_with(namespace),
            (None, None) => listed == property,
        };
        self.entity.is_none_or(|own| own == entity) && self.properties.iter().any(is_it)
    }
}

fn is_element(name: &str) -> bool {
    offprint_vocab::ELEMENTS.contains(&name)
}
