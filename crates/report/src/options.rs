//! The options of a report.

use offprint_model::{Rule, Severity};

/// What a report shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether `text` and `summary` use ANSI colours.
    pub colour: bool,
    /// Whether `text` shows notes. Otherwise it only counts them.
    pub notes: bool,
    /// Whether `text` shows every finding as it comes. Otherwise it groups a fault that repeats.
    pub all: bool,
    /// The severity from which `junit` fails a record.
    pub fail_on: Severity,
    /// The rules that findings may name, for the formats that describe them.
    pub rules: Vec<Rule>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            colour: false,
            notes: false,
            all: false,
            fail_on: Severity::Error,
            rules: vec![],
        }
    }
}
