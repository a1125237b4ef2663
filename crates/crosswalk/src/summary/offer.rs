//! Keeping the address of an embargoed file out of what is published.

use std::borrow::Cow;
use std::collections::HashSet;

use jiff::civil::Date;

use super::identifiers;
use super::{Availability, Level, Named, Summary};

impl<'a> Summary<'a> {
    /// The work as it may be shown on a day: without the address of any file that is under embargo.
    pub fn offered(&self, today: Date) -> Cow<'_, Self> {
        let copies = self.copies().filter(|copy| copy.is_embargoed(today));
        let addresses: HashSet<_> = copies.filter_map(|copy| copy.uri).collect();
        if addresses.is_empty() && !self.is_embargoed(today) {
            return Cow::Borrowed(self);
        }
        let mut work = self.clone();
        work.withhold(&addresses, today);
        Cow::Owned(work)
    }

    /// Whether an embargo keeps readers from this entity and all its parts on a day.
    pub fn is_embargoed(&self, today: Date) -> bool {
        matches!(self.availability(today), Some(Availability::Embargoed(_)))
    }

    fn withhold(&mut self, copies: &HashSet<&'a str>, today: Date) {
        let is_embargoed = self.is_embargoed(today);
        let is_withheld = |uri: &str| is_file(uri) && (is_embargoed || copies.contains(uri));
        let is_copy = self.level == Level::Copy;
        self.uri
            .take_if(|uri| is_withheld(uri) || is_copy && is_embargoed);
        self.identifiers
            .retain(|id| !(is_withheld(id) || is_copy && is_embargoed));
        for list in [&mut self.related, &mut self.sources] {
            list.retain(|named: &Named<'_>| !named.uri.is_some_and(is_withheld));
        }
        for part in &mut self.parts {
            part.withhold(copies, today);
        }
    }
}

/// Whether an address may be that of a file. To withhold a page by mistake does less harm.
fn is_file(address: &str) -> bool {
    const PATHS: [&str; 3] = ["/bitstream", "/viewcontent", "/download"];
    let address = address.to_ascii_lowercase();
    identifiers::is_file(&address)
        || address.contains("://") && PATHS.iter().any(|part| address.contains(part))
}
