//! What a writer could not carry.

use std::collections::BTreeMap;

/// Counts of what a syntax cannot carry, by property.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Losses(BTreeMap<(String, &'static str), u64>);

impl Losses {
    /// Counts one loss on a property. `what` is a plural, such as `value URIs`.
    pub fn add(&mut self, property: &str, what: &'static str) {
        *self.0.entry((property.to_owned(), what)).or_default() += 1;
    }

    /// Adds the counts of another batch.
    pub fn merge(&mut self, other: Self) {
        for (key, count) in other.0 {
            *self.0.entry(key).or_default() += count;
        }
    }

    /// Whether nothing was lost.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The property URI, what was lost of it, and how often. The property is empty for a loss in a
    /// resource URI, a local id or a header.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &'static str, u64)> {
        self.0
            .iter()
            .map(|((property, what), count)| (property.as_str(), *what, *count))
    }
}
