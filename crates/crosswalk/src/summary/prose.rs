//! Where a work appeared, from a citation that is written for people.
//!
//! Only forms that leave no doubt are read. Of any other citation nothing is taken.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::Citation;
use super::journal;

/// The longest text that is read as a citation, after its authors and title.
const LONGEST: usize = 600;

/// The forms of what follows the title. `PARTS` has what the words in capitals stand for.
const FORMS: [&str; 7] = [
    // EPrints: Coastal Studies, 31 (2). pp. 118-34. ISSN 1234-5679
    r"JOURNAL ?(?:, VOLUME)?(?: ?\(ISSUE\))? ?\.(?: (?:pp?\. )?PAGES\.)? ISSN ",
    r"JOURNAL ?, VOLUME(?: ?\(ISSUE\))?\. pp?\. PAGES",
    // Chicago: Coastal Studies 31, no. 2 (March 2024): 118–134
    r"JOURNAL,? VOLUME(?:, no\. ISSUE)? \([^()]*YEAR\)(?:: PAGES|\.|$)",
    // Vancouver: Coast Stud. 2024 Mar;31(2):118-34
    r"JOURNAL\.?,? \(?YEAR[\sA-Za-z0-9]{0,12}\)?; ?VOLUME ?(?:\(ISSUE\))? ?: ?PAGES",
    // With labels: Coastal Studies, Vol. 31, No. 2, pp. 118-134
    r"JOURNAL[;,] ?(?i:vol(?:ume)?|v)\.? ?VOLUME,? (?i:no?|nr|núm|issue)\.? ?ISSUE(?: ?\(YEAR\)[^;]*)?(?:[;,] (?:pp?\. ?)?RANGE)?",
    // APA and its kin: Coastal Studies, 31(2), 118-134
    r"JOURNAL[,;]? VOLUME ?\(ISSUE\) ?[,:] ?(?:pp?\. ?)?PAGES",
    r"JOURNAL[,;]? VOLUME ?[,:] ?(?:pp?\. ?)?RANGE",
];

#[rustfmt::skip]
const PARTS: [(&str, &str); 6] = [
    ("JOURNAL", r"(?<journal>\p{L}[^0-9;“”<>]*?(?: \(YEAR\))?)"),
    ("VOLUME", r"(?<volume>[0-9]{1,3})"),
    ("ISSUE", r"(?<issue>[0-9]{1,3}(?:[-–/][0-9]{1,3})?|[3-9][0-9]{3}|(?:Pt|Suppl) [0-9]+|[0-9]+ (?:Pt|Suppl) ?[0-9]*)"),
    ("PAGES", r"(?<first>[A-Za-z]{0,3}[0-9]+)(?: ?[-–] ?(?<last>[A-Za-z]{0,3}[0-9]+))?(?-u:\b)"),
    ("RANGE", r"(?<first>[0-9]+) ?[-–] ?(?<last>[0-9]+)"),
    ("YEAR", r"(?:1[6-9]|20)[0-9]{2}"),
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let compile = |form: &&str| {
        let expand = |pattern: String, (name, part): &(&str, &str)| pattern.replace(name, part);
        let pattern = PARTS.iter().fold(format!("^{form}"), expand);
        let with_any_spacing = pattern.replace(" ?", "\\s*").replace(' ', "\\s+");
        Regex::new(&with_any_spacing).expect("the forms are fixed")
    };
    FORMS.iter().map(compile).collect()
});

/// The journal and the place in it that a citation of the work with this title gives.
pub(super) fn read<'a>(text: &'a str, title: &str) -> Option<Citation<'a>> {
    if !text.contains(' ') || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let after_title = after_title(text, title);
    let rest = without_editor(after_title.unwrap_or(text));
    if rest.len() > LONGEST {
        return None;
    }
    let found = PATTERNS.iter().find_map(|pattern| pattern.captures(rest))?;
    let part = |name| found.name(name).map(|part| part.as_str());
    let journal = part("journal")?.trim_end_matches([' ', ',']);
    if !is_journal(journal, after_title.is_some()) {
        return None;
    }
    let issn = rest.split_once("ISSN ").and_then(|(_, end)| end.get(..9));
    Some(Citation {
        container: Some(journal.into()),
        issn: issn.and_then(journal::issn).map(Cow::from),
        volume: part("volume").map(Cow::from),
        issue: part("issue").map(Cow::from),
        first_page: part("first").map(Cow::from),
        last_page: part("first").zip(part("last")).map(last_page),
        ..Citation::default()
    })
}

/// What follows the title in a citation, however the two are punctuated and capitalised.
fn after_title<'a>(text: &'a str, title: &str) -> Option<&'a str> {
    let letters = |c: char| c.to_lowercase().filter(|c| c.is_alphanumeric());
    let title: String = title.chars().flat_map(letters).collect();
    let folded: String = text.chars().flat_map(letters).collect();
    let end = folded.find(&title).filter(|_| title.len() >= 10);
    let rest = if let Some(end) = end.map(|start| start + title.len()) {
        let mut seen = 0;
        let (at, _) = text.char_indices().find(|(_, character)| {
            let is_after = seen >= end;
            seen += letters(*character).map(char::len_utf8).sum::<usize>();
            is_after
        })?;
        &text[at..]
    } else {
        // A title in quotation marks may be spelt in any way.
        &text[text.rfind(".”")?..]
    };
    let start = rest.find(char::is_alphanumeric)?;
    // Without a stop the title goes on, as with a subtitle that the record lacks.
    let is_end = rest[..start].contains(['.', '?', '!', '”', '"', '»']);
    is_end.then(|| &rest[start..])
}

/// Chicago's "Edited by Ann B. Lind." ends at the first full stop after a whole word.
fn without_editor(text: &str) -> &str {
    let Some(names) = text.strip_prefix("Edited by ") else {
        return text;
    };
    let is_after_word = |at: &usize| names[..*at].ends_with(char::is_lowercase);
    let mut stops = names.match_indices(". ").map(|(at, _)| at);
    stops
        .find(is_after_word)
        .map_or(text, |at| &names[at + 2..])
}

/// Whether a text is a journal's name and no more. Unless the title stood before it, it could be
/// the authors or another title too.
fn is_journal(name: &str, is_after_title: bool) -> bool {
    const NO_NAMES: [&str; 8] = ["in", "in:", "vol", "vol.", "volume", "no.", "p.", "pp."];
    let words: Vec<_> = name.split_whitespace().collect();
    let is_label =
        |word: Option<&&str>| word.is_some_and(|w| NO_NAMES.contains(&&*w.to_lowercase()));
    // The words of an abbreviated name are short, and those that end a sentence seldom are.
    let has_sentence = words[..words.len() - 1]
        .iter()
        .any(|word| word.ends_with('.') && word.chars().count() > 10);
    let is_plain = words.len() <= 12 && !name.contains([',', '.', ':', '"']);
    !is_label(words.first())
        && !is_label(words.last())
        && !has_sentence
        && (is_plain || is_after_title && words.len() <= 20)
}

/// The last page in full: that of 750-1 is 751.
fn last_page<'a>((first, last): (&str, &'a str)) -> Cow<'a, str> {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number(first) && is_number(last) && last.len() < first.len() {
        let whole = format!("{}{last}", &first[..first.len() - last.len()]);
        if *whole > *first {
            return whole.into();
        }
    }
    last.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TITLE: &str = "Salt marshes: do they keep pace?";

    fn parts(text: &str) -> Option<String> {
        let c = read(text, TITLE)?;
        let parts = [
            c.container,
            c.volume,
            c.issue,
            c.first_page,
            c.last_page,
            c.issn,
        ];
        Some(parts.map(Option::unwrap_or_default).join("|"))
    }

    #[test]
    fn the_usual_styles_are_read() {
        let lead = "Lind, A; Berg, B (2024) “Salt Marshes - Do They Keep Pace?” ";
        for (end, expected) in [
            (
                "Coasts , 31 (2).  pp. 118-34.  ISSN 0378-5955",
                "Coasts|31|2|118|134|0378-5955",
            ),
            (
                "BMJ (Clinical ed), 347. f5038. ISSN 0378-5955",
                "BMJ (Clinical ed)|347||f5038||0378-5955",
            ),
            (
                "Coasts (1999). ISSN 0378-5955 DOI: 10.1/2",
                "Coasts (1999)|||||0378-5955",
            ),
            ("Coasts (59). e3122. ISSN 0378-5956", "Coasts||59|e3122||"),
            (
                "Edited by Ann B. Lind. Coasts 9, no. 12 (May 5, 2014): e114.",
                "Coasts|9|12|e114||",
            ),
            (
                "Front. Coast Sci. 6 (September 26, 2014).",
                "Front. Coast Sci.|6||||",
            ),
            (
                "Coast Stud. 2024 Mar;31(2):118-34.",
                "Coast Stud|31|2|118|134|",
            ),
            (
                "Coasts, Bays and Seas, 31(2), 118–134.",
                "Coasts, Bays and Seas|31|2|118|134|",
            ),
            ("Coasts 31: 118-134", "Coasts|31||118|134|"),
        ] {
            assert_eq!(parts(&format!("{lead}{end}")).as_deref(), Some(expected));
        }
        for (whole, expected) in [
            (
                "Coasts; Vol. 31 No. 2 (2024): Spring; 118-134",
                "Coasts|31|2|118|134|",
            ),
            (
                "Journal of Coasts 31 (2), 118-134 (2024)",
                "Journal of Coasts|31|2|118|134|",
            ),
        ] {
            assert_eq!(parts(whole).as_deref(), Some(expected));
        }
    }

    #[test]
    fn nothing_is_taken_of_a_citation_that_leaves_doubt() {
        for text in [
            "Lind, A. Another title. Coasts, 31(2), 118-134",
            "Salt marshes: do they keep pace? In: Coasts 3, 118-134",
            "Salt marshes: do they keep pace: a review. Coasts 31(2), 118-134",
            "Symposium on Coasts, June 19-21, 2013",
            "Coasts 2024, 118-134",
            "Call Number: 2007/11-19C",
        ] {
            assert_eq!(parts(text), None, "{text}");
        }
    }
}
