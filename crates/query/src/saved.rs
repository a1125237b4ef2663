//! The queries that come with Offprint.

/// A query that can be run by its name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SavedQuery {
    /// The name, such as `open-copies`.
    pub name: &'static str,
    /// The SPARQL, which starts with a comment that says what it finds.
    pub text: &'static str,
}

impl SavedQuery {
    /// What it finds, in one line.
    pub fn summary(&self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("# ")
    }
}

macro_rules! saved {
    ($($name:literal),* $(,)?) => {
        &[$(SavedQuery { name: $name, text: include_str!(concat!("../queries/", $name, ".rq")) }),*]
    };
}

/// The saved queries.
pub const SAVED_QUERIES: &[SavedQuery] = saved![
    "works",
    "works-by-author",
    "works-by-funder",
    "versions",
    "open-copies",
    "no-open-copy",
    "open-share",
    "embargoes-ending",
    "no-licence",
    "output-by-year",
    "co-authors",
    "subjects",
    "properties",
];
