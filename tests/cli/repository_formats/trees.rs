//! The formats that are read into SWAP's entities.

use offprint_crosswalk::summary::Summary;
use tempfile::TempDir;

use super::{copies, example, record, rows};
use crate::support::{files, offprint, pipe};

const EPRINTS: &str = "formats/eprints.xml";
const XOAI: &str = "formats/xoai.xml";
const MODS: &str = "formats/mods.xml";

/// An element of xoai's schema `dc` with one value, and the element that it is put before.
fn dc_field(element: &str, qualifier: &str, value: &str) -> String {
    format!(
        "<element name='{element}'><element name='{qualifier}'><element name='none'>\
         <field name='value'>{value}</field></element></element></element><element name=\"title\">"
    )
}

#[test]
fn the_trees_are_valid_swap() {
    for name in [EPRINTS, XOAI, MODS] {
        pipe(example(name, &[]), ["check", "-", "--profile", "swap"]).exits(0);
    }
}

#[test]
fn the_documents_of_eprints_are_versions_with_copies() {
    let text = example(EPRINTS, &[]);
    assert_eq!(
        copies(&text),
        [
            "88/2/published.pdf until 2090-06-30",
            "88/1/accepted.pdf open"
        ]
    );
    let query = "SELECT ?version ?copy ?licence {
        ?e srap:versionType ?version ; eprint:isManifestedAs/eprint:isAvailableAs ?copy ; eprint:version 'accepted' .
        ?copy dcterms:license ?licence }";
    assert_eq!(
        rows(&text, query),
        [
            "http://purl.org/coar/version/c_ab4af688f83e57aa,https://repo.example/88/1/accepted.pdf,\
          https://creativecommons.org/licenses/by/4.0/"
        ]
    );
    let record = record(&text);
    let summary = Summary::of(&record.set);
    let published = summary.main_version();
    assert_eq!(record.id, "https://repo.example/id/eprint/88");
    assert_eq!(published.uri, Some("https://doi.org/10.5555/shore.88"));
    assert_eq!(
        published.citation.container.as_deref(),
        Some("Shore Studies")
    );
    assert_eq!(published.citation.last_page.as_deref(), Some("58"));
    assert_eq!(
        summary.authors[0].identifiers,
        ["https://orcid.org/0000-0002-1825-0097"]
    );
}

#[test]
fn an_open_supplement_or_thumbnail_is_no_open_copy() {
    let closed = example(EPRINTS, &[("<security>public", "<security>validuser")]);
    assert_eq!(rows(&closed, "no-open-copy").len(), 1);
    assert_eq!(rows(&example(EPRINTS, &[]), "open-copies").len(), 1);
}

#[test]
fn only_a_date_of_publication_is_taken_for_one() {
    let date = |name, changes: &[(&str, &str)]| {
        let record = record(&example(name, changes));
        Summary::of(&record.set).date.map(str::to_owned)
    };
    assert_eq!(
        date(EPRINTS, &[("2021-06<", "2021-06-00<")]).unwrap(),
        "2021-06"
    );
    assert_eq!(
        date(
            EPRINTS,
            &[("published</date_type>", "submitted</date_type>")]
        ),
        None
    );
    assert_eq!(date(XOAI, &[("\"issued\"", "\"submitted\"")]), None);
    assert_eq!(date(MODS, &[(">2021-06<", ">c2021<")]).unwrap(), "2021");
}

#[test]
fn the_policies_and_fields_of_dspace_decide_who_may_read_a_file() {
    let [first, second] = ["bitstreams/1/download", "bitstreams/2/download"];
    let expected = |state: &str| {
        [
            format!("{first} {state}"),
            format!("{second} until 2090-06-30"),
        ]
    };
    assert_eq!(copies(&example(XOAI, &[])), expected("open"));
    assert_eq!(
        copies(&example(XOAI, &[("Anonymous", "Staff")])),
        expected("not open")
    );
    for (element, qualifier) in [("embargo", "liftdate"), ("date", "available")] {
        let text = example(
            XOAI,
            &[(
                "<element name=\"title\">",
                &dc_field(element, qualifier, "2080-01-01"),
            )],
        );
        assert_eq!(copies(&text), expected("until 2080-01-01"));
        assert_eq!(rows(&text, "open-copies"), [""; 0]);
    }
    let forever = example(
        XOAI,
        &[(
            "<element name=\"title\">",
            &dc_field("embargo", "terms", "forever"),
        )],
    );
    assert_eq!(rows(&forever, "open-copies"), [""; 0]);
}

#[test]
fn xoai_tells_a_language_from_a_qualifier() {
    let query = "SELECT ?title (LANG(?title) AS ?tag) ?other { ?work dc:title ?title ; dcterms:alternative ?other }";
    let text = example(
        XOAI,
        &[(
            "<element name=\"title\">",
            &dc_field("title", "alternative", "Creeks"),
        )],
    );
    assert_eq!(
        rows(&text, query)[0].to_lowercase(),
        "sediment and the shape of tidal creeks,en-gb,creeks"
    );
    let without_languages = "<metadata xmlns='http://www.lyncode.com/xoai'><element name='dc'>
        <element name='title'><field name='value'>Silt</field>
        <element name='alternative'><field name='value'>Mud</field></element></element></element></metadata>";
    assert_eq!(rows(without_languages, query), ["Silt,,Mud"]);
}

#[test]
fn mods_keeps_the_work_apart_from_its_journal() {
    let text = example(MODS, &[]);
    let record = record(&text);
    let summary = Summary::of(&record.set);
    let citation = &summary.main_version().citation;
    assert_eq!(
        summary.title(),
        Some("The haul-out sites of grey seals: three winters on a changing shore")
    );
    assert_eq!(summary.subjects[0].label, "Gray seal--North Sea");
    assert_eq!(summary.authors[0].affiliations, ["University of Eastwick"]);
    assert_eq!(
        [&citation.container, &citation.issn, &citation.volume]
            .map(|part| part.as_deref().unwrap()),
        ["Shore Studies", "0317-8471", "12"]
    );
    assert_eq!(record.id, "https://repo.example/90");
    assert_eq!(copies(&text), ["90/seals.pdf open"]);
}

#[test]
fn a_finding_names_the_element_and_a_fix_edits_it() {
    let text = example(
        MODS,
        &[
            (">2021-06<", ">June 2021<"),
            ("Tideline Press", "Tideline\u{200b} Press"),
        ],
    );
    let report = pipe(&text, ["check", "-", "--notes"]).stdout;
    assert!(
        report.contains(": publisher holds") && !report.contains("dc:publisher"),
        "{report}"
    );
    assert_eq!(pipe(text, ["fix", "-"]).exits(0).stdout, example(MODS, &[]));
}

#[test]
fn private_values_and_withdrawn_items_are_not_published() {
    fn all_text(folder: &std::path::Path) -> String {
        let text = |path: &std::path::PathBuf| match std::fs::read(path) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(_) => all_text(path),
        };
        files(folder).iter().map(text).collect()
    }
    let folder = TempDir::new().unwrap();
    let [repo, site] = ["repo", "site"].map(|name| folder.path().join(name).display().to_string());
    let withdrawn = [
        (">archive<", ">deletion<"),
        ("eprint/88", "eprint/89"),
        ("Haul-out", "Recalled"),
    ];
    let secrets = ["samir@repo.example", "final proofs", "night desk"];
    let mut converted = String::new();
    for text in [
        example(EPRINTS, &[]),
        example(XOAI, &[]),
        example(EPRINTS, &withdrawn),
    ] {
        pipe(&text, ["load", "-", "--repo", &repo]).exits(0);
        converted += &pipe(&text, ["convert", "-", "--to", "ntriples"])
            .exits(0)
            .stdout;
    }
    offprint([
        "publish",
        "--repo",
        &repo,
        "--base",
        "https://x.example/",
        "-o",
        &site,
    ])
    .exits(0);
    let published = all_text(site.as_ref());
    assert!(published.contains("Haul-out") && published.contains("tidal creeks"));
    for secret in secrets.into_iter().chain(["Recalled"]) {
        assert!(
            converted.contains(secret) && !published.contains(secret),
            "{secret}"
        );
    }
}

#[test]
fn a_grant_is_listed_with_its_own_funder() {
    let grant = |agency, number| {
        format!("<item><agency>{agency}</agency><grant_number>{number}</grant_number></item>")
    };
    let funders = [
        grant("Tide Trust", "T1"),
        grant("Tide Trust", "T2"),
        grant("Wave Fund", ""),
    ]
    .concat();
    let found = rows(
        &example(EPRINTS, &[("<item>Coastal Science Fund</item>", &funders)]),
        "works-by-funder",
    );
    let pairs: Vec<_> = found
        .iter()
        .map(|row| row.split(',').step_by(2).collect::<Vec<_>>())
        .collect();
    assert_eq!(
        pairs,
        [
            ["Tide Trust", "T1"],
            ["Tide Trust", "T2"],
            ["Wave Fund", ""]
        ]
    );
}
