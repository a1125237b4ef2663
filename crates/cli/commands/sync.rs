//! `offprint sync`.

use std::path::PathBuf;

use offprint::report::count;
use offprint::repository::Repository;

use crate::cli::console::{Console, say};
use crate::cli::network::NetworkArguments;
use crate::cli::output;
use crate::cli::status::Status;

/// Send a repository's changes to a SPARQL graph store, a graph for each record
#[derive(clap::Args)]
#[command(
    after_help = "Credentials are read from OFFPRINT_USER and OFFPRINT_PASSWORD, and a bearer token from OFFPRINT_TOKEN."
)]
pub(crate) struct Sync {
    /// The folder of the repository
    #[arg(long, value_name = "DIR")]
    repo: PathBuf,

    /// The URL of a SPARQL 1.1 Graph Store
    #[arg(long, value_name = "URL")]
    graph_store: String,

    /// Send every record again, not only those that have changed
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    network: NetworkArguments,
}

impl Sync {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let mut remote = self.network.remote(&self.graph_store)?;
        let mut console = Console::new();
        let synced = Repository::open(&self.repo)?
            .sync(&mut remote, self.all, |event| console.show(event))?;
        console.finish();
        output::print(format_args!(
            "{} sent, {} deleted",
            count(synced.stored, "graph"),
            synced.deleted
        ))?;
        if synced.rejected == 0 {
            return Ok(Status::Success);
        }
        say(format_args!(
            "{} rejected; the next run tries again",
            count(synced.rejected, "graph")
        ));
        Ok(Status::Failure)
    }
}
