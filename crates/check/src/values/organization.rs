//! Telling the name of an organisation from that of a person, by its words.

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

/// Words that show an organisation, unless they are the whole family name.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "academy", "archives", "bureau", "center", "centre", "centro", "collaboration", "college",
    "conseil", "consejo", "corp", "council", "dept", "division", "ecole", "école", "ensemble",
    "escola", "escuela", "gmbh", "group", "inc", "initiative", "llc", "ltd", "museo", "museum",
    "musée", "nations", "network", "office", "partnership", "plc", "program", "programme",
    "project", "quartet", "quintet", "school", "services", "society", "survey", "team", "univ",
];

/// Words that are family names too, and show an organisation only in a longer name without initials.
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
pub fn is_organization(name: &str) -> bool {
    let (name, remark) = name.rsplit_once(" (").unwrap_or((name, ""));
    if matches!(remark, "Firm)" | "Ensemble)" | "Organization)") {
        return true;
    }
    let mut parts = name.split([',', ';']).map(str::trim);
    let first = parts.next().unwrap_or_default();
    let second = parts.next().unwrap_or_default();
    let is_legal_form = matches!(second.trim_end_matches('.'), "Inc" | "Ltd" | "LLC");
    // As in "Eastwick, University of".
    let is_inverted = !first.contains(' ') && second.contains(' ') && has_organization_word(second);
    is_legal_form || is_inverted || has_organization_word(first)
}

/// Whether any part of a text, between its commas, is the name of an organisation.
pub fn mentions_organization(text: &str) -> bool {
    is_organization(text)
        || text
            .split(" (")
            .next()
            .unwrap_or(text)
            .split(',')
            .any(has_organization_word)
}

fn has_organization_word(part: &str) -> bool {
    let lower = part.to_lowercase();
    let words: Vec<_> = lower
        .split(|c: char| !c.is_alphabetic())
        .filter(|w| !w.is_empty())
        .collect();
    let is_long = words.len() > 2 && !has_initial(part);
    let is_organization_word = |word: &&str| {
        if LOOK_ALIKES.contains(word) {
            return is_long || words.len() > 3 || *word == "hospital" && words.len() == 2;
        }
        let has_stem = STEMS.iter().any(|stem| word.starts_with(stem));
        ENDINGS.iter().any(|ending| word.ends_with(ending))
            || words.len() > 1 && (has_stem || WORDS.contains(word))
            || is_long && FAMILY_NAMES.contains(word)
    };
    words.iter().any(is_organization_word) || lower.contains(" & co") || lower.contains(" & sons")
}

/// Whether a name holds an initial, as that of a person often does.
pub fn has_initial(name: &str) -> bool {
    let is_letter = |word: &str| word.chars().count() == 1 && word.starts_with(char::is_uppercase);
    name.split([' ', '.', ',']).any(is_letter)
}
