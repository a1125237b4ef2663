//! `offprint convert --to openaire` and `--to datacite`. Their schemas are in `tests/peers`.

use crate::citations::record;
use crate::support::{Outcome, offprint, pipe};

const COMPLETE: [(&str, &str); 7] = [
    ("title", "Tides"),
    ("creator", "Lind, Ann"),
    ("publisher", "Tideline Press"),
    ("date", "2004-05-03"),
    ("type", "info:eu-repo/semantics/article"),
    ("identifier", "doi:10.5555/7"),
    ("rights", "info:eu-repo/semantics/openAccess"),
];

fn convert(fields: &[(&str, &str)], format: &str) -> Outcome {
    pipe(record(fields), ["convert", "-", "--to", format])
}

fn with(more: &[(&str, &str)], format: &str) -> String {
    convert(&[&COMPLETE[..], more].concat(), format)
        .exits(0)
        .stdout
}

#[track_caller]
fn has(xml: &str, parts: &[&str]) {
    let lines: String = xml.lines().map(str::trim).collect();
    for part in parts {
        assert!(lines.contains(part), "no {part} in {xml}");
    }
}

#[test]
fn a_complete_record_is_written_without_a_remark() {
    let openaire = convert(&COMPLETE, "openaire").exits(0);
    has(
        &openaire.stdout,
        &[
            "<datacite:creatorName nameType=\"Personal\">Lind, Ann</datacite:creatorName>\
             <datacite:givenName>Ann</datacite:givenName><datacite:familyName>Lind<",
            "<datacite:date dateType=\"Issued\">2004-05-03<",
            "resourceTypeGeneral=\"literature\" \
             uri=\"http://purl.org/coar/resource_type/c_6501\">journal article<",
            "rightsURI=\"http://purl.org/coar/access_right/c_abf2\">open access<",
        ],
    );
    let datacite = convert(&COMPLETE, "datacite").exits(0);
    has(
        &datacite.stdout,
        &[
            "<identifier identifierType=\"DOI\">10.5555/7<",
            "<publisher>Tideline Press</publisher><publicationYear>2004<",
            "resourceTypeGeneral=\"JournalArticle\"",
        ],
    );
    assert_eq!([openaire.stderr, datacite.stderr], ["", ""]);
}

#[test]
fn each_mandatory_fact_is_reported_when_it_is_missing() {
    for (field, format, element) in [
        ("title", "openaire", "datacite:title"),
        ("creator", "openaire", "datacite:creatorName"),
        ("date", "openaire", "datacite:date"),
        ("type", "openaire", "oaire:resourceType"),
        ("identifier", "openaire", "datacite:identifier"),
        ("rights", "openaire", "datacite:rights"),
        ("title", "datacite", "title"),
        ("creator", "datacite", "creatorName"),
        ("publisher", "datacite", "publisher"),
        ("type", "datacite", "resourceType"),
        ("identifier", "datacite", "identifier"),
    ] {
        let mut fields = COMPLETE.to_vec();
        fields.retain(|(name, _)| *name != field);
        let Outcome { stdout, stderr, .. } = convert(&fields, format).exits(0);
        assert!(
            stderr.contains("warning[convert/missing-element]"),
            "{stderr}"
        );
        assert!(
            stderr.ends_with(&format!("demands:\n       1  {element}\n")),
            "{stderr}"
        );
        if format == "datacite" {
            has(&stdout, &[&format!(">(:unav)</{element}>")]);
        } else {
            assert!(
                !stdout.contains(element) && !stdout.contains("unav"),
                "{stdout}"
            );
        }
    }
}

#[test]
fn a_record_without_a_year_is_no_datacite_and_costs_only_itself() {
    let xml = format!(
        "<records>{}{}</records>",
        record(&[("title", "Ebb")]),
        record(&COMPLETE)
    );
    let folder = tempfile::tempdir().unwrap();
    let arguments = [
        "convert",
        "-",
        "--to",
        "datacite",
        "-o",
        folder.path().to_str().unwrap(),
    ];
    let stderr = pipe(xml, arguments).exits(1).stderr;
    has(
        &stderr,
        &[":1:10: error[convert/not-written]", "1  publicationYear"],
    );
    let [file] = &crate::support::files(folder.path())[..] else {
        panic!("one file");
    };
    has(&std::fs::read_to_string(file).unwrap(), &["<title>Tides<"]);
}

#[test]
fn openaire_links_to_the_repository_and_datacite_to_the_doi() {
    let handle = [("identifier", "hdl:1842/7")];
    has(
        &with(&handle, "openaire"),
        &[
            "identifierType=\"HANDLE\">https://hdl.handle.net/1842/7<",
            "alternateIdentifierType=\"DOI\">10.5555/7<",
        ],
    );
    has(
        &with(&handle, "datacite"),
        &[
            " identifierType=\"DOI\">10.5555/7<",
            "alternateIdentifierType=\"Handle\"",
        ],
    );
}

#[test]
fn nothing_under_embargo_is_open_or_has_an_address() {
    let file = "https://repo.example/7/tides.pdf";
    let until = |end| {
        [
            ("identifier", file),
            ("relation", file),
            ("source", file),
            ("date", end),
        ]
    };
    for format in ["openaire", "datacite"] {
        let xml = with(&until("info:eu-repo/date/embargoEnd/2990-01-01"), format);
        has(
            &xml,
            &[">embargoed access<", "dateType=\"Available\">2990-01-01<"],
        );
        assert!(!xml.contains(file) && !xml.contains("c_abf2"), "{xml}");
    }
    has(
        &with(
            &until("info:eu-repo/date/embargoEnd/1990-01-01"),
            "openaire",
        ),
        &[&format!(
            "c_abf2\" mimeType=\"application/pdf\">{file}</oaire:file>"
        )],
    );
}

#[test]
fn a_grant_stays_with_its_own_funder() {
    let grants = [
        ("relation", "info:eu-repo/grantAgreement/EC/FP7/11"),
        ("relation", "info:eu-repo/grantAgreement/WT//22"),
        ("relation", "info:eu-repo/grantAgreement/EC/H2020/33"),
    ];
    let pairs = [("EC", 11), ("EC", 33), ("WT", 22)].map(|(funder, number)| {
        format!("<fundingReference><funderName>{funder}</funderName><awardNumber>{number}</awardNumber></fundingReference>")
    });
    has(&with(&grants, "datacite"), &[&pairs.concat()]);
}

fn rewritten(record: &str, format: &str) -> String {
    pipe(record, ["convert", "-", "--to", format])
        .exits(0)
        .stdout
}

#[test]
fn the_grants_of_a_funder_that_is_listed_twice_stay_its_own_even_through_rdf() {
    let references = |grants: &[(&str, &str)]| {
        let each = grants.iter().map(|(funder, number)| {
            format!("<fundingReference><funderName>{funder}</funderName><awardNumber>{number}</awardNumber></fundingReference>")
        });
        each.collect::<Vec<_>>()
            .concat()
            .replace("<awardNumber></awardNumber>", "")
    };
    let grants = [
        ("Tide Fund", "T1"),
        ("Silt Trust", ""),
        ("Tide Fund", "T2"),
        ("Ash Board", "A1"),
    ];
    let record = include_str!("../../examples/formats/datacite.xml").replace(
        "<fundingReferences>",
        &format!("<fundingReferences>{}", references(&grants)),
    );
    for source in [
        rewritten(&record, "turtle"),
        rewritten(&record, "openaire"),
        record,
    ] {
        let xml = rewritten(&source, "datacite");
        for grant in grants {
            has(&xml, &[&references(&[grant])]);
        }
        assert_eq!(xml.matches("<fundingReference>").count(), 5, "{xml}");
    }
}

const OPENAIRE: &str = include_str!("../../examples/formats/openaire-4.xml");

fn open_copies(record: &str) -> String {
    pipe(record, ["query", "open-copies", "-"]).exits(0).stdout
}

#[test]
fn an_open_cover_does_not_make_a_restricted_article_open() {
    let cover = "<oaire:file accessRightsURI='http://purl.org/coar/access_right/c_abf2' \
                 objectType='other'>https://repo.example/388/cover.jpg</oaire:file><oaire:file ";
    let record = OPENAIRE
        .replace("c_abf2", "c_16ec")
        .replace(">open access<", ">restricted access<")
        .replace("<oaire:file ", cover);
    for format in ["openaire", "datacite"] {
        let xml = rewritten(&record, format);
        has(&xml, &[">restricted access<"]);
        assert!(!xml.contains("c_abf2"), "{xml}");
    }
    assert!(!open_copies(&record).contains("repo.example"));
}

#[test]
fn a_label_that_contradicts_its_uri_can_restrict_access_but_not_change_the_type() {
    for (label, written) in [("closed", "metadata only"), ("embargoed", "embargoed")] {
        let record = OPENAIRE.replace(">open access<", &format!(">{label} access<"));
        let xml = rewritten(&record, "openaire");
        has(&xml, &[&format!(">{written} access<")]);
        assert!(!xml.contains("seals.pdf"), "{xml}");
        assert!(!open_copies(&record).contains("seals.pdf"));
    }
    let record = OPENAIRE.replace(">journal article<", ">doctoral thesis<");
    has(
        &rewritten(&record, "openaire"),
        &["c_6501\">journal article<"],
    );
    has(
        &rewritten(&record, "datacite"),
        &["\"JournalArticle\">journal article<"],
    );
}

#[test]
fn openaire_has_the_version_and_licence_of_the_copy_that_is_open() {
    let convert = |format| offprint(["convert", "examples/article.xml", "--to", format]).exits(0);
    has(
        &convert("openaire").stdout,
        &[
            "<oaire:citationTitle>Journal of Coastal Studies<",
            ">open access<",
            ">SMUR</oaire:version>",
            "uri=\"https://creativecommons.org/licenses/by/4.0/\"",
            "c_16ec\" mimeType=\"application/pdf\">https://journal.example/jcs/118.pdf<",
        ],
    );
    // The DOI names the published version, which is not open.
    let datacite = convert("datacite").stdout;
    has(
        &datacite,
        &[">restricted access<", "<volume>31</volume><issue>2<"],
    );
    assert!(!datacite.contains("creativecommons"));
}

#[test]
fn text_stays_text() {
    let xml = with(&[("subject", "a &lt;b&gt; &amp; \"c\" ]]&gt;")], "datacite");
    has(&xml, &["<subject>a &lt;b&gt; &amp; \"c\" ]]&gt;</subject>"]);
}
