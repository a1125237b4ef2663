//! Tables come back as tables, with only the faulty cells changed.

use std::io::{Cursor, Read, Write};

use offprint::{Applicability, Checker, Fix, Inputs};
use zip::write::SimpleFileOptions;

use crate::support::pipe;

/// Each column's heading, and values with what they are after fixing.
const COLUMNS: [(&str, &[(&str, &str)]); 6] = [
    ("id", &[("7", "7"), ("CafÃ©", "CafÃ©")]),
    (
        "dc.title[en_US]",
        &[
            ("On \"tides\", again", "On \"tides\", again"),
            ("The CafÃ©; a \"study\"", "The Café; a \"study\""),
            ("Two\nlines", "Two\nlines"),
            ("Mud &amp;\n sand  and\nsilt", "Mud &\n sand and\nsilt"),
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
    let outcome = pipe(table, ["fix", "-"]).exits(1);
    assert_eq!(outcome.stdout, table);
    assert!(
        outcome.stderr.contains("1 finding with a fix stayed"),
        "{outcome:?}"
    );
}

#[test]
fn a_fix_keeps_the_line_breaks_of_a_value() {
    let table = "dc.title,dc.description\nMud,\"1 <b>Sand</b>\n2 Silt &amp; clay\n\n3 Peat||\na &amp; b\"\n";
    let right = "dc.title,dc.description\nMud,\"1 Sand\n2 Silt & clay\n\n3 Peat||\na & b\"\n";
    assert_eq!(fixed("t.csv", table.as_bytes()), right.as_bytes());
    let converted = pipe(
        table.replace("<b>Sand</b>", "Sand"),
        ["convert", "-", "--fix", "--to", "csv"],
    );
    assert_eq!(converted.exits(0).stdout, right);

    let xml = |text: &str| {
        format!(
            "<r xmlns:dc='http://purl.org/dc/elements/1.1/'><dc:description>{text}</dc:description></r>"
        )
    };
    for (old, new) in [
        (
            "a\r\n  b &amp;amp; c\r\n\r\n  d",
            "a\r\n  b &amp; c\r\n\r\n  d",
        ),
        (
            "a&#13;\nb&#x20;&amp;amp;&#13;\n&#13;\nc",
            "a&#13;\nb &amp;&#13;\n&#13;\nc",
        ),
        ("<![CDATA[a <i>b</i>\nc]]>", "a b\nc"),
    ] {
        assert_eq!(
            String::from_utf8(fixed("r.xml", xml(old).as_bytes())).unwrap(),
            xml(new)
        );
    }

    let text = "DescriptionSet ( Description ( Statement (\n\
        PropertyURI ( <http://purl.org/dc/elements/1.1/description> )\n\
        LiteralValueString ( \"a &amp; b\n   c\" ) ) ) )\n";
    assert_eq!(
        fixed("r.dctext", text.as_bytes()),
        text.replace("&amp;", "&").as_bytes()
    );
}

#[test]
fn a_line_break_in_a_short_value_is_found() {
    let table = "dc.title,dc.creator,dc.subject,dc.description\n\
        Mud,\"Mörk, Ansgar\nHaddad, Samir\",\"TIDE\nS\",\"Two\nlines\"\n";
    let only = "several-values,white-space";
    let report = pipe(table, ["check", "-", "--only", only, "--format", "json"]).json();
    let findings = report["findings"].as_array().unwrap().iter();
    let found: Vec<_> = findings.map(|f| [&f["rule"], &f["heading"]]).collect();
    assert_eq!(
        found,
        [
            ["quality/several-values", "dc.creator"],
            ["quality/white-space", "dc.subject"]
        ]
    );
    let outcome = pipe(table, ["fix", "-", "--unsafe", "--only", only]);
    assert_eq!(outcome.stdout, table.replace("Ansgar\n", "Ansgar||"));
}

#[test]
fn no_fix_touches_the_letters_of_an_encoding_that_is_a_guess() {
    let titles: [&[u8]; 4] = [
        // Mac Roman, GBK, and Shift JIS with an ASCII bar as a second byte.
        b"La p\x90che c\x99ti\x8fre",
        b"\xbe\xad\xbc\xc3\xd1\xad\xbb\xb7",
        b"\x83|\x83X\x83g\x81@\x82\xad",
        b"Caf&eacute; c\x99te",
    ];
    for title in titles {
        let table = |date: &[u8]| {
            [
                b"dc.title,dc.subject,dc.date\n",
                title,
                b",",
                title,
                b",",
                date,
            ]
            .concat()
        };
        assert_eq!(
            fixed("t.csv", &table(b"21 March 2004")),
            table(b"2004-03-21")
        );
        let outcome = pipe(table(b"2004"), ["fix", "-", "--unsafe"]);
        assert!(outcome.stderr.contains("until then no fix"), "{outcome:?}");
    }
    assert_eq!(
        fixed("t.csv", b"dc.title\nLa  p\x90che"),
        b"dc.title\nLa p\x90che"
    );
}

#[test]
fn a_bare_doi_is_judged_by_its_column() {
    let table = "dc.title,dc.identifier.doi,DOI,dc.identifier.other,dc.identifier\n\
        Mud,10.5555/a,doi:10.5555/b,10.2020/15,10.5555/c\n";
    let linked = |table: &str, doi: &str| table.replace(doi, &format!("https://doi.org/{doi}"));
    let safe = linked(table, "10.5555/c");
    assert_eq!(pipe(table, ["fix", "-"]).stdout, safe);
    assert_eq!(
        pipe(table, ["fix", "-", "--unsafe"]).stdout,
        linked(&safe, "10.2020/15")
    );
}

#[test]
fn what_is_no_doi_is_found_in_a_column_for_dois() {
    let table =
        |doi: &str| format!("dc.title,dc.identifier.doi,dc.identifier.other\nMud,{doi},5555/a\n");
    let count = |doi: &str| {
        let report = pipe(
            table(doi),
            ["check", "-", "--only", "bad-identifier", "--format", "json"],
        );
        report.json()["findings"].as_array().unwrap().len()
    };
    for slip in [
        "0.5555/eel.7",
        "5555/eel.7",
        "10.5555.eel.7",
        "https://doi.org10.5555/eel.7",
    ] {
        assert_eq!(
            fixed("t.csv", table(slip).as_bytes()),
            table("10.5555/eel.7").as_bytes()
        );
        assert_eq!(pipe(table(slip), ["fix", "-"]).stdout, table(slip));
    }
    for other in [
        "10.5555",
        "eel.7",
        "1842/39891",
        "https://press.example/eel",
    ] {
        assert_eq!(count(other), 1, "{other}");
        assert_eq!(
            fixed("t.csv", table(other).as_bytes()),
            table(other).as_bytes()
        );
    }
    for sound in ["10.5555/eel.7", "https://doi.org/b3xk", "N/A"] {
        assert_eq!(count(sound), 0, "{sound}");
    }
}

#[test]
fn a_hidden_sheet_is_skipped_and_never_edited() {
    for state in ["hidden", "veryHidden"] {
        let book = workbook_with(
            state,
            "<row><c t='s'><v>2</v></c><c t='s'><v>2</v></c></row>",
        );
        // Its other sheet holds no records.
        let said = pipe(&book, ["check", "-"]).exits(2).stderr;
        assert!(said.contains("the sheet \"A & B\" is hidden"), "{said}");
        assert_eq!(pipe(&book, ["fix", "-", "--diff"]).stdout, "");
    }
}

fn workbook(rows: &str) -> Vec<u8> {
    workbook_with("visible", rows)
}

/// A workbook whose second sheet is in this state, and has these rows below a header.
fn workbook_with(state: &str, rows: &str) -> Vec<u8> {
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
                "<workbook xmlns:r='{RELATIONS}'><sheets><sheet name='Notes' r:id='b'/><sheet name='A &amp; B' state='{state}' r:id='a'/></sheets></workbook>"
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
