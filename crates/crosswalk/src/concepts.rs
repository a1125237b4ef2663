//! The COAR concepts that those of SWAP and info:eu-repo stand for.

use std::sync::LazyLock;

use offprint_model::Applicability;
use offprint_vocab::{Concept, Scheme};

use crate::table;
use offprint_check::values::concept::concept_named;

struct ConceptMatch {
    swap: Option<String>,
    eu_repo: Option<String>,
    coar: String,
}

static MATCHES: LazyLock<Vec<ConceptMatch>> = LazyLock::new(|| {
    let row = |[swap, eu_repo, coar, _]: [&str; 4]| ConceptMatch {
        swap: (!swap.is_empty()).then(|| table::iri(swap)),
        eu_repo: (!eu_repo.is_empty()).then(|| format!("info:eu-repo/semantics/{eu_repo}")),
        coar: table::iri(coar),
    };
    table::rows(include_str!("tables/concepts.md"))
        .map(row)
        .collect()
});

/// The concept of one of COAR's vocabularies that a URI or a label certainly means.
pub(crate) fn in_coar(scheme: Scheme, written: &str) -> Option<&'static Concept> {
    let schemes: &[_] = match scheme {
        Scheme::CoarType => &[scheme, Scheme::Genre, Scheme::EuRepoType],
        Scheme::CoarAccess => &[scheme, Scheme::AccessRights, Scheme::EuRepoAccess],
        // COAR's labels for versions, such as P and AM, could mean anything.
        _ if written.contains("/coar/") => &[scheme],
        _ => &[Scheme::EuRepoVersion],
    };
    let certain = |scheme: &Scheme| {
        concept_named(&[*scheme], written).filter(|found| found.1 == Applicability::Safe)
    };
    let uri = &schemes.iter().find_map(certain)?.0.uri;
    let matched = MATCHES.iter().find(|row| {
        [&row.swap, &row.eu_repo]
            .iter()
            .any(|own| own.as_ref() == Some(uri))
    });
    scheme.get(matched.map_or(uri, |row| &row.coar))
}

/// The URI in info:eu-repo for a concept of COAR.
pub(crate) fn in_eu_repo(concept: &Concept) -> Option<&'static str> {
    MATCHES
        .iter()
        .find(|row| row.coar == concept.uri)?
        .eu_repo
        .as_deref()
}

/// The URI in SWAP's vocabularies for a concept of COAR.
pub(crate) fn in_swap(concept: &Concept) -> Option<&'static str> {
    MATCHES
        .iter()
        .find(|row| row.coar == concept.uri)?
        .swap
        .as_deref()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_names_concepts_that_exist_by_their_labels() {
        use Scheme::*;
        let get = |schemes: &[Scheme], uri: &str| schemes.iter().find_map(|scheme| scheme.get(uri));
        let labels = table::rows::<4>(include_str!("tables/concepts.md")).map(|row| row[3]);
        for (row, label) in MATCHES.iter().zip(labels) {
            assert_eq!(
                get(&[CoarType, CoarAccess, CoarVersion], &row.coar)
                    .unwrap()
                    .label,
                label
            );
            for uri in row.swap.iter().chain(&row.eu_repo) {
                assert!(
                    get(
                        &[Genre, AccessRights, EuRepoType, EuRepoAccess, EuRepoVersion],
                        uri
                    )
                    .is_some(),
                    "{uri}"
                );
            }
        }
    }

    #[test]
    fn only_what_is_certain_is_lifted() {
        let label =
            |scheme, written| in_coar(scheme, written).map(|concept| concept.label.as_str());
        assert_eq!(label(Scheme::CoarType, "Article"), Some("journal article"));
        assert_eq!(
            label(Scheme::CoarType, "Thesis or Dissertation"),
            Some("thesis")
        );
        assert_eq!(label(Scheme::CoarVersion, "acceptedVersion"), Some("AM"));
        assert_eq!(label(Scheme::CoarVersion, "P"), None);
        assert_eq!(label(Scheme::CoarType, "Artikel"), None);
        assert_eq!(
            label(
                Scheme::CoarAccess,
                "http://purl.org/eprint/accessRights/ClosedAccess"
            ),
            Some("metadata only access")
        );
    }
}
