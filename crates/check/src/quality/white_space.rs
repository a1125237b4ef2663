//! Spaces too many or too few in titles, names and subjects.

use offprint_model::{Applicability, Rule, Severity};

use super::several_values;
use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::{FieldString, bytes};
use crate::values::field::Field;
use crate::values::text::on_one_line;

pub(super) const RULE: Rule = Rule::new(
    "quality/white-space",
    Severity::Note,
    "A title, name or subject has single spaces",
    "A doubled space, a tab or a line break makes two entries of one name in a list, and so does \
     a missing space after a comma. Making one space of several is safe. A line break may part \
     two values or cut a word in two, so its fix is unsafe, as is adding a space. A single line \
     break in the cell of a table is left to you. Abstracts may have any layout.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    faults.extend(
        mapped
            .strings()
            .iter()
            .filter_map(|string| broken_cell(mapped, string)),
    );
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.field.is_heading())
    {
        let text = string.text.as_str();
        let may_lack_space =
            string.has(bytes::COMMA) && matches!(string.field, Field::Title | Field::Agent);
        let (what, applicability, meant) =
            if string.has(bytes::CONTROL) && text.contains(['\n', '\r', '\t']) {
                (
                    "a line break or a tab",
                    Applicability::Unsafe,
                    on_one_line(text),
                )
            } else if text.as_bytes().windows(2).any(|pair| pair == b"  ") {
                let words: Vec<_> = text.split(' ').filter(|word| !word.is_empty()).collect();
                (
                    "several spaces in a row",
                    Applicability::Safe,
                    words.join(" "),
                )
            } else if may_lack_space && let Some(comma) = comma_without_space(text) {
                let meant = format!("{} {}", &text[..=comma], &text[comma + 1..]);
                ("no space after a comma", Applicability::Unsafe, meant)
            } else {
                continue;
            };
        let fix = string.rewrite(applicability, format!("write {}", quote(&meant)), &meant);
        faults.push(string.fault(mapped, &RULE, &format!("has {what}: {}", quote(text)), fix));
    }
}

/// The fault of a short value that runs over several lines of a cell. In other syntaxes a line break
/// is layout.
fn broken_cell(mapped: &MappedRecord<'_>, string: &FieldString<'_>) -> Option<Fault> {
    let is_short =
        string.field.is_heading() || matches!(string.field, Field::Identifier | Field::Type);
    // A blank line is still in the text, and is reported as that.
    if !is_short
        || string.field.is_heading() && string.has(bytes::CONTROL) && string.text.contains('\n')
    {
        return None;
    }
    let lines = string.lines_in_cell(mapped.record)?;
    if several_values::names_on_lines(mapped, string).is_some() {
        return None;
    }
    let fix = Fix::advice("join the lines, or put || between them if they are several values");
    let predicate = format!("has a line break in its cell: {}", quote(&lines.join("⏎")));
    Some(string.fault(mapped, &RULE, &predicate, fix))
}

/// The first comma between two words. Those in "N,N-dimethyl" and "(Ga,Mn)As" are not.
fn comma_without_space(text: &str) -> Option<usize> {
    text.match_indices(',').map(|(at, _)| at).find(|&at| {
        let before = text[..at]
            .chars()
            .rev()
            .take(3)
            .filter(|c| c.is_lowercase());
        text[at + 1..].starts_with(char::is_alphabetic)
            && before.count() == 3
            && !text[..at].ends_with("cis")
            && !text[..at].ends_with("trans")
    })
}
