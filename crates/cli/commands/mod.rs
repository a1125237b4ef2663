//! One module for each command.

mod check;
mod completions;
mod convert;
mod explain;
mod fix;
mod harvest;
mod load;
mod man;
mod profile;
mod publish;
mod query;
mod remove;
mod serve;
mod sync;

use crate::cli::status::Status;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Fix(fix::Fix),
    Convert(Box<convert::Convert>),
    Query(query::Query),
    Load(load::Load),
    Remove(remove::Remove),
    Harvest(harvest::Harvest),
    Sync(sync::Sync),
    Serve(serve::Serve),
    Publish(publish::Publish),
    Profile(profile::Profiles),
    Explain(explain::Explain),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Check(command) => command.run(),
            Self::Profile(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Fix(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Query(command) => command.run(),
            Self::Load(command) => command.run(),
            Self::Remove(command) => command.run(),
            Self::Harvest(command) => command.run(),
            Self::Sync(command) => command.run(),
            Self::Serve(command) => command.run(),
            Self::Publish(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
