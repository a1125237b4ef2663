//! `offprint man`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::CommandFactory;

use crate::cli::Cli;
use crate::cli::status::Status;

/// Print the man page, or write one for each command
#[derive(clap::Args)]
pub(crate) struct Man {
    /// Write offprint.1, offprint-check.1 and so on to this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Man {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let command = Cli::command().disable_help_subcommand(true);
        if let Some(folder) = &self.output {
            std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(command, folder))
                .with_context(|| format!("cannot write to {}", folder.display()))?;
        } else {
            let mut out = io::stdout().lock();
            clap_mangen::Man::new(command).render(&mut out)?;
            out.flush()?;
        }
        Ok(Status::Success)
    }
}
