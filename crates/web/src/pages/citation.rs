//! Where a work appeared, and how to cite it.

use maud::{Markup, html};
use offprint_crosswalk::summary::{Citation, Summary};
use offprint_repo::Heading;

use super::Landing;
use crate::download::{self, Download};

/// Where the work appeared: in the record's own words if those are all it has, else from the parts.
pub(super) fn source(landing: &Landing<'_>, work: &Summary<'_>, citation: &Citation<'_>) -> Markup {
    let has_parts = work.main_version().citation.container.is_some();
    let text = citation.text.filter(|_| !has_parts);
    let Some(container) = citation.container.as_deref() else {
        return html! { @if let Some(text) = text { p.source { (text) } } };
    };
    let journal = html! { cite { (landing.listed(container, Heading::journal(work))) } };
    if let Some((before, after)) = text.and_then(|text| text.split_once(container)) {
        return html! { p.source { (before) (journal) (after) } };
    }
    html! {
        p.source {
            (journal)
            @if let Some(volume) = &citation.volume { " " (volume) }
            @if let Some(issue) = &citation.issue { " (" (issue) ")" }
            @if let Some(page) = &citation.first_page { ", " (page) }
            @if let Some(page) = &citation.last_page { "–" (page) }
        }
        @if let Some(text) = text { p.source { (text) } }
    }
}

/// A citation to copy, and the files for reference managers.
pub(super) fn cite(landing: &Landing<'_>, work: &Summary<'_>) -> Markup {
    let Landing { links, slug, .. } = *landing;
    let formats = Download::all(links.host).iter().filter(|d| d.is_citation());
    html! {
        section {
            h2 { "Cite" }
            p.citation dir="auto" { (download::reference(work, slug, links.site).text()) }
            ul.chips aria-label="For reference managers" {
                @for format in formats {
                    li { a href=(links.to(&format.path(slug))) type=(format.media_type) download { (format.label) } }
                }
            }
        }
    }
}
