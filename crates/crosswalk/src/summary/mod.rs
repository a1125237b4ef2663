//! One reader's view of a record, whatever its profile.
//!
//! Pages, search and the schema.org crosswalk all stand on it. It judges nothing: a property on
//! the wrong entity or a label in place of a URI is taken for what it plainly means.

mod access;
mod address;
mod agent;
mod citation;
pub(crate) mod conditions;
pub(crate) mod dates;
pub(crate) mod embargo;
mod genre;
pub(crate) mod identifiers;
mod inherit;
mod interpretation;
pub(crate) mod journal;
pub(crate) mod licence;
mod local_fields;
pub(crate) mod names;
mod neighbours;
mod offer;
mod read;
pub(crate) mod resource_type;
pub mod schema_org;
#[cfg(test)]
mod spelling_tests;
#[cfg(test)]
mod tests;
mod values;

pub use access::{Access, Availability};
pub(crate) use address::doi_link;
pub use address::link_address;
pub use agent::{Agent, Role};
pub use citation::Citation;
pub use genre::Genre;
pub(crate) use interpretation::Interpretation;
pub(crate) use local_fields::AS_WRITTEN;
use offprint_check::values::key;
use offprint_model::DescriptionSet;
use offprint_vocab::Concept;
pub(crate) use values::grant_agreement;

use offprint_check::values::date::{self, Reading};
pub use offprint_check::values::identifier::web_address;
use offprint_check::values::language::Language;

/// What a record says about a work, or about one of its versions, formats or copies.
///
/// A work takes the title, type, date and language that it lacks from its versions, and every
/// entity has the best access that one of its parts has.
///
/// ```
/// use offprint_model::{Description, DescriptionSet, Statement};
/// use offprint_crosswalk::summary::Summary;
///
/// let mut paper = Description::default();
/// paper.statements.push(Statement::literal("http://purl.org/dc/terms/issued", "2004-03"));
/// let set = DescriptionSet::new(vec![paper]);
/// assert_eq!(Summary::of(&set).year(), Some(2004));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary<'a> {
    /// Which entity this is.
    pub level: Level,
    /// Its URI, which for a copy is where it can be fetched.
    pub uri: Option<&'a str>,
    /// The titles, the main one first.
    pub titles: Vec<Phrase<'a>>,
    /// The creators, in their order.
    pub authors: Vec<Agent<'a>>,
    /// Everyone else who had a part in it.
    pub contributors: Vec<(Role, Agent<'a>)>,
    /// The abstracts, and then the other descriptions.
    pub abstracts: Vec<Phrase<'a>>,
    /// The subjects and keywords.
    pub subjects: Vec<Named<'a>>,
    /// The kind of publication.
    pub genre: Option<Genre>,
    /// The most exact of COAR's resource types that the record shows.
    pub resource_type: Option<&'static Concept>,
    /// The types that are no genre that we know, as written.
    pub other_types: Vec<Named<'a>>,
    /// The places and periods that it is about.
    pub coverage: Vec<(Coverage, Named<'a>)>,
    /// When it was published, as written.
    pub date: Option<&'a str>,
    /// When the repository took it in, as written.
    pub deposited: Option<&'a str>,
    /// When it was last changed, as written.
    pub modified: Option<&'a str>,
    /// The language, as written.
    pub language: Option<&'a str>,
    /// The name or number of the version.
    pub version: Option<&'a str>,
    /// Whether it was peer reviewed.
    pub peer_reviewed: Option<bool>,
    /// Whether it is a translation of another version.
    pub is_translation: bool,
    /// The identifiers, URIs or not.
    pub identifiers: Vec<&'a str>,
    /// Where it appeared.
    pub citation: Citation<'a>,
    /// The numbers of the grants that paid for it.
    pub grants: Vec<&'a str>,
    /// The media type, or another word for the format.
    pub format: Option<&'a str>,
    /// The size or length.
    pub extent: Option<&'a str>,
    /// Who may read it, as the record states at its strictest. [`Summary::availability`] minds the date too.
    pub access: Option<Access>,
    /// The day from which it is public.
    pub embargo_end: Option<&'a str>,
    not_before: Option<conditions::NotBefore<'a>>,
    /// The licences.
    pub licences: Vec<Named<'a>>,
    /// Other statements of rights.
    pub rights: Vec<Named<'a>>,
    /// The collections and series that it is part of.
    pub collections: Vec<Named<'a>>,
    /// The works that it cites.
    pub references: Vec<Named<'a>>,
    /// What it comes from, which in a flat record is often its journal.
    pub sources: Vec<Named<'a>>,
    /// Other related resources.
    pub related: Vec<Named<'a>>,
    /// The versions of a work, the formats of a version, or the copies of any of them.
    pub parts: Vec<Summary<'a>>,
}

/// The entities of a scholarly work, from the most abstract down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The work, or the one resource of a flat record.
    #[default]
    Work,
    /// An expression: a preprint, the published text, a translation.
    Version,
    /// A manifestation.
    Format,
    /// A file somewhere.
    Copy,
}

/// In which way a work covers something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// It is about this place.
    Place,
    /// It is about this period.
    Period,
    /// The record does not say which.
    Either,
}

/// A text in a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phrase<'a> {
    /// The text.
    pub text: &'a str,
    /// Its language tag.
    pub language: Option<&'a str>,
}

/// Something that has a name, a URI or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Named<'a> {
    /// The name or, failing that, the URI.
    pub label: &'a str,
    /// The URI.
    pub uri: Option<&'a str>,
}

impl<'a> Summary<'a> {
    /// The names that [`Summary::fields`] can give.
    pub const FIELDS: [&'static str; 11] = [
        "title",
        "author",
        "abstract",
        "subject",
        "type",
        "date",
        "language",
        "identifier",
        "access",
        "licence",
        "copy",
    ];

    /// The summary of the main description of a set.
    pub fn of(set: &'a DescriptionSet) -> Self {
        read::Reader::new(set).work()
    }

    /// The main title.
    pub fn title(&self) -> Option<&'a str> {
        self.titles.first().map(|title| title.text)
    }

    /// The first few authors, on one line.
    pub fn byline(&self) -> Option<String> {
        const NAMED: usize = 5;
        let names: Vec<_> = self
            .authors
            .iter()
            .take(NAMED)
            .map(|author| &*author.name)
            .collect();
        let more = if self.authors.len() > NAMED {
            " et al."
        } else {
            ""
        };
        (!names.is_empty()).then(|| names.join("; ") + more)
    }

    /// The year of publication.
    pub fn year(&self) -> Option<u16> {
        year(self.date?)
    }

    /// The language as a BCP 47 tag, if it is a language.
    pub fn language_tag(&self) -> Option<String> {
        let text = self.language?;
        // ISO 639-3 has many codes that ISO 639-2 lacks.
        let is_code = text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_lowercase());
        Language::read(text)
            .map(|language| language.tag())
            .or(is_code.then(|| text.to_owned()))
    }

    /// The language without its region, as the shortest code that it has.
    pub fn language_code(&self) -> Option<String> {
        self.language_tag()?.split('-').next().map(str::to_owned)
    }

    /// This entity and all below it, each before its parts.
    pub fn entities(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts.iter().rev());
            Some(next)
        })
    }

    /// The copies at or below this entity.
    pub fn copies(&self) -> impl Iterator<Item = &Self> {
        self.entities().filter(|entity| entity.level == Level::Copy)
    }

    /// The contributors of this entity who have one role.
    pub fn agents(&self, role: Role) -> impl Iterator<Item = &Agent<'a>> {
        self.contributors
            .iter()
            .filter(move |(has, _)| *has == role)
            .map(|(_, agent)| agent)
    }

    /// The version that is cited: one that is peer reviewed, else one that is no preprint, else
    /// the first, and an original before a translation. A flat record is its own.
    pub fn main_version(&self) -> &Self {
        let versions = self
            .parts
            .iter()
            .filter(|part| part.level == Level::Version);
        let rank = |v: &&Self| {
            (
                v.is_translation,
                v.peer_reviewed != Some(true),
                v.genre == Some(Genre::PREPRINT),
            )
        };
        versions.min_by_key(rank).unwrap_or(self)
    }

    /// The names of the fields that the record fills.
    pub fn fields(&self) -> impl Iterator<Item = &'static str> {
        let anywhere = |filled: fn(&Self) -> bool| self.entities().any(filled);
        let filled = [
            !self.titles.is_empty(),
            !self.authors.is_empty(),
            anywhere(|entity| !entity.abstracts.is_empty()),
            !self.subjects.is_empty(),
            self.genre.is_some() || !self.other_types.is_empty(),
            self.date.is_some(),
            self.language.is_some(),
            anywhere(|entity| entity.uri.is_some() || !entity.identifiers.is_empty()),
            self.access.is_some() || self.embargo_end.is_some(),
            anywhere(|entity| !entity.licences.is_empty()),
            self.copies().next().is_some(),
        ];
        Self::FIELDS
            .into_iter()
            .zip(filled)
            .filter_map(|(name, filled)| filled.then_some(name))
    }
}

/// The present day in UTC.
pub(crate) fn today() -> jiff::civil::Date {
    jiff::tz::Offset::UTC
        .to_datetime(jiff::Timestamp::now())
        .date()
}

/// The English name of a language, from its code.
pub fn language_name(code: &str) -> Option<&'static str> {
    Language::read(code).map(|language| language.name())
}

/// A date as `YYYY`, `YYYY-MM` or `YYYY-MM-DD`, if it has just one reading.
pub fn calendar_date(text: &str) -> Option<String> {
    let (Reading::Certain(mut date) | Reading::NoZone(mut date)) = date::read(text) else {
        return None;
    };
    date.truncate("YYYY-MM-DD".len());
    Some(date)
}

/// The first number of four digits in a date, however that is written.
fn year(date: &str) -> Option<u16> {
    let numbers = date
        .split(|c: char| !c.is_ascii_digit())
        .filter(|n| matches!(n.len(), 4 | 8));
    numbers
        .filter_map(|number| number[..4].parse().ok())
        .find(|year| (1000..3000).contains(year))
}
