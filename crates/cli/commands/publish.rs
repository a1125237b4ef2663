//! `offprint publish`.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use anyhow::Context;
use offprint::report::count;
use offprint::web::{Leftovers, Site};

use crate::cli::console::{Console, say};
use crate::cli::source::{LiftArgument, SourceArguments};
use crate::cli::status::Status;

/// Write landing pages and linked data to a folder, for any static host
#[derive(clap::Args)]
pub(crate) struct Publish {
    #[command(flatten)]
    source: SourceArguments,

    #[command(flatten)]
    lift: LiftArgument,

    /// The address at which the folder will stand
    #[arg(long, value_name = "IRI")]
    base: String,

    /// The name of the site
    #[arg(long, default_value = Site::DEFAULT_NAME)]
    name: String,

    /// Also give out what the source system hides, such as DSpace's provenance notes
    #[arg(long = "publish-private")]
    with_private: bool,

    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Publish {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let site = Site::new(&self.base)?
            .with_name(self.name)
            .lifting(self.lift.is_given())
            .publishing_private(self.with_private)
            .as_of(build_time()?);
        self.source.open(Some(&self.output))?;
        let (repository, status) = self.source.repository()?;
        let is_whole = matches!(status, Status::Success);
        let leftovers = if is_whole {
            Leftovers::Remove
        } else {
            Leftovers::Keep
        };
        let mut console = Console::new();
        let published =
            offprint::web::publish(&repository, &site, &self.output, leftovers, |event| {
                console.show(event);
            })?;
        console.finish();
        if !is_whole {
            say(format_args!(
                "Some input could not be read, so no page of an earlier run is removed."
            ));
        }
        if published.withheld > 0 {
            say(format_args!(
                "Private notes are withheld from {}; --publish-private gives them out.",
                count(published.withheld, "record")
            ));
        }
        for path in &published.kept {
            say(format_args!(
                "{} is no longer needed, and stays because it was changed",
                path.display()
            ));
        }
        say(format_args!(
            "Published {} to {}: {}, {} removed.",
            count(published.records, "record"),
            self.output.display(),
            count(published.files, "file"),
            published.removed,
        ));
        Ok(status)
    }
}

/// The present, unless `SOURCE_DATE_EPOCH` fixes the time as it does for reproducible builds.
fn build_time() -> anyhow::Result<SystemTime> {
    let Ok(seconds) = std::env::var("SOURCE_DATE_EPOCH") else {
        return Ok(SystemTime::now());
    };
    let time = seconds
        .parse()
        .ok()
        .and_then(|s| SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(s)));
    time.context("SOURCE_DATE_EPOCH must be a number of seconds")
}
