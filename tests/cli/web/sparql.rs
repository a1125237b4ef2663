//! The SPARQL 1.1 Protocol, and the limits on a query.

use super::client::{FORM, Response, Served, encode};
use super::{ARTICLE, EXAMPLES, THESIS, has, page};
use crate::support::offprint;

const DIRECT: &str = "Content-Type: application/sparql-query";
/// It would run for days, and needs no memory.
const RUNAWAY: &str = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . \
    ?m ?o ?p FILTER (STRLEN(CONCAT(STR(?c), STR(?f), STR(?i), STR(?l), STR(?p))) = 0) }";

fn path(query: &str) -> String {
    format!("sparql?query={}", encode(query))
}

#[test]
fn a_query_comes_by_get_or_by_either_post() {
    let server = Served::start(&EXAMPLES[..2]);
    let query = "SELECT ?name { ?person foaf:family_name ?name }";
    let csv = "Accept: text/csv";
    for response in [
        server.send("GET", &path(query), &[csv], ""),
        server.send(
            "POST",
            "sparql",
            &[csv, FORM],
            format!("query={}", encode(query)),
        ),
        server.send(
            "POST",
            "sparql",
            &[csv, &format!("{DIRECT}; charset=UTF-8")],
            query,
        ),
    ] {
        assert_eq!(response.is(200), "name\r\nOkonkwo\r\n");
    }
    server
        .send("POST", "sparql", &["Content-Type: text/plain"], query)
        .is(415);
    server.send("POST", &path(query), &[DIRECT], query).is(400);
    server.send("POST", "sparql", &[FORM], "").is(400);
    has(&server.get(&path("SELECT ?x WHERE {")).is(400), &["line 1"]);
}

#[test]
fn each_result_format_is_negotiated() {
    let server = Served::start(&EXAMPLES[..2]);
    let select = path("SELECT ?name { ?person foaf:family_name ?name }");
    let construct = path("CONSTRUCT WHERE { ?person foaf:family_name ?name }");
    for (query, media_type, part) in [
        (
            &select,
            "application/sparql-results+json",
            "\"value\":\"Okonkwo\"",
        ),
        (
            &select,
            "application/sparql-results+xml",
            "<literal>Okonkwo</literal>",
        ),
        (&select, "text/tab-separated-values", "?name\n\"Okonkwo\""),
        (&select, "text/html", "<td><span>Okonkwo</span></td>"),
        (&construct, "text/turtle", "foaf:family_name \"Okonkwo\""),
        (
            &construct,
            "application/n-triples",
            "family_name> \"Okonkwo\" .",
        ),
        (&construct, "application/rdf+xml", ">Okonkwo<"),
        (&construct, "application/ld+json", "\"Okonkwo\""),
    ] {
        let response = server.accept(query, media_type);
        assert_eq!(response.media_type(), media_type);
        has(&response.is(200), &[part]);
    }
    assert_eq!(
        server.get(&select).media_type(),
        "application/sparql-results+json"
    );
    server.accept(&select, "text/turtle").is(406);
}

#[test]
fn the_parameters_choose_the_dataset_before_the_query_does() {
    let server = Served::start(&EXAMPLES[..2]);
    let works = |clause: &str, parameter: &str| {
        let query = path(&format!("SELECT ?work {clause}"));
        server
            .accept(&format!("{query}&{parameter}={THESIS}"), "text/csv")
            .is(200)
    };
    let (pattern, expected) = (
        "{ ?work dcterms:abstract ?text }",
        format!("work\r\n{THESIS}\r\n"),
    );
    assert_eq!(
        works(&format!("FROM <{ARTICLE}> {pattern}"), "default-graph-uri"),
        expected
    );
    assert_eq!(
        works(&format!("{{ GRAPH ?g {pattern} }}"), "named-graph-uri"),
        expected
    );
    assert_eq!(works(pattern, "named-graph-uri"), "work\r\n");
    server
        .get(&format!("{}&default-graph-uri=no+iri", path("ASK {}")))
        .is(400);
}

#[test]
fn nothing_is_changed_and_no_other_server_is_asked() {
    let server = Served::start(&EXAMPLES[..1]);
    let other = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("<http://{}/>", other.local_addr().unwrap());
    server
        .send("POST", "sparql", &[FORM], "update=DROP+ALL")
        .is(403);
    server
        .send(
            "POST",
            "sparql",
            &["Content-Type: application/sparql-update"],
            "DROP ALL",
        )
        .is(403);
    for query in [
        "DROP ALL".to_owned(),
        format!("LOAD {address}"),
        format!("ASK {{ FILTER EXISTS {{ SERVICE SILENT {address} {{ ?s ?p ?o }} }} }}"),
    ] {
        has(&server.get(&path(&query)).is(400), &["refused"]);
    }
    has(
        &server
            .get(&path(&format!("ASK FROM {address} {{ ?s ?p ?o }}")))
            .is(200),
        &["false"],
    );
    has(&server.get(&path("ASK { ?s ?p ?o }")).is(200), &["true"]);
    other.set_nonblocking(true).unwrap();
    assert!(other.accept().is_err());
}

#[test]
fn past_a_limit_there_is_an_error_and_no_part_of_an_answer() {
    let server = Served::start(&[EXAMPLES[0], "--max-rows", "5"]);
    server.get(&path("SELECT * { ?s ?p ?o } LIMIT 5")).is(200);
    has(
        &server.get(&path("SELECT * { ?s ?p ?o } LIMIT 6")).is(422),
        &["limit of 5 rows"],
    );
    let large = format!("ASK {{}} #{}", "x".repeat((1 << 20) - 7));
    has(
        &server.send("POST", "sparql", &[DIRECT], &large).is(413),
        &["1 MiB"],
    );
    let deep = format!("ASK {}{}", "{".repeat(50_000), "}".repeat(50_000));
    has(
        &server.send("POST", "sparql", &[DIRECT], &deep).is(400),
        &["256"],
    );

    let server = Served::start(&[EXAMPLES[0], "--timeout", "0.3"]);
    has(&server.get(&path(RUNAWAY)).is(503), &["limit"]);
}

#[test]
fn a_query_with_joins_in_memory_gets_the_answer_that_the_command_line_gives() {
    let server = Served::start(&EXAMPLES[..2]);
    let query = "SELECT * { ?copy dcterms:accessRights ?a . GRAPH ?g { [] dc:subject/rdf:value ?s } \
        VALUES (?t ?p) { (1 2) ('Okonkwo' foaf:family_name) } [] ?p ?t } ORDER BY ?copy ?g ?s";
    let answer = server.accept(&path(query), "text/csv").is(200);
    let printed = offprint(
        ["query", query, "--format", "csv"]
            .iter()
            .chain(&EXAMPLES[..2]),
    );
    assert_eq!(
        (answer.lines().count(), answer),
        (13, printed.exits(0).stdout)
    );
}

#[test]
fn runaway_queries_leave_the_pages_alone_and_end_with_their_clients() {
    let server = Served::start(&[EXAMPLES[0], "--timeout", "60"]);
    server.get(&path("ASK {}")).is(200);
    // More than there are cores, so that every place for a query is taken.
    let clients = std::thread::available_parallelism().unwrap().get() + 4;
    let clients: Vec<_> = (0..clients)
        .map(|_| server.begin("GET", &path(RUNAWAY), &[], ""))
        .collect();
    for _ in 0..20 {
        server.get(&page(ARTICLE)).is(200);
    }
    drop(clients);
    server.get(&path("ASK {}")).is(200);
}

#[cfg(unix)]
#[test]
fn sigterm_ends_the_server_cleanly_even_during_a_query() {
    let mut server = Served::start(&[EXAMPLES[0], "--timeout", "120"]);
    let client = server.begin("GET", &path(RUNAWAY), &[], "");
    server.get(&path("ASK {}")).is(200);
    assert!(server.terminate().success());
    has(&Response::read(client).is(503), &["stopping"]);
}
