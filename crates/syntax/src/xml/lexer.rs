//! The tokens of XML.
//!
//! XML parsers must stop at the first fault, and do not tell where an attribute stands. This one
//! can start anywhere, gives the range of everything, and leaves it to its caller what to forgive.

use std::ops::Range;

use memchr::{memchr, memchr2, memmem};

use crate::faults::{Fault, Limit, MOST_ATTRIBUTES};

pub(super) enum Token {
    Text,
    /// A `<` that starts no markup.
    LessThan,
    Start {
        name: Range<usize>,
        is_empty: bool,
    },
    End {
        name: Range<usize>,
    },
    CData,
    Doctype,
    /// A comment or a processing instruction.
    Aside,
}

/// An attribute as it is written. The value is without its quotes.
#[derive(Clone)]
pub(super) struct RawAttribute {
    pub(super) name: Range<usize>,
    pub(super) value: Range<usize>,
    pub(super) is_quoted: bool,
}

/// Why there is no token.
pub(super) enum Stop {
    /// The text ends first.
    Cut,
    Fault(Fault),
}

/// The token at `at`, and its end. The attributes of a start tag replace those in `attributes`.
pub(super) fn token(
    text: &str,
    at: usize,
    attributes: &mut Vec<RawAttribute>,
) -> Result<(Token, usize), Stop> {
    let bytes = text.as_bytes();
    let rest = &bytes[at..];
    let through = |skip: usize, end: &[u8]| {
        memmem::find(&rest[skip..], end)
            .map(|found| at + skip + found + end.len())
            .ok_or(Stop::Cut)
    };
    match rest {
        [] | [b'<'] => Err(Stop::Cut),
        [b'<', b'/', ..] => {
            let name = at + 2..name_end(bytes, at + 2);
            let end = skip_space(bytes, name.end);
            match bytes.get(end).ok_or(Stop::Cut)? {
                b'>' => Ok((Token::End { name }, end + 1)),
                _ => Err(fault(
                    at..name.end,
                    format!("the end tag {} lacks its >", &text[at..name.end]),
                )),
            }
        }
        [b'<', b'?', ..] => Ok((Token::Aside, through(2, b"?>")?)),
        [b'<', b'!', b'-', b'-', ..] => Ok((Token::Aside, through(4, b"-->")?)),
        [b'<', b'!', ..] if rest.len() < 9 => Err(Stop::Cut),
        [b'<', b'!', ..] if rest.starts_with(b"<![CDATA[") => {
            Ok((Token::CData, through(9, b"]]>")?))
        }
        [b'<', b'!', ..] if rest[..9].eq_ignore_ascii_case(b"<!DOCTYPE") => {
            Ok((Token::Doctype, doctype_end(bytes, at).ok_or(Stop::Cut)?))
        }
        [b'<', b'-', b'-', ..] if rest.get(3).is_some_and(u8::is_ascii_whitespace) => Err(fault(
            at..at + 3,
            "a comment starts with <!--, not with <--".into(),
        )),
        [b'<', first, ..] if starts_name(*first, &text[at + 1..]) => {
            start_tag(text, at, attributes)
        }
        [b'<', ..] => Ok((Token::LessThan, at + 1)),
        _ => Ok((
            Token::Text,
            memchr(b'<', rest).map_or(text.len(), |found| at + found),
        )),
    }
}

fn starts_name(first: u8, text: &str) -> bool {
    first.is_ascii_alphabetic() || first == b'_' || text.starts_with(char::is_alphabetic)
}

fn start_tag(
    text: &str,
    start: usize,
    attributes: &mut Vec<RawAttribute>,
) -> Result<(Token, usize), Stop> {
    let bytes = text.as_bytes();
    let name = start + 1..name_end(bytes, start + 1);
    let mut at = name.end;
    attributes.clear();
    loop {
        at = skip_space(bytes, at);
        match &bytes[at..] {
            [] | [b'/'] => return Err(Stop::Cut),
            [b'>', ..] => {
                return Ok((
                    Token::Start {
                        name,
                        is_empty: false,
                    },
                    at + 1,
                ));
            }
            [b'/', b'>', ..] => {
                return Ok((
                    Token::Start {
                        name,
                        is_empty: true,
                    },
                    at + 2,
                ));
            }
            _ if attributes.len() == MOST_ATTRIBUTES => {
                return Err(Stop::Fault(Fault::limit(start, Limit::Attributes)));
            }
            _ => {}
        }
        let key = at..name_end(bytes, at);
        at = skip_space(bytes, key.end);
        if *bytes.get(at).ok_or(Stop::Cut)? != b'=' || key.is_empty() {
            let message = format!("the tag <{} is not closed by >", &text[name]);
            let help = "look for a missing > or a stray quote; in text, write < as &lt;";
            let end = text.ceil_char_boundary(key.end.max(key.start + 1));
            return Err(Stop::Fault(
                Fault::malformed(key.start..end, message).help(help),
            ));
        }
        let attribute = attribute(text, key, skip_space(bytes, at + 1))?;
        at = attribute.value.end + usize::from(attribute.is_quoted);
        attributes.push(attribute);
    }
}

fn attribute(text: &str, name: Range<usize>, at: usize) -> Result<RawAttribute, Stop> {
    let bytes = text.as_bytes();
    let quote = *bytes.get(at).ok_or(Stop::Cut)?;
    if matches!(quote, b'"' | b'\'') {
        let end = at + 1 + memchr2(quote, b'<', &bytes[at + 1..]).ok_or(Stop::Cut)?;
        if bytes[end] == b'<' {
            let message = format!(
                "the value of {} has no closing quote before a <",
                &text[name.clone()]
            );
            return Err(fault(name, message));
        }
        return Ok(RawAttribute {
            name,
            value: at + 1..end,
            is_quoted: true,
        });
    }
    let ends = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'>' | b'<' | b'"');
    let end = at + bytes[at..].iter().position(ends).ok_or(Stop::Cut)?;
    if end == at || matches!(bytes[end], b'<' | b'"') {
        return Err(fault(
            name.clone(),
            format!("the value of {} is not in quotes", &text[name]),
        ));
    }
    Ok(RawAttribute {
        name,
        value: at..end,
        is_quoted: false,
    })
}

/// The end of a document type declaration, past its internal subset.
fn doctype_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut in_subset = false;
    loop {
        match *bytes.get(at)? {
            quote @ (b'"' | b'\'') => at += 1 + memchr(quote, &bytes[at + 1..])?,
            b'<' if bytes[at..].starts_with(b"<!--") => {
                at += 2 + memmem::find(&bytes[at..], b"-->")?;
            }
            b'[' => in_subset = true,
            b']' => in_subset = false,
            b'>' if !in_subset => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
}

/// For each byte, whether a name can hold it.
const IN_NAME: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0_u8;
    while byte < 0x80 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b':' | b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

pub(super) fn name_end(bytes: &[u8], at: usize) -> usize {
    let length = bytes[at..]
        .iter()
        .position(|byte| !IN_NAME[usize::from(*byte)]);
    length.map_or(bytes.len(), |length| at + length)
}

fn skip_space(bytes: &[u8], at: usize) -> usize {
    bytes.len() - bytes[at..].trim_ascii_start().len()
}

fn fault(range: Range<usize>, message: String) -> Stop {
    Stop::Fault(Fault::malformed(range, message))
}

/// The prefix, which may be empty, and the local part of a name.
pub(super) fn split_name(name: &str) -> (&str, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (&name[..colon], &name[colon + 1..]),
        None => ("", name),
    }
}
