//! Harvesting over OAI-PMH 2.0.

mod provider;

use std::collections::HashSet;

use jiff::Timestamp;
use offprint_model::Entry;
use offprint_syntax::oai::Response;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use self::provider::Provider;
use crate::{Error, Intake, Load, Patience, Progress};

/// How often in one run a list is begun again because its token has expired.
const RESTARTS: usize = 2;
/// The most pages in a row that may hold no record.
const EMPTY_PAGES: usize = 1000;

const BROKE_OFF: &str = "the server broke the list off with noRecordsMatch, so records may be \
                         missing; the next run asks for the same list again";
const NO_DELETIONS: &str = "the server does not tell of deletions, so a record that it has \
                            withdrawn stays until you `remove` it";
const REFUSED: &str = "a refused record is fetched again only when it changes, or with --all";

/// What to harvest. Each combination of URL, prefix and set keeps its own place in the repository.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Harvest {
    /// The base URL of the provider.
    pub url: String,
    /// The metadata format. Without one, it is the richest that Offprint reads.
    pub prefix: Option<String>,
    /// The set. Without one, it is the whole repository.
    pub set: Option<String>,
    /// Whether to fetch every record, and not only those that changed since the last harvest.
    pub all: bool,
    /// The timeout and the retries.
    pub patience: Patience,
}

/// How far a harvest has come. It is saved after the records that it covers, never before.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Cursor {
    /// When the last finished list began, by the server's clock, in Unix seconds.
    since: Option<i64>,
    /// When the unfinished list began.
    began: Option<i64>,
    /// The token for the next page of the unfinished list.
    token: Option<String>,
}

impl Harvest {
    /// A harvest of everything at `url`.
    pub fn new(url: impl Into<String>) -> Self {
        Self { url: url.into(), prefix: None, set: None, all: false, patience: Patience::default() }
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
    ) -> Result<(), Error> {
        let mut list = List::open(self, load, progress)?;
        load.provider = Some(list.provider.client.url_with(&[("verb", "ListRecords")]));
        let (mut done, mut total, resumed) = (0, None, list.cursor.token.is_some());
        loop {
            let page = list.next_page(progress)?;
            done += page.entries.iter().filter(|entry| !matches!(entry, Entry::Finding(_))).count()
                as u64;
            total = page.complete_list_size.or(total);
            let circles = list.has_seen(&page);
            load.apply(intake.prepare(page.entries)?)?;
            load.commit()?;
            progress(Progress::Records(done, total));

            let cursor = &mut list.cursor;
            cursor.token = page.resumption_token.filter(|_| !circles);
            if cursor.token.is_none() && !circles {
                let missing = total.filter(|total| done < *total);
                let began = cursor.began.take();
                if list.broke_off && (total.is_none() || missing.is_some()) {
                    progress(Progress::Notice(BROKE_OFF.to_owned()));
                } else {
                    let is_first = cursor.since.is_none();
                    cursor.since = began.or(cursor.since);
                    let remark = self.remark(done, missing.filter(|_| !resumed), is_first);
                    remark.into_iter().map(Progress::Notice).for_each(&mut *progress);
                }
                if load.counts().refused > 0 {
                    progress(Progress::Notice(REFUSED.to_owned()));
                }
            }
            load.catalogue.set_cursor(&list.name, cursor)?;
            if circles {
                let reason = "its resumption tokens go round in a loop, so the list has no end";
                return Err(list.provider.client.error(reason));
            } else if cursor.token.is_none() {
                return Ok(());
            }
        }
    }

    /// What is odd about a list that has ended after `done` records.
    fn remark(&self, done: u64, announced: Option<u64>, is_first: bool) -> Option<String> {
        // The size of a list may be an estimate.
        if let Some(total) = announced.filter(|total| done < total - total / 10) {
            return Some(format!(
                "the server announced {total} records and sent {done}; --all fetches them again"
            ));
        }
        let set = self.set.as_ref().filter(|_| is_first && done == 0)?;
        Some(format!("the set {set} is empty or unknown; ?verb=ListSets shows the server's sets"))
    }
}

/// One `ListRecords`, from its first page to its last.
struct List<'a> {
    provider: Provider,
    prefix: String,
    set: Option<&'a str>,
    /// Whether `from` may have a time, and not only a day.
    counts_seconds: bool,
    /// The name of the cursor in the catalogue.
    name: String,
    cursor: Cursor,
    restarts: usize,
    seen: HashSet<u128>,
    empty_pages: usize,
    /// Whether a token was answered with `noRecordsMatch`.
    broke_off: bool,
}

impl<'a> List<'a> {
    fn open(
        harvest: &'a Harvest,
        load: &Load<'_>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, Error> {
        let provider = Provider::new(&harvest.url, harvest.patience)?;
        let identity = provider.ask(&[("verb", "Identify")], progress)?;
        let counts_seconds = identity.granularity.is_some_and(|unit| unit.contains("ss"));
        let prefix =
            harvest.prefix.clone().map_or_else(|| provider.richest_format(progress), Ok)?;
        let set = harvest.set.as_deref();
        let name = format!("harvest {} {prefix} {}", provider.client.url, set.unwrap_or_default());
        let cursor = if harvest.all { Cursor::default() } else { load.catalogue.cursor(&name)? };
        let seen = HashSet::new();
        let list = Self {
            provider,
            prefix,
            set,
            counts_seconds,
            name,
            cursor,
            restarts: 0,
            seen,
            empty_pages: 0,
            broke_off: false,
        };
        let extent = match (&list.cursor.token, list.from()) {
            (Some(_), _) => "going on where the last run stopped".to_owned(),
            (None, Some(from)) => format!("the changes since {from}"),
            (None, None) => "all records".to_owned(),
        };
        progress(Progress::Notice(format!("harvesting {}: {extent}", list.prefix)));
        if list.from().is_some() && identity.deleted_record.as_deref() == Some("no") {
            progress(Progress::Notice(NO_DELETIONS.to_owned()));
        }
        Ok(list)
    }

    fn from(&self) -> Option<String> {
        let since = Timestamp::from_second(self.cursor.since?).ok()?.to_string();
        Some(if self.counts_seconds { since } else { since.split('T').next()?.to_owned() })
    }

    fn next_page(&mut self, progress: &mut dyn FnMut(Progress)) -> Result<Response, Error> {
        loop {
            let (from, resuming) = (self.from(), self.cursor.token.is_some());
            let mut arguments = vec![("verb", "ListRecords")];
            if let Some(token) = &self.cursor.token {
                arguments.push(("resumptionToken", token));
            } else {
                arguments.push(("metadataPrefix", &self.prefix));
                arguments.extend(self.set.map(|set| ("set", set)));
                arguments.extend(from.as_deref().map(|from| ("from", from)));
            }
            let mut page = match self.provider.ask(&arguments, progress) {
                // Some servers answer a token that they have forgotten with a bare HTTP error.
                Err(Error::Server { reason, .. })
                    if resuming && self.seen.is_empty() && self.restarts == 0 =>
                {
                    self.restart(&reason, progress);
                    continue;
                }
                page => page?,
            };
            if !resuming && self.cursor.began.is_none() {
                self.cursor.began = page.response_date.as_deref().and_then(seconds);
            }
            let Some(error) = page.errors.first() else { return Ok(page) };
            match error.0.as_str() {
                // With a token from an earlier run, it is how some servers say that it has expired.
                "noRecordsMatch" if !resuming || !self.seen.is_empty() => {
                    self.broke_off = resuming;
                    (page.entries, page.resumption_token) = (Vec::new(), None);
                    return Ok(page);
                }
                code if resuming && self.restarts < RESTARTS => self.restart(code, progress),
                "badArgument" if !resuming && self.counts_seconds && from.is_some() => {
                    self.counts_seconds = false;
                }
                _ => return Err(self.provider.refusal(error)),
            }
        }
    }

    /// Begins the list again. It is in no known order, so none of it can be skipped.
    fn restart(&mut self, reason: &str, progress: &mut dyn FnMut(Progress)) {
        progress(Progress::Notice(format!(
            "the resumption token is no longer good ({reason}); starting the list again"
        )));
        self.cursor.token = None;
        self.restarts += 1;
        self.seen.clear();
    }

    /// Whether a page that is not the last has come before. Its records tell, not its token: some
    /// servers send the same token for every page, and some a new one for the same page.
    fn has_seen(&mut self, page: &Response) -> bool {
        let Some(token) = &page.resumption_token else { return false };
        let headers = page.entries.iter().filter_map(|entry| match entry {
            Entry::Record(record) => record.header.as_ref(),
            Entry::Deleted(header) => Some(header),
            _ => None,
        });
        let mut parts: Vec<_> =
            headers.flat_map(|h| [Some(&h.identifier), h.datestamp.as_ref()]).flatten().collect();
        self.empty_pages = if parts.is_empty() { self.empty_pages + 1 } else { 0 };
        if parts.is_empty() {
            parts.push(token);
        }
        let mut hasher = Xxh3::new();
        for part in parts {
            hasher.update(part.as_bytes());
        }
        !self.seen.insert(hasher.digest128()) || self.empty_pages > EMPTY_PAGES
    }
}

/// A `responseDate` in Unix seconds. One without a zone is read as early as it can be meant.
fn seconds(date: &str) -> Option<i64> {
    let zoned = date.parse().or_else(|_| format!("{date}+14:00").parse::<Timestamp>());
    zoned.ok().map(Timestamp::as_second)
}
