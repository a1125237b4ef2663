//! Lifting a flat record to a work with its expression, manifestations, copies and agents.
//!
//! The summary says what the record means, and that is stated in SWAP's terms. Then each statement
//! that is not yet in the result is put on the entity that it is about.

mod agents;
mod entities;
mod expression;
mod files;
mod remaining;
mod rights;

use jiff::civil::Date;
use offprint_model::{Description, DescriptionSet};
use offprint_rdf::entity_types;
use offprint_vocab::entity;

use self::entities::Entities;
use crate::summary::Interpretation;

/// The set in SWAP's entities, or `None` if it has them already or is empty.
pub(super) fn lift(set: &DescriptionSet, today: Date) -> Option<DescriptionSet> {
    if has_entities(set) {
        return None;
    }
    let main = set.main()?;
    let flat = Interpretation::of(set);
    let mut lift = Lift {
        set,
        main: &set.descriptions[main],
        flat: &flat,
        entities: Entities::new(set, main),
        is_carried: vec![false; set.descriptions[main].statements.len()],
    };
    lift.identity();
    lift.expression();
    lift.files();
    lift.agents();
    lift.grants();
    lift.rights(today);
    lift.remaining();
    let mut lifted = lift.entities.finish();
    lifted.span = set.span;
    Some(lifted)
}

fn has_entities(set: &DescriptionSet) -> bool {
    const CHAIN: [oxrdf::NamedNodeRef<'static>; 4] = [
        entity::SCHOLARLY_WORK,
        entity::EXPRESSION,
        entity::MANIFESTATION,
        entity::COPY,
    ];
    let is_in_chain = |class| CHAIN.contains(&class);
    offprint_rdf::is_swap(set)
        && entity_types(set)
            .iter()
            .any(|t| t.first().is_some_and(is_in_chain))
}

/// A flat record on its way into entities.
struct Lift<'a> {
    set: &'a DescriptionSet,
    main: &'a Description,
    flat: &'a Interpretation<'a>,
    entities: Entities,
    /// For each statement of the main description, whether the result holds all of it.
    is_carried: Vec<bool>,
}

impl Lift<'_> {
    /// Counts each statement of a property as carried whose whole value is `written`.
    fn carry_equal(&mut self, names: &[&str], written: &str) {
        for (position, statement) in self.main.statements.iter().enumerate() {
            let is_equal = match (statement.value.uri(), statement.value.strings()) {
                (Some(uri), []) => uri == written,
                (None, [string]) => string.text == written,
                _ => false,
            };
            let has_name = || names.iter().any(|name| statement.property.ends_with(name));
            self.is_carried[position] |= is_equal && has_name() && !statement.is_private;
        }
    }
}
