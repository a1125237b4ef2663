//! Changes single values of a record whose statements are not its elements.

use std::collections::HashMap;

use offprint_model::{DescriptionSet, Record, Span, Text};

use super::node::Node;
use super::writer::escape;
use crate::edit::Edit;
use crate::rewrite::Rewrite;
use crate::white_space::LineBreak;

/// The patcher of the translated syntaxes. It writes a changed string, URI or language wherever the
/// file has just the old one, so never over something that the reader made of it.
pub(super) fn patch(root: Node<'_>, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
    let as_written = |text: &Text| {
        let range = text.span().range()?;
        let is_plain = !root.tree.text.get(range.clone())?.contains('<');
        (is_plain && root.tree.value(range.clone(), LineBreak::Prose) == text.as_str())
            .then_some(range)
    };
    let mut old: HashMap<Span, Vec<&Text>> = HashMap::new();
    for text in texts(&record.set) {
        old.entry(text.span()).or_default().push(text);
    }
    let mut edits = Vec::new();
    for new in texts(fixed) {
        // One place can give several statements, and one change of it is enough.
        let Some(before) = old.get(&new.span()).filter(|before| !before.contains(&new)) else {
            continue;
        };
        if let Some(range) = before.iter().find_map(|text| as_written(text)) {
            let in_attribute = root.tree.text[range.end..].starts_with(['"', '\'']);
            let quotes: &[char] = if in_attribute { &['"', '\''] } else { &[] };
            edits.push(Edit::new(range, escape(new, quotes)));
        }
        old.remove(&new.span());
    }
    (!edits.is_empty()).then(|| Rewrite {
        edits,
        expected: fixed.clone(),
    })
}

/// The strings, URIs and languages that stand somewhere in the file.
fn texts(set: &DescriptionSet) -> impl Iterator<Item = &Text> {
    let of_values = set.statements().flat_map(|statement| {
        let strings = statement.value.strings().iter();
        let strings = strings.flat_map(|string| [Some(&string.text), string.language.as_ref()]);
        strings.chain([statement
            .value
            .as_non_literal()
            .and_then(|v| v.uri.as_ref())])
    });
    let of_descriptions = set.descriptions.iter().map(|d| d.uri.as_ref());
    let texts = of_values.chain(of_descriptions).flatten();
    texts.filter(|text| text.span() != Span::NONE)
}
