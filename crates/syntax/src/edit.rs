//! Replacements in a text.

use std::ops::Range;

/// Replaces a range of bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

impl Edit {
    pub(crate) fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }
}

/// The line end that a text uses.
pub(crate) fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(end) if end.starts_with("\r\n") => "\r\n",
        Some(end) if end.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// Puts edits in order and drops repeats. `None` if two of them overlap.
pub(crate) fn ordered(mut edits: Vec<Edit>) -> Option<Vec<Edit>> {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|a, b| a == b && !a.range.is_empty());
    edits
        .is_sorted_by(|a, b| a.range.end <= b.range.start)
        .then_some(edits)
}

/// The stretch `within` of a text after ordered edits, which all lie in it.
pub(crate) fn apply(text: &str, within: Range<usize>, edits: &[Edit]) -> String {
    let mut edited = String::with_capacity(within.len());
    let mut at = within.start;
    for edit in edits {
        edited.push_str(&text[at..edit.range.start]);
        edited.push_str(&edit.text);
        at = edit.range.end;
    }
    edited + &text[at..within.end]
}

/// The edits of an original text that have the effect of `first` and then `second`.
/// `middle` is the text between the two.
pub(crate) fn compose(first: &[Edit], middle: &str, second: &[Edit]) -> Vec<Edit> {
    // Where each first edit stands in `middle`.
    let mut placed = Vec::with_capacity(first.len());
    let mut anchor = (0, 0);
    for edit in first {
        let start = anchor.1 + (edit.range.start - anchor.0);
        anchor = (edit.range.end, start + edit.text.len());
        placed.push(start..anchor.1);
    }
    // Edits of either list that touch each other become one.
    let mut composed = Vec::new();
    let mut i = 0;
    let mut j = 0;
    let mut anchor = (0, 0);
    while let Some(start) = placed
        .get(i)
        .into_iter()
        .chain(second.get(j).map(|e| &e.range))
        .map(|r| r.start)
        .min()
    {
        let from = j;
        let original_start = anchor.0 + (start - anchor.1);
        let mut end = start;
        loop {
            if let Some(range) = placed.get(i).filter(|range| range.start <= end) {
                (end, anchor) = (end.max(range.end), (first[i].range.end, range.end));
                i += 1;
            } else if let Some(edit) = second.get(j).filter(|edit| edit.range.start <= end) {
                end = end.max(edit.range.end);
                j += 1;
            } else {
                break;
            }
        }
        composed.push(Edit::new(
            original_start..anchor.0 + (end - anchor.1),
            apply(middle, start..end, &second[from..j]),
        ));
    }
    composed
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_edits(random: &mut fastrand::Rng, length: usize) -> Vec<Edit> {
        let mut cuts: Vec<_> = (0..2 * random.usize(..4))
            .map(|_| random.usize(..=length))
            .collect();
        cuts.sort_unstable();
        cuts.chunks(2)
            .map(|cut| Edit::new(cut[0]..cut[1], &"XYZ"[..random.usize(..4)]))
            .collect()
    }

    #[test]
    fn composed_edits_do_what_the_two_rounds_do() {
        let text = "abcdefghijkl";
        let whole = |text: &str, edits: &[Edit]| apply(text, 0..text.len(), edits);
        for seed in 0..2000 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let first = random_edits(random, text.len());
            let middle = whole(text, &first);
            let second = random_edits(random, middle.len());
            assert_eq!(
                whole(text, &compose(&first, &middle, &second)),
                whole(&middle, &second)
            );
        }
    }
}
