//! RDF/XML.

use std::fmt::Write;

use offprint_vocab::PREFIXES;
use oxrdf::vocab::xsd;
use oxrdf::{NamedNodeRef, TermRef};

use super::outline::{DEPTH, Node, Outline};
use super::{Rendered, new_line};

const INDENT: usize = 2;
/// The names in RDF's namespace that the grammar keeps for itself.
const RESERVED: &str = "RDF Description ID about parseType resource li nodeID datatype bagID aboutEach aboutEachPrefix";

pub(super) fn opening() -> String {
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (prefix, namespace) in PREFIXES {
        _ = write!(text, "\n    xmlns:{prefix}=\"{namespace}\"");
    }
    text + ">\n"
}

pub(super) fn render(outline: &Outline<'_>) -> Rendered {
    let mut xml = Xml {
        outline,
        rendered: Rendered::default(),
    };
    for node in outline.roots() {
        xml.rendered.text.push_str("  <rdf:Description");
        if node.term.is_named_node() || node.references > 0 {
            xml.identify("rdf:about", node.term);
        }
        xml.properties(node, 1, "rdf:Description");
        xml.rendered.text.push('\n');
    }
    xml.rendered
}

struct Xml<'a, 'b> {
    outline: &'b Outline<'a>,
    rendered: Rendered,
}

impl<'a> Xml<'a, '_> {
    /// Ends the start tag of `element`, and writes its content and its end tag.
    fn properties(&mut self, node: &Node<'a>, level: usize, element: &str) {
        self.rendered.text.push('>');
        for (property, objects) in &node.properties {
            for object in objects {
                self.property(*property, *object, level + 1);
            }
        }
        new_line(&mut self.rendered.text, level * INDENT);
        self.rendered.text.extend(["</", element, ">"]);
    }

    fn property(&mut self, property: NamedNodeRef<'a>, object: TermRef<'a>, level: usize) {
        let Some((namespace, local)) = split(property.as_str()) else {
            return self.lose(property, "a statement whose property is no XML name");
        };
        let usual = PREFIXES.iter().find(|(_, usual)| *usual == namespace);
        let element = format!("{}:{local}", usual.map_or("ns", |(prefix, _)| prefix));
        new_line(&mut self.rendered.text, level * INDENT);
        self.rendered.text.extend(["<", &element]);
        if usual.is_none() {
            self.attribute("xmlns:ns", namespace);
        }
        let node = self
            .outline
            .node(object)
            .filter(|node| node.is_anonymous() && level < DEPTH);
        if let TermRef::Literal(literal) = object {
            match literal.language() {
                Some(tag) => self.attribute("xml:lang", tag),
                None if literal.datatype() == xsd::STRING => {}
                None => self.attribute("rdf:datatype", literal.datatype().as_str()),
            }
            self.rendered.text.push('>');
            if !self.escape(literal.value()) {
                self.lose(property, "characters that XML cannot hold");
            }
            self.rendered.text.extend(["</", &element, ">"]);
        } else if let Some(node) = node.filter(|node| node.claim()) {
            self.attribute("rdf:parseType", "Resource");
            self.properties(node, level, &element);
        } else {
            self.identify("rdf:resource", object);
            self.rendered.text.push_str("/>");
        }
    }

    fn identify(&mut self, attribute: &str, node: TermRef<'_>) {
        match node {
            TermRef::NamedNode(iri) => self.attribute(attribute, iri.as_str()),
            // A label may start with a digit, and an XML name may not.
            TermRef::BlankNode(node) => {
                self.attribute("rdf:nodeID", &format!("b{}", node.as_str()));
            }
            _ => {}
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.rendered.text.extend([" ", name, "=\""]);
        self.escape(value);
        self.rendered.text.push('"');
    }

    /// Writes character data, and returns whether XML could hold all of it.
    fn escape(&mut self, value: &str) -> bool {
        let text = &mut self.rendered.text;
        let mut whole = true;
        for character in value.chars() {
            match character {
                '&' => text.push_str("&amp;"),
                '<' => text.push_str("&lt;"),
                '>' => text.push_str("&gt;"),
                '\r' => text.push_str("&#13;"),
                '\t' | '\n' | ' '..='\u{fffd}' | '\u{10000}'.. => text.push(character),
                _ => {
                    text.push(char::REPLACEMENT_CHARACTER);
                    whole = false;
                }
            }
        }
        whole
    }

    fn lose(&mut self, property: NamedNodeRef<'_>, what: &'static str) {
        self.rendered
            .losses
            .push((property.as_str().to_owned(), what));
    }
}

/// A namespace and the longest local name that together make `iri`.
fn split(iri: &str) -> Option<(&str, &str)> {
    let starts =
        |c: char| c.is_ascii_alphabetic() || c == '_' || c >= '\u{c0}' && c.is_alphabetic();
    let stem =
        iri.trim_end_matches(|c: char| starts(c) || c.is_ascii_digit() || c == '-' || c == '.');
    let (namespace, local) = iri.split_at(stem.len() + iri[stem.len()..].find(starts)?);
    let reserved = offprint_vocab::namespace("rdf") == Some(namespace)
        && RESERVED.split(' ').any(|name| name == local);
    (!reserved).then_some((namespace, local))
}
