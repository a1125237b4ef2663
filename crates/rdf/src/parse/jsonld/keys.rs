//! The keys that mean nothing, because no context defines them.

use std::ops::Range;

use offprint_model::limits::NESTING;
use offprint_model::{Finding, Rule, Severity, Source, Span};
use rustc_hash::FxHashSet;

use super::tokens::{Token, tokens};

pub(crate) const UNDEFINED_KEY: Rule = Rule::new(
    "syntax/undefined-json-ld-key",
    Severity::Warning,
    "A key of JSON-LD should be a keyword, an IRI or a term of the context",
    "Other programs ignore any other key, with all that it holds. Offprint keeps it as the property \
     `urn:offprint:relative:KEY`, which no shape expects, unless it looks like a keyword. Correct \
     the spelling, or define the key in `@context`. To ignore it on purpose, define it as `null`.",
);

/// The keywords that can be a key outside a context.
const KEYWORDS: [&str; 14] = [
    "@context",
    "@direction",
    "@graph",
    "@id",
    "@included",
    "@index",
    "@language",
    "@list",
    "@nest",
    "@none",
    "@reverse",
    "@set",
    "@type",
    "@value",
];

/// A warning at the first use of each undefined key.
pub(crate) fn undefined(source: &Source) -> Vec<Finding> {
    let mut terms = Terms::default();
    terms.add(source.text());
    let warning = |(message, at)| {
        let place = source.locate(Span::new(at));
        UNDEFINED_KEY.finding(message).at(place)
    };
    terms
        .undefined_in(source.text())
        .into_iter()
        .map(warning)
        .collect()
}

/// What the contexts of a document define, whatever their scope.
#[derive(Default)]
pub(crate) struct Terms {
    defined: FxHashSet<String>,
    /// Those whose values have languages, indexes, identifiers or types as keys.
    maps: FxHashSet<String>,
    /// Those whose values are literals, even if they are objects.
    literals: FxHashSet<String>,
    /// The undefined keys that have been warned of.
    reported: FxHashSet<String>,
}

impl Terms {
    /// Adds what the contexts in a document, or in some of its nodes, define.
    pub(crate) fn add(&mut self, text: &str) {
        walk(text, |path, token, _| {
            let Some(context) = path.iter().rposition(|key| key == "@context") else {
                return;
            };
            let (set, term) = match (&path[context + 1..], token) {
                ([], Token::Key(term)) => (&mut self.defined, term),
                ([term, ..], Token::Value(value)) => match value.as_str() {
                    "@language" | "@index" | "@id" | "@type"
                        if path.last().is_some_and(|key| key == "@container") =>
                    {
                        (&mut self.maps, term)
                    }
                    "@json" | "@value" => (&mut self.literals, term),
                    _ => return,
                },
                _ => return,
            };
            set.insert(term.clone());
        });
    }

    /// A message and a place for each undefined key that no earlier text has had.
    pub(crate) fn undefined_in(&mut self, text: &str) -> Vec<(String, Range<usize>)> {
        let mut undefined = Vec::new();
        walk(text, |path, token, at| {
            if let Token::Key(key) = token
                && self.lacks(path.last(), key)
                && self.is_read(path)
                && self.reported.insert(key.clone())
            {
                let message = format!("the context does not define `{key}`, so it means nothing");
                undefined.push((message, at));
            }
        });
        undefined
    }

    fn lacks(&self, parent: Option<&String>, key: &str) -> bool {
        let is_known = if key.starts_with('@') {
            KEYWORDS.contains(&key)
        } else {
            key.contains(':') || self.defined.contains(key) || self.defined.contains("@vocab")
        };
        !is_known && !parent.is_some_and(|parent| self.maps.contains(parent))
    }

    /// Whether the keys below `path` are read as those of a node.
    fn is_read(&self, path: &[String]) -> bool {
        path.iter().all(|key| {
            !["@context", "@value"].contains(&key.as_str()) && !self.literals.contains(key)
        })
    }
}

/// Visits each token with the keys that it stands under, as far as the limit of nesting.
fn walk(text: &str, mut visit: impl FnMut(&[String], &Token, Range<usize>)) {
    let mut path = Vec::new();
    // For each open bracket, the length of the path there.
    let mut open: Vec<usize> = Vec::new();
    for (token, at) in tokens(text) {
        match token {
            Token::Object | Token::Array if open.len() == NESTING => return,
            Token::Object | Token::Array => open.push(path.len()),
            Token::End => path.truncate(open.pop().unwrap_or_default()),
            Token::Key(_) => path.truncate(open.last().copied().unwrap_or_default()),
            Token::Value(_) => {}
        }
        visit(&path, &token, at);
        if let Token::Key(key) = token {
            path.push(key);
        }
    }
}
