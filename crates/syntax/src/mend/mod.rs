//! Writes mended records back into the text that they were read from.

mod bytes;
pub(crate) mod layout;
pub(crate) mod nested;

use std::sync::Arc;

use offprint_model::{DescriptionSet, Entry, Record, Source, Syntax, ValueString};

pub use self::bytes::Patch;
use crate::edit::{self, Edit};
use crate::faults::Reading;
use crate::piece::{Grammar, Piece};
use crate::{dctext, xml};

/// How often a piece is read and mended again. One fix can bring the next to light.
const MOST_ROUNDS: usize = 16;

/// The edits for one record, and the set that the text holds after them. That is the mended set,
/// less the changes that the syntax has no way to write.
pub(crate) struct Rewrite {
    pub(crate) edits: Vec<Edit>,
    pub(crate) expected: DescriptionSet,
}

/// A piece after mending.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mended {
    /// The changes to the file.
    pub patch: Patch,
    /// What the piece held. Empty if nothing was changed.
    pub before: Vec<Entry>,
    /// What it holds now.
    pub after: Vec<Entry>,
}

impl Piece {
    /// Repairs the faults of syntax that have one right answer, and writes in what `fixer` changes.
    ///
    /// `fixer` returns a changed clone of a record's set, or `None` if there is nothing to fix. The
    /// spans in the clone tell which part became which, so only the bytes that must change do.
    /// Every change is read back, and is not made unless it reads as it was meant.
    ///
    /// Only XML and DC-Text are changed.
    pub fn mend(self, fixer: &dyn Fn(&Record) -> Option<DescriptionSet>) -> Mended {
        let Self { source: original, grammar } = self;
        let mut source = Arc::clone(&original);
        let mut reading = grammar.read(&source);
        let mut before = None;
        let mut edits = Vec::new();
        if matches!(grammar, Grammar::Ready(_)) {
            // This is envelope, where a repair changes no record.
            edits = edit::ordered(std::mem::take(&mut reading.repairs)).unwrap_or_default();
            before = (!edits.is_empty()).then(|| reading.entries.clone());
            reading.entries.retain(|entry| {
                edits.is_empty()
                    || !matches!(entry, Entry::Finding(finding) if finding.fix.is_some())
            });
        }
        for _ in 0..MOST_ROUNDS {
            let round = Round { grammar: &grammar, source: &source, reading: &reading };
            let Some(step) = round.repair().or_else(|| round.fix(fixer)) else { break };
            edits = edit::compose(&edits, source.text(), &step.edits);
            before.get_or_insert(std::mem::replace(&mut reading, step.reading).entries);
            source = step.source;
        }
        Mended {
            patch: Patch::new(&original, edits),
            before: before.unwrap_or_default(),
            after: reading.entries,
        }
    }
}

struct Round<'a> {
    grammar: &'a Grammar,
    source: &'a Source,
    reading: &'a Reading,
}

/// Edits that were read back and found right.
struct Step {
    edits: Vec<Edit>,
    source: Arc<Source>,
    reading: Reading,
}

impl Round<'_> {
    fn repair(&self) -> Option<Step> {
        let step = self.try_out(self.reading.repairs.clone())?;
        records(&step.reading)
            .map(|r| &r.set)
            .eq(records(self.reading).map(|r| &r.set))
            .then_some(step)
    }

    /// Writes in what the fixer changes in each record.
    fn fix(&self, fixer: &dyn Fn(&Record) -> Option<DescriptionSet>) -> Option<Step> {
        let text = self.source.text();
        let (mut edits, mut expected) = (Vec::new(), Vec::new());
        for record in records(self.reading) {
            let rewrite = match self.grammar {
                Grammar::Xml { scope, .. } => {
                    fixer(record).and_then(|set| xml::patch(text, scope, record, &set))
                }
                Grammar::DcText(prefixes) => {
                    fixer(record).and_then(|set| dctext::patch(text, prefixes, &record.set, &set))
                }
                _ => None,
            };
            expected.push(rewrite.map(|rewrite| {
                edits.extend(rewrite.edits);
                rewrite.expected
            }));
        }
        let step = self.try_out(edits)?;
        let pairs = records(self.reading).zip(&expected).zip(records(&step.reading));
        let is_right = pairs
            .into_iter()
            .all(|((old, expected), new)| is_same(expected.as_ref().unwrap_or(&old.set), new));
        is_right.then_some(step)
    }

    /// Makes edits and reads the result, unless that changes nothing or costs a record.
    fn try_out(&self, edits: Vec<Edit>) -> Option<Step> {
        let edits = edit::ordered(edits).filter(|edits| !edits.is_empty())?;
        let old = self.source.text();
        let text = Some(edit::apply(old, 0..old.len(), &edits)).filter(|text| text != old)?;
        let start = self.source.locate(offprint_model::Span::NONE);
        let source = Source::new(start.file, text).starting_at(
            start.line?,
            start.column?,
            self.source.offset(),
        );
        let source = Arc::new(source);
        let reading = self.grammar.read(&source);
        (records(&reading).count() == records(self.reading).count()).then_some(Step {
            edits,
            source,
            reading,
        })
    }
}

fn records(reading: &Reading) -> impl Iterator<Item = &Record> {
    reading
        .entries
        .iter()
        .filter_map(|entry| if let Entry::Record(record) = entry { Some(record) } else { None })
}

/// Whether a record says what a set says, apart from what its syntax cannot tell: whether a bare
/// string is a literal, and in a flat syntax the kind of a scheme and the order of statements.
fn is_same(expected: &DescriptionSet, record: &Record) -> bool {
    let is_flat = !matches!(record.syntax, Some(Syntax::DcText | Syntax::Epdcx | Syntax::DcDs));
    let mut sides = [expected, &record.set].map(|set| facts(set, is_flat));
    if is_flat {
        sides.iter_mut().for_each(|facts| facts.sort_unstable());
    }
    sides[0] == sides[1]
}

/// A row of strings for each description, and for each string of each statement.
fn facts(set: &DescriptionSet, is_flat: bool) -> Vec<[Option<&str>; 7]> {
    let mut facts = Vec::new();
    for description in &set.descriptions {
        if !is_flat {
            facts.push([
                None,
                description.uri.as_deref(),
                description.id.as_deref(),
                None,
                None,
                None,
                None,
            ]);
        }
        for statement in &description.statements {
            let value = statement.value.as_non_literal();
            let reference = value.and_then(|value| value.reference.as_deref()).filter(|_| !is_flat);
            let strings = statement.value.strings();
            for string in
                strings.iter().map(Some).chain(strings.is_empty().then_some(None::<&ValueString>))
            {
                let (ves, ses) = (
                    value.and_then(|v| v.scheme.as_deref()),
                    string.and_then(|s| s.scheme.as_deref()),
                );
                let (ves, ses) = if is_flat { (ves.or(ses), None) } else { (ves, ses) };
                let (text, language) =
                    (string.map(|s| s.text.as_str()), string.and_then(|s| s.language.as_deref()));
                facts.push([
                    Some(statement.property.as_str()),
                    statement.value.uri(),
                    reference,
                    ves,
                    ses,
                    text,
                    language,
                ]);
            }
        }
    }
    facts
}
