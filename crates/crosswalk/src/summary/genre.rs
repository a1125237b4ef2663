//! The kinds of publication that a reader tells apart.

use offprint_vocab::{Concept, Scheme};

use super::key;

/// A kind of publication. The many vocabularies of types all come down to these few.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Genre {
    label: &'static str,
    class: &'static str,
    /// The ends of the URIs and the labels that mean it, as [`key`] writes them.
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
    genre("Poster", "Poster", &["poster", "conferenceposter", "conferenceposternotinproceedings"]),
    Genre::CONFERENCE_PAPER,
    genre("Book chapter", "Chapter", &["bookchapter", "chapter", "bookitem", "bookpart", "booksection"]),
    genre("Working paper", "ScholarlyArticle", &["workingpaper", "discussionpaper", "workingordiscussionpaper"]),
    genre("News item", "NewsArticle", &["newsitem", "newspaperarticle", "magazinearticle", "blogpost"]),
    genre("Journal article", "ScholarlyArticle", &["journalarticle", "article", "academicarticle", "researcharticle"]),
    genre("Journal item", "Article", &["journalitem", "journal", "contributiontoperiodical", "contributiontojournal"]),
    Genre::REPORT,
    genre("Book", "Book", &["book", "monograph"]),
    genre("Patent", "CreativeWork", &["patent"]),
    genre("Presentation", "PresentationDigitalDocument", &["presentation", "lecture", "conferencepresentation"]),
    genre("Dataset", "Dataset", &["dataset", "researchdata"]),
    genre("Software", "SoftwareSourceCode", &["software"]),
    genre("Video", "VideoObject", &["video", "movingimage"]),
    genre("Sound", "AudioObject", &["sound", "audio"]),
    genre("Map", "Map", &["map", "cartographicmaterial"]),
    genre("Image", "ImageObject", &["image", "stillimage", "photograph"]),
    genre("Text", "CreativeWork", &["text", "scholarlytext"]),
    genre("Other", "CreativeWork", &["other"]),
];

impl Genre {
    /// A thesis or dissertation, for any degree.
    pub const THESIS: Self = genre(
        "Thesis",
        "Thesis",
        &[
            "thesis",
            "dissertation",
            "thesisordissertation",
            "electronicthesisordissertation",
            "doctoralthesis",
            "phdthesis",
            "masterthesis",
            "mastersthesis",
            "bachelorthesis",
        ],
    );
    /// A text before peer review.
    pub const PREPRINT: Self = genre(
        "Preprint",
        "ScholarlyArticle",
        &["preprint", "submittedjournalarticle"],
    );
    /// A paper at a conference.
    pub const CONFERENCE_PAPER: Self = genre(
        "Conference paper",
        "ScholarlyArticle",
        &[
            "conferencepaper",
            "conferenceitem",
            "conferenceobject",
            "conferenceoutput",
            "conferenceorworkshopitem",
        ],
    );
    /// A report.
    pub const REPORT: Self = genre(
        "Report",
        "Report",
        &["report", "technicalreport", "researchreport"],
    );

    /// Its name, such as `Journal article`.
    pub fn label(self) -> &'static str {
        self.label
    }

    /// The name of its class in schema.org.
    pub fn schema_class(self) -> &'static str {
        self.class
    }

    /// Reads a type, by URI or by label. A COAR type counts as the nearest above it that we know.
    pub(crate) fn parse(term: &str) -> Option<Self> {
        Self::named(term).or_else(|| {
            let broader = |concept: &&Concept| Scheme::CoarType.get(concept.broader.first()?);
            std::iter::successors(Scheme::CoarType.find(term), broader)
                .find_map(|concept| Self::named(&concept.label))
        })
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
