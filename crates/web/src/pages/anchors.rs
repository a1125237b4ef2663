//! Where on a landing page the IRIs that are minted for a record lead.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};

use maud::{Markup, html};
use offprint_crosswalk::summary::Summary;
use offprint_model::{DescriptionSet, Record};
use offprint_rdf::Mapping;

/// The fragments that are still to be written, by the description at which each stands.
pub(super) struct Anchors(RefCell<HashMap<usize, Vec<String>>>);

impl Anchors {
    pub(super) fn new(record: &Record, work: &Summary<'_>) -> Self {
        let set = &record.set;
        let places = places(set, work);
        let mut fragments = HashMap::<_, Vec<_>>::new();
        for (index, name) in Mapping::minted_names(record).enumerate() {
            let has_uri = set.descriptions[index]
                .uri
                .as_ref()
                .is_some_and(|uri| !uri.is_empty());
            let place = places[index].or(work.description);
            if let (false, Some(place), Some((_, fragment))) =
                (has_uri, place, name.split_once('#'))
            {
                fragments
                    .entry(place)
                    .or_default()
                    .push(fragment.to_owned());
            }
        }
        Self(fragments.into())
    }

    /// The anchors of a description, the first time that the page shows it.
    pub(super) fn at(&self, description: Option<usize>) -> Markup {
        let fragments = description.and_then(|index| self.0.borrow_mut().remove(&index));
        html! { @for fragment in fragments.into_iter().flatten() { span.anchor id=(fragment) {} } }
    }
}

/// For each description, the one at which it stands: itself if the page has a place for it, else
/// the nearest that links to it. So an affiliation stands at its author, and a journal at a version.
fn places(set: &DescriptionSet, work: &Summary<'_>) -> Vec<Option<usize>> {
    let contributors = work.entities().flat_map(|entity| &entity.contributors);
    let agents = work
        .authors
        .iter()
        .chain(contributors.map(|(_, agent)| agent));
    let entities = work.entities().filter_map(|entity| entity.description);
    let mut pending: VecDeque<_> = entities
        .chain(agents.filter_map(|a| a.description))
        .collect();

    let mut places = vec![None; set.descriptions.len()];
    pending.retain(|index| places[*index].replace(*index).is_none());
    let links = set.links();
    while let Some(index) = pending.pop_front() {
        let statements = set.descriptions[index].statements.iter();
        for target in statements.filter_map(|statement| links.target(&statement.value)) {
            if places[target].is_none() {
                places[target] = places[index];
                pending.push_back(target);
            }
        }
    }
    places
}
