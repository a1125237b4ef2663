//! `offprint query`.

use crate::support::{Outcome, offprint, pipe};

const WORKS: &str = r#"
@prefix : <urn:x:> . @prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix dcterms: <http://purl.org/dc/terms/> . @prefix eprint: <http://purl.org/eprint/terms/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
:tides dc:title "On tides" ; dc:creator :ash, [ rdf:value "Birch, B." ] ; dc:subject "sea" ;
  <http://www.loc.gov/loc.terms/relators/FND> [ rdf:value "Sea Fund" ] ; eprint:grantNumber "7" ;
  eprint:isExpressedAs [ eprint:version "2" ; dc:title "Über Gezeiten" ; dc:language [ rdf:value "de" ] ;
    eprint:isManifestedAs [ dc:format [ rdf:value "text/html" ] ; eprint:isAvailableAs :copy ] ] .
:copy dcterms:accessRights <http://purl.org/eprint/accessRights/OpenAccess> .
:silt dc:creator :ash ; dc:subject [ rdf:value "sea" ] ; eprint:isExpressedAs [ dc:title "On silt" ] .
:ash foaf:family_name "Ash" ; foaf:givenname "Ann" .
:untitled dc:date "2004" ."#;

fn query(sparql: &str, more: &[&str]) -> Outcome {
    pipe(WORKS, [&["query", sparql, "-"], more].concat())
}

#[test]
fn each_saved_query_finds_what_it_says() {
    let expected = [
        (
            "works",
            "urn:x:untitled,|urn:x:silt,On silt|urn:x:tides,On tides",
        ),
        (
            "works-by-author",
            r#""Ash, Ann",On silt,urn:x:silt|"Ash, Ann",On tides,urn:x:tides|"Birch, B.",On tides,urn:x:tides"#,
        ),
        ("works-by-funder", "Sea Fund,On tides,7,urn:x:tides"),
        (
            "versions",
            "urn:x:silt,On silt,,,,,|urn:x:tides,Über Gezeiten,2,,,de,",
        ),
        ("open-copies", "Über Gezeiten,urn:x:copy,text/html"),
        ("no-open-copy", "urn:x:silt,On silt"),
        ("open-share", "open,1,50|not stated,1,50"),
        ("embargoes-ending", ""),
        ("no-licence", "urn:x:silt,On silt|urn:x:tides,On tides"),
        ("output-by-year", "unknown,unknown,2"),
        ("co-authors", ""),
        ("subjects", "sea,2"),
        (
            "properties",
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#type,2,8|",
        ),
    ];
    assert_eq!(expected.len(), offprint_query::SAVED_QUERIES.len());
    for (name, rows) in expected {
        let csv = query(name, &["--format", "csv"]).exits(0).stdout;
        let found = csv.lines().skip(1).collect::<Vec<_>>().join("|");
        assert!(
            found == rows || rows.ends_with('|') && found.starts_with(rows),
            "{name}: {found}"
        );
    }
}

#[test]
fn all_four_forms_are_answered() {
    let select = query("SELECT ?name { ?who foaf:family_name ?name }", &[]);
    assert_eq!(select.exits(0).stdout, "?name\n\"Ash\"\n");
    assert_eq!(
        query("ASK { [] dc:title 'On silt' }", &["--format", "json"])
            .exits(0)
            .json()["boolean"],
        true
    );
    let construct = query(
        "CONSTRUCT { ?w schema:about 'sea' } { ?w dc:subject 'sea' }",
        &[],
    );
    assert!(
        construct
            .exits(0)
            .stdout
            .ends_with("<urn:x:tides>\n    schema:about \"sea\" .\n")
    );
    let describe = query("DESCRIBE <urn:x:silt>", &["--format", "jsonld"])
        .exits(0)
        .json();
    assert_eq!(describe["isExpressedAs"]["title"], "On silt");
}

#[test]
fn a_table_has_aligned_columns_and_prefixed_names() {
    let table = query(
        "SELECT ?title ?type { ?e a ?type ; dc:language [] ; dc:title ?title }",
        &["--format", "table"],
    );
    let expected = "title          type\n─────────────  ─────────────────\nÜber Gezeiten  entity:Expression\n\n1 row\n";
    assert_eq!(table.exits(0).stdout, expected);
}

#[test]
fn a_query_that_cannot_run_says_why() {
    assert!(
        query("wroks", &[])
            .exits(2)
            .stderr
            .contains("works-by-author")
    );
    assert!(
        query("@no-such.rq", &[])
            .exits(2)
            .stderr
            .contains("no-such.rq")
    );
    assert!(
        query("works", &["--format", "turtle"])
            .exits(2)
            .stderr
            .contains("give a table")
    );
    assert!(
        offprint(["query", "works"])
            .exits(2)
            .stderr
            .contains("INPUT")
    );
    assert!(
        offprint(["query", "works", "--repo", "no-such"])
            .exits(2)
            .stderr
            .contains("is no repository")
    );
}

#[test]
fn each_saved_query_answers_on_the_examples() {
    let rows = [
        (
            "works",
            "https://repo.example/63,Ice roads in a warming winter",
        ),
        (
            "works-by-author",
            "\"Dąbrowska, Zofia\",Salt marshes keep pace",
        ),
        (
            "works-by-funder",
            "Upland Research Trust,Ice roads in a warming winter,URT-2020-102",
        ),
        (
            "versions",
            "wo Schlick sie erreicht\",,http://purl.org/eprint/type/JournalArticle,,de",
        ),
        (
            "open-copies",
            "https://repo.example/42/preprint.pdf,application/pdf",
        ),
        (
            "no-open-copy",
            "https://repo.example/17,\"Peat, fire and memory",
        ),
        ("subjects", "Salt marshes,1"),
        (
            "properties",
            "http://purl.org/eprint/terms/isExpressedAs,2,",
        ),
    ];
    let examples = [
        "examples/article.xml",
        "examples/thesis.dctext",
        "examples/profiles",
    ];
    for (name, row) in rows {
        let csv = offprint([&["query", name, "--format", "csv"][..], &examples].concat()).exits(0);
        assert!(csv.stdout.contains(row), "{name}: {}", csv.stdout);
    }
}

#[test]
fn the_columns_of_a_star_are_in_the_order_of_the_text() {
    let head = |sparql| query(sparql, &["--format", "csv"]).exits(0).stdout;
    assert_eq!(
        head("SELECT DISTINCT * # ?o\n{ ?s ?p ?o } LIMIT 0").trim(),
        "s,p,o"
    );
    assert_eq!(
        head("SELECT (2 * ?o AS ?n) ?o { ?s ?p ?o } LIMIT 0").trim(),
        "n,o"
    );
}

#[test]
fn different_records_with_one_identifier_are_all_kept() {
    let table = "dc.identifier,dc.title\nurn:x:a,One\nurn:x:a,Two\nurn:x:a,One\n";
    let outcome = pipe(table, ["query", "works", "-", "--format", "csv"]).exits(0);
    assert!(
        outcome
            .stdout
            .lines()
            .skip(1)
            .eq(["urn:x:a,One", "urn:x:a#2,Two"]),
        "{outcome:?}"
    );
    assert!(
        outcome
            .stderr
            .starts_with("1 record with the identifier of an earlier one")
    );
}

#[test]
fn a_plan_is_explained_and_a_misspelt_term_gets_a_hint() {
    let repo = tempfile::tempdir().unwrap();
    let option = ["--repo", repo.path().to_str().unwrap()];
    offprint(["load", "examples/article.xml", option[0], option[1]]).exits(0);
    for source in [&option[..], &["examples/article.xml"]] {
        let query = |more: &[&str]| offprint([&["query"], more, source].concat()).exits(0);
        let plan = query(&["--explain", "SELECT * { ?w dc:title ?t ; dc:creator ?c }"]).stdout;
        assert!(
            plan.contains("dc:title") && !plan.contains("Salt marshes"),
            "{plan}"
        );
        let said = query(&["SELECT * { ?copy dcterms:licence ?licence }"]).stderr;
        assert!(said.contains("did you mean dcterms:license?"), "{said}");
    }
}
