//! One self-contained page: what to do first, how complete each field is, a chart of rules, and
//! the findings behind each bar.
//!
//! The findings stream into a JSON array, from which the page's script draws one screen at a time.

use std::collections::HashMap;
use std::io::{self, Write};

use maud::{Markup, PreEscaped, html};
use offprint_model::{Finding, Severity};
use serde_json::{Value, json};

use super::{Batch, Render, snippet};
use crate::completeness::Completeness;
use crate::priorities;
use crate::totals::{RuleRow, Tally};
use crate::words::{count, shortened, thousands, visible};

/// How many strings are remembered, so that a repeat can be written as a number.
const REMEMBERED: usize = 20_000;

#[derive(Default)]
pub(super) struct Html {
    known: HashMap<String, usize>,
    strings: usize,
}

impl Html {
    /// The strings of a finding, in the order in which `report.js` reads them. Each is written out
    /// the first time, and after that as its number.
    fn row(&mut self, finding: &Finding) -> Value {
        let at = finding.location.as_ref();
        let [before, marked, after] = at
            .and_then(|at| at.excerpt.as_ref())
            .map(snippet::window)
            .unwrap_or_default();
        let strings = [
            finding.rule.as_str(),
            finding.severity.as_str(),
            &finding.message,
            &finding.details.join("\n"),
            &snippet::help(finding).unwrap_or_default(),
            finding.label.as_deref().unwrap_or_default(),
            finding.record.as_deref().unwrap_or_default(),
            at.map_or("", |at| &at.file),
            before.trim_start(),
            &marked,
            &after,
            &at.and_then(|at| at.table.as_ref())
                .map(ToString::to_string)
                .unwrap_or_default(),
        ];
        json!([
            at.and_then(|at| at.line),
            at.and_then(|at| at.column),
            strings.map(|s| self.string(s))
        ])
    }

    fn string(&mut self, text: &str) -> Value {
        if let Some(number) = self.known.get(text) {
            return (*number).into();
        }
        if self.known.len() == REMEMBERED {
            self.known.clear();
        }
        self.known.insert(text.to_owned(), self.strings);
        self.strings += 1;
        text.into()
    }
}

impl Render for Html {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let head = html! {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
            title { "Offprint report" }
            style { (PreEscaped(include_str!("report.css"))) }
        };
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\"><head>{}", head.0)?;
        write!(out, r#"<script type="application/json" id="data">["#)
    }

    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        for finding in batch.findings {
            let comma = if self.strings == 0 { "" } else { "," };
            writeln!(
                out,
                "{comma}{}",
                self.row(finding).to_string().replace('<', "\\u003c")
            )?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        writeln!(
            out,
            "]</script></head>\n<body>{}</body></html>",
            body(tally).0
        )
    }
}

fn body(tally: &Tally) -> Markup {
    let rows = tally.rows();
    let most = rows
        .iter()
        .map(|row| row.counts.findings)
        .max()
        .unwrap_or(1);
    html! {
        header {
            h1 { "Offprint report" }
            p {
                (visible(&tally.totals.to_string())) " "
                (with_commands(&tally.totals.fixes().unwrap_or_default()))
            }
        }
        div.overview { (first_steps(tally)) (completeness(&tally.completeness)) }
        @if !rows.is_empty() {
            main {
                nav aria-labelledby="rules" {
                    h2 #rules { "Findings by rule" }
                    @for row in &rows { (bar(row, most)) }
                }
                section #list aria-labelledby="heading" {
                    h2 #heading { "All findings" }
                    p #explanation {}
                    form #filters {
                        input #search type="search" aria-label="Search the findings"
                            placeholder="Search messages, records and files";
                        button type="reset" { "Show all" }
                    }
                    noscript { "The list of findings needs JavaScript." }
                    p #status role="status" {}
                    div #findings {}
                    p { button #previous { "Previous" } " " button #next { "Next" } }
                }
            }
            script { (PreEscaped(include_str!("report.js"))) }
        }
    }
}

/// A sentence of ours, with what stands in backticks as code.
fn with_commands(sentence: &str) -> Markup {
    html! {
        @for (index, part) in sentence.split('`').enumerate() {
            @if index % 2 == 1 { code { (part) } } @else { (part) }
        }
    }
}

fn first_steps(tally: &Tally) -> Markup {
    let rows = priorities::of(tally, Severity::Warning);
    html! {
        @if !rows.is_empty() {
            section aria-labelledby="first" {
                h2 #first { (priorities::TITLE) }
                ol { @for row in &rows { li { (first_step(row, tally.totals.records)) } } }
            }
        }
    }
}

fn first_step(row: &RuleRow<'_>, records: u64) -> Markup {
    let example = &row.counts.example;
    let severity = example.severity.as_str();
    html! {
        article.(severity) {
            strong { (row.extent(records)) } " · "
            button.link data-rule=(row.id) data-severity=(severity) title="Show these findings" { (row.id) }
            " " b { (severity) }
            p { "Example: " (shortened(&example.message, 200)) }
            @if let Some(location) = &example.location { p { (visible(&location.in_words())) } }
            p.solution { "Fix: " (with_commands(&row.solution())) }
        }
    }
}

fn completeness(fields: &Completeness) -> Markup {
    html! {
        @if fields.records > 1 {
            section aria-labelledby="complete" {
                h2 #complete { "How complete each field is" }
                div.fields tabindex="0" {
                    table {
                        thead { tr { th { "Field" } th { "Records" } th colspan="2" { "Share" } } }
                        tbody {
                            @for (name, records) in fields.rows() {
                                tr {
                                    th scope="row" { (visible(&name)) }
                                    td { (thousands(records)) }
                                    td { meter value=(records) max=(fields.records) aria-hidden="true" {} }
                                    td { (percent(records, fields.records)) }
                                }
                            }
                        }
                    }
                }
                @if fields.is_cut { p { "The records have more fields than are listed here." } }
            }
        }
    }
}

/// A share that is 0% only for none, and 100% only for all.
fn percent(part: u64, whole: u64) -> String {
    match part * 100 / whole {
        0 if part > 0 => "<1%".to_owned(),
        share => format!("{share}%"),
    }
}

fn bar(row: &RuleRow<'_>, most: u64) -> Markup {
    let severity = row.counts.severity.as_str();
    html! {
        button.rule.(severity) data-rule=(row.id) data-severity=(severity) aria-pressed="false"
            data-explanation=[row.rule.map(|rule| &*rule.explanation)] {
            span.name { (row.id) }
            span.count { (thousands(row.counts.findings)) }
            span.bar style={ "width:" ((row.counts.findings * 100).div_ceil(most)) "%" } {}
            span.about {
                b { (severity) }
                @if row.counts.records > 0 { " in " (count(row.counts.records, "record")) }
                " · " @if row.described().is_some() { "Rule: " } (row.summary().trim_end_matches('.'))
            }
        }
    }
}
