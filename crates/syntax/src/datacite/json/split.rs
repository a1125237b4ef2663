//! Cuts a file into records: one, an array of them, one on each line, or the `data` of a list.

use super::Json;
use crate::faults::Fault;
use crate::json::brackets;
use crate::piece::{Piece, Split};
use crate::rules;
use crate::window::Window;

#[derive(Default)]
pub(crate) struct Splitter {
    in_array: bool,
    envelope: Envelope,
}

/// How far the splitter is in a response that lists records.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Envelope {
    #[default]
    Outside,
    InData,
    /// In the counts and links that follow the records.
    AfterData,
}

/// What an object turns out to be, and how many bytes show that.
enum Object {
    Record(usize),
    List(usize),
}

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        let text = window.text();
        let start = text.len() - text.trim_start_matches([' ', '\t', '\n', '\r', ',']).len();
        let rest = &text[start..];
        match (self.envelope, rest.chars().next()) {
            (Envelope::AfterData, _) => {
                let Some(end) = envelope_end(rest) else {
                    return grow(window, start);
                };
                self.envelope = Envelope::Outside;
                window.skip(start + end);
            }
            (Envelope::InData, Some(']')) => {
                self.envelope = Envelope::AfterData;
                window.skip(start + 1);
            }
            (Envelope::Outside, Some(bracket @ ('[' | ']')))
                if self.in_array == (bracket == ']') =>
            {
                self.in_array = !self.in_array;
                window.skip(start + 1);
            }
            (_, Some('{')) => match self.object(rest) {
                Some(Object::Record(length)) => {
                    window.skip(start);
                    pieces.push(Piece::new(window.take(length), Json));
                }
                Some(Object::List(length)) => {
                    self.envelope = Envelope::InData;
                    window.skip(start + length);
                }
                None => return grow(window, start),
            },
            (Envelope::Outside, None) if window.is_at_end() && !self.in_array => return false,
            (_, None) => return grow(window, start),
            (_, Some(_)) => {
                let message = "a record in JSON is an object, and starts with {";
                window.abandon(Fault::malformed(start..start, message));
                return false;
            }
        }
        true
    }
}

impl Splitter {
    fn object(&self, text: &str) -> Option<Object> {
        let is_outside = self.envelope == Envelope::Outside;
        let object = brackets(text).find_map(|(at, bracket, depth)| match (bracket, depth) {
            (_, 0) => Some(Object::Record(at + 1)),
            (b'[', 2) if is_outside && is_data(&text[..at]) => Some(Object::List(at + 1)),
            _ => None,
        });
        // In JSON Lines a missing bracket or quote costs only its own line.
        let length = match object {
            Some(Object::Record(length) | Object::List(length)) => length,
            None => text.len(),
        };
        let broken_line = text[..length].split_once('\n').filter(|(line, next)| {
            let goes_on = line.trim_end().ends_with(['[', ':', ',']) || self.in_array;
            is_outside && !goes_on && next.starts_with('{')
        });
        broken_line
            .map(|(line, _)| Object::Record(line.len()))
            .or(object)
    }
}

/// Whether a text ends with the key `data`.
fn is_data(before: &str) -> bool {
    let key = before.trim_end().strip_suffix(':').unwrap_or_default();
    key.trim_end().ends_with("\"data\"")
}

/// The end of the object that a text stands in.
fn envelope_end(text: &str) -> Option<usize> {
    let mut outer = 0;
    brackets(text).find_map(|(at, bracket, depth)| {
        let closes = bracket == b'}' && outer == 0;
        outer = depth;
        closes.then_some(at + 1)
    })
}

/// Reads on, or reports why what starts at an offset has no end. Returns whether there is more.
fn grow(window: &mut Window<'_>, start: usize) -> bool {
    if window.is_full() {
        window.overflow();
    } else if window.is_at_end() {
        let message = "the file is cut off: a bracket is still open at its end";
        window.abandon(Fault::new(&rules::TRUNCATED, start..start, message));
    } else {
        window.grow();
        return true;
    }
    false
}
