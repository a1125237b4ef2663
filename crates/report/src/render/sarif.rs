//! SARIF 2.1.0, within the limits of GitHub's code scanning.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::PathBuf;

use offprint_model::{Finding, Location, Severity};
use serde_json::{Value, json};

use super::{Batch, Render, artifact, full_message};
use crate::Totals;
use crate::totals::{RuleRow, Tally};
use crate::words::thousands;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// GitHub refuses the whole file if a run has more results.
const MOST_RESULTS: u64 = 25_000;
/// GitHub takes 1,024 characters for a description of a rule, and earlier took 1,000.
const LONGEST_DESCRIPTION: usize = 1000;

pub(super) struct Sarif {
    /// The gravest results so far as JSON, by their severity and their number.
    results: BTreeMap<(Reverse<Severity>, u64), String>,
    count: u64,
    folder: PathBuf,
}

impl Sarif {
    pub(super) fn new() -> Self {
        let folder = std::env::current_dir().unwrap_or_default();
        Self {
            results: BTreeMap::new(),
            count: 0,
            folder,
        }
    }

    fn result(&self, finding: &Finding) -> Value {
        let mut text = full_message(finding);
        let mut location = json!({});
        if let Some(at) = &finding.location {
            let archive = artifact::archive_of(&at.file);
            let uri = artifact::uri(archive.unwrap_or(&at.file), &self.folder);
            location["physicalLocation"] = json!({ "artifactLocation": { "uri": uri } });
            // The lines of a member are not those of its archive.
            if archive.is_some() {
                text = format!("{}: {text}", at.in_words());
            } else if let Some(region) = region(at) {
                if let Some(place) = &at.table {
                    text = format!("{place}: {text}");
                }
                location["physicalLocation"]["region"] = region;
            }
        }
        if let Some(record) = &finding.record {
            location["logicalLocations"] = json!([{ "name": record, "kind": "resource" }]);
        }
        json!({
            "ruleId": finding.rule,
            "level": finding.severity,
            "message": message(&text),
            "locations": [location],
        })
    }
}

impl Render for Sarif {
    fn batch(&mut self, _: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch.findings {
            self.count += 1;
            let rank = (Reverse(finding.severity), self.count);
            if self.count > MOST_RESULTS {
                let Some(least) = self
                    .results
                    .last_entry()
                    .filter(|least| rank < *least.key())
                else {
                    continue;
                };
                least.remove();
            }
            self.results.insert(rank, self.result(finding).to_string());
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        writeln!(
            out,
            r#"{{"$schema": "{SCHEMA}", "version": "2.1.0", "runs": [{{"#
        )?;
        write!(out, r#"  "columnKind": "unicodeCodePoints", "results": ["#)?;
        let mut results: Vec<_> = self.results.iter().collect();
        results.sort_by_key(|((_, number), _)| number);
        for (index, (_, result)) in results.into_iter().enumerate() {
            write!(out, "{}\n    {result}", if index == 0 { "" } else { "," })?;
        }
        writeln!(out, "\n  ],")?;
        if let Some(omission) = omission(&tally.totals) {
            let notification = json!({ "level": "warning", "message": message(&omission) });
            let invocation = json!({ "executionSuccessful": true, "toolExecutionNotifications": [notification] });
            writeln!(out, "  \"invocations\": [{invocation}],")?;
        }
        let mut seen = HashSet::new();
        let rows = tally.rows();
        let rules: Vec<_> = rows
            .iter()
            .filter(|row| seen.insert(row.id))
            .map(rule)
            .collect();
        let version = env!("CARGO_PKG_VERSION");
        let tool = json!({ "driver": { "name": "offprint", "version": version, "rules": rules } });
        writeln!(out, "  \"tool\": {tool}\n}}]}}")
    }
}

/// A sentence on the findings that are left out, if there are too many.
pub(crate) fn omission(totals: &Totals) -> Option<String> {
    let findings = totals.errors + totals.warnings + totals.notes;
    (findings > MOST_RESULTS).then(|| {
        format!(
            "the SARIF report holds the gravest {} of {} findings, as GitHub accepts no more; \
             the jsonl format holds them all",
            thousands(MOST_RESULTS),
            thousands(findings)
        )
    })
}

fn rule(row: &RuleRow<'_>) -> Value {
    let explanation = row
        .rule
        .map(|rule| &*rule.explanation)
        .filter(|text| !text.is_empty());
    let explanation = explanation.unwrap_or(row.summary());
    json!({
        "id": row.id,
        "shortDescription": description(row.summary()),
        "fullDescription": description(explanation),
        "help": message(explanation),
        "defaultConfiguration": { "level": row.counts.severity },
    })
}

fn message(text: &str) -> Value {
    json!({ "text": escape(text) })
}

/// A message that is cut to the length of a description.
fn description(text: &str) -> Value {
    let escaped = escape(text);
    match escaped.char_indices().nth(LONGEST_DESCRIPTION - 1) {
        // Half of a doubled brace would start a placeholder.
        Some((end, _)) => {
            json!({ "text": format!("{}…", escaped[..end].trim_end_matches(['{', '}'])) })
        }
        None => json!({ "text": escaped }),
    }
}

/// Text in which nothing reads as a placeholder (§3.11.5) or as a link (§3.11.6).
fn escape(text: &str) -> String {
    text.replace('{', "{{")
        .replace('}', "}}")
        .replace("](", "\\](")
}

fn region(at: &Location) -> Option<Value> {
    let mut region = json!({ "startLine": at.line? });
    if let Some(column) = at.column {
        region["startColumn"] = column.into();
        if let Some(marked) = at
            .excerpt
            .as_ref()
            .and_then(|e| e.text.get(e.highlight.clone()))
        {
            region["endColumn"] = (column + marked.chars().count() as u64).into();
        }
    }
    Some(region)
}
