//! From one statement to the next: past a fault, and past the end of a part of the text.

use std::ops::Range;

use oxiri::Iri;
use oxrdf::{GraphNameRef, NamedNodeRef, QuadRef, TermRef};
use rustc_hash::FxHashMap;

use super::{Pending, Turtle};
use crate::parse::scanner::{Node, Result, Scanner};
use crate::parse::{Loss, ParseError, Parser, Position, Prefixes, Sink, anonymous_stem};

/// What the statements so far mean for those after them.
pub(in crate::parse) struct State {
    pub(super) base: Iri<String>,
    pub(super) prefixes: FxHashMap<String, String>,
    pub(super) anonymous_stem: String,
    pub(super) anonymous_nodes: usize,
    pub(super) graph: Option<Node<'static>>,
    pub(super) in_graph: bool,
    /// The subject of the last statement, which a graph that is never closed may have cut short.
    last_subject: Option<Node<'static>>,
    /// How many quads and faults of the next statement the sink has, because a part ended in it.
    delivered: usize,
}

impl State {
    pub(in crate::parse) fn new(parser: &Parser, anonymous_stem: String) -> Self {
        Self {
            base: parser.base.clone(),
            prefixes: FxHashMap::default(),
            anonymous_stem,
            anonymous_nodes: 0,
            graph: None,
            in_graph: false,
            last_subject: None,
            delivered: 0,
        }
    }
}

pub(in crate::parse) fn parse(
    parser: &Parser,
    text: &str,
    sink: &mut impl Sink,
) -> Result<Prefixes> {
    let mut state = State::new(parser, anonymous_stem(parser, text));
    parse_part(parser, Scanner::new(text), &mut state, sink)?;
    let mut prefixes = Prefixes::from_iter(state.prefixes);
    prefixes.sort();
    Ok(prefixes)
}

/// Parses whole lines, and returns where the statement starts that needs more text, or their end.
pub(in crate::parse) fn parse_part(
    parser: &Parser,
    scanner: Scanner<'_>,
    state: &mut State,
    sink: &mut impl Sink,
) -> Result<usize> {
    let mut turtle = Turtle {
        scanner,
        parser,
        sink,
        subject: state.last_subject.take(),
        state,
        depth: 0,
        found: 0,
        assumed_prefixes: Vec::new(),
    };
    while turtle.scanner.next_token().is_some() {
        let start = turtle.scanner.at;
        if !turtle.whole_statement()? {
            return Ok(start);
        }
    }
    if turtle.state.in_graph {
        turtle.recover(turtle.scanner.expected("the `}` that ends a graph"))?;
    }
    turtle.state.last_subject = turtle.subject.map(Node::into_owned);
    Ok(turtle.scanner.at)
}

impl<S: Sink> Turtle<'_, S> {
    /// Reads a statement. If the part ends in it, the state is left as it was before it.
    fn whole_statement(&mut self) -> Result<bool> {
        let anonymous_nodes = self.state.anonymous_nodes;
        self.found = 0;
        self.assumed_prefixes.clear();
        if let Err(error) = self.statement() {
            self.recover(error)?;
        }
        if !self.scanner.needs_more {
            self.state.delivered = 0;
            return Ok(true);
        }
        self.state.delivered = self.state.delivered.max(self.found);
        self.state.anonymous_nodes = anonymous_nodes;
        for prefix in &self.assumed_prefixes {
            self.state.prefixes.remove(*prefix);
        }
        Ok(false)
    }

    /// Counts a quad or a fault. The sink gets it once, when no further text can change it.
    fn is_due(&mut self) -> bool {
        if self.scanner.needs_more {
            return false;
        }
        self.found += 1;
        self.found > self.state.delivered
    }

    pub(super) fn emit(&mut self, pending: &Pending<'_>, object: TermRef<'_>, at: Range<usize>) {
        if !self.is_due() {
            return;
        }
        let graph = self.state.graph.as_ref();
        let quad = QuadRef {
            subject: pending.subject.as_ref(),
            predicate: NamedNodeRef::new_unchecked(pending.predicate),
            object,
            graph_name: graph.map_or(GraphNameRef::DefaultGraph, |name| name.as_ref().into()),
        };
        let position = Position {
            subject: pending.subject_at.clone(),
            predicate: pending.predicate_at.clone(),
            object: at,
        };
        self.sink.quad(quad, &position);
    }

    /// Reports a fault that costs no triple.
    pub(super) fn slip(&mut self, error: ParseError) -> Result<()> {
        if self.is_due() {
            self.sink.error(error, Loss::Nothing)?;
        }
        Ok(())
    }

    /// Reports an error, and skips to after the next line that ends with a full stop.
    fn recover(&mut self, error: ParseError) -> Result<()> {
        if self.is_due() {
            let subject = self.subject.as_ref().map(Node::as_ref);
            let graph = self.state.graph.as_ref().map(Node::as_ref);
            self.sink.error(error, Loss::Statement(subject, graph))?;
        }
        while !self.scanner.needs_more {
            let start = self.scanner.at;
            self.scanner.skip_line();
            let line = self.scanner.text[start..self.scanner.at].trim_end();
            if line.ends_with('}') {
                self.leave_graph();
            }
            if line.ends_with(['.', '}']) || self.scanner.next_token().is_none() {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn enter_graph(&mut self, name: Option<Node<'_>>) {
        self.state.graph = name.map(Node::into_owned);
        self.state.in_graph = true;
    }

    pub(super) fn leave_graph(&mut self) {
        self.state.graph = None;
        self.state.in_graph = false;
    }
}
