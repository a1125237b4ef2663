//! The `offprint` command: argument parsing and wiring.

mod admission;
mod checker;
mod commands;
mod endpoint;
mod guard;
mod messages;
mod network;
mod output;
mod repository;
mod schema_org;
mod source;
mod target;
mod transform;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const AFTER_HELP: &str = "\
Examples:
  offprint check deposit.zip                  what is wrong, and on which line
  offprint fix mets.xml --diff                what can be fixed
  offprint convert export.csv --to jsonld     the records as linked data
  offprint serve records/                     a site with search and SPARQL

Exit status: 0 for success; 1 if a finding reaches --fail-on, or a record could not be read;
2 if the command could not run.";

/// Check, fix, convert, query and publish scholarly Dublin Core metadata.
#[derive(Parser)]
#[command(name = "offprint", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// How a command ended, if it could run at all.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success,
    /// A finding reached `--fail-on`, or a record could not be read.
    Failure,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::Failure) => ExitCode::from(1),
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            anstream::eprintln!("offprint: {error:#}");
            ExitCode::from(2)
        }
    }
}
