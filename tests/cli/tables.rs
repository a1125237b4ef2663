//! Tables as output, and what reports say of tables.

use std::fs;

use crate::support::{offprint, pipe};

const EXPORT: &str = "examples/dspace-export.csv";

fn to_csv(table: &str) -> String {
    pipe(table, ["convert", "-", "--to", "csv"]).exits(0).stdout
}

#[test]
fn a_table_that_is_read_and_written_again_is_the_same() {
    let table = "id,dc.title[en_US],dc.identifier.doi,dc.subject,dc.subject,dc.rights[],dc.creator,Shelf mark\n\
        +,\"Two\nlines, \"\"quoted\"\"\",10.5555/1,a||||b,c,,Abel::x1::500||Bohr::https://b.example/::-1,_x0041_ \u{3}<&\n\
        8,'=SUM(A1),,''@a,'-2+3,,'tis,-12.5\n";
    assert_eq!(to_csv(table), table);

    let folder = tempfile::tempdir().unwrap();
    let workbook = folder.path().join("t.xlsx");
    let workbook = workbook.to_str().unwrap();
    pipe(table, ["convert", "-", "-o", workbook]).exits(0);
    assert_eq!(
        offprint(["convert", workbook, "--to", "csv"])
            .exits(0)
            .stdout,
        table
    );
}

#[test]
fn other_records_get_the_fields_of_dspace_and_no_formula() {
    let xml = "<r xmlns:dc='http://purl.org/dc/elements/1.1/' xmlns:t='http://purl.org/dc/terms/'>\
        <dc:title xml:lang='en-GB'>=1+1</dc:title><dc:creator>Abel|</dc:creator>\
        <dc:creator>Bohr</dc:creator><t:issued>2004</t:issued></r>";
    let table = to_csv(xml);
    assert_eq!(
        table,
        "id,dc.contributor.author,dc.date.issued,dc.title[en_GB]\n+,Abel| ||Bohr,2004,'=1+1\n"
    );
    let back = pipe(table, ["convert", "-", "--to", "ntriples"])
        .exits(0)
        .stdout;
    assert!(
        back.contains("\"=1+1\"@en-") && back.contains("\"Abel|\""),
        "{back}"
    );
}

/// In DSpace's batch import, an empty cell beside an id deletes the item's values.
#[test]
fn a_crosswalk_does_not_leave_the_emptied_columns_of_a_table() {
    let table = "id,dc.title,dc.date.issued\n7,Mud,2004\n";
    let simple = pipe(table, ["convert", "-", "--as", "simple-dc", "--to", "csv"]).exits(0);
    assert_eq!(simple.stdout, "id,dc.date,dc.title\n+,2004,Mud\n");
}

#[test]
fn a_guarded_record_keeps_the_identifier_that_it_was_stored_under() {
    let record = |table: &str| {
        let source = offprint::Source::from(offprint::Inputs::bytes("t.csv", table.into()));
        source.records().next().unwrap().unwrap()
    };
    // Two apostrophes now read as one did.
    assert_eq!(
        record("dc.title\n'=A\n").former_id,
        Some(record("dc.title\n''=A\n").id)
    );
}

#[test]
fn every_report_names_the_row_and_the_heading() {
    let table = "dc.title,dc.date.issued\n\"Two\nlines\",2004\nMud,21 March 2004\n";
    let report = |format| {
        pipe(
            table,
            ["check", "-", "--only", "invalid-date", "--format", format],
        )
    };
    for format in ["text", "sarif", "junit", "github", "html", "shacl"] {
        assert!(
            report(format)
                .stdout
                .contains("row 3, column dc.date.issued"),
            "{format}"
        );
    }
    assert!(report("csv").stdout.ends_with(",3,dc.date.issued\n"));
    let finding = &report("json").json()["findings"][0];
    assert_eq!([&finding["line"], &finding["row"]], [4, 3]);
    assert_eq!(finding["heading"], "dc.date.issued");
}

#[test]
fn a_misspelt_field_gets_a_suggestion_and_a_local_one_none() {
    let table = "dc.title,dc.date.isued[en],dc.contributer.author,dc.identifier.isnb,dc.identifier.eissn,dc.contributor.coadvisor\nA,,,,,\n";
    let report = pipe(
        table,
        ["check", "-", "--only", "misspelt-field", "--format", "json"],
    )
    .json();
    let help: Vec<_> = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|f| f["help"].as_str().unwrap())
        .collect();
    let meant = [
        "dc.date.issued",
        "dc.contributor.author",
        "dc.identifier.isbn",
    ];
    assert_eq!(help, meant.map(|name| format!("rename it to {name}")));
}

#[test]
fn ods_and_xls_are_read_and_not_edited() {
    for file in ["tests/cli/tables/tides.ods", "tests/cli/tables/tides.xls"] {
        let table = offprint(["convert", file, "--to", "csv"]).exits(0).stdout;
        assert_eq!(
            table,
            "dc.title,dc.date.issued,dc.date.created\nOn tides,2020-04-03,2004\n"
        );
        assert!(
            offprint(["fix", "--diff", file])
                .exits(2)
                .stderr
                .contains("not edited")
        );
    }
}

#[test]
fn a_report_on_many_records_begins_with_what_to_do_first() {
    let rules = "invalid-date,invalid-language";
    let text = offprint(["check", EXPORT, "--only", rules]).stdout;
    assert!(
        text.starts_with("What to do first\n\n1. 4 of 10 records: dc/invalid-date"),
        "{text}"
    );
    assert!(
        text.contains("`offprint fix` corrects 3 of 4 findings"),
        "{text}"
    );

    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    offprint(["check", EXPORT, "-o", page.to_str().unwrap()]).exits(0);
    let page = fs::read_to_string(page).unwrap();
    assert!(page.contains("<strong>4 of 10 records</strong>"));
    assert!(page.contains("<th scope=\"row\">dc.subject</th><td>7</td>"));
}

#[test]
fn a_profile_may_name_the_fields_of_an_export_and_skips_what_it_cannot_use() {
    let folder = tempfile::tempdir().unwrap();
    let profile = folder.path().join("p.csv");
    let rows = "dc.date.issued,y,,\ndc.identifier.doi,y,^10,pattern\ndc.type,ask Tove,,";
    fs::write(
        &profile,
        format!("propertyID,mandatory,valueConstraint,valueConstraintType\n{rows}"),
    )
    .unwrap();
    let check = |row: &str, more: &[&str]| {
        let table = format!("dc.date.issued,dc.identifier.doi,dc.identifier.issn\n{row}\n");
        pipe(
            table,
            [&["check", "-", "--shapes", profile.to_str().unwrap()], more].concat(),
        )
    };
    let passed = check("2004,10.5555/1,0317-8471", &[]).exits(0).stdout;
    assert!(
        passed.contains("1 row of the profile was skipped."),
        "{passed}"
    );
    check("2004,10.5555/1,0317-8471", &["--fail-on", "warning"]).exits(1);
    for faulty in [",10.5555/1,", "2004,,0317-8471", "2004,doi 1,"] {
        check(faulty, &[]).exits(1);
    }
}

/// The message of each finding on some records, under rows of `propertyID,mandatory,repeatable`.
fn messages(rows: &str, records: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let profile = folder.path().join("p.csv");
    fs::write(
        &profile,
        format!("propertyID,mandatory,repeatable\n{rows}\n"),
    )
    .unwrap();
    let shapes = profile.to_str().unwrap();
    let report = pipe(
        records,
        ["check", "-", "--shapes", shapes, "--format", "json"],
    )
    .json();
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .map(|finding| {
            finding["message"]
                .as_str()
                .unwrap()
                .replace(shapes, "p.csv")
        })
        .collect()
}

#[test]
fn a_row_sees_only_the_values_of_its_own_field() {
    let titles = "dc.title[en],y,n\ndc.title[fr],n,n\ndc.title,y,";
    for (rows, table, right) in [
        (titles, "dc.title[en_GB],dc.title[fr]\nMud,Vase", None),
        (
            titles,
            "dc.title[en],dc.title[fr]\n,Vase",
            Some("dc.title[en] is missing"),
        ),
        (
            titles,
            "dc.title[en],dc.title[fr]\nMud,Vase||Boue",
            Some("dc.title[fr] has more than one value"),
        ),
        (
            "dc.date.accessioned,y,n\ndc.date.accepted,y,n",
            "dc.date.accessioned,dc.date.accepted\n2021,2020",
            None,
        ),
        (
            "dc.date.accessioned,y,",
            "dc.title,dc.date.accepted\nMud,2020",
            Some("dc.date.accessioned is missing"),
        ),
        (
            "dc.description,y,n",
            "dc.description,dc.description.uri\nMud,http://a.example/",
            None,
        ),
        (
            "dc.contributor.other,y,n\ndc:contributor,y,",
            "dc.contributor.other,dc.contributor\nA,B||C",
            None,
        ),
        (
            "dc.format.mimetype,y,",
            "dc.title,dc.format\nMud,300 pages",
            Some("dc.format.mimetype is missing"),
        ),
        (
            "dc.rights.uri,y,n\ndc.rights.license,y,n",
            "dc.rights.uri,dc.rights.license\nA,B",
            None,
        ),
        (
            "dc.subject,y,\ndc.contributor.author,y,\ndc.identifier.doi,y,",
            "dc.subject.lcsh,Author,DOI\nA,B,C",
            None,
        ),
    ] {
        assert_eq!(
            messages(rows, table),
            Vec::from_iter(right),
            "{rows}\n{table}"
        );
    }
}

#[test]
fn a_row_that_cannot_be_checked_gives_a_warning_and_no_error() {
    let rows = "dc.identifier.doi,y,n\ndc.title[en],y,n";
    let xml = "<r xmlns:dc='http://purl.org/dc/elements/1.1/'><dc:title xml:lang='en'>Mud</dc:title>\
        <dc:identifier>a</dc:identifier><dc:identifier>b</dc:identifier></r>";
    let turtle = "@prefix dc: <http://purl.org/dc/elements/1.1/> .\n\
        <urn:x:1> dc:title 'Mud'@en ; dc:identifier 'a', 'b' .";
    for record in [xml, turtle] {
        let found = messages(rows, record);
        assert!(
            matches!(&found[..], [only] if only.starts_with("the row for dc.identifier.doi at p.csv:2:1")),
            "{found:?}"
        );
    }
    let found = messages(
        "dc.title,y,\ndc.date.isued,y,",
        "dc.title,dc.date.issued\nMud,2004",
    );
    assert!(
        matches!(&found[..], [only] if only.contains("did you mean dc.date.issued?")),
        "{found:?}"
    );
}
