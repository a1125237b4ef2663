//! Which rules are reported, and how gravely.

use offprint_model::{Finding, INTERNAL_ERROR, Severity};

use super::{Checker, names_rule};
use crate::ShapeSet;

impl Checker {
    /// Leaves out the findings of every rule but those named in this way. A rule is given as for
    /// [`Checker::ignoring`], which has the last word.
    #[must_use]
    pub fn only(mut self, rule: impl Into<String>) -> Self {
        self.only.push(rule.into());
        self
    }

    /// Gives the findings of a rule another severity. A whole id counts before a half of it.
    #[must_use]
    pub fn with_severity(mut self, rule: impl Into<String>, severity: Severity) -> Self {
        self.severities.push((rule.into(), severity));
        self
    }

    /// Whether findings of the rule with this id are left out.
    pub fn ignores(&self, rule: &str) -> bool {
        let is_in = |patterns: &[String]| patterns.iter().any(|pattern| names_rule(pattern, rule));
        rule != INTERNAL_ERROR.id
            && (is_in(&self.ignored) || !self.only.is_empty() && !is_in(&self.only))
    }

    /// Gives a finding the severity that was chosen for its rule, if one was.
    pub fn apply_severity(&self, finding: &mut Finding) {
        let rule = finding.rule.as_str();
        let matching = self
            .severities
            .iter()
            .filter(|(pattern, _)| names_rule(pattern, rule));
        let chosen = matching.max_by_key(|(pattern, _)| (pattern == rule, rule.ends_with(pattern)));
        let Some((_, severity)) = chosen.filter(|_| rule != INTERNAL_ERROR.id) else {
            return;
        };
        finding.severity = *severity;
        if let Some(result) = &mut finding.shacl {
            let name = match severity {
                Severity::Error => "Violation",
                Severity::Warning => "Warning",
                Severity::Note => "Info",
            };
            result.severity = format!("<http://www.w3.org/ns/shacl#{name}>");
        }
    }

    /// The user's shapes, if it has any.
    pub fn own_shapes(&self) -> Option<&ShapeSet> {
        self.shapes.as_ref()
    }

    /// A sentence on each thing that looks wrong in the user's shapes or ontology.
    pub fn doubts(&self) -> Vec<String> {
        let mut doubts = self.own_shapes().map(ShapeSet::doubts).unwrap_or_default();
        let of_ontology = self.ontology.iter().flat_map(crate::Ontology::warnings);
        doubts.extend(of_ontology.map(ToString::to_string));
        doubts
    }

    /// A warning for each row of the user's DCTAP tables that is left out.
    pub fn skipped_rows(&self) -> &[Finding] {
        self.own_shapes().map_or(&[], ShapeSet::skipped_rows)
    }
}
