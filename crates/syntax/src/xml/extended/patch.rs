//! Changes an extended record, in which one element can make several statements.

use std::collections::HashMap;

use offprint_model::{Description, DescriptionSet, Record, Span, Statement, Text};

use crate::edit::Edit;
use crate::rewrite::Rewrite;
use crate::xml::node::Node;
use crate::xml::patch_flat;
use crate::xml::writer::escape;

/// An old statement, and what the fixes have left of it.
type Change<'a> = (&'a Statement, Option<&'a Statement>);

pub(super) fn patch(root: Node<'_>, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
    let syntax = record.syntax?;
    let descriptions = record.set.descriptions.iter().zip(&fixed.descriptions);
    let mut edits = Vec::new();
    for (index, (old, new)) in descriptions.enumerate() {
        let (of_elements, of_parts): (Vec<_>, Vec<_>) = changes(old, new)
            .into_iter()
            .partition(|(old, _)| index == 0 && is_plain_element(root, old.span));
        if index == 0 {
            let (old, new) = one_for_each_element(&of_elements, new);
            edits.extend(patch_flat::rewrite(root, syntax, &old, &new).edits);
        }
        // A value that is split needs new elements, without which its rest would be lost.
        if new
            .statements
            .iter()
            .all(|statement| statement.span != Span::NONE)
        {
            edits.extend(
                of_parts
                    .into_iter()
                    .flat_map(|change| text_edits(root, change)),
            );
        }
    }
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|edit, earlier| edit.range == earlier.range && !edit.range.is_empty());
    let expected = fixed.clone();
    Some(Rewrite { edits, expected })
}

fn is_plain_element(root: Node<'_>, span: Span) -> bool {
    let node = span
        .range()
        .and_then(|range| root.tree.node_at(range.start));
    node.is_some_and(|node| !node.has_children())
}

/// Pairs each statement with the one at its place that has its property, or else a new property.
fn changes<'a>(old: &'a Description, new: &'a Description) -> Vec<Change<'a>> {
    let by_span = |description: &'a Description| {
        let mut statements: HashMap<Span, Vec<&Statement>> = HashMap::new();
        for statement in &description.statements {
            statements
                .entry(statement.span)
                .or_default()
                .push(statement);
        }
        statements
    };
    let (before, after) = (by_span(old), by_span(new));
    let change = |statement: &'a Statement| {
        let candidates = after.get(&statement.span).into_iter().flatten().copied();
        let is_renamed = |new: &&Statement| {
            (before[&statement.span].iter()).all(|old| old.property != new.property)
        };
        let same = candidates
            .clone()
            .find(|new| new.property == statement.property);
        (
            statement,
            same.or_else(|| candidates.clone().find(is_renamed)),
        )
    };
    old.statements.iter().map(change).collect()
}

/// The record before and after, with one statement for each element: one that holds its text and
/// has changed, or else its first. Statements that were added keep their places among them.
fn one_for_each_element(
    changes: &[Change<'_>],
    new: &Description,
) -> (DescriptionSet, DescriptionSet) {
    fn written(statement: &Statement) -> Option<&str> {
        statement.value.text().or(statement.value.uri())
    }
    let mut chosen: HashMap<Span, Change<'_>> = HashMap::new();
    for &(old, new) in changes {
        let first = chosen.entry(old.span).or_insert((old, new));
        if first.1 == Some(first.0) && new != Some(old) && written(old) == written(first.0) {
            *first = (old, new);
        }
    }
    let is_chosen = |statement: &Statement, side: fn(Change<'_>) -> Option<&Statement>| {
        let one = chosen.get(&statement.span).copied().and_then(side);
        one.is_some_and(|one| std::ptr::eq(one, statement))
    };
    let set = |statements: Vec<&Statement>| {
        let mut main = Description::default();
        main.statements.extend(statements.into_iter().cloned());
        DescriptionSet::new(vec![main])
    };
    let before = changes
        .iter()
        .map(|(old, _)| *old)
        .filter(|s| is_chosen(s, |c| Some(c.0)));
    let after = (new.statements.iter()).filter(|s| s.span == Span::NONE || is_chosen(s, |c| c.1));
    (set(before.collect()), set(after.collect()))
}

/// The edits for a changed text in an attribute or in a nested element.
fn text_edits(root: Node<'_>, (old, new): Change<'_>) -> Vec<Edit> {
    fn texts(statement: &Statement) -> impl Iterator<Item = Option<&Text>> {
        let uri = statement
            .value
            .as_non_literal()
            .and_then(|value| value.uri.as_ref());
        let strings = statement.value.strings().iter();
        let parts = [Some(&statement.property), uri];
        parts
            .into_iter()
            .chain(strings.map(|string| Some(&string.text)))
    }
    let edit = |(index, (old, new)): (usize, (Option<&Text>, Option<&Text>))| {
        let (old, new) = old.zip(new).filter(|(old, new)| old != new)?;
        let range = old.span().range()?;
        let written = root.tree.text.get(range.clone())?;
        if index == 0 {
            // The property of an attribute ends in its name.
            let name = new.strip_prefix(old.strip_suffix(written)?)?;
            return Some(Edit::new(range, name));
        }
        (!written.contains('<')).then(|| Edit::new(range, escape(new, &['"', '\''])))
    };
    let pairs = new.into_iter().flat_map(|new| texts(old).zip(texts(new)));
    pairs.enumerate().filter_map(edit).collect()
}
