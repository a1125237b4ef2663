//! Written text whose indentation and line ends are not yet chosen.

/// Lines, each with its depth.
#[derive(Default)]
pub(crate) struct Lines(Vec<(usize, String)>);

impl Lines {
    pub(crate) fn one(line: String) -> Self {
        Self(vec![(0, line)])
    }

    /// `inner`, one level deeper, between two lines.
    pub(crate) fn block(open: String, inner: Self, close: String) -> Self {
        let inner = inner.0.into_iter().map(|(depth, line)| (depth + 1, line));
        Self(
            [(0, open)]
                .into_iter()
                .chain(inner)
                .chain([(0, close)])
                .collect(),
        )
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The text, with `gap` between lines and `unit` for each level.
    pub(crate) fn join(&self, gap: &str, unit: &str) -> String {
        let mut text = String::new();
        for (index, (depth, line)) in self.0.iter().enumerate() {
            text.push_str(if index == 0 { "" } else { gap });
            text.extend(std::iter::repeat_n(unit, *depth));
            text.push_str(line);
        }
        text
    }

    /// The text as Offprint lays it out.
    pub(crate) fn text(&self) -> String {
        self.join("\n", "  ")
    }
}

impl FromIterator<Self> for Lines {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(parts.into_iter().flat_map(|lines| lines.0).collect())
    }
}
