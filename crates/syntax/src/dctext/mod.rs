//! DC-Text, in the keywords of every draft.

mod lexer;
mod patch;
mod reader;
mod tree;
pub(crate) mod writer;

use std::collections::BTreeMap;
use std::sync::Arc;

use offprint_model::{DescriptionSet, Record, Source};

use self::lexer::{Kind, Lexer, Token};
use self::tree::Keyword;
use crate::faults::{MOST_ATTRIBUTES, MOST_NAME_BYTES, Reading};
use crate::piece::{Grammar, Piece, Split};
use crate::rewrite::Rewrite;
use crate::window::Window;

/// The namespace of each declared prefix.
pub(crate) type Prefixes = BTreeMap<String, String>;

#[derive(Debug)]
struct DcText(Arc<Prefixes>);

impl Grammar for DcText {
    fn read(&self, source: &Arc<Source>) -> Reading {
        reader::read(source, &self.0)
    }

    fn patch(&self, text: &str, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
        patch::patch(text, &self.0, &record.set, fixed)
    }
}

/// Whether a text starts as DC-Text does.
pub(crate) fn starts(head: &str) -> bool {
    let mut tokens =
        Lexer::new(head).filter(|token| !matches!(token.kind, Kind::Prefix { .. } | Kind::Bad(_)));
    let Some(first) = tokens.next().filter(|token| token.kind == Kind::Word) else {
        return false;
    };
    let open = tokens.take(2).find(|token| token.kind == Kind::Open);
    open.is_some_and(|open| Keyword::of(&head[first.range.start..open.range.start]).is_some())
}

/// Cuts a file before each description set, or before the prefixes that lead up to it.
/// A prefix holds to the end of the file, so files can simply be joined.
#[derive(Default)]
pub(crate) struct Splitter {
    prefixes: Arc<Prefixes>,
}

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        let end = next_set(window.text());
        if end.is_none() && window.grow() {
            return true;
        }
        if end.is_none() && window.is_full() {
            window.overflow();
            return false;
        }
        let source = window.take(end.unwrap_or(window.text().len()));
        self.prefixes = declare(&self.prefixes, source.text());
        pieces.push(Piece::new(source, DcText(Arc::clone(&self.prefixes))));
        end.is_some()
    }
}

/// The prefixes that hold after the declarations that `text` starts with.
fn declare(earlier: &Arc<Prefixes>, text: &str) -> Arc<Prefixes> {
    let mut prefixes = Arc::clone(earlier);
    for Token { kind, .. } in Lexer::new(text) {
        let Kind::Prefix { name, uri } = kind else {
            break;
        };
        let name = &text[name];
        let uri = text[uri].trim();
        let is_new = prefixes
            .get(name)
            .map_or(prefixes.len() < MOST_ATTRIBUTES, |known| known != uri);
        if is_new && uri.len() <= MOST_NAME_BYTES {
            Arc::make_mut(&mut prefixes).insert(name.to_owned(), uri.to_owned());
        }
    }
    prefixes
}

/// Where the second description set in a text begins.
fn next_set(text: &str) -> Option<usize> {
    let mut has_set = false;
    let mut words = None;
    for token in Lexer::new(text) {
        match token.kind {
            Kind::Prefix { .. } if has_set => return Some(token.range.start),
            Kind::Word => {
                words.get_or_insert(token.range.start);
                continue;
            }
            Kind::Open => {
                let is_set = |start: &usize| {
                    Keyword::of(&text[*start..token.range.start]) == Some(Keyword::DescriptionSet)
                };
                if has_set && let Some(start) = words.filter(is_set) {
                    return Some(start);
                }
                has_set = true;
            }
            _ => {}
        }
        words = None;
    }
    None
}
