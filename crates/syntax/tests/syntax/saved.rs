//! A file as people save it gives the same records as the clean one, in the same places.

use encoding_rs::{ISO_8859_2, WINDOWS_1252};

use crate::support::{DC, File, read};

/// The same record in every syntax that is text.
fn clean() -> [String; 5] {
    const TITLE: &str = "http://purl.org/dc/elements/1.1/title";
    [
        format!(
            "<?xml version='1.0'?>\n<r {DC}>\n<!-- é --><dc:title>Café – “tides”</dc:title>\n</r>\n"
        ),
        format!(
            "# é\nDescriptionSet ( Description (\nStatement ( PropertyURI ( <{TITLE}> )\nLiteralValueString ( \"Café – “tides”\" ) ) ) )\n"
        ),
        "dc.title,dc.date\n\nCafé – “tides”,\n".to_owned(),
        format!(
            "{{\"descriptions\": [{{\"statements\": [\n{{\"property\": \"{TITLE}\",\n\"value\": {{\"literal\": {{\"text\": \"Café – “tides”\"}}}}}}]}}]}}\n"
        ),
        format!("# é\n<urn:x:a>\n  <{TITLE}> \"Café – “tides”\" .\n"),
    ]
}

/// The statements, and where the first stands.
fn content(file: &File) -> (Vec<String>, String) {
    let record = file.records()[0];
    let first = record.set.statements().next().unwrap();
    (
        file.statements(),
        record.locate(first.span).unwrap().to_string(),
    )
}

#[test]
fn the_encoding_and_the_line_ends_change_nothing() {
    for text in clean() {
        let expected = content(&read(&text));
        assert_eq!(expected.0, [r#"dc:title "Café – “tides”""#]);
        let marked = format!("\u{feff}{text}");
        for (name, bytes) in [
            ("a mark", marked.clone().into_bytes()),
            (
                "UTF-16LE",
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ),
            (
                "UTF-16BE",
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ),
            (
                "UTF-16 without a mark",
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ),
            ("CRLF", text.replace('\n', "\r\n").into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("no last line end", text.trim_end().into()),
        ] {
            let file = read(bytes);
            assert_eq!(file.faults(), [""; 0], "{name}: {text}");
            assert_eq!(content(&file), expected, "{name}: {text}");
        }
        let file = read(WINDOWS_1252.encode(&text).0);
        assert_eq!(content(&file), expected, "{text}");
        assert!(
            matches!(&file.faults()[..], [fault] if fault.ends_with("warning encoding")),
            "{text}"
        );
    }
}

#[test]
fn a_declared_encoding_is_used_also_after_blank_lines() {
    let text = format!(
        "\n\n<?xml version='1.0' encoding='ISO-8859-2'?><r {DC}>\n<dc:title>Łódź</dc:title></r>"
    );
    let file = read(ISO_8859_2.encode(&text).0);
    assert_eq!(
        content(&file),
        (vec![r#"dc:title "Łódź""#.to_owned()], "file:4:1".to_owned())
    );
    assert_eq!(file.faults(), [""; 0]);
}

#[test]
fn prefixes_and_cdata_change_nothing() {
    for title in [
        "<x:title xmlns:x='http://purl.org/dc/elements/1.1/'>A &lt;&amp; B</x:title>",
        "<title xmlns='http://purl.org/dc/elements/1.1/'>\n  <![CDATA[A <& B]]>\n</title >",
        "<dc:title>A <![CDATA[<]]>&#38;<!-- </r> -->\n   B</dc:title>",
    ] {
        let file = read(format!("<r {DC}>{title}</r>"));
        assert_eq!(
            (file.statements(), file.faults()),
            (vec![r#"dc:title "A <& B""#.into()], vec![])
        );
    }
}

#[test]
fn places_stay_right_far_into_a_large_file() {
    let record = format!("<r {DC}>\r\n<dc:title>Thé</dc:title></r>\r\n");
    let text = format!(
        "\u{feff}<all>{}<r {DC}>\r\n<dc:title>é & e</dc:title></r></all>",
        record.repeat(5000)
    );
    let file = read(
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_eq!(
        (file.records().len(), file.faults()),
        (5001, vec!["10002:13 error unescaped".into()])
    );
}
