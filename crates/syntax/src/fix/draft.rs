//! The text of a piece while it is being fixed.

use std::sync::Arc;

use offprint_model::{DescriptionSet, Entry, Record, Source, Span};

use super::compare::is_same;
use super::{Fixed, MOST_ROUNDS, Patch};
use crate::edit::{self, Edit};
use crate::faults::Reading;
use crate::piece::{Grammar, Piece};
use crate::{dctext, xml};

pub(super) struct Draft {
    grammar: Grammar,
    original: Arc<Source>,
    before: Vec<Entry>,
    /// The edits that lead from the original to `source`.
    edits: Vec<Edit>,
    source: Arc<Source>,
    reading: Reading,
    repairs: usize,
}

/// Edits, and what the text reads as after them.
struct Step {
    edits: Vec<Edit>,
    source: Arc<Source>,
    reading: Reading,
}

impl Draft {
    pub(super) fn new(Piece { source, grammar }: Piece) -> Self {
        let reading = grammar.read(&source);
        let (original, before) = (Arc::clone(&source), reading.entries.clone());
        Self {
            grammar,
            original,
            before,
            edits: Vec::new(),
            source,
            reading,
            repairs: 0,
        }
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.reading.records()
    }

    /// Repairs the faults of syntax under the rules that are wanted, and returns whether it did.
    pub(super) fn repair(&mut self, is_wanted: impl Fn(&str) -> bool) -> bool {
        let repairs = std::mem::take(&mut self.reading.repairs).into_iter();
        let edits = repairs
            .filter(|repair| is_wanted(&repair.rule))
            .flat_map(|r| r.edits)
            .collect();
        if matches!(self.grammar, Grammar::Ready(_)) {
            // This is envelope, where a repair changes no record.
            if let Some(edits) = edit::ordered(edits).filter(|edits| !edits.is_empty()) {
                self.edits = edits;
                self.reading.entries.retain(|entry| {
                    !matches!(entry, Entry::Finding(f) if f.fix.is_some() && is_wanted(&f.rule))
                });
            }
            return false;
        }
        self.repairs += 1;
        let is_right = |step: &Step| {
            step.reading
                .records()
                .map(|r| &r.set)
                .eq(self.records().map(|r| &r.set))
        };
        let step = self
            .try_out(edits)
            .filter(is_right)
            .filter(|_| self.repairs <= MOST_ROUNDS);
        self.take(step)
    }

    /// Takes a set for each record from `fixed` and writes it in. Returns whether the text changed.
    pub(super) fn rewrite(
        &mut self,
        fixed: &mut impl Iterator<Item = Option<DescriptionSet>>,
    ) -> bool {
        let text = self.source.text();
        let (mut edits, mut expected) = (Vec::new(), Vec::new());
        for record in self.records() {
            let rewrite = fixed.next().flatten().and_then(|set| match &self.grammar {
                Grammar::Xml { scope, .. } => xml::patch(text, scope, record, &set),
                Grammar::DcText(prefixes) => dctext::patch(text, prefixes, &record.set, &set),
                _ => None,
            });
            expected.push(rewrite.map(|rewrite| {
                edits.extend(rewrite.edits);
                rewrite.expected
            }));
        }
        let is_right = |step: &Step| {
            let mut records = self.records().zip(&expected).zip(step.reading.records());
            records
                .all(|((old, expected), new)| is_same(expected.as_ref().unwrap_or(&old.set), new))
        };
        let step = self.try_out(edits).filter(is_right);
        self.take(step)
    }

    /// Makes edits and reads the result, unless that changes nothing or costs a record.
    fn try_out(&self, edits: Vec<Edit>) -> Option<Step> {
        let edits = edit::ordered(edits).filter(|edits| !edits.is_empty())?;
        let old = self.source.text();
        let text = Some(edit::apply(old, 0..old.len(), &edits)).filter(|text| text != old)?;
        let start = self.source.locate(Span::NONE);
        let (line, column, offset) = (start.line?, start.column?, self.source.offset());
        let source = Arc::new(Source::new(start.file, text).starting_at(line, column, offset));
        let reading = self.grammar.read(&source);
        let keeps_records = reading.records().count() == self.records().count();
        keeps_records.then_some(Step {
            edits,
            source,
            reading,
        })
    }

    fn take(&mut self, step: Option<Step>) -> bool {
        let Some(step) = step else { return false };
        self.edits = edit::compose(&self.edits, self.source.text(), &step.edits);
        (self.source, self.reading) = (step.source, step.reading);
        true
    }

    pub(super) fn finish(self) -> Fixed {
        let patch = Patch::new(&self.original, self.edits);
        Fixed {
            patch,
            before: self.before,
            after: self.reading.entries,
        }
    }
}
