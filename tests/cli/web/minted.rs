//! The IRIs that a site mints.

use std::collections::BTreeSet;

use super::client::Served;
use super::publish::{BASE, publish, site};
use super::{ARTICLE, EXAMPLES, THESIS, between, has, page};
use crate::support::data;

/// Looks up each IRI under the base that the dump and VoID have, on both hosts. Returns how many
/// there are.
fn look_up_all(source: &[&str]) -> usize {
    let out = tempfile::tempdir().unwrap();
    publish(source, out.path());
    let files = site(out.path());
    let server = Served::start(&[source, &["--base", BASE]].concat());
    let rdf = [&*files["dump.nq"], &files[".well-known/void"]].concat();
    let mut iris = BTreeSet::from_iter(between(&rdf, &format!("<{BASE}"), ">"));
    iris.remove("dump.nq");
    for iri in &iris {
        let (path, fragment) = iri.split_once('#').unwrap_or((iri, ""));
        let live = server.accept(path, "text/html, */*;q=0.1").is(200);
        let index = format!("{path}/index.html");
        let published = files.get(path).or(files.get(index.trim_start_matches('/')));
        for html in [&live, published.expect(iri)] {
            let anchors = html.matches(&format!(" id=\"{fragment}\"")).count();
            assert_eq!(anchors, usize::from(!fragment.is_empty()), "{iri}");
        }
        if path.starts_with("records/") && !fragment.is_empty() {
            let triples = server.accept(path, "application/n-triples").is(200);
            has(&triples, &[&format!("<{BASE}{iri}>")]);
        }
    }
    iris.len()
}

#[test]
fn each_leads_to_its_page_and_its_rdf() {
    assert!(look_up_all(&[&EXAMPLES[..], &["examples/faults.xml"]].concat()) > 15);
}

#[test]
fn each_of_lifted_records_does() {
    let flat = ["examples/profiles/dc.csv"];
    assert!(look_up_all(&[flat[0], "--as", "swap"]) > look_up_all(&flat));
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn each_of_real_records_does() {
    let sources = ["harvests/umontreal-0.xml.gz", "epdcx", "srap"].map(data);
    let sources = sources.each_ref().map(String::as_str);
    assert!(look_up_all(&[&sources[..], &["--as", "swap"]].concat()) > 100);
}

#[test]
fn a_fragment_stands_at_what_it_names() {
    let server = Served::start(&EXAMPLES[..2]);
    for (record, fragment, what) in [
        (ARTICLE, "id-german", "Translation"),
        (ARTICLE, "id-preprint-pdf", "PDF"),
        (THESIS, "id-okonkwo", "Okonkwo, Maren"),
    ] {
        let html = server.get(&page(record)).is(200);
        let after = html.split_once(&format!(" id=\"{fragment}\"")).unwrap().1;
        let mut texts = between(after, ">", "<").into_iter();
        assert_eq!(texts.find(|text| !text.is_empty()), Some(what));
    }
}
