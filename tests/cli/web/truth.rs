//! What is published is true: dates, embargoes, access, names and DOIs.

use std::path::Path;

use serde_json::{Value, json};

use super::client::Served;
use super::{between, has, links, page, text};
use crate::support::{data, files, offprint, pipe};

const ITEM: &str = "https://repo.example/1";

/// The page of a record as `publish` writes it.
struct Page(String);

impl Page {
    fn of(record: &str) -> Self {
        let site = tempfile::tempdir().unwrap();
        pipe(
            record,
            [
                "publish",
                "-",
                "--base",
                "https://site.example/",
                "-o",
                text(site.path()),
            ],
        )
        .exits(0);
        let folder = files(site.path().join("records"))
            .into_iter()
            .find(|path| path.is_dir());
        Self(std::fs::read_to_string(folder.unwrap().join("index.html")).unwrap())
    }

    fn tags(&self, name: &str) -> Vec<&str> {
        between(
            &self.0,
            &format!("name=\"citation_{name}\" content=\""),
            "\"",
        )
    }

    fn schema_org(&self) -> Value {
        let script = between(
            &self.0,
            "<script type=\"application/ld+json\">",
            "</script>",
        );
        serde_json::from_str(script[0]).unwrap()
    }
}

/// A table with one row, which has these fields beside a title and an address.
fn row(fields: &[(&str, &str)]) -> String {
    let names: Vec<_> = fields.iter().map(|(name, _)| *name).collect();
    let values: Vec<_> = fields
        .iter()
        .map(|(_, value)| format!("\"{value}\""))
        .collect();
    format!(
        "dc.title,dc.identifier.uri,{}\nSeals,{ITEM},{}\n",
        names.join(","),
        values.join(",")
    )
}

fn converted(record: &str, profile: &str) -> String {
    pipe(record, ["convert", "-", "--as", profile, "--to", "turtle"])
        .exits(0)
        .stdout
}

#[test]
fn the_day_of_deposit_is_the_online_date_only() {
    const STAMP: &str = "2023-05-04T10:11:12Z";
    for (created, published) in [("", &[][..]), ("1987", &["1987"])] {
        let record = row(&[
            ("dc.date.accessioned", STAMP),
            ("dc.date.available", STAMP),
            ("dc.date.created", created),
        ]);
        let page = Page::of(&record);
        assert_eq!(page.tags("publication_date"), published);
        assert_eq!(
            page.schema_org()["datePublished"].as_str(),
            published.first().copied()
        );
        assert_eq!(page.tags("online_date"), ["2023/05/04"]);
        assert!(!converted(&record, "simple-dc").contains("2023"));
        assert!(!converted(&record, "srap-2022").contains("dcterms:date \"2023"));
    }
}

#[test]
#[ignore = "needs OFFPRINT_TEST_DATA"]
fn a_harvested_record_with_stamps_and_one_plain_date_has_that_year() {
    let harvests = data("harvests");
    let convert = |options: &[&str]| offprint(["convert", &harvests].iter().chain(options)).stdout;
    let written = convert(&["--to", "oai-dc"]);
    let published: Vec<Value> =
        serde_json::from_str(&convert(&["--as", "schema-org", "--to", "jsonld"])).unwrap();
    let records = between(&written, "<oai_dc:dc", "</oai_dc:dc>");
    assert_eq!(records.len(), published.len());
    let mut compared = 0;
    for (record, work) in records.iter().zip(&published) {
        let dates = between(record, "<dc:date", "</dc:date>").into_iter();
        let dates = dates.filter_map(|date| Some(date.split_once('>')?.1));
        let dates = dates.filter(|date| date.starts_with(|c: char| c.is_ascii_digit()));
        let (stamps, plain): (Vec<_>, Vec<_>) = dates.partition(|date| date.contains(':'));
        if let ([_, ..], [date]) = (&stamps[..], &plain[..]) {
            assert_eq!(
                work["datePublished"].as_str().map(|d| &d[..4]),
                Some(&date[..4]),
                "{record}"
            );
            compared += 1;
        }
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn an_embargoed_file_is_offered_nowhere() {
    let record = |end| {
        row(&[
            ("dc.rights", "info:eu-repo/semantics/openAccess"),
            ("dc.embargo.liftdate", end),
            ("dc.identifier.url", "https://repo.example/files/seals.pdf"),
            (
                "dc.relation.uri",
                "https://repo.example/bitstream/1/seals.pdf?sequence=1",
            ),
        ])
    };
    let folder = tempfile::tempdir().unwrap();
    let server = Served::start(&["--repo", text(folder.path())]);
    for (end, badge) in [
        ("30 June 2990", "Embargoed until 30 June 2990"),
        ("forever", "Embargoed<"),
    ] {
        super::load(folder.path(), &record(end));
        let response = server.get(&page(ITEM));
        let header = response.headers["link"].clone();
        let html = response.is(200);
        has(&html, &[badge, "\"isAccessibleForFree\":false"]);
        let others = ["linkset", "schema.jsonld"]
            .map(|e| server.get(&format!("{}.{e}", page(ITEM))).is(200));
        for answer in [header, html].iter().chain(&others) {
            assert!(
                !answer.contains("seals.pdf") && !answer.contains("Open access"),
                "{answer}"
            );
        }
        has(
            &server.get("?access=embargoed").is(200),
            &["1 record found"],
        );
        let oai = server
            .get("oai?verb=ListRecords&metadataPrefix=oai_dc")
            .is(200);
        assert!(
            oai.contains("embargoedAccess") && !oai.contains("openAccess"),
            "{oai}"
        );
    }
    let page = Page::of(&record("30 June 2010"));
    assert_eq!(
        page.tags("pdf_url"),
        ["https://repo.example/files/seals.pdf"]
    );
    has(&page.0, &["Open access", "rel=\"item\"", "sequence=1"]);
}

#[test]
fn an_embargo_reaches_the_crosswalks() {
    let record = row(&[
        ("dc.date.issued", "2024"),
        ("dc.date.embargo", "June 30, 2990"),
    ]);
    has(
        &converted(&record, "simple-dc"),
        &["info:eu-repo/date/embargoEnd/2990-06-30", "embargoedAccess"],
    );
    has(
        &converted(&record, "srap-2022"),
        &["fabio:hasEmbargoDate \"2990-06-30\"", "c_f1cf"],
    );
    has(
        &converted(&record, "srap-2025"),
        &["srap:embargoDateRange \"../2990-06-30\"", "c_f1cf"],
    );
}

#[test]
fn the_embargo_of_a_work_holds_for_a_copy_that_is_called_open() {
    let thesis = std::fs::read_to_string("examples/thesis.dctext").unwrap();
    let thesis = thesis
        .replace("access:ClosedAccess", "access:OpenAccess")
        .replace("2031-", "2011-");
    let embargo = "dc:date ) LiteralValueString ( \"info:eu-repo/date/embargoEnd/2990-06-30";
    let record = thesis.replace(
        "eprint:grantNumber ) LiteralValueString ( \"URT-2019-044",
        embargo,
    );
    assert!(
        Page::of(&thesis).0.contains("thesis.pdf") && !Page::of(&record).0.contains("thesis.pdf")
    );
    assert!(converted(&thesis, "srap-2025").contains("c_abf2"));
    assert!(!converted(&record, "srap-2025").contains("c_abf2"));
}

#[test]
fn the_stricter_of_two_access_rights_is_published() {
    let record = row(&[(
        "dc.rights",
        "info:eu-repo/semantics/openAccess||info:eu-repo/semantics/closedAccess",
    )]);
    let page = Page::of(&record);
    assert!(page.0.contains(">Closed<") && !page.0.contains("Open access"));
    assert_eq!(page.schema_org()["isAccessibleForFree"], false);
    let outcome = pipe(&record, ["convert", "-", "--to", "oai-dc"]).exits(0);
    assert!(outcome.stdout.contains("closedAccess") && !outcome.stdout.contains("openAccess"));
    has(
        &outcome.stderr,
        &["access rights that the record contradicts"],
    );
    let srap = converted(&record, "srap-2025");
    assert!(
        srap.contains("c_14cb") && !srap.contains("c_abf2"),
        "{srap}"
    );
}

#[test]
fn the_saved_queries_call_no_copy_open_during_its_embargo() {
    let thesis = std::fs::read_to_string("examples/thesis.dctext").unwrap();
    let thesis = thesis.replace("access:ClosedAccess", "access:OpenAccess");
    for (end, is_open) in [
        ("2931-01-01", false),
        ("1 May 2931", false),
        ("2011-01-01", true),
    ] {
        let record = thesis.replace("2031-01-01", end);
        let ask = |query| {
            pipe(&record, ["query", query, "-", "--format", "csv"])
                .exits(0)
                .stdout
        };
        assert_eq!(ask("open-copies").contains("thesis.pdf"), is_open, "{end}");
        assert_eq!(
            ask("no-open-copy").contains("Peat, fire"),
            !is_open,
            "{end}"
        );
    }
}

#[test]
fn the_rights_section_of_a_deposit_holds_for_its_file() {
    let deposit = std::fs::read_to_string("tests/fixtures/embargo-in-mets-rights.xml").unwrap();
    let deposit = deposit.replace("1/marsh.pdf", "https://repo.example/marsh.pdf");
    let page = Page::of(&deposit);
    has(&page.0, &["Embargoed until 1 July 2099"]);
    assert!(!page.0.contains("marsh.pdf") && page.tags("publication_date").is_empty());
    has(
        &converted(&deposit, "srap-2022"),
        &["fabio:hasEmbargoDate \"2099-07-01\""],
    );
    assert_eq!(
        Page::of(&deposit.replace("2099", "2009")).tags("pdf_url"),
        ["https://repo.example/marsh.pdf"]
    );
}

#[test]
fn a_rights_section_changes_neither_findings_nor_fixes() {
    let deposit = std::fs::read_to_string("tests/fixtures/embargo-in-mets-rights.xml").unwrap();
    let without = deposit.replace("amdSec", "x").replace("rightsMD", "y");
    let (start, end) = (without.find("<x ").unwrap(), without.find("</x>").unwrap());
    let without = [&without[..start], &without[end + "</x>".len()..]].concat();
    let check = |record: &str| pipe(record, ["check", "-", "--notes"]).stdout;
    assert_eq!(check(&deposit), check(&without));

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mets.xml");
    std::fs::write(&file, deposit.replace("ScholarlyWork", "ScholarlyWork/")).unwrap();
    offprint([Path::new("fix"), &file]);
    let fixed = std::fs::read_to_string(&file).unwrap();
    assert!(
        !fixed.contains("ScholarlyWork/") && !fixed.contains("Copy"),
        "{fixed}"
    );
    assert_eq!(
        between(&fixed, "<amdSec", "</mets>"),
        between(&deposit, "<amdSec", "</mets>")
    );
}

#[test]
fn an_affiliation_is_no_author_and_a_ministry_no_person() {
    let record = row(&[
        (
            "dc.creator[en]",
            "Zorenko, Daryna; Institute of Ice, Westhaven||Ministry of Rivers, Coasts and Harbours",
        ),
        (
            "dc.creator[uk]",
            "Зоренко, Дарина; Інститут льоду||Міністерство річок",
        ),
    ]);
    let page = Page::of(&record);
    assert_eq!(
        page.tags("author"),
        ["Zorenko, Daryna", "Ministry of Rivers, Coasts and Harbours"]
    );
    assert_eq!(
        page.tags("author_institution"),
        ["Institute of Ice, Westhaven"]
    );
    let authors = &page.schema_org()["author"];
    let person = json!({
        "@type": "Person", "name": "Zorenko, Daryna", "alternateName": "Зоренко, Дарина",
        "givenName": "Daryna", "familyName": "Zorenko",
        "affiliation": { "@type": "Organization", "name": "Institute of Ice, Westhaven" },
    });
    assert_eq!(authors[0], person);
    assert_eq!(authors[1]["@type"], "Organization");
    let srap = converted(&record, "srap-2025");
    has(
        &srap,
        &[
            "srap:name \"Zorenko, Daryna\"",
            "srap:affiliation",
            "srap:Organization",
        ],
    );
    assert!(!srap.contains("Зоренко"));
    has(
        &converted(&record, "srap-2022"),
        &["dcterms:affiliation \"Institute of Ice, Westhaven\""],
    );
}

#[test]
fn a_thesis_keeps_its_university() {
    const UNIVERSITY: &str = "University of Eastwick";
    for field in [
        "thesis.degree.grantor",
        "dc.degree.grantor",
        "etd.degree.grantor",
        "dc.publisher.institution",
    ] {
        let record = row(&[
            ("dc.type", "Thesis"),
            ("dc.publisher", "Eastwick Library"),
            (field, UNIVERSITY),
        ]);
        let page = Page::of(&record);
        assert_eq!(
            page.tags("dissertation_institution"),
            [UNIVERSITY],
            "{field}"
        );
        has(&page.0, &[&format!("<dd>{UNIVERSITY}")]);
        for profile in ["simple-dc", "srap-2022", "srap-2025"] {
            has(&converted(&record, profile), &[UNIVERSITY]);
        }
    }
}

#[test]
fn only_a_well_formed_doi_is_a_link() {
    for (written, doi) in [
        ("10.5555/eel.14", Some("10.5555/eel.14")),
        ("DOI 10.5555/eel.14", Some("10.5555/eel.14")),
        (
            "https://doi.org/https://doi.org/10.5555/eel.14",
            Some("10.5555/eel.14"),
        ),
        ("10.5555/eel.14.", None),
        ("https://doi.org/10.5555/eel.14.", None),
        ("10.5555/ eel.14", None),
        ("https://doi.org/10.5555/%20eel.14", None),
        ("10.5555/eel.14\u{200b}", None),
        ("10.5555/eel–14", None),
        ("10.5555/10.5555/eel.14", None),
        ("10.5555/eel.v%vi%i.14", None),
    ] {
        let page = Page::of(&row(&[
            ("dc.identifier.doi", written),
            ("dc.relation", written),
        ]));
        assert_eq!(page.tags("doi"), doi.as_slice(), "{written}");
        let mut targets = links(&page.0);
        targets.extend(
            between(&page.0, "\"url\":\"", "\"")
                .into_iter()
                .map(str::to_owned),
        );
        targets.retain(|target| target.contains("doi.org"));
        targets.dedup();
        assert_eq!(
            targets,
            doi.map(|doi| format!("https://doi.org/{doi}")).as_slice(),
            "{written}"
        );
    }
}
