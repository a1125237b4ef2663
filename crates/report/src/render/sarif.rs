//! SARIF 2.1.0.

use std::collections::HashSet;
use std::io::{self, Write};

use offprint_model::Location;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::json::Items;
use super::{Batch, Render, full_message};
use crate::totals::{RuleRow, Tally};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'!');

#[derive(Default)]
pub(super) struct Sarif {
    results: Items,
}

impl Render for Sarif {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"{{"$schema": "{SCHEMA}", "version": "2.1.0", "runs": [{{"#)?;
        write!(out, r#"  "columnKind": "unicodeCodePoints", "results": ["#)
    }

    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch.findings {
            let mut location = json!({});
            if let Some(at) = &finding.location {
                location["physicalLocation"] = physical(at);
            }
            if let Some(record) = &finding.record {
                location["logicalLocations"] = json!([{ "name": record, "kind": "resource" }]);
            }
            let result = json!({
                "ruleId": finding.rule,
                "level": finding.severity,
                "message": message(&full_message(finding)),
                "locations": [location],
            });
            self.results.push(out, &result)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let mut seen = HashSet::new();
        let rows = tally.rows();
        let rules: Vec<_> = rows.iter().filter(|row| seen.insert(row.id)).map(rule).collect();
        let version = env!("CARGO_PKG_VERSION");
        let tool = json!({ "driver": { "name": "offprint", "version": version, "rules": rules } });
        writeln!(out, "\n  ],\n  \"tool\": {tool}\n}}]}}")
    }
}

fn rule(row: &RuleRow<'_>) -> Value {
    let explanation = row.rule.map(|rule| &*rule.explanation).filter(|text| !text.is_empty());
    let explanation = message(explanation.unwrap_or(row.summary()));
    json!({
        "id": row.id,
        "shortDescription": message(row.summary()),
        "fullDescription": explanation,
        "help": explanation,
        "defaultConfiguration": { "level": row.counts.severity },
    })
}

/// A message in which nothing reads as a placeholder (§3.11.5) or as a link (§3.11.6).
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "\\](") })
}

fn physical(at: &Location) -> Value {
    let path = at.file.replace(std::path::MAIN_SEPARATOR, "/");
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    let uri = format!("{scheme}{}", utf8_percent_encode(path.trim_start_matches("./"), PATH));
    let mut location = json!({ "artifactLocation": { "uri": uri } });
    if let Some(line) = at.line {
        location["region"] = json!({ "startLine": line });
        if let Some(column) = at.column {
            location["region"]["startColumn"] = column.into();
            if let Some(marked) = at.excerpt.as_ref().and_then(|e| e.text.get(e.highlight.clone()))
            {
                location["region"]["endColumn"] = (column + marked.chars().count() as u64).into();
            }
        }
    }
    location
}
