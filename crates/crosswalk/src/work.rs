//! The shape of a record: its works, and the expressions, manifestations and copies below each.

use offprint_model::{DescriptionSet, Links};
use offprint_rdf::{EntityTypes, is_swap};
use offprint_vocab::{dcterms, entity, eprint};
use oxrdf::NamedNodeRef;

/// What a description is, as the tables name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entity {
    Work,
    Expression,
    Manifestation,
    Copy,
    /// The resource of a record that is not in SWAP.
    Resource,
}

impl Entity {
    /// The entity of a table's cell. An empty cell stands for any.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Work" => Self::Work,
            "Expression" => Self::Expression,
            "Manifestation" => Self::Manifestation,
            "Copy" => Self::Copy,
            "Resource" => Self::Resource,
            _ => return None,
        })
    }
}

/// A description, as the entity that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) entity: Entity,
    pub(super) description: usize,
}

/// A SWAP work, or the one resource of a flat record, which has no expressions.
pub(super) struct Work {
    pub(super) node: Node,
    pub(super) expressions: Vec<Expression>,
}

pub(super) struct Expression {
    pub(super) node: Node,
    pub(super) manifestations: Vec<Manifestation>,
}

pub(super) struct Manifestation {
    pub(super) node: Node,
    pub(super) copies: Vec<Copy>,
}

/// A copy need not be described: its URI is enough.
pub(super) struct Copy {
    /// The statement of the manifestation that links to it.
    pub(super) link: usize,
    pub(super) node: Option<Node>,
}

impl Expression {
    /// The expression, and everything below it.
    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> {
        let below = self.manifestations.iter().flat_map(|manifestation| {
            [manifestation.node]
                .into_iter()
                .chain(manifestation.copies.iter().filter_map(|copy| copy.node))
        });
        [self.node].into_iter().chain(below)
    }
}

/// The works of a set. A valid one has exactly one, and then each expression belongs to it.
pub(super) fn works(set: &DescriptionSet, links: &Links<'_>, types: &[EntityTypes]) -> Vec<Work> {
    let Some(main) = set.main() else {
        return Vec::new();
    };
    if !is_swap(set) {
        let node = Node {
            entity: Entity::Resource,
            description: main,
        };
        return vec![Work {
            node,
            expressions: Vec::new(),
        }];
    }

    let all = |class| {
        (0..types.len())
            .filter(|i| types[*i].first() == Some(class))
            .collect::<Vec<_>>()
    };
    let mut works = all(entity::SCHOLARLY_WORK);
    let expressions = all(entity::EXPRESSION);
    if works.is_empty() {
        works.push(main);
    }
    let graph = Graph { set, links };
    let work = |&description: &usize| {
        let mut own = if works.len() == 1 {
            expressions.clone()
        } else {
            graph.expressions(description)
        };
        own.retain(|expression| *expression != description);
        let expressions = own
            .into_iter()
            .map(|expression| graph.expression(expression))
            .collect();
        Work {
            node: Node {
                entity: Entity::Work,
                description,
            },
            expressions,
        }
    };
    works.iter().map(work).collect()
}

struct Graph<'a> {
    set: &'a DescriptionSet,
    links: &'a Links<'a>,
}

impl Graph<'_> {
    /// The number of each statement of a property, and the description that it leads to.
    fn follow(
        &self,
        from: usize,
        property: NamedNodeRef<'_>,
    ) -> impl Iterator<Item = (usize, Option<usize>)> {
        let statements = self.set.descriptions[from].statements.iter().enumerate();
        let links =
            statements.filter(move |(_, statement)| statement.property == property.as_str());
        links.map(|(number, statement)| (number, self.links.target(&statement.value)))
    }

    /// The expressions of a work, with their versions and translations.
    fn expressions(&self, work: usize) -> Vec<usize> {
        let mut is_reached = vec![false; self.set.descriptions.len()];
        let mut waiting = vec![work];
        while let Some(from) = waiting.pop() {
            let properties = [
                eprint::IS_EXPRESSED_AS,
                dcterms::HAS_VERSION,
                eprint::HAS_TRANSLATION,
            ];
            let targets = properties
                .into_iter()
                .flat_map(|p| self.follow(from, p))
                .filter_map(|link| link.1);
            waiting.extend(
                targets.filter(|target| !std::mem::replace(&mut is_reached[*target], true)),
            );
        }
        (0..is_reached.len())
            .filter(|description| is_reached[*description])
            .collect()
    }

    fn expression(&self, description: usize) -> Expression {
        let copy = |(link, target): (usize, Option<usize>)| Copy {
            link,
            node: target.map(|description| Node {
                entity: Entity::Copy,
                description,
            }),
        };
        let manifestation = |description| Manifestation {
            node: Node {
                entity: Entity::Manifestation,
                description,
            },
            copies: self
                .follow(description, eprint::IS_AVAILABLE_AS)
                .map(copy)
                .collect(),
        };
        let described = self
            .follow(description, eprint::IS_MANIFESTED_AS)
            .filter_map(|link| link.1);
        Expression {
            node: Node {
                entity: Entity::Expression,
                description,
            },
            manifestations: described.map(manifestation).collect(),
        }
    }
}
