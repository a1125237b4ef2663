//! Charts of the findings by rule, and of how complete each field is.

use std::borrow::Cow;

use maud::html;
use offprint_check::Profile;
use offprint_repo::{Facet, Filter, Quality};
use offprint_report::{count, thousands};

use super::bar;
use super::layout::{self, Section};
use crate::links::Links;

pub(crate) fn page(links: &Links<'_>, quality: &Quality) -> String {
    let records = quality.records;
    let to = |facet, value| links.to(&links.host.list(&Filter::default().with(facet, value), 1));
    let most = quality
        .rules
        .iter()
        .map(|rule| rule.findings)
        .max()
        .unwrap_or(0);
    let figures = [
        ("", records, "records"),
        (
            "sound",
            records - quality.with_errors - quality.with_warnings,
            "with no error or warning",
        ),
        ("warning", quality.with_warnings, "with warnings only"),
        ("error", quality.with_errors, "with errors"),
    ];
    let content = html! {
        h1 { "Metadata quality" }
        p.lead { "Each record was checked against its profile when it was loaded." }
        ul.figures {
            @for (class, number, what) in figures { li class=(class) { strong { (thousands(number)) } " " (what) } }
        }
        div.charts {
            section {
                h2 { "Findings by rule" }
                @if quality.rules.is_empty() { p { "No record has a finding." } }
                ul.chart {
                    @for rule in &quality.rules {
                        li.(rule.severity) {
                            a href=(to(Facet::Rule, &rule.id)) { (rule.id) }
                            span.count { (thousands(rule.findings)) }
                            (bar(rule.findings, most))
                            span.remark {
                                strong { (rule.severity) } " in " (count(rule.records, "record"))
                                @if let Some(summary) = summary(&rule.id) { " · Rule: " (summary.trim_end_matches('.')) }
                            }
                        }
                    }
                }
            }
            section {
                h2 { "Completeness" }
                ul.chart {
                    @for (field, filled) in &quality.fields {
                        li.sound {
                            span.field { (field) }
                            span.count { (filled * 100 / records.max(1)) "%" }
                            (bar(*filled, records))
                            @if *filled < records {
                                a.remark href=(to(Facet::Missing, field)) { (count(records - filled, "record")) " without" }
                            }
                        }
                    }
                }
            }
        }
    };
    layout::page(
        links,
        Some(Section::Quality),
        "Metadata quality",
        &html! {},
        &content,
    )
}

/// What a built-in rule demands.
fn summary(id: &str) -> Option<Cow<'static, str>> {
    let profile = id
        .split('/')
        .next()
        .and_then(|name| name.parse::<Profile>().ok());
    let of_profile = profile
        .into_iter()
        .flat_map(|profile| profile.shapes().rules());
    let of_sets = offprint_check::RuleSet::ALL
        .iter()
        .flat_map(|set| set.rules());
    let general = [
        offprint_syntax::RULES,
        offprint_rdf::RULES,
        offprint_check::RULES,
    ];
    let mut rules = general
        .into_iter()
        .flatten()
        .cloned()
        .chain(of_sets)
        .chain(of_profile);
    rules.find(|rule| rule.id == id).map(|rule| rule.summary)
}
