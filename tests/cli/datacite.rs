//! Checking, fixing and converting OpenAIRE 4 and DataCite.

use std::fs;
use std::path::{Path, PathBuf};

use quick_xml::events::Event;
use serde_json::Value;

use crate::support::{ROOT, data, files, offprint, pipe};

fn example(name: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join("examples").join(name)).unwrap()
}

/// The findings as `severity rule: message`.
fn findings(text: &str, options: &[&str]) -> Vec<String> {
    let report = pipe(text, [&["check", "-", "--format=json"], options].concat()).json();
    let line = |finding: &Value| {
        let [severity, rule, message] =
            ["severity", "rule", "message"].map(|key| finding[key].as_str().unwrap());
        format!("{severity} {rule}: {message}")
    };
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

fn fixed(text: &str, options: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("record.xml");
    fs::write(&path, text).unwrap();
    offprint([&["fix", path.to_str().unwrap()], options].concat());
    fs::read_to_string(path).unwrap()
}

/// A slip in the example of OpenAIRE 4, and its one finding. `fix` restores the example.
#[rustfmt::skip]
const SLIPS: [(&str, &str, &str); 9] = [
    ("\"Issued\"", "\"issued\"", "error syntax/unknown-value: \"issued\" is not allowed as the dateType of datacite:date"),
    ("\"fulltext\"", "\"&#xa; fulltext\"", "error syntax/unknown-value: \"\\n fulltext\" is not allowed as the objectType of oaire:file"),
    ("rights rightsURI", "rights uri", "warning syntax/misspelt-name: the attribute uri of datacite:rights is read as rightsURI"),
    (" identifierType=\"URL\"", "", "error syntax/missing-part: datacite:identifier has no identifierType"),
    (" resourceTypeGeneral=\"literature\"", "", "error syntax/missing-part: oaire:resourceType has no resourceTypeGeneral"),
    ("http://purl.org/coar/resource_type", "https://purl.org/coar/resource_type", "error syntax/unknown-value: \"https://purl.org/coar/resource_type/c_6501\" is not allowed as the uri of oaire:resourceType"),
    (">2021-06-14<", ">14 June 2021<", "error openaire-4/invalid-date: the publication date \"14 June 2021\" is not in W3CDTF"),
    (">2021-06-14<", ">2021-06-14T08:00:00Z<", "warning openaire-4/date-with-time: the publication date \"2021-06-14T08:00:00Z\" has a time of day"),
    ("Haddad, Samir", "Haddad,  Samir", "note quality/white-space: datacite:creatorName has"),
];

#[test]
fn a_slip_has_one_finding_in_the_words_of_the_file_and_is_fixed_in_place() {
    let clean = example("formats/openaire-4.xml").replace('\n', "\r\n");
    for (right, wrong, expected) in SLIPS {
        let faulty = clean.replacen(right, wrong, 1);
        let found = findings(&faulty, &[]);
        assert!(
            matches!(&found[..], [one] if one.starts_with(expected)),
            "{found:?}"
        );
        assert_eq!(fixed(&faulty, &[]), clean, "{wrong}");
    }
}

#[test]
fn items_outside_their_list_are_put_into_one() {
    let clean = example("formats/datacite.xml");
    let faulty = clean.replace("<dates>", "").replace("</dates>", "");
    assert_eq!(
        findings(&faulty, &[]),
        ["error syntax/misplaced-element: date must stand in dates"]
    );
    assert_eq!(findings(&fixed(&faulty, &[]), &[]), [""; 0]);
    // A second list would be invalid too.
    let beside = clean.replace("<language>", "<date dateType='Valid'>2022</date><language>");
    assert_eq!(fixed(&beside, &[]), beside);
}

#[test]
fn the_other_faults_of_structure_are_reported() {
    let clean = example("formats/openaire-4.xml");
    #[rustfmt::skip]
    let faults = [
        ("<dc:language>", "<oaire:citationVolume>3</oaire:citationVolume><dc:language>", "error syntax/repeated-element: oaire:resource has more than one oaire:citationVolume"),
        (">Sandbanks<", "><", "warning syntax/empty-element: datacite:subject is empty"),
        ("<datacite:creatorName>Haddad, Samir</datacite:creatorName>", "", "error syntax/missing-part: datacite:creator has no datacite:creatorName"),
        ("dc:publisher", "oaire:publisher", "error syntax/misplaced-element: oaire:publisher is not in the namespace http://purl.org/dc/elements/1.1/"),
        ("oaire:citationVolume", "oaire:volume", "error syntax/misplaced-element: oaire:volume has no place in oaire:resource"),
        ("\"URL\">https://repo.example", "\"Handle\">https://hdl.handle.net/1822", "warning syntax/unknown-value: \"Handle\" is not allowed as the identifierType of datacite:identifier"),
    ];
    for (right, wrong, expected) in faults {
        assert_eq!(findings(&clean.replace(right, wrong), &[]), [expected]);
    }
}

#[test]
fn a_fix_of_which_the_file_could_take_only_a_part_is_not_made() {
    let faulty = example("formats/openaire-4.xml")
        .replace("Haddad, Samir", "Haddad, Samir; Roy, Ana; Sato, Ken");
    let report = pipe(&faulty, ["check", "-"]).stdout;
    assert!(
        report.contains("several-values") && report.contains("convert"),
        "{report}"
    );
    assert_eq!(fixed(&faulty, &["--unsafe"]), faulty);
}

#[test]
fn an_embargo_keeps_the_file_from_the_open_copies() {
    let open = example("formats/openaire-4.xml");
    let embargoed = open
        .replace("c_abf2\">open access", "c_f1cf\">embargoed access")
        .replace("c_abf2", "c_f1cf")
        .replace(
            "</datacite:dates>",
            "<datacite:date dateType='Available'>2990-01-01</datacite:date></datacite:dates>",
        );
    let lists_file = |text: &str| {
        pipe(text, ["query", "open-copies", "-"])
            .exits(0)
            .stdout
            .contains("seals.pdf")
    };
    assert_eq!([lists_file(&open), lists_file(&embargoed)], [true, false]);
}

#[test]
fn a_flat_record_is_asked_for_the_facts_that_it_would_lack_after_conversion() {
    let export = "dc.title,dc.contributor.author,dc.date.issued,dc.date.accessioned,dc.type,dc.identifier.uri,dc.rights\n\
                  Tides,\"Roy, Ana\",2021,2022-01-05T10:11:12Z,Article,https://hdl.handle.net/1822/1,open access\n\
                  Silt,\"Roy, Ana\",,2022-01-05T10:11:12Z,Zine,https://hdl.handle.net/1822/2,\n";
    let errors = |profile: &str| {
        let report = pipe(
            export,
            ["check", "-", "--format=json", "--profile", profile],
        )
        .json();
        let findings = report["findings"].as_array().unwrap().iter();
        let errors = findings.filter(|finding| finding["severity"] == "error");
        errors
            .map(|e| format!("{} {}", e["line"], e["rule"].as_str().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        errors("openaire-4"),
        [
            "3 openaire-4/missing-access",
            "3 openaire-4/missing-date",
            "3 openaire-4/missing-type"
        ]
    );
    assert_eq!(
        errors("datacite")[..2],
        [
            "2 datacite/missing-identifier",
            "2 datacite/missing-publisher"
        ]
    );
}

/// The files of the three formats in the outside data.
fn real_files() -> Vec<PathBuf> {
    let folders = ["openaire4", "datacite", "datacite-json"];
    let folders = folders
        .into_iter()
        .flat_map(|name| [data(name), data(&format!("{name}/examples"))]);
    let paths: Vec<_> = folders
        .flat_map(files)
        .filter(|path| path.is_file())
        .collect();
    assert!(paths.len() >= 57, "{}", paths.len());
    paths
}

/// The texts of the elements of a record, or the strings and numbers of one in JSON.
fn values_of(path: &Path) -> Vec<String> {
    fn scalars(value: &Value, values: &mut Vec<String>) {
        match value {
            Value::String(text) => values.push(text.clone()),
            Value::Number(number) => values.push(number.to_string()),
            Value::Array(items) => items.iter().for_each(|item| scalars(item, values)),
            Value::Object(members) => {
                // A kind, such as a dateType, chooses the property, and is an attribute in XML.
                let is_kind = |key: &str| {
                    ["Type", "Scheme", "schemeUri", "lang"]
                        .iter()
                        .any(|end| key.ends_with(end))
                };
                let members = members
                    .iter()
                    .filter(|(key, _)| !is_kind(key) || *key == "resourceType");
                members
                    .filter(|(key, _)| *key != "xml")
                    .for_each(|(_, member)| scalars(member, values));
            }
            _ => {}
        }
    }
    let text = fs::read_to_string(path).unwrap();
    let mut values = Vec::new();
    if let Ok(json) = serde_json::from_str::<Value>(&text) {
        scalars(json.get("data").unwrap_or(&json), &mut values);
        return values;
    }
    let record = text.split_once("<metadata>").map_or(&*text, |(_, rest)| {
        rest.split("</metadata>").next().unwrap()
    });
    let mut reader = quick_xml::Reader::from_str(record);
    loop {
        match reader.read_event().unwrap() {
            Event::Text(text) => values.push(text.to_string()),
            Event::Eof => return values,
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs outside data"]
fn each_value_of_a_real_record_is_in_its_rdf() {
    // An identifier is written in its standard form, which may differ in punctuation and resolver.
    let letters = |text: &str| {
        let bare = ["http://dx.", "http://", "https://", "arXiv:", "doi:"]
            .iter()
            .fold(text.trim(), |t, start| t.trim_start_matches(start));
        bare.chars()
            .filter(|c| c.is_alphanumeric())
            .collect::<String>()
    };
    let (mut count, mut lost) = (0, Vec::new());
    for path in real_files() {
        let rdf = offprint(["convert", path.to_str().unwrap(), "--to", "ntriples"]).stdout;
        let rdf = letters(
            &["\\n", "\\r", "\\t"]
                .iter()
                .fold(rdf, |text, escape| text.replace(escape, "")),
        );
        for value in values_of(&path)
            .iter()
            .filter(|value| !value.trim().is_empty())
        {
            count += 1;
            // One official example has the resolver of an ORCID twice.
            if !rdf.contains(&letters(
                &value.replace("https://orcid.org/https:", "https:"),
            )) {
                lost.push(format!("{}: {value}", path.display()));
            }
        }
    }
    assert!(count > 1500 && lost.is_empty(), "of {count}: {lost:#?}");
}

fn errors(path: &Path, options: &[&str]) -> Vec<String> {
    let mut found = findings(&fs::read_to_string(path).unwrap(), options);
    found.retain(|finding| finding.starts_with("error"));
    found
}

#[test]
#[ignore = "needs outside data"]
fn the_official_examples_have_no_error_but_those_that_the_manual_explains() {
    let official = real_files()
        .into_iter()
        .filter(|path| path.parent().unwrap().ends_with("examples"));
    let faulty: Vec<_> = official
        .filter(|path| !errors(path, &[]).is_empty())
        .collect();
    let names: Vec<_> = faulty
        .iter()
        .map(|path| path.file_name().unwrap().to_str().unwrap())
        .collect();
    assert_eq!(
        names,
        [
            "mocksample.xml",
            "sample_journalarticle1.xml",
            "validator-all-fields.xml",
            "validator-all-invalid.xml"
        ]
    );
    assert_eq!(errors(&faulty[1], &[]).len(), 1);
}

#[test]
#[ignore = "needs outside data"]
fn real_records_are_read_into_valid_swap() {
    for path in real_files() {
        let mut errors = errors(&path, &["--profile", "swap"]);
        errors.retain(|error| !error.starts_with("error syntax/"));
        let has_junk = ["mocksample.xml", "validator-all-invalid.xml"]
            .iter()
            .any(|name| path.ends_with(name));
        assert!(
            errors.is_empty() || has_junk,
            "{}: {errors:#?}",
            path.display()
        );
    }
}

#[test]
#[ignore = "needs outside data, and xmllint"]
fn fixing_makes_real_openaire_valid_under_its_schema() {
    for name in ["mediarep-article.xml", "minho-conference-paper.xml"] {
        let is_valid = |text: &str| {
            let record = &text[text.find("<resource").unwrap()
                ..text.find("</resource>").unwrap() + "</resource>".len()];
            let mut xmllint = std::process::Command::new("xmllint");
            xmllint.env("XML_CATALOG_FILES", data("openaire4/xsd/catalog.xml"));
            xmllint.args([
                "--nonet",
                "--noout",
                "--schema",
                &data("openaire4/xsd/4.0/openaire.xsd"),
                "-",
            ]);
            crate::support::finish(&mut xmllint, record.as_bytes()).code == 0
        };
        let before = fs::read_to_string(data(&format!("openaire4/{name}"))).unwrap();
        assert_eq!(
            [is_valid(&before), is_valid(&fixed(&before, &[]))],
            [false, true],
            "{name}"
        );
    }
}
