//! The arguments that say where records come from.

use std::path::{Path, PathBuf};

use offprint::repository::{Intake, Repository};
use offprint::{Format, Inputs, Source};

use crate::console::Console;
use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub(crate) struct FileArguments {
    /// Files, folders, zips or .gz files; - is standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,

    #[arg(long, value_name = "FORMAT", help = help_on_formats())]
    from: Option<Format>,
}

fn help_on_formats() -> String {
    let names = Format::names().join(", ");
    format!("The format of the input, if its content should not decide: {names}")
}

impl FileArguments {
    pub(crate) fn inputs(&self) -> Inputs {
        Inputs::paths(&self.paths).with_format(self.from)
    }
}

/// Files, or a repository.
#[derive(clap::Args)]
#[command(mut_arg("paths", |paths| paths.required(false).required_unless_present("repo")))]
pub(crate) struct SourceArguments {
    #[command(flatten)]
    files: FileArguments,

    /// Read the records of this repository, in place of files
    #[arg(long, value_name = "DIR", conflicts_with_all = ["paths", "from"])]
    repo: Option<PathBuf>,
}

impl SourceArguments {
    /// The source, once it is sure that writing to `output` does it no harm.
    pub(crate) fn open(&self, output: Option<&Path>) -> anyhow::Result<Source> {
        let source = match &self.repo {
            Some(folder) => Repository::open(folder)?.source()?,
            None => self.files.inputs().into(),
        };
        if let Some(output) = output::file(output) {
            source.ensure_outside(output)?;
        }
        Ok(source)
    }

    /// The repository, or a temporary one that the files are loaded into, with how that went.
    pub(crate) fn repository(&self) -> anyhow::Result<(Repository, Status)> {
        if let Some(folder) = &self.repo {
            return Ok((Repository::open(folder)?, Status::Success));
        }
        let repository = Repository::temporary()?;
        let mut console = Console::new();
        repository.load(self.files.inputs(), &Intake::default(), |event| {
            console.show(event)
        })?;
        Ok((repository, console.finish()))
    }
}
