//! CSV and TSV.

use crate::support::read;

#[test]
fn every_way_to_save_a_table_gives_the_same_records() {
    for table in [
        "dc.title,dc.date.issued\n\"Salt, \"\"silt\"\"\",2004\n",
        "dc.title;dc.date.issued\nSalt, \"silt\";2004\n",
        "dc.title\tdc.date.issued\t\t\nSalt, \"silt\"\t2004\t\t\n\t\t\t\n",
        "dc.title|dc.date.issued\nSalt, \"silt\"|2004\n",
        "sep=;\r\ndc.title;dc.date.issued\r\nSalt, \"silt\";2004\r\n",
        " DC.Title , dc.Date.Issued \n\n\n \"Salt, \"\"silt\"\"\" , 2004 \n",
        "Export of May, 2020\n\nTitle;Date issued\n---;---\nSalt, \"silt\";2004\n",
        "dc:title[];dcterms:issued[*]\nSalt, \"silt\";2004\n\u{feff}dc:title[];dcterms:issued[*]\n",
    ] {
        let file = read(table);
        assert_eq!(
            file.statements(),
            [r#"dc:title "Salt, \"silt\"""#, r#"dcterms:issued "2004""#],
            "{table}"
        );
        assert_eq!(file.records().len(), 1, "{table}");
        assert!(
            file.faults()
                .iter()
                .all(|fault| fault.ends_with("note unread")),
            "{table}"
        );
    }
}

#[test]
fn columns_of_one_property_all_count() {
    let file =
        read("dc.title,dc.title[*],dc.title[en_US],dc.title[En Gb],dc.title\nA,B,C||D|| ,E,F\n");
    let titles = [
        r#""A""#,
        r#""B""#,
        r#""C"@en-US"#,
        r#""D"@en-US"#,
        r#""E"@en-GB"#,
        r#""F""#,
    ];
    assert_eq!(
        file.statements(),
        titles.map(|title| format!("dc:title {title}"))
    );
}

#[test]
fn a_table_of_one_column_is_not_split_at_commas() {
    let file = read("dc.title\nSalt, silt\nWind; rain, sun\n");
    assert_eq!(
        file.statements(),
        [r#"dc:title "Salt, silt""#, r#"dc:title "Wind; rain, sun""#]
    );
}

#[test]
fn a_header_alone_says_so() {
    assert!(
        read("dc.title,dc.date\n,\n").findings()[0]
            .message
            .contains("no row below it")
    );
}

#[test]
fn local_columns_are_kept_with_one_note() {
    let file = read("dc.title,cg.region,Shelf mark\nA,East,12\nB,West,\n");
    assert_eq!(
        file.statements()[1..3],
        [r#"local:cg.region "East""#, r#"local:shelf_mark "12""#]
    );
    assert_eq!(file.faults(), ["1:10 note local-field"]);
}

#[test]
fn an_authority_key_identifies_its_value() {
    let file = read("dc.title,dc.contributor.author\nA::B,Haddad::https://id.example/7::600\n");
    assert_eq!(
        file.statements(),
        [
            r#"dc:title "A::B""#,
            r#"dc:creator [<https://id.example/7> "Haddad"]"#
        ]
    );
}

#[test]
fn what_only_dspace_understands_makes_no_uri_and_no_language() {
    let file =
        read("dc.identifier.uri[en],dc.creator\nhttps://repo.example/1,Haddad::virtual::12::600\n");
    assert_eq!(
        file.statements(),
        [
            r#"dc:identifier "https://repo.example/1"^^dcterms:URI"#,
            r#"dc:creator [#value1 "Haddad"]"#,
            r#"dcterms:identifier "virtual::12""#
        ]
    );
}

#[test]
fn a_cell_that_is_not_read_is_reported_in_its_place() {
    let file = read("dc.title,dc.date\n\"Two\nlines\",#REF!,more\n");
    assert_eq!(file.statements(), [r#"dc:title "Two lines""#]);
    assert_eq!(
        file.faults(),
        [
            "2:1 warning cell-count",
            "3:8 warning unread",
            "3:14 warning unread"
        ]
    );
}
