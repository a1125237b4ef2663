//! `offprint harvest`.

use std::path::PathBuf;
use std::time::Duration;

use jiff::{Span, SpanRelativeTo};
use offprint::repository::{HarvestDate, Repository};

use crate::cli::console::Console;
use crate::cli::intake::IntakeArguments;
use crate::cli::network::NetworkArguments;
use crate::cli::status::Status;

/// Fetch records over OAI-PMH into a repository, and later only what has changed
#[derive(clap::Args)]
#[command(after_help = "A bearer token is read from OFFPRINT_TOKEN.")]
pub(crate) struct Harvest {
    /// The base URL of the OAI-PMH provider
    url: String,

    /// The folder of the repository, which is made if there is none
    #[arg(long, value_name = "DIR")]
    repo: PathBuf,

    /// The metadata format [default: for each record, the one that says most]
    #[arg(long)]
    prefix: Option<String>,

    /// Harvest only this set
    #[arg(long)]
    set: Option<String>,

    /// Fetch every record again, not only those that have changed
    #[arg(long)]
    all: bool,

    /// With --all, remove this source's records that it no longer has
    #[arg(long, requires = "all", conflicts_with_all = ["from_date", "until_date"])]
    prune: bool,

    /// Fetch the records that changed on or after this day or time, such as 2024-03-01
    #[arg(long, value_name = "DATE")]
    from_date: Option<HarvestDate>,

    /// Fetch the records that changed on or before this day or time
    #[arg(long, value_name = "DATE")]
    until_date: Option<HarvestDate>,

    /// Start this long before the last run, for records that are listed late: 12h, 7d or 0
    #[arg(long, value_name = "DURATION", default_value = "2d", value_parser = duration)]
    overlap: Duration,

    #[command(flatten)]
    intake: IntakeArguments,

    #[command(flatten)]
    network: NetworkArguments,
}

impl Harvest {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let mut harvest = offprint::repository::Harvest::new(self.url);
        harvest.prefix = self.prefix;
        harvest.set = self.set;
        harvest.all = self.all;
        harvest.prune = self.prune;
        harvest.from = self.from_date;
        harvest.until = self.until_date;
        harvest.overlap = self.overlap;
        harvest.retry_policy = self.network.retry_policy();

        let intake = self.intake.intake()?;
        let mut console = Console::new();
        let harvested =
            Repository::create(&self.repo)?.harvest(&harvest, &intake, |event| console.show(event));
        let status = console.finish();
        let harvested = harvested?;
        self.intake.summarise(harvested.counts, &self.repo)?;
        Ok(status.max(Status::failing_if(harvested.is_incomplete)))
    }
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    if text == "0" {
        return Ok(Duration::ZERO);
    }
    let span = text.parse::<Span>().ok();
    let signed = span.and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()).ok());
    let duration = signed.and_then(|signed| signed.try_into().ok());
    duration.ok_or("expected a length of time with its unit, such as 30m, 12h, 2d or 1w")
}
