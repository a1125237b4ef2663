//! The order of authors, from `bibo:authorList`.

use std::collections::VecDeque;

use offprint_vocab::bibo;
use oxrdf::vocab::rdf;
use rustc_hash::FxHashMap;

use super::descriptions::Resources;
use super::document::{Document, Id, Triple};
use crate::mapping::names_a_creator;

/// Puts creators in the order of their list, and removes the list. One that is ill-formed, or that
/// names other people than the creator statements do, stays as it is written.
pub(super) fn restore_author_order(document: &Document, resources: &mut Resources) {
    let is_creator = |t: &Triple| document.iri(t.predicate).is_some_and(names_a_creator);
    let is_list = |t: &Triple| document.is(t.predicate, bibo::AUTHOR_LIST);
    for index in 0..resources.list.len() {
        let triples = &resources.list[index].triples;
        let mut heads = triples.iter().filter(|triple| is_list(triple));
        let (Some(&head), None) = (heads.next(), heads.next()) else {
            continue;
        };
        let creators: Vec<_> = triples.iter().copied().filter(is_creator).collect();
        let Some(cells) = cells(document, resources, head.object) else {
            continue;
        };
        let Some(ordered) = in_order(&creators, &cells) else {
            continue;
        };

        for (cell, item) in cells {
            let cell = resources.get(cell);
            (cell.triples, cell.references) = (Vec::new(), 0);
            let item = resources.get(item);
            item.references = item.references.saturating_sub(1);
        }
        // A creator who is listed twice now has two statements.
        for creator in &ordered {
            resources.get(creator.object).references += 1;
        }
        for creator in &creators {
            resources.get(creator.object).references -= 1;
        }
        let triples = &mut resources.list[index].triples;
        triples.retain(|triple| !is_list(triple));
        let first = triples.iter().position(is_creator).unwrap_or_default();
        triples.retain(|triple| !is_creator(triple));
        triples.splice(first..first, ordered);
    }
}

/// The cells of a list with their items, if nothing else refers to a cell. That rules out a cycle.
fn cells(document: &Document, resources: &mut Resources, head: Id) -> Option<Vec<(Id, Id)>> {
    let mut cells = Vec::new();
    let mut next = head;
    while !document.is(next, rdf::NIL) {
        let cell = resources.get(next);
        if cell.references != 1 || cell.triples.len() != 2 || document.iri(next).is_some() {
            return None;
        }
        let object = |of| {
            cell.triples
                .iter()
                .find(|t| document.is(t.predicate, of))
                .map(|t| t.object)
        };
        cells.push((next, object(rdf::FIRST)?));
        next = object(rdf::REST)?;
    }
    (cells.len() > 1).then_some(cells)
}

fn in_order(creators: &[Triple], cells: &[(Id, Id)]) -> Option<Vec<Triple>> {
    // For each creator, the statements that wait for a place, and one to repeat after them.
    let mut waiting = FxHashMap::<Id, (VecDeque<Triple>, Triple)>::default();
    for creator in creators {
        waiting
            .entry(creator.object)
            .or_insert((VecDeque::new(), *creator))
            .0
            .push_back(*creator);
    }
    let ordered = cells.iter().map(|(_, item)| {
        let (unplaced, again) = waiting.get_mut(item)?;
        Some(unplaced.pop_front().unwrap_or(*again))
    });
    let ordered = ordered.collect::<Option<Vec<_>>>()?;
    waiting
        .values()
        .all(|(unplaced, _)| unplaced.is_empty())
        .then_some(ordered)
}
