//! The arguments that say where records come from.

use std::path::{Path, PathBuf};

use offprint::repository::{Intake, Listing, Repository, RetryPolicy, is_address};
use offprint::{Format, Inputs, Source};

use crate::cli::console::Console;
use crate::cli::output;
use crate::cli::settings::SettingsArguments;
use crate::cli::status::Status;

#[derive(clap::Args)]
pub(crate) struct FileArguments {
    /// Files, folders, zips or .gz files; - is standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,

    #[arg(long, value_name = "FORMAT", help = help_on_formats())]
    from: Option<Format>,

    #[command(flatten)]
    settings: SettingsArguments,
}

fn help_on_formats() -> String {
    let names = Format::names().join(", ");
    format!("The format of the input, if its content should not decide: {names}")
}

impl FileArguments {
    pub(crate) fn inputs(&self) -> anyhow::Result<Inputs> {
        let inputs = Inputs::paths(&self.paths).with_format(self.from);
        Ok(inputs.with_resolver(self.settings.resolver()?))
    }
}

/// The option that lifts flat records.
#[derive(clap::Args)]
pub(crate) struct LiftArgument {
    /// Lift flat records to works with their versions, files and people
    #[arg(long = "as", value_name = "PROFILE", value_parser = ["swap"])]
    profile: Option<String>,
}

impl LiftArgument {
    pub(crate) fn is_given(&self) -> bool {
        self.profile.is_some()
    }
}

/// Which records to read at an OAI-PMH address.
#[derive(clap::Args)]
#[command(next_help_heading = "OAI-PMH")]
#[command(mut_arg("paths", |paths| paths.help("Files, folders, zips or .gz files, or one OAI-PMH address; - is standard input")))]
pub(crate) struct ListingArguments {
    /// Read only this set
    #[arg(long)]
    set: Option<String>,

    /// Stop after this many records
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,

    /// The metadata format [default: for each record, the richest that has it]
    #[arg(long)]
    prefix: Option<String>,
}

/// The input as a URL, if it is one.
fn url(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| is_address(text))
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
            None => self.files.inputs()?.into(),
        };
        if let Some(output) = output::file(output) {
            source.ensure_outside(output)?;
            offprint::ensure_outside(self.files.settings.resolver()?.copies(), output)?;
        }
        Ok(source)
    }

    /// As [`SourceArguments::open`], but the input may be an OAI-PMH address.
    pub(crate) fn open_or_list(
        &self,
        output: Option<&Path>,
        arguments: &ListingArguments,
        retry_policy: RetryPolicy,
    ) -> anyhow::Result<Source> {
        let Some(address) = self.files.paths.iter().find_map(|path| url(path)) else {
            let is_unused =
                arguments.set.is_none() && arguments.limit.is_none() && arguments.prefix.is_none();
            anyhow::ensure!(
                is_unused,
                "--set, --limit and --prefix need an OAI-PMH address as the input"
            );
            return self.open(output);
        };
        anyhow::ensure!(
            self.files.paths.len() == 1 && self.files.from.is_none(),
            "an OAI-PMH address is read alone, and without --from"
        );
        let mut listing = Listing::new(address);
        listing.set.clone_from(&arguments.set);
        listing.prefix.clone_from(&arguments.prefix);
        listing.limit = arguments.limit;
        listing.retry_policy = retry_policy;
        Ok(listing.into())
    }

    /// The repository, or a temporary one that the files are loaded into, with how that went.
    pub(crate) fn repository(&self) -> anyhow::Result<(Repository, Status)> {
        if let Some(folder) = &self.repo {
            return Ok((Repository::open(folder)?, Status::Success));
        }
        let repository = Repository::temporary()?;
        let mut console = Console::new();
        repository.load(self.files.inputs()?, &Intake::default(), |event| {
            console.show(event);
        })?;
        Ok((repository, console.finish()))
    }
}
