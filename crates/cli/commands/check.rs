//! `offprint check`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use offprint_check::{CheckError, Checker, DataGraph, Verdict};
use offprint_model::{Entry, Finding, Severity};
use offprint_repo::Catalogue;
use offprint_report::{Format, Options, Reporter};

use crate::checker::{self, Against};
use crate::endpoint::Endpoint;
use crate::source::Source;
use crate::{Status, output};

/// Say what is wrong with records, and on which line
#[derive(clap::Args)]
#[command(mut_arg("paths", |paths| paths.required_unless_present("endpoint")))]
pub(crate) struct Check {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    against: Against,

    /// Exit with 1 if a finding is at least this grave: error, warning or note
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    fail_on: Severity,

    /// The format of the report
    #[arg(long, default_value = "text", value_parser = formats())]
    format: Format,

    /// Show the notes in the text report, which otherwise only counts them
    #[arg(long)]
    notes: bool,

    /// Show every finding in the text report, which otherwise groups a fault that repeats
    #[arg(long)]
    all: bool,

    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    endpoint: Endpoint,
}

/// What became of one entry of the input.
enum Checked {
    Record(String, Verdict),
    Outside(Finding),
    /// A part of an RDF file that is too large to be parsed in one piece.
    Part(DataGraph),
}

impl Check {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        self.against.must_lie_outside(self.output.as_deref())?;
        let checker = self.against.checker()?;
        let remote = self.endpoint.check(&self.against, &checker)?;
        let mut reporter = self.reporter(&checker)?;
        let mut has_unread = false;
        let outcome =
            match remote {
                Some(records) => records.iter().try_for_each(|(id, findings)| {
                    Ok(reporter.record(
                        id,
                        checker.shape_sets().first().map(|s| s.name()),
                        findings,
                    )?)
                }),
                None => self.report(&checker, &mut reporter, &mut has_unread),
            };
        let fails = reporter.totals().reaches(self.fail_on) || has_unread;
        if let Some(omission) = self.format.omission(reporter.totals()) {
            anstream::eprintln!("offprint: warning: {omission}");
        }
        match outcome.and_then(|()| Ok(reporter.finish()?)) {
            // A reader that leaves early does not turn the findings so far into a pass.
            Err(error) if !output::is_closed_pipe(&error) => Err(error),
            _ => Ok(if fails {
                Status::Failure
            } else {
                Status::Success
            }),
        }
    }

    fn report(
        &self,
        checker: &Checker,
        reporter: &mut Reporter<'_>,
        has_unread: &mut bool,
    ) -> anyhow::Result<()> {
        let catalogue = self.source.repo().map(Catalogue::open).transpose()?;
        let mut begun: Option<DataGraph> = None;
        self.source.for_each_batch_with(
            checker.takes_graphs(),
            |entries| check(checker, entries),
            |batch| {
                for checked in batch? {
                    match checked {
                        Checked::Record(id, mut verdict) => {
                            if let Some(catalogue) = &catalogue {
                                catalogue.locate(&id, &mut verdict.findings)?;
                            }
                            reporter.record(&id, Some(&verdict.profile), &verdict.findings)?;
                        }
                        Checked::Part(part) => {
                            let graph = DataGraph::join(begun.take(), part);
                            if graph.is_whole() {
                                let file = graph.file().to_owned();
                                let Verdict {
                                    profile, findings, ..
                                } = checker.check_graph(graph)?;
                                reporter.record(&file, Some(&profile), &findings)?;
                            } else {
                                begun = Some(graph);
                            }
                        }
                        Checked::Outside(finding) => {
                            *has_unread |= finding.severity == Severity::Error;
                            if !checker.ignores(&finding.rule) {
                                reporter.findings(&[finding])?;
                            }
                        }
                    }
                }
                Ok(())
            },
        )
    }

    fn reporter(&self, checker: &Checker) -> anyhow::Result<Reporter<'static>> {
        let path = self.output.as_deref();
        let mut options = Options::default();
        options.colour = output::is_coloured(path);
        options.notes = self.notes || self.fail_on == Severity::Note;
        options.all = self.all;
        options.fail_on = self.fail_on;
        if matches!(self.format, Format::Sarif | Format::Html) {
            options.rules = checker::rules(checker);
        }
        Ok(Reporter::new(
            self.format,
            self.source.output(path)?,
            options,
        ))
    }
}

fn check(checker: &Checker, entries: Vec<Entry>) -> Result<Vec<Checked>, CheckError> {
    let records: Vec<_> = entries.iter().filter_map(Entry::as_record).collect();
    let mut verdicts = checker.check_all(&records)?.into_iter();
    let outcomes = entries.into_iter().filter_map(|entry| match entry {
        Entry::Record(record) => Some(Ok(Checked::Record(record.id, verdicts.next()?))),
        Entry::Finding(finding) => Some(Ok(Checked::Outside(finding))),
        Entry::Graph(text) => Some(check_graph(checker, DataGraph::parse(text))),
        _ => None,
    });
    outcomes.collect()
}

fn check_graph(checker: &Checker, graph: DataGraph) -> Result<Checked, CheckError> {
    if !graph.is_whole() {
        return Ok(Checked::Part(graph));
    }
    Ok(Checked::Record(
        graph.file().to_owned(),
        checker.check_graph(graph)?,
    ))
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}
