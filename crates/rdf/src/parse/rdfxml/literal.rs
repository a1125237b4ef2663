//! The content of `rdf:parseType="Literal"`, in Exclusive XML Canonicalization with comments.
//!
//! It is written as the text of an element, and so escaped once more. A reference to an entity of
//! the document stays as it is, for the parser to expand.

use std::borrow::Cow;
use std::collections::BTreeMap;

use quick_xml::escape::{partial_escape, unescape};
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{NamespaceResolver, Prefix, QName, ResolveResult};

#[derive(Default)]
pub(super) struct XmlLiteral {
    /// For each open element, the namespaces that have been declared on it, by prefix.
    declared: Vec<BTreeMap<String, String>>,
}

impl XmlLiteral {
    pub(super) fn depth(&self) -> usize {
        self.declared.len()
    }

    /// Adds an event to `out`. `written` is its text in the document.
    pub(super) fn add(
        &mut self,
        event: &Event<'_>,
        written: &str,
        names: &NamespaceResolver,
        out: &mut String,
    ) -> Result<(), String> {
        match event {
            Event::Start(tag) => self.start(tag, names, out)?,
            Event::End(tag) => {
                self.declared.pop();
                markup(&format!("</{}>", tag.name().0), out);
            }
            Event::Text(text) => characters(&text.xml10_content(), false, out),
            Event::CData(text) => characters(&text.xml10_content(), false, out),
            Event::GeneralRef(_) => with_references(written, false, out),
            _ => markup(&written.replace("\r\n", "\n"), out),
        }
        Ok(())
    }

    fn start(
        &mut self,
        tag: &BytesStart<'_>,
        names: &NamespaceResolver,
        out: &mut String,
    ) -> Result<(), String> {
        let mut used = BTreeMap::from([binding(tag.name(), names)?]);
        let mut attributes = BTreeMap::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let key = attribute.key;
            if key.as_namespace_binding().is_some() {
                continue;
            }
            let mut namespace = String::new();
            if key.prefix().is_some() {
                let prefix;
                (prefix, namespace) = binding(key, names)?;
                used.insert(prefix, namespace.clone());
            }
            attributes.insert((namespace, key.local_name().into_inner()), attribute);
        }
        used.retain(|prefix, namespace| prefix != "xml" && self.in_scope(prefix) != namespace);

        markup(&format!("<{}", tag.name().0), out);
        for (prefix, namespace) in &used {
            let colon = if prefix.is_empty() { "" } else { ":" };
            attribute(&format!("xmlns{colon}{prefix}"), namespace, out);
        }
        for other in attributes.values() {
            attribute(other.key.0, &other.value, out);
        }
        markup(">", out);
        self.declared.push(used);
        Ok(())
    }

    /// The namespace that a prefix has in what has been written so far.
    fn in_scope(&self, prefix: &str) -> &str {
        let nearest = self.declared.iter().rev().find_map(|on| on.get(prefix));
        nearest.map_or("", String::as_str)
    }
}

/// The prefix of a name and its namespace. Either may be empty.
fn binding(name: QName<'_>, names: &NamespaceResolver) -> Result<(String, String), String> {
    let prefix = name.prefix().map_or("", Prefix::into_inner).to_owned();
    match names.resolve_element(name).0 {
        ResolveResult::Bound(namespace) => Ok((prefix, namespace.0.to_owned())),
        ResolveResult::Unbound => Ok((prefix, String::new())),
        ResolveResult::Unknown(_) => Err(format!("the prefix `{prefix}:` is not declared")),
    }
}

/// The value of an attribute, in which XML reads each line end and each tab as a space.
pub(super) fn with_spaces(value: &str) -> Cow<'_, str> {
    const BREAKS: [char; 3] = ['\t', '\n', '\r'];
    if value.contains(BREAKS) {
        value.replace("\r\n", " ").replace(BREAKS, " ").into()
    } else {
        value.into()
    }
}

fn attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    with_references(&with_spaces(value), true, out);
    out.push('"');
}

fn with_references(mut text: &str, in_attribute: bool, out: &mut String) {
    while let Some(start) = text.find('&') {
        let end = text[start..]
            .find(';')
            .map_or(text.len(), |at| start + at + 1);
        characters(&text[..start], in_attribute, out);
        match unescape(&text[start..end]) {
            Ok(character) => characters(&character, in_attribute, out),
            Err(_) => out.push_str(&text[start..end]),
        }
        text = &text[end..];
    }
    characters(text, in_attribute, out);
}

fn characters(text: &str, in_attribute: bool, out: &mut String) {
    for character in text.chars() {
        let mut buffer = [0; 4];
        let canonical = match (character, in_attribute) {
            ('&', _) => "&amp;",
            ('<', _) => "&lt;",
            ('\r', _) => "&#xD;",
            ('>', false) => "&gt;",
            ('"', true) => "&quot;",
            ('\t', true) => "&#x9;",
            ('\n', true) => "&#xA;",
            _ => character.encode_utf8(&mut buffer),
        };
        markup(canonical, out);
    }
}

fn markup(canonical: &str, out: &mut String) {
    out.push_str(&partial_escape(canonical));
}
