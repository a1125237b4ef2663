//! What is wrong, where, and what to do about it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Location;

/// How grave a finding is. The order is `Note < Warning < Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// A formality, or advice (`sh:Info`).
    Note,
    /// Something that the profile recommends, or demands in one place only (`sh:Warning`).
    Warning,
    /// A broken rule, a term that does not exist, or unreadable input (`sh:Violation`).
    Error,
}

impl Severity {
    /// `note`, `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Severity {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        [Self::Error, Self::Warning, Self::Note]
            .into_iter()
            .find(|severity| severity.as_str() == name)
            .ok_or_else(|| "expected error, warning or note".to_owned())
    }
}

/// How sure a fix is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Applicability {
    /// The fix keeps the meaning beyond doubt.
    Safe,
    /// The fix is a good guess, which a person should look at.
    Unsafe,
}

/// One fault in the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The id of the rule, such as `swap/unknown-term`.
    pub rule: String,
    /// How grave it is.
    pub severity: Severity,
    /// What is wrong, in the user's own terms.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where it is.
    pub location: Option<Location>,
    /// A few words to stand beside the marked source, such as `on the Copy <…>`.
    pub label: Option<String>,
    /// The identifier of the record.
    pub record: Option<String>,
    /// The profile that the record was checked against.
    pub profile: Option<String>,
    /// The resource that is at fault: its URI, or `_:` and a label.
    pub focus: Option<String>,
    /// The URI of the property, or a SPARQL path.
    pub property: Option<String>,
    /// The value at fault: a URI, the text of a literal, or `_:` and a label.
    pub value: Option<String>,
    /// Whether it can be fixed, and how surely.
    pub fix: Option<Applicability>,
    /// Whether that fix is applied only while converting, since the source has no room for it.
    #[serde(skip)]
    pub fix_needs_converting: bool,
    /// The inner constraints that failed, a sentence each, indented by two spaces a level.
    #[serde(default)]
    pub details: Vec<String>,
    /// The validation result behind the finding, if a shape gave it.
    pub shacl: Option<Box<ShaclResult>>,
}

impl Finding {
    /// A finding that says nothing yet about its place.
    pub fn new(rule: impl Into<String>, severity: Severity, message: impl Into<String>) -> Self {
        Self {
            rule: rule.into(),
            severity,
            message: message.into(),
            help: None,
            location: None,
            label: None,
            record: None,
            profile: None,
            focus: None,
            property: None,
            value: None,
            fix: None,
            fix_needs_converting: false,
            details: Vec::new(),
            shacl: None,
        }
    }

    /// The same finding, at a place.
    #[must_use]
    pub fn at(mut self, location: Location) -> Self {
        self.location = Some(location);
        self
    }

    /// The message, and under it the inner constraints that failed. Reports for programs give this.
    pub fn explained(&self) -> String {
        let details = self.details.iter();
        details.fold(self.message.clone(), |text, detail| text + "\n  " + detail)
    }

    /// Whether its severity in SHACL 1.2 is `sh:Debug` or `sh:Trace`, in spite of which data conforms.
    #[doc(hidden)]
    pub fn is_remark(&self) -> bool {
        let severity = self.shacl.as_ref().map(|result| result.severity.as_str());
        let name = severity.and_then(|term| term.strip_prefix("<http://www.w3.org/ns/shacl#"));
        matches!(name, Some("Debug>" | "Trace>"))
    }

    /// The same finding, with advice.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// The terms of a W3C `sh:ValidationResult`, each written as Turtle with full IRIs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ShaclResult {
    /// `sh:focusNode`.
    pub focus_node: String,
    /// `sh:resultPath`: an IRI, or a path in brackets and lists.
    pub path: Option<String>,
    /// `sh:value`.
    pub value: Option<String>,
    /// `sh:resultSeverity`.
    pub severity: String,
    /// `sh:sourceShape`.
    pub source_shape: String,
    /// `sh:sourceConstraint`.
    pub source_constraint: Option<String>,
    /// `sh:sourceConstraintComponent`.
    pub component: String,
    /// The shape's own `sh:message` literals. If there are none, the finding's message stands in.
    pub messages: Vec<String>,
}
