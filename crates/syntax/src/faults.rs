//! What a reader notices on its way through a stretch of text.

use std::ops::Range;
use std::sync::Arc;

use offprint_model::{
    Applicability, DescriptionSet, Entry, Finding, Header, Record, Rule, Severity, Source, Span,
    Syntax, limits,
};

use crate::edit::Edit;
use crate::rules;

/// How many findings one stretch of text gives. Binary junk would otherwise give millions.
const MOST_FINDINGS: usize = 1000;
/// How many fixes are kept of one stretch. The next round of fixing finds the rest.
const MOST_FIXES: usize = 100_000;

/// A finding whose line and column are not worked out yet.
#[derive(Debug)]
pub(crate) struct Fault {
    finding: Box<Finding>,
    range: Range<usize>,
    edits: Vec<Edit>,
    /// Whether it costs a record.
    is_refusal: bool,
}

impl Fault {
    pub(crate) fn new(rule: &Rule, range: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            finding: Box::new(rule.finding(message)),
            range,
            edits: Vec::new(),
            is_refusal: false,
        }
    }

    pub(crate) fn malformed(range: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(&rules::MALFORMED, range, message)
    }

    pub(crate) fn limit(at: usize, limit: Limit) -> Self {
        let message = match limit {
            Limit::Bytes => {
                format!(
                    "a record is larger than the limit of {} MiB",
                    limits::RECORD_BYTES >> 20
                )
            }
            Limit::Statements => format!(
                "the record is larger than the limit of {} statements",
                limits::RECORD_STATEMENTS
            ),
            Limit::Nesting => {
                format!(
                    "nesting is deeper than the limit of {} levels",
                    limits::NESTING
                )
            }
            Limit::Entities => format!(
                "entities expand to more than the limit of {} MiB in one record",
                limits::ENTITY_BYTES >> 20
            ),
            Limit::Name => format!(
                "a name, namespace, base or language is longer than the limit of {MOST_NAME_BYTES} bytes"
            ),
            Limit::Attributes => {
                format!(
                    "an element has more than the limit of {MOST_ATTRIBUTES} attributes or namespaces"
                )
            }
        };
        Self::new(&rules::LIMIT, at..at, message)
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.finding.help = Some(help.into());
        self
    }

    pub(crate) fn severity(mut self, severity: Severity) -> Self {
        self.finding.severity = severity;
        self
    }

    /// Adds an edit that makes the text say what the reader took it to mean.
    pub(crate) fn with_edit(mut self, range: Range<usize>, text: impl Into<String>) -> Self {
        self.edits.push(Edit::new(range, text));
        self.finding.fix = Some(Applicability::Safe);
        self
    }

    /// Fixes the fault by replacing the text that it marks.
    pub(crate) fn replace(self, text: impl Into<String>) -> Self {
        let range = self.range.clone();
        self.with_edit(range, text)
    }

    pub(crate) fn end(&self) -> usize {
        self.range.end
    }

    pub(crate) fn locate(self, source: &Source) -> Finding {
        self.finding.at(source.locate(Span::new(self.range)))
    }
}

/// The most attributes on one XML element, and the most namespaces in scope.
pub(crate) const MOST_ATTRIBUTES: usize = 1024;
/// The length of what is written once and repeated in every statement or message that it holds for.
pub(crate) const MOST_NAME_BYTES: usize = 1024;
/// The most elements or constructs in one record: four for each statement that it may have.
pub(crate) const MOST_PARTS: usize = 4 * limits::RECORD_STATEMENTS;

/// A limit that the input is past.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Bytes,
    Statements,
    Nesting,
    Entities,
    Attributes,
    Name,
}

/// The faults of one stretch of text.
#[derive(Debug, Default)]
pub(crate) struct Faults {
    list: Vec<Fault>,
    omitted: usize,
}

impl Faults {
    pub(crate) fn push(&mut self, fault: Fault) {
        let room = if fault.edits.is_empty() {
            MOST_FINDINGS
        } else {
            MOST_FIXES
        };
        if self.list.len() < room {
            self.list.push(fault);
        } else {
            self.omitted += 1;
        }
    }

    /// Adds a fault, unless one with the same message is there.
    pub(crate) fn push_once(&mut self, fault: Fault) {
        let mut earlier = self.list.iter().take(MOST_FINDINGS);
        if !earlier.any(|other| other.finding.message == fault.finding.message) {
            self.push(fault);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Leaves the text as it is, because it cannot be parsed: a fix might change what it means.
    pub(crate) fn withhold_fixes(&mut self) {
        for fault in &mut self.list {
            (fault.edits, fault.finding.fix) = (Vec::new(), None);
        }
    }

    /// Forgets that parts of a stretch were not read, because they have been after all.
    pub(crate) fn forget_unread(&mut self, range: Range<usize>) {
        self.list.retain(|fault| {
            fault.finding.rule != rules::UNREAD.id || !range.contains(&fault.range.start)
        });
    }

    /// Forgets the faults from an offset on, because that text will be read again.
    pub(crate) fn truncate(&mut self, offset: usize) {
        self.list.retain(|fault| fault.range.start < offset);
    }
}

/// What a stretch of text holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) entries: Vec<Entry>,
    /// Edits of the stretch that remove faults of syntax and leave the entries as they are.
    pub(crate) fixes: Vec<SyntaxFix>,
}

impl Reading {
    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
        self.entries.iter().filter_map(Entry::as_record)
    }
}

/// The edits that remove one fault, and the id of its rule.
#[derive(Clone, Debug)]
pub(crate) struct SyntaxFix {
    pub(crate) rule: String,
    pub(crate) edits: Vec<Edit>,
}

/// Collects the entries and faults of a stretch of text.
pub(crate) struct Collector<'a> {
    pub(crate) source: &'a Arc<Source>,
    pub(crate) faults: Faults,
    pub(crate) entries: Vec<Entry>,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(source: &'a Arc<Source>) -> Self {
        Self {
            source,
            faults: Faults::default(),
            entries: Vec::new(),
        }
    }

    pub(crate) fn record(&mut self, set: DescriptionSet, header: Option<Header>, syntax: Syntax) {
        let statements: usize = set.descriptions.iter().map(|d| d.statements.len()).sum();
        if statements > limits::RECORD_STATEMENTS {
            let at = set.span.range().map_or(0, |range| range.start);
            return self.refuse(
                Fault::limit(at, Limit::Statements),
                header.as_ref().map(|header| header.identifier.as_str()),
            );
        }
        let mut record = Record::new(set, header);
        record.syntax = Some(syntax);
        record.source = Some(Arc::clone(self.source));
        self.entries.push(Entry::Record(record));
    }

    /// Reports why a record is not read, under its identifier if that is known.
    pub(crate) fn refuse(&mut self, fault: Fault, id: Option<&str>) {
        self.faults
            .list
            .retain(|lesser| lesser.finding.severity == Severity::Error);
        self.faults.withhold_fixes();
        self.faults.list.push(Fault {
            is_refusal: true,
            ..fault
        });
        for fault in &mut self.faults.list {
            fault.finding.record = id
                .filter(|id| id.len() <= MOST_NAME_BYTES)
                .map(str::to_owned);
        }
    }

    /// Gives each fault to the first record that ends after it, else to the last.
    pub(crate) fn finish(self) -> Reading {
        let Self {
            source,
            faults: Faults { mut list, omitted },
            mut entries,
        } = self;
        if list.is_empty() {
            return Reading {
                entries,
                fixes: Vec::new(),
            };
        }
        list.sort_by_key(|fault| (!fault.is_refusal, fault.range.start));
        let fixes = list
            .iter_mut()
            .filter(|fault| !fault.edits.is_empty())
            .map(|fault| SyntaxFix {
                rule: fault.finding.rule.clone(),
                edits: std::mem::take(&mut fault.edits),
            });
        let fixes = fixes.collect();
        let more = list.len().saturating_sub(MOST_FINDINGS) + omitted;
        list.truncate(MOST_FINDINGS);
        if let Some(last) = list.last_mut().filter(|_| more > 0) {
            last.finding
                .details
                .push(format!("{more} more faults of syntax are not shown."));
        }
        let mut records: Vec<&mut Record> = entries
            .iter_mut()
            .filter_map(|entry| {
                if let Entry::Record(record) = entry {
                    Some(record)
                } else {
                    None
                }
            })
            .collect();
        let mut loose = Vec::new();
        for fault in list {
            let ends_before = |record: &&mut Record| {
                record
                    .set
                    .span
                    .range()
                    .is_some_and(|range| range.end <= fault.range.start)
            };
            let index = records
                .partition_point(ends_before)
                .min(records.len().saturating_sub(1));
            let record = records.get_mut(index).filter(|_| !fault.is_refusal);
            let mut finding = fault.locate(source);
            match record {
                Some(record) => {
                    finding.record = Some(record.id.clone());
                    record.findings.push(finding);
                }
                None => loose.push(Entry::Finding(finding)),
            }
        }
        entries.append(&mut loose);
        Reading { entries, fixes }
    }
}
