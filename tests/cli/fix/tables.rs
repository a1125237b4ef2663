//! Tables come back as tables, with only the faulty cells changed.

use std::io::{Cursor, Read, Write};

use offprint::{Applicability, Checker, Fix, Inputs};
use zip::write::SimpleFileOptions;

/// Each column's heading, and values with what they are after fixing.
const COLUMNS: [(&str, &[(&str, &str)]); 6] = [
    ("id", &[("7", "7"), ("CafÃ©", "CafÃ©")]),
    (
        "dc.title[en_US]",
        &[
            ("On \"tides\", again", "On \"tides\", again"),
            ("The CafÃ©; a \"study\"", "The Café; a \"study\""),
            ("Two\nlines", "Two\nlines"),
            ("'=CafÃ© society", "'=Café society"),
            ("-5 degrees in the CafÃ©", "-5 degrees in the Café"),
        ],
    ),
    (
        "dc.contributor.author",
        &[
            (
                "Haddad, Samir; Lindqvist, Tove",
                "Haddad, Samir||Lindqvist, Tove",
            ),
            (
                "Okonkwo, Maren || Haddad, Samir",
                "Okonkwo, Maren || Haddad, Samir",
            ),
            (
                "RenÃ©, Paul::a1::500||Haddad, Samir",
                "René, Paul::a1::500||Haddad, Samir",
            ),
        ],
    ),
    (
        "dc.date.issued",
        &[("21 March 2004", "2004-03-21"), ("2004", "2004"), ("", "")],
    ),
    (
        "dc.subject",
        &[
            ("Owls||Eels||Owls", "Owls||Eels"),
            ("Owls||||Eels", "Owls||||Eels"),
        ],
    ),
    ("dcterms.licence", &[("CC BY", "CC BY"), ("", "")]),
];

fn fixed(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    let checker = Checker::new();
    let fix = Fix::new(&checker).with_limit(Applicability::Unsafe);
    fix.write(Inputs::bytes(name, bytes.to_vec()), &mut out, |_| {})
        .unwrap();
    out
}

/// A table in a random dialect, and the same with its faults corrected.
fn random_table(random: &mut fastrand::Rng) -> [Vec<u8>; 2] {
    let delimiter = [",", ";", "\t"][random.usize(..3)];
    let line_end = ["\n", "\r\n", "\r"][random.usize(..3)];
    let header = COLUMNS.map(|(heading, _)| heading).join(delimiter);
    let mut texts = [header.clone(), header];
    for _ in 0..random.usize(1..8) {
        let gap = line_end.repeat(random.usize(1..3));
        for (index, (_, values)) in COLUMNS.iter().enumerate() {
            let (old, new) = values[random.usize(..values.len())];
            let is_quoted = random.bool() || old.contains(delimiter) || old.contains(['"', '\n']);
            let padding = " ".repeat(random.usize(..2));
            for (text, value) in texts.iter_mut().zip([old, new]) {
                let quoted = format!("\"{}\"", value.replace('"', "\"\"").replace('\n', line_end));
                let before = if index == 0 { &gap } else { delimiter };
                text.extend([before, if is_quoted { &quoted } else { value }, &padding]);
            }
        }
    }
    let end = line_end.repeat(random.usize(..2));
    let encoding = random.usize(..4);
    texts.map(|text| text + &end).map(|text| match encoding {
        0 => text.into_bytes(),
        1 => format!("\u{feff}{text}").into_bytes(),
        2 => format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        // The letters here have the same numbers in Windows-1252, where only "Ã©" is also UTF-8.
        _ => format!("Métadonnées{line_end}{}", text.replace("Ã©", "é"))
            .chars()
            .map(|c| u8::try_from(c).unwrap())
            .collect(),
    })
}

#[test]
fn fixing_a_table_converges_and_leaves_every_other_byte() {
    for seed in 0..150 {
        let [faulty, right] = random_table(&mut fastrand::Rng::with_seed(seed));
        let once = fixed("t.csv", &faulty);
        assert_eq!(
            once.escape_ascii().to_string(),
            right.escape_ascii().to_string(),
            "seed {seed}"
        );
        assert_eq!(fixed("t.csv", &once), once, "seed {seed}");
    }
}

#[test]
fn a_shifted_row_and_twins_in_different_columns_stay() {
    for table in [
        "dc.title,dc.date.issued,dc.type\nMud, 21 March 2004,2004,Book\n",
        "dc.title,dc.identifier.issn,dc.identifier.eissn\nMud,0317-8471,0317-8471\n",
    ] {
        assert_eq!(fixed("t.csv", table.as_bytes()), table.as_bytes());
    }
}

#[test]
fn a_fix_without_room_is_left_and_counted() {
    let table = "dc.title,dcterms.licence\nMud,CC BY\n";
    let outcome = crate::support::pipe(table, ["fix", "-"]).exits(1);
    assert_eq!(outcome.stdout, table);
    assert!(
        outcome.stderr.contains("1 finding with a fix stayed"),
        "{outcome:?}"
    );
}

/// A workbook whose second sheet has these rows below a header.
fn workbook(rows: &str) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id='{id}' Type='{RELATIONS}/{kind}' Target='{target}'/>")
    };
    let sheets = relation("a", "worksheet", "/xl/worksheets/two.xml")
        + &relation("b", "worksheet", "worksheets/one.xml");
    let strings = ["dc.title", "dc.date.issued", "21 March 2004"]
        .map(|text| format!("<si><t>{text}</t></si>"))
        .concat();
    let header = "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>";
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        (
            "_rels/.rels",
            format!(
                "<Relationships>{}</Relationships>",
                relation("w", "officeDocument", "xl/workbook.xml")
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{sheets}</Relationships>"),
        ),
        (
            "xl/workbook.xml",
            format!(
                "<workbook xmlns:r='{RELATIONS}'><sheets><sheet name='Notes' r:id='b'/><sheet name='A &amp; B' r:id='a'/></sheets></workbook>"
            ),
        ),
        ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
        (
            "xl/worksheets/one.xml",
            "<worksheet><sheetData><row><c t='s'><v>2</v></c></row></sheetData></worksheet>"
                .to_owned(),
        ),
        (
            "xl/worksheets/two.xml",
            format!(
                "<worksheet><sheetData>{header}{rows}</sheetData><autoFilter ref='A1:B9'/></worksheet>"
            ),
        ),
        ("xl/media/logo.png", "a picture".to_owned()),
    ] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn parts(workbook: &[u8]) -> Vec<String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook)).unwrap();
    let part = |index| {
        let mut member = archive.by_index(index).unwrap();
        let mut text = member.name().unwrap().to_string();
        member.read_to_string(&mut text).unwrap();
        text
    };
    (0..7).map(part).collect()
}

#[test]
fn in_a_workbook_only_the_faulty_cells_change() {
    let rows = |date: &str| {
        format!(
            "<row r='3'><c t='s'><v>2</v></c>{date}</row>\
             <row r='4'><c r='B4' t='str'><f>A3</f><v>21 March 2004</v></c></row>"
        )
    };
    let once = fixed("t.xlsx", &workbook(&rows("<c s='4' t='s'><v>2</v></c>")));
    let right =
        r#"<c r="B3" s="4" t="inlineStr"><is><t xml:space="preserve">2004-03-21</t></is></c>"#;
    assert_eq!(parts(&once), parts(&workbook(&rows(right))));
    assert_eq!(fixed("t.xlsx", &once), once);
}
