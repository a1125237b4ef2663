//! The terminals that Turtle, TriG, N-Triples and N-Quads share.

use std::borrow::Cow;

use memchr::{memchr, memchr2, memchr3};
use oxrdf::vocab::xsd;
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, NamedOrBlankNodeRef};

use super::ParseError;

pub(super) type Result<T> = std::result::Result<T, ParseError>;

#[derive(Clone)]
pub(super) enum Node<'a> {
    Iri(Cow<'a, str>),
    Blank(Cow<'a, str>),
}

impl Node<'_> {
    pub(super) fn into_owned(self) -> Node<'static> {
        match self {
            Self::Iri(iri) => Node::Iri(iri.into_owned().into()),
            Self::Blank(label) => Node::Blank(label.into_owned().into()),
        }
    }

    pub(super) fn as_ref(&self) -> NamedOrBlankNodeRef<'_> {
        match self {
            Self::Iri(iri) => NamedNodeRef::new_unchecked(iri).into(),
            Self::Blank(label) => BlankNodeRef::new_unchecked(label).into(),
        }
    }
}

/// What follows the string of a literal.
pub(super) enum Suffix<'a> {
    None,
    Language(Cow<'a, str>),
    Datatype(Cow<'a, str>),
}

impl Suffix<'_> {
    pub(super) fn literal<'b>(&'b self, text: &'b str) -> LiteralRef<'b> {
        match self {
            Self::None => LiteralRef::new_simple_literal(text),
            Self::Language(tag) => LiteralRef::new_language_tagged_literal_unchecked(text, tag),
            Self::Datatype(iri) => {
                LiteralRef::new_typed_literal(text, NamedNodeRef::new_unchecked(iri))
            }
        }
    }
}

pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// Whether the document goes on after the text.
    goes_on: bool,
    /// Whether something was looked for past the end of such a text.
    pub(super) needs_more: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self::of_part(text, 0, false)
    }

    /// A scanner of what stands `offset` bytes into a document. If that goes on, `text` must end
    /// with a line end.
    pub(super) fn of_part(text: &'a str, offset: usize, goes_on: bool) -> Self {
        Self {
            text,
            at: if offset == 0 {
                super::bom_length(text)
            } else {
                0
            },
            goes_on,
            needs_more: false,
        }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub(super) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) -> usize {
        let count = self.rest().iter().take_while(|byte| wanted(**byte)).count();
        self.at += count;
        count
    }

    pub(super) fn skip_line(&mut self) {
        self.at += memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len());
    }

    /// Skips white space and comments, and returns the byte after them.
    pub(super) fn next_token(&mut self) -> Option<u8> {
        loop {
            self.needs_more |= self.goes_on && self.at == self.text.len();
            match self.peek()? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'#' => self.skip_line(),
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn expected(&self, what: &str) -> ParseError {
        let rest = &self.text[self.at..];
        let word = rest.split(char::is_whitespace).next().unwrap_or_default();
        let word = &word[..word.floor_char_boundary(40)];
        let found = match word {
            _ if rest.is_empty() => "the end of the file".to_owned(),
            "" if rest.starts_with(['\n', '\r']) => "the end of the line".to_owned(),
            "" => "white space".to_owned(),
            _ => format!("`{word}`"),
        };
        ParseError::new(
            format!("expected {what}, found {found}"),
            self.at..self.at + word.len(),
        )
    }

    /// Reads `<…>`, from its opening bracket.
    pub(super) fn iri(&mut self) -> Result<Cow<'a, str>> {
        let start = self.at + 1;
        let end = start + iri_length(&self.rest()[1..]);
        if self.text.as_bytes().get(end) == Some(&b'>') {
            self.at = end + 1;
            return Ok(Cow::Borrowed(&self.text[start..end]));
        }
        if self.text[start..].starts_with('<') {
            return Err(ParseError::rdf_12("a triple term", self.at..start + 1));
        }
        self.at = start;
        let mut iri = String::new();
        while !self.eat(">") {
            let at = self.at;
            let character = match self.text[at..].chars().next() {
                Some('\\') if matches!(self.rest().get(1), Some(b'u' | b'U')) => self.escape()?,
                None | Some('\n' | '\r') => return Err(self.expected("the `>` that ends an IRI")),
                Some(character) => {
                    self.at += character.len_utf8();
                    character
                }
            };
            if u8::try_from(character).is_ok_and(is_not_in_iri) {
                let code = u32::from(character);
                let message = format!("an IRI cannot hold {character:?}; write it as %{code:02X}");
                return Err(ParseError::new(message, at..self.at));
            }
            iri.push(character);
        }
        Ok(Cow::Owned(iri))
    }

    /// Reads a string, from its opening `quote`: one quotation mark or three.
    pub(super) fn string(&mut self, quote: &str) -> Result<Cow<'a, str>> {
        let opening = self.at..self.at + quote.len();
        let unclosed = || ParseError::new("this string is never closed", opening.clone());
        let mark = quote.as_bytes()[0];
        let long = quote.len() > 1;
        self.at = opening.end;
        let mut value = String::new();
        let mut from = self.at;
        loop {
            let line_end = if long { mark } else { b'\n' };
            let Some(length) = memchr3(mark, b'\\', line_end, self.rest()) else {
                self.needs_more |= self.goes_on && long;
                return Err(unclosed());
            };
            if !long && memchr(b'\r', &self.rest()[..length]).is_some() {
                return Err(unclosed());
            }
            self.at += length;
            let piece = &self.text[from..self.at];
            if self.eat(quote) {
                return Ok(if value.is_empty() {
                    piece.into()
                } else {
                    (value + piece).into()
                });
            } else if self.peek() == Some(b'\\') {
                value.push_str(piece);
                value.push(self.escape()?);
                from = self.at;
            } else if long {
                self.at += 1;
            } else {
                return Err(unclosed());
            }
        }
    }

    fn escape(&mut self) -> Result<char> {
        let start = self.at;
        let code = |digits: usize| {
            let hex = self
                .text
                .get(start + 2..start + 2 + digits)
                .filter(|h| !h.starts_with('+'))?;
            Some((
                char::from_u32(u32::from_str_radix(hex, 16).ok()?)?,
                2 + digits,
            ))
        };
        let escape = match self.rest().get(1) {
            Some(b'u') => code(4),
            Some(b'U') => code(8),
            Some(b't') => Some(('\t', 2)),
            Some(b'b') => Some(('\u{8}', 2)),
            Some(b'n') => Some(('\n', 2)),
            Some(b'r') => Some(('\r', 2)),
            Some(b'f') => Some(('\u{c}', 2)),
            Some(byte @ (b'"' | b'\'' | b'\\')) => Some((char::from(*byte), 2)),
            _ => None,
        };
        let message = r"this is no valid escape; a backslash itself is written \\";
        let (character, length) =
            escape.ok_or_else(|| ParseError::new(message, start..start + 1))?;
        self.at += length;
        Ok(character)
    }

    /// Reads a language tag, after its `@`.
    pub(super) fn language(&mut self) -> Result<Suffix<'a>> {
        let start = self.at;
        let mut length = self.skip_while(|byte| byte.is_ascii_alphabetic());
        while length > 0 && self.eat("-") {
            length = self.skip_while(|byte| byte.is_ascii_alphanumeric());
        }
        if length == 0 {
            return Err(self.expected("a language tag"));
        }
        let tag = &self.text[start..self.at];
        let upper = tag.bytes().any(|byte| byte.is_ascii_uppercase());
        Ok(Suffix::Language(if upper {
            tag.to_ascii_lowercase().into()
        } else {
            tag.into()
        }))
    }

    /// Reads a blank node label, after its `_:`.
    pub(super) fn blank_node(&mut self, prefix: &str) -> Result<Node<'a>> {
        if self.text[self.at..].starts_with(only_continues_name) {
            return Err(self.expected("a blank node label"));
        }
        match self.name() {
            "" => Err(self.expected("a blank node label")),
            label if prefix.is_empty() => Ok(Node::Blank(label.into())),
            label => Ok(Node::Blank(format!("{prefix}{label}").into())),
        }
    }

    /// Reads a prefix, which is empty or starts with a letter.
    pub(super) fn prefix(&mut self) -> &'a str {
        let is_no_letter = |c: char| only_continues_name(c) || c == '_' || c.is_ascii_digit();
        if self.text[self.at..].starts_with(is_no_letter) {
            ""
        } else {
            self.name()
        }
    }

    /// Reads a prefix, a label or a keyword, which may be empty.
    pub(super) fn name(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let plain = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let end = rest[plain..]
            .find(|c| c != '.' && !is_name_character(c))
            .map_or(rest.len(), |length| plain + length);
        let name = rest[..end].trim_end_matches('.');
        self.at += name.len();
        name
    }

    /// Reads the part of a prefixed name after its colon, onto the end of `iri`.
    pub(super) fn local_name(&mut self, iri: &mut String) {
        let start = self.at;
        let mut kept = iri.len();
        let mut characters = self.text[start..].chars();
        while let Some(character) = characters.next() {
            let hex = |text: &str| text.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
            match character {
                _ if self.at == start && only_continues_name(character) => break,
                '.' => {
                    iri.push('.');
                    continue;
                }
                '\\' => match characters.next() {
                    Some(escaped) if "_~.-!$&'()*+,;=/?#@%".contains(escaped) => iri.push(escaped),
                    _ => break,
                },
                '%' if hex(characters.as_str()) => iri.push('%'),
                _ if character == ':' || is_name_character(character) => iri.push(character),
                _ => break,
            }
            (self.at, kept) = (self.text.len() - characters.as_str().len(), iri.len());
        }
        iri.truncate(kept);
    }

    /// Reads a number if there is one, and returns its datatype.
    pub(super) fn number(&mut self) -> Option<NamedNodeRef<'static>> {
        let start = self.at;
        let digit = |byte: u8| byte.is_ascii_digit();
        _ = self.eat("+") || self.eat("-");
        let whole = self.skip_while(digit);
        let mut end = (whole > 0).then_some((self.at, xsd::INTEGER));
        if self.eat(".") && self.skip_while(digit) > 0 {
            end = Some((self.at, xsd::DECIMAL));
        }
        if end.is_some() && (self.eat("e") || self.eat("E")) {
            _ = self.eat("+") || self.eat("-");
            if self.skip_while(digit) > 0 {
                end = Some((self.at, xsd::DOUBLE));
            }
        }
        self.at = end.map_or(start, |(at, _)| at);
        end.map(|(_, datatype)| datatype)
    }
}

/// How many bytes at the start may stand in an IRI as they are.
fn iri_length(bytes: &[u8]) -> usize {
    // Without an early exit the compiler checks a whole block at once.
    let is_plain = |block: &&[u8; 16]| !block.iter().fold(false, |odd, b| odd | is_not_in_iri(*b));
    let blocks = 16 * bytes.as_chunks().0.iter().take_while(is_plain).count();
    blocks
        + bytes[blocks..]
            .iter()
            .take_while(|byte| IN_IRI[usize::from(**byte)])
            .count()
}

const IN_IRI: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte as usize] = !is_not_in_iri(byte);
        byte += 1;
    }
    table
};

/// Whether a byte is a control, a space or one of ``<>"{|}^`\``.
#[expect(
    clippy::needless_bitwise_bool,
    reason = "branches would keep it from being vectorised"
)]
const fn is_not_in_iri(byte: u8) -> bool {
    (byte <= b' ')
        | (byte | 2 == b'>')
        | (byte | 2 == b'^')
        | (byte.wrapping_sub(b'{') < 3)
        | (byte == b'"')
        | (byte == b'`')
}

/// Whether a character may stand in a name, but not at its start.
fn only_continues_name(character: char) -> bool {
    matches!(character, '.' | '-' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
}

/// Turtle's `PN_CHARS`.
fn is_name_character(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '-' | '\u{b7}' | '\u{c0}'..='\u{d6}'
        | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
        | '\u{200c}'..='\u{200d}' | '\u{203f}'..='\u{2040}' | '\u{2070}'..='\u{218f}'
        | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}'
        | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
}
