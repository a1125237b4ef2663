//! The page on which a person writes and runs a query.

use maud::{Markup, html};
use offprint_query::SAVED_QUERIES;
use offprint_repo::Catalogue;
use offprint_report::{count, thousands};
use serde_json::Value;

use super::layout::{self, Section};
use super::link;
use crate::links::Links;

/// The rows that the page shows. The downloads have them all.
const ROWS: usize = 1000;

/// What a query gave.
#[derive(Clone, Copy)]
pub(crate) enum Outcome<'a> {
    /// SPARQL results in JSON, and the catalogue whose records they may name.
    Solutions(&'a Value, &'a Catalogue),
    Turtle(&'a str),
    Refused(&'a str),
}

pub(crate) fn page(links: &Links<'_>, query: &str, outcome: Option<Outcome<'_>>) -> String {
    let to = |pairs: &[(&str, &str)]| {
        let parameters = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(pairs)
            .finish();
        links.to(&format!("sparql?{parameters}"))
    };
    let downloads = |formats: &[(&str, &str)]| {
        html! {
            ul.chips aria-label="Download the result" {
                @for (label, name) in formats { li { a href=(to(&[("query", query), ("format", name)])) { (label) } } }
            }
        }
    };
    let content = html! {
        h1 { "Query" }
        p.lead { "SPARQL over all records. The usual prefixes are declared, and " code { "GRAPH ?g" } " gives the record." }
        div.query {
            form method="post" action=(links.to("sparql")) {
                textarea name="query" rows=(query.lines().count().clamp(10, 24) + 1) spellcheck="false" autocapitalize="off" aria-label="The query" { (query) }
                button.button { "Run the query" }
            }
            nav.saved aria-labelledby="saved" {
                h2 #saved { "Saved queries" }
                ul {
                    @for saved in SAVED_QUERIES {
                        li { a href=(to(&[("query", saved.text)])) rel="nofollow" { (saved.summary()) } }
                    }
                }
            }
            section #result aria-label="Result" {
                @match outcome {
                    Some(Outcome::Solutions(results, catalogue)) => {
                        (solutions(links, catalogue, results))
                        (downloads(&[("CSV", "csv"), ("TSV", "tsv"), ("JSON", "json"), ("XML", "xml")]))
                    }
                    Some(Outcome::Turtle(turtle)) => {
                        pre tabindex="0" { (turtle) }
                        (downloads(&[("Turtle", "turtle"), ("JSON-LD", "jsonld"), ("N-Triples", "ntriples")]))
                    }
                    Some(Outcome::Refused(reason)) => p.finding.error role="alert" { (reason) },
                    None => {}
                }
            }
        }
    };
    layout::page(links, Some(Section::Query), "Query", &html! {}, &content)
}

fn solutions(links: &Links<'_>, catalogue: &Catalogue, results: &Value) -> Markup {
    if let Some(answer) = results["boolean"].as_bool() {
        return html! { h2 { @if answer { "Yes" } @else { "No" } } };
    }
    let variables: Vec<_> = items(&results["head"]["vars"])
        .iter()
        .filter_map(Value::as_str)
        .collect();
    let rows = items(&results["results"]["bindings"]);
    html! {
        h2 {
            (count(rows.len() as u64, "row"))
            @if rows.len() > ROWS { ", of which the first " (thousands(ROWS as u64)) " are shown" }
        }
        div.scroll tabindex="0" {
            table {
                thead { tr { @for name in &variables { th scope="col" { (name) } } } }
                tbody {
                    @for row in rows.iter().take(ROWS) {
                        tr { @for name in &variables { td { (term(links, catalogue, &row[name])) } } }
                    }
                }
            }
        }
    }
}

fn items(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

fn term(links: &Links<'_>, catalogue: &Catalogue, term: &Value) -> Markup {
    let value = term["value"].as_str().unwrap_or_default();
    let slug = offprint_rdf::slug(value);
    let is_record = || {
        catalogue
            .get_by_slug(&slug)
            .is_ok_and(|s| s.is_some_and(|s| s.record.is_some()))
    };
    match term["type"].as_str() {
        Some("uri") if is_record() => {
            html! { a href=(links.to(&links.host.record(&slug))) { (value) } }
        }
        Some("uri") => link(
            offprint_vocab::compact(value).trim_matches(['<', '>']),
            Some(value),
        ),
        Some("bnode") => html! { span.remark { "_:" (value) } },
        _ => html! { span lang=[term["xml:lang"].as_str()] { (value) } },
    }
}
