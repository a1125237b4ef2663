//! What a person and a search engine see.

use std::collections::BTreeSet;

use super::client::Served;
use super::{ARTICLE, EXAMPLES, THESIS, between, has, links, load, numbered, page, resolve, text};
use crate::support::offprint;

fn found(server: &Served, query: &str) -> String {
    between(&server.get(query).is(200), "<h1>", "</h1>")[0].to_owned()
}

#[test]
fn a_landing_page_tells_readers_and_search_engines() {
    let server = Served::start(&EXAMPLES);
    let response = server.get(&page(ARTICLE));
    let cite_as = format!("<{}{}>; rel=\"cite-as\"", server.base, page(ARTICLE));
    let author = "<https://orcid.org/0000-0002-1825-0097>; rel=\"author\"";
    let item = "<https://repo.example/42/preprint.pdf>; rel=\"item\"; type=\"application/pdf\"";
    has(
        &response.headers["link"],
        &[&cite_as, author, item, "rel=\"describedby\""],
    );

    let html = response.is(200);
    let tags = |name| between(&html, &format!("name=\"citation_{name}\" content=\""), "\"");
    assert_eq!(
        tags("author"),
        ["Carberry, Josiah", "Okonkwo, Maren", "Dąbrowska, Zofia"]
    );
    assert_eq!(tags("publication_date"), ["2024/03/21"]);
    assert_eq!(tags("doi"), ["10.5555/jcs.2024.118"]);
    assert_eq!(tags("pdf_url"), ["https://repo.example/42/preprint.pdf"]);
    has(
        &html,
        &[
            "Open access",
            "Restricted",
            "CC BY 4.0",
            "Translation",
            "German",
            "38 marshes",
        ],
    );
    has(&html, &["Read the preprint (PDF)"]);
    let script = between(&html, "<script type=\"application/ld+json\">", "</script>")[0];
    let work: serde_json::Value = serde_json::from_str(script).unwrap();
    assert_eq!(work["author"][2]["name"], "Dąbrowska, Zofia");
}

#[test]
fn an_embargoed_copy_is_not_offered_and_no_mailbox_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let thesis = std::fs::read_to_string("examples/thesis.dctext").unwrap();
    let server = Served::start(&["--repo", text(folder.path())]);

    let thesis = thesis.replace("Okonkwo, Maren", "Okonkwo, Maren; maren@northmoor.example");
    let thesis = thesis.replace("Fire history", "Ask t@northmoor.example first");
    load(folder.path(), &thesis.replace("2031-01-01", "2931-01-01"));
    assert!(!server.get("").is(200).contains("northmoor.example"));
    let html = server.get(&page(THESIS)).is(200);
    has(
        &html,
        &["Embargoed until 1 January 2931", "Lindqvist, Tove"],
    );
    has(
        &html,
        &["name=\"citation_author\" content=\"Okonkwo, Maren\""],
    );
    for absent in [
        "citation_pdf_url",
        "Read the full text",
        "northmoor.example",
    ] {
        assert!(!html.contains(absent), "{absent}");
    }
    assert_eq!(found(&server, "?access=embargoed"), "1 record found");

    load(folder.path(), &thesis.replace("2031-01-01", "2011-01-01"));
    has(
        &server.get(&page(THESIS)).is(200),
        &["Embargo ended 1 January 2011", "citation_pdf_url"],
    );
    assert_eq!(found(&server, "?access=embargo-ended"), "1 record found");
}

#[test]
fn search_and_facets_narrow_the_list() {
    let server = Served::start(&EXAMPLES);
    for (query, records) in [
        ("?q=SLUIC", 1),
        ("?q=dabrowska", 2),
        ("?q=%22salt+marshes%22+sluice", 1),
        ("?q=%22marshes+salt+keep%22", 0),
        ("?type=Thesis", 2),
        ("?type=Thesis&year=2023", 1),
        ("?q=okonkwo&access=open&language=en", 1),
        ("?language=fi", 0),
    ] {
        assert!(
            found(&server, query).starts_with(&format!("{records} record")),
            "{query}"
        );
    }
}

#[test]
fn paging_reaches_every_record_once() {
    let folder = tempfile::tempdir().unwrap();
    load(folder.path(), &numbered(0..90, "Tide"));
    let server = Served::start(&["--repo", text(folder.path())]);
    let pages = (1..=3).map(|n| server.get(&format!("?q=tide&year=2001&page={n}")).is(200));
    let mut records: Vec<_> = pages.flat_map(|html| links(&html)).collect();
    records.retain(|link| link.contains("records/"));
    assert_eq!(
        (records.len(), BTreeSet::from_iter(&records).len()),
        (45, 45)
    );
    server.get("?q=tide&year=2001&page=4").is(404);
    server.get("?page=0").is(400);
}

#[test]
fn quality_leads_from_a_rule_or_a_field_to_the_records() {
    let server = Served::start(&["examples/faults.xml", "examples/profiles/dc.csv"]);
    let report = offprint(["check", "--format", "json", "examples/faults.xml"])
        .exits(1)
        .json();
    let finding = &report["findings"][0];
    let rule = finding["rule"].as_str().unwrap();
    let html = server.get("quality").is(200);
    let to_the_rule = format!("./?rule={}", super::client::encode(rule));
    has(
        &links(&html).join(" "),
        &[&to_the_rule, "./?missing=abstract"],
    );
    let place = format!("faults.xml, line {}", finding["line"]);
    has(
        &server.get(&resolve("quality", &to_the_rule)).is(200),
        &[&place],
    );
    has(&server.get("?missing=abstract").is(200), &["hazel dormice"]);
}

#[test]
fn every_link_within_the_site_leads_somewhere() {
    let server = Served::start(&["examples/article.xml", "examples/faults.xml"]);
    let (mut seen, mut pending) = (BTreeSet::new(), vec![String::new()]);
    while let Some(path) = pending.pop() {
        // The filters can be combined in very many ways.
        if path.starts_with('?') && path.contains('&') || !seen.insert(path.clone()) {
            continue;
        }
        let response = server.accept(&path, "text/html, */*;q=0.8");
        assert_eq!(response.status, 200, "{path}");
        assert!(response.headers["content-security-policy"].starts_with("default-src 'none'"));
        if response.media_type() == "text/html" {
            pending.extend(links(&response.body).iter().filter_map(|link| {
                let relative = link.starts_with('.').then(|| resolve(&path, link));
                relative.or(link.strip_prefix(&server.base).map(str::to_owned))
            }));
        }
    }
    let seen = Vec::from_iter(seen).join(" ");
    has(
        &seen,
        &[
            "shapes/swap.ttl",
            "vocab/",
            "context.jsonld",
            ".dctext",
            "sparql?query=",
            "void",
        ],
    );
}

#[test]
fn what_another_process_changes_shows_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let repo = text(folder.path());
    let server = Served::start(&["--repo", repo]);
    let ask = || {
        server
            .get("sparql?format=csv&query=ASK%7B?s+dc:title+'Tide+1'%7D")
            .is(200)
    };
    assert_eq!(
        (found(&server, "").as_str(), ask().trim()),
        ("0 records", "false")
    );
    load(folder.path(), &numbered(0..2, "Tide"));
    assert_eq!(
        (found(&server, "").as_str(), ask().trim()),
        ("2 records", "true")
    );
    offprint(["remove", "oai:test:1", "--repo", repo]).exits(0);
    assert_eq!(
        (found(&server, "").as_str(), ask().trim()),
        ("1 record", "false")
    );
    server.get(&page("oai:test:1")).is(410);
    assert!(
        !server
            .get("sitemap.xml")
            .is(200)
            .contains(&page("oai:test:1"))
    );
}

#[test]
fn the_site_can_only_be_read() {
    let server = Served::start(&EXAMPLES[..1]);
    for method in ["POST", "PUT", "DELETE", "PATCH"] {
        let response = server.send(method, &page(ARTICLE), &[], "");
        assert_eq!(
            (response.status, &*response.headers["allow"]),
            (405, "GET, HEAD, OPTIONS")
        );
    }
    assert_eq!(
        server.accept("nothing", "text/html").media_type(),
        "text/html"
    );
    assert_eq!(server.get("nothing").is(404), "Nothing has this address.\n");
}

#[test]
fn a_port_that_is_taken_is_named() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    has(
        &offprint(["serve", EXAMPLES[0], "--bind", &address])
            .exits(2)
            .stderr,
        &[&address],
    );
}
