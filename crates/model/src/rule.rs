//! The documentation of a rule.

use std::borrow::Cow;

use crate::{Finding, Severity};

/// The rule for a row of a DCTAP table that is left out.
pub const SKIPPED_ROW: Rule = Rule::new(
    "dctap/skipped-row",
    Severity::Warning,
    "Every row of a DCTAP profile can be understood.",
    "The row has an unknown prefix or constraint type, prose where a value belongs, a misspelt \
     DSpace field, or a reference to a shape that is not there. \
     Records are checked against the other rows, so one may pass that \
     this row would fail. Correct the cell that the finding names.",
);

/// The rule for a row of a DCTAP table that one record cannot be checked against.
pub const UNCHECKED_ROW: Rule = Rule::new(
    "dctap/unchecked-row",
    Severity::Warning,
    "A record shows the field that a row of a DCTAP profile names.",
    "A row names a field of an export, such as dc.identifier.doi, that is read as the same property \
     as other fields. The record has that property, but its syntax does not say from which field. \
     So it is not checked against the row. Check the export itself, or name the property in the row.",
);

/// A rule that findings name, as `offprint explain` and the manual present it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The id, such as `syntax/malformed-xml`.
    pub id: Cow<'static, str>,
    /// The gravest severity that its findings have.
    pub severity: Severity,
    /// What it demands, in one line.
    pub summary: Cow<'static, str>,
    /// Why it exists and how to satisfy it, in a short paragraph.
    pub explanation: Cow<'static, str>,
}

impl Rule {
    /// A rule that is written in Rust. Those of the profiles are read from their shapes.
    pub const fn new(
        id: &'static str,
        severity: Severity,
        summary: &'static str,
        explanation: &'static str,
    ) -> Self {
        Self {
            id: Cow::Borrowed(id),
            severity,
            summary: Cow::Borrowed(summary),
            explanation: Cow::Borrowed(explanation),
        }
    }

    /// A finding of this rule.
    pub fn finding(&self, message: impl Into<String>) -> Finding {
        Finding::new(self.id.as_ref(), self.severity, message)
    }
}
