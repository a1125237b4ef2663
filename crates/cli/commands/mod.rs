//! One module for each command.

mod convert;
mod harvest;
mod load;
mod query;
mod remove;
mod sync;

use crate::Status;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Convert(convert::Convert),
    Query(query::Query),
    Load(load::Load),
    Remove(remove::Remove),
    Harvest(harvest::Harvest),
    Sync(sync::Sync),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Convert(command) => command.run(),
            Self::Query(command) => command.run(),
            Self::Load(command) => command.run(),
            Self::Remove(command) => command.run(),
            Self::Harvest(command) => command.run(),
            Self::Sync(command) => command.run(),
        }
    }
}
