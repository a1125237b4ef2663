//! Editing and writing the XML of an xlsx workbook (ECMA-376, part 1).

mod patch;
mod write;

use std::fmt::Write;
use std::io;

pub(crate) use self::patch::apply;
pub(crate) use self::write::write;

/// The most UTF-16 units in a cell that Excel opens.
const LONGEST_CELL: usize = 32_767;

/// A cell as a spreadsheet names it, such as `AB12`. Its column counts from 0.
fn reference(row: u64, column: usize) -> String {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        rest -= 1;
        letters.extend(('A'..='Z').nth(rest % 26));
        rest /= 26;
    }
    format!("{}{row}", letters.chars().rev().collect::<String>())
}

/// The element of a cell that holds text, which no spreadsheet takes for a formula. `prefix` is
/// that of the sheet's elements, with its colon.
fn text_cell(prefix: &str, reference: &str, style: Option<&str>, text: &str) -> io::Result<String> {
    if text.encode_utf16().count() > LONGEST_CELL {
        return Err(io::Error::other(format!(
            "cell {reference} would have more than the {LONGEST_CELL} characters that xlsx allows; CSV has no limit"
        )));
    }
    let style = style
        .map(|style| format!(" s=\"{style}\""))
        .unwrap_or_default();
    let text = escape(text);
    Ok(format!(
        "<{prefix}c r=\"{reference}\"{style} t=\"inlineStr\"><{prefix}is>\
         <{prefix}t xml:space=\"preserve\">{text}</{prefix}t></{prefix}is></{prefix}c>"
    ))
}

/// Text for XML. What XML cannot hold is written as `_x0003_`, and so is the start of that form.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let looks_escaped = matches!(text.as_bytes()[at..], [b'_', b'x', _, _, _, _, b'_', ..]);
        let is_forbidden =
            matches!(character, '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}');
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            _ if is_forbidden || looks_escaped => {
                _ = write!(escaped, "_x{:04X}_", u32::from(character));
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
