//! N-Triples and N-Quads.

use std::borrow::Cow;

use oxrdf::{GraphNameRef, NamedNodeRef, QuadRef, TermRef};

use super::scanner::{Node, Result, Scanner, Suffix};
use super::{Loss, ParseError, Parser, Position, Sink};
use crate::RdfSyntax;
use crate::iri::has_scheme;

pub(super) fn parse(parser: &Parser, scanner: Scanner<'_>, sink: &mut impl Sink) -> Result<()> {
    let mut lines = Lines { scanner, parser };
    while lines.scanner.next_token().is_some() {
        let start = lines.scanner.at;
        if let Err(error) = lines.statement(sink) {
            lines.scanner.at = start;
            let subject = lines.node("").ok();
            lines.scanner.skip_line();
            sink.error(
                error,
                Loss::Statement(subject.as_ref().map(Node::as_ref), None),
            )?;
        }
    }
    Ok(())
}

/// Whether `text` is better read as N-Quads than as TriG: one of its first lines has a graph
/// name, or all of very many lines are N-Triples.
pub(crate) fn starts_as_quads(text: &str) -> bool {
    const ENOUGH: usize = 200;
    let mut triples = 0;
    let mut named = false;
    let sample = &text[..text.floor_char_boundary(1 << 16)];
    _ = Parser::new(RdfSyntax::NQuads).parse(sample, |quad, _| {
        triples += 1;
        named |= !quad.graph_name.is_default_graph();
    });
    named || triples >= ENOUGH
}

struct Lines<'a> {
    scanner: Scanner<'a>,
    parser: &'a Parser,
}

impl<'a> Lines<'a> {
    fn statement(&mut self, sink: &mut impl Sink) -> Result<()> {
        let mut position = Position::default();
        position.subject.start = self.scanner.at;
        let subject = self.node("a subject: an IRI in angle brackets or a blank node")?;
        position.subject.end = self.scanner.at;

        position.predicate.start = self.skip_blanks();
        let predicate = self.iri("a predicate: an IRI in angle brackets")?;
        position.predicate.end = self.scanner.at;

        position.object.start = self.skip_blanks();
        let (node, text, suffix);
        let object: TermRef<'_> = if self.scanner.peek() == Some(b'"') {
            text = self.scanner.string("\"")?;
            suffix = self.suffix()?;
            suffix.literal(&text).into()
        } else {
            node = self.node("an object: an IRI, a blank node or a string")?;
            node.as_ref().into()
        };
        position.object.end = self.scanner.at;

        let graph = self.graph_and_full_stop()?;
        self.skip_blanks();
        if !matches!(self.scanner.peek(), None | Some(b'\n' | b'\r' | b'#')) {
            sink.error(self.scanner.expected("the end of the line"), Loss::Nothing)?;
        }
        let graph_name = graph
            .as_ref()
            .map_or(GraphNameRef::DefaultGraph, |g| g.as_ref().into());
        let subject = subject.as_ref();
        let predicate = NamedNodeRef::new_unchecked(&predicate);
        sink.quad(
            QuadRef {
                subject,
                predicate,
                object,
                graph_name,
            },
            &position,
        );
        Ok(())
    }

    fn graph_and_full_stop(&mut self) -> Result<Option<Node<'a>>> {
        const FULL_STOP: &str = "the `.` that ends a statement";
        self.skip_blanks();
        let named = self.parser.syntax == RdfSyntax::NQuads && self.scanner.peek() != Some(b'.');
        let graph = if named {
            Some(self.node(FULL_STOP)?)
        } else {
            None
        };
        self.skip_blanks();
        if self.scanner.eat(".") {
            Ok(graph)
        } else {
            Err(self.scanner.expected(FULL_STOP))
        }
    }

    fn suffix(&mut self) -> Result<Suffix<'a>> {
        let end = self.scanner.at;
        self.skip_blanks();
        if self.scanner.eat("@") {
            self.scanner.language()
        } else if self.scanner.eat("^^") {
            self.skip_blanks();
            self.iri("a datatype: an IRI in angle brackets")
                .map(Suffix::Datatype)
        } else {
            self.scanner.at = end;
            Ok(Suffix::None)
        }
    }

    fn node(&mut self, expected: &str) -> Result<Node<'a>> {
        if self.scanner.eat("_:") {
            self.scanner.blank_node(&self.parser.blank_prefix)
        } else {
            self.iri(expected).map(Node::Iri)
        }
    }

    fn iri(&mut self, expected: &str) -> Result<Cow<'a, str>> {
        let start = self.scanner.at;
        if self.scanner.peek() != Some(b'<') {
            return Err(self.scanner.expected(expected));
        }
        let iri = self.scanner.iri()?;
        if has_scheme(&iri) {
            return Ok(iri);
        }
        let message = format!(
            "<{iri}> is relative, and {} allows only absolute IRIs",
            self.parser.syntax
        );
        Err(ParseError::new(message, start..self.scanner.at))
    }

    fn skip_blanks(&mut self) -> usize {
        self.scanner
            .skip_while(|byte| byte == b' ' || byte == b'\t');
        self.scanner.at
    }
}
