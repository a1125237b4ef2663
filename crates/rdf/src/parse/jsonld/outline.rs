//! Where the nodes of a document stand, if it is an array of them or has one as its `@graph`.

use std::ops::Range;

use offprint_model::limits::NESTING;

const GRAPH: &[u8] = b"@graph";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lexeme {
    #[default]
    Structure,
    String,
    Escape,
}

/// Follows the brackets of JSON that comes bit by bit. The grammar is left to the parser.
#[derive(Default)]
pub(crate) struct Outline {
    length: usize,
    lexeme: Lexeme,
    depth: usize,
    is_too_deep: bool,
    /// The start of the last string of the outermost object.
    key: Vec<u8>,
    /// The depth of the nodes, while their array is open.
    node_depth: Option<usize>,
    /// What stands between the brackets of the array.
    list: Option<Range<usize>>,
    /// What stands between its commas.
    nodes: Vec<Range<usize>>,
}

impl Outline {
    pub(crate) fn push(&mut self, text: &str) {
        for byte in text.bytes() {
            match (self.lexeme, byte) {
                (Lexeme::Structure, _) => self.structure(byte),
                (Lexeme::String, b'"') => self.lexeme = Lexeme::Structure,
                (Lexeme::String, b'\\') => self.lexeme = Lexeme::Escape,
                _ => {
                    self.lexeme = Lexeme::String;
                    if self.depth == 1 && self.key.len() <= GRAPH.len() {
                        self.key.push(byte);
                    }
                }
            }
            self.length += 1;
        }
    }

    fn structure(&mut self, byte: u8) {
        let is_between_nodes = self.node_depth == Some(self.depth);
        match byte {
            b'"' => {
                self.lexeme = Lexeme::String;
                self.key.clear();
            }
            b'[' | b'{' => {
                let may_hold_nodes = self.depth == 0 || self.depth == 1 && self.key == GRAPH;
                self.depth += 1;
                self.is_too_deep |= self.depth > NESTING;
                if byte == b'[' && may_hold_nodes && self.list.is_none() {
                    self.node_depth = Some(self.depth);
                    self.list = Some(self.length + 1..self.length + 1);
                }
            }
            b']' | b'}' => {
                self.depth = self.depth.saturating_sub(1);
                if is_between_nodes {
                    self.end_node();
                    self.node_depth = None;
                }
            }
            b',' if is_between_nodes => self.end_node(),
            _ => {}
        }
    }

    fn end_node(&mut self) {
        if let Some(list) = &mut self.list {
            let start = self.nodes.last().map_or(list.start, |last| last.end + 1);
            self.nodes.push(start..self.length);
            list.end = self.length;
        }
    }

    /// How many bytes must be parsed together so far: the open node, and all that is not a node.
    pub(crate) fn held(&self) -> usize {
        self.length - self.list.as_ref().map_or(0, ExactSizeIterator::len)
    }

    /// The range inside the array, and that of each node.
    pub(crate) fn finish(self) -> Option<(Range<usize>, Vec<Range<usize>>)> {
        let is_sound = self.node_depth.is_none() && !self.is_too_deep;
        Some((self.list.filter(|_| is_sound)?, self.nodes))
    }
}
