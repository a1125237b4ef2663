//! What can be seen in the text of a query, before it is parsed.

use offprint_model::limits::NESTING;

use super::QueryError;

/// The most operators, brackets and separators in a query. Each can add a level to its tree.
const OPERATORS: usize = 5000;

/// Refuses a query that would take the parser or the engine too deep.
pub(super) fn check(text: &str) -> Result<(), QueryError> {
    let (mut depth, mut operators) = (0_usize, 0);
    for (_, character) in code(text) {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        operators += usize::from("([{+-*/|&!.;,^".contains(character));
        if depth > NESTING {
            return Err(QueryError::Refused(format!(
                "the query nests deeper than the limit of {NESTING} levels"
            )));
        } else if operators > OPERATORS {
            return Err(QueryError::Refused(format!(
                "the query has more than the limit of {OPERATORS} operators"
            )));
        }
    }
    Ok(())
}

/// A message for the parser's error, which reads `error at LINE:COLUMN: expected …`.
pub(super) fn explain(text: &str, error: &str) -> String {
    if let Some(prefix) = undeclared_prefix(text) {
        return format!(
            "the prefix `{prefix}:` is not declared; start the query with `PREFIX {prefix}: <…>`"
        );
    }
    let parts = error
        .strip_prefix("error at ")
        .and_then(|rest| rest.split_once(": expected "));
    let Some(((line, column), expected)) =
        parts.and_then(|(at, rest)| Some((at.split_once(':')?, rest)))
    else {
        return format!("this is no SPARQL query: {error}");
    };
    // A long list of terminals helps nobody.
    let expected = if expected.len() < 100 {
        format!(": expected {expected}")
    } else {
        String::new()
    };
    format!("the query has a syntax error at or before line {line}, column {column}{expected}")
}

fn undeclared_prefix(text: &str) -> Option<&str> {
    let mut declared = vec!["_"];
    code(text)
        .filter(|(_, character)| *character == ':')
        .find_map(|(at, _)| {
            let before =
                text[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '-' || c == '_');
            let prefix = &text[before.len()..at];
            let keyword = before
                .trim_end()
                .rsplit(|c: char| !c.is_alphabetic())
                .next();
            if keyword.is_some_and(|word| word.eq_ignore_ascii_case("prefix")) {
                declared.push(prefix);
            }
            let known = declared.contains(&prefix) || offprint_vocab::namespace(prefix).is_some();
            (!known && !before.ends_with(':')).then_some(prefix)
        })
}

/// The characters outside comments, strings and IRIs, with their offsets.
pub(super) fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let (start, character) = (at, rest.chars().next()?);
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
    let (bytes, width) = (text.as_bytes(), if long { 3 } else { 1 });
    let mut at = width;
    while at < bytes.len() && !bytes[at..].starts_with(&bytes[..width]) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + width).min(bytes.len())
}
