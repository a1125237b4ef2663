//! Citations: BibTeX, RIS and CSL-JSON for reference managers, and a line of text for people.
//!
//! ```
//! use offprint_crosswalk::citation::{CitationFormat, Reference};
//! use offprint_crosswalk::summary::Summary;
//! use offprint_model::{Description, DescriptionSet, Statement};
//!
//! let mut book = Description::default();
//! for (name, value) in [("title", "Tides"), ("date", "2004"), ("type", "Book")] {
//!     let property = format!("http://purl.org/dc/elements/1.1/{name}");
//!     book.statements.push(Statement::literal(property, value));
//! }
//! let set = DescriptionSet::new(vec![book]);
//! let reference = Reference::of(&Summary::of(&set), jiff::civil::date(2026, 1, 1));
//! assert_eq!(reference.text(), "Tides (2004).");
//! assert!(reference.document(CitationFormat::BibTex).starts_with("@book{tides2004,"));
//! ```

mod bibtex;
mod csl;
mod key;
mod kind;
mod reference;
mod ris;
mod stream;
mod text;

use std::fmt;

use offprint_model::DescriptionSet;
use offprint_syntax::Losses;

pub use self::reference::Reference;
pub use self::stream::{Entry, Stream};
use crate::summary::{Summary, today};

/// A file format that reference managers read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CitationFormat {
    /// BibTeX, in UTF-8, which biblatex reads too.
    BibTex,
    /// The tagged format of Research Information Systems.
    Ris,
    /// The input of processors for the Citation Style Language.
    CslJson,
}

impl CitationFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::BibTex, Self::Ris, Self::CslJson];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::BibTex => "bibtex",
            Self::Ris => "ris",
            Self::CslJson => "csl-json",
        }
    }

    /// The name for people.
    pub fn title(self) -> &'static str {
        match self {
            Self::BibTex => "BibTeX",
            Self::Ris => "RIS",
            Self::CslJson => "CSL-JSON",
        }
    }

    /// The usual end of a file name, without its first dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::BibTex => "bib",
            Self::Ris => "ris",
            Self::CslJson => "csl.json",
        }
    }

    /// The media type, by which DOI resolvers offer it too.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::BibTex => "application/x-bibtex",
            Self::Ris => "application/x-research-info-systems",
            Self::CslJson => "application/vnd.citationstyles.csl+json",
        }
    }

    /// A record as an entry for a [`Stream`]. What it does not carry is added to `losses`.
    pub fn render(self, set: &DescriptionSet, losses: &mut Losses) -> Entry {
        let reference = Reference::of(&Summary::of(set), today());
        reference.carried().count_losses(set, losses);
        reference.entry(self)
    }
}

impl fmt::Display for CitationFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title())
    }
}

impl Reference {
    /// A file with this one reference.
    pub fn document(&self, format: CitationFormat) -> String {
        stream::document(format, &self.entry(format))
    }

    /// The citation on one line, for a person to copy. It is plain text, so escape it in a page.
    pub fn text(&self) -> String {
        text::write(self)
    }

    fn entry(&self, format: CitationFormat) -> Entry {
        let (before_key, after_key) = match format {
            CitationFormat::BibTex => bibtex::write(self),
            CitationFormat::Ris => ris::write(self),
            CitationFormat::CslJson => csl::write(self),
        };
        Entry {
            before_key,
            key: key::of(self),
            after_key,
        }
    }
}
