//! Records made ready for the catalogue, which any thread can do.

use std::borrow::Cow;
use std::collections::HashSet;

use offprint_crosswalk::summary::{Access, Genre, Summary, calendar_date};
use offprint_model::{DescriptionSet, Finding, Location, Record, Rule, Severity, Span, Syntax};
use xxhash_rust::xxh3::Xxh3;

use super::read::{Content, from_json};
use crate::heading::filing_title;
use crate::{Heading, visibility};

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
    /// The identifier that it arrived with.
    pub(crate) identifier: String,
    /// The identifier that it is stored under.
    pub(crate) id: String,
    /// Other identifiers that an earlier load of it may have had.
    pub(crate) other_ids: Vec<String>,
    /// What it can be named by if another work has its identifier.
    pub(crate) fallback_ids: Vec<String>,
    pub(crate) slug: String,
    pub(crate) place: Option<Location>,
    pub(crate) fingerprint: i64,
    pub(crate) digest: i64,
    pub(crate) json: String,
    pub(crate) sets: Vec<String>,
    /// The rule, the severity and the JSON of each.
    pub(crate) findings: Vec<(String, Severity, String)>,
    pub(crate) swap: bool,
    /// A hash of which statements are private, or 0 if none is.
    pub(crate) private: i64,
    /// Why it counts as withdrawn.
    pub(crate) withdrawal: Option<&'static str>,
    /// The datestamp at its source.
    pub(crate) datestamp: Option<String>,
    /// How much it says, to compare it with the same record in another format.
    pub(crate) weight: i64,
    pub(crate) profile: Option<String>,
    pub(crate) facets: Facets,
    /// Whether fixes have changed it since it was read.
    pub(crate) fixed: bool,
}

/// What records are listed, filtered and searched by.
#[derive(Debug)]
pub(crate) struct Facets {
    pub(super) title: Option<String>,
    pub(super) filing_title: Option<String>,
    pub(super) byline: Option<String>,
    pub(super) genre: Option<&'static str>,
    pub(super) year: Option<u16>,
    /// As the number YYYYMMDD, with zeros for what is not known.
    pub(super) date: Option<u32>,
    pub(super) language: Option<String>,
    pub(super) access: Option<&'static str>,
    pub(super) embargo_end: Option<String>,
    pub(super) fields: String,
    /// The titles, the names of the authors, and all other words.
    pub(super) search: [String; 3],
    /// The tokens of the headings, and the headings as JSON.
    pub(super) headings: [String; 2],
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
        let statements = record.set.statements().enumerate();
        let private: Vec<_> = statements
            .filter(|(_, s)| visibility::is_private(s))
            .map(|(n, _)| n)
            .collect();
        let mut public = Cow::Borrowed(&record.set);
        let mut private_hash = 0;
        if !private.is_empty() {
            visibility::withhold(public.to_mut());
            private_hash = hash([to_json(&private).as_str()].into_iter()) | 1;
        }
        let facets = Facets::of(&Summary::of(&public));
        let withdrawal = visibility::withdrawal(&record.set);
        let json = to_json(&Content {
            private,
            header: Cow::Borrowed(&record.header),
            syntax: record.syntax,
            set: Cow::Borrowed(&record.set),
            findings: Cow::Borrowed(&record.findings),
        });
        let findings: Vec<_> = findings
            .iter()
            .map(|f| (f.rule.clone(), f.severity, to_json(f)))
            .collect();
        let sets = record
            .header
            .as_ref()
            .map(|header| header.sets.clone())
            .unwrap_or_default();
        let metadata = format!("{:x}", record.set.fingerprint());
        let place = record.locate(Span::NONE);
        let at = place.as_ref().map(ToString::to_string).unwrap_or_default();
        let checked = findings
            .iter()
            .map(|(.., json)| json.as_str())
            .chain(profile);
        Self {
            identifier: record.id.clone(),
            id: record.id.clone(),
            other_ids: other_ids(record, withdrawal.is_some()),
            fallback_ids: fallback_ids(record),
            private: private_hash,
            withdrawal,
            datestamp: record
                .header
                .as_ref()
                .and_then(|header| header.datestamp.clone()),
            weight: weight(record, &facets),
            slug: offprint_rdf::slug(&record.id),
            fingerprint: hash(sets.iter().map(String::as_str).chain([metadata.as_str()])),
            digest: hash(checked.chain([json.as_str(), &at])),
            swap: offprint_rdf::is_swap(&record.set),
            profile: profile.map(str::to_owned),
            facets,
            fixed: false,
            place,
            json,
            sets,
            findings,
        }
    }

    pub(super) fn rename(&mut self, id: String) {
        self.slug = offprint_rdf::slug(&id);
        self.id = id;
    }

    pub(super) fn set(&self) -> rusqlite::Result<DescriptionSet> {
        Ok(from_json::<Content<'_>>(&self.json)?.set.into_owned())
    }

    /// A finding about the record as a whole.
    pub(super) fn finding(&self, rule: &Rule, message: String) -> Finding {
        let mut finding = rule.finding(message);
        finding.location.clone_from(&self.place);
        finding.record = Some(self.id.clone());
        finding
    }
}

fn other_ids(record: &Record, is_withdrawn: bool) -> Vec<String> {
    let header = record.header.as_ref();
    // The identifier that the content gives differs from the record's once fixes have changed it.
    let mut ids = vec![Record::id_of(&record.set, header)];
    ids.extend(record.former_id.clone());
    if is_withdrawn {
        ids.push(Record::id_of(
            &visibility::before_withdrawal(&record.set),
            header,
        ));
    }
    ids.retain(|id| *id != record.id);
    ids
}

fn fallback_ids(record: &Record) -> Vec<String> {
    let ids = offprint_model::fallback_identifiers(&record.set);
    match ids.split_first() {
        Some((best, others)) if *best == record.id => {
            others.iter().map(ToString::to_string).collect()
        }
        _ => Vec::new(),
    }
}

/// The number of different values of a harvested record. Media types are not counted, since DSpace
/// adds them to `oai_dc` alone. A restriction or an embargo outweighs any number of values, since
/// without it a file would be offered. No flat record outweighs a whole description set.
fn weight(record: &Record, facets: &Facets) -> i64 {
    if record.header.is_none() {
        return 0;
    }
    if matches!(record.syntax, Some(Syntax::DcDs | Syntax::Epdcx)) {
        return i64::MAX;
    }
    let statements = record
        .set
        .statements()
        .filter(|s| !s.property.ends_with("/format"));
    let values =
        statements.filter_map(|statement| statement.value.text().or(statement.value.uri()));
    let different: HashSet<_> = values.filter(|value| !value.is_empty()).collect();
    let is_restricted = facets
        .access
        .is_some_and(|access| access != Access::Open.name());
    let restrictions = i64::from(is_restricted) + i64::from(facets.embargo_end.is_some());
    (restrictions << 32) + i64::try_from(different.len()).unwrap_or_default()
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
        let headings = Heading::all(summary);
        let tokens: Vec<_> = headings.iter().flat_map(Heading::tokens).collect();
        let headings: Vec<_> = headings.into_iter().map(Heading::into_stored).collect();
        Self {
            headings: [tokens.join(" "), to_json(&headings)],
            title: summary.title().map(str::to_owned),
            filing_title: summary.title().map(filing_title),
            date: date_number(summary),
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

fn date_number(summary: &Summary<'_>) -> Option<u32> {
    let date = calendar_date(summary.date?).unwrap_or_default();
    let part = |index| {
        date.split('-')
            .nth(index)
            .and_then(|part| part.parse().ok())
    };
    let [month, day]: [u32; 2] = [1, 2].map(|index| part(index).unwrap_or(0));
    Some(u32::from(summary.year()?) * 10_000 + month * 100 + day)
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
