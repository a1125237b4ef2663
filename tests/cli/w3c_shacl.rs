//! The W3C test suite for SHACL, compared result by result.

use std::path::{Path, PathBuf};

use oxrdf::{Graph, NamedNode, NamedOrBlankNodeRef, TermRef, Triple};
use oxrdfio::{RdfFormat, RdfParser};

use crate::support::{data, files, offprint};

const MF: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const SH: &str = "http://www.w3.org/ns/shacl#";
const SHT: &str = "http://www.w3.org/ns/shacl-test#";
/// Relative IRIs resolve to this, so that a file's own name can be told from its neighbours'.
const BASE: &str = "file:///suite/";

const COMPARED: [&str; 7] = [
    "focusNode",
    "resultPath",
    "value",
    "resultSeverity",
    "sourceShape",
    "sourceConstraint",
    "sourceConstraintComponent",
];

#[test]
#[ignore = "needs the outside test data"]
fn the_w3c_suite_passes() {
    let mut tests = Vec::new();
    collect(Path::new(&data("w3c-shacl")), &mut tests);
    assert_eq!(tests.len(), 120);
    let failed: Vec<_> = tests
        .iter()
        .filter_map(|test| Some(format!("{}: {}", test.display(), run(test).err()?)))
        .collect();
    assert!(failed.is_empty(), "{}", failed.join("\n\n"));
}

/// The test files that the manifest of a folder includes.
fn collect(folder: &Path, tests: &mut Vec<PathBuf>) {
    let manifest = read(&folder.join("manifest.ttl"));
    for path in files(folder) {
        let name =
            NamedNode::new_unchecked(format!("{BASE}{}", path.file_name().unwrap().display()));
        if path.is_dir() {
            collect(&path, tests);
        } else if manifest
            .subject_for_predicate_object(&iri(MF, "include"), &name)
            .is_some()
        {
            tests.push(path);
        }
    }
}

fn run(test: &Path) -> Result<(), String> {
    let manifest = read(test);
    let only = |namespace, name| {
        manifest
            .triples_for_predicate(&iri(namespace, name))
            .next()
            .unwrap()
            .object
    };
    let [shapes, data] = ["shapesGraph", "dataGraph"].map(|role| {
        let file = only(SHT, role).to_string().replace(BASE, "");
        test.with_file_name(file.trim_matches(['<', '>']))
            .display()
            .to_string()
    });
    let outcome = offprint(["check", "--shapes", &shapes, "--format", "shacl", &data]);
    if only(MF, "result") == iri(SHT, "Failure").as_ref().into() {
        return if outcome.code == 2 {
            Ok(())
        } else {
            Err(format!("no failure: {outcome:?}"))
        };
    }
    if outcome.code == 2 {
        return Err(outcome.stderr);
    }
    let report = parse(outcome.stdout.as_bytes(), BASE);
    let has_messages = manifest
        .triples_for_predicate(&iri(SH, "resultMessage"))
        .next()
        .is_some();
    let [expected, found] = [&manifest, &report].map(|graph| results(graph, has_messages));
    if expected == found {
        Ok(())
    } else {
        Err(format!("expected {expected:#?}, found {found:#?}"))
    }
}

/// The verdict and each result of the report in a graph, as sorted lines.
fn results(graph: &Graph, with_messages: bool) -> Vec<String> {
    let conforms = graph
        .triples_for_predicate(&iri(SH, "conforms"))
        .next()
        .unwrap();
    let describe = |result| {
        let names = COMPARED
            .into_iter()
            .chain(with_messages.then_some("resultMessage"));
        let terms = names.flat_map(|name| {
            let objects = graph.objects_for_subject_predicate(subject(result), &iri(SH, name));
            let write = move |term| {
                if name == "resultPath" {
                    tree(graph, term)
                } else {
                    leaf(term)
                }
            };
            let mut terms: Vec<_> = objects
                .map(|term| format!("{name} {}", write(term)))
                .collect();
            terms.sort();
            terms
        });
        terms.collect::<Vec<_>>().join(" ; ")
    };
    let results = graph.objects_for_subject_predicate(conforms.subject, &iri(SH, "result"));
    let mut lines: Vec<_> = results
        .map(describe)
        .chain([conforms.object.to_string()])
        .collect();
    lines.sort();
    lines
}

/// A path, with all that its blank nodes lead to.
fn tree(graph: &Graph, term: TermRef<'_>) -> String {
    let TermRef::BlankNode(node) = term else {
        return leaf(term);
    };
    let branches = graph.triples_for_subject(node);
    let mut branches: Vec<_> = branches
        .map(|triple| format!("{} {}", triple.predicate, tree(graph, triple.object)))
        .collect();
    branches.sort();
    format!("[ {} ]", branches.join(" ; "))
}

fn leaf(term: TermRef<'_>) -> String {
    if term.is_blank_node() {
        "[]".to_owned()
    } else {
        term.to_string()
    }
}

fn subject(term: TermRef<'_>) -> NamedOrBlankNodeRef<'_> {
    match term {
        TermRef::NamedNode(iri) => iri.into(),
        TermRef::BlankNode(node) => node.into(),
        TermRef::Literal(_) => panic!("{term} is no result"),
    }
}

fn iri(namespace: &str, name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{namespace}{name}"))
}

fn read(path: &Path) -> Graph {
    parse(
        &std::fs::read(path).unwrap(),
        &format!("{BASE}{}", path.file_name().unwrap().display()),
    )
}

fn parse(turtle: &[u8], base: &str) -> Graph {
    let parser = RdfParser::from_format(RdfFormat::Turtle)
        .with_base_iri(base)
        .unwrap();
    parser
        .for_slice(turtle)
        .map(|quad| Triple::from(quad.unwrap()))
        .collect()
}
