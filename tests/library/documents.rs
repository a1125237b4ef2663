//! Many files with a result each, settings for another machine, and control over the work.

use std::io::Write;
use std::num::NonZero;

use offprint::query::{self, Query};
use offprint::repository::{Intake, Repository};
use offprint::{
    Applicability, Checker, Control, Convert, Document, Documents, Error, Finding, Fix, Inputs,
    Progress, Settings, SettingsError, Severity, ShapesFile,
};

const SHAPES: &str = "PREFIX sh: <http://www.w3.org/ns/shacl#>
    <urn:x:Book> sh:targetClass <urn:x:Book> ;
        sh:property [ sh:path [ sh:inversePath <urn:x:wrote> ] ; sh:minCount 1 ] .";
const BOOK: &str = "<urn:x:emma> a <urn:x:Book> .";

/// The examples of every format, and among them some that are damaged or hold nothing.
fn documents() -> Vec<Document> {
    let folders =
        ["examples", "examples/profiles"].map(|folder| std::fs::read_dir(folder).unwrap());
    let paths = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let mut documents = Vec::new();
    for path in paths.filter(|path| path.is_file()) {
        let (name, bytes) = (path.to_str().unwrap(), std::fs::read(&path).unwrap());
        documents.push(Document::bytes(name, bytes[..bytes.len() / 2].to_vec()));
        documents.push(Document::bytes(name, bytes));
    }
    let long = format!("dc.title,dc.date\n{}", "On tides,May 2004\n".repeat(3));
    documents.insert(3, Document::text("padded.csv", long + &"\n".repeat(70_000)));
    documents.insert(5, Document::bytes("empty", Vec::new()));
    documents
}

/// Asserts that `operation` gives each document among the others what it gives it alone.
fn assert_independent<T: std::fmt::Debug>(operation: impl Fn(Documents) -> Vec<T>) {
    let together = operation(Documents::new(documents()));
    assert_eq!(together.len(), documents().len());
    for (document, result) in documents().into_iter().zip(together) {
        let alone = operation(Documents::new(vec![document]));
        assert_eq!(format!("{result:?}"), format!("{:?}", alone[0]));
    }
}

#[test]
fn a_document_gets_the_same_result_among_others_as_alone() {
    let checker = Checker::new();
    let fix = Fix::new(&checker).with_limit(Applicability::Unsafe);
    let convert = Convert::to("nquads".parse().unwrap()).with_fixes(&checker, Applicability::Safe);
    assert_independent(|documents| documents.check(&checker).unwrap());
    assert_independent(|documents| documents.fix(fix).unwrap());
    assert_independent(|documents| documents.convert(&convert).unwrap());
}

#[test]
fn a_document_that_cannot_be_used_has_a_finding_and_is_kept() {
    let checker = Checker::new();
    let list = vec![
        Document::bytes("empty", Vec::new()),
        Document::text("a.ttl", BOOK.into()),
    ];
    let fixed = Documents::new(list).fix(Fix::new(&checker)).unwrap();
    assert_eq!(fixed[0].findings[0].message, "the file is empty");
    assert_eq!(fixed[1].findings[0].rule, "syntax/not-editable");
    assert_eq!(
        (&fixed[1].content[..], fixed[1].is_changed),
        (BOOK.as_bytes(), false)
    );
}

#[test]
fn what_cannot_be_read_is_told_whatever_rules_are_wanted() {
    let checker = Checker::new().only("invalid-date");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    gzip.write_all("dc.title\nOn tides\n".repeat(99).as_bytes())
        .unwrap();
    let cut_off = gzip.finish().unwrap()[..500].to_vec();
    let documents = Documents::new(vec![
        Document::text("a", "<a".into()),
        Document::bytes("b", cut_off),
    ]);
    let reports = documents.check(&checker).unwrap();
    let fixed = documents.fix(Fix::new(&checker)).unwrap();
    for (findings, fixed) in reports.iter().zip(fixed) {
        assert_eq!(findings[0].severity, Severity::Error);
        assert_eq!((&fixed.findings, fixed.is_changed), (findings, false));
    }

    let mut notices = Vec::new();
    let inputs = Inputs::bytes("a", "<a".into());
    let report = offprint::check(inputs, &checker, |event| notices.push(format!("{event:?}")));
    assert_eq!(report.unwrap().findings().count(), 0);
    assert!(notices.concat().contains("could not be read"));
}

#[test]
fn a_page_of_deletions_is_nothing_to_fix_and_no_fault() {
    let page = r#"<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record>
        <header status="deleted"><identifier>oai:x:1</identifier></header></record></ListRecords></OAI-PMH>"#;
    let documents = Documents::new(vec![Document::text("page", page.into())]);
    let fixed = documents.fix(Fix::new(&Checker::new())).unwrap();
    assert_eq!(
        (&fixed[0].content[..], fixed[0].findings.len()),
        (page.as_bytes(), 0)
    );
}

#[test]
fn packed_settings_need_none_of_their_files() {
    let folder = tempfile::tempdir().unwrap();
    let imports = "<urn:x:o> <http://www.w3.org/2002/07/owl#imports> <book.ttl> .";
    let table = "shapeID,propertyID,mandatory\nWork,dc:title,true\n";
    for (name, text) in [
        ("book.ttl", SHAPES),
        ("all.ttl", imports),
        ("work.csv", table),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let toml = b"shapes = ['work.csv', 'all.ttl']\n[severity]\nBook = 'note'";
    let settings = Settings::parse(&folder.path().join("offprint.toml"), toml).unwrap();
    let findings = |settings: &Settings| -> Vec<Finding> {
        let data = Inputs::bytes("book.ttl", BOOK.into());
        let report = offprint::check(data, &settings.checker().unwrap(), |_| {}).unwrap();
        report.findings().cloned().collect()
    };
    let expected = findings(&settings);
    assert!(
        expected
            .iter()
            .any(|finding| finding.severity == Severity::Note)
    );

    let packed = settings.pack().unwrap();
    folder.close().unwrap();
    assert_eq!(findings(&Settings::unpack(&packed).unwrap()), expected);
    assert!(matches!(
        Settings::unpack(&packed[1..]),
        Err(SettingsError::Packed(_))
    ));
}

#[test]
fn a_validation_report_has_the_path_of_the_shape() {
    let mut settings = Settings::default();
    settings.shapes = vec![ShapesFile::Bytes("shapes.ttl".into(), SHAPES.into())];
    let checker = settings.checker().unwrap();
    let validate =
        |data: &str| offprint::validate(Inputs::bytes("a.ttl", data.into()), &checker, |_| {});

    let report = validate(BOOK).unwrap();
    assert!(!report.conforms());
    let triples = report.triples();
    let with = |name: &str| {
        triples
            .iter()
            .find(|triple| triple.predicate.as_str().ends_with(name))
            .unwrap()
    };
    assert_eq!(
        with("#resultPath").object,
        with("#inversePath").subject.clone().into()
    );
    assert!(report.text().contains("\tLocation: a.ttl:1:1\n"));
    let damaged = validate("<urn:x:a> <urn:x:b> 1 .\n<urn:x:a> nonsense .").unwrap_err();
    assert_eq!(damaged.location().unwrap().line, Some(2));
}

fn rows(count: usize) -> Inputs {
    let rows = (0..count).map(|number| format!("On tides {number}\n"));
    let table: String = ["dc.title\n".to_owned()].into_iter().chain(rows).collect();
    Inputs::bytes("rows.csv", table.into())
}

#[test]
fn a_cancelled_load_says_what_it_had_stored() {
    for threads in [1, 3] {
        let folder = tempfile::tempdir().unwrap();
        let control = Control::new().with_threads(NonZero::new(threads).unwrap());
        let cancel = |progress| {
            if let Progress::Records(..) = progress {
                control.cancel();
            }
        };
        let load = || Repository::create(&folder)?.load(rows(5000), &Intake::default(), cancel);
        let (told, cause) = match control.run(load).unwrap_err() {
            Error::Stopped { counts, source } => (counts.added, *source),
            other => (0, other),
        };
        assert!(matches!(cause, Error::Cancelled(_)), "{cause}");
        let stored = Repository::open(&folder).unwrap().source().unwrap();
        assert_eq!(stored.records().count() as u64, told);
    }
}

#[test]
fn a_query_that_would_never_end_is_cancelled() {
    let query =
        Query::parse("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }");
    let control = Control::new();
    let cancel = |_| control.cancel();
    let outcome = control.run(|| query::rows(rows(199), &query.unwrap(), cancel));
    assert!(matches!(
        outcome,
        Err(Error::Query(query::QueryError::Cancelled))
    ));
}
