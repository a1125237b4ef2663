//! `offprint load`.

use std::path::PathBuf;

use crate::Status;
use crate::admission::Admission;
use crate::repository;
use crate::source::Files;

/// Check records and store them in a repository
#[derive(clap::Args)]
pub(crate) struct Load {
    #[command(flatten)]
    files: Files,

    /// The folder of the repository, which is made if there is none
    #[arg(long, value_name = "DIR")]
    repo: PathBuf,

    #[command(flatten)]
    admission: Admission,
}

impl Load {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        self.files.must_exist()?;
        self.admission.write(&self.repo, |load, intake| {
            repository::fill(load, &self.files, intake)
        })
    }
}
