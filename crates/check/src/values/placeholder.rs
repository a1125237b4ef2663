//! Words that stand where a value is missing.

use offprint_model::Statement;

use super::field::Field;
use super::fold;

/// No placeholder has more bytes.
const LONGEST: usize = 44;

/// Whole values, in lower case and without anything but letters and digits.
#[rustfmt::skip]
const PLACEHOLDERS: &[&str] = &[
    "", "bilinmiyor", "desconhecido", "desconocido", "inconnu", "keineangabe", "loremipsum", "na",
    "nan", "nd", "nil", "nn", "none", "null", "ohnetitel", "okänd", "onbekend", "sanstitre", "sconosciuto",
    "semtítulo", "sinresumen", "sintítulo", "sn", "tba", "tbc", "tbd", "tobeadded", "tobeconfirmed",
    "tobedetermined", "unassigned", "unavailable", "unbekannt", "undated", "undefined", "unknown",
    "unspecified", "untitled", "xxx", "xxxx", "неизвестен", "неизвестно", "不详", "不明",
];

/// What a phrase such as "No abstract available" or "Author unknown" is made of.
const NEGATIONS: &[&str] = &["no", "none", "not", "unavailable", "unknown", "missing"];
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "abstract", "an", "applicable", "article", "author", "authors", "available", "creator", "date",
    "description", "doi", "for", "found", "given", "has", "identified", "is", "isbn", "issn", "item",
    "keywords", "known", "listed", "name", "provided", "publisher", "recorded", "specified",
    "stated", "subject", "summary", "supplied", "there", "this", "title", "yet",
];

/// Whether a statement has nothing but a placeholder such as "N/A" or "unknown" as its value.
pub fn is_placeholder(statement: &Statement) -> bool {
    let [string] = statement.value.strings() else {
        return false;
    };
    let is_link = (statement.value.as_non_literal())
        .is_some_and(|value| value.uri.is_some() || value.reference.is_some());
    !is_link && string.text.len() <= LONGEST && fills(Field::of(&statement.property), &string.text)
}

/// Whether a text is a placeholder in this kind of field.
pub(crate) fn fills(field: Field, text: &str) -> bool {
    // In a field that we do not know, "none" may be the answer to a question.
    if field == Field::Other
        || text.len() > LONGEST
        || text.bytes().any(|byte| byte.is_ascii_digit())
    {
        return false;
    }
    let text = text.trim();
    if text.is_empty() || has_meaning(field, text) {
        return false;
    }
    let key = fold(text);
    // DataCite's Dublin Core gives the type of each description as one more description.
    let is_label = field == Field::Description
        && matches!(
            key.as_str(),
            "abstract" | "seriesinformation" | "tableofcontents" | "other"
        );
    let is_referral = field == Field::Description
        && ["forfulltext", "seefulltext", "seeattached", "seepdf"]
            .iter()
            .any(|start| key.starts_with(start));
    is_label || is_referral || PLACEHOLDERS.contains(&key.as_str()) || is_negative_phrase(text)
}

/// Whether a text that looks like a placeholder is an element, a name, a code or a symbol.
fn has_meaning(field: Field, text: &str) -> bool {
    match field {
        Field::Language => text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_alphabetic()),
        Field::Subject if text.starts_with("Na") || matches!(text, "Nd" | "Sn" | "SN" | "ND") => {
            true
        }
        Field::Agent if text.contains(',') => !text.to_lowercase().contains("unknown"),
        Field::Agent if matches!(text, "Na" | "Nan" | "Nil") => true,
        _ => {
            !text.contains(char::is_alphabetic)
                && !text.chars().all(|c| c.is_ascii() || "–—…".contains(c))
        }
    }
}

fn is_negative_phrase(text: &str) -> bool {
    let is_in =
        |list: &[&str], word: &str| list.iter().any(|known| known.eq_ignore_ascii_case(word));
    let words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    words
        .clone()
        .all(|word| is_in(NEGATIONS, word) || is_in(FILLERS, word))
        && words.clone().any(|word| is_in(NEGATIONS, word))
        && words.count() > 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_placeholder_is_told_from_a_short_value() {
        for (field, text) in [
            (Field::Title, "N/A"),
            (Field::Subject, "-"),
            (Field::Agent, "[Author unknown]"),
            (Field::Agent, "Unknown, Unknown"),
            (Field::Description, "No abstract available."),
            (Field::Rights, "None stated"),
            (Field::Date, "n.d."),
        ] {
            assert!(fills(field, text), "{text}");
        }
        for (field, text) in [
            (Field::Subject, "Na"),
            (Field::Subject, "NO"),
            (Field::Language, "na"),
            (Field::Agent, "Na, N."),
            (Field::Agent, "Anonymous"),
            (Field::Title, "The unknown"),
            (Field::Rights, "©"),
            (Field::Other, "none"),
        ] {
            assert!(!fills(field, text), "{text}");
        }
    }
}
