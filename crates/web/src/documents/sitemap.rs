//! Sitemaps.

use maud::html;
use offprint_repo::Catalogue;

use crate::links::Host;
use crate::{Error, Site};

/// The addresses that the protocol allows in one sitemap.
const SITEMAP_SIZE: u64 = 50_000;

/// The paths of the sitemaps. If there are several, the first is the index of the others.
pub(crate) fn sitemaps(catalogue: &Catalogue) -> Result<Vec<String>, Error> {
    let parts = Some(catalogue.live_records()?.div_ceil(SITEMAP_SIZE)).filter(|parts| *parts > 1);
    let parts = (1..=parts.unwrap_or(0)).map(|part| format!("sitemap-{part}.xml"));
    Ok(["sitemap.xml".to_owned()]
        .into_iter()
        .chain(parts)
        .collect())
}

/// The sitemap at a path, if there is one.
pub(crate) fn sitemap(
    site: &Site,
    host: Host,
    catalogue: &Catalogue,
    path: &str,
) -> Result<Option<String>, Error> {
    const XMLNS: &str = "http://www.sitemaps.org/schemas/sitemap/0.9";
    let paths = sitemaps(catalogue)?;
    let Some((number, _)) = (0_u64..).zip(&paths).find(|(_, known)| *known == path) else {
        return Ok(None);
    };
    let root = if number == 0 && paths.len() > 1 {
        html! {
            sitemapindex xmlns=(XMLNS) {
                @for path in &paths[1..] { sitemap { loc { (site.base) (path) } } "\n" }
            }
        }
    } else {
        let records = catalogue.slugs(number.saturating_sub(1) * SITEMAP_SIZE, SITEMAP_SIZE)?;
        html! {
            urlset xmlns=(XMLNS) {
                @for (slug, changed) in &records {
                    url {
                        loc { (site.base) (host.record(slug)) }
                        // The time of loading would make each build of a static site differ.
                        @if host == Host::Server { lastmod { (changed) } }
                    }
                    "\n"
                }
            }
        }
    };
    Ok(Some(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n",
        root.0
    )))
}
