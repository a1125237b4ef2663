//! `offprint remove`.

use std::path::PathBuf;

use offprint_repo::{Batch, Catalogue};

use crate::messages::say;
use crate::{Status, repository};

/// Remove records from a repository
#[derive(clap::Args)]
pub(crate) struct Remove {
    /// The identifiers of the records, as reports and `query works` show them
    #[arg(value_name = "ID", required = true)]
    ids: Vec<String>,

    /// The folder of the repository
    #[arg(long, value_name = "DIR")]
    repo: PathBuf,
}

impl Remove {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let catalogue = Catalogue::open(&self.repo)?;
        let mut load = catalogue.load(|_| {})?;
        let (mut batch, mut status) = (Batch::default(), Status::Success);
        for id in self.ids {
            if catalogue.get(&id)?.is_some() {
                batch.remove(id);
            } else {
                say(format_args!("{} has no record {id}", self.repo.display()));
                status = Status::Failure;
            }
        }
        load.apply(batch)?;
        load.commit()?;
        repository::print(format_args!("{} removed", load.counts().removed))?;
        repository::update_index(&catalogue)?;
        Ok(status)
    }
}
