//! Changes to a description set.

use offprint_model::{Description, DescriptionSet, Statement};
use oxrdf::NamedNodeRef;
use rustc_hash::FxHashSet;

use super::{Fix, placement, set};
use crate::Position;

/// One change. Positions and indexes are those of the set before any change of the same round.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Replace(Position, Statement),
    Remove(Position),
    /// Adds a statement before the one at the position, or at the end of its description.
    Insert(Position, Statement),
    /// Moves a statement to the entity of this type that it is about.
    Move(Position, NamedNodeRef<'static>),
    SetUri(usize, Option<String>),
    /// Changes the local id of a description, and every reference to it.
    Rename(usize, String),
    /// Makes the value of a statement a new description.
    Describe(Position, Description),
    RemoveDescription(usize),
}

impl Edit {
    /// The place that no other edit of the same round may touch.
    fn claim(&self) -> Option<Position> {
        match self {
            Self::Replace(position, _)
            | Self::Remove(position)
            | Self::Move(position, _)
            | Self::Describe(position, _) => Some(*position),
            Self::SetUri(index, _) | Self::Rename(index, _) | Self::RemoveDescription(index) => {
                Some(Position::of(*index))
            }
            Self::Insert(..) => None,
        }
    }
}

/// Applies the fixes that do not get in each other's way, and tells how many those were.
pub(crate) fn apply<'a>(
    set: &mut DescriptionSet,
    fixes: impl IntoIterator<Item = &'a Fix>,
) -> usize {
    let mut round = Round::default();
    let mut applied = 0;
    for fix in fixes {
        let claims = || fix.edits.iter().filter_map(Edit::claim);
        if claims().all(|position| !round.claimed.contains(&position)) {
            round.claimed.extend(claims());
            fix.edits
                .iter()
                .for_each(|edit| round.start(set, edit.clone()));
            applied += 1;
        }
    }
    round.finish(set);
    applied
}

/// Whatever would shift an index or break a reference waits here until the end of the round.
#[derive(Default)]
struct Round {
    claimed: FxHashSet<Position>,
    removed: FxHashSet<Position>,
    inserted: Vec<(Position, Statement)>,
    renamed: Vec<(usize, String)>,
}

impl Round {
    fn start(&mut self, record: &mut DescriptionSet, edit: Edit) {
        match edit {
            Edit::Replace(position, statement) => *at(record, position) = statement,
            Edit::Remove(position) => _ = self.removed.insert(position),
            Edit::Insert(position, statement) => self.inserted.push((position, statement)),
            Edit::Move(position, class) => {
                if let Some(target) = placement::prepare(record, position.description, class) {
                    self.inserted
                        .push((Position::of(target), at(record, position).clone()));
                    self.removed.insert(position);
                }
            }
            Edit::SetUri(index, Some(uri)) => set(&mut record.descriptions[index].uri, uri),
            Edit::SetUri(index, None) => record.descriptions[index].uri = None,
            Edit::Rename(index, id) => self.renamed.push((index, id)),
            Edit::Describe(position, description) => {
                at(record, position).value = placement::add(record, "agent", description).into();
            }
            Edit::RemoveDescription(index) => _ = self.removed.insert(Position::of(index)),
        }
    }

    fn finish(mut self, record: &mut DescriptionSet) {
        self.inserted.sort_by_key(|(position, _)| {
            (
                position.description,
                position.statement.unwrap_or(usize::MAX),
            )
        });
        let mut inserted = self.inserted.into_iter().peekable();
        for (index, description) in record.descriptions.iter_mut().enumerate() {
            let old = std::mem::take(&mut description.statements)
                .into_iter()
                .enumerate();
            let old = old.map(|(number, statement)| (Position::at(index, number), Some(statement)));
            for (position, statement) in old.chain([(Position::of(index), None)]) {
                while let Some((_, new)) = inserted.next_if(|(before, _)| *before == position) {
                    description.statements.push(new);
                }
                description
                    .statements
                    .extend(statement.filter(|_| !self.removed.contains(&position)));
            }
        }
        for (index, id) in self.renamed {
            rename(record, index, &id);
        }
        let mut indexes = 0..;
        let is_kept = |index| !self.removed.contains(&Position::of(index));
        record
            .descriptions
            .retain(|_| indexes.next().is_some_and(is_kept));
    }
}

fn at(record: &mut DescriptionSet, position: Position) -> &mut Statement {
    let statement = position.statement.expect("the position of a statement");
    &mut record.descriptions[position.description].statements[statement]
}

fn rename(record: &mut DescriptionSet, index: usize, new: &str) {
    if record
        .descriptions
        .iter()
        .any(|other| other.id.as_deref() == Some(new))
    {
        return;
    }
    let old = record.descriptions[index].id.clone();
    set(&mut record.descriptions[index].id, new);
    let statements = record
        .descriptions
        .iter_mut()
        .flat_map(|d| &mut d.statements);
    for value in statements.filter_map(|statement| statement.value.as_non_literal_mut()) {
        for link in [&mut value.reference, &mut value.uri]
            .into_iter()
            .filter(|link| **link == old)
        {
            set(link, new);
        }
    }
}
