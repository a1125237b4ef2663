//! The W3C's query evaluation tests for SPARQL 1.0 and 1.1.

use std::path::Path;
use std::process::Command;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::vocab::rdf;
use oxigraph::model::{Graph, NamedNode, NamedOrBlankNodeRef, Term, TermRef, Triple};
use oxigraph::sparql::SparqlEvaluator;
use oxigraph::store::Store;
use sparesults::{QueryResultsFormat, QueryResultsParser};

use crate::answers::{Answer, Row};
use crate::sources;

const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const QUERY: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
const RESULT_SET: &str = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA and tar"]
fn what_passes_on_a_plain_store_passes_on_every_source() {
    let data = std::env::var_os("OFFPRINT_TEST_DATA").expect("OFFPRINT_TEST_DATA is set");
    let folder = tempfile::tempdir().unwrap();
    let mut tar = Command::new("tar");
    tar.arg("xzf")
        .arg(Path::new(&data).join("w3c-rdf-tests.tar.gz"));
    assert!(tar.current_dir(&folder).status().unwrap().success());

    let mut tests = Vec::new();
    for manifest in [
        "sparql10/manifest-evaluation.ttl",
        "sparql11/manifest-sparql11-query.ttl",
    ] {
        collect_tests(
            &format!("file://{}/sparql/{manifest}", folder.path().display()),
            &mut tests,
        );
    }
    let mut compared = 0;
    let mut failures = Vec::new();
    for test in &tests {
        let plain = SparqlEvaluator::new().parse_query(&test.query).ok();
        let plain = plain.and_then(|query| {
            query
                .on_store(&test.store)
                .execute()
                .and_then(Answer::new)
                .ok()
        });
        if !plain.is_some_and(|answer| test.accepts(&answer)) {
            eprintln!("fails on a plain store: {}", test.name);
            continue;
        }
        compared += 1;
        for (name, source) in sources(&test.store) {
            if !source
                .answer(&test.query)
                .is_ok_and(|answer| test.accepts(&answer))
            {
                failures.push(format!("{name}: {}", test.name));
            }
        }
    }
    eprintln!("{compared} of {} pass on a plain store", tests.len());
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(compared > 450, "{compared}");
}

struct Test {
    name: String,
    query: String,
    store: Store,
    expected: Answer,
    is_ordered: bool,
}

impl Test {
    fn accepts(&self, answer: &Answer) -> bool {
        answer.canonical(self.is_ordered) == self.expected.canonical(self.is_ordered)
    }
}

fn collect_tests(manifest: &str, tests: &mut Vec<Test>) {
    let graph = read_graph(manifest);
    for triple in graph.triples_for_predicate(rdf::FIRST) {
        let entry = triple.object;
        if values(&graph, entry, rdf::TYPE.as_str(), "")
            .contains(&iri(MANIFEST, "QueryEvaluationTest").as_ref().into())
        {
            tests.push(read_test(&graph, entry));
        } else if text(entry).ends_with("/manifest.ttl") {
            collect_tests(text(entry), tests);
        }
    }
}

fn read_test(manifest: &Graph, entry: TermRef<'_>) -> Test {
    let action = values(manifest, entry, MANIFEST, "action")[0];
    let files = |name| values(manifest, action, QUERY, name).into_iter().map(text);
    let address = files("query").next().unwrap();
    let query = format!("BASE <{address}>\n{}", read(address));
    let store = Store::new().unwrap();
    for file in files("data") {
        store.load_from_slice(parser(file), &read(file)).unwrap();
    }
    let mut graphs: Vec<_> = files("graphData").map(|file| iri(file, "")).collect();
    let parsed = spargebra::SparqlParser::new().parse_query(&query);
    if let Some(dataset) = parsed.as_ref().ok().and_then(spargebra::Query::dataset) {
        graphs.extend(
            dataset
                .default
                .iter()
                .chain(dataset.named.iter().flatten())
                .cloned(),
        );
    }
    graphs.sort();
    graphs.dedup();
    for name in graphs {
        let parser = parser(name.as_str()).with_default_graph(name.clone());
        store.load_from_slice(parser, &read(name.as_str())).unwrap();
    }
    let after_pattern = query.rsplit('}').next().unwrap();
    Test {
        name: text(entry).to_owned(),
        is_ordered: after_pattern.to_uppercase().contains("ORDER BY"),
        expected: read_answer(text(values(manifest, entry, MANIFEST, "result")[0])),
        query,
        store,
    }
}

fn read_answer(file: &str) -> Answer {
    if let Some(format) = QueryResultsFormat::from_extension(extension(file)) {
        let content = std::io::Cursor::new(read(file));
        let results = QueryResultsParser::from_format(format).for_reader(content);
        return Answer::new(results.unwrap().into()).unwrap();
    }
    let graph = read_graph(file);
    let Some(set) = graph.subject_for_predicate_object(rdf::TYPE, &iri(RESULT_SET, "ResultSet"))
    else {
        return Answer::Graph(graph);
    };
    let of = |subject, name| values(&graph, subject, RESULT_SET, name);
    if let [answer] = of(set.into(), "boolean")[..] {
        return Answer::Boolean(text(answer) == "true");
    }
    let mut solutions = of(set.into(), "solution");
    solutions.sort_by_key(|solution| {
        of(*solution, "index")
            .first()
            .map(|index| text(*index).parse::<u32>().unwrap())
    });
    let row = |solution| -> Row {
        let cell = |binding| {
            (
                text(of(binding, "variable")[0]).to_owned(),
                Term::from(of(binding, "value")[0]),
            )
        };
        of(solution, "binding").into_iter().map(cell).collect()
    };
    Answer::Rows(solutions.into_iter().map(row).collect())
}

fn values<'a>(
    graph: &'a Graph,
    subject: TermRef<'_>,
    namespace: &str,
    name: &str,
) -> Vec<TermRef<'a>> {
    let subject: NamedOrBlankNodeRef<'_> = match subject {
        TermRef::NamedNode(node) => node.into(),
        TermRef::BlankNode(node) => node.into(),
        _ => return Vec::new(),
    };
    graph
        .objects_for_subject_predicate(subject, &iri(namespace, name))
        .collect()
}

fn text(term: TermRef<'_>) -> &str {
    match term {
        TermRef::NamedNode(iri) => iri.as_str(),
        TermRef::Literal(literal) => literal.value(),
        _ => "",
    }
}

fn iri(namespace: &str, name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{namespace}{name}"))
}

fn extension(file: &str) -> &str {
    file.rsplit('.').next().unwrap()
}

fn read(file: &str) -> String {
    std::fs::read_to_string(file.strip_prefix("file://").unwrap()).unwrap()
}

fn parser(file: &str) -> RdfParser {
    let format = RdfFormat::from_extension(extension(file)).unwrap();
    RdfParser::from_format(format).with_base_iri(file).unwrap()
}

fn read_graph(file: &str) -> Graph {
    let content = read(file);
    let quads = parser(file).for_slice(&content);
    quads.map(|quad| Triple::from(quad.unwrap())).collect()
}
