//! Harvesting over OAI-PMH 2.0.

mod choice;
mod date;
mod format;
mod list;
mod listing;
mod provider;
mod vanished;

use std::time::Duration;

use offprint_model::Entry;

pub use self::date::{HarvestDate, HarvestDateError};
use self::format::{End, FormatHarvest};
pub use self::listing::{Listing, ListingEvent};
use self::provider::Provider;
use crate::catalogue::Arrivals;
use crate::{Counts, Error, Intake, Load, Progress, RetryPolicy};

const NO_DELETIONS: &str = "the server does not always tell of deletions; \
                            --all finds the records that have vanished";
const REFUSED: &str = "a refused record is fetched again only when it changes, or with --all";

/// What to harvest. A repository remembers how far it has come with each URL, format and set.
#[derive(Clone)]
#[non_exhaustive]
pub struct Harvest {
    /// The base URL of the provider.
    pub url: String,
    /// The metadata format. Without one, it is those of the last harvest of this URL. A first
    /// harvest takes each record in the format that says most.
    pub prefix: Option<String>,
    /// The set. Without one, it is the whole repository.
    pub set: Option<String>,
    /// Whether to fetch every record, and not only those that changed since the last harvest.
    pub all: bool,
    /// With `all`, whether to remove the records that the source no longer has.
    pub prune: bool,
    /// The start of a window, in place of the time of the last harvest.
    pub from: Option<HarvestDate>,
    /// The end of a window.
    pub until: Option<HarvestDate>,
    /// How long before the last harvest this one starts, for records that are listed late.
    pub overlap: Duration,
    /// The timeout and the retries.
    pub retry_policy: RetryPolicy,
}

/// What a harvest did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Harvested {
    /// What became of the records.
    pub counts: Counts,
    /// Whether it left out a format that failed, or could not prune as it was asked to.
    pub is_incomplete: bool,
    /// The identifiers of the records that the source no longer has. Only `all` finds them.
    pub vanished: Vec<String>,
}

impl Harvest {
    /// The overlap of a new harvest. DSpace lists a change only after a nightly job.
    pub const DEFAULT_OVERLAP: Duration = Duration::from_hours(48);

    /// A harvest of everything at `url`.
    pub fn new(url: impl Into<String>) -> Self {
        Self {
            url: url.into(),
            prefix: None,
            set: None,
            all: false,
            prune: false,
            from: None,
            until: None,
            overlap: Self::DEFAULT_OVERLAP,
            retry_policy: RetryPolicy::default(),
        }
    }

    /// Fetches what has changed, and commits each page as `intake` makes it ready.
    ///
    /// # Errors
    ///
    /// If the server keeps failing or goes round in circles, or the catalogue cannot be written.
    /// The next run goes on from the last page that was committed.
    pub fn run(
        &self,
        load: &mut Load<'_>,
        intake: &Intake,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Harvested, Error> {
        self.check_options()?;
        let provider = Provider::new(&self.url, self.retry_policy)?;
        let identity = provider.ask(&[("verb", "Identify")], progress);
        let identity = identity.map_err(|failure| provider.error(&failure))?;
        let prefixes = match &self.prefix {
            Some(prefix) => vec![prefix.clone()],
            None => choice::prefixes(&provider, load.catalogue, progress)?,
        };
        let source = provider.client.address.source();
        load.begin_harvest(Arrivals::new(
            source.clone(),
            prefixes.clone(),
            self.prefix.is_some(),
        ))?;

        let mut run = Run {
            harvest: self,
            provider: &provider,
            load,
            intake,
            progress,
            counts_seconds: identity.granularity.is_some_and(|unit| unit.contains("ss")),
            is_incremental: false,
            has_found_nothing: true,
        };
        let harvested = run.formats(&prefixes);
        let ended = run.load.end_harvest();
        let harvested = harvested?;
        ended?;
        choice::remember(run.load.catalogue, &source, &prefixes)?;

        let may_hide_deletions =
            matches!(identity.deleted_record.as_deref(), Some("no" | "transient"));
        if run.is_incremental && may_hide_deletions {
            run.tell(NO_DELETIONS);
        }
        if let Some(set) = self.set.as_ref().filter(|_| run.has_found_nothing) {
            run.tell(format!(
                "the set {set} is empty or unknown; ?verb=ListSets shows the server's sets"
            ));
        }
        if run.load.counts().refused > 0 {
            run.tell(REFUSED);
        }
        Ok(Harvested {
            counts: run.load.counts(),
            ..harvested
        })
    }

    fn check_options(&self) -> Result<(), Error> {
        match self.window() {
            (Some(from), Some(until)) if from > until => {
                Err(Error::Options("the window of dates ends before it starts"))
            }
            window if self.prune && (!self.all || window != (None, None)) => Err(Error::Options(
                "only a harvest of all records, without a window of dates, can prune",
            )),
            _ => Ok(()),
        }
    }

    /// The first and the last second that the user asked for.
    fn window(&self) -> (Option<i64>, Option<i64>) {
        (
            self.from.map(|from| from.first),
            self.until.map(|until| until.last),
        )
    }
}

/// A harvest under way.
struct Run<'a, 'l> {
    harvest: &'a Harvest,
    provider: &'a Provider,
    load: &'a mut Load<'l>,
    intake: &'a Intake,
    progress: &'a mut dyn FnMut(Progress),
    /// Whether the server says that its datestamps have a time.
    counts_seconds: bool,
    is_incremental: bool,
    /// Whether every list so far was asked for the first time, and was empty.
    has_found_nothing: bool,
}

impl Run<'_, '_> {
    /// Fetches the list of each format, since any but the last may lack records or values.
    fn formats(&mut self, prefixes: &[String]) -> Result<Harvested, Error> {
        let mut harvested = Harvested::default();
        let mut are_lists_complete = true;
        let mut failures = 0;
        for (index, prefix) in prefixes.iter().enumerate() {
            self.load.begin_format(index);
            match FormatHarvest::new(self, prefix)?.run()? {
                End::Complete => {}
                End::Partial => are_lists_complete = false,
                End::Failed { error, .. } if failures + 1 == prefixes.len() => return Err(error),
                End::Failed {
                    error,
                    is_not_offered,
                } => {
                    self.tell(format!("{error}; {prefix} is left out"));
                    failures += 1;
                    harvested.is_incomplete |= !is_not_offered;
                    are_lists_complete &= is_not_offered;
                }
            }
        }
        if self.harvest.all && self.harvest.window() == (None, None) {
            self.find_vanished(are_lists_complete, prefixes, &mut harvested)?;
        }
        Ok(harvested)
    }

    fn take(&mut self, entries: Vec<Entry>) -> Result<(), Error> {
        self.load.apply(self.intake.prepare(entries)?)
    }

    fn tell(&mut self, notice: impl Into<String>) {
        (self.progress)(Progress::Notice(notice.into()));
    }
}
