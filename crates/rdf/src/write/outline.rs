//! Triples grouped by subject and property, for the syntaxes that nest.

use std::cell::Cell;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use rustc_hash::{FxHashMap, FxHashSet};

/// How deep nodes nest. One that lies deeper is written at the top, with a label.
pub(super) const DEPTH: usize = 24;

pub(super) struct Outline<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    index: FxHashMap<TermRef<'a>, usize>,
}

pub(super) struct Node<'a> {
    pub(super) term: TermRef<'a>,
    /// In the order of their first use, but with `rdf:type` first.
    pub(super) properties: Vec<(NamedNodeRef<'a>, Vec<TermRef<'a>>)>,
    /// The number of triples that have it as their object.
    pub(super) references: usize,
    written: Cell<bool>,
    /// Whether it is known to start no well-formed list.
    no_list: Cell<bool>,
}

impl<'a> Outline<'a> {
    /// The nodes of `first` come before all others, which keep the order of `triples`.
    pub(super) fn new(
        triples: impl IntoIterator<Item = TripleRef<'a>>,
        first: impl IntoIterator<Item = NamedOrBlankNodeRef<'a>>,
    ) -> Self {
        let mut outline = Self {
            nodes: Vec::new(),
            index: FxHashMap::default(),
        };
        for node in first {
            outline.intern(node.into());
        }
        let mut seen = FxHashSet::default();
        let mut groups = FxHashMap::default();
        let mut objects = Vec::new();
        for TripleRef {
            subject,
            predicate,
            object,
        } in triples
        {
            let subject = outline.intern(subject.into());
            let properties = &mut outline.nodes[subject].properties;
            let group = *groups.entry((subject, predicate)).or_insert_with(|| {
                properties.push((predicate, Vec::new()));
                properties.len() - 1
            });
            if seen.insert((subject, group, object)) {
                properties[group].1.push(object);
                objects.extend((!object.is_literal()).then_some(object));
            }
        }
        for object in objects {
            let index = outline.intern(object);
            outline.nodes[index].references += 1;
        }
        for node in &mut outline.nodes {
            node.properties
                .sort_by_key(|(property, _)| *property != rdf::TYPE);
        }
        outline
    }

    fn intern(&mut self, term: TermRef<'a>) -> usize {
        *self.index.entry(term).or_insert_with(|| {
            let (written, no_list) = Default::default();
            self.nodes.push(Node {
                term,
                properties: Vec::new(),
                references: 0,
                written,
                no_list,
            });
            self.nodes.len() - 1
        })
    }

    pub(super) fn node(&self, term: TermRef<'a>) -> Option<&Node<'a>> {
        self.index.get(&term).map(|index| &self.nodes[*index])
    }

    /// The subjects to write at the top, each claimed as it is yielded: first those that cannot
    /// nest, then whatever a cycle or the depth limit has left over.
    pub(super) fn roots(&self) -> impl Iterator<Item = &Node<'a>> {
        let unnested = self.nodes.iter().filter(|node| !node.is_anonymous());
        unnested
            .chain(&self.nodes)
            .filter(|node| !node.properties.is_empty() && node.claim())
    }

    /// Claims the cells of the list that starts at `head`, if nothing else refers to them.
    pub(super) fn claim_list(&self, head: &Node<'a>) -> Option<Vec<TermRef<'a>>> {
        let mut cells = Vec::new();
        let mut items = Vec::new();
        let mut next = Some(head);
        while let Some(cell) = next.filter(|cell| cell.is_anonymous() && !cell.written.get()) {
            let Some((item, rest)) = cell.first_and_rest() else {
                break;
            };
            if cell.no_list.replace(true) {
                break;
            }
            cells.push(cell);
            items.push(item);
            if rest == rdf::NIL.into() {
                for cell in cells {
                    cell.claim();
                }
                return Some(items);
            }
            next = self.node(rest);
        }
        None
    }
}

impl<'a> Node<'a> {
    /// Whether it is a blank node that needs no label where it is nested.
    pub(super) fn is_anonymous(&self) -> bool {
        self.term.is_blank_node() && self.references == 1
    }

    /// Takes on the writing of this node's properties, unless they have been taken on already.
    pub(super) fn claim(&self) -> bool {
        !self.written.replace(true)
    }

    fn first_and_rest(&self) -> Option<(TermRef<'a>, TermRef<'a>)> {
        let only = |wanted| match self
            .properties
            .iter()
            .find(|(property, _)| *property == wanted)
        {
            Some((_, objects)) if objects.len() == 1 => Some(objects[0]),
            _ => None,
        };
        (self.properties.len() == 2).then(|| only(rdf::FIRST).zip(only(rdf::REST)))?
    }
}
