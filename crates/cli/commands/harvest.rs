//! `offprint harvest`.

use std::path::PathBuf;

use crate::Status;
use crate::admission::Admission;
use crate::messages::{progress_bar, show};
use crate::network::Network;

/// Fetch records over OAI-PMH into a repository, and later only what has changed
#[derive(clap::Args)]
pub(crate) struct Harvest {
    /// The base URL of the OAI-PMH provider
    url: String,

    /// The folder of the repository, which is made if there is none
    #[arg(long, value_name = "DIR")]
    repo: PathBuf,

    /// The metadata format [default: the richest that Offprint reads]
    #[arg(long)]
    prefix: Option<String>,

    /// Harvest only this set
    #[arg(long)]
    set: Option<String>,

    /// Fetch every record again, not only those that have changed
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    admission: Admission,

    #[command(flatten)]
    network: Network,
}

impl Harvest {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let mut harvest = offprint_repo::Harvest::new(self.url);
        (harvest.prefix, harvest.set, harvest.all) = (self.prefix, self.set, self.all);
        harvest.patience = self.network.patience();
        self.admission.write(&self.repo, |load, intake| {
            let bar = progress_bar();
            Ok(harvest.run(load, intake, &mut |progress| show(&bar, progress))?)
        })
    }
}
