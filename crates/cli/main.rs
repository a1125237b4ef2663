//! The `offprint` command: argument parsing and wiring.

mod checker;
mod commands;
mod console;
mod intake;
mod log;
mod network;
mod output;
mod settings;
mod source;
mod status;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::status::Status;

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

    /// Log files and requests on standard error; -vv logs more
    #[arg(short, long, global = true, action = clap::ArgAction::Count, display_order = 900)]
    verbose: u8,

    /// Read the settings from this file [default: offprint.toml, here or in a folder above]
    #[arg(long, value_name = "FILE", global = true, display_order = 901)]
    config: Option<PathBuf>,

    /// Read no settings
    #[arg(long, global = true, conflicts_with = "config", display_order = 902)]
    no_config: bool,

    /// Read this file wherever RDF names the URL as a JSON-LD context or in owl:imports
    #[arg(long, value_name = "URL=FILE", global = true, display_order = 903)]
    #[arg(value_parser = settings::local_copy)]
    resolve: Vec<settings::LocalCopy>,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    log::start(cli.verbose);
    match cli.command.run() {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::Failure) => ExitCode::from(1),
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            anstream::eprintln!("offprint: {error:#}");
            ExitCode::from(2)
        }
    }
}
