//! A safe fix makes no dead link, deletes nothing that differs, and leaves a valid file valid.

use std::fs;

use offprint::Profile;
use tempfile::TempDir;

use crate::support::{offprint, pipe};

const NAMESPACES: &str = r#"xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:dcterms="http://purl.org/dc/terms/" xmlns:bibo="http://purl.org/ontology/bibo/"
  xmlns:eprint="http://purl.org/eprint/terms/" xmlns:x="urn:example:schema"
  xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/""#;

fn record(container: &str, fields: &str) -> String {
    format!(
        "<{container} {NAMESPACES}>\n  <dc:title>Eel traps</dc:title>\n  <dc:date>2020</dc:date>\n  \
         <dc:identifier>https://repo.example/1</dc:identifier>\n  {fields}\n</{container}>\n"
    )
}

fn deposit(statements: &str) -> String {
    format!(
        r#"<e:descriptionSet xmlns:e="http://purl.org/eprint/epdcx/2006-11-16/"><e:description>
{statements}</e:description></e:descriptionSet>"#
    )
}

fn fixed(text: &str, options: &[&str]) -> String {
    let outcome = pipe(text, [&["fix", "-"], options].concat());
    assert!(outcome.code < 2, "{outcome:?}");
    outcome.stdout
}

fn rules(text: &str, options: &[&str]) -> Vec<String> {
    let sparse = "--ignore=missing-creator,missing-date,missing-type";
    let report = pipe(
        text,
        [&["check", "-", "--format=json", sparse], options].concat(),
    )
    .json();
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .map(|finding| finding["rule"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_flawed_doi_is_reported_and_corrected_only_when_asked() {
    for doi in [
        "10.5555/eel-1.",
        "doi:10.5555/eel-1;",
        "10.5555/ eel-1",
        "10.5555/eel-1&#x200B;",
        "10.5555/eel–1",
        "10.5555/10.5555/eel-1",
    ] {
        let text = record(
            "oai_dc:dc",
            &format!("<dc:identifier>{doi}</dc:identifier>"),
        );
        assert_eq!(rules(&text, &[]), ["quality/bad-identifier"], "{doi}");
        for options in [&[][..], &["--profile=dc"], &["--ignore=quality"]] {
            assert_eq!(fixed(&text, options), text, "{options:?}");
        }
        assert_eq!(
            fixed(&text, &["--unsafe"]),
            text.replace(doi, "https://doi.org/10.5555/eel-1")
        );
    }
}

#[test]
fn what_cannot_resolve_never_becomes_a_link() {
    for identifier in [
        "10.5555/eel.v%vi%i.30",
        "hdl:123456789/12",
        "0000-0002-1825-0098",
    ] {
        let text = record(
            "oai_dc:dc",
            &format!("<dc:identifier>{identifier}</dc:identifier>"),
        );
        assert_eq!(
            rules(&text, &[]),
            ["quality/bad-identifier"],
            "{identifier}"
        );
        assert_eq!(fixed(&text, &["--unsafe"]), text);
        assert_eq!(fixed(&text, &["--unsafe", "--profile=dc"]), text);
    }
}

#[test]
fn a_space_in_an_address_is_encoded_only_in_the_name_of_a_file() {
    let linked = |uri: &str| record("record", &format!(r#"<dc:relation rdf:resource="{uri}"/>"#));
    for uri in [
        "https://doi.org/10.5555/ eel.pdf",
        "https://hdl.handle.net/1842/ 12",
        "https://orcid.org/0000 0002 1825 0097",
        "https://repo.example/1 (accessed in May)",
        "https://repo.example/1 https://repo.example/1.pdf",
    ] {
        assert_eq!(fixed(&linked(uri), &[]), linked(uri));
    }
    let file = linked("https://repo.example/eel traps.pdf");
    assert_eq!(
        fixed(&file, &[]),
        file.replace("eel traps.pdf", "eel%20traps.pdf")
    );
}

#[test]
fn a_twin_that_differs_in_its_markup_stays() {
    for fields in [
        r#"<dc:subject path="A > B">Eels</dc:subject><dc:subject path="A > C">Eels</dc:subject>"#,
        "<dc:subject path='A >'>Eels</dc:subject><dc:subject path='A >' n='2'>Eels</dc:subject>",
        "<dc:subject>Eels</dc:subject><dc:subject><!-- by hand -->Eels</dc:subject>",
        r#"<dc:subject scheme=">" code="597"/>"#,
    ] {
        let text = record("oai_dc:dc", fields);
        assert_eq!(fixed(&text, &["--unsafe"]), text);
    }
    let twin = r#"<dc:subject path="A > B">Eels</dc:subject>"#;
    assert_eq!(
        fixed(&record("oai_dc:dc", &twin.repeat(2)), &[]),
        record("oai_dc:dc", twin)
    );

    let subject = |more: &str| {
        format!(
            r#"<e:statement e:propertyURI="http://purl.org/dc/terms/subject"{more}>
               <e:valueString>Eels</e:valueString></e:statement>"#
        )
    };
    let text = deposit(&(subject("") + &subject(r#" rank="2""#)));
    assert_eq!(fixed(&text, &[]), text);
    assert_eq!(
        fixed(&deposit(&subject("").repeat(2)), &[])
            .matches("Eels")
            .count(),
        1
    );
}

#[test]
fn one_foreign_term_does_not_choose_the_profile() {
    let profile = |text: &str| pipe(text, ["check", "-"]).stdout;
    for container in ["oai_dc:dc", "record"] {
        for field in [
            "<bibo:volume>4</bibo:volume>",
            "<bibo:volume>4</bibo:volume><bibo:issue>1</bibo:issue>",
            "<dcterms:funder>Upland Trust</dcterms:funder>",
            "<dcterms:embargoDate>2030-01-01</dcterms:embargoDate>",
            "<eprint:status>PeerReviewed</eprint:status>",
        ] {
            let text = record(container, field);
            assert!(
                profile(&text).contains("against dc:"),
                "{container} {field}"
            );
            assert_eq!(fixed(&text, &[]), text);
        }
    }
    let qualified = |fields| {
        record("record", fields)
            .replace("<dc:", "<dcterms:")
            .replace("</dc:", "</dcterms:")
    };
    assert!(profile(&qualified("<bibo:volume>4</bibo:volume>")).contains("against dc:"));
    let article = qualified("<bibo:volume>4</bibo:volume><bibo:issue>1</bibo:issue>");
    assert!(profile(&article).contains("against srap-2025:"));
}

#[test]
fn an_element_keeps_the_name_that_its_schema_may_demand() {
    for profile in [
        "--profile=srap",
        "--profile=srap-2022",
        "--profile=srap-2025",
    ] {
        let simple = record("oai_dc:dc", "");
        assert_eq!(fixed(&simple, &[profile, "--unsafe"]), simple);
        let own = record("x:thesis", "");
        assert_eq!(fixed(&own, &[profile]), own);
        assert!(fixed(&own, &[profile, "--unsafe"]).contains("<dcterms:title>"));
        assert!(fixed(&record("record", ""), &[profile]).contains("<dcterms:title>"));
    }
}

#[test]
fn an_empty_element_that_its_schema_may_demand_stays() {
    let own = record("x:thesis", "<dc:creator/>");
    assert_eq!(fixed(&own, &[]), own);
    assert!(!fixed(&record("oai_dc:dc", "<dc:creator/>"), &[]).contains("dc:creator"));
    let only = deposit(r#"<e:statement e:propertyURI="http://purl.org/dc/terms/subject"/>"#);
    assert_eq!(fixed(&only, &[]), only);
}

#[test]
fn values_that_are_split_keep_their_order_and_their_field() {
    let in_oai_dc = |name: &str| format!("  <dc:creator xml:lang='en'>{name}</dc:creator>\n");
    let in_dspace = |name: &str| {
        format!("  <dcvalue element='contributor' qualifier='author'>{name}</dcvalue>\n")
    };
    let oai_dc = |names: &[&str]| {
        let fields: String = names.iter().map(|name| in_oai_dc(name)).collect();
        record("oai_dc:dc", fields.trim())
    };
    let dspace = |names: &[&str]| {
        let fields: String = names.iter().map(|name| in_dspace(name)).collect();
        format!("<dublin_core>\n{fields}</dublin_core>\n")
    };
    let packed = ["Ash, A.; Birch, B.; Cole, C.", "Dale, D."];
    let apart = ["Ash, A.", "Birch, B.", "Cole, C.", "Dale, D."];
    assert_eq!(fixed(&oai_dc(&packed), &[]), oai_dc(&packed));
    assert_eq!(fixed(&oai_dc(&packed), &["--unsafe"]), oai_dc(&apart));
    assert_eq!(fixed(&dspace(&packed), &["--unsafe"]), dspace(&apart));
}

#[test]
fn the_quality_rules_run_beside_a_named_profile_only_when_asked() {
    let table = "dc.title,dc.subject,dc.identifier\nDunes,marram; erosion,https://repo.example/4\n";
    assert_eq!(rules(table, &["--from=csv"]), ["quality/several-values"]);
    assert_eq!(rules(table, &["--from=csv", "--profile=dc"]), [""; 0]);
    let asked = rules(table, &["--from=csv", "--profile=dc", "--with=quality"]);
    assert_eq!(asked, ["quality/several-values"]);
    let turtle = r#"<urn:x:1> <http://purl.org/dc/terms/subject> "marram; erosion" ."#;
    let own = [
        "--from=turtle",
        "--shapes=examples/own-profile/reports.csv",
        "--with=quality",
    ];
    assert!(rules(turtle, &own).contains(&asked[0]));
    assert!(!rules(turtle, &own[..2]).contains(&asked[0]));
    offprint(["explain", "quality/several-values"]).exits(0);
}

#[test]
fn an_unknown_fix_in_shapes_gets_a_warning_with_its_line() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("own.ttl");
    let shapes = Profile::Dc
        .shapes()
        .turtle()
        .replace(r#"fix "date""#, r#"fix "dates""#);
    let line = shapes
        .lines()
        .position(|line| line.contains(r#""dates""#))
        .unwrap()
        + 1;
    fs::write(&path, shapes).unwrap();
    let outcome = pipe(
        record("record", ""),
        ["check", "-", "--shapes", path.to_str().unwrap()],
    );
    let warning = outcome.exits(0).stderr;
    assert!(warning.contains(&format!("own.ttl:{line}:")), "{warning}");
    assert!(
        warning.contains(r#""dates" names no fix; the nearest is "date""#),
        "{warning}"
    );
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_extended_attributes() {
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let path = folder.path().join("record.xml");
    fs::write(
        &path,
        record("oai_dc:dc", "<dc:language>English</dc:language>"),
    )
    .unwrap();
    xattr::set(&path, "user.checked-by", b"cataloguing").unwrap();
    offprint(["fix", path.to_str().unwrap()]).exits(0);
    assert!(fs::read_to_string(&path).unwrap().contains(">en<"));
    assert_eq!(
        xattr::get(&path, "user.checked-by").unwrap().unwrap(),
        b"cataloguing"
    );
}
