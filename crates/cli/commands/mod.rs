//! One module for each command.

use crate::Status;

#[derive(clap::Subcommand)]
pub(crate) enum Command {}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {}
    }
}
