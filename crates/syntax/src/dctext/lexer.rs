//! The tokens of DC-Text.

use std::ops::Range;

use memchr::{memchr2, memchr3};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    /// A part of a keyword, a prefixed name, a local id or a language tag.
    Word,
    /// A string, with the range between its quotes.
    String(Range<usize>),
    /// A URI in angle brackets, with the range between them.
    Uri(Range<usize>),
    Prefix {
        name: Range<usize>,
        uri: Range<usize>,
    },
    Bad(&'static str),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Up to here, no quote is followed by what the grammar has after a string.
    searched: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            searched: 0,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) {
        loop {
            // Text that was copied from a web page is indented with no-break spaces.
            self.at = self.text.len()
                - self
                    .rest()
                    .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
                    .len();
            if !self.rest().starts_with('#') {
                return;
            }
            self.at += memchr2(b'\n', b'\r', self.rest().as_bytes()).unwrap_or(self.rest().len());
        }
    }

    fn word(&mut self) -> Range<usize> {
        let start = self.at;
        let ends = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | '"' | '<');
        self.at += self.rest().find(ends).unwrap_or(self.rest().len());
        start..self.at
    }

    fn uri(&mut self) -> Kind {
        let start = self.at + 1;
        let bytes = self.text.as_bytes();
        let mut at = start;
        while let Some(found) = bytes
            .get(at..)
            .and_then(|rest| memchr3(b'>', b'<', b'\\', rest))
        {
            at += found;
            match bytes[at] {
                b'\\' => at += 2,
                b'>' if !self.text[start..at].contains('"')
                    || !self.text[start..at].contains(['\n', '\r']) =>
                {
                    self.at = at + 1;
                    return Kind::Uri(start..at);
                }
                _ => break,
            }
        }
        self.at = start;
        Kind::Bad("the URI has no closing >")
    }

    /// A string ends at a quote that the grammar can go on after. Any other was meant as text.
    fn string(&mut self) -> Kind {
        let quotes = if self.rest().starts_with("\"\"\"") {
            "\"\"\""
        } else {
            "\""
        };
        let start = self.at + quotes.len();
        let bytes = self.text.as_bytes();
        let mut at = start;
        let mut first_quote = None;
        while let Some(found) = bytes.get(at..).and_then(|rest| memchr2(b'"', b'\\', rest)) {
            at += found;
            if bytes[at] == b'\\' {
                at += 2;
                continue;
            }
            let after = at + quotes.len();
            if self.text[at..].starts_with(quotes) && Self::goes_on(&self.text[after..]) {
                self.at = after;
                return Kind::String(start..at);
            }
            let before = self.text[start..at]
                .trim_end()
                .strip_suffix('(')
                .map(str::trim_end);
            let opens_next = before.is_some_and(|before| before.ends_with("String"));
            if quotes.len() == 1 && (opens_next || first_quote.is_some() && at < self.searched) {
                self.searched = self.searched.max(at);
                self.at = first_quote.unwrap_or(start);
                return first_quote.map_or(Kind::Bad("the string has no closing quote"), |end| {
                    Kind::String(start..end - 1)
                });
            }
            at += 1;
            first_quote.get_or_insert(at);
        }
        self.at = self.text.len();
        Kind::Bad("the string has no closing quote")
    }

    /// Whether `rest` starts with a closing parenthesis or a keyword, as the text after a string does.
    fn goes_on(rest: &str) -> bool {
        let rest = rest.trim_start();
        let keyword = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == ' ');
        let is_keyword = || super::tree::Keyword::of(&rest[..rest.len() - keyword.len()]).is_some();
        rest.is_empty()
            || rest.starts_with([')', '#'])
            || keyword.trim_start().starts_with('(') && is_keyword()
    }

    fn prefix(&mut self) -> Kind {
        self.skip_space();
        let name = self.word();
        self.skip_space();
        if self.text[name.clone()].ends_with(':')
            && self.rest().starts_with('<')
            && let Kind::Uri(uri) = self.uri()
        {
            if let Some(after) = self
                .rest()
                .trim_start_matches([' ', '\t'])
                .strip_prefix('.')
            {
                self.at = self.text.len() - after.len();
            }
            return Kind::Prefix {
                name: name.start..name.end - 1,
                uri,
            };
        }
        Kind::Bad("a prefix is declared as @prefix name: <URI> .")
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_space();
        let start = self.at;
        let kind = match self.rest().bytes().next()? {
            bracket @ (b'(' | b')') => {
                self.at += 1;
                if bracket == b'(' {
                    Kind::Open
                } else {
                    Kind::Close
                }
            }
            b'"' => self.string(),
            b'<' => self.uri(),
            _ => {
                let word = self.word();
                if &self.text[word] == "@prefix" {
                    self.prefix()
                } else {
                    Kind::Word
                }
            }
        };
        Some(Token {
            kind,
            range: start..self.at,
        })
    }
}
