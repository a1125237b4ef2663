//! The W3C test suites for the syntaxes of RDF 1.1.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use offprint_rdf::{Parser, RdfSyntax};
use offprint_syntax::{Document, Format};
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::vocab::rdf;
use oxrdf::{Dataset, Graph, NamedNode, TermRef, Triple};
use oxrdfio::{RdfFormat, RdfParser};
use tempfile::TempDir;

use crate::support::{data, offprint};

const MF: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const HOME: &str = "https://w3c.github.io/rdf-tests/";

struct Case {
    syntax: RdfSyntax,
    file: PathBuf,
    base: String,
    is_valid: bool,
    /// The file with the quads that it must give.
    result: Option<PathBuf>,
}

#[test]
#[ignore = "needs the outside test data and tar"]
fn every_file_is_read_or_refused_as_the_suite_says() {
    let (_folder, cases) = unpack();
    let failed: Vec<_> = cases
        .iter()
        .filter_map(|case| Some(format!("{}: {}", case.base, case.run().err()?)))
        .collect();
    assert!(failed.is_empty(), "{}", failed.join("\n"));
}

#[test]
#[ignore = "needs the outside test data and tar"]
fn the_syntax_of_every_valid_file_is_detected() {
    let (folder, mut cases) = unpack();
    cases.retain(|case| case.is_valid);
    let shapes = folder.path().join("shapes.ttl");
    fs::write(
        &shapes,
        "[] <http://www.w3.org/ns/shacl#targetNode> <urn:a> .",
    )
    .unwrap();
    let options = ["check", "--format", "json", "--shapes"].map(Path::new);
    let files = cases.iter().map(|case| case.file.as_path());
    let outcome = offprint(options.into_iter().chain([shapes.as_path()]).chain(files));
    let report = outcome.exits(0).json();
    assert_eq!(report["findings"], serde_json::json!([]));
    assert_eq!(report["summary"]["records"], cases.len());

    // Without a name to go by, a file must have a triple, and XML must have a sign of RDF.
    for case in cases {
        let expected = case.read(case.syntax).unwrap();
        let bytes = fs::read(&case.file).unwrap();
        match Document::open("-", bytes.as_slice(), None).format() {
            Some(Format::Rdf(syntax)) => {
                assert_eq!(case.read(syntax), Ok(expected), "{}", case.base);
            }
            _ if case.syntax == RdfSyntax::RdfXml => {
                assert!(
                    !String::from_utf8_lossy(&bytes).contains("<rdf:RDF"),
                    "{}",
                    case.base
                );
            }
            _ => assert!(expected.is_empty(), "{}", case.base),
        }
    }
}

impl Case {
    fn run(&self) -> Result<(), String> {
        let found = match self.read(self.syntax) {
            Ok(_) if !self.is_valid => return Err("it is accepted".to_owned()),
            Err(_) if !self.is_valid => return Ok(()),
            read => read?,
        };
        let Some(result) = &self.result else {
            return Ok(());
        };
        let bytes = fs::read(result).unwrap();
        let quads = RdfParser::from_format(RdfFormat::NQuads).for_slice(&bytes);
        let expected = canonical(quads.map(Result::unwrap).collect());
        if found == expected {
            Ok(())
        } else {
            Err(format!("expected\n{expected}found\n{found}"))
        }
    }

    fn read(&self, syntax: RdfSyntax) -> Result<Dataset, String> {
        let text = fs::read_to_string(&self.file).unwrap();
        let mut dataset = Dataset::new();
        let parser = Parser::new(syntax).with_base(&self.base);
        let parsed = parser.parse(&text, |quad, _| _ = dataset.insert(quad));
        match parsed.map(|parsed| parsed.remarks.into_iter().next()) {
            Ok(None) => Ok(canonical(dataset)),
            Ok(Some(fault)) | Err(fault) => Err(fault.message),
        }
    }
}

fn canonical(mut dataset: Dataset) -> Dataset {
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset
}

fn unpack() -> (TempDir, Vec<Case>) {
    let folder = TempDir::new().unwrap();
    let mut tar = Command::new("tar");
    tar.args(["xzf", &data("w3c-rdf-tests.tar.gz")]);
    assert!(tar.current_dir(&folder).status().unwrap().success());
    let suites = [
        ("n-triples", RdfSyntax::NTriples),
        ("n-quads", RdfSyntax::NQuads),
        ("turtle", RdfSyntax::Turtle),
        ("trig", RdfSyntax::TriG),
        ("xml", RdfSyntax::RdfXml),
    ];
    let cases = suites.map(|(name, syntax)| cases(folder.path(), name, syntax));
    let cases: Vec<_> = cases.into_iter().flatten().collect();
    assert_eq!(cases.len(), 992);
    (folder, cases)
}

fn cases(folder: &Path, suite: &str, syntax: RdfSyntax) -> Vec<Case> {
    let url = format!("{HOME}rdf/rdf11/rdf-{suite}/manifest.ttl");
    let file = |url: &str| folder.join(url.strip_prefix(HOME).unwrap());
    let parser = RdfParser::from_format(RdfFormat::Turtle)
        .with_base_iri(&url)
        .unwrap();
    let bytes = fs::read(file(&url)).unwrap();
    let quads = parser.for_slice(&bytes);
    let manifest: Graph = quads.map(|quad| Triple::from(quad.unwrap())).collect();
    let [action, result] =
        ["action", "result"].map(|name| NamedNode::new(format!("{MF}{name}")).unwrap());
    let case = |test| {
        let iri = |property| match manifest.object_for_subject_predicate(test, property)? {
            TermRef::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        };
        let base = iri(action.as_ref()).unwrap();
        Case {
            syntax,
            file: file(base),
            base: base.to_owned(),
            is_valid: !iri(rdf::TYPE).unwrap().contains("Negative"),
            result: iri(result.as_ref()).map(file),
        }
    };
    let tests = manifest.triples_for_predicate(&action);
    tests.map(|triple| case(triple.subject)).collect()
}
