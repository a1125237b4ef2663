//! Concepts of the controlled vocabularies, by their URIs and labels.

use offprint_model::Applicability;
use offprint_vocab::{Concept, Scheme};

use super::fold;

/// The concept that has this URI or label, and how surely it is meant.
pub fn concept_named(
    schemes: &[Scheme],
    written: &str,
) -> Option<(&'static Concept, Applicability)> {
    let concept = schemes.iter().find_map(|scheme| scheme.find(written))?;
    // Another label is often a broader word, such as "paper" for a report.
    let is_other_label = concept
        .alternative_labels
        .iter()
        .any(|label| fold(label) == fold(written));
    let doubtful = is_other_label && fold(written) != fold(&concept.label);
    Some((
        concept,
        if doubtful {
            Applicability::Unsafe
        } else {
            Applicability::Safe
        },
    ))
}
