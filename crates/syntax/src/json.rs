//! Offprint's JSON: the abstract model as it is, an object for each record.
//!
//! A file holds one record, an array of records, or one record after another as in JSON Lines.

use std::ops::Range;
use std::sync::Arc;

use offprint_model::{Description, DescriptionSet, Header, Source, Span, Syntax, limits};
use serde::{Deserialize, Serialize};

use crate::faults::{Collector, Fault, Limit, Reading};
use crate::piece::{Grammar, Piece, Split};
use crate::rules;
use crate::window::Window;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OwnedRecord {
    header: Option<Header>,
    descriptions: Vec<Description>,
}

#[derive(Serialize)]
struct RecordRef<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    header: Option<&'a Header>,
    descriptions: &'a [Description],
}

pub(crate) fn write(set: &DescriptionSet, header: Option<&Header>) -> String {
    let object = RecordRef {
        header,
        descriptions: &set.descriptions,
    };
    serde_json::to_string_pretty(&object).expect("the model holds only strings and lists")
}

#[derive(Default)]
pub(crate) struct Splitter {
    in_array: bool,
}

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        let text = window.text();
        let start = text.len() - text.trim_start_matches([' ', '\t', '\n', '\r', ',']).len();
        let end = record_end(&text[start..]).map(|end| start + end);
        match (text[start..].chars().next(), end) {
            (Some(bracket @ ('[' | ']')), _) if self.in_array == (bracket == ']') => {
                self.in_array = !self.in_array;
                window.skip(start + 1);
            }
            (Some('{'), Some(end)) => {
                window.skip(start);
                pieces.push(Piece::new(window.take(end - start), Json));
            }
            (None | Some('{'), _) if window.is_full() => {
                window.overflow();
                return false;
            }
            (None | Some('{'), _) if !window.is_at_end() => return window.grow(),
            (None, _) if !self.in_array => return false,
            (next, _) => {
                window.abandon(match next {
                    None | Some('{') => Fault::new(
                        &rules::TRUNCATED,
                        start..start,
                        "the file is cut off: a bracket is still open at its end",
                    ),
                    Some(_) => Fault::malformed(
                        start..start,
                        "a record in JSON is an object, and starts with {",
                    ),
                });
                return false;
            }
        }
        true
    }
}

/// Where the object that a text starts with ends: at its closing bracket or, if a bracket or a quote
/// is missing, at a line that can only start another record.
fn record_end(text: &str) -> Option<usize> {
    let starts_record = |at: &usize| {
        let key = text[*at..]
            .trim_start_matches([' ', '\t'])
            .strip_prefix('{')
            .map(str::trim_start);
        key.is_some_and(|key| key.starts_with("\"header\"") || key.starts_with("\"descriptions\""))
    };
    let next = memchr::memchr_iter(b'\n', text.as_bytes())
        .map(|at| at + 1)
        .find(starts_record);
    let closed = brackets(&text[..next.unwrap_or(text.len())]).find(|(_, _, depth)| *depth == 0);
    closed.map(|(at, ..)| at + 1).or(next)
}

/// The brackets outside strings, each with the depth after it.
pub(crate) fn brackets(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let mut depth = 0_usize;
    let mut in_string = false;
    let mut is_escaped = false;
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            b'{' | b'[' | b'}' | b']' if !in_string => {
                depth = if matches!(byte, b'{' | b'[') {
                    depth + 1
                } else {
                    depth.saturating_sub(1)
                };
                return Some((at, byte, depth));
            }
            _ => {}
        }
        None
    })
}

/// The objects that have `outer` brackets around them.
fn objects(text: &str, outer: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    brackets(text).filter_map(move |(at, byte, depth)| {
        if byte == b'{' && depth == outer + 1 {
            start = at;
        }
        (byte == b'}' && depth == outer).then_some(start..at + 1)
    })
}

#[derive(Debug)]
struct Json;

impl Grammar for Json {
    fn read(&self, source: &Arc<Source>) -> Reading {
        let mut out = Collector::new(source);
        match parse(source.text().trim_end()) {
            Ok((set, header)) => out.record(set, header, Syntax::Json),
            Err(fault) => out.refuse(fault, None),
        }
        out.finish()
    }
}

fn parse(text: &str) -> Result<(DescriptionSet, Option<Header>), Fault> {
    if let Some((at, ..)) = brackets(text).find(|(_, _, depth)| *depth > limits::NESTING) {
        return Err(Fault::limit(at, Limit::Nesting));
    }
    if brackets(text).nth(4 * crate::faults::MOST_PARTS).is_some() {
        return Err(Fault::limit(0, Limit::Statements));
    }
    let OwnedRecord {
        header,
        mut descriptions,
    } = serde_json::from_str(text).map_err(|error| fault(text, &error))?;
    for (description, range) in descriptions.iter_mut().zip(objects(text, 2)) {
        description.span = Span::new(range);
    }
    let statements = descriptions
        .iter_mut()
        .flat_map(|description| &mut description.statements);
    for (statement, range) in statements.zip(objects(text, 4)) {
        statement.span = Span::new(range);
    }
    let mut set = DescriptionSet::new(descriptions);
    set.span = Span::new(0..text.len());
    Ok((set, header))
}

fn fault(text: &str, error: &serde_json::Error) -> Fault {
    if !text.contains("\"descriptions\"") || error.is_data() && !text.contains("\"statements\"") {
        return Fault::new(
            &rules::UNSUPPORTED_FORMAT,
            0..1,
            "this JSON is neither JSON-LD, nor DataCite's, nor a description set",
        )
        .help("`offprint convert --to json` shows the form that is read");
    }
    malformed(text, error)
}

/// The fault for an error of syntax, at its place.
pub(crate) fn malformed(text: &str, error: &serde_json::Error) -> Fault {
    let lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let at = text
        .floor_char_boundary(lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1));
    let message = error.to_string();
    Fault::malformed(
        at..at,
        message
            .rsplit_once(" at line ")
            .map_or(message.as_str(), |(cause, _)| cause),
    )
}
