//! Characters, character references and entities.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use memchr::{memchr, memchr_iter};
use offprint_model::limits;

use super::lexer::name_end;
use crate::faults::{Fault, Faults, Limit};
use crate::rules;
use crate::white_space::Folder;

/// Whether XML 1.0 can hold a character.
pub fn is_legal(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// What is read in place of a character that XML cannot hold.
pub(crate) fn stand_in(character: char) -> &'static str {
    if matches!(character, '\u{b}' | '\u{c}') {
        " "
    } else {
        ""
    }
}

/// Reports the characters in `range` that XML cannot hold, and returns whether there are any.
pub(super) fn check_characters(text: &str, range: Range<usize>, faults: &mut Faults) -> bool {
    // Free of branches, so that it is vectorised. U+FFFE and U+FFFF start with the byte EF.
    let suspect = |b: u8| (b < b' ') && (b != b'\t') && (b != b'\n') && (b != b'\r') || (b == 0xef);
    if !text[range.clone()]
        .bytes()
        .fold(false, |found, byte| found | suspect(byte))
    {
        return false;
    }
    let mut found = false;
    for (at, character) in text[range.clone()]
        .char_indices()
        .filter(|(_, c)| !is_legal(*c))
    {
        let at = range.start + at;
        faults.push(illegal(at..at + character.len_utf8(), character.into()));
        found = true;
    }
    found
}

fn illegal(range: Range<usize>, code: u32) -> Fault {
    let message = format!("XML cannot hold the character U+{code:04X}");
    Fault::new(&rules::ILLEGAL_CHARACTER, range, message)
        .help("remove it: other programs refuse the whole file")
        .replace(char::from_u32(code).map_or("", stand_in))
}

/// What a `&` starts.
enum Reference<'a> {
    Character(char),
    Illegal(u32),
    /// A character beyond U+FFFF, written as its two UTF-16 halves, as some Java programs do.
    Surrogates(char),
    Internal(&'a str),
    External,
    Html(&'static str),
    Unknown,
    Bare,
}

/// The general entities of a document's internal subset. An external one has no text.
#[derive(Debug, Default)]
pub(super) struct Entities(HashMap<String, Option<String>>);

impl Entities {
    pub(super) fn declared_in(doctype: &str) -> Self {
        let mut entities = HashMap::new();
        let mut rest = doctype;
        while let Some((_, after)) = rest.split_once("<!") {
            rest = after;
            if let Some(comment) = after.strip_prefix("--") {
                rest = comment.split_once("-->").map_or("", |(_, after)| after);
            } else if let Some(declaration) = after.strip_prefix("ENTITY").map(str::trim_start) {
                let (name, value) = declaration.split_at(name_end(declaration.as_bytes(), 0));
                let value = value.trim_start();
                let quote = value.chars().next().filter(|c| matches!(c, '"' | '\''));
                let value = quote.and_then(|quote| value[1..].split_once(quote));
                rest = value.map_or(rest, |(_, after)| after);
                entities
                    .entry(name.to_owned())
                    .or_insert(value.map(|(text, _)| text.to_owned()));
            }
        }
        Self(entities)
    }

    /// The reference at the start of `text`, and its length.
    fn reference(&self, text: &str) -> (Reference<'_>, usize) {
        if let Some((code, length)) = character_reference(text) {
            let low = character_reference(&text[length..]);
            let pair = low.and_then(|(low, more)| {
                let halves = [u16::try_from(code).ok()?, u16::try_from(low).ok()?];
                Some((char::decode_utf16(halves).next()?.ok()?, more))
            });
            return match (char::from_u32(code), pair) {
                (Some(character), _) if is_legal(character) => {
                    (Reference::Character(character), length)
                }
                (None, Some((character, more))) => {
                    (Reference::Surrogates(character), length + more)
                }
                _ => (Reference::Illegal(code), length),
            };
        }
        let end = name_end(text.as_bytes(), 1);
        if end == 1 || text.as_bytes().get(end) != Some(&b';') {
            return (Reference::Bare, 1);
        }
        let reference = match &text[1..end] {
            "amp" => Reference::Character('&'),
            "lt" => Reference::Character('<'),
            "gt" => Reference::Character('>'),
            "quot" => Reference::Character('"'),
            "apos" => Reference::Character('\''),
            name => match self.0.get(name) {
                Some(Some(text)) => Reference::Internal(text),
                Some(None) => Reference::External,
                None => html_entity(name).map_or(Reference::Unknown, Reference::Html),
            },
        };
        (reference, end + 1)
    }

    /// Reports the faulty references in `range`, and takes what entities produce from `budget`.
    pub(super) fn check(
        &self,
        text: &str,
        range: Range<usize>,
        budget: &mut usize,
        faults: &mut Faults,
    ) -> Result<(), Fault> {
        let mut at = range.start;
        while let Some(found) = memchr(b'&', &text.as_bytes()[at..range.end]) {
            let start = at + found;
            let (reference, length) = self.reference(&text[start..range.end]);
            at = start + length;
            let written = &text[start..at];
            let fault = |message: String| Fault::new(&rules::UNESCAPED, start..at, message);
            let numeric = |message: String, meant: &str| {
                let mut references = String::new();
                for character in meant.chars() {
                    let _ = write!(references, "&#x{:X};", u32::from(character));
                }
                fault(message)
                    .help(format!("write {references}"))
                    .replace(references)
            };
            faults.push(match reference {
                Reference::Character(_) => continue,
                Reference::Internal(text) => {
                    self.spend(text, budget, 0)
                        .map_err(|limit| Fault::limit(start, limit))?;
                    continue;
                }
                Reference::Illegal(code) => illegal(start..at, code),
                Reference::Surrogates(character) => numeric(
                    format!("{written} is one character, written as two halves"),
                    &character.to_string(),
                ),
                Reference::Html(meant) => {
                    numeric(format!("{written} is HTML; XML has no such entity"), meant)
                }
                Reference::External => {
                    fault(format!("the external entity {written} is not fetched"))
                        .help("write its text in its place")
                }
                Reference::Unknown => fault(format!("the entity {written} is not declared"))
                    .help("write the text that it stands for, or &amp; if an ampersand is meant"),
                Reference::Bare => fault("a bare & is not allowed in XML".into())
                    .help("write it as &amp;")
                    .replace("&amp;"),
            });
        }
        Ok(())
    }

    fn spend(&self, text: &str, budget: &mut usize, depth: usize) -> Result<(), Limit> {
        if depth == limits::NESTING {
            return Err(Limit::Nesting);
        }
        *budget = budget.checked_sub(text.len()).ok_or(Limit::Entities)?;
        for at in memchr_iter(b'&', text.as_bytes()) {
            if let (Reference::Internal(inner), _) = self.reference(&text[at..]) {
                self.spend(inner, budget, depth + 1)?;
            }
        }
        Ok(())
    }

    /// Adds what `text` means to a value. It must have passed [`Entities::check`].
    pub(super) fn expand(&self, mut text: &str, folder: &mut Folder) {
        while let Some(at) = memchr(b'&', text.as_bytes()) {
            push_legal(&text[..at], folder);
            let (reference, length) = self.reference(&text[at..]);
            let written = &text[at..at + length];
            text = &text[at + length..];
            match reference {
                // This is how a CRLF in a value comes out of a serialiser.
                Reference::Character('\r') if text.starts_with(['\n', '\r']) => folder.keep_break(),
                Reference::Character(c) | Reference::Surrogates(c) => folder.push_kept(c),
                Reference::Illegal(code) => {
                    folder.push_str(char::from_u32(code).map_or("", stand_in));
                }
                Reference::Internal(inner) => self.expand(inner, folder),
                Reference::Html(meant) => meant.chars().for_each(|c| folder.push_kept(c)),
                Reference::External | Reference::Unknown | Reference::Bare => {
                    folder.push_str(written);
                }
            }
        }
        push_legal(text, folder);
    }
}

/// Adds text that holds no references, without the characters that XML cannot hold.
pub(super) fn push_legal(text: &str, folder: &mut Folder) {
    if text.chars().all(is_legal) {
        return folder.push_str(text);
    }
    let spaced = text.replace(|c| !stand_in(c).is_empty(), " ");
    folder.push_str(&spaced.replace(|c| !is_legal(c), ""));
}

fn character_reference(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("&#")?;
    let (digits, radix) = rest
        .strip_prefix(['x', 'X'])
        .map_or((rest, 10), |digits| (digits, 16));
    let length = digits.bytes().position(|byte| !byte.is_ascii_hexdigit())?;
    let code = u32::from_str_radix(&digits[..length], radix).ok()?;
    digits[length..]
        .starts_with(';')
        .then_some((code, text.len() - digits.len() + length + 1))
}

fn html_entity(name: &str) -> Option<&'static str> {
    let entities = &html_escape::NAMED_ENTITIES;
    let index = entities
        .binary_search_by(|(known, _)| (*known).cmp(name.as_bytes()))
        .ok()?;
    Some(entities[index].1)
}
