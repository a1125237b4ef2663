//! What can be seen in the text of a query, before it is parsed.

use offprint_model::limits::NESTING;

use super::Refusal;

/// The most operators, brackets and separators in a query. Each can add a level to its tree.
const OPERATORS: usize = 5000;

/// Refuses a query that would take the parser or the engine too deep.
pub(super) fn check(text: &str) -> Result<(), Refusal> {
    let mut depth = 0_usize;
    let mut operators = 0;
    for (_, character) in code(text) {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        operators += usize::from("([{+-*/|&!.;,^".contains(character));
        if depth > NESTING {
            return Err(Refusal::Nesting(NESTING));
        }
        if operators > OPERATORS {
            return Err(Refusal::Operators(OPERATORS));
        }
    }
    Ok(())
}

/// The characters outside comments, strings and IRIs, with their offsets.
pub(super) fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let start = at;
            let character = rest.chars().next()?;
            let skipped = match character {
                '#' => rest.find(['\n', '\r']).or(Some(rest.len())),
                '"' | '\'' => Some(string_length(rest)),
                '<' => iri_length(rest),
                '\\' => Some(1 + rest[1..].chars().next().map_or(0, char::len_utf8)),
                _ => None,
            };
            at += skipped.unwrap_or(character.len_utf8());
            if skipped.is_none() {
                return Some((start, character));
            }
        }
    })
}

/// What looks like an IRI may be `?a<(…)&&?b>1`, so a long one counts as code.
fn iri_length(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c))?;
    let plain = end < 2048 && text[..end].matches('(').count() <= text[..end].matches(')').count();
    (plain && text[end..].starts_with('>')).then_some(end + 1)
}

fn string_length(text: &str) -> usize {
    let long = text.starts_with("\"\"\"") || text.starts_with("'''");
    let bytes = text.as_bytes();
    let width = if long { 3 } else { 1 };
    let mut at = width;
    while at < bytes.len() && !bytes[at..].starts_with(&bytes[..width]) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + width).min(bytes.len())
}
