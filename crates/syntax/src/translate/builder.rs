//! The descriptions of a work, its expressions, manifestations and copies, and the links between them.

use std::collections::HashMap;

use offprint_model::{
    Description, DescriptionSet, NonLiteral, Statement, Text, Value, is_uri, limits,
};
use offprint_vocab::{dc, entity, eprint, local, marcrel};
use oxrdf::NamedNodeRef;

use super::{Part, Place, Written};
use crate::faults::MOST_NAME_BYTES;
use crate::fields;

/// How many earlier statements one is compared with, which keeps the search for repeats linear.
const MOST_COMPARED: usize = 64;

/// A description that is being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entity(usize);

pub(crate) const WORK: Entity = Entity(0);
/// The first expression, which every work has.
pub(crate) const EXPRESSION: Entity = Entity(1);

/// The URI of a property.
pub(crate) trait Property {
    fn into_uri(self) -> String;
}

impl Property for NamedNodeRef<'_> {
    fn into_uri(self) -> String {
        self.as_str().to_owned()
    }
}

impl Property for &str {
    fn into_uri(self) -> String {
        self.to_owned()
    }
}

impl Property for String {
    fn into_uri(self) -> String {
        self
    }
}

/// A statement whose value is a description, which may not have its URI yet.
struct Link {
    from: Entity,
    statement: usize,
    to: Entity,
}

/// Builds one record in SWAP's entities.
pub(crate) struct Builder {
    descriptions: Vec<Description>,
    links: Vec<Link>,
    by_uri: HashMap<String, Entity>,
    /// The string that each value URI came with first.
    labels: HashMap<String, String>,
}

impl Builder {
    /// A work with one expression.
    pub(crate) fn new(record: Place) -> Self {
        let mut builder = Self {
            descriptions: Vec::new(),
            links: Vec::new(),
            by_uri: HashMap::new(),
            labels: HashMap::new(),
        };
        let work = builder.description(record);
        builder.set_type(work, entity::SCHOLARLY_WORK, record);
        builder.expression(record);
        builder
    }

    /// A further expression of the work.
    pub(crate) fn expression(&mut self, place: Place) -> Entity {
        let expression = self.describe(WORK, eprint::IS_EXPRESSED_AS, None, place);
        self.set_type(expression, entity::EXPRESSION, place);
        expression
    }

    pub(crate) fn manifestation(&mut self, expression: Entity, place: Place) -> Entity {
        let manifestation = self.describe(expression, eprint::IS_MANIFESTED_AS, None, place);
        self.set_type(manifestation, entity::MANIFESTATION, place);
        manifestation
    }

    /// A copy. An address that cannot be its URI, or that names something else, is its identifier.
    pub(crate) fn copy(
        &mut self,
        manifestation: Entity,
        url: Option<Written>,
        place: Place,
    ) -> Entity {
        let copy = self.describe(manifestation, eprint::IS_AVAILABLE_AS, None, place);
        self.set_type(copy, entity::COPY, place);
        let unusable = url.filter(|url| !self.set_uri(copy, url));
        self.identifier(copy, unusable);
        copy
    }

    /// The description of a value, which is new unless there is one with this URI.
    pub(crate) fn describe(
        &mut self,
        from: Entity,
        property: impl Property,
        uri: Option<Written>,
        place: Place,
    ) -> Entity {
        let to = self.described(uri, place);
        self.link(from, property, to, NonLiteral::default(), place);
        to
    }

    /// Gives a description its URI, unless it has one, the text is none, or another has this one.
    pub(crate) fn set_uri(&mut self, entity: Entity, uri: &Written) -> bool {
        let slot = &mut self.descriptions[entity.0].uri;
        if slot.is_some() || !is_link(uri) || self.by_uri.contains_key(&**uri) {
            return false;
        }
        *slot = Some(uri.text.clone());
        self.by_uri.insert(uri.text.as_str().to_owned(), entity);
        true
    }

    /// Adds any statement.
    pub(crate) fn add(
        &mut self,
        entity: Entity,
        property: impl Property,
        value: impl Into<Value>,
        place: Place,
    ) -> &mut Statement {
        let mut statement = Statement::new(Text::new(property.into_uri(), place.name), value);
        statement.span = place.element;
        self.descriptions[entity.0].statements.push_mut(statement)
    }

    /// Keeps each text and attribute in a part that has not been read, as `local:` and the names of
    /// the elements that lead to it. A child of the root that has no mapping is `local:NAME`.
    pub(crate) fn keep_unread(&mut self, entity: Entity, part: &Part<'_>) {
        self.keep_under(entity, part, &mut String::new());
    }

    /// As [`Builder::keep_unread`], with names that start with that of the part.
    pub(crate) fn keep_unread_child(&mut self, entity: Entity, part: &Part<'_>) {
        self.keep_under(entity, part, &mut part.name.to_owned());
    }

    fn keep_under(&mut self, entity: Entity, part: &Part<'_>, path: &mut String) {
        // The record is refused by now, and need not grow any further.
        if self.descriptions[entity.0].statements.len() > limits::RECORD_STATEMENTS {
            return;
        }
        let length = path.len();
        let enter = |path: &mut String, name: &str| {
            path.truncate(length);
            // A path is repeated in every statement under it, so it stops growing at a limit.
            if length < MOST_NAME_BYTES {
                path.extend((length > 0).then_some('.'));
                path.push_str(name);
            }
        };
        if part.content.is_unread() {
            let name = if path.is_empty() { part.name } else { &*path };
            self.local(entity, name, part.text());
        }
        for attribute in part.attributes.iter().filter(|a| a.value.is_unread()) {
            enter(path, attribute.name);
            let value = attribute.value.read();
            self.local(
                entity,
                path,
                value.map(|text| Written::new(text, part.place)),
            );
        }
        for child in part.children() {
            enter(path, child.name);
            self.keep_under(entity, child, path);
        }
    }

    /// Keeps a value that has no mapping.
    pub(crate) fn local(&mut self, entity: Entity, name: &str, value: impl Into<Option<Written>>) {
        if let Some(value) = value.into() {
            self.literal(entity, fields::local(name), value);
        }
    }

    /// Keeps a value that its source system hides from the public.
    pub(crate) fn private(
        &mut self,
        entity: Entity,
        name: &str,
        value: impl Into<Option<Written>>,
    ) {
        if let Some(value) = value.into() {
            let place = value.place;
            self.add(entity, fields::local(name), value.into_string(), place)
                .is_private = true;
        }
    }

    pub(crate) fn finish(mut self) -> DescriptionSet {
        for Link {
            from,
            statement,
            to,
        } in self.links
        {
            let target = &mut self.descriptions[to.0];
            if target.uri.is_none() && target.id.is_none() {
                target.id = Some(format!("entity{}", to.0).into());
            }
            let (uri, id) = (target.uri.clone(), target.id.clone());
            let value = &mut self.descriptions[from.0].statements[statement].value;
            if let Some(value) = value.as_non_literal_mut() {
                value.uri = uri;
                value.reference = id;
            }
        }
        for description in &mut self.descriptions {
            drop_repeats(&mut description.statements);
        }
        let mut set = DescriptionSet::new(self.descriptions);
        set.span = set.descriptions[WORK.0].span;
        set
    }

    pub(super) fn described(&mut self, uri: Option<Written>, place: Place) -> Entity {
        if let Some(known) = uri.as_deref().and_then(|uri| self.by_uri.get(uri)) {
            return *known;
        }
        let entity = self.description(place);
        let unusable = uri.filter(|uri| !self.set_uri(entity, uri));
        self.identifier(entity, unusable);
        entity
    }

    pub(super) fn link(
        &mut self,
        from: Entity,
        property: impl Property,
        to: Entity,
        value: NonLiteral,
        place: Place,
    ) {
        let statement = self.descriptions[from.0].statements.len();
        self.links.push(Link {
            from,
            statement,
            to,
        });
        self.add(from, property, value, place);
    }

    pub(super) fn set_type(&mut self, entity: Entity, class: NamedNodeRef<'_>, place: Place) {
        let mut value = NonLiteral::default();
        value.uri = Some(class.as_str().into());
        value.scheme = Some(eprint::ENTITY_TYPE_SCHEME.as_str().into());
        self.add(entity, dc::TYPE, value, place);
    }

    pub(super) fn has_type(&self, entity: Entity) -> bool {
        let statements = &self.descriptions[entity.0].statements;
        statements
            .first()
            .is_some_and(|first| first.property == dc::TYPE.as_str())
    }

    /// Whether a URI can stand beside this string. Two people whom a slip gave one ORCID stay two.
    pub(super) fn claim(&mut self, uri: &str, label: &str) -> bool {
        if let Some(first) = self.labels.get(uri) {
            return first == label;
        }
        let is_free = !self.by_uri.contains_key(uri);
        if is_free {
            self.labels.insert(uri.to_owned(), label.to_owned());
        }
        is_free
    }

    fn description(&mut self, place: Place) -> Entity {
        let mut description = Description::default();
        description.span = place.element;
        self.descriptions.push(description);
        Entity(self.descriptions.len() - 1)
    }
}

/// Whether a text is a URI, or is meant as an address. The checker reports what is wrong with that.
pub(super) fn is_link(text: &str) -> bool {
    text.starts_with("https://") || text.starts_with("http://") || is_uri(text)
}

fn drop_repeats(statements: &mut Vec<Statement>) {
    let mut kept = 0;
    for index in 0..statements.len() {
        let statement = &statements[index];
        let earlier = &statements[kept - MOST_COMPARED.min(kept)..kept];
        let is_same = |other: &Statement| {
            other.value == statement.value && other.property == statement.property
        };
        if may_repeat(statement) || !earlier.iter().any(is_same) {
            statements.swap(kept, index);
            kept += 1;
        }
    }
    statements.truncate(kept);
}

/// Two people can have one name, and local values may run parallel to others.
fn may_repeat(statement: &Statement) -> bool {
    let property = statement.property.as_str();
    let names_a_person = property.ends_with("/creator")
        || property.ends_with("/contributor")
        || property.contains("/relators/") && property != marcrel::FND.as_str();
    property.starts_with(local::NS) || names_a_person && statement.value.uri().is_none()
}
