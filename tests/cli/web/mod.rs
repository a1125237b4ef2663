//! `serve` and `publish`.

mod beside;
mod check;
mod citations;
mod client;
mod feed;
mod harmless;
mod linked_data;
mod lists;
mod minted;
mod oai;
mod pages;
mod private;
mod publish;
mod sparql;
mod truth;
mod upgrade;

use std::fmt::Write;
use std::path::Path;

use crate::support::pipe;

const ARTICLE: &str = "https://repo.example/42";
const THESIS: &str = "https://repo.example/17";
const EXAMPLES: [&str; 3] = [
    "examples/article.xml",
    "examples/thesis.dctext",
    "examples/profiles",
];

/// The path of a record's page.
fn page(id: &str) -> String {
    format!("records/{}", offprint_rdf::slug(id))
}

/// An OAI-PMH response whose records `oai:test:N` have this word in their titles. Each is in the
/// set `all:even` or `all:odd`.
fn numbered(numbers: std::ops::Range<u32>, word: &str) -> String {
    let mut xml = String::from(
        r#"<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"
            xmlns:dc="http://purl.org/dc/elements/1.1/"><ListRecords>"#,
    );
    for n in numbers {
        let (set, year) = if n % 2 == 0 {
            ("even", 2000)
        } else {
            ("odd", 2001)
        };
        _ = writeln!(
            xml,
            r#"<record><header><identifier>oai:test:{n}</identifier>
            <datestamp>2020-01-01</datestamp><setSpec>all:{set}</setSpec></header><metadata>
            <dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"><dc:title>{word} {n}</dc:title>
            <dc:date>{year}</dc:date></dc></metadata></record>"#
        );
    }
    xml + "</ListRecords></OAI-PMH>"
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[track_caller]
fn load(repository: &Path, records: &str) {
    pipe(records, ["load", "-", "--repo", text(repository)]).exits(0);
}

/// Each text that stands between `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start)
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(end)?.0))
        .collect()
}

/// The targets of the links of a page, and of what it loads.
fn links(html: &str) -> Vec<String> {
    let targets = [" href=\"", " src=\"", " action=\""].map(|start| between(html, start, "\""));
    targets
        .concat()
        .into_iter()
        .map(|target| target.replace("&amp;", "&"))
        .collect()
}

/// The path below the base that a relative link on the page at `path` leads to.
#[track_caller]
fn resolve(path: &str, link: &str) -> String {
    let mut folders: Vec<_> = path.split('?').next().unwrap().split('/').collect();
    folders.pop();
    let mut link = link.trim_start_matches("./");
    while let Some(rest) = link.strip_prefix("../") {
        assert!(folders.pop().is_some(), "{link} on {path} leaves the site");
        link = rest;
    }
    folders.push(link);
    folders.join("/")
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} is not in:\n{text}");
    }
}
