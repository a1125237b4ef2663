//! What the formats for theses have in common.

use offprint_vocab::{Concept, Scheme, bibo, relators};

pub(crate) const ADVISOR: &str = "http://id.loc.gov/vocabulary/relators/ths";
pub(crate) const GRANTOR: &str = relators::DGG.as_str();
pub(crate) const DEGREE: &str = bibo::DEGREE.as_str();

/// The COAR type of each level, with the starts of its names and its whole abbreviations.
#[rustfmt::skip]
const LEVELS: [(&str, &[&str], &[&str]); 3] = [
    ("doctoral thesis", &["doctor", "doktor", "doutor", "dottor"], &["phd", "dphil", "edd", "engd"]),
    ("master thesis", &["master", "maîtrise", "mestr", "maestr"], &["ma", "msc", "ms", "mphil", "mres", "meng"]),
    ("bachelor thesis", &["bachelor"], &["ba", "bsc", "bs"]),
];

/// The type of a thesis for a degree with this name or level, such as `Ph.D.` or `masters`.
pub(crate) fn coar_type(degree: &str) -> Option<&'static Concept> {
    let letters = degree.chars().filter(|c| c.is_alphabetic());
    let degree: String = letters.flat_map(char::to_lowercase).collect();
    let (label, ..) = LEVELS.iter().find(|(_, starts, abbreviations)| {
        starts.iter().any(|start| degree.starts_with(start)) || abbreviations.contains(&&*degree)
    })?;
    Scheme::CoarType.find(label)
}

/// Whether a role, in lower case, is that of one who guided a thesis.
pub(crate) fn is_advisor(role: &str) -> bool {
    let words = [
        "advisor",
        "adviser",
        "supervisor",
        "directeur",
        "orientador",
        "betreuer",
    ];
    words.iter().any(|word| role.contains(word))
}
