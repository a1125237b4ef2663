//! Compact JSON-LD, nested from the main resource down.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{LiteralRef, NamedNodeRef, TermRef};

use super::context::{CONTEXT, Kind};
use super::lines::push_string;
use super::outline::{DEPTH, Node, Outline};
use super::{Rendered, new_line};

const INDENT: usize = 2;
/// The level of the members of `@graph`.
const TOP: usize = 2;

pub(super) fn render(outline: &Outline<'_>) -> Rendered {
    let compact = !iris(outline).any(|iri| CONTEXT.would_expand(iri.as_str()));
    let mut json = Json {
        outline,
        compact,
        text: String::with_capacity(4096),
        uses: 0,
    };
    let mut roots = 0;
    for node in outline.roots() {
        json.text
            .push_str(if roots == 0 { "    " } else { ",\n    " });
        json.node(node, TOP, node.references > 0);
        roots += 1;
    }
    Rendered {
        text: json.text,
        uses: json.uses,
        roots,
        ..Rendered::default()
    }
}

fn iris<'a>(outline: &Outline<'a>) -> impl Iterator<Item = NamedNodeRef<'a>> {
    let terms = outline.nodes.iter().flat_map(|node| {
        let groups = node.properties.iter();
        groups
            .flat_map(|(p, objects)| objects.iter().copied().chain([(*p).into()]))
            .chain([node.term])
    });
    terms.filter_map(|term| match term {
        TermRef::NamedNode(iri) => Some(iri),
        TermRef::Literal(literal) => Some(literal.datatype()),
        _ => None,
    })
}

struct Json<'a, 'b> {
    outline: &'b Outline<'a>,
    /// Whether the context can be used. It cannot if it would change the meaning of an IRI.
    compact: bool,
    text: String,
    uses: u128,
}

impl<'a> Json<'a, '_> {
    fn node(&mut self, node: &Node<'a>, level: usize, labelled: bool) {
        self.text.push('{');
        if level == TOP && !self.compact {
            self.key("@context", level);
            self.text.push_str("null");
        }
        if labelled || node.term.is_named_node() {
            self.key("@id", level);
            self.id(node.term);
        }
        for (property, objects) in &node.properties {
            if *property == rdf::TYPE && objects.iter().all(TermRef::is_named_node) {
                self.key("@type", level);
                self.values(objects, false, level + 1, |json, class, _| {
                    if let TermRef::NamedNode(class) = class {
                        json.prefixed(class);
                    }
                });
            } else {
                self.property(*property, objects, level);
            }
        }
        if !self.text.ends_with('{') {
            new_line(&mut self.text, level * INDENT);
        }
        self.text.push('}');
    }

    fn property(&mut self, property: NamedNodeRef<'a>, objects: &[TermRef<'a>], level: usize) {
        let mut term = CONTEXT.term(property.as_str()).filter(|_| self.compact);
        let mut items = None;
        if term.is_some_and(|term| term.kind == Kind::List) {
            let head = self.outline.node(objects[0]).filter(|_| objects.len() == 1);
            items = head.and_then(|head| self.outline.claim_list(head));
            term = term.filter(|_| items.is_some());
        }
        if let Some(term) = term {
            self.uses |= term.bit;
            self.key(term.name, level);
        } else {
            self.next_member(level + 1);
            self.prefixed(property);
            self.text.push_str(": ");
        }
        let kind = term.map_or(Kind::Any, |term| term.kind);
        let (objects, array) = (
            items.as_deref().unwrap_or(objects),
            matches!(kind, Kind::Set | Kind::List),
        );
        self.values(objects, array, level + 1, |json, object, level| {
            json.value(object, kind, level);
        });
    }

    fn values(
        &mut self,
        values: &[TermRef<'a>],
        array: bool,
        level: usize,
        write: impl Fn(&mut Self, TermRef<'a>, usize),
    ) {
        if let ([only], false) = (values, array) {
            return write(self, *only, level);
        }
        self.text.push('[');
        for value in values {
            self.next_member(level + 1);
            write(self, *value, level + 1);
        }
        new_line(&mut self.text, level * INDENT);
        self.text.push(']');
    }

    fn value(&mut self, value: TermRef<'a>, kind: Kind, level: usize) {
        if let TermRef::Literal(literal) = value {
            return self.literal(literal, kind);
        }
        let node = self.outline.node(value).filter(|_| level < 2 * DEPTH);
        let node = node.filter(|node| !node.properties.is_empty() || node.is_anonymous());
        if let Some(items) = node.and_then(|head| self.outline.claim_list(head)) {
            self.text.push_str("{ \"@list\": ");
            self.values(&items, true, level, |json, item, level| {
                json.value(item, Kind::Any, level);
            });
            self.text.push_str(" }");
        } else if let Some(node) = node.filter(|node| node.claim()) {
            self.node(node, level, !node.is_anonymous());
        } else if kind == Kind::Link {
            self.id(value);
        } else {
            self.text.push_str("{ \"@id\": ");
            self.id(value);
            self.text.push_str(" }");
        }
    }

    fn literal(&mut self, literal: LiteralRef<'_>, kind: Kind) {
        let plain = literal.datatype() == xsd::STRING;
        if plain && kind != Kind::Link {
            return push_string(&mut self.text, literal.value());
        }
        self.text.push_str("{ \"@value\": ");
        push_string(&mut self.text, literal.value());
        if let Some(tag) = literal.language() {
            self.text.extend([", \"@language\": \"", tag, "\""]);
        } else if !plain {
            self.text.push_str(", \"@type\": ");
            self.prefixed(literal.datatype());
        }
        self.text.push_str(" }");
    }

    fn id(&mut self, node: TermRef<'_>) {
        match node {
            TermRef::NamedNode(iri) => push_string(&mut self.text, iri.as_str()),
            label => push_string(&mut self.text, &label.to_string()),
        }
    }

    fn prefixed(&mut self, iri: NamedNodeRef<'_>) {
        match CONTEXT.prefix(iri.as_str()).filter(|_| self.compact) {
            Some((prefix, local)) => {
                self.uses |= prefix.bit;
                self.text.extend(["\"", prefix.name, ":", local, "\""]);
            }
            None => push_string(&mut self.text, iri.as_str()),
        }
    }

    fn key(&mut self, key: &str, level: usize) {
        self.next_member(level + 1);
        self.text.extend(["\"", key, "\": "]);
    }

    fn next_member(&mut self, level: usize) {
        if !self.text.ends_with(['{', '[']) {
            self.text.push(',');
        }
        new_line(&mut self.text, level * INDENT);
    }
}
