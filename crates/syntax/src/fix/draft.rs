//! The text of a piece while it is being fixed.

use std::sync::Arc;

use offprint_model::{DescriptionSet, Entry, Finding, Record, Source, Span, catch_panic};

use super::compare::is_same;
use super::{Fixed, MOST_ROUNDS, Patch};
use crate::edit::{self, Edit};
use crate::faults::Reading;
use crate::piece::{self, Content, Grammar, Piece};

pub(super) struct Draft {
    /// Absent if the splitter has read the piece, which then holds no record that can be changed.
    grammar: Option<Box<dyn Grammar>>,
    original: Arc<Source>,
    before: Vec<Entry>,
    /// The edits that lead from the original to `source`.
    edits: Vec<Edit>,
    source: Arc<Source>,
    reading: Reading,
    syntax_rounds: usize,
    /// The finding about a panic, after which the text is left as it was.
    failure: Option<Finding>,
}

/// Edits, and what the text reads as after them.
struct Step {
    edits: Vec<Edit>,
    source: Arc<Source>,
    reading: Reading,
}

impl Draft {
    pub(super) fn new(Piece { source, content }: Piece) -> Self {
        let (reading, grammar) = match content {
            Content::Ready(reading) => (reading, None),
            Content::Unread(grammar) => (
                piece::read_guarded(&source, || grammar.read(&source)),
                Some(grammar),
            ),
        };
        let original = Arc::clone(&source);
        let before = reading.entries.clone();
        Self {
            grammar,
            original,
            before,
            edits: Vec::new(),
            source,
            reading,
            syntax_rounds: 0,
            failure: None,
        }
    }

    /// Runs one step of fixing, unless an earlier one has panicked. A panic is kept as a finding.
    pub(super) fn guarded<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.has_failed() {
            return None;
        }
        let panic = match catch_panic(|| step(self)) {
            Ok(result) => return Some(result),
            Err(panic) => panic,
        };
        self.failure = Some(match self.before.iter().find_map(Entry::as_record) {
            Some(record) => panic.finding_about(record, "fixing"),
            None => panic
                .finding("fixing this text")
                .at(self.original.locate(Span::NONE)),
        });
        None
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.reading.records()
    }

    /// Fixes the faults of syntax under the rules that are wanted, and returns whether it did.
    pub(super) fn fix_syntax(&mut self, is_wanted: impl Fn(&str) -> bool) -> bool {
        let fixes = std::mem::take(&mut self.reading.fixes).into_iter();
        let edits = fixes
            .filter(|fix| is_wanted(&fix.rule))
            .flat_map(|r| r.edits)
            .collect();
        if self.grammar.is_none() {
            // This is envelope, where a fix changes no record.
            if let Some(edits) = edit::ordered(edits).filter(|edits| !edits.is_empty()) {
                self.edits = edits;
                self.reading.entries.retain(|entry| {
                    !matches!(entry, Entry::Finding(f) if f.fix.is_some() && is_wanted(&f.rule))
                });
            }
            return false;
        }
        self.syntax_rounds += 1;
        let is_right = |step: &Step| {
            step.reading
                .records()
                .map(|r| &r.set)
                .eq(self.records().map(|r| &r.set))
        };
        let step = self
            .try_edits(edits)
            .filter(is_right)
            .filter(|_| self.syntax_rounds <= MOST_ROUNDS);
        self.accept(step)
    }

    /// Takes a set for each record from `fixed` and writes it in. Returns whether the text changed.
    pub(super) fn rewrite(&mut self, fixed: Vec<Option<DescriptionSet>>) -> bool {
        let text = self.source.text();
        let mut fixed = fixed.into_iter();
        let mut edits = Vec::new();
        let mut expected = Vec::new();
        for record in self.records() {
            let set = fixed.next().flatten();
            let rewrite = set.and_then(|set| self.grammar.as_ref()?.patch(text, record, &set));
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
        let step = self.try_edits(edits).filter(is_right);
        self.accept(step)
    }

    /// Makes edits and reads the result, unless that changes nothing or costs a record.
    fn try_edits(&self, edits: Vec<Edit>) -> Option<Step> {
        let edits = edit::ordered(edits).filter(|edits| !edits.is_empty())?;
        let old = self.source.text();
        let text = Some(edit::apply(old, 0..old.len(), &edits)).filter(|text| text != old)?;
        let start = self.source.locate(Span::NONE);
        let source = Source::new(start.file, text)
            .starting_at(start.line?, start.column?, self.source.offset())
            .with_guessed_encoding(self.source.has_guessed_encoding());
        let source = Arc::new(source);
        let reading = self.grammar.as_ref()?.read(&source);
        let keeps_records = reading.records().count() == self.records().count();
        keeps_records.then_some(Step {
            edits,
            source,
            reading,
        })
    }

    fn accept(&mut self, step: Option<Step>) -> bool {
        let Some(step) = step else { return false };
        self.edits = edit::compose(&self.edits, self.source.text(), &step.edits);
        self.source = step.source;
        self.reading = step.reading;
        true
    }

    pub(super) fn finish(self) -> Fixed {
        if let Some(failure) = self.failure {
            let mut after = self.before.clone();
            after.push(Entry::Finding(failure));
            return Fixed {
                patch: Patch::new(&self.original, Vec::new()),
                before: self.before,
                after,
            };
        }
        let patch = Patch::new(&self.original, self.edits);
        Fixed {
            patch,
            before: self.before,
            after: self.reading.entries,
        }
    }
}
