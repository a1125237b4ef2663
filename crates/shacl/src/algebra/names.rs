//! Prefixed names with several dots, which SPARQL allows and Oxigraph's parser cuts at the second.

use std::borrow::Cow;

/// The same query, with the dots escaped in each name like `p:hull.plate.leak`.
pub fn escape_dotted_names(query: &str) -> Cow<'_, str> {
    let mut escaped = String::new();
    let mut copied = 0;
    let mut at = 0;
    while let Some(first) = query[at..].chars().next() {
        let rest = &query[at..];
        let length = match first {
            '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest),
            '<' => iri_length(rest).unwrap_or(1),
            ':' => 1 + local_name_length(&rest[1..]),
            _ => first.len_utf8(),
        };
        let token = &rest[..length];
        if first == ':' && token.matches('.').count() > 1 && !is_blank_node(&query[..at]) {
            escaped.push_str(&query[copied..at]);
            escaped.push_str(&token.replace("\\.", ".").replace('.', "\\."));
            copied = at + length;
        }
        at += length;
    }
    if escaped.is_empty() {
        query.into()
    } else {
        (escaped + &query[copied..]).into()
    }
}

fn is_name_character(character: char) -> bool {
    !character.is_ascii() || character.is_ascii_alphanumeric() || "_-".contains(character)
}

/// Whether the text before a colon ends with the `_` of a blank node.
fn is_blank_node(before: &str) -> bool {
    before
        .strip_suffix('_')
        .is_some_and(|rest| !rest.ends_with(is_name_character))
}

/// The length of the name that `text` starts with. A dot at its start or its end is no part of it.
fn local_name_length(text: &str) -> usize {
    let mut length = 0;
    let mut is_escaped = false;
    for (at, character) in text.char_indices() {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '.' if at > 0 => continue,
            ':' | '%' => {}
            _ if is_name_character(character) => {}
            _ => break,
        }
        length = at + character.len_utf8();
    }
    length
}

/// `None` if the `<` that `text` starts with is an operator.
fn iri_length(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c))?;
    text[end..].starts_with('>').then_some(end + 1)
}

fn string_length(text: &str) -> usize {
    let is_long = text.starts_with("\"\"\"") || text.starts_with("'''");
    let quote = &text.as_bytes()[..if is_long { 3 } else { 1 }];
    let mut at = quote.len();
    while let Some(rest @ [first, ..]) = text.as_bytes().get(at..) {
        if rest.starts_with(quote) {
            return at + quote.len();
        }
        at += if *first == b'\\' { 2 } else { 1 };
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_dots_inside_prefixed_names_are_escaped() {
        assert_eq!(
            escape_dotted_names(r"?a p:b.c.d. FILTER(?a < :é.f\.g..h)"),
            r"?a p:b\.c\.d. FILTER(?a < :é\.f\.g\.\.h)"
        );
        for same in [
            "_:a.b.c p:d.e <urn:f.g.h> . # p:i.j.k",
            r#"'p:a.b.c' "\"p:a.b.c" '''it's p:a.b.c''' "\é"#,
            "?a p:b p:.p:c",
        ] {
            assert_eq!(escape_dotted_names(same), same);
        }
    }
}
