//! Every route but `/sparql`.

use axum::http::{StatusCode, header};
use offprint_crosswalk::summary::Summary;
use offprint_repo::{Catalogue, Facet, Filter};

use super::app::App;
use super::reply::{HTML, Reply};
use super::request::Request;
use crate::documents::{self, TURTLE, VOID};
use crate::download::Download;
use crate::links::{Host, Links};
use crate::pages::browse::{self, List};
use crate::signposting::{LINKSET_EXTENSION, LINKSET_TYPE, Signposts, header_link};
use crate::{Error, oai, pages};

pub(super) fn respond(app: &App, request: &Request) -> Reply {
    let reply = app.with_catalogue(|catalogue| route(app, catalogue, request));
    reply.unwrap_or_else(|error| Reply::failure(&error))
}

/// Whether the time that a path takes grows with the repository.
pub(super) fn is_scan(path: &str) -> bool {
    matches!(path, "" | "oai" | "quality" | VOID) || path.starts_with("sitemap")
}

fn route(app: &App, catalogue: &Catalogue, request: &Request) -> Result<Reply, Error> {
    let (site, path) = (&app.site, request.path.as_str());
    let links = &request.links(site);
    if let Some(name) = path
        .strip_prefix("records/")
        .filter(|name| !name.is_empty() && !name.contains('/'))
    {
        return record(links, catalogue, request, name);
    }
    Ok(match path {
        // The dataset's own IRI is the base, with a fragment.
        "" if request
            .negotiate(&[(HTML, false), (TURTLE, true)])
            .is_ok_and(|rdf| rdf) =>
        {
            Reply::redirect(links.to(VOID))
        }
        "" if request.parameters.is_empty() => {
            app.overview(path, catalogue, || list(links, catalogue, request))?
        }
        "" => list(links, catalogue, request)?,
        "oai" => Reply::new(
            "text/xml",
            oai::respond(site, catalogue, &request.parameters)?,
        ),
        "quality" => app.overview(path, catalogue, || {
            Ok(Reply::new(
                HTML,
                pages::quality::page(links, &catalogue.quality()?),
            ))
        })?,
        "data" => Reply::new(HTML, pages::data::page(links)),
        "vocab" | "vocab/" | "shapes" | "shapes/" => Reply::redirect(links.to("data")),
        _ if site.path().trim_matches('/') == path => {
            Reply::redirect(links.to(&format!("{path}/")))
        }
        "records" | "records/" => Reply::redirect(links.to("")),
        VOID => Reply::new(TURTLE, documents::void(site, Host::Server, catalogue)?),
        "robots.txt" => {
            let (root, base) = (site.path(), &site.base);
            let rules = format!("Disallow: {root}sparql\nDisallow: {root}?*&\n");
            Reply::new(
                "text/plain",
                format!("User-agent: *\n{rules}Sitemap: {base}sitemap.xml\n"),
            )
        }
        _ if path.starts_with("sitemap") => {
            documents::sitemap(site, Host::Server, catalogue, path)?
                .map_or_else(Reply::not_found, |sitemap| {
                    Reply::new("application/xml", sitemap)
                })
        }
        _ => documents::fixed()
            .iter()
            .find(|document| {
                document.path == path || document.path.strip_suffix(".ttl") == Some(path)
            })
            .map_or_else(Reply::not_found, |document| {
                Reply::new(document.media_type, document.text.as_str())
            }),
    })
}

fn list(links: &Links<'_>, catalogue: &Catalogue, request: &Request) -> Result<Reply, Error> {
    let mut filter = Filter::default();
    request
        .get("q")
        .unwrap_or_default()
        .trim()
        .clone_into(&mut filter.text);
    for facet in Facet::ALL {
        if let Some(value) = request.get(facet.name()).filter(|value| !value.is_empty()) {
            filter = filter.with(facet, value);
        }
    }
    let Ok(page @ 1..) = request.get("page").map_or(Ok(1), str::parse::<u64>) else {
        return Ok(Reply::refusal(
            StatusCode::BAD_REQUEST,
            "A page is a number from 1 up.",
        ));
    };
    let (facets, size) = (
        catalogue.facets(&filter, links.today)?,
        browse::page_size(Host::Server),
    );
    if page > facets.total.div_ceil(size).max(1) {
        return Ok(Reply::refusal(
            StatusCode::NOT_FOUND,
            "The list has fewer pages.",
        ));
    }
    let hits = catalogue.hits(&filter, links.today, (page - 1) * size, size)?;
    let list = List {
        filter: &filter,
        total: facets.total,
        facets: &facets,
        page,
        hits: &hits,
    };
    Ok(Reply::new(HTML, browse::page(links, catalogue, &list)?))
}

fn record(
    links: &Links<'_>,
    catalogue: &Catalogue,
    request: &Request,
    name: &str,
) -> Result<Reply, Error> {
    let (slug, extension) = name
        .split_once('.')
        .map_or((name, None), |(slug, rest)| (slug, Some(rest)));
    let Some(stored) = catalogue.get_by_slug(slug)? else {
        return Ok(Reply::not_found());
    };
    let Some(record) = stored.record else {
        return Ok(Reply::refusal(
            StatusCode::GONE,
            "This record has been withdrawn.",
        ));
    };
    let downloads = Download::all(Host::Server);
    let download = match extension {
        Some("html") => None,
        Some(LINKSET_EXTENSION) => {
            let linkset = Signposts::new(links, slug, &Summary::of(&record.set)).linkset();
            return Ok(Reply::new(LINKSET_TYPE, linkset));
        }
        Some(extension) => {
            match downloads
                .iter()
                .find(|download| download.extension == extension)
            {
                None => return Ok(Reply::not_found()),
                download => download,
            }
        }
        None => {
            // RDF clients ask for N-Triples by its old media type.
            let old = (
                "text/plain",
                downloads.iter().find(|download| download.extension == "nt"),
            );
            let offers = downloads
                .iter()
                .filter(|download| download.media_type != old.0);
            let offers = offers.map(|download| (download.media_type, Some(download)));
            let offers: Vec<_> = [(HTML, None)]
                .into_iter()
                .chain(offers)
                .chain([old])
                .collect();
            match request.negotiate(&offers) {
                Ok(download) => download,
                Err(refusal) => return Ok(refusal),
            }
        }
    };
    Ok(if let Some(download) = download {
        Reply::new(download.media_type, download.write(&record, links.site))
            .with(
                header::CONTENT_LOCATION,
                format!("{slug}.{}", download.extension),
            )
            .with(
                header::LINK,
                header_link(&links.absolute(&Host::Server.record(slug)), "describes"),
            )
    } else {
        let set = pages::mailboxes::hidden_in(record.set);
        let work = Summary::of(&set);
        let signposts = Signposts::new(links, slug, &work);
        Reply::new(HTML, pages::record::page(links, slug, &work, &signposts))
            .with(header::LINK, signposts.header())
    })
}
