//! The tokens of JSON, with their places. The grammar is left to the parser.

use std::ops::Range;

pub(super) enum Token {
    Object,
    Array,
    /// Of an object or an array.
    End,
    Key(String),
    /// A string, a number or a boolean.
    Value(String),
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(&byte) = text.as_bytes().get(at) {
            let range = at..at + token_length(&text.as_bytes()[at..]);
            at = range.end;
            let token = match byte {
                b'{' => Token::Object,
                b'[' => Token::Array,
                b'}' | b']' => Token::End,
                b'"' | b'-' | b'0'..=b'9' | b't' | b'f' => {
                    let raw = &text[range.clone()];
                    let value = serde_json::from_str(raw).unwrap_or_else(|_| raw.to_owned());
                    let is_key = text[at..].trim_start().starts_with(':');
                    if is_key {
                        Token::Key(value)
                    } else {
                        Token::Value(value)
                    }
                }
                _ => continue,
            };
            return Some((token, range));
        }
        None
    })
}

fn token_length(rest: &[u8]) -> usize {
    if rest[0] != b'"' {
        let in_word =
            |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.');
        return rest.iter().take_while(in_word).count().max(1);
    }
    let mut escaped = true;
    let closing = rest.iter().position(|&byte| {
        let closes = !escaped && byte == b'"';
        escaped = !escaped && byte == b'\\';
        closes
    });
    closing.map_or(rest.len(), |closing| closing + 1)
}
