//! The HTML pages. Every value goes through `maud`, which escapes it, and no page has a script.

mod agents;
mod anchors;
pub(crate) mod browse;
pub(crate) mod check;
mod citation;
pub(crate) mod data;
mod head;
mod headings;
mod labels;
mod landing;
mod layout;
pub(crate) mod quality;
pub(crate) mod query;
pub(crate) mod record;
mod tree;

use maud::{Markup, html};
use offprint_crosswalk::summary::{Named, link_address};

pub(crate) use landing::Landing;
pub(crate) use layout::{POLICY, problem};

/// Text that is a link if `uri` is an address on the web. This is the only way from a record to a
/// link in the body of a page.
fn link(text: &str, uri: Option<&str>) -> Markup {
    html! {
        @if let Some(address) = uri.and_then(link_address) { a href=(address) { (text) } } @else { (text) }
    }
}

fn named(value: &Named<'_>) -> Markup {
    link(&labels::licence(value.label), value.uri)
}

/// A bar of a chart. It is an image because the content security policy allows no inline style.
fn bar(value: u64, most: u64) -> Markup {
    let tenths = (value * 1000).div_ceil(most.max(1));
    html! {
        svg.bar aria-hidden="true" { rect height="100%" width={ (tenths / 10) "." (tenths % 10) "%" } {} }
    }
}
