//! `check --shapes` on RDF: plain SHACL validation.

mod inference;
mod merging;
mod reading;
mod resolving;

use std::fmt::Write;
use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Outcome, command, finish};

const PREFIXES: &str = "PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX ex: <urn:ex:> \
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>";
const PAGES: &str =
    "ex:Pages sh:targetSubjectsOf ex:pages ; sh:path ex:pages ; sh:datatype xsd:integer .";

/// A folder with `shapes.ttl` and other files. Turtle gets the prefixes as its first line.
struct Desk(TempDir);

impl Desk {
    fn with_shapes(shapes: &str) -> Self {
        Self(TempDir::new().unwrap()).and("shapes.ttl", shapes)
    }

    fn and(self, name: &str, text: &str) -> Self {
        let path = self.0.path().join(name);
        let is_turtle = path
            .extension()
            .is_some_and(|end| end == "ttl" || end == "trig");
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(
            path,
            if is_turtle {
                format!("{PREFIXES}\n{text}")
            } else {
                text.into()
            },
        )
        .unwrap();
        self
    }

    fn run(&self, args: &[&str]) -> Outcome {
        finish(command(args).current_dir(&self.0), b"")
    }

    fn check(&self, args: &[&str], stdin: &[u8]) -> Outcome {
        let mut check = command(["check", "--shapes", "shapes.ttl"]);
        finish(check.args(args).current_dir(&self.0), stdin)
    }

    /// Each finding as its place and its message.
    fn findings(&self, input: &str, stdin: &[u8]) -> Vec<String> {
        Self::lines(self.check(&["--format", "json", input], stdin))
    }

    fn findings_of(&self, args: &[&str]) -> Vec<String> {
        Self::lines(self.check(&[&["--format", "json"], args].concat(), b""))
    }

    fn lines(outcome: Outcome) -> Vec<String> {
        let report = outcome.exits(1).json();
        let line = |f: &Value| {
            let [file, message] = ["file", "message"].map(|field| f[field].as_str().unwrap());
            format!("{file}:{}:{}: {message}", f["line"], f["column"])
        };
        report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(line)
            .collect()
    }
}

#[test]
fn a_finding_points_at_the_term_at_fault_or_at_the_node_that_lacks_something() {
    let desk = Desk::with_shapes(
        "ex:Book sh:targetClass ex:Book ; sh:closed true ; sh:ignoredProperties ( <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> ) ;
            sh:property [ sh:path ex:title ; sh:minCount 1 ] , [ sh:path ex:pages ; sh:datatype xsd:integer ; sh:maxCount 2 ] .",
    );
    let desk = desk.and(
        "data.ttl",
        "ex:é a ex:Book ;\n ex:pages 1, '2'^^xsd:int,\n  01 ;\n ex:size 4 .",
    );
    assert_eq!(
        desk.findings("data.ttl", b""),
        [
            "data.ttl:2:1: ex:title is missing",
            "data.ttl:3:14: the value \"2\"^^xsd:int of ex:pages is not a valid xsd:integer",
            "data.ttl:4:3: ex:pages has more than 2 values",
            "data.ttl:5:2: ex:size is not allowed here",
        ]
    );
}

#[test]
fn a_failed_nested_shape_is_explained_with_the_line_of_the_cause() {
    let desk = Desk::with_shapes(
        "ex:Book sh:targetSubjectsOf ex:by ; sh:path ex:by ; sh:or ( [ sh:nodeKind sh:Literal ] ex:Person ) .
         ex:Person sh:path ex:born ; sh:maxInclusive 2100 .",
    );
    let desk = desk.and(
        "data.ttl",
        "ex:emma ex:by ex:austen .\n\nex:austen ex:born 17750 .",
    );
    let text = desk.check(&["data.ttl"], b"").exits(1).stdout;
    assert!(text.contains("ex:austen is not a literal\n"), "{text}");
    assert!(
        text.contains("17750 of ex:born is not at most 2100 (line 4)"),
        "{text}"
    );
}

#[test]
fn a_file_of_many_parts_is_one_graph_with_exact_places() {
    let desk =
        Desk::with_shapes("ex:One sh:targetSubjectsOf ex:p ; sh:path ex:p ; sh:maxCount 1 .");
    for end in ["\n", "\r\n"] {
        let mut lines = format!("\u{feff}<urn:ex:é> <urn:ex:p> \"1\" .{end}# a comment{end}{end}");
        for number in 0..20_000 {
            _ = write!(lines, "_:b{number} <urn:ex:p> \"{number:0100}\" .{end}");
        }
        lines.push_str("\t<urn:ex:é>  <urn:ex:p> \"2\" <urn:ex:g> .");
        let found = desk
            .check(&["--from", "nquads", "-"], lines.as_bytes())
            .exits(1)
            .stdout;
        assert!(found.contains("<stdin>:20004:25\n"), "{found}");
        assert!(found.contains("<urn:ex:é> <urn:ex:p> \"2\" ."), "{found}");
        assert!(found.contains("1 error"), "{found}");
    }
}

#[test]
fn each_file_of_a_folder_is_a_graph_of_its_own_in_any_syntax() {
    let rdfxml = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:ex:'>
        <rdf:Description rdf:about='urn:ex:a'>\n<pages>x</pages></rdf:Description></rdf:RDF>";
    let desk = Desk::with_shapes(&PAGES.replace(" .", " ; sh:maxCount 1 ."))
        .and(
            "in/a.trig",
            "ex:g { ex:a ex:pages 1 }\nex:h { ex:a ex:pages 1,\n2 }",
        )
        .and(
            "in/b.jsonld",
            "{\"@id\": \"urn:ex:a\",\n\"urn:ex:pages\": \"x\"}",
        )
        .and("in/c.rdf", rdfxml)
        .and("in/d.ttl", "ex:a ex:pages 3 .");
    let found = desk.findings("in", b"");
    let places: Vec<_> = found
        .iter()
        .map(|f| f.split(':').take(2).collect::<Vec<_>>())
        .collect();
    assert_eq!(
        places,
        [["in/a.trig", "4"], ["in/b.jsonld", "2"], ["in/c.rdf", "3"]]
    );
}

#[test]
fn a_damaged_file_is_not_validated_and_cannot_pass() {
    let desk = Desk::with_shapes(PAGES).and("data.ttl", "ex:a ex:pages 'x' .\nex:b ex:pages .");
    let report = desk
        .check(&["--format=json", "--ignore=syntax", "data.ttl"], b"")
        .exits(1)
        .json();
    let findings = report["findings"].as_array().unwrap();
    let found: Vec<_> = findings
        .iter()
        .map(|f| json!([f["rule"], f["line"]]))
        .collect();
    assert_eq!(found, [json!(["syntax/malformed-rdf", 3])]);
}

#[test]
fn ill_formed_shapes_are_refused_with_their_line() {
    let desk =
        Desk::with_shapes("ex:S sh:targetNode ex:a ;\n sh:path ex:p ;\n sh:minCount 'one' .");
    let refusal = desk
        .and("data.ttl", "")
        .check(&["data.ttl"], b"")
        .exits(2)
        .stderr;
    assert!(refusal.contains("shapes.ttl:4:2: "), "{refusal}");
}

#[test]
fn conforming_data_gets_a_report_that_says_so() {
    let desk = Desk::with_shapes(PAGES).and("data.ttl", "ex:a ex:pages 12 .");
    let report = desk
        .check(&["--format", "shacl", "data.ttl"], b"")
        .exits(0)
        .stdout;
    assert!(report.ends_with("sh:conforms true .\n"), "{report}");
}

#[test]
fn a_json_ld_key_that_hides_a_value_from_the_shapes_is_a_warning() {
    let data = r#"{ "@context": { "pages": "urn:ex:pages" }, "@id": "urn:ex:a", "Pages": "x" }"#;
    let desk = Desk::with_shapes(PAGES).and("data.jsonld", data);
    let report = desk
        .check(&["--fail-on", "warning", "data.jsonld"], b"")
        .exits(1)
        .stdout;
    assert!(
        report.contains("the context does not define `Pages`"),
        "{report}"
    );
}
