//! The `offprint` command: argument parsing and wiring. The binary and the Python package both
//! compile this module, which may use only what the library exports.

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

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;

use self::status::Status;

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

/// Runs a command line, the first word of which is the program, and returns the exit status.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    log::start(cli.verbose);
    match cli.command.run() {
        Ok(Status::Success) => 0,
        Ok(Status::Failure) => 1,
        Err(error) if output::is_closed_pipe(&error) => 0,
        Err(error) => {
            anstream::eprintln!("offprint: {error:#}");
            2
        }
    }
}
