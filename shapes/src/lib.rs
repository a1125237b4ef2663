//! The built-in application profiles of Offprint, as standard SHACL in Turtle.
//!
//! ```
//! let swap = offprint_shapes::turtle("swap").unwrap();
//! assert!(swap.contains("sh:targetClass entity:ScholarlyWork"));
//! ```

use std::collections::BTreeSet;

/// The files of a profile: its own, and then those that it shares with others.
macro_rules! files {
    ($($path:literal),+) => {
        &[
            $(include_str!(concat!("../", $path, ".ttl")),)+
            include_str!("../common/terms.ttl"),
            include_str!("../common/values.ttl"),
            include_str!("../common/prefixes.ttl"),
        ]
    };
}

const PROFILES: [(&str, &[&str]); 11] = [
    (
        "swap",
        files!(
            "swap/templates",
            "swap/structure",
            "swap/properties",
            "swap/vocabularies",
            "swap/strings"
        ),
    ),
    (
        "srap-2022",
        files!(
            "srap-2022/profile",
            "srap-2022/lists",
            "common/check-digits"
        ),
    ),
    (
        "srap-2025",
        files!(
            "srap-2025/profile",
            "srap-2025/values",
            "common/check-digits"
        ),
    ),
    ("escidoc-file", files!("escidoc-file/profile")),
    ("dc", files!("dc/profile")),
    (
        "openaire-3",
        files!("openaire-3/fields", "openaire-3/values"),
    ),
    (
        "openaire-4",
        files!("openaire-4/fields", "openaire-4/values", "common/kernel"),
    ),
    ("datacite", files!("datacite/profile", "common/kernel")),
    (
        "rioxx-2",
        files!("rioxx-2/elements", "rioxx-2/values", "common/addresses"),
    ),
    (
        "rioxx-3",
        files!("rioxx-3/elements", "rioxx-3/values", "common/addresses"),
    ),
    ("etd-ms", files!("etd-ms/profile")),
];

/// The rules that hold beside a profile.
const RULE_SETS: [(&str, &[&str]); 1] = [("plan-s", files!("plan-s/rules"))];

/// The names of the profiles.
pub fn names() -> impl Iterator<Item = &'static str> {
    PROFILES.into_iter().map(|(name, _)| name)
}

/// The shapes of a profile or a set of rules as one Turtle document, with its comments.
pub fn turtle(name: &str) -> Option<String> {
    let (_, files) = PROFILES
        .into_iter()
        .chain(RULE_SETS)
        .find(|(known, _)| *known == name)?;
    let lines = files.iter().flat_map(|file| file.lines().chain([""]));
    let (prefixes, mut body): (Vec<_>, Vec<_>) = lines.partition(|l| l.starts_with("@prefix"));
    body.dedup_by(|line, before| line.is_empty() && before.is_empty());
    let prefixes = Vec::from_iter(BTreeSet::from_iter(prefixes));
    Some(format!("{}\n\n{}", prefixes.join("\n"), body.join("\n")))
}
