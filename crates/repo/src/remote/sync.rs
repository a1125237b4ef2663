//! Keeping a graph store in step with the catalogue.

use std::collections::BTreeSet;

use offprint_rdf::{Mapping, RdfSyntax, Writer, to_iri};
use serde::{Deserialize, Serialize};
use ureq::http::Method;

use super::Remote;
use crate::{Catalogue, Error, Progress, Stored};

/// The cursor is saved after this many changes. After a crash, fewer than these are sent again.
const SAVE_AFTER: usize = 100;
/// If the store rejects this many records in a row, the fault is not theirs.
const REJECTIONS: usize = 20;

/// What a synchronisation has sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Synced {
    /// The graphs that were added or replaced.
    pub stored: u64,
    /// The graphs that were deleted.
    pub deleted: u64,
    /// The graphs that the store would not take. The next call offers them again.
    pub rejected: u64,
}

#[derive(Default, Serialize, Deserialize)]
struct Cursor {
    /// The number of the last change that was offered.
    sequence: i64,
    rejected: BTreeSet<String>,
}

impl Remote {
    /// Sends each record that has changed since the last call for this URL as a graph, or every
    /// record if `all` is set, and deletes the graphs of removed ones.
    ///
    /// # Errors
    ///
    /// If the store keeps failing. The next call goes on from the change that failed.
    pub fn sync(
        &mut self,
        catalogue: &Catalogue,
        all: bool,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Synced, Error> {
        let name = format!("sync {}", self.client.address);
        let _lock = catalogue.lock(&format!("sync-{}.lock", offprint_rdf::slug(&name)))?;
        let mut cursor: Cursor = if all {
            Cursor::default()
        } else {
            catalogue.cursor(&name)?
        };
        let total = catalogue.count_changes(cursor.sequence)?;
        let (mut synced, mut in_a_row) = (Synced::default(), 0);
        let mut changes = Vec::new();
        for id in &cursor.rejected {
            changes.extend(
                catalogue
                    .get(id)?
                    .filter(|again| again.sequence <= cursor.sequence),
            );
        }
        loop {
            // No snapshot stays open while the store is slow, so that loads can go on beside it.
            for change in catalogue.changes(cursor.sequence).take(SAVE_AFTER) {
                changes.push(change?);
            }
            if changes.is_empty() {
                return Ok(synced);
            }
            let sent = changes.drain(..).try_for_each(|change| {
                let at = format!("record {}", change.id);
                if let Some(reason) = self.send(&change, progress).map_err(|e| e.during(&at))? {
                    in_a_row += usize::from(change.sequence > cursor.sequence);
                    if in_a_row == REJECTIONS {
                        return Err(self.client.error(format!("{reason}; is it a graph store?")));
                    }
                    progress(Progress::Notice(format!(
                        "the store rejects the {at}: {reason}"
                    )));
                    synced.rejected += 1;
                    cursor.rejected.insert(change.id);
                } else {
                    let is_stored = change.record.is_some() && !change.is_withdrawn;
                    *if is_stored {
                        &mut synced.stored
                    } else {
                        &mut synced.deleted
                    } += 1;
                    cursor.rejected.remove(&change.id);
                    in_a_row = 0;
                }
                cursor.sequence = cursor.sequence.max(change.sequence);
                progress(Progress::Records(
                    synced.stored + synced.deleted,
                    Some(total),
                ));
                Ok(())
            });
            catalogue.set_cursor(&name, &cursor).and(sent)?;
        }
    }

    /// Gives the reason if the store rejects the record.
    fn send(
        &mut self,
        change: &Stored,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<String>, Error> {
        let url = self
            .client
            .address
            .url_with(&[("graph", &to_iri(&change.id))]);
        let Some(record) = change.record.as_ref().filter(|_| !change.is_withdrawn) else {
            return self
                .request(&Method::DELETE, &url, None, progress)
                .map(|_| None);
        };
        // Every graph store reads Turtle, of which N-Triples is the plainest form.
        let triples = Writer::new(RdfSyntax::NTriples, Mapping::new()).document(record);
        let body = Some(("text/turtle", triples.as_bytes()));
        let mut response = self.request(&Method::PUT, &url, body, progress)?;
        if response.status.is_server_error() {
            response = self.request(&Method::PUT, &url, body, progress)?;
        }
        Ok((!response.status.is_success())
            .then(|| self.client.address.redact(&response.failure().reason)))
    }
}
