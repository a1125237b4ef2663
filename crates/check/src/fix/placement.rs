//! Moving a statement to the SWAP entity that it belongs on.

use offprint_model::{Description, DescriptionSet, Links, NonLiteral, Statement};
use offprint_rdf::entity_types;
use offprint_vocab::{dc, entity, eprint};
use oxrdf::NamedNodeRef;

use super::structure::typing;
use super::{Edit, Fix, FixContext};
use crate::Profile;
use crate::annotations::local_name;

type Term = NamedNodeRef<'static>;

/// The entities from the work down, and the links between them.
const CHAIN: [Term; 4] = [
    entity::SCHOLARLY_WORK,
    entity::EXPRESSION,
    entity::MANIFESTATION,
    entity::COPY,
];
const LINKS: [Term; 3] = [
    eprint::IS_EXPRESSED_AS,
    eprint::IS_MANIFESTED_AS,
    eprint::IS_AVAILABLE_AS,
];

pub(super) fn relocate(context: &FixContext<'_, '_>) -> Option<Fix> {
    let property = context.statement()?.property.as_str();
    if LINKS.iter().any(|link| *link == property) {
        return Some(Fix::advice(
            "no step can be skipped: work, expression, manifestation, copy",
        ));
    }
    let from = level(context.mapped.entity(context.position.description)?)?;
    let templates = Profile::Swap.shapes().templates();
    let is_home = |to: &usize| match property {
        _ if dc::TYPE == property => CHAIN[*to] == entity::EXPRESSION,
        _ => templates
            .iter()
            .any(|t| t.property == property && CHAIN[*to] == t.class),
    };
    let to = (0..CHAIN.len())
        .filter(is_home)
        .min_by_key(|to| to.abs_diff(from))?;
    let name = local_name(CHAIN[to].as_str()).replace("ScholarlyWork", "Scholarly Work");
    let set = &context.mapped.record.set;
    Some(
        match walk(
            set,
            &context.mapped.links,
            context.position.description,
            from,
            to,
        ) {
            Some((_, reached)) if reached == to => Fix::guess(
                format!("move the statement to the {name}"),
                Edit::Move(context.position, CHAIN[to]),
            ),
            Some(_) => Fix::guess(
                format!("add a {name}, and move the statement there"),
                Edit::Move(context.position, CHAIN[to]),
            ),
            None => Fix::advice(format!(
                "move the statement to each {name} that it holds for"
            )),
        },
    )
}

/// The description of the entity of type `class` that goes with the one at `start`. Entities that
/// are missing on the way down are added.
pub(super) fn prepare(set: &mut DescriptionSet, start: usize, class: Term) -> Option<usize> {
    let from = level(entity_types(set)[start].first()?)?;
    let to = level(class)?;
    let (mut current, reached) = walk(set, &set.links(), start, from, to)?;
    for level in reached..to {
        let mut below = Description::default();
        below.statements.push(typing(CHAIN[level + 1]));
        let link = set.descriptions[current]
            .values(LINKS[level].as_str())
            .next();
        if let Some(uri) = link.and_then(|value| value.uri()) {
            below.uri = Some(uri.into());
            set.descriptions.push(below);
        } else {
            let reference = add(
                set,
                &local_name(CHAIN[level + 1].as_str()).to_lowercase(),
                below,
            );
            set.descriptions[current]
                .statements
                .push(Statement::new(LINKS[level].as_str(), reference));
        }
        current = set.descriptions.len() - 1;
    }
    Some(current)
}

/// Adds a description under a new local id, and returns a reference to it.
pub(super) fn add(
    set: &mut DescriptionSet,
    stem: &str,
    mut description: Description,
) -> NonLiteral {
    let links = set.links();
    let ids = (1..=set.descriptions.len() + 1).map(|number| format!("{stem}-{number}"));
    description.id = ids
        .into_iter()
        .find(|id| links.by_id(id).is_none())
        .map(Into::into);
    let mut reference = NonLiteral::default();
    reference.reference.clone_from(&description.id);
    set.descriptions.push(description);
    reference
}

fn level(class: Term) -> Option<usize> {
    CHAIN.iter().position(|other| *other == class)
}

/// Follows the chain from a description at level `from` towards level `to`, and tells the last
/// description on the way and its level. Where the way forks, there is no answer.
fn walk(
    set: &DescriptionSet,
    links: &Links<'_>,
    start: usize,
    from: usize,
    to: usize,
) -> Option<(usize, usize)> {
    let mut current = start;
    for level in (to..from).rev() {
        let leads_here = |index: &usize| {
            let mut values = set.descriptions[*index].values(LINKS[level].as_str());
            values.any(|value| links.target(value) == Some(current))
        };
        let parents: Vec<_> = (0..set.descriptions.len()).filter(leads_here).collect();
        [current] = parents.try_into().ok()?;
    }
    for (level, link) in LINKS.iter().enumerate().take(to).skip(from) {
        match set.descriptions[current]
            .values(link.as_str())
            .collect::<Vec<_>>()[..]
        {
            [] => return Some((current, level)),
            [value] => match links.target(value) {
                Some(below) => current = below,
                None => {
                    return value
                        .uri()
                        .filter(|uri| !uri.is_empty())
                        .map(|_| (current, level));
                }
            },
            _ => return None,
        }
    }
    (current != start).then_some((current, to))
}
