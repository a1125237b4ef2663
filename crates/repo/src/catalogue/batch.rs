//! Records made ready for the catalogue, which any thread can do.

use std::borrow::Cow;

use offprint_model::{Finding, Location, Record, Severity, Span};
use offprint_profiles::summary::{Access, Genre, Summary};
use xxhash_rust::xxh3::Xxh3;

use super::read::Content;

/// Changes that wait for a [`Load`](crate::Load), in their order.
#[derive(Debug, Default)]
pub struct Batch {
    pub(super) changes: Vec<Change>,
}

#[derive(Debug)]
pub(super) enum Change {
    Store(Box<Row>),
    Remove(String),
    /// Something that is not stored, and why.
    Refuse(Vec<Finding>),
    /// A finding that is about no one record, and cost none.
    Remark(Box<Finding>),
}

/// What the tables hold of one record.
#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) id: String,
    pub(crate) slug: String,
    pub(crate) place: Option<Location>,
    pub(crate) fingerprint: i64,
    pub(crate) digest: i64,
    pub(crate) json: String,
    pub(crate) sets: Vec<String>,
    /// The rule, the severity and the JSON of each.
    pub(crate) findings: Vec<(String, Severity, String)>,
    pub(crate) swap: bool,
    pub(crate) profile: Option<String>,
    pub(crate) facets: Facets,
    /// Whether fixes have changed it since it was read.
    pub(crate) mended: bool,
}

/// What records are listed, filtered and searched by.
#[derive(Debug)]
pub(crate) struct Facets {
    pub(super) title: Option<String>,
    pub(super) byline: Option<String>,
    pub(super) genre: Option<&'static str>,
    pub(super) year: Option<u16>,
    pub(super) language: Option<String>,
    pub(super) access: Option<&'static str>,
    pub(super) embargo_end: Option<String>,
    pub(super) fields: String,
    /// The titles, the names of the authors, and all other words.
    pub(super) search: [String; 3],
}

impl Batch {
    /// Adds a record, or replaces the one with its identifier, with what a check found.
    pub fn store(&mut self, record: &Record, profile: Option<&str>, findings: &[Finding]) {
        self.push(Row::new(record, profile, findings));
    }

    pub(crate) fn push(&mut self, row: Row) {
        self.changes.push(Change::Store(Box::new(row)));
    }

    /// Removes the record with this identifier, if there is one, and leaves its tombstone.
    pub fn remove(&mut self, id: impl Into<String>) {
        self.changes.push(Change::Remove(id.into()));
    }

    /// Counts one record as refused, and has the load report `reasons`.
    pub fn refuse(&mut self, reasons: Vec<Finding>) {
        self.changes.push(Change::Refuse(reasons));
    }

    /// Has the load report a finding that belongs to no record. An error counts as a refusal.
    pub fn remark(&mut self, finding: Finding) {
        self.changes.push(match finding.severity {
            Severity::Error => Change::Refuse(vec![finding]),
            _ => Change::Remark(Box::new(finding)),
        });
    }
}

impl Row {
    pub(crate) fn new(record: &Record, profile: Option<&str>, findings: &[Finding]) -> Self {
        let json = to_json(&Content {
            header: Cow::Borrowed(&record.header),
            syntax: record.syntax,
            set: Cow::Borrowed(&record.set),
            findings: Cow::Borrowed(&record.findings),
        });
        let findings: Vec<_> =
            findings.iter().map(|f| (f.rule.clone(), f.severity, to_json(f))).collect();
        let sets = record.header.as_ref().map(|header| header.sets.clone()).unwrap_or_default();
        let metadata = format!("{:x}", record.set.fingerprint());
        let place = record.locate(Span::NONE);
        let at = place.as_ref().map(ToString::to_string).unwrap_or_default();
        let checked = findings.iter().map(|(.., json)| json.as_str()).chain(profile);
        Self {
            id: record.id.clone(),
            slug: offprint_rdf::slug(&record.id),
            fingerprint: hash(sets.iter().map(String::as_str).chain([metadata.as_str()])),
            digest: hash(checked.chain([json.as_str(), &at])),
            swap: offprint_rdf::is_swap(&record.set),
            profile: profile.map(str::to_owned),
            facets: Facets::of(&Summary::of(&record.set)),
            mended: false,
            place,
            json,
            sets,
            findings,
        }
    }
}

impl Facets {
    fn of(summary: &Summary<'_>) -> Self {
        let (mut titles, mut authors, mut text) = (Vec::new(), Vec::new(), Vec::new());
        for entity in summary.entities() {
            titles.extend(entity.titles.iter().map(|title| title.text));
            authors.extend(entity.authors.iter().map(|agent| &*agent.name));
            authors.extend(entity.authors.iter().flat_map(|agent| &agent.other_names));
            text.extend(entity.abstracts.iter().map(|phrase| phrase.text));
            text.extend(entity.subjects.iter().map(|subject| subject.label));
            text.extend(entity.contributors.iter().map(|(_, agent)| &*agent.name));
            text.extend(entity.identifiers.iter().chain(&entity.grants));
        }
        Self {
            title: summary.title().map(str::to_owned),
            byline: summary.byline(),
            genre: summary.genre.map(Genre::label),
            year: summary.year(),
            language: summary.language_code(),
            access: summary.access.map(Access::name),
            embargo_end: summary.public_from().map(|day| day.to_string()),
            fields: to_json(&summary.fields().collect::<Vec<_>>()),
            search: [titles, authors, text].map(|words| words.join("\n")),
        }
    }
}

/// The model has only strings, numbers and lists, so that writing it cannot fail.
pub(super) fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

fn hash<'a>(parts: impl Iterator<Item = &'a str>) -> i64 {
    let mut hasher = Xxh3::new();
    for part in parts {
        hasher.update(part.as_bytes());
        hasher.update(&[0xff]);
    }
    hasher.digest().cast_signed()
}
