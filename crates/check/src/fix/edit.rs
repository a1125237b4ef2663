//! Changes to a description set.

use offprint_model::{Description, DescriptionSet, Statement};
use oxrdf::NamedNodeRef;
use rustc_hash::FxHashSet;

use super::{Fix, placement, set};
use crate::check::Site;

/// One change. Sites and indexes are those of the set before any change of the same round.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Replace(Site, Statement),
    Remove(Site),
    /// Adds a statement before the one at the site, or at the end of its description.
    Insert(Site, Statement),
    /// Moves a statement to the entity of this type that it is about.
    Move(Site, NamedNodeRef<'static>),
    SetUri(usize, Option<String>),
    /// Changes the local id of a description, and every reference to it.
    Rename(usize, String),
    /// Makes the value of a statement a new description.
    Describe(Site, Description),
    RemoveDescription(usize),
}

impl Edit {
    /// The place that no other edit of the same round may touch.
    fn claim(&self) -> Option<Site> {
        match self {
            Self::Replace(site, _)
            | Self::Remove(site)
            | Self::Move(site, _)
            | Self::Describe(site, _) => Some(*site),
            Self::SetUri(index, _) | Self::Rename(index, _) | Self::RemoveDescription(index) => {
                Some(Site::of(*index))
            }
            Self::Insert(..) => None,
        }
    }
}

/// Applies the fixes that do not get in each other's way, and tells how many those were.
pub(super) fn apply<'a>(
    set: &mut DescriptionSet,
    fixes: impl IntoIterator<Item = &'a Fix>,
) -> usize {
    let mut round = Round::default();
    let mut applied = 0;
    for fix in fixes {
        let claims = || fix.edits.iter().filter_map(Edit::claim);
        if claims().all(|site| !round.claimed.contains(&site)) {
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
    claimed: FxHashSet<Site>,
    removed: FxHashSet<Site>,
    inserted: Vec<(Site, Statement)>,
    renamed: Vec<(usize, String)>,
}

impl Round {
    fn start(&mut self, record: &mut DescriptionSet, edit: Edit) {
        match edit {
            Edit::Replace(site, statement) => *at(record, site) = statement,
            Edit::Remove(site) => _ = self.removed.insert(site),
            Edit::Insert(site, statement) => self.inserted.push((site, statement)),
            Edit::Move(site, class) => {
                if let Some(target) = placement::prepare(record, site.description, class) {
                    self.inserted
                        .push((Site::of(target), at(record, site).clone()));
                    self.removed.insert(site);
                }
            }
            Edit::SetUri(index, Some(uri)) => set(&mut record.descriptions[index].uri, uri),
            Edit::SetUri(index, None) => record.descriptions[index].uri = None,
            Edit::Rename(index, id) => self.renamed.push((index, id)),
            Edit::Describe(site, description) => {
                at(record, site).value = placement::add(record, "agent", description).into();
            }
            Edit::RemoveDescription(index) => _ = self.removed.insert(Site::of(index)),
        }
    }

    fn finish(mut self, record: &mut DescriptionSet) {
        self.inserted
            .sort_by_key(|(site, _)| (site.description, site.statement.unwrap_or(usize::MAX)));
        let mut inserted = self.inserted.into_iter().peekable();
        for (index, description) in record.descriptions.iter_mut().enumerate() {
            let old = std::mem::take(&mut description.statements)
                .into_iter()
                .enumerate();
            let old = old.map(|(number, statement)| (Site::at(index, number), Some(statement)));
            for (site, statement) in old.chain([(Site::of(index), None)]) {
                while let Some((_, new)) = inserted.next_if(|(before, _)| *before == site) {
                    description.statements.push(new);
                }
                description
                    .statements
                    .extend(statement.filter(|_| !self.removed.contains(&site)));
            }
        }
        for (index, id) in self.renamed {
            rename(record, index, &id);
        }
        let mut indexes = 0..;
        let is_kept = |index| !self.removed.contains(&Site::of(index));
        record
            .descriptions
            .retain(|_| indexes.next().is_some_and(is_kept));
    }
}

fn at(record: &mut DescriptionSet, site: Site) -> &mut Statement {
    let statement = site.statement.expect("the site of a statement");
    &mut record.descriptions[site.description].statements[statement]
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
