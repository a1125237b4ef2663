//! The rules that findings name.

use offprint_check::{Checker, RuleSet, ShapeSet};
use offprint_model::{Rule, Severity};

pub(crate) const NOT_EDITABLE: Rule = Rule::new(
    "syntax/not-editable",
    Severity::Warning,
    "A cell that is to be fixed should be in a syntax that can be edited",
    "On Spark, `fix` leaves ods, xls, JSON and RDF as they are. The records may be correct. \
     `convert` with `fix` corrects them on their way to another syntax.",
);

/// The rules that hold under every profile: on syntax, on the form of a record, on loading, on
/// converting, and on the rows of a DCTAP table.
pub fn general_rules() -> impl Iterator<Item = &'static Rule> {
    const OF_PROFILES: &[Rule] = &[offprint_model::SKIPPED_ROW, offprint_model::UNCHECKED_ROW];
    const OF_DATA_GRAPHS: &[Rule] = &[offprint_check::UNKNOWN_SHAPE];
    const OF_DOCUMENTS: &[Rule] = &[NOT_EDITABLE];
    let sets = [
        offprint_syntax::RULES,
        offprint_rdf::RULES,
        offprint_check::RULES,
        offprint_model::repository_rules::RULES,
        offprint_crosswalk::resource::RULES,
        OF_PROFILES,
        OF_DATA_GRAPHS,
        OF_DOCUMENTS,
    ];
    sets.into_iter().flatten()
}

/// Every rule that a finding of this checker can name.
pub fn rules_of(checker: &Checker) -> Vec<Rule> {
    let mut rules: Vec<_> = general_rules().cloned().collect();
    let sets = RuleSet::ALL.iter().filter(|set| checker.uses(**set));
    rules.extend(sets.flat_map(|set| set.rules()));
    rules.extend(checker.shape_sets().into_iter().flat_map(ShapeSet::rules));
    rules
}

/// The rule that was probably meant by a misspelt id.
pub fn nearest_rule<'a>(rules: &'a [Rule], id: &str) -> Option<&'a Rule> {
    let distance = |rule: &&Rule| strsim::osa_distance(id, &rule.id);
    rules
        .iter()
        .min_by_key(distance)
        .filter(|rule| distance(rule) <= id.len() / 2)
}
