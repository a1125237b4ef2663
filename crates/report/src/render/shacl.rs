//! The validation report of W3C SHACL, in Turtle.

use std::io::{self, Write};

use offprint_model::{Finding, Severity, ShaclResult};
use oxrdf::{LiteralRef, NamedNodeRef};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Batch, Render};
use crate::totals::Tally;
use crate::words::visible;

const RULE_ID: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-');

#[derive(Default)]
pub(super) struct Shacl {
    has_fault: bool,
}

/// A reader's warning is about the file and not about the graph. Its error must not pass, though.
pub(super) fn is_result(finding: &Finding) -> bool {
    let is_of_reader = finding.shacl.is_none() && finding.rule.starts_with("syntax/");
    !is_of_reader || finding.severity == Severity::Error
}

impl Render for Shacl {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "@prefix sh: <http://www.w3.org/ns/shacl#> .\n\n[] a sh:ValidationReport ;"
        )
    }

    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch.findings.iter().filter(|finding| is_result(finding)) {
            self.has_fault |= !finding.is_remark();
            if let Some(at) = &finding.location {
                writeln!(out, "    # {}", visible(&at.in_words()))?;
            }
            match &finding.shacl {
                Some(result) => write_result(out, result, &finding.message)?,
                None => write_result(out, &without_shape(finding), &finding.message)?,
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Tally) -> io::Result<()> {
        writeln!(out, "    sh:conforms {} .", !self.has_fault)
    }
}

fn write_result(out: &mut dyn Write, result: &ShaclResult, message: &str) -> io::Result<()> {
    let message = result
        .messages
        .is_empty()
        .then(|| LiteralRef::from(message).to_string());
    let terms = [
        ("resultSeverity", Some(&result.severity)),
        ("focusNode", Some(&result.focus_node)),
        ("resultPath", result.path.as_ref()),
        ("value", result.value.as_ref()),
        ("sourceShape", Some(&result.source_shape)),
        ("sourceConstraint", result.source_constraint.as_ref()),
        ("sourceConstraintComponent", Some(&result.component)),
    ];
    let messages = result
        .messages
        .iter()
        .chain(&message)
        .map(|text| ("resultMessage", Some(text)));
    write!(out, "    sh:result [\n        a sh:ValidationResult")?;
    for (property, term) in terms.into_iter().chain(messages) {
        if let Some(term) = term {
            write!(out, " ;\n        sh:{property} {}", abbreviated(term))?;
        }
    }
    writeln!(out, "\n    ] ;")
}

/// A result for a finding that no shape gave. Its rule stands in for shape and component.
fn without_shape(finding: &Finding) -> ShaclResult {
    let iri = |text: &Option<String>| Some(NamedNodeRef::new(text.as_deref()?).ok()?.to_string());
    let mut result = ShaclResult::default();
    result.focus_node = iri(&finding.focus)
        .or_else(|| iri(&finding.record))
        .unwrap_or_else(|| "[]".to_owned());
    result.path = iri(&finding.property);
    result.severity = String::from(match finding.severity {
        Severity::Error => "sh:Violation",
        Severity::Warning => "sh:Warning",
        Severity::Note => "sh:Info",
    });
    result.component = format!(
        "<urn:offprint:rule:{}>",
        utf8_percent_encode(&finding.rule, RULE_ID)
    );
    result.source_shape = result.component.clone();
    result
}

fn abbreviated(term: &str) -> String {
    let name = term
        .strip_prefix("<http://www.w3.org/ns/shacl#")
        .and_then(|t| t.strip_suffix('>'));
    match name {
        Some(name) if name.chars().all(|c| c.is_ascii_alphabetic()) => format!("sh:{name}"),
        _ => term.to_owned(),
    }
}
