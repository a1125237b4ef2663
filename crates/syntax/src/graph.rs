//! RDF that is handed on as text, to be validated as one graph.

use std::sync::Arc;

use offprint_model::{Entry, GraphText};
use offprint_rdf::RdfSyntax;

use crate::faults::Reading;
use crate::piece::{Piece, Split};
use crate::window::Window;

/// How many bytes of N-Triples or N-Quads are parsed together.
const PART: usize = 1 << 20;

pub(crate) struct Splitter(pub(crate) RdfSyntax);

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        let has_lines = matches!(self.0, RdfSyntax::NTriples | RdfSyntax::NQuads);
        let source = Arc::new(if has_lines {
            window.take_lines(PART)
        } else {
            window.take_rest()
        });
        let is_last = window.is_at_end();
        let findings = std::mem::take(&mut window.findings);
        let text = GraphText {
            source: Arc::clone(&source),
            syntax: self.0.name(),
            is_last,
            findings,
        };
        let entries = vec![Entry::Graph(text)];
        pieces.push(Piece::ready(
            source,
            Reading {
                entries,
                fixes: Vec::new(),
            },
        ));
        !is_last
    }
}
