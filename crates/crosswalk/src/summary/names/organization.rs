//! Telling the name of an organisation from that of a person, by its words.

use super::has_initial;

/// The starts of words that only organisations have in their names, in several languages.
#[rustfmt::skip]
const STEMS: &[&str] = &[
    "academi", "académi", "accademi", "administra", "agenc", "agênc", "akademi", "asociaci",
    "associa", "authorit", "bibliot", "commiss", "committee", "comisión", "comité", "compan",
    "consorti", "corporat", "departa", "departm", "départe", "dipartim", "directorate", "facolt",
    "faculd", "facult", "fakult", "federat", "fédérat", "fondat", "fondaz", "foundation", "fundaç",
    "fundaci", "gobierno", "government", "hospital", "institu", "istitut", "laborato", "librar",
    "ministeri", "ministère", "ministéri", "ministr", "observator", "organisa", "organiza",
    "orchestr", "parliament", "politecn", "politécn", "polytechn", "secretar", "sociedad",
    "società", "société", "societies", "univers", "üniversite", "uniwersytet", "univerz",
    "академи", "академі", "институт", "інститут", "министерств", "міністерств", "университет",
    "університет",
];

/// The ends of compound words that mean the same.
#[rustfmt::skip]
const ENDINGS: &[&str] = &[
    "bibliothek", "bundesamt", "departementet", "direktorat", "direktoratet", "gesellschaft",
    "gruppe", "hochschule", "högskolan", "institut", "instituut", "instituttet", "ministerium",
    "stiftung", "universität", "universitet", "yliopisto", "zentrum", "bakanlığı", "大学", "大學",
    "学院", "研究所", "研究院", "委员会", "대학교",
];

/// Words that tell if they are not the whole family name.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "academy", "archives", "bureau", "center", "centre", "centro", "collaboration", "college",
    "conseil", "consejo", "corp", "council", "dept", "division", "ecole", "école", "ensemble",
    "escola", "escuela", "gmbh", "group", "inc", "initiative", "llc", "ltd", "museo", "museum",
    "musée", "nations", "network", "office", "partnership", "plc", "program", "programme",
    "project", "quartet", "quintet", "school", "services", "society", "survey", "team", "univ",
];

/// Words that are family names too, and tell only in a longer name without initials.
const FAMILY_NAMES: &[&str] = &[
    "bank",
    "board",
    "church",
    "community",
    "force",
    "fund",
    "garden",
    "nation",
    "press",
    "service",
    "tribe",
    "trust",
    "union",
    "unit",
];

/// Family names that start as the words above do.
const LOOK_ALIKES: &[&str] = &["bureau", "company", "hospital", "center", "ministro"];

/// Whether a name is plainly that of an organisation. "Kelly, E., Howard University" and
/// "Kelly, Erin (Howard University)" are people.
pub(crate) fn is_organization(name: &str) -> bool {
    let (name, remark) = name.rsplit_once(" (").unwrap_or((name, ""));
    if matches!(remark, "Firm)" | "Ensemble)" | "Organization)") {
        return true;
    }
    let mut parts = name.split([',', ';']).map(str::trim);
    let first = parts.next().unwrap_or_default();
    let second = parts.next().unwrap_or_default();
    let is_legal_form = matches!(second.trim_end_matches('.'), "Inc" | "Ltd" | "LLC");
    // As in "Eastwick, University of".
    let is_inverted = !first.contains(' ') && second.contains(' ') && tells(second);
    is_legal_form || is_inverted || tells(first)
}

/// Whether any part of a text, between its commas, is the name of an organisation.
pub(super) fn has_telling_word(text: &str) -> bool {
    is_organization(text)
        || text
            .split(" (")
            .next()
            .unwrap_or(text)
            .split(',')
            .any(tells)
}

fn tells(part: &str) -> bool {
    let lower = part.to_lowercase();
    let words: Vec<_> = lower
        .split(|c: char| !c.is_alphabetic())
        .filter(|w| !w.is_empty())
        .collect();
    let is_long = words.len() > 2 && !has_initial(part);
    let tells = |word: &&str| {
        if LOOK_ALIKES.contains(word) {
            return is_long || words.len() > 3 || *word == "hospital" && words.len() == 2;
        }
        let has_stem = STEMS.iter().any(|stem| word.starts_with(stem));
        ENDINGS.iter().any(|ending| word.ends_with(ending))
            || words.len() > 1 && (has_stem || WORDS.contains(word))
            || is_long && FAMILY_NAMES.contains(word)
    };
    words.iter().any(tells) || lower.contains(" & co") || lower.contains(" & sons")
}
