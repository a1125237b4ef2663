//! The records of a provider, read once and not stored.

use std::collections::{HashSet, VecDeque};
use std::fmt;
use std::ops::ControlFlow;

use offprint_model::Entry;
use xxhash_rust::xxh3::xxh3_128;

use super::choice;
use super::format::LOOP;
use super::list::{List, Selection};
use super::provider::Provider;
use crate::{Error, Progress, RetryPolicy};

/// Records at an OAI-PMH address, to be read without a repository.
#[derive(Clone)]
#[non_exhaustive]
pub struct Listing {
    /// The base URL of the provider.
    pub url: String,
    /// The metadata format. Without one, each record is taken in the richest that has it.
    pub prefix: Option<String>,
    /// The set. Without one, it is the whole repository.
    pub set: Option<String>,
    /// The most records to read.
    pub limit: Option<u64>,
    /// The timeout and the retries.
    pub retry_policy: RetryPolicy,
}

/// The URL is left out, since it may hold a key.
impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing")
            .field("set", &self.set)
            .finish_non_exhaustive()
    }
}

/// What a [`Listing`] gives while it is read.
#[derive(Debug)]
pub enum ListingEvent {
    /// The entries of a page that have not come before.
    Page(Vec<Entry>),
    /// Something to tell the user.
    Progress(Progress),
}

impl Listing {
    /// Every record at `url`.
    pub fn new(url: impl Into<String>) -> Self {
        Self {
            url: url.into(),
            prefix: None,
            set: None,
            limit: None,
            retry_policy: RetryPolicy::default(),
        }
    }

    /// Passes on each page, until `emit` breaks off or the limit is reached.
    ///
    /// # Errors
    ///
    /// If the server keeps failing, refuses the request, or does not give the list to its end.
    #[doc(hidden)]
    pub fn read(&self, emit: &mut dyn FnMut(ListingEvent) -> ControlFlow<()>) -> Result<(), Error> {
        let provider = Provider::new(&self.url, self.retry_policy)?;
        let mut reader = Reader {
            listing: self,
            provider: &provider,
            emit,
            seen: HashSet::new(),
            records: 0,
        };
        let identity = provider.ask(&[("verb", "Identify")], &mut |event| reader.tell(event));
        identity.map_err(|failure| provider.error(&failure))?;
        let mut prefixes: VecDeque<_> = match &self.prefix {
            Some(prefix) => [prefix.clone()].into(),
            None => choice::of_listing(&provider, &mut |event| reader.tell(event))?.into(),
        };
        // Any format but the last may lack records, so the next one is asked for the rest.
        while let Some(prefix) = prefixes.pop_front() {
            match reader.format(&prefix) {
                Ok(ControlFlow::Break(())) => break,
                Ok(ControlFlow::Continue(())) => {}
                Err(error) if prefixes.is_empty() => return Err(error),
                Err(error) => {
                    reader.tell(Progress::Notice(format!("{error}; {prefix} is left out")));
                }
            }
        }
        if reader.records == 0 {
            return Err(provider.client.error(match self.set {
                Some(_) => "the set is empty or unknown; ?verb=ListSets shows the server's sets",
                None => "the server lists no record",
            }));
        }
        Ok(())
    }
}

struct Reader<'a> {
    listing: &'a Listing,
    provider: &'a Provider,
    emit: &'a mut dyn FnMut(ListingEvent) -> ControlFlow<()>,
    /// The hashes of the identifiers so far. A list that is begun again repeats them too.
    seen: HashSet<u128>,
    records: u64,
}

impl Reader<'_> {
    fn tell(&mut self, progress: Progress) {
        _ = (self.emit)(ListingEvent::Progress(progress));
    }

    fn format(&mut self, prefix: &str) -> Result<ControlFlow<()>, Error> {
        let provider = self.provider;
        let set = self.listing.set.as_deref();
        let selection = Selection {
            prefix,
            set,
            from: None,
            until: None,
            counts_seconds: false,
        };
        let mut list = List::new(provider, "ListRecords", selection);
        loop {
            let page = list.next_page(&mut |event| self.tell(event));
            let mut entries = page.map_err(|failure| provider.error(&failure))?.entries;
            entries.retain(|entry| self.takes(entry));
            if (self.emit)(ListingEvent::Page(entries)).is_break() || self.is_full() {
                return Ok(ControlFlow::Break(()));
            }
            if list.loops {
                return Err(provider.client.error(LOOP));
            }
            if list.is_broken_off() {
                return Err(provider
                    .client
                    .error("the server broke the list off, so records may be missing"));
            }
            if list.token.is_none() {
                break;
            }
        }
        // The size of a list may be an estimate.
        if let Some(total) = list
            .announced
            .filter(|total| list.received < total - total / 10)
        {
            let notice = format!(
                "the server announced {total} records and sent {}",
                list.received
            );
            self.tell(Progress::Notice(notice));
        }
        Ok(ControlFlow::Continue(()))
    }

    fn is_full(&self) -> bool {
        self.listing
            .limit
            .is_some_and(|limit| self.records >= limit)
    }

    /// Whether an entry is new and within the limit. It is counted if so.
    fn takes(&mut self, entry: &Entry) -> bool {
        let id = match entry {
            Entry::Record(record) => Some(&record.id),
            Entry::Deleted(header) => Some(&header.identifier),
            Entry::Finding(finding) => finding.record.as_ref(),
            _ => None,
        };
        if self.is_full() {
            return false;
        }
        let Some(id) = id else { return true };
        let is_new = self.seen.insert(xxh3_128(id.as_bytes()));
        self.records += u64::from(is_new && !matches!(entry, Entry::Deleted(_)));
        is_new || matches!(entry, Entry::Finding(_))
    }
}
