//! Keeping a graph store in step with the catalogue.

use offprint_rdf::{Mapping, RdfSyntax, Writer, to_iri};
use ureq::http::Method;

use super::Remote;
use crate::{Catalogue, Error, Progress, Stored};

/// The cursor is saved after this many changes. After a crash, fewer than these are sent again.
const SAVE_AFTER: usize = 100;

/// What a synchronisation has sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Synced {
    /// The graphs that were added or replaced.
    pub stored: u64,
    /// The graphs that were deleted.
    pub deleted: u64,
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
        let name = format!("sync {}", self.client.url);
        let _lock = catalogue.lock(&format!("sync-{}.lock", offprint_rdf::slug(&name)))?;
        let mut cursor: i64 = if all { 0 } else { catalogue.cursor(&name)? };
        let total = catalogue.count_changes(cursor)?;
        let mut synced = Synced::default();
        loop {
            // No snapshot stays open while the store is slow, so that loads can go on beside it.
            let changes =
                catalogue.changes(cursor).take(SAVE_AFTER).collect::<Result<Vec<_>, _>>()?;
            if changes.is_empty() {
                return Ok(synced);
            }
            let sent = changes.iter().try_for_each(|change| {
                self.send(change, progress)?;
                *if change.record.is_some() { &mut synced.stored } else { &mut synced.deleted } +=
                    1;
                cursor = change.sequence;
                progress(Progress::Records(synced.stored + synced.deleted, Some(total)));
                Ok(())
            });
            catalogue.set_cursor(&name, &cursor).and(sent)?;
        }
    }

    fn send(&mut self, change: &Stored, progress: &mut dyn FnMut(Progress)) -> Result<(), Error> {
        let url = self.client.url_with(&[("graph", &to_iri(&change.id))]);
        let result = match &change.record {
            Some(record) => {
                // Every graph store reads Turtle, of which N-Triples is the plainest form.
                let triples = Writer::new(RdfSyntax::NTriples, Mapping::new()).document(record);
                self.request(
                    &Method::PUT,
                    &url,
                    Some(("text/turtle", triples.as_bytes())),
                    progress,
                )
            }
            None => self.request(&Method::DELETE, &url, None, progress),
        };
        result.map(drop).map_err(|error| error.during(&format!("record {}", change.id)))
    }
}
