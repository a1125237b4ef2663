//! The SWAP entity type of each description.

use offprint_model::{DescriptionSet, Links, Statement};
use offprint_vocab::{dc, dcterms, entity, eprint, marcrel};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::rdf;

type Term = NamedNodeRef<'static>;

const TYPES: [Term; 7] = [
    entity::SCHOLARLY_WORK,
    entity::EXPRESSION,
    entity::MANIFESTATION,
    entity::COPY,
    entity::PERSON,
    entity::ORGANIZATION,
    entity::AGENT,
];

/// SWAP's links, with what each shows of its subject and its value. An earlier row outweighs a
/// later one, so that a property on the wrong entity does not change what the entity is.
const LINKS: [(Term, Option<Term>, Term); 13] = [
    (
        eprint::IS_EXPRESSED_AS,
        Some(entity::SCHOLARLY_WORK),
        entity::EXPRESSION,
    ),
    (
        eprint::IS_MANIFESTED_AS,
        Some(entity::EXPRESSION),
        entity::MANIFESTATION,
    ),
    (
        eprint::IS_AVAILABLE_AS,
        Some(entity::MANIFESTATION),
        entity::COPY,
    ),
    (
        eprint::HAS_TRANSLATION,
        Some(entity::EXPRESSION),
        entity::EXPRESSION,
    ),
    (
        eprint::HAS_ADAPTATION,
        Some(entity::SCHOLARLY_WORK),
        entity::SCHOLARLY_WORK,
    ),
    (dcterms::HAS_VERSION, None, entity::EXPRESSION),
    (dc::CREATOR, None, entity::AGENT),
    (dc::PUBLISHER, None, entity::AGENT),
    (eprint::AFFILIATED_INSTITUTION, None, entity::AGENT),
    (eprint::COPYRIGHT_HOLDER, None, entity::AGENT),
    (marcrel::EDT, None, entity::AGENT),
    (marcrel::FND, None, entity::AGENT),
    (marcrel::THS, None, entity::AGENT),
];

/// What kind of SWAP entity a description is about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntityTypes {
    /// The different types that its statements give, each without a final slash.
    pub stated: Vec<NamedNodeRef<'static>>,
    /// If none is stated, the type that a link from it or to it shows.
    pub implied: Option<NamedNodeRef<'static>>,
}

impl EntityTypes {
    /// The first stated type, or else the implied one.
    pub fn first(&self) -> Option<NamedNodeRef<'static>> {
        self.stated.first().copied().or(self.implied)
    }
}

/// The entity types of each description of a set, in its order.
pub fn entity_types(set: &DescriptionSet) -> Vec<EntityTypes> {
    with_links(set, &set.links())
}

/// Whether a set uses a property or an entity type of SWAP.
pub fn is_swap(set: &DescriptionSet) -> bool {
    set.statements()
        .any(|s| s.property.starts_with(eprint::NS) || stated_type(s).is_some())
}

pub(super) fn with_links(set: &DescriptionSet, links: &Links<'_>) -> Vec<EntityTypes> {
    let mut types = vec![EntityTypes::default(); set.descriptions.len()];
    for (description, types) in set.descriptions.iter().zip(&mut types) {
        for stated in description.statements.iter().filter_map(stated_type) {
            if !types.stated.contains(&stated) {
                types.stated.push(stated);
            }
        }
    }
    if types.iter().any(|types| types.stated.is_empty()) && is_swap(set) {
        imply(set, links, &mut types);
    }
    types
}

pub(crate) fn stated_type(statement: &Statement) -> Option<Term> {
    let uri = statement
        .value
        .uri()
        .filter(|uri| uri.starts_with(entity::NS))?;
    let uri = uri.strip_suffix('/').unwrap_or(uri);
    let is_type = [dc::TYPE, dcterms::TYPE, rdf::TYPE]
        .iter()
        .any(|p| statement.property == p.as_str());
    TYPES
        .into_iter()
        .find(|known| is_type && known.as_str() == uri)
}

fn imply(set: &DescriptionSet, links: &Links<'_>, types: &mut [EntityTypes]) {
    let mut ranks = vec![usize::MAX; types.len()];
    let mut offer = |description: usize, rank: usize, implied: Term| {
        if types[description].stated.is_empty() && rank < ranks[description] {
            ranks[description] = rank;
            types[description].implied = Some(implied);
        }
    };
    for (index, description) in set.descriptions.iter().enumerate() {
        for statement in &description.statements {
            let row = LINKS
                .iter()
                .position(|link| statement.property == link.0.as_str());
            let Some(row) = row else { continue };
            let (_, of_subject, of_value) = LINKS[row];
            if let Some(implied) = of_subject {
                offer(index, 2 * row, implied);
            }
            if let Some(target) = links.target(&statement.value) {
                offer(target, 2 * row + 1, of_value);
            }
        }
    }
}
