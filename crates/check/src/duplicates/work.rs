//! What is kept of a record in order to compare it with others.

use std::hash::BuildHasher;

use offprint_model::{Location, Record, Span, Statement};
use rustc_hash::FxBuildHasher;

use super::authors::Authors;
use super::citation::Citation;
use super::title::Title;
use crate::values::date::{self, Reading};
use crate::values::doi::Doi;
use crate::values::field::{Field, name};
use crate::values::placeholder::fills;

/// The title, authors, date, citation and DOI of a record, in the form in which
/// [`Duplicates`](super::Duplicates) compares them. It can be made on any thread.
#[derive(Debug, Default)]
pub struct WorkSummary {
    pub(super) id: String,
    pub(super) location: Option<Box<Location>>,
    pub(super) title: Title,
    pub(super) authors: Authors,
    /// The date of publication as `YYYY`, `YYYY-MM` or `YYYY-MM-DD`.
    pub(super) date: Option<Box<str>>,
    pub(super) citation: Citation,
    /// The link to its DOI, in lower case.
    pub(super) doi: Option<Box<str>>,
    pub(super) kind: Option<Kind>,
    /// A hash of the short descriptions with numbers, such as "v.13 (1879)", that tell volumes apart.
    pub(super) numbering: Option<u64>,
}

/// Types of work that often share a title and an author with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Article,
    Dataset,
    Presentation,
    Thesis,
}

impl WorkSummary {
    /// Reads a record of any profile.
    pub fn of(record: &Record) -> Self {
        let mut work = Self {
            id: record.id.clone(),
            ..Self::default()
        };
        let mut title = None;
        let mut dates = Vec::new();
        let mut contributors = Authors::default();
        for statement in statements(record) {
            let Some(text) = statement.value.text().or(statement.value.uri()) else {
                continue;
            };
            let name = name(&statement.property);
            match Field::of(&statement.property) {
                field if fills(field, text) => {}
                Field::Title if name == "title" => {
                    title = title.or(statement.value.strings().first());
                }
                Field::Agent if matches!(name, "creator" | "aut") => work.authors.add(text),
                Field::Agent => contributors.add(text),
                Field::Date => dates.extend(publication_date(name, text)),
                Field::Identifier => work.doi = work.doi.take().or_else(|| doi(text)),
                Field::Type => work.kind = work.kind.or_else(|| kind(text)),
                Field::Description if text.len() < 50 && text.contains(char::is_numeric) => {
                    work.numbering = Some(FxBuildHasher.hash_one((work.numbering, text)));
                }
                Field::Context | Field::Other => {
                    work.citation.add(&name.to_ascii_lowercase(), text);
                }
                _ => {}
            }
        }
        if work.authors.first_family().is_none() {
            work.authors = contributors;
        }
        let main = record.set.main().map(|main| &record.set.descriptions[main]);
        work.doi = work.doi.take().or_else(|| doi(main?.uri.as_deref()?));
        work.date = dates.into_iter().min().map(|(_, date)| date.into());
        work.title = title
            .map(|title| Title::read(&title.text))
            .unwrap_or_default();
        work.location = record
            .locate(title.map_or(Span::NONE, |title| title.text.span()))
            .map(Box::new);
        work
    }

    pub(super) fn year(&self) -> Option<u16> {
        self.date.as_ref()?.get(..4)?.parse().ok()
    }

    /// Hashes of which two records of one work share at least one, whichever field was mistyped.
    pub(super) fn keys(&self) -> Vec<u64> {
        let hasher = FxBuildHasher;
        let title: String = self.title.letters().collect();
        let start: String = self.title.letters().take(12).collect();
        let end: String = self.title.letters().rev().take(12).collect();
        let author = self.authors.first_family();
        let place = self.citation.volume.zip(self.citation.first_page);
        let mut keys = Vec::new();
        keys.extend(self.doi.as_ref().map(|doi| hasher.hash_one(("doi", doi))));
        keys.extend(place.map(|place| hasher.hash_one(("place", place))));
        if !title.is_empty() {
            keys.push(hasher.hash_one(("title", &title)));
            keys.push(hasher.hash_one(("all", &title, author, self.year(), &self.doi)));
            keys.extend(author.map(|author| hasher.hash_one(("start", author, start))));
            keys.extend(author.map(|author| hasher.hash_one(("end", author, end))));
        }
        keys
    }
}

/// The statements about the work and its expressions, and none about its journal or its authors.
fn statements(record: &Record) -> impl Iterator<Item = &Statement> {
    let descriptions = &record.set.descriptions;
    let links = record.set.links();
    let main = record
        .set
        .main()
        .into_iter()
        .flat_map(|main| &descriptions[main].statements);
    let expressions = (main.clone())
        .filter(|statement| statement.property.ends_with("/isExpressedAs"))
        .filter_map(move |statement| links.target(&statement.value));
    main.chain(expressions.flat_map(|index| &descriptions[index].statements))
}

/// A date that may be that of publication, after its rank: the lower, the more likely.
fn publication_date(name: &str, text: &str) -> Option<(u8, String)> {
    let is_stamp = text.contains(':') && !text.contains(":00:00");
    let rank = match name {
        "issued" => 0,
        "date" if !is_stamp => 1,
        "created" | "dateCopyrighted" => 2,
        "available" if !is_stamp => 3,
        _ => return None,
    };
    if let Reading::Certain(mut date) | Reading::NoZone(mut date) = date::read(text) {
        date.truncate("YYYY-MM-DD".len());
        return Some((rank, date));
    }
    let year = text
        .split(|c: char| !c.is_ascii_digit())
        .find(|number| number.len() == 4)?;
    (!text.starts_with("info:")).then(|| (rank, year.to_owned()))
}

fn doi(text: &str) -> Option<Box<str>> {
    Some(Doi::read(text)?.link()?.0.to_lowercase().into())
}

fn kind(text: &str) -> Option<Kind> {
    let lower = text.to_ascii_lowercase();
    let kinds = [
        ("thesis", Kind::Thesis),
        ("dissertation", Kind::Thesis),
        ("dataset", Kind::Dataset),
        ("presentation", Kind::Presentation),
        ("poster", Kind::Presentation),
        ("conference", Kind::Presentation),
        ("article", Kind::Article),
    ];
    kinds
        .into_iter()
        .find(|(word, _)| lower.contains(word))
        .map(|(_, kind)| kind)
}
