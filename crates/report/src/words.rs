//! Numbers, lists and other people's text, as a person should read them.

use std::borrow::Cow;

/// A number with commas between its thousands.
///
/// ```
/// assert_eq!(offprint_report::thousands(1_234_567), "1,234,567");
/// ```
pub fn thousands(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        rest => format!("{},{:03}", thousands(rest), number % 1000),
    }
}

/// A number of things whose plural ends in `s`.
///
/// ```
/// assert_eq!(offprint_report::count(1, "record"), "1 record");
/// assert_eq!(offprint_report::count(2000, "record"), "2,000 records");
/// ```
pub fn count(number: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        thousands(number),
        if number == 1 { "" } else { "s" }
    )
}

/// The command that applies fixes.
pub(crate) fn fix_command(needs_converting: bool) -> &'static str {
    if needs_converting {
        "offprint convert --fix"
    } else {
        "offprint fix"
    }
}

/// `a, b and c`.
pub(crate) fn list(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} and {last}", items.join(", "))
    }
}

/// Text that stays on its line and cannot steer a terminal, and that XML can hold.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| picture(c) == c) {
        Cow::Borrowed(text)
    } else {
        text.chars().map(picture).collect()
    }
}

fn picture(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' => ' ',
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(' '),
        // More controls, line separators, overrides of the writing direction, non-characters.
        '\x7f'..='\u{9f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'
        | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// As [`visible`], with the middle left out of a text of more than `limit` characters.
pub fn shortened(text: &str, limit: usize) -> String {
    let length = text.chars().count();
    if length <= limit {
        return visible(text).into_owned();
    }
    let head = text.chars().take(limit * 2 / 3);
    let tail = text.chars().skip(length - limit / 3);
    head.chain(['…']).chain(tail).map(picture).collect()
}

/// Puts an apostrophe before a cell that a spreadsheet would take for a formula.
pub fn spreadsheet_text(cell: &str) -> String {
    let formula =
        cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if formula {
        format!("'{cell}")
    } else {
        cell.to_owned()
    }
}
