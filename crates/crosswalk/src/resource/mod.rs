//! DataCite's XML and OpenAIRE 4, which is built on it. Each describes one `resource`.
//!
//! The facts that need interpreting come from the [`Summary`]. Relations, descriptions and further
//! dates need none, and are mapped from their statements.

mod agents;
mod datacite;
mod dates;
mod funding;
mod identifier;
mod openaire;
mod relations;
mod rights;
mod stated;
mod texts;
mod types;
mod xml;

use std::fmt;

use jiff::civil::Date;
use offprint_model::{DescriptionSet, Finding, Record, Rule, Severity};
use offprint_syntax::Losses;

pub use self::openaire::{NAMESPACE as OPENAIRE_NAMESPACE, SCHEMA as OPENAIRE_SCHEMA};
use self::stated::Stated;
use self::xml::Xml;
use crate::publication::Publication;
use crate::summary::{Summary, today};

/// The rules that writing a resource reports.
pub const RULES: &[Rule] = &[MISSING_ELEMENT, NOT_WRITTEN];

const MISSING_ELEMENT: Rule = Rule::new(
    "convert/missing-element",
    Severity::Warning,
    "A record should have each fact that the format it is converted to demands",
    "Offprint invents nothing. In OpenAIRE 4 it leaves the element out, and in DataCite it writes \
     the code for an unavailable value. The XML is valid under its schema, but an aggregator or \
     DataCite may refuse it. Add the fact to the record at its source.",
);

const NOT_WRITTEN: Rule = Rule::new(
    "convert/not-written",
    Severity::Error,
    "A record must have a year of publication to be written as DataCite",
    "DataCite's schema demands a year of four digits, and has no code for an unknown one. The \
     record is left out, and the others are written. Add its date of publication at its source.",
);

/// A format whose root element is `resource`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResourceFormat {
    /// Version 4.0 of the OpenAIRE guidelines for literature repositories.
    OpenAire,
    /// Version 4.7 of DataCite's metadata schema.
    DataCite,
}

/// A record as a `resource`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resource {
    /// The element, which declares its namespaces and its schema. `None` if it could not be valid.
    pub xml: Option<String>,
    /// The mandatory elements whose facts the record lacks, as the format names them.
    pub missing: Vec<&'static str>,
}

/// The circumstances in which a record is written.
#[derive(Clone, Copy, Debug)]
pub struct Occasion<'a> {
    /// The day by which embargoes are judged.
    pub today: Date,
    /// The page that a site has for the record, to identify one that has no address of its own.
    pub page: Option<&'a str>,
}

impl Default for Occasion<'_> {
    fn default() -> Self {
        Self {
            today: today(),
            page: None,
        }
    }
}

impl ResourceFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::OpenAire, Self::DataCite];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::OpenAire => "openaire",
            Self::DataCite => "datacite",
        }
    }

    /// Whether [`ResourceFormat::write`] gives XML for this record.
    #[doc(hidden)]
    pub fn can_hold(self, set: &DescriptionSet) -> bool {
        self == Self::OpenAire || {
            let work = Summary::of(set);
            Stated::of(set, &Publication::of(&work, today()))
                .year
                .is_some()
        }
    }

    /// Writes a record. What the resource does not carry is added to `losses`.
    ///
    /// Nothing is called open, and no file is named, while its embargo lasts.
    #[doc(hidden)]
    pub fn write(
        self,
        set: &DescriptionSet,
        occasion: Occasion<'_>,
        losses: &mut Losses,
    ) -> Resource {
        let work = Summary::of(set);
        let work = work.offered(occasion.today);
        let publication = Publication::of(&work, occasion.today);
        let stated = Stated::of(set, &publication);
        let mut xml = Xml::new(self);
        let is_valid = match self {
            Self::OpenAire => {
                openaire::write(&mut xml, &publication, &stated, occasion.page);
                true
            }
            Self::DataCite => {
                datacite::write(&mut xml, &publication, &stated, occasion.page);
                stated.year.is_some()
            }
        };
        if is_valid {
            xml.carried.count_losses(set, losses);
            losses.merge(xml.losses);
        }
        Resource {
            xml: is_valid.then_some(xml.text),
            missing: xml.missing,
        }
    }

    /// What to tell of a record that lacks these elements, and was written or not.
    #[doc(hidden)]
    pub fn finding(self, record: &Record, missing: &[&str], is_written: bool) -> Finding {
        let (rule, outcome) = if is_written {
            (&MISSING_ELEMENT, "")
        } else {
            (&NOT_WRITTEN, ", and is not written")
        };
        let (id, missing) = (&record.id, missing.join(", "));
        let message = format!("the record {id} has nothing for {missing} in {self}{outcome}");
        record.finding(rule, message, record.set.span)
    }
}

impl fmt::Display for ResourceFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OpenAire => "OpenAIRE 4",
            Self::DataCite => "DataCite",
        })
    }
}
