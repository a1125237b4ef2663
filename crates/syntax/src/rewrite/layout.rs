//! Adds and removes parts of a text in the layout of their neighbours.

use std::ops::Range;

use crate::edit::{Edit, line_end};
use crate::lines::Lines;
use crate::white_space::is_space;

/// The white space before an offset.
pub(crate) fn gap(text: &str, at: usize) -> &str {
    &text[text[..at].trim_end_matches(is_space).len()..at]
}

/// The indentation of what starts at an offset, if it is the first thing on its line.
pub(crate) fn indent(text: &str, at: usize) -> Option<&str> {
    gap(text, at)
        .rsplit_once(['\n', '\r'])
        .map(|(_, indent)| indent)
}

/// Removes a part, and its lines if it has them to itself.
pub(crate) fn remove(text: &str, range: Range<usize>) -> Edit {
    let after = text[range.end..].trim_start_matches([' ', '\t']);
    let Some(indent) = indent(text, range.start).filter(|_| after.starts_with(['\n', '\r'])) else {
        return Edit::new(range, "");
    };
    let before = &text[..range.start - indent.len()];
    let line_end = if before.ends_with("\r\n") { 2 } else { 1 };
    Edit::new(before.len() - line_end..text.len() - after.len(), "")
}

/// Lays out new parts like one that is there.
pub(crate) struct Layout<'a> {
    pub(crate) text: &'a str,
    /// One level of indentation.
    pub(crate) unit: &'a str,
    /// What stands between parts on one line.
    pub(crate) space: &'a str,
}

impl Layout<'_> {
    /// The text of lines that stand where the part at `at` does.
    pub(crate) fn like(&self, at: usize, lines: &Lines) -> String {
        match indent(self.text, at) {
            Some(indent) => lines.join(&[line_end(self.text), indent].concat(), self.unit),
            None => lines.join(self.space, ""),
        }
    }

    /// Puts a part after a sibling.
    pub(crate) fn after(&self, sibling: &Range<usize>, lines: &Lines) -> Edit {
        // A comment at the end of the sibling's line stays with it.
        let rest = &self.text[sibling.end..];
        let line =
            indent(self.text, sibling.start).and_then(|_| Some(rest.split_once(['\n', '\r'])?.0));
        let is_aside = |line: &&str| {
            let line = line.trim();
            line.is_empty()
                || line.starts_with('#')
                || line.starts_with("<!--") && line.find("-->") == Some(line.len() - 3)
        };
        let at = sibling.end + line.filter(is_aside).map_or(0, str::len);
        self.insert(at, sibling.start, lines)
    }

    /// Puts a part before a sibling.
    pub(crate) fn before(&self, sibling: &Range<usize>, lines: &Lines) -> Edit {
        self.insert(
            sibling.start - gap(self.text, sibling.start).len(),
            sibling.start,
            lines,
        )
    }

    fn insert(&self, at: usize, sibling: usize, lines: &Lines) -> Edit {
        Edit::new(
            at..at,
            [gap(self.text, sibling), &self.like(sibling, lines)].concat(),
        )
    }
}
