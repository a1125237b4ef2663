//! Records straight from an OAI-PMH address.

use offprint_model::{Entry, Progress};
use offprint_repo::{Listing, ListingEvent};

use super::{Kind, Source};
use crate::error::Error;

impl From<Listing> for Source {
    fn from(listing: Listing) -> Self {
        Self::of(Kind::Listing(listing))
    }
}

/// A page that has been mapped, or what the reader had to tell between pages.
pub(super) enum Step<R> {
    Page(R),
    Progress(Progress),
}

/// Fetches pages on a thread of their own, while earlier ones are mapped on all cores.
pub(super) fn for_each_page<R: Send>(
    listing: &Listing,
    map: impl Fn(Vec<Entry>) -> R + Sync,
    sink: impl FnMut(Step<R>) -> Result<(), Error>,
) -> Result<(), Error> {
    let map = |event| match event {
        ListingEvent::Page(entries) => Step::Page(map(entries)),
        ListingEvent::Progress(progress) => Step::Progress(progress),
    };
    Ok(offprint_work::ordered(
        |emit| listing.read(emit),
        map,
        sink,
    )??)
}
