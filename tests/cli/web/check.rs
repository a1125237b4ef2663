//! The form that checks a visitor's record.

use std::fs;
use std::io::{Cursor, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::client::{FORM, Response, Served, encode};
use super::{EXAMPLES, between, has, numbered, text};
use crate::support::{command, gzip, offprint};

const FAULTS: &str = "examples/faults.xml";
const DC: &str = "xmlns:dc='http://purl.org/dc/elements/1.1/'";

fn paste(server: &Served, record: &str) -> Response {
    server.send(
        "POST",
        "check",
        &[FORM],
        format!("record={}", encode(record)),
    )
}

fn upload(server: &Served, name: &str, bytes: &[u8]) -> Response {
    let start = format!(
        "--B0\r\nContent-Disposition: form-data; name=\"file\"; filename=\"{name}\"\r\n\r\n"
    );
    let body = [start.as_bytes(), bytes, b"\r\n--B0--\r\n"].concat();
    server.send(
        "POST",
        "check",
        &["Content-Type: multipart/form-data; boundary=B0"],
        body,
    )
}

fn download(html: &str) -> Vec<u8> {
    BASE64_STANDARD
        .decode(between(html, ";base64,", "\"")[0])
        .unwrap()
}

/// What `offprint fix` makes of a file.
fn fixed_by_command(name: &str, bytes: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    offprint(["fix", text(&path)]);
    let fixed = fs::read(path).unwrap();
    assert_ne!(fixed, bytes);
    fixed
}

#[test]
fn it_finds_what_the_command_does_on_the_same_lines_and_stores_nothing() {
    let server = Served::start(&EXAMPLES[..1]);
    let record = fs::read_to_string(FAULTS).unwrap();
    let response = paste(&server, &record.replace('\n', "\r\n"));
    assert_eq!(response.headers["cache-control"], "no-store");
    let html = response.is(200);

    let report = offprint(["check", "--format", "json", FAULTS])
        .exits(1)
        .json();
    let findings = report["findings"].as_array().unwrap();
    assert_eq!(html.matches("<li class=\"finding").count(), findings.len());
    for finding in findings {
        let row = between(&html, &format!("\"number\">{}<", finding["line"]), "</div>")[0];
        has(row, &["<mark>", finding["rule"].as_str().unwrap()]);
    }
    assert_eq!(
        download(&html),
        fixed_by_command("faults.xml", record.as_bytes())
    );
    has(&html, &["download=\"fixed.xml\""]);
    has(&server.get("").is(200), &["<h1>1 record</h1>"]);
}

#[test]
fn an_upload_comes_back_in_its_encoding_and_pasted_text_in_its_letters() {
    let server = Served::start(&EXAMPLES[..1]);
    let record = format!(
        "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<dc {DC}>\r\n<dc:title>Marée</dc:title>\r\n<dc:language>French</dc:language></dc>"
    );
    let latin: Vec<_> = record.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let html = upload(&server, "mine.xml", &latin).is(200);
    has(&html, &["Marée", "download=\"fixed-mine.xml\""]);
    assert_eq!(download(&html), fixed_by_command("mine.xml", &latin));

    let html = paste(&server, &record).is(200);
    assert!(
        !html.contains('Ã') && !html.contains("double-encoded"),
        "{html}"
    );
    has(
        &String::from_utf8(download(&html)).unwrap(),
        &["Marée", ">fr<"],
    );
}

#[test]
fn a_table_is_checked_as_text_and_as_a_workbook() {
    let server = Served::start(&EXAMPLES[..1]);
    let table = "dc.title,dc.language.iso\nOn tides,en\nOn silt,English\n";
    has(
        &paste(&server, table).is(200),
        &["2 records", "row 3, column dc.language.iso", "fixed.csv"],
    );

    let folder = tempfile::tempdir().unwrap();
    let [csv, xlsx] = ["t.csv", "t.xlsx"].map(|name| folder.path().join(name));
    fs::write(&csv, table).unwrap();
    offprint(["convert", text(&csv), "--to", "xlsx", "-o", text(&xlsx)]).exits(0);
    let workbook = fs::read(xlsx).unwrap();
    let html = upload(&server, "t.xlsx", &workbook).is(200);
    has(&html, &["<mark>English</mark>"]);
    assert_eq!(download(&html), fixed_by_command("t.xlsx", &workbook));
}

#[test]
fn a_profile_can_be_chosen_and_what_is_no_record_is_told_so() {
    let server = Served::start(&EXAMPLES[..1]);
    let send = |profile| {
        let body = format!("profile={profile}&record=dc.title%0AOn+tides");
        server.send("POST", "check", &[FORM], body)
    };
    has(&send("openaire-3").is(200), &["openaire-3/"]);
    has(&send("nothing").is(400), &["no profile"]);
    has(&paste(&server, " ").is(400), &["Paste a record"]);
    has(
        &paste(&server, "Dear library").is(200),
        &["1 error", "No record could be read"],
    );
    let turtle = "<urn:x:a> <http://purl.org/dc/terms/licence> 'CC BY' .";
    has(
        &paste(&server, turtle).is(200),
        &["unknown-term", "cannot be fixed here"],
    );
    server
        .send("POST", "check", &["Content-Type: text/xml"], "<a/>")
        .is(415);
    let broken = ["Content-Type: multipart/form-data; boundary=B0"];
    server
        .send("POST", "check", &broken, "--B0\r\nContent-")
        .is(400);
}

#[test]
fn it_reads_no_file_and_fetches_nothing() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let secret = folder.path().join("secret.xml");
    fs::write(
        &secret,
        format!("<dc {DC}><dc:title>Whelk</dc:title><dc:x/></dc>"),
    )
    .unwrap();
    let server = Served::start(&EXAMPLES[..1]);
    let entity = |address: &str| {
        format!(
            "<!DOCTYPE dc [<!ENTITY e SYSTEM '{address}'>]><dc {DC}><dc:date>&e;</dc:date></dc>"
        )
    };
    for record in [
        entity(&url),
        entity(&format!("file://{}", text(&secret))),
        format!(r#"{{"@context": "{url}", "@id": "urn:x:a"}}"#),
        url.clone(),
        text(&secret).to_owned(),
    ] {
        assert!(!paste(&server, &record).is(200).contains("Whelk"));
    }
    assert!(
        !upload(&server, text(&secret), b"")
            .is(200)
            .contains("Whelk")
    );
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}

#[test]
fn it_keeps_to_the_limits_on_size_and_time() {
    let server = Served::start(&EXAMPLES[..1]);
    paste(&server, &"a".repeat(1 << 20)).is(413);
    upload(&server, "a.xml.gz", &gzip(b"<a/>")).is(415);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default())
        .unwrap();
    zip.write_all(&vec![b' '; 17 << 20]).unwrap();
    has(
        &upload(&server, "a.xlsx", zip.finish().unwrap().get_ref()).is(413),
        &["16 MiB"],
    );

    let many = numbered(0..600, "Tide");
    let html = upload(&server, "many.xml", many.as_bytes()).is(200);
    has(&html, &["600 records", "The first 500 are shown"]);
    let hurried = Served::start(&[EXAMPLES[0], "--timeout", "0.05"]);
    let rows = format!("dc.title,dc.date\n{}", "On tides,1 May 2004\n".repeat(9000));
    has(
        &upload(&hurried, "rows.csv", rows.as_bytes()).is(503),
        &["time limit"],
    );
}

#[test]
fn an_option_turns_it_off() {
    let mut command = command(["serve", EXAMPLES[0], "--bind", "127.0.0.1:0"]);
    command.arg("--no-check");
    let server = Served::spawn(command);
    server.get("check").is(404);
    paste(&server, "dc.title\nOn tides").is(405);
    assert!(!server.get("").is(200).contains("check"));
}
