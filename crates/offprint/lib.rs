//! Check, mend, convert, query and publish scholarly Dublin Core metadata as linked data.

use offprint_model::Rule;

/// The rules that hold under every profile: on syntax, on the form of a record, and on loading.
pub fn general_rules() -> impl Iterator<Item = &'static Rule> {
    [offprint_syntax::RULES, offprint_rdf::RULES, offprint_profiles::RULES, offprint_repo::RULES]
        .into_iter()
        .flatten()
}
