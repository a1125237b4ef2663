//! What each route but `/sparql` answers.

#![allow(
    clippy::unnecessary_wraps,
    reason = "every resource has the type `Resource`"
)]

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

/// What a resource is made from.
pub(super) struct Context<'a> {
    pub(super) app: &'a App,
    pub(super) catalogue: &'a Catalogue,
    pub(super) request: &'a Request,
    pub(super) links: &'a Links<'a>,
}

pub(super) type Resource = fn(&Context<'_>) -> Result<Reply, Error>;

pub(super) fn home(context: &Context<'_>) -> Result<Reply, Error> {
    let Context {
        app,
        catalogue,
        request,
        links,
    } = *context;
    // The dataset's own IRI is the base, with a fragment.
    let wants_rdf = request.negotiate(&[(HTML, false), (TURTLE, true)]);
    if matches!(wants_rdf, Ok(true)) {
        Ok(Reply::redirect(links.to(VOID)))
    } else if request.parameters.is_empty() {
        app.overview(&request.path, catalogue, || list(context))
    } else {
        list(context)
    }
}

pub(super) fn oai(context: &Context<'_>) -> Result<Reply, Error> {
    let xml = oai::respond(
        &context.app.site,
        context.catalogue,
        &context.request.parameters,
    )?;
    Ok(Reply::new("text/xml", xml))
}

pub(super) fn quality(context: &Context<'_>) -> Result<Reply, Error> {
    context
        .app
        .overview(&context.request.path, context.catalogue, || {
            let page = pages::quality::page(context.links, &context.catalogue.quality()?);
            Ok(Reply::new(HTML, page))
        })
}

pub(super) fn data(context: &Context<'_>) -> Result<Reply, Error> {
    Ok(Reply::new(HTML, pages::data::page(context.links)))
}

/// A folder of vocabularies or shapes leads to the page that lists them.
pub(super) fn data_folder(context: &Context<'_>) -> Result<Reply, Error> {
    Ok(Reply::redirect(context.links.to("data")))
}

pub(super) fn records_folder(context: &Context<'_>) -> Result<Reply, Error> {
    Ok(redirect_to_base(context).unwrap_or_else(|| Reply::redirect(context.links.to(""))))
}

pub(super) fn void(context: &Context<'_>) -> Result<Reply, Error> {
    let turtle = documents::void(&context.app.site, Host::Server, context.catalogue)?;
    Ok(Reply::new(TURTLE, turtle))
}

pub(super) fn robots(context: &Context<'_>) -> Result<Reply, Error> {
    let root = context.app.site.path();
    let base = &context.app.site.base;
    let rules = format!("Disallow: {root}sparql\nDisallow: {root}?*&\n");
    Ok(Reply::new(
        "text/plain",
        format!("User-agent: *\n{rules}Sitemap: {base}sitemap.xml\n"),
    ))
}

pub(super) fn sitemap(context: &Context<'_>) -> Result<Reply, Error> {
    let xml = documents::sitemap(
        &context.app.site,
        Host::Server,
        context.catalogue,
        &context.request.path,
    )?;
    Ok(xml.map_or_else(Reply::not_found, |xml| Reply::new("application/xml", xml)))
}

/// One of the files that are the same on every site, or else the answer to an unknown path.
pub(super) fn file(context: &Context<'_>) -> Result<Reply, Error> {
    if let Some(redirect) = redirect_to_base(context) {
        return Ok(redirect);
    }
    let path = context.request.path.as_str();
    let file = documents::fixed()
        .iter()
        .find(|file| file.path == path || file.path.strip_suffix(".ttl") == Some(path));
    Ok(file.map_or_else(Reply::not_found, |file| {
        Reply::new(file.media_type, file.text.as_str())
    }))
}

/// The answer to the path of the base without its last slash.
fn redirect_to_base(context: &Context<'_>) -> Option<Reply> {
    let path = &context.request.path;
    let is_base = context.app.site.path().trim_matches('/') == path;
    is_base.then(|| Reply::redirect(context.links.to(&format!("{path}/"))))
}

fn list(context: &Context<'_>) -> Result<Reply, Error> {
    let Context {
        app,
        catalogue,
        request,
        links,
    } = *context;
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
    let mut found = app.search.find(catalogue, &filter, links.today)?;
    let total = found.facets().total;
    let size = browse::page_size(Host::Server);
    if page > total.div_ceil(size).max(1) {
        return Ok(Reply::refusal(
            StatusCode::NOT_FOUND,
            "The list has fewer pages.",
        ));
    }
    let hits = found.hits((page - 1) * size, size)?;
    let list = List {
        filter: &filter,
        total,
        facets: found.facets(),
        page,
        hits: &hits,
    };
    Ok(Reply::new(HTML, browse::page(links, catalogue, &list)?))
}

pub(super) fn record(context: &Context<'_>) -> Result<Reply, Error> {
    let Context {
        catalogue,
        request,
        links,
        ..
    } = *context;
    let name = request.path.rsplit('/').next().unwrap_or_default();
    let (slug, extension) = name
        .split_once('.')
        .map_or((name, None), |(slug, rest)| (slug, Some(rest)));
    let Some(stored) = catalogue.get_by_slug(slug)? else {
        return Ok(Reply::not_found());
    };
    let Some(record) = stored.record.map(|record| links.site.present(record)) else {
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
