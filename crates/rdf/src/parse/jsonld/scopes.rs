//! Nodes with several types that each bring a context, as in DCAT-AP and Verifiable Credentials.
//!
//! JSON-LD applies all those contexts, and Oxigraph's parser only that of the last type. So such a
//! node is given one more type, which comes last and has them all. Its triple is left out again.

use std::collections::{BTreeMap, BTreeSet};

use oxrdf::{Quad, Term};
use serde_json::{Value, json};

use super::tokens::{Token, tokens};

/// What the added types start with. It sorts after letters.
const MARK: &str = "~~offprint-scopes-";

pub(super) fn is_added(quad: &Quad) -> bool {
    match &quad.object {
        Term::NamedNode(iri) => iri.as_str().contains(MARK),
        Term::Literal(text) => text.value().starts_with(MARK),
        _ => false,
    }
}

/// The document with the added types, if it needs any. Their definitions go into it, or into the
/// `contexts` that it has loaded.
pub(super) fn combine(document: &str, contexts: &mut BTreeMap<String, String>) -> Option<String> {
    let texts = || std::iter::once(document).chain(contexts.values().map(String::as_str));
    // Two terms with a context each stand inside a third.
    texts()
        .flat_map(|text| text.matches("\"@context\""))
        .nth(2)?;
    let mut terms = Terms::default();
    for (number, text) in texts().enumerate() {
        terms.add(number, text);
    }
    // For the document and then each context, what to insert where.
    let mut insertions = vec![Vec::new(); texts().count()];
    let mut added = BTreeMap::new();
    for (end, mut types) in terms.type_lists(document) {
        types.retain(|name| terms.scoped.contains_key(name));
        if types.len() > 1 {
            let next = format!("{MARK}{}", added.len());
            let name = added.entry(types).or_insert(next);
            insertions[0].push((end, format!(",\"{name}\"")));
        }
    }
    for (types, name) in &added {
        let scoped: Vec<_> = types.iter().map(|name| &terms.scoped[name]).collect();
        let all: Vec<_> = scoped.iter().flat_map(|term| &term.contexts).collect();
        let definition = json!({ "@id": format!("urn:{name}"), "@context": all });
        for &(text, at) in &scoped[0].places {
            insertions[text].push((at, format!("\"{name}\":{definition},")));
        }
    }
    for (context, insertions) in contexts.values_mut().zip(&mut insertions[1..]) {
        *context = with_insertions(context, insertions);
    }
    (!added.is_empty()).then(|| with_insertions(document, &mut insertions[0]))
}

fn with_insertions(text: &str, insertions: &mut [(usize, String)]) -> String {
    insertions.sort();
    let mut changed = String::new();
    let mut copied = 0;
    for (at, inserted) in &*insertions {
        changed.extend([&text[copied..*at], inserted]);
        copied = *at;
    }
    changed + &text[copied..]
}

/// What the contexts define, whatever their own scope is.
#[derive(Default)]
struct Terms {
    scoped: BTreeMap<String, ScopedTerm>,
    /// The aliases of `@type`.
    aliases: BTreeSet<String>,
}

#[derive(Default)]
struct ScopedTerm {
    contexts: Vec<Value>,
    /// Where it is defined: the number of a text, and the start of the key in that.
    places: Vec<(usize, usize)>,
}

impl Terms {
    fn add(&mut self, number: usize, text: &str) {
        walk(text, |path, token, end| {
            let keys: Vec<_> = path
                .iter()
                .rev()
                .take(3)
                .map(|(key, _)| key.as_str())
                .collect();
            match (&keys[..], token) {
                ([term, "@context", ..], Token::Key(key)) if key == "@context" => {
                    let rest = text[end..].trim_start().trim_start_matches(':');
                    let value = serde_json::Deserializer::from_str(rest).into_iter().next();
                    let scoped = self.scoped.entry((*term).to_owned()).or_default();
                    scoped.places.push((number, path[path.len() - 1].1));
                    scoped.contexts = match value.and_then(Result::ok) {
                        Some(Value::Array(contexts)) => contexts,
                        context => context.into_iter().collect(),
                    };
                }
                ([term, "@context", ..] | ["@id", term, "@context"], Token::Value(value))
                    if value == "@type" =>
                {
                    self.aliases.insert((*term).to_owned());
                }
                _ => {}
            }
        });
    }

    /// The types of each node, with the end of the last one.
    fn type_lists(&self, document: &str) -> Vec<(usize, BTreeSet<String>)> {
        let mut lists = BTreeMap::<usize, (usize, BTreeSet<String>)>::new();
        walk(document, |path, token, end| {
            if let (Some((key, start)), Token::Value(name)) = (path.last(), token)
                && (key == "@type" || self.aliases.contains(key))
            {
                let list = lists.entry(*start).or_default();
                list.0 = end;
                list.1.insert(name.clone());
            }
        });
        lists.into_values().collect()
    }
}

/// Visits each token with the keys that it stands under, each with its start, and with its own end.
fn walk(text: &str, mut visit: impl FnMut(&[(String, usize)], &Token, usize)) {
    let mut path = Vec::new();
    // For each open bracket, the length of the path there.
    let mut open: Vec<usize> = Vec::new();
    for (token, at) in tokens(text) {
        match token {
            Token::Object | Token::Array => open.push(path.len()),
            Token::End => path.truncate(open.pop().unwrap_or_default()),
            Token::Key(_) => path.truncate(open.last().copied().unwrap_or_default()),
            Token::Value(_) => {}
        }
        visit(&path, &token, at.end);
        if let Token::Key(key) = token {
            path.push((key, at.start));
        }
    }
}
