//! The kinds of publication that a reader tells apart.

use offprint_vocab::{Concept, Scheme};

use super::key;
use super::resource_type::{resource_type, with_broader};

/// A kind of publication. The many vocabularies of types all come down to these few.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Genre {
    label: &'static str,
    class: &'static str,
    /// The labels of COAR's types that mean it, as [`key`] writes them.
    terms: &'static [&'static str],
}

const fn genre(label: &'static str, class: &'static str, terms: &'static [&'static str]) -> Genre {
    Genre {
        label,
        class,
        terms,
    }
}

/// The more telling genres stand first, and win when a record has several.
#[rustfmt::skip]
const GENRES: &[Genre] = &[
    Genre::THESIS,
    Genre::PREPRINT,
    genre("Review", "Review", &["review", "bookreview"]),
    genre("Poster", "Poster", &["conferenceposter", "conferenceposternotinproceedings"]),
    Genre::CONFERENCE_PAPER,
    Genre::BOOK_CHAPTER,
    genre("Working paper", "ScholarlyArticle", &["workingpaper"]),
    genre("News item", "NewsArticle", &["newspaperarticle", "magazinearticle", "blogpost"]),
    Genre::JOURNAL_ARTICLE,
    genre("Journal item", "Article", &["journalitem", "journal", "contributiontojournal"]),
    Genre::REPORT,
    genre("Book", "Book", &["book"]),
    genre("Patent", "CreativeWork", &["patent"]),
    genre("Presentation", "PresentationDigitalDocument", &["presentation", "lecture", "conferencepresentation"]),
    genre("Dataset", "Dataset", &["dataset", "researchdata"]),
    genre("Software", "SoftwareSourceCode", &["software"]),
    genre("Video", "VideoObject", &["video", "movingimage"]),
    genre("Sound", "AudioObject", &["sound"]),
    genre("Map", "Map", &["map", "cartographicmaterial"]),
    genre("Image", "ImageObject", &["image", "stillimage"]),
    genre("Text", "CreativeWork", &["text"]),
    genre("Other", "CreativeWork", &["other"]),
];

impl Genre {
    /// A thesis or dissertation, for any degree.
    pub const THESIS: Self = genre("Thesis", "Thesis", &["thesis"]);
    /// A text before peer review.
    pub const PREPRINT: Self = genre("Preprint", "ScholarlyArticle", &["preprint"]);
    /// An article in a journal.
    pub const JOURNAL_ARTICLE: Self = genre(
        "Journal article",
        "ScholarlyArticle",
        &["journalarticle", "researcharticle"],
    );
    /// A paper at a conference.
    pub const CONFERENCE_PAPER: Self = genre(
        "Conference paper",
        "ScholarlyArticle",
        &["conferencepaper", "conferenceoutput"],
    );
    /// A part of a book.
    pub const BOOK_CHAPTER: Self = genre("Book chapter", "Chapter", &["bookpart"]);
    /// A report.
    pub const REPORT: Self = genre("Report", "Report", &["report"]);

    /// Its name, such as `Journal article`.
    pub fn label(self) -> &'static str {
        self.label
    }

    /// The name of its class in schema.org.
    pub fn schema_class(self) -> &'static str {
        self.class
    }

    /// Reads a type, by URI or by label. A COAR type counts as the nearest above it that we know.
    pub(super) fn parse(term: &str) -> Option<Self> {
        let by_type =
            || Self::of_type(resource_type(term).or_else(|| Scheme::CoarType.find(term))?);
        Self::named(term).or_else(by_type)
    }

    pub(super) fn of_type(concept: &'static Concept) -> Option<Self> {
        with_broader(concept).find_map(|concept| Self::named(&concept.label))
    }

    fn named(term: &str) -> Option<Self> {
        let key = key(term);
        GENRES
            .iter()
            .copied()
            .find(|genre| genre.terms.contains(&key.as_str()))
    }

    /// Whether it says nothing about the kind of publication.
    pub(super) fn is_vague(self) -> bool {
        matches!(self.label, "Text" | "Other")
    }

    /// The more telling of two genres.
    pub(super) fn or_better(self, other: Self) -> Self {
        GENRES
            .iter()
            .copied()
            .find(|genre| [self, other].contains(genre))
            .unwrap_or(self)
    }
}
