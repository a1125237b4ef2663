//! `offprint remove`.

use std::path::PathBuf;

use offprint::repository::Repository;

use crate::cli::console::{Console, say};
use crate::cli::output;
use crate::cli::status::Status;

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
        let mut console = Console::new();
        let removed =
            Repository::open(&self.repo)?.remove(self.ids, |event| console.show(event))?;
        console.finish();
        for id in &removed.unknown {
            say(format_args!("{} has no record {id}", self.repo.display()));
        }
        output::print(format_args!("{} removed", removed.records))?;
        Ok(Status::failing_if(!removed.unknown.is_empty()))
    }
}
