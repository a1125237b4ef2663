//! `offprint completions`.

use std::io::{self, Write};

use clap::CommandFactory;

use crate::cli::Cli;
use crate::cli::status::Status;

/// Print a script that makes a shell complete these commands
#[derive(clap::Args)]
pub(crate) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        // `generate` panics if it cannot write, as on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "offprint", &mut script);
        let mut out = io::stdout().lock();
        out.write_all(&script)?;
        out.flush()?;
        Ok(Status::Success)
    }
}
