//! Harvesting one metadata format.

use std::collections::BTreeSet;

use offprint_model::{Entry, Location};
use serde::{Deserialize, Serialize};

use super::list::{List, Selection};
use super::provider::Provider;
use super::{Run, date};
use crate::http::Failure;
use crate::{Error, Progress};
use offprint_model::repository_rules::UNAVAILABLE;

/// If the server fails on this many records in a row, the fault is not theirs.
const FAILURES_IN_A_ROW: usize = 25;

const BROKE_OFF: &str = "the server broke the list off with noRecordsMatch, so records may be \
                         missing; the next run asks for the same list again";
const LOOP: &str = "its resumption tokens go round in a loop, so the list has no end";

/// How far a harvest has come. It is saved after the records that it covers, never before.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Cursor {
    /// When the last finished list began, by the server's clock, in Unix seconds.
    since: Option<i64>,
    /// When the unfinished list began.
    began: Option<i64>,
    /// The token for the next page of the unfinished list.
    token: Option<String>,
    /// The records that the server failed on.
    #[serde(default)]
    unavailable: BTreeSet<String>,
    /// Whether the last run broke down in the middle of this list.
    #[serde(default)]
    has_failed: bool,
}

/// How the list of a format ended.
pub(super) enum End {
    /// Every record that the server has was named.
    Complete,
    /// Only some were asked for, or some may be missing.
    Partial,
    /// Not even its first page could be had, or it has broken down for the second time.
    Failed { error: Error, is_not_offered: bool },
}

pub(super) struct FormatHarvest<'r, 'a, 'l> {
    run: &'r mut Run<'a, 'l>,
    provider: &'a Provider,
    prefix: &'r str,
    /// The name of the cursor in the catalogue.
    name: String,
    cursor: Cursor,
}

impl<'r, 'a, 'l> FormatHarvest<'r, 'a, 'l> {
    pub(super) fn new(run: &'r mut Run<'a, 'l>, prefix: &'r str) -> Result<Self, Error> {
        let harvest = run.harvest;
        let set = harvest.set.as_deref().unwrap_or_default();
        let name = format!("harvest {} {prefix} {set}", run.provider.client.address);
        // A window has a cursor of its own, since it says nothing about the records outside it.
        let name = match harvest.window() {
            (None, None) => name,
            (from, until) => format!("{name} {}..{}", from.unwrap_or(0), until.unwrap_or(0)),
        };
        let mut cursor: Cursor = run.load.catalogue.cursor(&name)?;
        if harvest.all {
            cursor = Cursor {
                has_failed: cursor.has_failed,
                ..Cursor::default()
            };
        }
        Ok(Self {
            provider: run.provider,
            run,
            prefix,
            name,
            cursor,
        })
    }

    pub(super) fn run(mut self) -> Result<End, Error> {
        let selection = self.selection();
        let is_resumed = self.cursor.token.is_some();
        self.announce(selection);
        let unavailable = self.cursor.unavailable.clone();

        let mut list = List::new(self.provider, "ListRecords", selection);
        list.token.clone_from(&self.cursor.token);
        list.began = self.cursor.began;
        let mut failed = BTreeSet::new();
        if let Some(failure) = self.fetch_pages(&mut list)? {
            let error = self.provider.error(&failure);
            let has_begun = is_resumed || list.received > 0;
            let is_not_offered = list.refusal.as_deref() == Some("cannotDisseminateFormat");
            let mut identifiers = List::new(self.provider, "ListIdentifiers", list.selection);
            identifiers.began = list.began;
            list = identifiers;
            if !failure.is_crash || !self.fetch_one_by_one(&mut list, &failure, &mut failed)? {
                // The server may just be down. If it happens again, other formats are not held up.
                if has_begun && !std::mem::replace(&mut self.cursor.has_failed, true) {
                    return self.save().and(Err(error));
                }
                return Ok(End::Failed {
                    error,
                    is_not_offered,
                });
            }
        }
        if list.loops {
            self.cursor.token = None;
            self.save()?;
            return Err(self.provider.client.error(LOOP));
        }
        for identifier in unavailable.difference(&failed.clone()) {
            if !self.run.load.has_arrived(identifier)? && !self.fetch_record(identifier)? {
                failed.insert(identifier.clone());
            }
        }
        self.run.load.commit()?;
        self.cursor.unavailable = failed;
        self.finish(&list, is_resumed)
    }

    fn selection(&self) -> Selection<'r> {
        let harvest = self.run.harvest;
        let overlap = i64::try_from(harvest.overlap.as_secs()).unwrap_or(i64::MAX);
        let (from, until) = match harvest.window() {
            (None, None) => (
                self.cursor
                    .since
                    .map(|since| since.saturating_sub(overlap).max(0)),
                None,
            ),
            window => window,
        };
        let set = harvest.set.as_deref();
        Selection {
            prefix: self.prefix,
            set,
            from,
            until,
            counts_seconds: self.run.counts_seconds,
        }
    }

    fn announce(&mut self, selection: Selection<'_>) {
        let day = |second: Option<i64>| date::argument(second?, selection.counts_seconds);
        let extent = match (day(selection.from), day(selection.until)) {
            _ if self.cursor.token.is_some() => "going on where the last run stopped".to_owned(),
            (Some(from), Some(until)) => format!("the changes from {from} until {until}"),
            (Some(from), None) => format!("the changes since {from}"),
            (None, Some(until)) => format!("the changes until {until}"),
            (None, None) => "all records".to_owned(),
        };
        self.run.is_incremental |= selection.from.is_some();
        self.run
            .tell(format!("harvesting {}: {extent}", self.prefix));
    }

    /// Stores each page of `ListRecords`. Returns why one could not be had.
    fn fetch_pages(&mut self, list: &mut List<'_>) -> Result<Option<Failure>, Error> {
        loop {
            let page = match list.next_page(self.run.progress) {
                Ok(page) => page,
                Err(failure) => return self.run.load.commit().map(|()| Some(failure)),
            };
            self.run.take(page.entries)?;
            (self.run.progress)(Progress::Records(list.received, list.announced));
            let Some(token) = &list.token else {
                return self.run.load.commit().map(|()| None);
            };
            if !self.run.load.wants_more_records() {
                self.run.load.commit()?;
                let holds_secret = self.provider.client.address.redact(token) != *token;
                self.cursor.token = Some(token.clone()).filter(|_| !holds_secret);
                self.cursor.began = list.began;
                self.save()?;
            }
        }
    }

    /// Goes round a page that the server crashes on, by asking for each record that has not come.
    /// Returns whether the identifiers could be had.
    fn fetch_one_by_one(
        &mut self,
        list: &mut List<'_>,
        crash: &Failure,
        failed: &mut BTreeSet<String>,
    ) -> Result<bool, Error> {
        self.run.tell(format!(
            "a page keeps failing ({}); fetching records one by one",
            crash.reason
        ));
        let mut in_a_row = 0;
        loop {
            let Ok(mut page) = list.next_page(self.run.progress) else {
                return Ok(false);
            };
            page.entries
                .retain(|entry| !matches!(entry, Entry::Finding(_)));
            self.run.take(page.entries)?;
            for header in page.headers {
                if self.run.load.has_arrived(&header.identifier)? {
                    continue;
                }
                if self.fetch_record(&header.identifier)? {
                    in_a_row = 0;
                } else {
                    in_a_row += 1;
                    failed.insert(header.identifier);
                }
                if in_a_row == FAILURES_IN_A_ROW {
                    return self.run.load.commit().map(|()| false);
                }
            }
            self.run.load.commit()?;
            (self.run.progress)(Progress::Records(list.received, list.announced));
            if list.token.is_none() {
                return Ok(true);
            }
        }
    }

    /// Fetches one record, or reports why that cannot be done. Returns whether it is settled.
    fn fetch_record(&mut self, identifier: &str) -> Result<bool, Error> {
        let arguments = [
            ("verb", "GetRecord"),
            ("identifier", identifier),
            ("metadataPrefix", self.prefix),
        ];
        let failure = match self.provider.ask(&arguments, self.run.progress) {
            Ok(response) => match response.errors.first() {
                None => return self.run.take(response.entries).map(|()| true),
                Some((code, _)) if code == "idDoesNotExist" && self.was_unavailable(identifier) => {
                    return Ok(true);
                }
                Some(error) => Provider::refusal(error),
            },
            Err(failure) if failure.is_crash => failure,
            Err(failure) => {
                self.run.load.commit()?;
                return Err(self.provider.error(&failure));
            }
        };
        let address = &self.provider.client.address;
        let reason = address.redact(&failure.reason);
        let mut finding = UNAVAILABLE
            .finding(format!(
                "the server cannot give {identifier} as {}: {reason}",
                self.prefix
            ))
            .at(Location::file(address.to_string()));
        finding.record = Some(identifier.to_owned());
        self.run.take(vec![Entry::Finding(finding)])?;
        Ok(false)
    }

    fn was_unavailable(&self, identifier: &str) -> bool {
        self.cursor.unavailable.contains(identifier)
    }

    fn finish(mut self, list: &List<'_>, is_resumed: bool) -> Result<End, Error> {
        let is_first = self.cursor.since.is_none();
        let announced = list.announced.filter(|_| !is_resumed);
        // The size of a list may be an estimate.
        let far_more = announced.filter(|total| list.received < total - total / 10);
        if list.is_broken_off() {
            self.run.tell(BROKE_OFF);
        } else {
            self.cursor.since = list.began.or(self.cursor.since);
            if let Some(total) = far_more {
                self.run.tell(format!(
                    "the server announced {total} records and sent {}; --all fetches them again",
                    list.received
                ));
            }
        }
        self.run.has_found_nothing &= is_first && list.received == 0;
        self.cursor.token = None;
        self.cursor.began = None;
        self.cursor.has_failed = false;
        self.save()?;
        let is_partial = is_resumed || list.is_broken_off() || list.is_short();
        Ok(if is_partial {
            End::Partial
        } else {
            End::Complete
        })
    }

    fn save(&self) -> Result<(), Error> {
        self.run.load.catalogue.set_cursor(&self.name, &self.cursor)
    }
}
