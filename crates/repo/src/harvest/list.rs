//! One list of a provider, from its first page to its last.

use std::collections::HashSet;

use offprint_model::Entry;
use offprint_syntax::oai::Response;
use xxhash_rust::xxh3::Xxh3;

use super::date;
use super::provider::Provider;
use crate::Progress;
use crate::http::Failure;

/// How often in one run a list is begun again because its token has expired.
const RESTARTS: usize = 2;
/// The most pages in a row that may hold no record.
const EMPTY_PAGES: usize = 1000;

/// Which records a list is asked for.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    pub(super) prefix: &'a str,
    pub(super) set: Option<&'a str>,
    /// The first and the last second, in Unix time.
    pub(super) from: Option<i64>,
    pub(super) until: Option<i64>,
    /// Whether those may be sent with a time, and not only as days.
    pub(super) counts_seconds: bool,
}

/// The pages of `ListRecords` or `ListIdentifiers`.
pub(super) struct List<'a> {
    provider: &'a Provider,
    verb: &'static str,
    pub(super) selection: Selection<'a>,
    /// The token for the next page. `None` before the first and after the last.
    pub(super) token: Option<String>,
    /// When the first page was answered, by the server's clock, in Unix seconds.
    pub(super) began: Option<i64>,
    /// How many records and deletions have come, and how many were announced.
    pub(super) received: u64,
    pub(super) announced: Option<u64>,
    /// Whether a token was answered with `noRecordsMatch`.
    broke_off: bool,
    /// Whether the last page has come before.
    pub(super) loops: bool,
    /// The code with which the server refused the list.
    pub(super) refusal: Option<String>,
    restarts: usize,
    pages: HashSet<u128>,
    empty_pages: usize,
}

impl<'a> List<'a> {
    pub(super) fn new(
        provider: &'a Provider,
        verb: &'static str,
        selection: Selection<'a>,
    ) -> Self {
        Self {
            provider,
            verb,
            selection,
            token: None,
            began: None,
            received: 0,
            announced: None,
            broke_off: false,
            loops: false,
            refusal: None,
            restarts: 0,
            pages: HashSet::new(),
            empty_pages: 0,
        }
    }

    /// Whether fewer records have come than were announced.
    pub(super) fn is_short(&self) -> bool {
        self.announced
            .is_some_and(|announced| self.received < announced)
    }

    /// Whether the server ended the list with an error, and not with its last record.
    pub(super) fn is_broken_off(&self) -> bool {
        self.broke_off && (self.announced.is_none() || self.is_short())
    }

    /// The next page. It is the last if there is no token afterwards.
    pub(super) fn next_page(
        &mut self,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Response, Failure> {
        let page = self.request(progress)?;
        let is_item = |entry: &&Entry| match entry {
            Entry::Finding(finding) => finding.record.is_some(),
            _ => true,
        };
        self.received += (page.entries.iter().filter(is_item).count() + page.headers.len()) as u64;
        self.announced = page.complete_list_size.or(self.announced);
        self.loops = self.has_seen(&page);
        self.token = page.resumption_token.clone().filter(|_| !self.loops);
        Ok(page)
    }

    fn request(&mut self, progress: &mut dyn FnMut(Progress)) -> Result<Response, Failure> {
        loop {
            let has_token = self.token.is_some();
            let is_resuming = has_token && self.pages.is_empty();
            let mut page = match self.ask(progress) {
                // Some servers answer a token that they have forgotten with a bare HTTP error.
                Err(failure) if is_resuming && self.restarts == 0 => {
                    self.restart(&failure.reason, progress);
                    continue;
                }
                page => page?,
            };
            if !has_token && self.began.is_none() {
                self.began = page.response_date.as_deref().and_then(date::seconds);
            }
            let Some(error) = page.errors.first() else {
                return Ok(page);
            };
            let has_dates = self.selection.from.or(self.selection.until).is_some();
            match error.0.as_str() {
                // With a token from an earlier run, it is how some servers say that it has expired.
                "noRecordsMatch" if !is_resuming => {
                    self.broke_off = has_token;
                    page.entries.clear();
                    page.resumption_token = None;
                    return Ok(page);
                }
                code if has_token && self.restarts < RESTARTS => self.restart(code, progress),
                "badArgument" if !has_token && self.selection.counts_seconds && has_dates => {
                    self.selection.counts_seconds = false;
                }
                code => {
                    self.refusal = Some(code.to_owned());
                    return Err(Provider::refusal(error));
                }
            }
        }
    }

    fn ask(&self, progress: &mut dyn FnMut(Progress)) -> Result<Response, Failure> {
        let Selection {
            prefix,
            set,
            from,
            until,
            counts_seconds,
        } = self.selection;
        let [from, until] = [from, until].map(|second| date::argument(second?, counts_seconds));
        let mut arguments = vec![("verb", self.verb)];
        if let Some(token) = &self.token {
            arguments.push(("resumptionToken", token));
        } else {
            arguments.push(("metadataPrefix", prefix));
            arguments.extend(set.map(|set| ("set", set)));
            arguments.extend(from.as_deref().map(|from| ("from", from)));
            arguments.extend(until.as_deref().map(|until| ("until", until)));
        }
        self.provider.ask(&arguments, progress)
    }

    /// Begins the list again. It is in no known order, so none of it can be skipped.
    fn restart(&mut self, reason: &str, progress: &mut dyn FnMut(Progress)) {
        progress(Progress::Notice(format!(
            "the resumption token is no longer good ({reason}); starting the list again"
        )));
        self.token = None;
        self.received = 0;
        self.restarts += 1;
        self.pages.clear();
    }

    /// Whether a page that is not the last has come before. Its records tell, not its token: some
    /// servers send the same token for every page, and some a new one for the same page.
    fn has_seen(&mut self, page: &Response) -> bool {
        let Some(token) = &page.resumption_token else {
            return false;
        };
        let headers = page.entries.iter().filter_map(|entry| match entry {
            Entry::Record(record) => record.header.as_ref(),
            Entry::Deleted(header) => Some(header),
            _ => None,
        });
        let mut hasher = Xxh3::new();
        self.empty_pages += 1;
        for header in headers.chain(&page.headers) {
            hasher.update(header.identifier.as_bytes());
            hasher.update(header.datestamp.as_deref().unwrap_or_default().as_bytes());
            self.empty_pages = 0;
        }
        if self.empty_pages > 0 {
            hasher.update(token.as_bytes());
        }
        !self.pages.insert(hasher.digest128()) || self.empty_pages > EMPTY_PAGES
    }
}
