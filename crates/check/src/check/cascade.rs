//! One mistake, one finding.
//!
//! The shapes keep their own rules from firing together. What they cannot know is that a node is
//! empty because a reference dangles, or that a property is missing because it was misspelt.

use offprint_model::Severity;
use offprint_vocab::entity;
use rustc_hash::FxHashSet;

use crate::Position;
use crate::fault::Fault;
use crate::fix::Edit;

/// A rule, and the rules that fire on the same statement for the same mistake.
const ON_STATEMENT: &[(&str, &[&str])] = &[
    (
        "bad-identifier",
        &["bare-identifier", "escaped-twice", "invisible-character"],
    ),
    ("decoded-twice", &["invisible-character", "miscoded-letter"]),
    ("formatting-tags", &["markup"]),
    ("invalid-language", &["unknown-language"]),
    (
        "several-values",
        &["all-capitals", "bad-identifier", "stray-separator"],
    ),
    ("check-digit", &["bad-identifier"]),
    ("dangling-reference", &["empty-value", "missing-value-uri"]),
    (
        "invalid-uri",
        &[
            "unlisted-property",
            "foreign-value",
            "misplaced-genre",
            "outside-coar",
        ],
    ),
    ("empty-value", &["empty-uri"]),
    ("missing-value-uri", &["empty-uri"]),
];

/// The rules that break a link, after which its target seems to be left over.
const BROKEN_LINK: [&str; 2] = ["dangling-reference", "duplicate-id"];

pub(super) fn drop_consequences(faults: &mut Vec<Fault>) {
    if faults.len() < 2 {
        return;
    }
    drop_what_the_profile_misses(faults);
    drop_what_is_out_of_scope(faults);
    let mut implied: FxHashSet<(Option<Position>, &str)> = FxHashSet::default();
    let mut meant = FxHashSet::default();
    for fault in faults.iter() {
        for (_, others) in ON_STATEMENT.iter().filter(|(rule, _)| *rule == name(fault)) {
            implied.extend(others.iter().map(|other| (fault.position, *other)));
        }
        if BROKEN_LINK.contains(&name(fault)) {
            implied.insert((None, "unlinked-description"));
        }
        meant.extend(meant_to_say(fault));
    }
    faults.retain(|fault| {
        let is_misspelt = || {
            let missing = fault
                .position
                .filter(|position| position.statement.is_none());
            let missing = missing
                .map(|position| position.description)
                .zip(fault.finding.property.clone());
            missing.is_some_and(|missing| meant.contains(&missing))
        };
        !(implied.contains(&(fault.position, name(fault)))
            || implied.contains(&(None, name(fault)))
            || name(fault).starts_with("missing-") && is_misspelt())
    });
}

/// Keeps one fault of a rule at each place. One value can be in several statements, as a name is.
pub(super) fn drop_repeats(faults: &mut Vec<Fault>) {
    let mut seen = FxHashSet::default();
    faults.retain(|fault| {
        // A fault of a whole description has no value, and may differ from others only in its words.
        let words = fault
            .finding
            .value
            .is_none()
            .then(|| fault.finding.message.clone());
        seen.insert((fault.span, fault.finding.rule.clone(), words))
    });
}

/// A quality rule does not ask again for what the profile asks for.
fn drop_what_the_profile_misses(faults: &mut Vec<Fault>) {
    let is_quality = |fault: &Fault| fault.finding.rule.starts_with("quality/");
    for (of_profile, of_quality) in [
        ("missing-author", "missing-creator"),
        ("missing-creator", "missing-creator"),
        ("missing-date", "missing-date"),
        ("missing-type", "missing-type"),
    ] {
        if faults
            .iter()
            .any(|fault| !is_quality(fault) && name(fault) == of_profile)
        {
            faults.retain(|fault| !is_quality(fault) || name(fault) != of_quality);
        }
    }
}

/// Plan S asks nothing of a work that it is not for.
fn drop_what_is_out_of_scope(faults: &mut Vec<Fault>) {
    const OUT_OF_SCOPE: &str = "plan-s/out-of-scope";
    if faults
        .iter()
        .any(|fault| fault.finding.rule == OUT_OF_SCOPE)
    {
        faults.retain(|fault| {
            fault.finding.rule == OUT_OF_SCOPE || !fault.finding.rule.starts_with("plan-s/")
        });
    }
}

/// The description and the property that an error keeps a statement from giving: by a slip in its
/// property, or in the entity type that it names.
fn meant_to_say(fault: &Fault) -> Option<(usize, String)> {
    let Edit::Replace(position, meant) = fault.fix.as_ref()?.edits.first()? else {
        return None;
    };
    let is_about_property = fault.finding.property.as_deref() != Some(meant.property.as_str());
    let is_entity_type = meant
        .value
        .uri()
        .is_some_and(|uri| uri.starts_with(entity::NS));
    let is_slip =
        fault.finding.severity == Severity::Error && (is_about_property || is_entity_type);
    (is_slip && fault.position == Some(*position))
        .then(|| (position.description, meant.property.to_string()))
}

/// The id of a fault's rule without its profile.
fn name(fault: &Fault) -> &str {
    fault
        .finding
        .rule
        .split_once('/')
        .map_or("", |(_, name)| name)
}
