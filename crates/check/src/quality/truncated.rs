//! Titles and abstracts that were cut short.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/truncated",
    Severity::Note,
    "A title or abstract is whole",
    "A title or an abstract that ends in three dots, or an abstract that stops at the start of a \
     sentence, was most often cut to fit a field or a list of search results. A cataloguer may also \
     have shortened a long title on purpose.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.text.len() > 30)
    {
        let text = string.text.as_str();
        let is_cut = match string.field {
            Field::Title => ends_in_dots(text) || text.contains(" . . . "),
            Field::Description => {
                ends_in_dots(text) || text.len() > 300 && stops_in_a_sentence(text)
            }
            _ => false,
        };
        if is_cut {
            let fix = Fix::advice("copy the whole text from the source");
            faults.push(string.fault(mapped, &RULE, "seems cut short", fix));
        }
    }
}

fn ends_in_dots(text: &str) -> bool {
    ["...", "…", ". . .", "[...]"]
        .iter()
        .any(|dots| text.ends_with(dots))
}

/// Many a whole abstract lacks its last full stop, so the last words must show more than that.
fn stops_in_a_sentence(text: &str) -> bool {
    const OPEN_ENDS: [&str; 10] = [
        " a", " an", " and", " in", " is", " of", " that", " the", " to", " with",
    ];
    if !text.ends_with(|c: char| c.is_ascii_lowercase()) {
        return false;
    }
    let sentence = text.rsplit(". ").next().unwrap_or(text);
    let has_just_begun = ["We ", "The ", "This ", "In "]
        .iter()
        .any(|start| sentence.starts_with(start))
        && sentence.split(' ').count() <= 4;
    has_just_begun || OPEN_ENDS.iter().any(|end| text.ends_with(end))
}
