//! `offprint sync`.

use std::path::PathBuf;

use offprint_repo::Catalogue;
use offprint_report::count;

use crate::messages::{progress_bar, say, show};
use crate::network::Network;
use crate::{Status, repository};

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
    network: Network,
}

impl Sync {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let mut remote = self.network.remote(&self.graph_store)?;
        let (catalogue, bar) = (Catalogue::open(&self.repo)?, progress_bar());
        let synced = remote.sync(&catalogue, self.all, &mut |progress| show(&bar, progress))?;
        drop(bar);
        repository::print(format_args!(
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
