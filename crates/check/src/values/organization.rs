//! Telling the name of an organisation from that of a person, by its words.

/// The starts of words that only organisations have in their names, in several languages.
#[rustfmt::skip]
const STEMS: &[&str] = &[
    "academi", "académi", "accademi", "administra", "agenc", "agênc", "akademi", "asociaci",
    "associa", "authorit", "bibliot", "commiss", "committee", "comisión", "comité", "companhia", "compañía",
    "consorti", "corporat", "departa", "departm", "départe", "dipartim", "directorate", "facolt",
    "faculd", "facult", "fakult", "federat", "fédérat", "fondat", "fondaz", "foundation", "fundaç",
    "fundaci", "gobierno", "government", "institu", "istitut", "laborato", "librar",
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
    "academy", "archives", "centre", "centro", "collaboration", "college",
    "conseil", "consejo", "corp", "council", "dept", "division", "ecole", "école", "ensemble",
    "gmbh", "group", "inc", "initiative", "llc", "ltd", "museo", "museum",
    "musée", "nations", "network", "office", "partnership", "plc", "program", "programme",
    "project", "quartet", "quintet", "school", "services", "society", "survey", "team", "univ",
];

/// Words that are family names too, and show an organisation only beside other signs.
#[rustfmt::skip]
const FAMILY_NAMES: &[&str] = &[
    "bank", "board", "bureau", "center", "church", "community", "company", "escola", "escuela",
    "force", "fund", "garden", "hospital", "ministro", "nation", "press", "service", "tribe",
    "trust", "union", "unit",
];

/// Words that settle it for the words above, as no person has them in a name.
#[rustfmt::skip]
const SIGNS: &[&str] = &[
    "and", "botanic", "botanical", "central", "children", "city", "county", "development",
    "european", "federal", "for", "general", "health", "indian", "international", "medical",
    "memorial", "national", "of", "on", "publishing", "regional", "research", "royal", "science",
    "state", "states", "task", "teaching", "the", "world",
];

/// The words that start a family name such as "Da Escola".
const PARTICLES: &[&str] = &[
    "da", "das", "de", "del", "della", "di", "do", "dos", "du", "van", "von",
];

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
    let has_particle = first.split_once(' ').is_some_and(|(start, rest)| {
        !rest.contains(' ') && PARTICLES.contains(&start.to_lowercase().as_str())
    });
    let is_personal = has_particle && !second.is_empty();
    is_legal_form || is_inverted || has_organization_word(first) && !is_personal
}

/// Whether a name could as well be that of a person as of an organisation, like "Janette Turner
/// Hospital".
pub fn is_ambiguous(name: &str) -> bool {
    let lower = name.to_lowercase();
    let mut words = lower.split(' ');
    !name.contains(',')
        && !has_initial(name)
        && words.any(|word| FAMILY_NAMES.contains(&word))
        && !is_organization(name)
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
    let has_sign = words.iter().any(|word| SIGNS.contains(word));
    let is_organization_word = |word: &&str| {
        if FAMILY_NAMES.contains(word) {
            return has_sign || words.len() > 2 && words[0] == *word && !has_initial(part);
        }
        let has_stem = STEMS.iter().any(|stem| word.starts_with(stem));
        ENDINGS.iter().any(|ending| word.ends_with(ending))
            || words.len() > 1 && (has_stem || WORDS.contains(word))
    };
    words.iter().any(is_organization_word) || lower.contains(" & co") || lower.contains(" & sons")
}

/// Whether a name holds an initial, as that of a person often does.
pub fn has_initial(name: &str) -> bool {
    let is_letter = |word: &str| word.chars().count() == 1 && word.starts_with(char::is_uppercase);
    name.split([' ', '.', ',']).any(is_letter)
}
