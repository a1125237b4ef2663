//! Record text is only ever text.

use std::collections::BTreeSet;

use oxrdfio::{RdfFormat, RdfParser};
use serde_json::json;

use super::client::{FORM, Served, encode};
use super::publish::{publish, site};
use super::{between, has, links, load, page, text};

const TEXT: &str = "</script><!--<img src=x onerror=x>]]>\"' \r\nX-Split: 1\n\n../../x;\\%00\u{1}";
const URIS: [&str; 4] = [
    "javascript:alert(1)",
    " JaVaScRiPt://https://a.example/%0Aalert(1)",
    "../../outside",
    "https://a.example/\"><img src=x>\r\nX-Split: 1",
];

/// Two records, of which one is a SWAP work, with such text in every place.
fn records() -> String {
    let xml = |text: &str| {
        let escape = |c: char| {
            if c == '\u{1}' {
                c.to_string()
            } else {
                format!("&#{};", u32::from(c))
            }
        };
        text.chars().map(escape).collect::<String>()
    };
    let text = xml(TEXT);
    let statements = |names: &str| -> String {
        let properties = names
            .split(' ')
            .map(|name| offprint_vocab::expand(name).unwrap());
        let statement = |property: String| {
            let start = format!("<statement propertyURI='{property}'");
            let string = format!("<valueString xml:lang='{text}'>{text}</valueString>");
            let linked = URIS.map(|uri| {
                format!(
                    "{start} valueURI='{0}'/>{start}><valueString>{0}</valueString></statement>",
                    xml(uri)
                )
            });
            format!("{start}>{string}</statement>{}", linked.concat())
        };
        properties.map(statement).collect()
    };
    let facts = statements(
        "dc:title dc:creator dc:subject dc:identifier dc:type dc:format dc:language dc:rights \
         dc:publisher dc:date dcterms:abstract dcterms:license dcterms:isPartOf dcterms:references \
         dcterms:bibliographicCitation dcterms:extent eprint:grantNumber eprint:version",
    );
    let parts = statements("eprint:isExpressedAs eprint:isAvailableAs");
    let described = URIS.map(|uri| {
        format!(
            "<description resourceURI='{}'>{facts}</description>",
            xml(uri)
        )
    });
    let record = |id: &str, descriptions: &str| {
        format!(
            "<record><header><identifier>{}</identifier><setSpec>{text}</setSpec></header><metadata>\
             <descriptionSet xmlns='http://purl.org/eprint/epdcx/2006-11-16/'>{descriptions}\
             </descriptionSet></metadata></record>",
            xml(id)
        )
    };
    let work = format!(
        "<description>{facts}{parts}</description>{}",
        described.concat()
    );
    format!(
        "<OAI-PMH xmlns='http://www.openarchives.org/OAI/2.0/'><ListRecords>{}{}</ListRecords></OAI-PMH>",
        record(IDS[0], &work),
        record(IDS[1], &format!("<description>{facts}</description>"))
    )
}

const IDS: [&str; 2] = ["../../</script>\"'<img src=x>", "javascript:alert(1)"];

#[track_caller]
fn is_harmless(path: &str, media_type: &str, body: &str) {
    if media_type == "text/html" {
        assert!(!body.contains("<img") && !body.contains("<!--"), "{path}");
        let scripts = between(body, "<script", "</script>");
        assert_eq!(scripts.len(), body.matches("</script").count(), "{path}");
        for script in scripts {
            let data = script
                .strip_prefix(" type=\"application/ld+json\">")
                .unwrap();
            let work: serde_json::Value = serde_json::from_str(data).unwrap();
            has(work["name"].as_str().unwrap(), &["</script><!--<img"]);
        }
        for link in links(body) {
            let is_ours = ["./", "../", "#", "http://", "https://"];
            assert!(
                is_ours.iter().any(|start| link.starts_with(start)),
                "{link} on {path}"
            );
            assert!(
                !link.contains("/outside") && !link.contains(['\r', '\n']),
                "{link} on {path}"
            );
        }
    } else if media_type.ends_with("xml") {
        assert!(!body.contains(['\u{1}']), "{path}");
        let mut reader = quick_xml::Reader::from_str(body);
        loop {
            match reader.read_event().unwrap() {
                quick_xml::events::Event::Eof => break,
                quick_xml::events::Event::Start(tag) => assert!(!tag.starts_with("img"), "{path}"),
                _ => {}
            }
        }
    } else if media_type.ends_with("json") {
        assert_ne!(
            serde_json::from_str::<serde_json::Value>(body).unwrap(),
            json!(null)
        );
    } else if let Some(format) =
        RdfFormat::from_media_type(media_type).filter(|_| media_type != "text/plain")
    {
        assert!(
            RdfParser::from_format(format)
                .for_slice(body)
                .all(|quad| quad.is_ok()),
            "{path}"
        );
    }
}

#[test]
fn on_every_route() {
    let repo = tempfile::tempdir().unwrap();
    load(repo.path(), &records());
    // Without optimisation, checking these records can outlast the usual limit.
    let options = ["--name", TEXT, "--timeout", "600"];
    let server = Served::start(&[&["--repo", text(repo.path())], &options[..]].concat());
    let typed = encode(TEXT);
    let mut paths = BTreeSet::from(
        [
            "",
            "quality",
            "data",
            "sitemap.xml",
            "feed.atom",
            ".well-known/void",
            "oai?verb=Identify",
        ]
        .map(String::from),
    );
    for name in [
        "q", "type", "year", "language", "access", "rule", "missing", "author", "subject",
        "journal", "funder",
    ] {
        paths.insert(format!("?{name}={typed}"));
    }
    for prefix in ["oai_dc", "epdcx", "dcds"] {
        paths.insert(format!("oai?verb=ListRecords&metadataPrefix={prefix}"));
    }
    paths.extend([
        format!("oai?verb=GetRecord&metadataPrefix=oai_dc&identifier={typed}"),
        format!("oai?verb=ListRecords&resumptionToken={typed}"),
        format!("oai?verb={typed}"),
        "oai?verb=ListSets".into(),
    ]);
    for format in ["", "json", "xml", "turtle", "jsonld"] {
        for query in [
            "SELECT * { GRAPH ?g { ?s ?p ?o } }",
            "CONSTRUCT WHERE { ?s ?p ?o }",
        ] {
            paths.insert(format!("sparql?format={format}&query={}", encode(query)));
        }
    }
    for start in [page(IDS[0]), page(IDS[1]), String::new(), "quality".into()] {
        let inner = links(&server.get(&start).is(200))
            .into_iter()
            .filter(|l| l.starts_with('.'));
        paths.extend(inner.map(|link| super::resolve(&start, &link)));
    }
    paths.extend(IDS.map(|id| format!("{}.linkset", page(id))));
    assert!(paths.contains(&page(IDS[0])) && paths.iter().any(|path| path.starts_with("?rule=")));
    for path in paths {
        let response = server.accept(&path, "text/html, */*;q=0.8");
        assert_eq!(response.status, 200, "{path}: {}", response.body);
        assert!(!response.headers.contains_key("x-split"), "{path}");
        assert!(
            !response
                .headers
                .get("link")
                .is_some_and(|l| l.to_lowercase().contains("script"))
        );
        is_harmless(&path, response.media_type(), &response.body);
    }
    has(&server.get(&page(IDS[0])).headers["link"], &["cite-as"]);
    has(
        &server
            .get(&format!("?q={}", encode("</script> onerror")))
            .is(200),
        &["2 records found"],
    );
    is_harmless(
        "",
        "text/html",
        &server
            .accept(&format!("sparql?query={typed}"), "text/html")
            .is(400),
    );
    let pasted = format!("record={}", encode(&records()));
    let report = server.send("POST", "check", &[FORM], pasted).is(200);
    has(&report, &["2 records checked"]);
    is_harmless(
        "check",
        "text/html",
        &report.replace("href=\"data:", "href=\"#"),
    );
    for path in [
        "../Cargo.toml",
        "assets/../../Cargo.toml",
        "records/..%2Fcatalogue.sqlite",
    ] {
        server.get(path).is(404);
    }
}

#[test]
fn in_the_static_site() {
    let (repo, around) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    load(repo.path(), &records());
    publish(
        &["--repo", text(repo.path()), "--name", TEXT],
        &around.path().join("a/b/c"),
    )
    .exits(0);
    let site = site(around.path());
    assert!(site.contains_key(&format!("a/b/c/{}/index.html", page(IDS[0]))));
    for (path, body) in site {
        let is_plain = path
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-./".contains(c));
        assert!(path.starts_with("a/b/c/") && is_plain, "{path}");
        let media_type = match path.rsplit(['.', '/']).next().unwrap() {
            "html" => "text/html",
            "xml" | "atom" => "application/xml",
            "jsonld" | "json" => "application/ld+json",
            "ttl" | "void" => "text/turtle",
            "nq" => "application/n-quads",
            _ => continue,
        };
        is_harmless(&path, media_type, &body);
    }
}
