//! Checking the records of a source.

use std::collections::HashSet;
use std::io;

use offprint_check::{CheckError, Checker, DataGraph, Duplicates, RuleSet, Verdict, WorkSummary};
use offprint_model::{Entry, Field, Finding, Progress, Record, Severity};
use offprint_rdf::Resolver;
use offprint_report::Reporter;

use crate::error::{Error, OptionsError};
use crate::source::{Kind, Source};

/// A record with what was found in it. Under plain SHACL validation, a whole graph is one record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedRecord {
    /// The identifier of the record, or the name of the graph's file.
    pub id: String,
    /// The profile that it was checked against.
    pub profile: String,
    /// The findings, in the order of the source.
    pub findings: Vec<Finding>,
    /// The fields that it has. They are not known of a graph, or of a record in a remote store.
    pub fields: Vec<Field>,
}

impl CheckedRecord {
    fn new(id: String, verdict: Verdict, fields: Vec<Field>) -> Self {
        Self {
            id,
            profile: verdict.profile,
            findings: verdict.findings,
            fields,
        }
    }

    /// Adds a finding at its place in the order of the source.
    fn insert(&mut self, mut finding: Finding) {
        finding.profile = Some(self.profile.clone());
        let place = |finding: &Finding| finding.location.as_ref().map(|at| (at.line, at.column));
        let index = self
            .findings
            .partition_point(|other| place(other) <= place(&finding));
        self.findings.insert(index, finding);
    }
}

/// One result of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "it is passed on at once, and matched without a box"
)]
pub enum Checked {
    /// A record that was read.
    Record(CheckedRecord),
    /// A finding that belongs to no record. An error means that something could not be read.
    Outside(Finding),
}

impl Checked {
    pub(crate) fn record(id: String, verdict: Verdict) -> Self {
        Self::Record(CheckedRecord::new(id, verdict, Vec::new()))
    }

    /// Its findings.
    pub fn findings(&self) -> &[Finding] {
        match self {
            Self::Record(record) => &record.findings,
            Self::Outside(finding) => std::slice::from_ref(finding),
        }
    }

    /// Its findings, to keep.
    pub fn into_findings(self) -> Vec<Finding> {
        match self {
            Self::Record(record) => record.findings,
            Self::Outside(finding) => vec![finding],
        }
    }

    /// Adds this result to a report in text, JSON, SARIF or another format.
    ///
    /// # Errors
    ///
    /// If the report cannot be written.
    pub fn report(&self, reporter: &mut Reporter<'_>) -> io::Result<()> {
        match self {
            Self::Record(record) => {
                reporter.fields(&record.fields, &record.findings);
                reporter.record(&record.id, Some(&record.profile), &record.findings)
            }
            Self::Outside(finding) => reporter.findings(std::slice::from_ref(finding)),
        }
    }
}

/// All that a check found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckReport {
    /// The records, in input order.
    pub records: Vec<CheckedRecord>,
    /// The findings that belong to no record.
    pub outside: Vec<Finding>,
    /// How many records or files could not be read, even if that rule is ignored.
    pub unread: u64,
}

impl CheckReport {
    /// Every finding.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.records
            .iter()
            .flat_map(|record| &record.findings)
            .chain(&self.outside)
    }

    /// Whether everything was read, and no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.unread == 0
            && self
                .findings()
                .all(|finding| finding.severity < Severity::Error)
    }
}

/// Checks every record on all cores, and gathers the findings.
///
/// If the checker has the user's shapes and no profile, RDF is validated as it stands, as any SHACL
/// processor would. Otherwise it is read as records. With [`RuleSet::Duplicates`], each record is
/// also compared with those before it, and memory grows with their number.
///
/// # Errors
///
/// If the source cannot be opened or holds no record, a JSON-LD context has no local copy, or a
/// query in the user's shapes fails.
pub fn check(
    source: impl Into<Source>,
    checker: &Checker,
    progress: impl FnMut(Progress),
) -> Result<CheckReport, Error> {
    let mut report = CheckReport::default();
    let gather = |checked| {
        match checked {
            Checked::Record(record) => report.records.push(record),
            Checked::Outside(finding) => report.outside.push(finding),
        }
        Ok(())
    };
    report.unread = check_each(source, checker, gather, progress)?;
    Ok(report)
}

/// As [`check()`], but passes each result to `each` in input order, so that memory stays flat.
/// Returns how many records or files could not be read.
///
/// # Errors
///
/// As [`check()`], or the first error of `each`.
pub fn check_each(
    source: impl Into<Source>,
    checker: &Checker,
    mut each: impl FnMut(Checked) -> io::Result<()>,
    mut progress: impl FnMut(Progress),
) -> Result<u64, Error> {
    checker.lift_with(offprint_crosswalk::lift);
    if checker.merges_inputs() && !checker.takes_graphs() {
        return Err(OptionsError::Merge.into());
    }
    let used = RuleSet::ALL.iter().filter(|set| checker.uses(**set));
    for caveat in used.filter_map(|set| set.caveat()) {
        progress(Progress::Notice(caveat.to_owned()));
    }
    for row in checker
        .skipped_rows()
        .iter()
        .filter(|row| !checker.ignores(&row.rule))
    {
        let mut row = row.clone();
        checker.apply_severity(&mut row);
        each(Checked::Outside(row))?;
    }
    let judge = |records: &[&Record]| checker.check_all(records);
    let mut is_unread_hidden = false;
    let wanted = |checked| match &checked {
        Checked::Outside(finding) if checker.ignores(&finding.rule) => {
            is_unread_hidden = true;
            Ok(())
        }
        _ => each(checked),
    };
    let unread = check_source(source.into(), checker, &judge, wanted, &mut progress)?;
    if is_unread_hidden {
        let notice = "some of the input could not be read; without --only and --ignore the report says where";
        progress(Progress::Notice(notice.to_owned()));
    }
    Ok(unread)
}

/// Gives the verdict on each record of a batch.
type Judge<'a> = dyn Fn(&[&Record]) -> Result<Vec<Verdict>, CheckError> + Sync + 'a;

/// As [`check_each`], but says nothing about the checker itself, and passes on that something could
/// not be read even if that rule is ignored.
pub(crate) fn check_source(
    source: Source,
    checker: &Checker,
    judge: &Judge<'_>,
    mut each: impl FnMut(Checked) -> io::Result<()>,
    mut progress: impl FnMut(Progress),
) -> Result<u64, Error> {
    // Duplicates, and what belongs to no record, have not passed through the checker.
    let mut each = |mut checked: Checked| {
        let findings = match &mut checked {
            Checked::Record(record) => record.findings.as_mut_slice(),
            Checked::Outside(finding) => std::slice::from_mut(finding),
        };
        for finding in findings {
            checker.apply_severity(finding);
        }
        each(checked)
    };
    let mut resolver = Resolver::new();
    let Source { kind, is_lifted } = source;
    let kind = match kind {
        Kind::Graphs(graphs) if checker.takes_graphs() => {
            each(check_graph(checker, graphs.into_data_graph()?)?)?;
            return Ok(0);
        }
        Kind::Files(inputs) => {
            resolver = inputs.resolver();
            Kind::Files(inputs.keeping_graphs(checker.takes_graphs()))
        }
        other => other,
    };
    let source = Source { kind, is_lifted };
    #[cfg(feature = "repository")]
    let catalogue = match &source.kind {
        Kind::Repository(catalogue) => Some(offprint_repo::Catalogue::open(catalogue.folder())?),
        _ => None,
    };

    let mut unread = 0;
    let mut graphs = Graphs::default();
    let mut duplicates = Duplicates::new();
    let mut notices = HashSet::new();
    let sink = |batch: Result<Vec<Step>, Error>, progress: &mut dyn FnMut(Progress)| {
        for step in batch? {
            match step {
                Step::Done(Checked::Outside(finding)) => {
                    let is_unread = finding.severity == Severity::Error;
                    unread += u64::from(is_unread);
                    if is_unread || !checker.ignores(&finding.rule) {
                        each(Checked::Outside(finding))?;
                    }
                }
                Step::Notice(notice) => {
                    if notices.insert(notice.clone()) {
                        progress(Progress::Notice(notice));
                    }
                }
                Step::Done(result) => each(result)?,
                Step::Record(mut record, work) => {
                    if let Some(finding) = work.and_then(|work| duplicates.add(*work)) {
                        record.insert(finding);
                    }
                    #[cfg(feature = "repository")]
                    let record = with_stored_places(record, catalogue.as_ref())?;
                    each(Checked::Record(record))?;
                }
                Step::PartOfGraph(part) => {
                    if let Some(graph) = graphs.add(part, checker.merges_inputs()) {
                        each(check_graph(checker, graph)?)?;
                    }
                }
            }
        }
        Ok(())
    };
    let map = |entries| check_batch(checker, judge, &resolver, entries);
    source.for_each_batch(map, sink, &mut progress)?;
    if let Some(merged) = graphs.merged {
        each(check_graph(checker, merged)?)?;
    }
    Ok(unread)
}

/// What a worker makes of one entry.
enum Step {
    Done(Checked),
    /// Something to tell the user, once.
    Notice(String),
    /// A record, and what to compare it with other records by.
    Record(CheckedRecord, Option<Box<WorkSummary>>),
    /// A part of an RDF file that is too large to be parsed in one piece, or of a merge.
    PartOfGraph(DataGraph),
}

/// The data graphs that are put together from parts.
#[derive(Default)]
struct Graphs {
    /// The file whose end has not come yet.
    unfinished: Option<DataGraph>,
    merged: Option<DataGraph>,
}

impl Graphs {
    /// Takes the next part, and returns a graph if that is now ready to be validated.
    fn add(&mut self, part: DataGraph, merges: bool) -> Option<DataGraph> {
        let graph = DataGraph::join(self.unfinished.take(), part);
        if !graph.is_whole() {
            self.unfinished = Some(graph);
        } else if merges {
            self.merged = Some(DataGraph::merge(self.merged.take(), graph));
        } else {
            return Some(graph);
        }
        None
    }
}

fn check_batch(
    checker: &Checker,
    judge: &Judge<'_>,
    resolver: &Resolver,
    entries: Vec<Entry>,
) -> Result<Vec<Step>, Error> {
    let merges = checker.merges_inputs();
    let records = entries.iter().filter_map(Entry::as_record);
    let records: Vec<_> = records.filter(|_| !merges).collect();
    let mut verdicts = judge(&records)?.into_iter();
    let seeks_duplicates =
        checker.uses(RuleSet::Duplicates) && !checker.ignores(&Duplicates::RULE.id);
    let mut steps = Vec::with_capacity(entries.len());
    for entry in entries {
        match entry {
            Entry::Record(record) if merges => {
                steps.push(Step::PartOfGraph(DataGraph::of_record(&record)));
            }
            Entry::Record(record) => {
                let work = seeks_duplicates.then(|| Box::new(WorkSummary::of(&record)));
                let fields = record.fields();
                let result = verdicts
                    .next()
                    .map(|verdict| CheckedRecord::new(record.id, verdict, fields));
                steps.extend(result.map(|record| Step::Record(record, work)));
            }
            Entry::Finding(finding) => steps.push(Step::Done(Checked::Outside(finding))),
            Entry::Graph(text) => {
                let graph = DataGraph::parse_with(text, resolver);
                Error::ensure_resolved(graph.findings())?;
                steps.extend(
                    checker
                        .unfollowed_imports(&graph)
                        .into_iter()
                        .map(Step::Notice),
                );
                steps.push(if graph.is_whole() && !merges {
                    Step::Done(check_graph(checker, graph)?)
                } else {
                    Step::PartOfGraph(graph)
                });
            }
            _ => {}
        }
    }
    Ok(steps)
}

fn check_graph(checker: &Checker, graph: DataGraph) -> Result<Checked, Error> {
    let name = graph.file().to_owned();
    Ok(Checked::record(name, checker.check_graph(graph)?))
}

/// Gives the findings of a stored record their places in the file that it was loaded from.
#[cfg(feature = "repository")]
fn with_stored_places(
    mut record: CheckedRecord,
    catalogue: Option<&offprint_repo::Catalogue>,
) -> Result<CheckedRecord, Error> {
    if let Some(catalogue) = catalogue {
        catalogue.locate(&record.id, &mut record.findings)?;
    }
    Ok(record)
}
