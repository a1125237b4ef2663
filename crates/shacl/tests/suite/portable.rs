//! The queries as text: what they look like, and that a store finds with them what we find.

use std::convert::Infallible;

use offprint_shacl::{Scope, ValidationResult};
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use oxrdf::{GraphName, NamedNode};

use crate::{dataset, triples, try_shapes};

const SHAPES: &str = include_str!("snapshots/library.ttl");

const GRAPHS: [&str; 3] = [
    ":a a :Book ; :title 'A'@en ; :isbn 1 ; :author :x ; :writer :x ; :state :Lent ; :pages 9 .",
    ":Novel rdfs:subClassOf :Book .
     :a a :Novel ; :titel 'A' ; :code '1234', 'B' ; :pages -1, 'many' ; :state 1, 'lost', :Gone .
     :b a :Book, :Manuscript ; :isbn 2 ; :title 'B'@sv, 'C'@sv ; :author :x ; :writer :y ; :editor :y .
     :c a :Book ; :author :x, _:nameless . :x :born 1900 ; :died 1850 .",
    ":x :name 'X' .",
];

/// Set `OFFPRINT_BLESS` to write the files anew.
#[test]
fn the_text_is_as_in_the_snapshots() {
    let shapes = try_shapes(SHAPES).unwrap();
    for (scope, name) in [
        (Scope::DefaultGraph, "library"),
        (Scope::NamedGraphs, "library-graphs"),
    ] {
        let queries = shapes.queries(scope);
        let texts = queries
            .iter()
            .map(|q| format!("# {}\n{}\n", shapes.name(&q.component()), q.text()));
        let text = texts.collect::<Vec<_>>().join("\n");
        let path = format!(
            "{}/tests/suite/snapshots/{name}.rq",
            env!("CARGO_MANIFEST_DIR")
        );
        if std::env::var_os("OFFPRINT_BLESS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert_eq!(text, std::fs::read_to_string(path).unwrap());
    }
}

fn summary(graph: &str, result: &ValidationResult) -> String {
    format!(
        "{graph} {} {} {}",
        result.component,
        result.focus,
        result.description.split(", but to").next().unwrap()
    )
}

/// The results from a store that gives no more than two solutions at a time.
fn from_store(store: &Store, scope: Scope) -> Vec<String> {
    let shapes = try_shapes(SHAPES).unwrap();
    let select = |text: &str| {
        let query = SparqlEvaluator::new()
            .parse_query(text)
            .unwrap_or_else(|e| panic!("{e}\n{text}"));
        let QueryResults::Solutions(rows) = query.on_store(store).execute().unwrap() else {
            panic!()
        };
        Ok::<_, Infallible>(rows.take(2).map(Result::unwrap).collect())
    };
    let mut found = Vec::new();
    for query in shapes.queries(scope) {
        assert_eq!(query.limitation(), None);
        for (graph, result) in query.run(Some(100), select).unwrap() {
            found.push(summary(
                &graph.map(|name| name.to_string()).unwrap_or_default(),
                &result,
            ));
        }
    }
    found.sort();
    found
}

fn from_index(graphs: &[&str], name: impl Fn(usize) -> String) -> Vec<String> {
    let results = try_shapes(SHAPES)
        .unwrap()
        .validate(&dataset(graphs))
        .unwrap();
    let mut found: Vec<_> = results
        .iter()
        .map(|result| summary(&name(result.graph), result))
        .collect();
    found.sort();
    // A nested property shape reports a node once for each way to it, but a store only once.
    found.dedup();
    found
}

#[test]
fn a_store_finds_the_same_in_its_default_graph() {
    let store = Store::new().unwrap();
    store
        .extend(
            triples(GRAPHS[1])
                .into_iter()
                .map(|t| t.in_graph(GraphName::DefaultGraph)),
        )
        .unwrap();
    let expected = from_index(&GRAPHS[1..2], |_| String::new());
    assert!(expected.len() > 20);
    assert_eq!(from_store(&store, Scope::DefaultGraph), expected);
}

#[test]
fn a_store_finds_the_same_in_each_named_graph() {
    let name = |number| NamedNode::new(format!("urn:graph:{number}")).unwrap();
    let store = Store::new().unwrap();
    for (number, graph) in GRAPHS.iter().enumerate() {
        store
            .extend(triples(graph).into_iter().map(|t| t.in_graph(name(number))))
            .unwrap();
    }
    let expected = from_index(&GRAPHS, |number| name(number).to_string());
    assert_eq!(from_store(&store, Scope::NamedGraphs), expected);
}

#[test]
fn what_a_store_cannot_do_is_marked() {
    for (constraint, words) in [
        ("sh:node :S", "recursive"),
        ("sh:path :p ; sh:class :C ; sh:property :S", "of itself"),
        ("sh:pattern '(?!a)'", "look-around"),
        ("sh:datatype xsd:byte", "derived from xsd:integer"),
        (
            "sh:sparql [ sh:select 'SELECT $this { GRAPH $shapesGraph { ?s ?p ?o } }' ]",
            "shapes graph",
        ),
        (
            "sh:sparql [ sh:select 'SELECT $this { $this ?p ?o } LIMIT 1' ]",
            "LIMIT",
        ),
    ] {
        let shapes = try_shapes(&format!(":S sh:targetNode :a ; {constraint} .")).unwrap();
        let queries = shapes.queries(Scope::DefaultGraph);
        assert!(
            queries[0]
                .limitation()
                .is_some_and(|why| why.contains(words)),
            "{constraint}"
        );
    }
}

#[test]
fn a_store_finds_the_same_for_the_constraints_of_shacl_12() {
    let data =
        ":a a :C ; :id 1 ; :p (1 2 2), (:b), 'x\\ny' . :b a :C ; :id 1 ; :p :D . :c a :C ; :id 2 .";
    let store = Store::new().unwrap();
    let quads = triples(data)
        .into_iter()
        .map(|t| t.in_graph(GraphName::DefaultGraph));
    store.extend(quads).unwrap();
    for constraint in [
        "sh:uniqueValuesFor :id",
        "sh:closed sh:ByTypes . :C a sh:ShapeClass ; sh:property [ sh:path :id ]",
        "sh:path :p ; sh:uniqueMembers true",
        "sh:path :p ; sh:maxListLength 2",
        "sh:path :p ; sh:memberShape [ sh:nodeKind sh:IRI ]",
        "sh:path :p ; sh:singleLine true",
        "sh:path :p ; sh:rootClass :D",
        "sh:path :p ; sh:someValue [ sh:nodeKind sh:IRI ]",
        "sh:path :id ; sh:subsetOf ( :p rdf:first )",
    ] {
        let shapes = try_shapes(&format!(
            "[] sh:targetWhere [ sh:class :C ] ; {constraint} ."
        ))
        .unwrap();
        let local = shapes.validate(&dataset(&[data])).unwrap();
        let query = &shapes.queries(Scope::DefaultGraph)[0];
        let parsed = SparqlEvaluator::new().parse_query(&query.text()).unwrap();
        let QueryResults::Solutions(rows) = parsed.on_store(&store).execute().unwrap() else {
            panic!()
        };
        assert!(
            !local.is_empty() && query.limitation().is_none(),
            "{constraint}"
        );
        assert_eq!(rows.count(), local.len(), "{constraint}");
    }
}
