//! The apostrophe that keeps a spreadsheet from taking a cell of a text file for a formula.

use std::borrow::Cow;

use offprint_model::{Span, Text};

/// Whether a cell is written with a guard. One that only looks guarded gets a further apostrophe,
/// so that reading gives it back. DSpace's `+` for a new item and negative numbers are no formulas.
pub(super) fn is_needed(cell: &str) -> bool {
    let is_number = |digits: &str| {
        digits
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
    };
    let is_harmless = cell == "+" || cell.strip_prefix('-').is_some_and(is_number);
    !is_harmless
        && cell
            .trim_start_matches('\'')
            .starts_with(['=', '+', '-', '@'])
}

pub(super) fn add(cell: &str) -> Cow<'_, str> {
    if is_needed(cell) {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

pub(super) fn is_on(cell: &str) -> bool {
    cell.starts_with('\'') && is_needed(cell)
}

/// The cell without its guard.
pub(super) fn remove(cell: &Text) -> Text {
    match cell.span().range() {
        Some(range) if is_on(cell) => Text::new(&cell[1..], Span::new(range.start + 1..range.end)),
        _ => cell.clone(),
    }
}
