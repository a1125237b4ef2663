//! The edits from one description set to another, in the syntaxes of the abstract model.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use offprint_model::{
    Description, DescriptionSet, Representation, Span, Statement, Text, Value, ValueString,
};

use super::Rewrite;
use super::layout::{self, Layout};
use crate::edit::{self, Edit};
use crate::lines::Lines;

/// A part of a description, a statement or a value string that holds one text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    ResourceUri,
    ResourceId,
    Property,
    ValueUri,
    ValueId,
    VocabularyScheme,
    Language,
    SyntaxScheme,
    Text,
}

/// How one syntax writes and changes the parts of a set. An owner is known by where it starts.
pub(crate) trait Dialect {
    /// What stands between parts on one line.
    const SPACE: &str;

    /// Fills, changes or empties a slot.
    fn set(&self, owner: usize, slot: Slot, value: Option<&str>) -> Option<Vec<Edit>>;
    /// Marks a value string as literal or not.
    fn set_literal(&self, string: usize, is_literal: bool) -> Option<Vec<Edit>>;
    fn statement(&self, statement: &Statement) -> Lines;
    fn description(&self, description: &Description, statements: Lines) -> Lines;
}

pub(crate) fn rewrite<D: Dialect>(
    text: &str,
    dialect: &D,
    old: &DescriptionSet,
    new: &DescriptionSet,
) -> Option<Rewrite> {
    let written = old
        .descriptions
        .iter()
        .flat_map(|description| groups(&description.statements));
    let mut differ = EditBuilder {
        dialect,
        layout: Layout {
            text,
            unit: unit(text, old).unwrap_or("  "),
            space: D::SPACE,
        },
        written: written.map(|group| (group[0].span, group)).collect(),
        edits: Vec::new(),
    };
    let by_span: HashMap<_, _> = old.descriptions.iter().map(|d| (d.span, d)).collect();
    let spans: Vec<_> = old
        .descriptions
        .iter()
        .map(|description| description.span)
        .collect();
    differ.siblings(
        &spans,
        new.descriptions
            .iter()
            .map(|description| (description.span, description)),
        |differ, description| differ.description(by_span.get(&description.span)?, description),
        EditBuilder::new_description,
    )?;
    Some(Rewrite {
        edits: differ.edits,
        expected: new.clone(),
    })
}

/// How much deeper a statement is indented than its description.
fn unit<'a>(text: &'a str, set: &DescriptionSet) -> Option<&'a str> {
    let description = set.descriptions.first()?;
    let indent = |span: Span| layout::indent(text, span.range()?.start);
    indent(description.statements.first()?.span)?.strip_prefix(indent(description.span)?)
}

/// The statements that were written as one, because it had several literal strings.
fn groups(statements: &[Statement]) -> impl Iterator<Item = &[Statement]> {
    statements.chunk_by(|a, b| a.span == b.span && a.span != Span::NONE)
}

struct EditBuilder<'a, D> {
    dialect: &'a D,
    layout: Layout<'a>,
    written: HashMap<Span, &'a [Statement]>,
    edits: Vec<Edit>,
}

impl<D: Dialect> EditBuilder<'_, D> {
    /// Changes the parts that keep their place, writes the others after them, and removes the rest.
    fn siblings<T: Copy>(
        &mut self,
        old: &[Span],
        new: impl Iterator<Item = (Span, T)>,
        change: impl Fn(&mut Self, T) -> Option<()>,
        write: impl Fn(&Self, T) -> Lines,
    ) -> Option<()> {
        let mut left: HashSet<_> = old.iter().copied().collect();
        let mut last: Option<Range<usize>> = None;
        for (span, part) in new {
            let is_in_order =
                |range: &Range<usize>| last.as_ref().is_none_or(|last| last.end <= range.start);
            if let Some(range) = span
                .range()
                .filter(is_in_order)
                .filter(|_| left.remove(&span))
            {
                let mark = self.edits.len();
                if change(self, part).is_none() {
                    self.edits.truncate(mark);
                    self.edits.push(Edit::new(
                        range.clone(),
                        self.layout.like(range.start, &write(self, part)),
                    ));
                }
                last = Some(range);
            } else {
                self.edits.push(match &last {
                    Some(last) => self.layout.after(last, &write(self, part)),
                    None => self
                        .layout
                        .before(&old.first()?.range()?, &write(self, part)),
                });
            }
        }
        let removed = old
            .iter()
            .filter(|span| left.contains(span))
            .filter_map(|span| span.range());
        self.edits
            .extend(removed.map(|range| layout::remove(self.layout.text, range)));
        Some(())
    }

    fn description(&mut self, old: &Description, new: &Description) -> Option<()> {
        let slots = [
            (Slot::ResourceUri, old.uri.as_ref(), new.uri.as_ref()),
            (Slot::ResourceId, old.id.as_ref(), new.id.as_ref()),
        ];
        self.edits.extend(self.slots(old.span, slots)?);
        let spans: Vec<_> = groups(&old.statements).map(|group| group[0].span).collect();
        self.siblings(
            &spans,
            groups(&new.statements).map(|group| (group[0].span, group)),
            |differ, group| {
                differ
                    .statement(group)
                    .map(|edits| differ.edits.extend(edits))
            },
            Self::new_statement,
        )
    }

    fn new_description(&self, description: &Description) -> Lines {
        let statements = groups(&description.statements).map(|group| self.new_statement(group));
        self.dialect.description(description, statements.collect())
    }

    /// A statement that has moved takes its own text along, with the comments in it.
    fn new_statement(&self, group: &[Statement]) -> Lines {
        let moved = || {
            let edits = edit::ordered(self.statement(group)?)?;
            Some(Lines::one(edit::apply(
                self.layout.text,
                group[0].span.range()?,
                &edits,
            )))
        };
        moved().unwrap_or_else(|| {
            group
                .iter()
                .map(|statement| self.dialect.statement(statement))
                .collect()
        })
    }

    /// The edits inside a written statement, or `None` if it has to be written anew.
    fn statement(&self, group: &[Statement]) -> Option<Vec<Edit>> {
        let span = group[0].span;
        let old = Parts::of(self.written.get(&span)?)?;
        let new = Parts::of(group)?;
        let slots = [
            (Slot::Property, Some(old.property), Some(new.property)),
            (Slot::VocabularyScheme, old.scheme, new.scheme),
            (Slot::ValueUri, old.uri, new.uri),
            (Slot::ValueId, old.reference, new.reference),
        ];
        let mut edits = self
            .slots(span, slots)
            .filter(|_| old.representations == new.representations)?;
        let mut kept = new.strings.iter().peekable();
        for string in &old.strings {
            let range = string.span.range()?;
            let Some(fixed) = kept.next_if(|fixed| {
                old.strings.len() == new.strings.len() || fixed.span == string.span
            }) else {
                edits.push(layout::remove(self.layout.text, range));
                continue;
            };
            let slots = [
                (Slot::Text, Some(&string.text), Some(&fixed.text)),
                (
                    Slot::Language,
                    string.language.as_ref(),
                    fixed.language.as_ref(),
                ),
                (
                    Slot::SyntaxScheme,
                    string.scheme.as_ref(),
                    fixed.scheme.as_ref(),
                ),
            ];
            edits.extend(self.slots(string.span, slots)?);
            if old.is_literal != new.is_literal {
                edits.extend(self.dialect.set_literal(range.start, new.is_literal)?);
            }
        }
        kept.peek().is_none().then_some(edits)
    }

    fn slots<const N: usize>(
        &self,
        owner: Span,
        slots: [(Slot, Option<&Text>, Option<&Text>); N],
    ) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for (slot, _, new) in slots.into_iter().filter(|(_, old, new)| old != new) {
            edits.extend(
                self.dialect
                    .set(owner.range()?.start, slot, new.map(Text::as_str))?,
            );
        }
        Some(edits)
    }
}

/// A statement as it is written.
struct Parts<'a> {
    property: &'a Text,
    is_literal: bool,
    uri: Option<&'a Text>,
    reference: Option<&'a Text>,
    scheme: Option<&'a Text>,
    strings: Vec<&'a ValueString>,
    representations: &'a [Representation],
}

impl<'a> Parts<'a> {
    /// `None` if the statements cannot be written as one.
    fn of(group: &'a [Statement]) -> Option<Self> {
        let first = group.first()?;
        let is_like_first =
            |s: &Statement| s.property == first.property && matches!(s.value, Value::Literal(_));
        let value = first.value.as_non_literal();
        (group.len() == 1 || group.iter().all(is_like_first)).then(|| Self {
            property: &first.property,
            is_literal: value.is_none(),
            uri: value.and_then(|value| value.uri.as_ref()),
            reference: value.and_then(|value| value.reference.as_ref()),
            scheme: value.and_then(|value| value.scheme.as_ref()),
            strings: group
                .iter()
                .flat_map(|statement| statement.value.strings())
                .collect(),
            representations: value.map_or(&[], |value| &value.representations),
        })
    }
}
