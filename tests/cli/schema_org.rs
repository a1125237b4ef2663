//! `offprint convert --as schema-org`.

use oxrdfio::{RdfFormat, RdfParser};
use serde_json::json;

use crate::support::{Outcome, offprint, pipe};

fn convert(inputs: &[&str], syntax: &str) -> Outcome {
    offprint(
        ["convert", "--as", "schema-org", "--to", syntax]
            .iter()
            .chain(inputs),
    )
}

#[test]
fn a_swap_work_has_its_versions_and_their_copies() {
    let work = convert(&["examples/article.xml"], "jsonld").exits(0).json();
    assert_eq!(
        [&work["@type"], &work["datePublished"]],
        ["ScholarlyArticle", "2024-03-21"]
    );
    let authors = work["author"]
        .as_array()
        .unwrap()
        .iter()
        .map(|author| &author["name"]);
    assert!(authors.eq(["Carberry, Josiah", "Okonkwo, Maren", "Dąbrowska, Zofia"].iter()));
    let published = json!({
        "@type": "MediaObject", "encodingFormat": "application/pdf",
        "publisher": { "@type": "Organization", "name": "Tideline Press" },
        "contentUrl": "https://journal.example/jcs/118.pdf",
        "isAccessibleForFree": false, "conditionsOfAccess": "restricted access",
    });
    assert_eq!(work["workExample"][1]["encoding"], published);
    assert_eq!(work["workExample"][2]["inLanguage"], "de");
}

#[test]
fn srap_records_keep_their_roles_and_journals() {
    let inputs = [
        "examples/profiles/srap-2022.xml",
        "examples/profiles/srap-2025.ttl",
    ];
    let outcome = convert(&inputs, "jsonld").exits(0);
    let (thesis, article) = (&outcome.json()[0], &outcome.json()[1]);
    assert_eq!(
        [&thesis["@type"], &thesis["contributor"][0]["roleName"]],
        ["Thesis", "Supervisor"]
    );
    assert_eq!(thesis["conditionsOfAccess"], "public from 2030-12-31");
    assert_eq!(
        article["author"][0]["affiliation"]["name"],
        "University of Northmoor"
    );
    assert_eq!(article["isPartOf"]["isPartOf"]["issn"], "2049-3630");
    assert_eq!(outcome.stderr, "");
}

#[test]
fn what_a_flat_record_loses_is_counted_by_property() {
    let table = "dc.title[fi],dc.language,dc.date,dc.type,dcterms.audience\n\
                 Vuorovesi,English,2015-03-14||March 1998,Leaflet,pupils||teachers\n";
    let outcome = pipe(
        table,
        ["convert", "-", "--as", "schema-org", "--to", "json"],
    )
    .exits(0);
    let work = outcome.json();
    let values = ["name", "inLanguage", "datePublished", "genre"].map(|name| &work[name]);
    assert_eq!(values, ["Vuorovesi", "en", "1998-03", "Leaflet"]);
    let losses: Vec<_> = outcome.stderr.lines().skip(1).map(str::trim).collect();
    let expected = [
        "1  dc:date: statements",
        "1  dc:title: language tags",
        "2  dcterms:audience: statements",
    ];
    assert_eq!(losses, expected);
}

#[test]
fn another_syntax_of_rdf_has_the_same_triples() {
    let inputs = ["examples/article.xml", "examples/profiles"];
    let [json_ld, turtle] = ["jsonld", "ttl"].map(|extension| {
        let parser = RdfParser::from_format(RdfFormat::from_extension(extension).unwrap());
        let text = convert(&inputs, extension).exits(0).stdout;
        let quads = parser.for_slice(&text).map(Result::unwrap);
        let mut graph: oxrdf::Graph = quads.map(oxrdf::Triple::from).collect();
        graph.canonicalize(oxrdf::graph::CanonicalizationAlgorithm::Unstable);
        graph
    });
    assert!(json_ld.len() > 200 && json_ld == turtle);
    assert!(
        convert(&inputs, "dctext")
            .exits(2)
            .stderr
            .contains("choose jsonld")
    );
}
