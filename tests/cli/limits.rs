//! Past a limit the answer is a refusal that names it, within a cap on memory and processor time.

use std::fmt::Write as _;
use std::io::{Cursor, Write};
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use flate2::write::DeflateEncoder;
use offprint_model::limits::{NESTING, RECORD_STATEMENTS};
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

use crate::support::gzip;

const RECORD: &str = "<r xmlns:dc='http://purl.org/dc/elements/1.1/'>";
const NEXT: &str = "<r xmlns:dc='http://purl.org/dc/elements/1.1/'><dc:title>Next</dc:title></r>";
const TITLE: &str = "http://purl.org/dc/elements/1.1/title";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// Enough for a build without optimisation. What a limit is there to stop would take hours.
const SECONDS: u32 = 120;

/// All that `convert` says of a file. It is stopped, and the test fails, beyond `megabytes` of memory.
#[track_caller]
fn convert(bytes: impl AsRef<[u8]>, megabytes: u64) -> String {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("input"), bytes).unwrap();
    let script = format!("ulimit -t {SECONDS}; exec \"$0\" convert input --to ntriples >said 2>&1");
    let mut command = Command::new("sh");
    command
        .args(["-c", &script, env!("CARGO_BIN_EXE_offprint")])
        .current_dir(&folder);
    let mut child = command.spawn().unwrap();
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let words = status
            .split_once("VmHWM:")
            .map(|(_, rest)| rest.split_whitespace());
        peak = words
            .and_then(|mut words| words.next()?.parse().ok())
            .unwrap_or(peak);
        if peak > megabytes << 10 {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(5));
    }
    let (status, said) = (
        child.wait().unwrap(),
        fs::read_to_string(folder.path().join("said")).unwrap(),
    );
    assert!(
        matches!(status.code(), Some(0..=2)),
        "{status} at {} MiB: {said:.300}",
        peak >> 10
    );
    said
}

#[track_caller]
fn says(said: &str, words: &[&str]) {
    assert!(words.iter().all(|word| said.contains(word)), "{said:.600}");
}

#[test]
fn deep_nesting_is_refused_in_every_syntax() {
    let deep = |open: &str| open.repeat(100_000);
    for text in [
        deep("<a>"),
        format!("{RECORD}<dc:title>{}", deep("<a>")),
        format!("DescriptionSet ( {}", deep("A ( ")),
        format!("{{\"descriptions\": {}{}}}", deep("["), deep("]")),
        format!(
            "{{\"@id\": \"urn:a\", {}1{}}}",
            deep("\"urn:p\": {"),
            deep("}")
        ),
        format!("<urn:a> <urn:p> {}", deep("[ <urn:p> ")),
        format!(
            "<rdf:RDF xmlns:rdf='{RDF}'>{}",
            deep("<rdf:Description><rdf:value>")
        ),
    ] {
        says(&convert(text, 100), &["256 levels"]);
    }
}

#[test]
fn nesting_up_to_the_limit_is_read() {
    let (open, close) = (
        "<dc:creator>".repeat(NESTING - 1),
        "</dc:creator>".repeat(NESTING - 1),
    );
    let said = convert(format!("{RECORD}{open}Deep{close}</r>"), 100);
    assert!(
        said.contains("\"Deep\"") && !said.contains("error"),
        "{said:.600}"
    );
}

#[test]
fn a_cyclic_list_ends() {
    let list = format!(
        "<urn:a> <{TITLE}> 'A' ; <http://purl.org/dc/terms/creator> <urn:b>, <urn:c> ;
           <http://purl.org/ontology/bibo/authorList> _:list .
         _:list <{RDF}first> <urn:b> ; <{RDF}rest> [ <{RDF}first> <urn:c> ; <{RDF}rest> _:list ] ."
    );
    says(&convert(list, 100), &["\"A\"", "<urn:b>", "<urn:c>"]);
}

#[test]
fn entities_that_expand_without_end_cost_their_record() {
    let mut doctype = "<!DOCTYPE a [<!ENTITY loop '&loop;'><!ENTITY e0 'aaaaaaaaaa'>".to_owned();
    for level in 1..12 {
        write!(
            doctype,
            "<!ENTITY e{level} '{}'>",
            format!("&e{};", level - 1).repeat(10)
        )
        .unwrap();
    }
    for (element, limit) in [
        ("<dc:title>&e11;</dc:title>".to_owned(), "1 MiB"),
        ("<dc:title xml:lang='&e11;'/>".to_owned(), "1 MiB"),
        ("<dc:title>&e3;</dc:title>".repeat(200), "1 MiB"),
        ("<dc:title>&loop;</dc:title>".to_owned(), "256 levels"),
    ] {
        says(
            &convert(
                format!("{doctype}]><a>{RECORD}{element}</r>{NEXT}</a>"),
                100,
            ),
            &[limit, "Next"],
        );
    }
    says(
        &convert(
            format!("{doctype}]><a>{}</a>", "<b>&e4;</b>".repeat(10_000)),
            100,
        ),
        &["1 MiB"],
    );
    let rdf = format!("<rdf:RDF xmlns:rdf='{RDF}'><rdf:Description rdf:value='&e11;'/></rdf:RDF>");
    says(
        &convert(format!("{doctype}]>{rdf}"), 100),
        &["entities expand to more than the limit"],
    );
}

#[test]
fn what_every_statement_would_repeat_is_short() {
    let (long, many) = (format!("http://a.example/{}/", "a".repeat(100_000)), 10_000);
    let statements = "Statement ( PropertyURI ( a:b ) )".repeat(many);
    for text in [
        format!(
            "{RECORD}<dc:title xmlns:a='{long}'>{}</dc:title></r>",
            "<a:b/>".repeat(many)
        ),
        format!(
            "<a xml:lang='{long}'>{RECORD}{}</r></a>",
            "<dc:title>A</dc:title>".repeat(many)
        ),
        format!("@prefix a: <{long}> . DescriptionSet ( Description ( {statements} ) )"),
    ] {
        says(&convert(text, 100), &["1024 bytes"]);
    }
}

#[test]
fn stray_quotes_take_linear_time() {
    let text = format!(
        "DescriptionSet ( {} ValueString ( \"a\" ) )",
        "\"a ".repeat(100_000)
    );
    says(&convert(text, 100), &["syntax/malformed"]);
}

#[test]
#[ignore = "slow without optimisation"]
fn a_record_of_too_many_statements_is_refused_and_the_next_is_read() {
    let many = |statement: &str| statement.repeat(RECORD_STATEMENTS + 1);
    let set = |statements: &str| format!("DescriptionSet(Description({statements}))");
    let next = set(&format!(
        "Statement(PropertyURI(<{TITLE}>)LiteralValueString(\"Next\"))"
    ));
    for text in [
        format!("<a>{RECORD}{}</r>{NEXT}</a>", many("<dc:title/>")),
        format!("dc.title\n{}\nNext\n", many("a||")),
        set(&many("Statement(PropertyURI(<a>))")) + &next,
    ] {
        says(&convert(text, 800), &["500000 statements", "Next"]);
    }
}

/// A gzip that unpacks to `start` and then so many MiB of one byte.
fn bomb(start: &str, byte: u8, mebibytes: usize) -> Vec<u8> {
    [
        gzip(start.as_bytes()),
        gzip(&vec![byte; 1 << 20]).repeat(mebibytes),
    ]
    .concat()
}

#[test]
#[ignore = "slow without optimisation"]
fn a_record_that_is_too_large_is_refused_and_the_next_is_read() {
    let end = gzip(format!("</dc:title></r>{NEXT}</a>").as_bytes());
    let bytes = [bomb(&format!("<a>{RECORD}<dc:title>"), b'a', 65), end].concat();
    says(&convert(bytes, 400), &["64 MiB", "Next"]);
}

#[test]
#[ignore = "slow without optimisation"]
fn a_gzip_that_unpacks_to_gigabytes_is_given_up() {
    for (start, byte, limit, megabytes) in [
        ("", 0, "binary data", 100),
        ("<a>", b' ', "64 MiB", 400),
        (&format!("{RECORD}<dc:title>"), b'a', "64 MiB", 400),
        (
            "DescriptionSet ( Description ( ResourceId ( \"",
            b'a',
            "64 MiB",
            400,
        ),
        ("dc.title,dc.date\n", b'a', "64 MiB", 400),
        ("{\"descriptions\": [\"", b'a', "64 MiB", 400),
        ("<urn:a> <urn:b> \"", b'a', "512 MiB", 1400),
        ("PK\u{3}\u{4}", 0, "512 MiB", 1400),
    ] {
        says(&convert(bomb(start, byte, 8 << 10), megabytes), &[limit]);
    }
}

/// A zip whose one member unpacks to `start` and then almost 4 GiB of letters.
fn zip_bomb(member: &str, start: &str) -> Vec<u8> {
    let block = |bytes: &[u8]| {
        let mut block = DeflateEncoder::new(Vec::new(), flate2::Compression::fast());
        block.write_all(bytes).and_then(|()| block.flush()).unwrap();
        block.get_ref().clone()
    };
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file(member, stored).unwrap();
    zip.write_all(
        &[
            block(start.as_bytes()),
            block(&vec![b'a'; 1 << 20]).repeat(4000),
        ]
        .concat(),
    )
    .unwrap();
    let mut zip = zip.finish().unwrap().into_inner();
    // The member's two headers are made to say that it is deflated, and how long it is then.
    let directory = zip
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    for method in [8, directory + 10] {
        zip[method] = 8;
        zip[method + 14..method + 18].copy_from_slice(&(4001_u32 << 20).to_le_bytes());
    }
    zip
}

#[test]
#[ignore = "slow without optimisation"]
fn a_zip_that_unpacks_to_gigabytes_is_given_up() {
    says(&convert(zip_bomb("mets.xml", "<mets>"), 400), &["64 MiB"]);
    says(
        &convert(zip_bomb("xl/workbook.xml", "<workbook>"), 400),
        &["512 MiB"],
    );
}

#[test]
fn archives_in_archives_end() {
    let packed = (0..10).fold(NEXT.as_bytes().to_vec(), |bytes, _| gzip(&bytes));
    says(
        &convert(packed, 100),
        &["nested deeper than the limit of 3"],
    );
}
