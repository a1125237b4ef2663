//! `offprint query`.

use std::io::Write;
use std::path::PathBuf;

use offprint::query::{AnswerFormat, saved_queries};
use offprint::rdf::RdfSyntax;

use crate::cli::console::Console;
use crate::cli::output;
use crate::cli::source::{LiftArgument, SourceArguments};
use crate::cli::status::Status;

/// Answer a SPARQL query over records
#[derive(clap::Args)]
#[command(after_help = saved_queries())]
pub(crate) struct Query {
    /// SPARQL, @FILE, or the name of a saved query. The usual prefixes need no declaration
    #[arg(value_name = "QUERY")]
    text: String,

    #[command(flatten)]
    source: SourceArguments,

    #[command(flatten)]
    lift: LiftArgument,

    /// table, csv, tsv, json or xml; for CONSTRUCT and DESCRIBE, table or an RDF syntax
    /// [default: turtle for a graph, else table on a terminal and tsv elsewhere]
    #[arg(long)]
    format: Option<AnswerFormat>,

    /// Show how the query would be run, and do not run it
    #[arg(long, conflicts_with = "format")]
    explain: bool,

    /// Write the answer to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Query {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let path = self.output.as_deref();
        let query = offprint::query::find(&self.text)?;
        let format = match self.format {
            Some(format) => format,
            None if query.gives_graph() => AnswerFormat::Rdf(RdfSyntax::Turtle),
            None if output::is_terminal(path) => AnswerFormat::Table,
            None => AnswerFormat::Tsv,
        };
        format.check(&query)?;
        let mut source = self.source.open(path)?;
        if self.lift.is_given() {
            source = source.lifted();
        }
        let mut console = Console::new();
        let mut out = console.output(path)?;
        let progress = |event| console.show(event);
        if self.explain {
            out.write_all(offprint::query::explain(source, &query, progress)?.as_bytes())?;
            out.flush()?;
        } else {
            offprint::query::answer(source, &query, format, out, progress)?;
        }
        Ok(console.finish())
    }
}
