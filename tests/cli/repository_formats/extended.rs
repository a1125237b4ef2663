//! The formats that stay flat.

use offprint_vocab::Scheme;

use super::{copies, example, record, rows};
use crate::support::{offprint, pipe};

const RIOXX_2: &str = "formats/rioxx-2.xml";
const RIOXX_3: &str = "formats/rioxx-3.xml";

/// Fails unless a record has the identifier and the statements that its elements give as plain
/// Dublin Core, which is how they are read under a root that is not known.
pub(super) fn assert_extends_plain_reading(text: &str) {
    let roots = regex::Regex::new(r"(</?(\w+:)?)(rioxx|uketddc|thesis)([\s>])").unwrap();
    let (extended, plain) = (
        record(text),
        record(&roots.replace_all(text, "${1}other$4")),
    );
    assert_eq!(extended.id, plain.id);
    assert_ne!(extended.set, plain.set);
    for (old, new) in plain
        .set
        .descriptions
        .iter()
        .zip(&extended.set.descriptions)
    {
        assert_eq!((&old.uri, &old.id), (&new.uri, &new.id));
        assert!(new.statements.starts_with(&old.statements), "{}", plain.id);
    }
}

#[test]
fn what_plain_dublin_core_gives_is_kept() {
    let borrowed = (
        "<subject>",
        "<rights xmlns='http://purl.org/dc/elements/1.1/'>Mine</rights><subject>",
    );
    for text in [
        example(RIOXX_2, &[]),
        example(RIOXX_2, &[("https://repo.example/88/1/seals.pdf", "")]),
        example(RIOXX_3, &[]),
        example("formats/uketd.xml", &[]),
        example("formats/etd-ms.xml", &[borrowed]),
    ] {
        assert_extends_plain_reading(&text);
    }
}

#[test]
fn each_grant_stays_with_its_funder() {
    let second =
        "<rioxxterms:project funder_name='Tide Trust'>TT-1</rioxxterms:project><rioxxterms:type>";
    let found = rows(
        &example(RIOXX_2, &[("<rioxxterms:type>", second)]),
        "works-by-funder",
    );
    let pairs: Vec<_> = found
        .iter()
        .map(|row| row.split(',').step_by(2).collect::<Vec<_>>())
        .collect();
    assert_eq!(
        pairs,
        [["Coastal Science Fund", "CSF-650"], ["Tide Trust", "TT-1"]]
    );
}

#[test]
fn the_access_of_rioxx_2_follows_from_its_dates() {
    let free = "<ali:free_to_read/>";
    let later = ("start_date=\"2021-06-14\"", "start_date=\"2090-06-30\"");
    let embargo = (
        "https://creativecommons.org/licenses/by/4.0/",
        "http://www.rioxx.net/licenses/under-embargo-all-rights-reserved",
    );
    for (changes, expected) in [
        (&[][..], "open"),
        (&[(free, "")], "unknown"),
        (
            &[(free, "<ali:free_to_read ali:start_date='2090-06-30'/>")],
            "until 2090-06-30",
        ),
        (
            &[(free, "<ali:free_to_read end_date='2022-01-01'/>")],
            "unknown",
        ),
        (&[(free, ""), later], "until 2090-06-30"),
        (&[later], "open"),
        (&[(free, ""), embargo], "until ?"),
    ] {
        assert_eq!(
            copies(&example(RIOXX_2, changes)),
            [format!("88/1/seals.pdf {expected}")],
            "{changes:?}"
        );
    }
}

#[test]
fn each_file_has_its_own_access() {
    assert_eq!(copies(&example(RIOXX_3, &[])), ["88/1/seals.pdf open"]);
    let embargoed = example(
        RIOXX_3,
        &[("c_abf2", "c_f1cf"), ("2021-06-01", "2090-06-30")],
    );
    assert_eq!(copies(&embargoed), ["88/1/seals.pdf until 2090-06-30"]);
    assert_eq!(
        copies(&example("formats/uketd.xml", &[])),
        ["31/1/creeks.pdf open", "31/2/interviews.pdf not open"]
    );
}

#[test]
fn a_fix_changes_only_the_bytes_at_fault() {
    for (name, changes) in [
        (
            RIOXX_2,
            &[
                ("start_date=\"2021-06-14\"", "start_date=\"14 June 2021\""),
                (">AM<", ">am<"),
                ("https://doi.org/10.5555", "10.5555"),
                ("Haddad, Samir", "Haddad,\u{200b} Samir"),
            ][..],
        ),
        (
            RIOXX_3,
            &[
                ("access_rights=", "access_rights_="),
                ("rel=\"cite-as\"", "rel=\"cite_as\""),
                ("https://orcid.org/0000", "0000"),
                (
                    "http://purl.org/coar/resource_type/c_2df8fbb1",
                    "Research Article",
                ),
            ],
        ),
        (
            "formats/etd-ms.xml",
            &[
                ("2019-05", "May 2019"),
                ("application/pdf", "pdf"),
                (">en<", ">English<"),
            ],
        ),
    ] {
        let fixed = pipe(example(name, changes), ["fix", "-"]).exits(0).stdout;
        assert_eq!(fixed, example(name, &[]));
    }
}

#[test]
fn a_list_of_authors_is_split_into_elements() {
    let author = |name| format!("<rioxxterms:author>{name}</rioxxterms:author>");
    let list = author("Abel, Anna; Bohr, Bo") + "\n  <rioxxterms:project";
    let text = example(RIOXX_2, &[("<rioxxterms:project", &list)]);
    let fixed = pipe(text, ["fix", "-", "--unsafe"]).exits(0).stdout;
    assert!(
        fixed.contains(&format!(
            "{}\n  {}",
            author("Abel, Anna"),
            author("Bohr, Bo")
        )),
        "{fixed}"
    );
}

#[test]
fn the_shapes_of_rioxx_3_know_every_concept_of_coar() {
    let shapes = offprint(["profile", "shacl", "rioxx-3"]).exits(0).stdout;
    for scheme in [Scheme::CoarType, Scheme::CoarVersion, Scheme::CoarAccess] {
        for concept in scheme.concepts() {
            assert!(
                shapes.contains(concept.name().trim_start_matches("c_")),
                "{}",
                concept.uri
            );
        }
    }
}

/// The tree of a record, which must be valid SWAP.
fn lifted(text: &str) -> String {
    let tree = pipe(text, ["convert", "-", "--as", "swap", "--to", "json"])
        .exits(0)
        .stdout;
    pipe(&tree, ["check", "-", "--profile", "swap"]).exits(0);
    tree
}

#[test]
fn the_tree_of_rioxx_has_the_deposit_and_the_published_version() {
    let query = "SELECT ?version ?doi ?copy ?access ?licence {
        ?work eprint:isExpressedAs ?e . ?e srap:versionType ?type .
        BIND (IF(?type = coar-version:c_ab4af688f83e57aa, 'AM', 'VoR') AS ?version)
        OPTIONAL { ?e dc:identifier ?doi }
        OPTIONAL {
            ?e eprint:isManifestedAs/eprint:isAvailableAs ?copy .
            ?copy dcterms:accessRights ?access ; dcterms:license ?licence .
            FILTER (?access = access:OpenAccess) }
    } ORDER BY ?version";
    let conditions = "http://purl.org/eprint/accessRights/OpenAccess,https://creativecommons.org/licenses/by/4.0/";
    let accepted = format!("AM,,https://repo.example/88/1/seals.pdf,{conditions}");
    let published = "VoR,https://doi.org/10.5555/shore.88";
    for name in [RIOXX_2, RIOXX_3] {
        assert_eq!(
            rows(&lifted(&example(name, &[])), query),
            [accepted.clone(), format!("{published},,,")]
        );
    }
    let second = "<dc:relation rel='item' coar_version='http://purl.org/coar/version/c_970fb48d4fbd8a85'
        access_rights='http://purl.org/coar/access_right/c_abf2' license_ref='http://creativecommons.org/licenses/by/4.0'
        >https://repo.example/88/2/final</dc:relation><dc:relation rel=\"cite-as\"";
    let both = lifted(&example(
        RIOXX_3,
        &[("<dc:relation rel=\"cite-as\"", second)],
    ));
    assert_eq!(
        rows(&both, query),
        [
            accepted,
            format!("{published},https://repo.example/88/2/final,{conditions}")
        ]
    );
}

#[test]
fn the_tree_of_a_thesis_has_its_page_its_files_and_one_university() {
    let query = "SELECT ?work ?type ?university ?advisor {
        ?work eprint:isExpressedAs/dcterms:type ?type ; relators:dgg/foaf:name ?university ; marcrel:THS/foaf:name ?advisor .
        FILTER (isIRI(?type)) }";
    for (name, page) in [("formats/uketd.xml", "31/"), ("formats/etd-ms.xml", "31")] {
        let expected = format!(
            "https://repo.example/{page},http://purl.org/coar/resource_type/c_db06,University of Eastwick,\"Haddad, Samir\""
        );
        assert_eq!(rows(&lifted(&example(name, &[])), query), [expected]);
    }
    assert_eq!(
        copies(&lifted(&example("formats/uketd.xml", &[]))),
        ["31/1/creeks.pdf open", "31/2/interviews.pdf not open"]
    );
    let embargo = "<uketdterms:embargodate>2090-06-30</uketdterms:embargodate><uketdterms:advisor>";
    let held_back = lifted(&example(
        "formats/uketd.xml",
        &[("<uketdterms:advisor>", embargo)],
    ));
    assert_eq!(rows(&held_back, "open-copies"), [""; 0]);
}

#[test]
fn what_uketd_repeats_for_each_file_is_not_removed() {
    let text = example("formats/uketd.xml", &[("validuser", "public")]);
    assert_eq!(pipe(&text, ["fix", "-"]).exits(0).stdout, text);
}
