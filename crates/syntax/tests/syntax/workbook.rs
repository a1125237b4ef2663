//! Excel workbooks.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::support::read;

const MAIN: &str = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A workbook with one sheet, in which cells of style 1 are dates.
fn workbook(rows: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{RELATIONS}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        (
            "xl/_rels/workbook.xml.rels",
            relation("worksheet", "worksheets/sheet1.xml"),
        ),
        (
            "xl/workbook.xml",
            format!(
                "<workbook {MAIN} xmlns:r='{RELATIONS}'><sheets><sheet name='A' sheetId='1' r:id='r1'/></sheets></workbook>"
            ),
        ),
        (
            "xl/styles.xml",
            format!(
                "<styleSheet {MAIN}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"
            ),
        ),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet {MAIN}><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn text(cell: &str, text: &str) -> String {
    format!("<c r='{cell}' t='inlineStr'><is><t>{text}</t></is></c>")
}

#[test]
fn numbers_and_dates_are_read_as_they_are_meant_and_places_are_those_of_the_sheet() {
    let header = [
        ("B2", "Title"),
        ("C2", "Issued"),
        ("D2", "Created"),
        ("E2", "ISBN"),
        ("F2", "Rights"),
    ];
    let file = read(workbook(&format!(
        "<row r='2'>{}</row><row r='4'>{}<c r='C4' s='1'><v>43924</v></c><c r='D4'><v>2004</v></c>\
         <c r='E4'><v>9.780306406157E12</v></c><c r='F4' t='e'><v>#N/A</v></c></row>",
        header.map(|(cell, heading)| text(cell, heading)).concat(),
        text("B4", "On tides"),
    )));
    assert_eq!(
        file.statements(),
        [
            r#"dc:title "On tides""#,
            r#"dcterms:issued "2020-04-03""#,
            r#"dcterms:created "2004""#,
            r#"dc:identifier "9780306406157""#
        ]
    );
    assert_eq!(file.faults(), ["4:6 warning unread"]);
}

#[test]
fn a_damaged_workbook_is_refused() {
    assert_eq!(
        read(&workbook("")[..200]).faults(),
        ["0:0 error unreadable"]
    );
}
