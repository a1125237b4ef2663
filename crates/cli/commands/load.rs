//! `offprint load`.

use std::path::PathBuf;

use offprint::repository::Repository;

use crate::cli::console::Console;
use crate::cli::intake::IntakeArguments;
use crate::cli::source::FileArguments;
use crate::cli::status::Status;

/// Check records and store them in a repository
#[derive(clap::Args)]
pub(crate) struct Load {
    #[command(flatten)]
    files: FileArguments,

    /// The folder of the repository, which is made if there is none
    #[arg(long, value_name = "DIR")]
    repo: PathBuf,

    #[command(flatten)]
    intake: IntakeArguments,
}

impl Load {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let inputs = self.files.inputs()?;
        inputs.must_exist()?;
        let intake = self.intake.intake()?;
        let mut console = Console::new();
        let counts =
            Repository::create(&self.repo)?.load(inputs, &intake, |event| console.show(event));
        let status = console.finish();
        self.intake.summarise(counts?, &self.repo)?;
        Ok(status)
    }
}
