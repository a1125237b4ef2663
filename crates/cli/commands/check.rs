//! `offprint check`.

use std::io;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use offprint::report::{Format, Options, Reporter};
use offprint::repository::check_endpoint;
use offprint::{Checked, Checker, Settings, Severity};

use crate::cli::checker::{CheckerArguments, warn};
use crate::cli::console::Console;
use crate::cli::network::NetworkArguments;
use crate::cli::output;
use crate::cli::source::{ListingArguments, SourceArguments};
use crate::cli::status::Status;

/// Say what is wrong with records, and on which line
#[derive(clap::Args)]
#[command(mut_arg("paths", |paths| paths.required_unless_present("endpoint")))]
pub(crate) struct Check {
    #[command(flatten)]
    source: SourceArguments,

    #[command(flatten)]
    checker: CheckerArguments,

    /// Validate all inputs together as one data graph. Needs --shapes
    #[arg(long, conflicts_with = "endpoint")]
    merge: bool,

    /// Let the shapes see the triples of this file as a part of each input
    #[arg(long, value_name = "FILE", conflicts_with = "endpoint")]
    ontology: Vec<PathBuf>,

    /// Exit with 1 if a finding is at least this grave: error, warning or note
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    fail_on: Severity,

    /// The format of the report [default: the one that the extension of -o shows, else text]
    #[arg(long, value_parser = formats())]
    format: Option<Format>,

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
    listing: ListingArguments,

    #[command(flatten)]
    endpoint: EndpointArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
struct EndpointArguments {
    /// Check the records inside this SPARQL endpoint, each a named graph. Credentials as for sync
    #[arg(long = "endpoint", id = "endpoint", value_name = "URL")]
    #[arg(conflicts_with_all = ["paths", "from", "repo"])]
    url: Option<String>,

    /// Report only the graphs whose names start with this
    #[arg(long, value_name = "PREFIX", requires = "endpoint")]
    graphs: Option<String>,

    #[command(flatten)]
    network: NetworkArguments,
}

impl Check {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let path = self.output.as_deref();
        self.checker.ensure_outside(self.own_settings(), path)?;
        let checker = self.checker.reporting_checker(self.own_settings())?;
        let mut console = Console::new();
        let mut remote_records = None;
        if let Some(url) = &self.endpoint.url {
            let mut remote = self.endpoint.network.remote(url)?;
            let graphs = self.endpoint.graphs.as_deref();
            remote_records = Some(check_endpoint(&mut remote, &checker, graphs, |event| {
                console.show(event);
            })?);
        }
        let source =
            self.source
                .open_or_list(path, &self.listing, self.endpoint.network.retry_policy())?;
        let mut reporter =
            Reporter::new(self.format(), console.output(path)?, self.options(&checker));

        let mut report = |checked: Checked| {
            let findings = checked.findings().iter();
            for finding in findings.filter(|finding| self.format().leaves_out(finding)) {
                let place = finding.location.as_ref().map(|at| format!("{at}: "));
                warn(format_args!(
                    "{}{}",
                    place.unwrap_or_default(),
                    finding.message
                ));
            }
            checked.report(&mut reporter)
        };
        let unread = match remote_records {
            Some(records) => {
                let skipped = checker.skipped_rows().iter().cloned().map(Checked::Outside);
                let written: io::Result<()> = skipped
                    .chain(records.into_iter().map(Checked::Record))
                    .try_for_each(&mut report);
                written.map(|()| 0).map_err(offprint::Error::from)
            }
            None => offprint::check_each(source, &checker, report, |event| console.show(event)),
        };
        console.finish();

        let fails = reporter.totals().reaches(self.fail_on) || matches!(unread, Ok(1..));
        if let Some(omission) = self.format().omission(reporter.totals()) {
            anstream::eprintln!("offprint: warning: {omission}");
        }
        match unread
            .and_then(|_| Ok(reporter.finish()?))
            .map_err(anyhow::Error::from)
        {
            // A reader that leaves early does not turn the findings so far into a pass.
            Err(error) if !output::is_closed_pipe(&error) => Err(error),
            _ => Ok(Status::failing_if(fails)),
        }
    }

    fn own_settings(&self) -> Settings {
        let mut own = self.checker.own_settings();
        own.merges_inputs = self.merge;
        own.ontology = self.ontology.iter().map(Into::into).collect();
        own
    }

    fn format(&self) -> Format {
        let of_output = || Format::of_path(self.output.as_deref()?);
        self.format.or_else(of_output).unwrap_or_default()
    }

    fn options(&self, checker: &Checker) -> Options {
        let mut options = Options::default();
        options.colour = output::is_coloured(self.output.as_deref());
        options.notes = self.notes || self.fail_on == Severity::Note;
        options.all = self.all;
        options.fail_on = self.fail_on;
        if matches!(self.format(), Format::Sarif | Format::Html) {
            options.rules = offprint::rules_of(checker);
        }
        options
    }
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}
