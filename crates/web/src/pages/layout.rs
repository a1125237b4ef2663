//! What every page has around its content.

use maud::{DOCTYPE, Markup, html};

use crate::documents::{FEED, FEED_TYPE, ICON, STYLESHEET};
use crate::links::{Host, Links};

/// The Content-Security-Policy: no script, and nothing from elsewhere.
pub(crate) const POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'self'";

/// The parts of the site that its menu leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Browse,
    Query,
    Check,
    Quality,
    Data,
}

pub(super) fn page(
    links: &Links<'_>,
    section: Option<Section>,
    title: &str,
    head: &Markup,
    content: &Markup,
) -> String {
    let name = &links.site.name;
    let menu = [
        (Section::Browse, "Browse", String::new()),
        (Section::Query, "Query", "sparql".to_owned()),
        (Section::Check, "Check", "check".to_owned()),
        (Section::Quality, "Quality", links.host.page("quality")),
        (Section::Data, "Data", links.host.page("data")),
    ];
    let menu = menu.iter().filter(|(section, ..)| match section {
        Section::Query => links.host == Host::Server,
        Section::Check => links.host == Host::Server && links.site.offers_check,
        _ => true,
    });
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                @if links.host == Host::Static {
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                }
                title { (title) " · " (name) }
                link rel="stylesheet" href=(links.to(STYLESHEET));
                link rel="icon" href=(links.to(ICON));
                link rel="alternate" type=(FEED_TYPE) title="The newest records" href=(links.to(FEED));
                (head)
            }
            body {
                a.skip href="#content" { "Skip to the content" }
                header.masthead {
                    a.brand href=(links.to("")) { (name) }
                    nav aria-label="Site" {
                        @for (item, label, path) in menu {
                            a href=(links.to(path)) aria-current=[(section == Some(*item)).then_some("page")] { (label) }
                        }
                    }
                }
                main #content { (content) }
                footer.facts { span { "Published with Offprint" } span { a href=(links.to(FEED)) { "Feed of the newest records" } } }
            }
        }
    };
    page.into_string() + "\n"
}

/// A page that says why a request got no other answer.
pub(crate) fn problem(links: &Links<'_>, title: &str, explanation: &str) -> String {
    let content = html! {
        h1 { (title) }
        p.lead { (explanation) }
        p { a href=(links.to("")) { "Browse the records" } }
    };
    page(links, None, title, &html! {}, &content)
}
