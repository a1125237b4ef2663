//! The controlled vocabularies that values come from.

use std::collections::HashMap;
use std::sync::OnceLock;

use oxrdf::{NamedOrBlankNode, Term};

use crate::documents::{COAR, Document, EPRINT, ESCIDOC, EU_REPO};

/// One value of a controlled vocabulary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Concept {
    /// The URI.
    pub uri: String,
    /// The preferred English label.
    pub label: String,
    /// Other English labels.
    pub alternative_labels: Vec<String>,
    /// The URIs of the concepts directly above it.
    pub broader: Vec<String>,
    /// Whether its makers have withdrawn it.
    pub deprecated: bool,
    scheme: String,
}

impl Concept {
    /// The last segment of the URI, such as `c_6501` or `JournalArticle`.
    pub fn name(&self) -> &str {
        last_segment(&self.uri)
    }
}

/// A controlled vocabulary.
///
/// ```
/// use offprint_vocab::Scheme;
///
/// let article = Scheme::CoarType.find("Journal Article").unwrap();
/// assert_eq!(article.uri, "http://purl.org/coar/resource_type/c_6501");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// SWAP's entity types.
    EntityType,
    /// SWAP's types of expression.
    Genre,
    /// SWAP's peer review statuses.
    Status,
    /// SWAP's access rights.
    AccessRights,
    /// COAR resource types.
    CoarType,
    /// COAR access rights.
    CoarAccess,
    /// COAR version types.
    CoarVersion,
    /// The publication types of info:eu-repo.
    EuRepoType,
    /// The versions of info:eu-repo.
    EuRepoVersion,
    /// The access levels of info:eu-repo.
    EuRepoAccess,
    /// eSciDoc's content categories.
    ContentCategory,
}

impl Scheme {
    const COUNT: usize = Self::ContentCategory as usize + 1;

    fn source(self) -> (Document, &'static str) {
        match self {
            Self::EntityType => (EPRINT, "http://purl.org/eprint/terms/EntityType"),
            Self::Genre => (EPRINT, "http://purl.org/eprint/terms/Type"),
            Self::Status => (EPRINT, "http://purl.org/eprint/terms/Status"),
            Self::AccessRights => (EPRINT, "http://purl.org/eprint/terms/AccessRights"),
            Self::CoarType => (COAR, "http://purl.org/coar/resource_type/scheme"),
            Self::CoarAccess => (COAR, "http://purl.org/coar/access_right/scheme"),
            Self::CoarVersion => (COAR, "http://purl.org/coar/version/scheme"),
            Self::EuRepoType => (EU_REPO, "urn:offprint:scheme:eu-repo-type"),
            Self::EuRepoVersion => (EU_REPO, "urn:offprint:scheme:eu-repo-version"),
            Self::EuRepoAccess => (EU_REPO, "urn:offprint:scheme:eu-repo-access"),
            Self::ContentCategory => (
                ESCIDOC,
                "http://purl.org/escidoc/metadata/ves/content-categories/",
            ),
        }
    }

    /// The URI of the vocabulary itself.
    pub fn uri(self) -> &'static str {
        self.source().1
    }

    /// Its concepts.
    pub fn concepts(self) -> &'static [Concept] {
        static CONCEPTS: [OnceLock<Vec<Concept>>; Scheme::COUNT] =
            [const { OnceLock::new() }; Scheme::COUNT];
        CONCEPTS[self as usize].get_or_init(|| {
            let (document, uri) = self.source();
            read(document)
                .into_iter()
                .filter(|concept| concept.scheme == uri)
                .collect()
        })
    }

    /// The concept with exactly this URI.
    pub fn get(self, uri: &str) -> Option<&'static Concept> {
        self.concepts().iter().find(|concept| concept.uri == uri)
    }

    /// The concept that `text` names: by its URI, the last segment of that, or a label. Letter
    /// case, spacing, punctuation, `https` and a final slash make no difference.
    pub fn find(self, text: &str) -> Option<&'static Concept> {
        static NAMES: [OnceLock<HashMap<String, &Concept>>; Scheme::COUNT] =
            [const { OnceLock::new() }; Scheme::COUNT];
        let names = NAMES[self as usize].get_or_init(|| self.by_name());
        let text = text.trim().replacen("https://", "http://", 1);
        names.get(&letters(&text)).copied()
    }

    /// The concepts by the letters of each of their names. A preferred name comes before any other.
    fn by_name(self) -> HashMap<String, &'static Concept> {
        let mut names = HashMap::new();
        for concept in self.concepts() {
            for name in [&concept.uri, concept.name(), &concept.label] {
                names.entry(letters(name)).or_insert(concept);
            }
        }
        for concept in self.concepts() {
            for name in &concept.alternative_labels {
                names.entry(letters(name)).or_insert(concept);
            }
        }
        names
    }
}

fn last_segment(uri: &str) -> &str {
    uri.rsplit('/').next().unwrap_or(uri)
}

fn letters(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphanumeric());
    letters.map(|c| c.to_ascii_lowercase()).collect()
}

/// Every subject of a document, whose triples stand together, as a concept.
fn read(document: Document) -> Vec<Concept> {
    let mut concepts: Vec<Concept> = Vec::new();
    for triple in document.triples() {
        let NamedOrBlankNode::NamedNode(subject) = triple.subject else {
            continue;
        };
        let mut concept = concepts
            .pop_if(|last| last.uri == subject.as_str())
            .unwrap_or_else(|| Concept {
                uri: subject.into_string(),
                ..Concept::default()
            });
        let object = match triple.object {
            Term::NamedNode(node) => node.into_string(),
            Term::Literal(literal) => literal.value().to_owned(),
            _ => String::new(),
        };
        match last_segment(triple.predicate.as_str()) {
            "core#inScheme" => concept.scheme = object,
            "core#prefLabel" => concept.label = object,
            "core#altLabel" => concept.alternative_labels.push(object),
            "core#broader" => concept.broader.push(object),
            "owl#deprecated" => concept.deprecated = true,
            _ => {}
        }
        concepts.push(concept);
    }
    concepts
}

#[cfg(test)]
mod tests {
    use super::Scheme::*;

    #[test]
    fn each_vocabulary_is_whole() {
        let swap = [EntityType, Genre, Status, AccessRights];
        assert_eq!(swap.map(|scheme| scheme.concepts().len()), [7, 15, 2, 3]);
        let coar = [CoarType, CoarAccess, CoarVersion];
        assert_eq!(coar.map(|scheme| scheme.concepts().len()), [110, 4, 8]);
        let others = [EuRepoType, EuRepoVersion, EuRepoAccess, ContentCategory];
        assert_eq!(others.map(|scheme| scheme.concepts().len()), [16, 5, 4, 18]);
    }

    #[test]
    fn a_submitted_article_is_not_yet_a_journal_item() {
        let above = |name| {
            Genre
                .get(&Genre.find(name).unwrap().broader[0])
                .unwrap()
                .name()
        };
        assert_eq!(above("JournalArticle"), "JournalItem");
        assert_eq!(above("SubmittedJournalArticle"), "ScholarlyText");
    }

    #[test]
    fn a_concept_is_found_under_its_usual_spellings() {
        for text in [
            "https://purl.org/coar/resource_type/YZ1N-ZFT9/",
            " Research  Protocol",
        ] {
            assert_eq!(CoarType.find(text).unwrap().name(), "YZ1N-ZFT9");
        }
        assert_eq!(
            ContentCategory.find("POST_PRINT").unwrap().name(),
            "post-print"
        );
        assert_eq!(CoarType.find("monograph").unwrap().label, "book");
        assert_eq!(CoarType.find(""), None);
        assert_eq!(CoarType.find("http://elsewhere.example/book"), None);
    }
}
