//! What a site holds beside its records.

mod feed;
mod fixed;
mod service;
mod sitemap;
mod void;

pub(crate) use feed::feed;
pub(crate) use fixed::fixed;
pub(crate) use service::service;
pub(crate) use sitemap::{sitemap, sitemaps};
pub(crate) use void::void;

pub(crate) const TURTLE: &str = "text/turtle";
pub(crate) const VOID: &str = ".well-known/void";
pub(crate) const FEED: &str = "feed.atom";
pub(crate) const FEED_TYPE: &str = "application/atom+xml";
pub(crate) const DUMP: &str = "dump.nq";
pub(crate) const CONTEXT: &str = "context.jsonld";
pub(crate) const STYLESHEET: &str = "assets/site.css";
pub(crate) const ICON: &str = "assets/icon.svg";
