//! `fix` on real harvests, judged by `xmllint` and by patterns that owe nothing to the fixes.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use flate2::read::MultiGzDecoder;
use regex::Regex;
use tempfile::TempDir;

use crate::support::{data, files, offprint};

const LINK: &str = r#"(?:https?://|urn:)[^<>"\s]+"#;
const WELL_FORMED: &str = r"(?x)^(
      https://doi\.org/10\.[0-9]{4,9}/([A-Za-z0-9._;:()/+-]|%3C|%3E)*[A-Za-z0-9)]
    | https://hdl\.handle\.net/[0-9][0-9.]{2,7}[0-9.]*/[A-Za-z0-9._-]*[A-Za-z0-9]
    | https://orcid\.org/([0-9]{4}-){3}[0-9]{3}[0-9X]
    | urn:nbn:[a-z]{2}:[A-Za-z0-9:-]+
    | urn:isbn:97[89][0-9]{10})$";

fn read(path: &Path) -> String {
    let mut bytes = fs::read(path).unwrap();
    if path.extension().is_some_and(|extension| extension == "gz") {
        let packed = std::mem::take(&mut bytes);
        MultiGzDecoder::new(packed.as_slice())
            .read_to_end(&mut bytes)
            .unwrap();
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A folder with `oai_dc.xsd`, and the schemas that it imports under the names that it expects.
fn schemas() -> TempDir {
    let folder = TempDir::new().unwrap();
    let address = Regex::new(r#"schemaLocation="http://www.w3.org/[^"]*xml.xsd""#).unwrap();
    for (name, source) in [
        ("oai_dc.xsd", "folio-oai_dc.xsd"),
        ("simpledc20021212.xsd", "folio-simpledc20021212.xsd"),
        ("xml.xsd", "xml_namespace.xsd"),
    ] {
        let schema = fs::read_to_string(data(&format!("xsd/{source}"))).unwrap();
        let schema = address.replace(&schema, r#"schemaLocation="xml.xsd""#);
        fs::write(folder.path().join(name), schema.as_bytes()).unwrap();
    }
    folder
}

/// The numbers of the `oai_dc` records of a response that are valid.
fn valid_records(response: &str, schemas: &Path) -> BTreeSet<usize> {
    let record = Regex::new(r"(?s)<(\w+:dc|dc)([\s>].*?</(?:\w+:)?dc>)").unwrap();
    let folder = TempDir::new().unwrap();
    let mut xmllint = Command::new("xmllint");
    xmllint
        .args(["--noout", "--nonet", "--schema"])
        .arg(schemas.join("oai_dc.xsd"));
    for (number, found) in record.captures_iter(response).enumerate() {
        let mut text = format!("<{}", &found[1]);
        // The envelope may have declared these for its records.
        for (prefix, namespace) in [
            ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
            ("dc", "http://purl.org/dc/elements/1.1/"),
            ("oai_dc", "http://www.openarchives.org/OAI/2.0/oai_dc/"),
        ] {
            if !found[2]
                .split('>')
                .next()
                .unwrap()
                .contains(&format!("xmlns:{prefix}="))
            {
                write!(text, r#" xmlns:{prefix}="{namespace}""#).unwrap();
            }
        }
        fs::write(folder.path().join(number.to_string()), text + &found[2]).unwrap();
        xmllint.arg(number.to_string());
    }
    let verdicts = xmllint
        .current_dir(&folder)
        .output()
        .expect("xmllint is installed")
        .stderr;
    let verdicts = String::from_utf8_lossy(&verdicts);
    verdicts
        .lines()
        .filter_map(|line| line.strip_suffix(" validates")?.parse().ok())
        .collect()
}

/// Fixes every response, and returns how many records were valid and how many links were made.
fn fix_all(options: &[&str]) -> (usize, usize) {
    let schemas = schemas();
    let link = Regex::new(LINK).unwrap();
    let well_formed = Regex::new(WELL_FORMED).unwrap();
    let links = |text: &str| -> BTreeSet<String> {
        // A link that was escaped twice is no new one once that is fixed.
        link.find_iter(
            &text
                .replace("&#38;", "&amp;")
                .replace("&amp;amp;", "&")
                .replace("&amp;", "&"),
        )
        .map(|found| found.as_str().into())
        .collect()
    };
    let mut valid_count = 0;
    let mut link_count = 0;
    for name in ["harvests", "oai"] {
        let out = TempDir::new().unwrap();
        let arguments = ["fix", &data(name), "-o", out.path().to_str().unwrap()];
        let outcome = offprint([&arguments, options].concat());
        assert!(outcome.code < 2, "{outcome:?}");
        for path in files(data(name)) {
            let before = read(&path);
            let after = read(&out.path().join(path.file_name().unwrap()));
            let valid = valid_records(&before, schemas.path());
            let spoilt = &valid - &valid_records(&after, schemas.path());
            assert!(spoilt.is_empty(), "{}: records {spoilt:?}", path.display());
            valid_count += valid.len();
            for made in &links(&after) - &links(&before) {
                let is_sound = well_formed.is_match(&made) && !made.contains("/123456789/");
                assert!(is_sound, "{}: {made}", path.display());
                link_count += 1;
            }
        }
    }
    (valid_count, link_count)
}

#[test]
#[ignore = "needs outside data and xmllint"]
fn valid_records_stay_valid_and_every_new_link_is_well_formed() {
    let (valid, links) = fix_all(&[]);
    assert!(
        valid > 1000 && links > 100,
        "{valid} valid records, {links} links"
    );
    eprintln!("{valid} valid records, {links} links");
}

#[test]
#[ignore = "needs outside data and xmllint"]
fn they_also_do_under_a_profile_that_wants_other_elements() {
    assert!(fix_all(&["--profile", "srap"]).0 > 1000);
}
