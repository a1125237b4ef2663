//! One bad record costs one record.

use offprint_model::Severity;

use crate::support::{DC, oai_dc, read, response};

fn around(elements: &str) -> String {
    let good = oai_dc("<dc:title>Good</dc:title>");
    response(&[&good, &oai_dc(elements), &good])
}

#[test]
fn a_fault_with_one_reading_is_a_finding_on_its_record() {
    for (elements, title, rule) in [
        ("<dc:title>A\u{1}B</dc:title>", "AB", "illegal-character"),
        ("<dc:title>A\u{c}B</dc:title>", "A B", "illegal-character"),
        ("<dc:title>A\u{fffe}B</dc:title>", "AB", "illegal-character"),
        ("<dc:title>A&#2;B</dc:title>", "AB", "illegal-character"),
        ("<dc:title>A & B</dc:title>", "A & B", "unescaped"),
        ("<dc:title>p < 0.05</dc:title>", "p < 0.05", "unescaped"),
        ("<dc:title>A&nbsp;B</dc:title>", "A\u{a0}B", "unescaped"),
        ("<dc:title>&#55356;&#57098;</dc:title>", "🌊", "unescaped"),
        ("<dcterms:title>A</dcterms:title>", "A", "undeclared-prefix"),
        ("<dc:title>A<dc:title>", "A", "malformed"),
        ("<dc:title xml:lang=en>A</dc:title>", "A", "malformed"),
        ("<dc:title>On <i>Mya</i></dc:title>", "On Mya", "unread"),
    ] {
        let file = read(around(elements));
        let records = file.records();
        let titles: Vec<_> = records
            .iter()
            .flat_map(|r| r.set.statements())
            .map(|s| s.value.text().unwrap())
            .collect();
        assert_eq!(titles, ["Good", title, "Good"]);
        let [finding] = file.findings()[..] else {
            panic!("{elements}: {:?}", file.faults())
        };
        assert_eq!(finding.rule, format!("syntax/{rule}"));
        assert_eq!(finding.record.as_deref(), Some("oai:x:2"));
        assert_eq!(finding.location.as_ref().unwrap().line, Some(4));
    }
}

#[test]
fn a_record_that_cannot_be_read_is_named_and_the_next_is_read() {
    let mut files = [
        "<dc:title>A</dc:titel>",
        "<dc:title>A<br></dc:title>",
        "<dc:title a='>A</dc:title>",
        "<dc:title>A <!-- B</dc:title>",
        "<dc:title><![CDATA[A</dc:title>",
        "<dc:title>Mail <a@b.example></dc:title>",
    ]
    .map(around)
    .to_vec();
    files.push(around("<dc:title>Cut").replace("Cut</o:dc></metadata></record>", "Cut"));
    files.push(around("").replace(&oai_dc(""), "&lt;dc/&gt;"));
    for xml in files {
        let file = read(&xml);
        assert_eq!(file.statements(), [r#"dc:title "Good""#; 2], "{xml}");
        let [finding] = file.findings()[..] else {
            panic!("{xml}: {:?}", file.faults())
        };
        assert_eq!(
            (finding.severity, finding.record.as_deref()),
            (Severity::Error, Some("oai:x:2"))
        );
    }
}

#[test]
fn a_broken_first_tag_costs_one_record_under_any_wrapper() {
    let record = |root: &str, title: &str| {
        format!("<item {DC} {root}><dc:title {title}>A</dc:title><dc:date/></item>")
    };
    for broken in [record(DC, ""), record("", "a='1' a='2'"), record("", "a='")] {
        let file = read(format!("<items>{broken}\n{}\n<item>", record("", "")));
        let faults = file.faults();
        assert!(
            file.records().len() == 1 && faults.len() == 2,
            "{broken}: {faults:?}"
        );
        assert!(
            faults[0].starts_with("1:") && faults[1].ends_with("truncated"),
            "{faults:?}"
        );
    }
}

#[test]
fn a_response_that_is_cut_anywhere_gives_its_whole_records_and_says_so() {
    let xml = around("<dc:title>Thé</dc:title>");
    for length in xml.find('\n').unwrap()..xml.trim_end().len() {
        let cut = &xml.as_bytes()[..length];
        let file = read(cut);
        assert_eq!(
            file.records().len(),
            String::from_utf8_lossy(cut).matches("</record>").count()
        );
        let errors: Vec<_> = file
            .findings()
            .into_iter()
            .filter(|f| f.severity == Severity::Error)
            .collect();
        assert!(
            errors.len() == 1 && errors[0].rule == "syntax/truncated",
            "{length}: {errors:?}"
        );
    }
}

#[test]
fn a_server_warning_before_a_response_costs_no_record() {
    let xml = around("<dc:title>A</dc:title>");
    for noise in [
        "Deprecated: in oai.php",
        "<br />\n<b>Notice</b>: in <b>oai.php</b><br />",
    ] {
        let file = read(format!("{noise}\n<?xml version='1.0'?>{xml}"));
        assert_eq!(
            (file.records().len(), file.findings().len()),
            (3, 1),
            "{noise}"
        );
    }
}

/// Without the control character, each of these would be a tag.
#[test]
fn an_envelope_that_cannot_be_parsed_gets_no_fix() {
    let fixes = |noise: &str| {
        let file = read(around("").replace("<ListRecords>", &format!("{noise}<ListRecords>")));
        assert_eq!(file.records().len(), 3);
        file.findings()
            .iter()
            .filter(|finding| finding.fix.is_some())
            .count()
    };
    assert_eq!(
        ["<a \u{1e}b='c'/>", "<\u{1e}a/>", "<a>\u{1e}</a>"].map(fixes),
        [0, 0, 1]
    );
}

#[test]
fn a_broken_line_of_json_costs_only_itself() {
    let good = r#"{"descriptions":[{"statements":[{"property":"urn:x:p","value":{"literal":{"text":"A"}}}]}]}"#;
    for broken in [
        &good[..20],
        &good[..good.len() - 1],
        &good.replace("text", "txt"),
    ] {
        let file = read(format!("{good}\n{broken}\n{good}\n"));
        assert_eq!(file.records().len(), 2, "{broken}");
        assert!(
            matches!(&file.faults()[..], [fault] if fault.starts_with("2:")),
            "{:?}",
            file.faults()
        );
    }
}

#[test]
fn a_quote_that_is_left_open_costs_its_row() {
    let file = read("dc.title,dc.date\nA,2001\n\"B,2002\n\"C, too\",2003\n");
    assert_eq!(file.records().len(), 2);
    assert_eq!(file.faults(), ["3:1 error malformed"]);
}
