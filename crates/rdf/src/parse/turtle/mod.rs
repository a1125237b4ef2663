//! Turtle and TriG. The functions are named after the productions of their grammars.

mod statements;

use std::borrow::Cow;
use std::ops::Range;

use offprint_model::limits::NESTING;
use oxrdf::vocab::{rdf, xsd};

pub(super) use self::statements::{State, parse, parse_part};
use super::scanner::{Node, Result, Scanner, Suffix};
use super::{ParseError, Parser, Sink, base};
use crate::RdfSyntax;
use crate::iri::{has_scheme, to_iri};

struct Turtle<'a, S> {
    scanner: Scanner<'a>,
    parser: &'a Parser,
    sink: &'a mut S,
    state: &'a mut State,
    /// The subject of the statement that is being read.
    subject: Option<Node<'a>>,
    depth: usize,
    /// How many quads and faults it has had so far.
    found: usize,
    /// The undeclared prefixes that it has given their usual namespaces.
    assumed_prefixes: Vec<&'a str>,
}

/// A subject and a predicate that wait for their object.
struct Pending<'b> {
    subject: &'b Node<'b>,
    subject_at: Range<usize>,
    predicate: &'b str,
    predicate_at: Range<usize>,
}

impl<'a, S: Sink> Turtle<'a, S> {
    fn statement(&mut self) -> Result<()> {
        (self.subject, self.depth) = (None, 0);
        let graphs = self.parser.syntax == RdfSyntax::TriG && !self.state.in_graph;
        if self.state.in_graph && self.scanner.eat("}") {
            self.leave_graph();
        } else if graphs && self.scanner.eat("{") {
            self.enter_graph(None);
        } else if graphs && self.keyword("graph") {
            self.scanner.next_token();
            let name = self.graph_name()?;
            self.expect("{", "the `{` that starts a graph")?;
            self.enter_graph(Some(name));
        } else if self.state.in_graph || !self.directive()? {
            self.triples_or_graph(graphs)?;
        }
        Ok(())
    }

    fn directive(&mut self) -> Result<bool> {
        let marked = self.scanner.eat("@");
        let prefix = if self.directive_keyword("prefix", marked)? {
            self.scanner.next_token();
            let prefix = self.scanner.prefix();
            if !self.scanner.eat(":") {
                return Err(self.scanner.expected("a prefix and its colon"));
            }
            Some(prefix)
        } else if self.directive_keyword("base", marked)? {
            None
        } else if marked {
            return Err(self.scanner.expected("`prefix` or `base` after the `@`"));
        } else {
            return Ok(false);
        };
        self.scanner.next_token();
        let start = self.scanner.at;
        let reference = self.reference()?;
        if marked && let Err(error) = self.expect(".", "the `.` that ends a directive") {
            self.slip(error)?;
        }
        match prefix {
            _ if self.scanner.needs_more => {}
            Some(prefix) => {
                let namespace = self.resolved(reference).into_owned();
                self.state.prefixes.insert(prefix.to_owned(), namespace);
            }
            None => {
                self.state.base = self.state.base.resolve_unchecked(&reference);
                self.check_iri(&base::without_stand_in(self.state.base.to_string()), start);
            }
        }
        Ok(true)
    }

    /// Reads the name of a directive. After an `@` it must be in lower case, and may touch a colon.
    fn directive_keyword(&mut self, word: &str, marked: bool) -> Result<bool> {
        if !marked {
            return Ok(self.keyword(word));
        }
        let start = self.scanner.at;
        self.scanner
            .skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        let written = &self.scanner.text[start..self.scanner.at];
        if !written.eq_ignore_ascii_case(word) {
            self.scanner.at = start;
            return Ok(false);
        }
        if written != word {
            let message = format!("`@{written}` must be written `@{word}`");
            self.slip(ParseError::new(message, start - 1..self.scanner.at))?;
        }
        Ok(true)
    }

    fn graph_name(&mut self) -> Result<Node<'a>> {
        if !self.scanner.eat("[") {
            return self.node("the name of a graph");
        }
        self.expect("]", "the `]` of a blank node that names a graph")?;
        Ok(self.anonymous_node())
    }

    fn triples_or_graph(&mut self, graphs: bool) -> Result<()> {
        let start = self.scanner.at;
        let (subject, described) = self.subject()?;
        let subject_at = start..if described {
            start + 1
        } else {
            self.scanner.at
        };
        let next = self.scanner.next_token();
        let is_list = self.scanner.text[start..].starts_with('(');
        if graphs && !described && !is_list && self.scanner.eat("{") {
            self.enter_graph(Some(subject));
            return Ok(());
        }
        self.subject = Some(subject.clone());
        if !(described && matches!(next, Some(b'.' | b'}'))) {
            self.predicate_object_list(&subject, &subject_at)?;
        }
        if self.state.in_graph && self.scanner.next_token() == Some(b'}') {
            return Ok(());
        }
        self.expect(".", "`,`, `;` or `.` after the value")
    }

    /// The subject, and whether it came with properties in brackets.
    fn subject(&mut self) -> Result<(Node<'a>, bool)> {
        match self.scanner.peek() {
            Some(b'[') => {
                let node = self.anonymous_node();
                self.subject = Some(node.clone());
                let described = self.blank_node_property_list(&node)?;
                Ok((node, described))
            }
            Some(b'(') => Ok((self.collection(None)?, false)),
            _ => Ok((self.node("a subject")?, false)),
        }
    }

    fn predicate_object_list(&mut self, subject: &Node<'_>, at: &Range<usize>) -> Result<()> {
        loop {
            self.scanner.next_token();
            let start = self.scanner.at;
            let is_type = self.scanner.peek() == Some(b'a') && self.keyword("a");
            let predicate = if is_type {
                rdf::TYPE.as_str().into()
            } else {
                self.iri("a property")?
            };
            let predicate_at = start..self.scanner.at;
            let pending = Pending {
                subject,
                subject_at: at.clone(),
                predicate: &predicate,
                predicate_at,
            };
            self.object(&pending)?;
            while self.punctuation(",") {
                self.object(&pending)?;
            }
            if !self.punctuation(";") {
                return Ok(());
            }
            while self.punctuation(";") {}
            if matches!(self.scanner.next_token(), Some(b'.' | b']' | b'}') | None) {
                return Ok(());
            }
        }
    }

    fn object(&mut self, pending: &Pending<'_>) -> Result<()> {
        let first = self.scanner.next_token();
        let start = self.scanner.at;
        let (text, suffix) = match first {
            Some(b'[') => {
                let node = self.anonymous_node();
                self.emit(pending, node.as_ref().into(), start..start + 1);
                return self.blank_node_property_list(&node).map(drop);
            }
            Some(b'(') => return self.collection(Some(pending)).map(drop),
            Some(b'"' | b'\'') => self.rdf_literal()?,
            _ => {
                let boolean = |turtle: &mut Self| {
                    let found = matches!(first, Some(b't' | b'f'))
                        && (turtle.keyword("true") || turtle.keyword("false"));
                    found.then_some(xsd::BOOLEAN)
                };
                let Some(datatype) = self.scanner.number().or_else(|| boolean(self)) else {
                    let node = self.node("a value")?;
                    self.emit(pending, node.as_ref().into(), start..self.scanner.at);
                    return Ok(());
                };
                let text = &self.scanner.text[start..self.scanner.at];
                (text.into(), Suffix::Datatype(datatype.as_str().into()))
            }
        };
        self.emit(
            pending,
            suffix.literal(&text).into(),
            start..self.scanner.at,
        );
        Ok(())
    }

    fn rdf_literal(&mut self) -> Result<(Cow<'a, str>, Suffix<'a>)> {
        let opens = |quote: &&str| self.scanner.rest().starts_with(quote.as_bytes());
        let quote = ["\"\"\"", "'''", "'"]
            .into_iter()
            .find(opens)
            .unwrap_or("\"");
        let text = self.scanner.string(quote)?;
        let suffix = if self.punctuation("@") {
            self.scanner.language()?
        } else if self.punctuation("^^") {
            self.scanner.next_token();
            Suffix::Datatype(self.iri("a datatype")?)
        } else {
            Suffix::None
        };
        Ok((text, suffix))
    }

    /// Reads `[ … ]`, and returns whether there was anything in it.
    fn blank_node_property_list(&mut self, node: &Node<'_>) -> Result<bool> {
        let bracket = self.descend()?;
        let described = !self.punctuation("]");
        if described {
            self.predicate_object_list(node, &bracket)?;
            self.expect("]", "`,`, `;` or `]` after the value")?;
        }
        self.depth -= 1;
        Ok(described)
    }

    /// Reads `( … )`, and returns its head, which is the object of `pending`.
    fn collection(&mut self, pending: Option<&Pending<'_>>) -> Result<Node<'a>> {
        let bracket = self.descend()?;
        let head = self.cell();
        if let Some(pending) = pending {
            self.emit(pending, head.as_ref().into(), bracket);
        }
        let mut cell = head.clone();
        while matches!(cell, Node::Blank(_)) {
            self.scanner.next_token();
            let at = self.scanner.at..self.scanner.at;
            let subject_at = at.clone();
            let predicate_at = at.clone();
            let first = Pending {
                subject: &cell,
                subject_at,
                predicate: rdf::FIRST.as_str(),
                predicate_at,
            };
            self.object(&first)?;
            let next = self.cell();
            self.emit(
                &Pending {
                    predicate: rdf::REST.as_str(),
                    ..first
                },
                next.as_ref().into(),
                at,
            );
            cell = next;
        }
        self.depth -= 1;
        Ok(head)
    }

    fn cell(&mut self) -> Node<'a> {
        if self.punctuation(")") {
            Node::Iri(rdf::NIL.as_str().into())
        } else {
            self.anonymous_node()
        }
    }

    fn descend(&mut self) -> Result<Range<usize>> {
        let at = self.scanner.at;
        self.depth += 1;
        self.scanner.at += 1;
        if self.depth > NESTING {
            Err(ParseError::too_deep(at))
        } else {
            Ok(at..at + 1)
        }
    }

    fn node(&mut self, expected: &str) -> Result<Node<'a>> {
        if self.scanner.eat("_:") {
            self.scanner.blank_node(&self.parser.blank_prefix)
        } else {
            self.iri(expected).map(Node::Iri)
        }
    }

    fn anonymous_node(&mut self) -> Node<'a> {
        self.state.anonymous_nodes += 1;
        Node::Blank(
            format!(
                "{}{}",
                self.state.anonymous_stem, self.state.anonymous_nodes
            )
            .into(),
        )
    }

    fn iri(&mut self, expected: &str) -> Result<Cow<'a, str>> {
        if self.scanner.peek() == Some(b'<') {
            return self.reference().map(|reference| self.resolved(reference));
        }
        let start = self.scanner.at;
        let prefix = self.scanner.prefix();
        if !self.scanner.eat(":") {
            self.scanner.at = start;
            return Err(self.scanner.expected(expected));
        }
        let Some(namespace) = self.state.prefixes.get(prefix) else {
            return self
                .undeclared(prefix, start..self.scanner.at)
                .map(Cow::Owned);
        };
        let stem = base::stem(namespace);
        let mut iri = String::with_capacity(namespace.len() + 32) + stem;
        self.scanner.local_name(&mut iri);
        if iri.len() == stem.len() {
            iri.clone_from(namespace);
        }
        Ok(iri.into())
    }

    /// Reports a prefix that was never declared, and reads the rest of the name. A usual prefix
    /// gets its usual namespace. With any other, the name is taken for an IRI as it stands.
    fn undeclared(&mut self, prefix: &'a str, at: Range<usize>) -> Result<String> {
        let usual = offprint_vocab::namespace(prefix);
        let example = usual.unwrap_or("…");
        let message = format!(
            "the prefix `{prefix}:` is not declared; add `@prefix {prefix}: <{example}> .`"
        );
        self.slip(ParseError::new(message, at))?;
        if let Some(namespace) = usual {
            self.state
                .prefixes
                .insert(prefix.to_owned(), namespace.to_owned());
            self.assumed_prefixes.push(prefix);
        }
        let mut iri = usual.map_or_else(|| format!("{prefix}:"), str::to_owned);
        self.scanner.local_name(&mut iri);
        Ok(to_iri(&iri).into_owned())
    }

    fn reference(&mut self) -> Result<Cow<'a, str>> {
        if self.scanner.peek() != Some(b'<') {
            return Err(self.scanner.expected("an IRI in angle brackets"));
        }
        let start = self.scanner.at;
        let reference = self.scanner.iri()?;
        // Resolving would hide this fault, which is mostly a misspelt scheme.
        let first_segment = || reference.split(['/', '?', '#']).next().unwrap_or_default();
        if !has_scheme(&reference) && first_segment().contains(':') {
            self.check_iri(&reference, start);
        }
        Ok(reference)
    }

    fn check_iri(&mut self, iri: &str, start: usize) {
        if let Some(remark) = ParseError::of_iri(iri, &(start..self.scanner.at)) {
            self.sink.remark(remark);
        }
    }

    fn resolved(&self, reference: Cow<'a, str>) -> Cow<'a, str> {
        if has_scheme(&reference) {
            return reference;
        }
        let iri = self.state.base.resolve_unchecked(&reference);
        base::without_stand_in(iri.into_inner()).into()
    }

    /// Reads `word`, unless it is the start of a longer name. Only directives ignore case.
    fn keyword(&mut self, word: &str) -> bool {
        let start = self.scanner.at;
        let name = self.scanner.name();
        let any_case = matches!(word, "prefix" | "base" | "graph");
        let found = (name == word || any_case && name.eq_ignore_ascii_case(word))
            && self.scanner.peek() != Some(b':');
        if !found {
            self.scanner.at = start;
        }
        found
    }

    /// Reads `token` after any white space, or else reads nothing.
    fn punctuation(&mut self, token: &str) -> bool {
        let start = self.scanner.at;
        self.scanner.next_token();
        let found = self.scanner.eat(token);
        if !found {
            self.scanner.at = start;
        }
        found
    }

    fn expect(&mut self, token: &str, expected: &str) -> Result<()> {
        self.scanner.next_token();
        let at = self.scanner.at;
        if self.scanner.eat(token) {
            Ok(())
        } else if matches!(self.scanner.rest(), [b'{', b'|', ..] | [b'~', ..]) {
            Err(ParseError::rdf_12("an annotation", at..at + 1))
        } else {
            Err(self.scanner.expected(expected))
        }
    }
}
