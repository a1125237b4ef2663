//! `offprint load`.

use std::path::PathBuf;

use offprint_repo::{Catalogue, Intake};

use crate::Status;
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

    /// Refuse a record that has an error, and do not store it with its findings
    #[arg(long)]
    require_valid: bool,
}

impl Load {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        self.files.must_exist()?;
        let mut intake = Intake::default();
        intake.require_valid = self.require_valid;
        repository::write(&Catalogue::create(&self.repo)?, |load| {
            repository::fill(load, &self.files, &intake)
        })
    }
}
