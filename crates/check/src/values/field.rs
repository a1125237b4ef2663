//! What kind of value a property holds, whichever vocabulary or export it comes from.

use offprint_vocab::local;

/// The kinds of value that a cataloguer treats differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Title,
    /// A creator or a contributor.
    Agent,
    /// A publisher, a funder or an affiliation.
    Organization,
    Subject,
    /// An abstract or another description.
    Description,
    Identifier,
    Date,
    Language,
    Rights,
    Type,
    /// A source, a related resource, a place or a format.
    Context,
    Other,
}

impl Field {
    pub(crate) fn of(property: &str) -> Self {
        if let Some(name) = property.strip_prefix(local::NS) {
            return Self::of_local(name);
        }
        match Self::named(name(property)) {
            Self::Other if property.contains("/relators/") => Self::Agent,
            field => field,
        }
    }

    /// The kind of a repository's own field, such as `cg.subject.agrovoc`.
    fn of_local(name: &str) -> Self {
        let mut parts = name.split('.').skip(1);
        let element = parts.next().unwrap_or_default();
        match (element, parts.next().unwrap_or_default()) {
            ("contributor", "affiliation" | "funder" | "donor") => Self::Organization,
            ("contributor", "author" | "editor" | "advisor") => Self::Agent,
            ("identifier", "doi" | "issn" | "isbn" | "orcid" | "ror" | "url" | "uri") => {
                Self::Identifier
            }
            ("subject", _) => Self::Subject,
            ("title", _) => Self::Title,
            ("description", "abstract") => Self::Description,
            _ => Self::Other,
        }
    }

    fn named(name: &str) -> Self {
        match name {
            "title" | "alternative" => Self::Title,
            "creator" | "contributor" | "name" => Self::Agent,
            "publisher"
            | "affiliation"
            | "affiliatedInstitution"
            | "fnd"
            | "FND"
            | "dgg"
            | "pbl" => Self::Organization,
            "subject" => Self::Subject,
            "description" | "abstract" => Self::Description,
            "identifier" | "doi" | "issn" | "eissn" | "isbn" => Self::Identifier,
            "date" | "issued" | "created" | "modified" | "available" | "dateAccepted"
            | "dateSubmitted" | "dateCopyrighted" => Self::Date,
            "language" => Self::Language,
            "rights" | "license" | "licence" | "accessRights" => Self::Rights,
            "type" => Self::Type,
            "source"
            | "relation"
            | "isPartOf"
            | "bibliographicCitation"
            | "coverage"
            | "spatial"
            | "temporal"
            | "format"
            | "extent" => Self::Context,
            _ => Self::Other,
        }
    }

    /// Whether its values are short texts that people read and search for.
    pub(crate) fn is_heading(self) -> bool {
        matches!(
            self,
            Self::Title | Self::Agent | Self::Organization | Self::Subject
        )
    }

    /// Whether its values are words, as opposed to codes.
    pub(crate) fn is_text(self) -> bool {
        self.is_heading() || self == Self::Description
    }
}

/// The end of a property's URI, or the whole name of a repository's own field.
pub(crate) fn name(property: &str) -> &str {
    let start = property
        .bytes()
        .rposition(|byte| matches!(byte, b'/' | b'#' | b':'));
    &property[start.map_or(0, |at| at + 1)..]
}
