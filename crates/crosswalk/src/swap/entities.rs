//! The descriptions of a lifted record, while they are being filled.

use offprint_model::{Description, DescriptionSet, NonLiteral, Statement, ValueString};
use offprint_vocab::{dc, dcterms, entity, eprint};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, rdfs};
use rustc_hash::FxHashSet;

pub(super) struct Entities {
    pub(super) work: Description,
    pub(super) expression: Description,
    /// The expression that the DOI names, if the record is about an earlier one.
    pub(super) published: Option<Description>,
    pub(super) manifestations: Vec<Description>,
    pub(super) copies: Vec<Description>,
    /// The record's other descriptions at their old positions, and then the new ones. The main
    /// description is left empty.
    pub(super) others: Vec<Description>,
    main: usize,
    ids: FxHashSet<String>,
}

impl Entities {
    pub(super) fn new(set: &DescriptionSet, main: usize) -> Self {
        let other = |(index, description): (usize, &Description)| {
            if index == main {
                Description::default()
            } else {
                description.clone()
            }
        };
        let ids = set.descriptions.iter().filter_map(|d| d.id.as_deref());
        let mut entities = Self {
            work: typed(entity::SCHOLARLY_WORK),
            expression: typed(entity::EXPRESSION),
            published: None,
            manifestations: Vec::new(),
            copies: Vec::new(),
            others: set.descriptions.iter().enumerate().map(other).collect(),
            main,
            ids: ids.map(str::to_owned).collect(),
        };
        entities.work.id.clone_from(&set.descriptions[main].id);
        entities.work.span = set.descriptions[main].span;
        entities.expression.span = set.descriptions[main].span;
        entities
    }

    /// A local id that no description has yet.
    pub(super) fn new_id(&mut self, name: &str) -> String {
        let mut id = name.to_owned();
        let mut number = 1;
        while !self.ids.insert(id.clone()) {
            // Counting on from the number of ids keeps many namesakes from taking quadratic time.
            number = if number < 9 {
                number + 1
            } else {
                number.max(self.ids.len()) + 1
            };
            id = format!("{name}-{number}");
        }
        id
    }

    /// Adds a manifestation to the expression.
    pub(super) fn add_manifestation(&mut self) -> &mut Description {
        let mut manifestation = typed(entity::MANIFESTATION);
        manifestation.id = Some(self.new_id("manifestation").into());
        let link = Statement::new(eprint::IS_MANIFESTED_AS.as_str(), link_to(&manifestation));
        self.expression.statements.push(link);
        self.manifestations.push_mut(manifestation)
    }

    pub(super) fn finish(mut self) -> DescriptionSet {
        if self.expression.uri.is_none() {
            self.expression.id = Some(self.new_id("expression").into());
        }
        for expression in [Some(&self.expression), self.published.as_ref()]
            .into_iter()
            .flatten()
        {
            let link = Statement::new(eprint::IS_EXPRESSED_AS.as_str(), link_to(expression));
            self.work.statements.push(link);
        }
        self.others.remove(self.main);
        for other in &mut self.others {
            // Without a class it would pass for an entity of SWAP that lacks its type.
            let is_class = |s: &Statement| s.property == rdf::TYPE.as_str() || is_entity_type(s);
            if !other.statements.iter().any(is_class) {
                let class = Statement::link(rdf::TYPE.as_str(), rdfs::RESOURCE.as_str());
                other.statements.push(class);
            }
        }
        let mut descriptions = vec![self.work, self.expression];
        descriptions.extend(self.published);
        descriptions.extend(self.manifestations);
        descriptions.extend(self.copies);
        descriptions.extend(self.others);
        DescriptionSet::new(descriptions)
    }
}

/// A description that says only which entity it is about.
pub(super) fn typed(class: NamedNodeRef<'_>) -> Description {
    let mut description = Description::default();
    description.statements.push(entity_type(class));
    description
}

pub(super) fn entity_type(class: NamedNodeRef<'_>) -> Statement {
    member(dc::TYPE, class.as_str(), eprint::ENTITY_TYPE_SCHEME)
}

pub(super) fn is_entity_type(statement: &Statement) -> bool {
    statement
        .value
        .uri()
        .is_some_and(|uri| uri.starts_with(entity::NS))
}

/// A statement whose value is a member of a vocabulary.
pub(super) fn member(property: NamedNodeRef<'_>, uri: &str, scheme: NamedNodeRef<'_>) -> Statement {
    let mut value = NonLiteral::default();
    value.uri = Some(uri.into());
    value.scheme = Some(scheme.as_str().into());
    Statement::new(property.as_str(), value)
}

/// A statement whose value is a code of a vocabulary, such as a language tag.
pub(super) fn coded(property: NamedNodeRef<'_>, code: &str, scheme: NamedNodeRef<'_>) -> Statement {
    let mut value = NonLiteral::default();
    value.strings.push(ValueString::new(code));
    value.scheme = Some(scheme.as_str().into());
    Statement::new(property.as_str(), value)
}

pub(super) fn dated(property: NamedNodeRef<'_>, date: &str) -> Statement {
    let date = ValueString::new(date).with_scheme(dcterms::W3CDTF.as_str());
    Statement::new(property.as_str(), date)
}

pub(super) fn identifier(uri: &str) -> Statement {
    let uri = ValueString::new(uri).with_scheme(dcterms::URI.as_str());
    Statement::new(dc::IDENTIFIER.as_str(), uri)
}

pub(super) fn link_to(description: &Description) -> NonLiteral {
    let mut link = NonLiteral::default();
    if description.uri.is_some() {
        link.uri.clone_from(&description.uri);
    } else {
        link.reference.clone_from(&description.id);
    }
    link
}
