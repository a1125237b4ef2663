//! The resource type of the Confederation of Open Access Repositories (COAR) that a word means.

use std::sync::LazyLock;

use offprint_vocab::{Concept, Scheme};
use rustc_hash::FxHashMap;

use super::key;
use super::values::spellings;
use crate::{concepts, table};

/// Labels that archives use for something else than COAR does.
const AMBIGUOUS: [&str; 4] = ["annotation", "design", "letter", "manuscript"];

/// Each type by the [`key`] of its URIs and of the words for it.
static TYPES: LazyLock<FxHashMap<String, &'static Concept>> = LazyLock::new(|| {
    let mut types = FxHashMap::default();
    for concept in Scheme::CoarType.concepts() {
        types.insert(key(&concept.uri), concept);
        if !AMBIGUOUS.contains(&concept.label.as_str()) {
            types.insert(key(&concept.label), concept);
        }
    }
    for other in [Scheme::Genre, Scheme::EuRepoType].map(Scheme::concepts) {
        let matches = other.iter().filter_map(|own| {
            let concept = concepts::in_coar(Scheme::CoarType, &own.uri)?;
            Some((key(&own.uri), concept))
        });
        types.extend(matches.filter(|(name, _)| !AMBIGUOUS.contains(&name.as_str())));
    }
    for [label, words] in table::rows(include_str!("../tables/types.md")) {
        let concept = types[&key(label)];
        types.extend(words.split(", ").map(|word| (key(word), concept)));
    }
    types
});

/// The type that a URI or a label means.
pub(crate) fn resource_type(term: &str) -> Option<&'static Concept> {
    spellings(term).find_map(|spelling| TYPES.get(&key(spelling)).copied())
}

/// A type, and then each broader one.
pub(crate) fn with_broader(concept: &'static Concept) -> impl Iterator<Item = &'static Concept> {
    let broader = |concept: &&Concept| Scheme::CoarType.get(concept.broader.first()?);
    std::iter::successors(Some(concept), broader)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_is_found_by_its_uris_and_in_many_languages() {
        for (term, label) in [
            ("info:eu-repo/semantics/article", Some("journal article")),
            ("http://purl.org/eprint/type/BookItem", Some("book part")),
            ("http://purl.org/coar/resource_type/c_0857", Some("letter")),
            ("Yüksek lisans", Some("master thesis")),
            ("ARTÍCULO", Some("journal article")),
            (
                "Mémoire numérique / Electronic Thesis or Dissertation",
                Some("thesis"),
            ),
            ("Thesis (B.A.)", Some("thesis")),
            ("Letter", None),
            ("DFT", None),
        ] {
            assert_eq!(
                resource_type(term).map(|c| c.label.as_str()),
                label,
                "{term}"
            );
        }
    }
}
