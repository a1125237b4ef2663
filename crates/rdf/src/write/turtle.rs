//! Turtle and TriG for people to read.

use std::fmt::Write;

use offprint_vocab::PREFIXES;
use oxrdf::vocab::{rdf, xsd};
use oxrdf::{LiteralRef, NamedNodeRef, TermRef, TripleRef};

use super::lines::{push_escaped, push_string};
use super::outline::{DEPTH, Node, Outline};
use super::{Rendered, new_line};

const INDENT: usize = 4;
/// The width up to which a list or a blank node stays on one line.
const SHORT: usize = 72;

/// Any triples as Turtle, in their order, with nested blank nodes and lists.
///
/// The usual prefixes and `extra_prefixes` are declared where they are used. The extra ones win.
pub fn write_turtle<'a>(
    triples: impl IntoIterator<Item = TripleRef<'a>>,
    extra_prefixes: &[(&str, &str)],
) -> String {
    let mut prefixes: Vec<(&str, &str)> = Vec::new();
    for &(prefix, namespace) in extra_prefixes.iter().chain(PREFIXES) {
        let starts_well = prefix
            .chars()
            .next()
            .is_none_or(|first| first.is_ascii_alphabetic());
        let valid = starts_well && is_simple_name(prefix) && crate::to_iri(namespace) == namespace;
        if valid && prefixes.iter().all(|(taken, _)| *taken != prefix) {
            prefixes.push((prefix, namespace));
        }
    }
    prefixes.truncate(u128::BITS as usize);
    let body = Turtle::write(&Outline::new(triples, []), &prefixes, None);
    declarations(&prefixes, body.uses) + &body.text
}

pub(super) fn render<'a>(outline: &Outline<'a>, graph: Option<NamedNodeRef<'a>>) -> Rendered {
    Turtle::write(outline, PREFIXES, graph)
}

/// The declarations of the prefixes whose bits are set, and a blank line if there are any.
pub(super) fn declarations(prefixes: &[(&str, &str)], uses: u128) -> String {
    let mut text = String::new();
    for (bit, (prefix, namespace)) in prefixes.iter().enumerate() {
        if uses >> bit & 1 == 1 {
            _ = writeln!(text, "@prefix {prefix}: <{namespace}> .");
        }
    }
    if text.is_empty() { text } else { text + "\n" }
}

fn is_simple_name(name: &str) -> bool {
    !name.starts_with('-')
        && name
            .bytes()
            .all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-')
}

struct Turtle<'a, 'b> {
    outline: &'b Outline<'a>,
    prefixes: &'b [(&'b str, &'b str)],
    text: String,
    uses: u128,
}

impl<'a, 'b> Turtle<'a, 'b> {
    fn write(
        outline: &'b Outline<'a>,
        prefixes: &'b [(&'b str, &'b str)],
        graph: Option<NamedNodeRef<'a>>,
    ) -> Rendered {
        let mut turtle = Self {
            outline,
            prefixes,
            text: String::with_capacity(4096),
            uses: 0,
        };
        let level = usize::from(graph.is_some());
        if let Some(name) = graph {
            _ = writeln!(turtle.text, "{name} {{");
        }
        for (index, node) in outline.roots().enumerate() {
            turtle.text.push_str(if index == 0 { "" } else { "\n" });
            turtle.text.extend(std::iter::repeat_n(' ', level * INDENT));
            match node.term {
                TermRef::BlankNode(_) if node.references == 0 => turtle.text.push_str("[]"),
                term => turtle.term(term),
            }
            turtle.properties(node, level + 1);
            turtle.text.push_str(" .\n");
        }
        turtle
            .text
            .push_str(if graph.is_some() { "}\n" } else { "" });
        Rendered {
            text: turtle.text,
            uses: turtle.uses,
            ..Rendered::default()
        }
    }

    fn properties(&mut self, node: &Node<'a>, level: usize) {
        for (index, (property, objects)) in node.properties.iter().enumerate() {
            self.text.push_str(if index == 0 { "" } else { " ;" });
            new_line(&mut self.text, level * INDENT);
            if *property == rdf::TYPE {
                self.text.push('a');
            } else {
                self.iri(*property);
            }
            let mut after_block = true;
            for (index, object) in objects.iter().enumerate() {
                self.text.push_str(if index == 0 { "" } else { "," });
                let level = level + usize::from(!after_block);
                if after_block {
                    self.text.push(' ');
                } else {
                    new_line(&mut self.text, level * INDENT);
                }
                let start = self.text.len();
                self.object(*object, level);
                after_block &= self.text.ends_with(']') && self.text[start..].contains('\n');
            }
        }
    }

    fn object(&mut self, object: TermRef<'a>, level: usize) {
        let node = self
            .outline
            .node(object)
            .filter(|node| node.is_anonymous() && level < DEPTH);
        let start = self.text.len();
        if let Some(items) = node.and_then(|head| self.outline.claim_list(head)) {
            self.text.push('(');
            for item in items {
                new_line(&mut self.text, (level + 1) * INDENT);
                self.object(item, level + 1);
            }
            self.close(start, level, ')');
        } else if let Some(node) = node.filter(|node| node.claim()) {
            self.text.push('[');
            self.properties(node, level + 1);
            self.close(start, level, ']');
        } else {
            self.term(object);
        }
    }

    /// Ends the bracket that opened at `start`, and puts it all on one line if it is short.
    fn close(&mut self, start: usize, level: usize, bracket: char) {
        new_line(&mut self.text, level * INDENT);
        self.text.push(bracket);
        let block = &self.text[start..];
        let width = || {
            block
                .split('\n')
                .map(|line| line.trim_start().len() + 1)
                .sum::<usize>()
        };
        if block.len() < 16 * SHORT && width() <= SHORT && !block.contains("\"\"\"") {
            let line = block
                .split('\n')
                .map(str::trim_start)
                .collect::<Vec<_>>()
                .join(" ");
            self.text.replace_range(start.., &line);
        }
    }

    fn term(&mut self, term: TermRef<'_>) {
        match term {
            TermRef::NamedNode(iri) => self.iri(iri),
            TermRef::BlankNode(node) => self.text.extend(["_:", node.as_str()]),
            TermRef::Literal(literal) => self.literal(literal),
            #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
            _ => self.text.push_str(&term.to_string()),
        }
    }

    fn iri(&mut self, iri: NamedNodeRef<'_>) {
        for (bit, (prefix, namespace)) in self.prefixes.iter().enumerate() {
            if let Some(local) = iri
                .as_str()
                .strip_prefix(namespace)
                .filter(|l| is_simple_name(l))
            {
                self.uses |= 1 << bit;
                return self.text.extend([prefix, ":", local]);
            }
        }
        self.text.extend(["<", iri.as_str(), ">"]);
    }

    fn literal(&mut self, literal: LiteralRef<'_>) {
        let value = literal.value();
        let datatype = literal.datatype();
        let canonical = || {
            value
                .parse::<i64>()
                .is_ok_and(|number| number.to_string() == value)
        };
        if datatype == xsd::INTEGER && canonical()
            || datatype == xsd::BOOLEAN && matches!(value, "true" | "false")
        {
            return self.text.push_str(value);
        }
        if value.contains('\n') {
            self.text.push_str("\"\"\"");
            for character in value.chars() {
                match character {
                    '\n' => self.text.push('\n'),
                    _ => push_escaped(&mut self.text, character),
                }
            }
            self.text.push_str("\"\"\"");
        } else {
            push_string(&mut self.text, value);
        }
        if let Some(tag) = literal.language() {
            self.text.extend(["@", tag]);
        } else if datatype != xsd::STRING {
            self.text.push_str("^^");
            self.iri(datatype);
        }
    }
}
