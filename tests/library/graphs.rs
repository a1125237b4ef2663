//! Oxigraph's stores and graphs, and Sophia's, as sources.

use std::collections::BTreeSet;

use offprint::oxigraph::store::Store;
use offprint::oxrdf::{Graph, Literal, NamedNode, Triple};
use offprint::sophia::sophia_api::term::{SimpleTerm, VarName};
use offprint::{CheckReport, Checker, Error, Inputs, ShapeSet, Source, store};

const RECORDS: [&str; 3] = [
    "examples/article.xml",
    "examples/thesis.dctext",
    "examples/profiles/dc.csv",
];

fn rules(report: &CheckReport) -> BTreeSet<&str> {
    report
        .findings()
        .map(|finding| finding.rule.as_str())
        .collect()
}

fn ids(source: impl Into<Source>) -> BTreeSet<String> {
    source
        .into()
        .records()
        .map(|record| record.unwrap().id)
        .collect()
}

#[test]
fn records_come_back_from_a_store_whether_or_not_its_default_graph_repeats_them() {
    for fills_default_graph in [false, true] {
        let store = Store::new().unwrap();
        let mut options = store::Options::default();
        options.fills_default_graph = fills_default_graph;
        store::load_with(Inputs::paths(RECORDS), &store, &options, |_| {}).unwrap();
        assert_eq!(ids(&store), ids(Inputs::paths(RECORDS)));
        assert_eq!(Source::from(&store).records().count(), 4);
        assert!(
            offprint::check(&store, &Checker::new(), |_| {})
                .unwrap()
                .is_valid()
        );
    }
}

#[test]
fn a_record_replaces_its_graph() {
    let store = Store::new().unwrap();
    for title in ["Old", "New"] {
        let table = format!("dc.title,dc.identifier\n{title},urn:x:1\n");
        store::load(Inputs::bytes("t.csv", table.into()), &store, |_| {}).unwrap();
    }
    let text: String = store.iter().map(|quad| quad.unwrap().to_string()).collect();
    assert!(text.contains("New") && !text.contains("Old"), "{text}");
}

#[test]
fn a_store_has_the_faults_of_its_file() {
    let faults = || Inputs::paths(["examples/faults.xml"]);
    let store = Store::new().unwrap();
    store::load(faults(), &store, |_| {}).unwrap();
    let of_store = offprint::check(&store, &Checker::new(), |_| {}).unwrap();
    assert!(rules(&of_store).is_superset(&["swap/unknown-term", "swap/invalid-language"].into()));
}

#[test]
fn a_graph_is_validated_as_it_stands_against_the_users_shapes() {
    let folder = tempfile::tempdir().unwrap();
    let shapes = folder.path().join("shapes.ttl");
    let turtle = "PREFIX sh: <http://www.w3.org/ns/shacl#>
        <urn:x:s> sh:targetSubjectsOf <urn:x:p> ; sh:property [ sh:path <urn:x:p> ; sh:maxCount 1 ] .";
    std::fs::write(&shapes, turtle).unwrap();
    let checker = Checker::new().with_shapes(ShapeSet::open(&[shapes]).unwrap());

    let mut graph = Graph::new();
    let [node, property] = ["urn:x:a", "urn:x:p"].map(NamedNode::new_unchecked);
    for (value, is_valid) in [(1, true), (2, false)] {
        graph.insert(&Triple::new(
            node.clone(),
            property.clone(),
            Literal::from(value),
        ));
        let report = offprint::check(&graph, &checker, |_| {}).unwrap();
        assert_eq!(report.is_valid(), is_valid);
        assert!(
            report
                .findings()
                .all(|finding| finding.focus.as_deref() == Some("urn:x:a"))
        );
    }
}

#[test]
fn a_generalised_graph_is_refused() {
    let variable = SimpleTerm::Variable(VarName::new_unchecked("x".into()));
    let graph = vec![[variable.clone(), variable.clone(), variable]];
    assert!(matches!(
        offprint::sophia::graph(&graph),
        Err(Error::Graph(_))
    ));
}
