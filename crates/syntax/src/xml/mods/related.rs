//! The related items of a MODS record: where the work appeared, and what it refers to.

use offprint_vocab::{bibo, dcterms};

use super::{kind, title};
use crate::translate::{Builder, EXPRESSION, Part, Written, terms};

/// The types of a related item that DCMI has a term for.
const RELATIONS: [(&str, &str); 10] = [
    ("constituent", "hasPart"),
    ("host", "isPartOf"),
    ("isreferencedby", "isReferencedBy"),
    ("original", "source"),
    ("otherformat", "hasFormat"),
    ("otherversion", "isVersionOf"),
    ("preceding", "replaces"),
    ("references", "references"),
    ("series", "isPartOf"),
    ("succeeding", "isReplacedBy"),
];

pub(super) fn add(mods: &Part<'_>, builder: &mut Builder) {
    let container = container(mods);
    for item in mods.all("relatedItem") {
        let title = item
            .all("titleInfo")
            .min_by_key(|info| !matches!(kind(info).as_str(), "" | "simple"));
        let title = title.and_then(self::title).or_else(|| item.text());
        item.skip_attributes(&["type"]);
        if container.is_some_and(|container| std::ptr::eq(container, item)) {
            builder.journal(
                EXPRESSION,
                title,
                identifiers(item, &["issn", "eissn", "pissn"]),
            );
            for isbn in identifiers(item, &["isbn"]) {
                builder.literal(EXPRESSION, bibo::ISBN, isbn);
            }
        } else {
            let term = RELATIONS.iter().find(|(name, _)| *name == kind(item));
            let property = [dcterms::NS, term.map_or("relation", |(_, term)| term)].concat();
            builder.thing(EXPRESSION, property, address(item), title);
        }
    }
    let is_host = |item: &&Part<'_>| kind(item) == "host";
    let holders = [mods]
        .into_iter()
        .chain(container)
        .chain(mods.all("relatedItem").filter(is_host));
    for part in holders.flat_map(|holder| holder.all("part")) {
        add_place(part, builder);
    }
}

/// The journal or the book that the work appeared in. Some call it a series, or give it no type.
fn container<'a>(mods: &'a Part<'a>) -> Option<&'a Part<'a>> {
    let rank = |item: &Part<'_>| {
        let has_issn = item.all("identifier").any(|id| kind(id).ends_with("issn"));
        let mut titles = item.all("titleInfo").filter_map(|info| info.child("title"));
        let is_named = has_issn || titles.any(|title| !title.peek().is_empty());
        match kind(item).as_str() {
            "host" if is_named => Some(0),
            "series" if has_issn => Some(1),
            "" | "simple" if is_named && item.child("part").is_some() => Some(2),
            _ => None,
        }
    };
    let ranked = mods
        .all("relatedItem")
        .filter_map(|item| Some((rank(item)?, item)));
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, item)| item)
}

/// The genre that shows the container to be a journal.
pub(super) fn journal_genre<'a>(mods: &'a Part<'a>) -> Option<&'a Part<'a>> {
    let mut genres = container(mods)?.all("genre");
    genres.find(|genre| matches!(genre.peek(), "journal" | "academic journal"))
}

fn identifiers(item: &Part<'_>, kinds: &[&str]) -> Vec<Written> {
    let identifiers = item
        .all("identifier")
        .filter(|id| kinds.contains(&kind(id).as_str()));
    identifiers
        .inspect(|id| id.skip_attributes(&["type"]))
        .filter_map(Part::text)
        .collect()
}

fn address(item: &Part<'_>) -> Option<Written> {
    let urls = item
        .all("location")
        .flat_map(|location| location.all("url"));
    let of_parts = item.all("identifier").chain(urls).find_map(|part| {
        let is_address = part.peek().starts_with("http") && !part.peek().contains(' ');
        let uri = terms::doi(part.peek()).or(is_address.then(|| part.peek().to_owned()))?;
        Some(part.text()?.with_text(uri))
    });
    let is_linked = item
        .peek_attribute("href")
        .is_some_and(|link| link.starts_with("http"));
    of_parts.or_else(|| is_linked.then(|| item.attribute("href")).flatten())
}

/// Adds the volume, the issue and the pages.
fn add_place(part: &Part<'_>, builder: &mut Builder) {
    for detail in part.all("detail") {
        let property = match kind(detail).as_str() {
            "volume" => bibo::VOLUME,
            "issue" | "number" => bibo::ISSUE,
            _ => continue,
        };
        detail.skip_attributes(&["type"]);
        builder.literal(EXPRESSION, property, detail.child_text("number"));
    }
    let counts_pages = |extent: &&Part<'_>| {
        extent
            .peek_attribute("unit")
            .is_none_or(|unit| unit.starts_with("page"))
    };
    for extent in part.all("extent").filter(counts_pages) {
        extent.skip_attributes(&["unit"]);
        builder.literal(EXPRESSION, bibo::PAGE_START, extent.child_text("start"));
        builder.literal(EXPRESSION, bibo::PAGE_END, extent.child_text("end"));
        builder.pages(extent.child_text("list"));
    }
}
