//! The faults of a document, and the records that they bear on.

use oxrdf::TermRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::quad::{NodeKey, PackedQuad};
use crate::ParseError;
use crate::parse::{Kind, Loss, Remarks};

/// A graph, and a subject in it.
type Subject = (Option<NodeKey>, NodeKey);

#[derive(Debug, Default)]
pub(super) struct Faults {
    /// The faults that cost triples.
    errors: Vec<ParseError>,
    warnings: Remarks,
    /// The faults that cost none, by the subject of the triple after them.
    slips: FxHashMap<Subject, Vec<ParseError>>,
    /// Those that no triple has followed yet.
    last_slips: Vec<ParseError>,
    /// The subjects and graphs that lost triples to an error.
    damaged: FxHashSet<NodeKey>,
    /// Whether an error ended the reading, so that any record may have lost triples.
    cut_short: bool,
}

impl Faults {
    pub(super) fn add(&mut self, error: ParseError, loss: Loss<'_>) {
        match loss {
            Loss::Nothing => return self.last_slips.push(error),
            Loss::Statement(subject, graph) => {
                let node = graph.or(subject).map(|node| NodeKey::of(node.into()));
                self.damaged.extend(node);
            }
            Loss::Rest => self.cut_short = true,
        }
        self.errors.append(&mut self.last_slips);
        self.errors.push(error);
    }

    /// Keeps a warning. A record's URIs are left to the rules that are checked on it.
    pub(super) fn remark(&mut self, remark: ParseError) {
        if remark.kind != Kind::IllFormedIri {
            self.warnings.add(remark);
        }
    }

    /// Gives the slips that wait for a triple to the subject of this one.
    pub(super) fn follow_with(&mut self, graph: Option<TermRef<'_>>, subject: TermRef<'_>) {
        for slip in self.last_slips.drain(..) {
            let subject = (graph.map(NodeKey::of), NodeKey::of(subject));
            let slips = self.slips.entry(subject).or_default();
            if slips.last().is_none_or(|last| last.message != slip.message) {
                slips.push(slip);
            }
        }
    }

    /// Takes out the faults that belong to no record: the errors, or if there is none the warnings.
    pub(super) fn take_unattached(&mut self) -> Vec<ParseError> {
        self.errors.append(&mut self.last_slips);
        if self.errors.is_empty() {
            return self.warnings.take();
        }
        std::mem::take(&mut self.errors)
    }

    /// Whether no error can have taken a triple from the record that these make up.
    pub(super) fn is_whole(&self, quads: &[PackedQuad]) -> bool {
        let mut nodes = quads.iter().map(PackedQuad::terms).flat_map(|terms| {
            let blank_object = Some(terms.object).filter(TermRef::is_blank_node);
            [terms.graph, Some(terms.subject), blank_object]
        });
        let is_damaged = |node| self.damaged.contains(&NodeKey::of(node));
        !self.cut_short
            && (self.damaged.is_empty() || !nodes.any(|node| node.is_some_and(is_damaged)))
    }

    /// The first of each kind of fault that was read past in these quads.
    pub(super) fn slips(&self, quads: &[PackedQuad]) -> Vec<&ParseError> {
        if self.slips.is_empty() {
            return Vec::new();
        }
        let mut subjects = FxHashSet::default();
        let mut messages = FxHashSet::default();
        quads
            .iter()
            .map(PackedQuad::terms)
            .map(|terms| (terms.graph.map(NodeKey::of), NodeKey::of(terms.subject)))
            .filter(|subject| subjects.insert(*subject))
            .filter_map(|subject| self.slips.get(&subject))
            .flatten()
            .filter(|slip| messages.insert(&slip.message))
            .collect()
    }
}
