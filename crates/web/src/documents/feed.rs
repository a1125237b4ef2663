//! The newest records, in Atom (RFC 4287).

use std::cmp::max;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use maud::{Markup, html};
use offprint_check::values::text::plain;
use offprint_crosswalk::summary::{Summary, calendar_date};
use offprint_repo::{Catalogue, Recency};

use super::{FEED, FEED_TYPE};
use crate::links::{Host, Links};
use crate::mailboxes::hidden_in;
use crate::{Error, UNTITLED};

/// The entries of one page of the feed.
const ENTRIES: u64 = 50;
/// The authors that an entry names. Some works have thousands.
const AUTHORS: usize = 25;

/// One page of the feed, if it has so many. That of a static site has only the first.
pub(crate) fn feed(
    links: &Links<'_>,
    catalogue: &Catalogue,
    page: u64,
) -> Result<Option<String>, Error> {
    // The time of loading would make each build of a static site differ.
    let recency = match links.host {
        Host::Server => Recency::Changed,
        Host::Static => Recency::Published,
    };
    let offset = (page - 1).saturating_mul(ENTRIES);
    let records = catalogue.newest(recency, links.today, offset, ENTRIES + 1)?;
    if records.is_empty() && page > 1 {
        return Ok(None);
    }
    let has_next = links.host == Host::Server && records.len() as u64 > ENTRIES;

    let mut entries = Vec::new();
    let mut latest = None;
    for (stored, _) in records.into_iter().zip(0..ENTRIES) {
        let Some(record) = stored.record else {
            continue;
        };
        let set = hidden_in(record.set);
        let work = Summary::of(&set);
        let updated = match recency {
            Recency::Changed => stored.datestamp,
            Recency::Published => midnight(published(links, &work).unwrap_or(links.today)),
        };
        latest = max(latest, Some(updated));
        entries.push(entry(links, &stored.slug, &work, updated));
    }

    let address = |page| match page {
        1 => links.absolute(FEED),
        _ => links.absolute(&format!("{FEED}?page={page}")),
    };
    let feed = html! {
        feed xmlns="http://www.w3.org/2005/Atom" {
            id { (address(1)) }
            title { (links.site.name) }
            subtitle { "The newest records" }
            updated { (latest.unwrap_or_else(|| midnight(links.today))) }
            author { name { (links.site.name) } }
            link rel="alternate" type="text/html" href=(links.site.base) {}
            link rel="self" type=(FEED_TYPE) href=(address(page)) {}
            @if page > 1 { link rel="previous" type=(FEED_TYPE) href=(address(page - 1)) {} }
            @if has_next { link rel="next" type=(FEED_TYPE) href=(address(page + 1)) {} }
            "\n"
            @for entry in entries { (entry) "\n" }
        }
    };
    let xml = feed.0.replace(is_forbidden_in_xml, "\u{fffd}");
    Ok(Some(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{xml}\n"
    )))
}

fn entry(links: &Links<'_>, slug: &str, work: &Summary<'_>, updated: Timestamp) -> Markup {
    html! {
        entry {
            id { (links.absolute(&Host::Server.record(slug))) }
            title { (plain(work.title().unwrap_or(UNTITLED))) }
            link rel="alternate" type="text/html" href=(links.absolute(&links.host.record(slug))) {}
            updated { (updated) }
            @if let Some(day) = published(links, work) { published { (midnight(day)) } }
            @for author in work.authors.iter().take(AUTHORS) {
                author {
                    name { (plain(&author.name)) }
                    @if let Some(address) = author.addresses().next() { uri { (address) } }
                }
            }
            @for subject in &work.subjects { category term=(plain(subject.label)) {} }
            @if let Some(text) = work.abstracts.first() { summary { (plain(text.text)) } }
        }
    }
}

/// The day of publication, once it has come. Atom has no years or months, so their first day stands
/// for them.
fn published(links: &Links<'_>, work: &Summary<'_>) -> Option<Date> {
    let date = calendar_date(work.date?).or_else(|| Some(work.year()?.to_string()))?;
    let day = format!("{date}-01-01")
        .get(.."YYYY-MM-DD".len())?
        .parse()
        .ok()?;
    (day <= links.today).then_some(day)
}

fn midnight(day: Date) -> Timestamp {
    Offset::UTC.to_timestamp(day.into()).unwrap_or_default()
}

fn is_forbidden_in_xml(c: char) -> bool {
    c < ' ' && !matches!(c, '\t' | '\n' | '\r') || matches!(c, '\u{fffe}' | '\u{ffff}')
}
