//! Negotiation, caching, and the documents that describe the site.

use oxrdfio::{RdfFormat, RdfParser};

use super::client::{Response, Served};
use super::{ARTICLE, EXAMPLES, THESIS, between, has, page};

#[track_caller]
fn triples(response: &Response) -> usize {
    let format = RdfFormat::from_media_type(response.media_type()).unwrap();
    let quads = RdfParser::from_format(format)
        .for_slice(&response.body)
        .map(Result::unwrap);
    quads.collect::<std::collections::HashSet<_>>().len()
}

#[test]
fn each_rdf_syntax_is_negotiated_and_has_an_address_of_its_own() {
    let server = Served::start(&EXAMPLES[..1]);
    let path = page(ARTICLE);
    let expected = triples(&server.get(&format!("{path}.nt")));
    assert!(expected > 50);
    for media_type in [
        "text/turtle",
        "application/ld+json",
        "application/rdf+xml",
        "application/n-quads",
        "application/trig",
    ] {
        let response = server.accept(&path, &format!("text/html;q=0.4, {media_type};q=0.5"));
        assert_eq!(
            (response.media_type(), triples(&response)),
            (media_type, expected)
        );
        assert_eq!(response.headers["vary"], "Accept");
        assert_eq!(response.headers["access-control-allow-origin"], "*");
        let own = server.get(&format!("records/{}", response.headers["content-location"]));
        assert_eq!(own.body, response.body);
    }
    has(&server.accept(&path, "image/png").is(406), &["text/turtle"]);
    server.get(&format!("{path}.exe")).is(404);
}

#[test]
fn a_client_need_not_fetch_again_what_it_has() {
    let server = Served::start(&EXAMPLES[..1]);
    let path = page(ARTICLE);
    let whole = server.get(&path);
    let known = format!("If-None-Match: \"other\", W/{}", whole.headers["etag"]);
    assert_eq!(server.send("GET", &path, &[&known], "").is(304), "");
    server
        .send("GET", &path, &[&known, "Accept: text/turtle"], "")
        .is(200);

    let head = server.send("HEAD", &path, &[], "");
    for name in ["etag", "link", "content-length"] {
        assert_eq!(head.headers[name], whole.headers[name]);
    }
    assert_eq!(head.is(200), "");
    let preflight = server.send("OPTIONS", "sparql", &["Origin: https://app.example"], "");
    has(
        &preflight.headers["access-control-allow-methods"],
        &["POST"],
    );
}

#[test]
fn every_iri_that_is_minted_resolves() {
    let server = Served::start(&EXAMPLES);
    let void = server.get(".well-known/void");
    let service = server.accept("sparql", "text/turtle");
    assert!(triples(&void) > 5 && triples(&service) > 5);
    let all = server
        .get("sparql?format=ntriples&query=CONSTRUCT+WHERE%7B?s+?p+?o%7D")
        .is(200);
    let text = [all, void.body, service.body].concat();
    let minted = between(&text, &format!("<{}", server.base), ">");
    assert!(
        minted
            .iter()
            .any(|iri| iri.starts_with(&format!("{}#", page(THESIS))))
    );
    for iri in std::collections::BTreeSet::from_iter(minted) {
        let mut response = server.accept(iri.split('#').next().unwrap(), "text/turtle");
        if response.status == 303 {
            response = server.get(&super::resolve("", &response.headers["location"]));
        }
        let turtle = response.is(200);
        // Without a fragment it may be a document, which need not speak of itself.
        assert!(
            !iri.contains('#') || turtle.contains(&format!("<{}{iri}>", server.base)),
            "{iri}"
        );
    }
}

#[test]
fn vocabularies_and_shapes_are_turtle() {
    let server = Served::start(&EXAMPLES[..1]);
    for path in [
        "vocab/eprint",
        "vocab/eprint.ttl",
        "shapes/swap",
        "shapes/dc.ttl",
    ] {
        assert!(triples(&server.get(path)) > 50, "{path}");
    }
    has(&server.get("context.jsonld").is(200), &["\"@context\""]);
}

#[test]
fn behind_a_proxy_addresses_are_under_the_base() {
    let server = Served::start(&[EXAMPLES[0], "--base", "https://uni.example/papers"]);
    let address = format!("https://uni.example/papers/{}", page(ARTICLE));
    // The proxy may or may not take its path away.
    for path in ["", "papers/"] {
        has(
            &server.get(&format!("{path}sitemap.xml")).is(200),
            &[&address],
        );
        has(
            &server.get(&format!("{path}{}", page(ARTICLE))).headers["link"],
            &[&address],
        );
    }
    assert_eq!(server.get("papers").headers["location"], "./papers/");
    has(
        &server.get("robots.txt").is(200),
        &["Sitemap: https://uni.example/papers/sitemap.xml"],
    );
}
