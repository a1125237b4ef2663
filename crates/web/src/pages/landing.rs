//! What the parts of a landing page share.

use std::collections::HashMap;

use maud::{Markup, html};
use offprint_crosswalk::summary::Summary;
use offprint_model::Record;
use offprint_repo::Heading;

use super::anchors::Anchors;
use crate::links::Links;

/// The page of one record, and the ways to it and from it.
pub(crate) struct Landing<'a> {
    pub(super) links: &'a Links<'a>,
    pub(super) slug: &'a str,
    pub(super) anchors: Anchors,
    /// The headings that the catalogue lists the record under, by their slugs.
    headings: HashMap<String, Heading>,
}

impl<'a> Landing<'a> {
    /// `work` is the summary of `record`.
    pub(crate) fn new(
        links: &'a Links<'a>,
        slug: &'a str,
        record: &Record,
        work: &Summary<'_>,
        headings: Vec<Heading>,
    ) -> Self {
        Self {
            links,
            slug,
            anchors: Anchors::new(record, work),
            headings: headings.into_iter().map(|h| (h.slug(), h)).collect(),
        }
    }

    /// Text that is a link to the list of a heading, if the record is on such a list.
    pub(super) fn listed(&self, text: &str, heading: Option<Heading>) -> Markup {
        let known = heading.and_then(|heading| {
            let by_name = || self.headings.get(&heading.name_slug());
            self.headings.get(&heading.slug()).or_else(by_name)
        });
        html! {
            @if let Some(heading) = known {
                a.listed href=(self.links.to_list(heading)) dir="auto" { (text) }
            } @else {
                span dir="auto" { (text) }
            }
        }
    }
}
