//! Each format, through the public interface.

use offprint_model::{Applicability, Excerpt, Finding, Location, Severity, ShaclResult};
use offprint_report::{Format, Options, Reporter};
use serde_json::{Value, json};

const HOSTILE: &str = "=1+1 </script><!-- ]]> \"q\" \u{1b}[31m\0\u{ffff}\n::error::{0} [a](b) 100%";

fn misspelt(line: u64) -> Finding {
    let mut at = Location::at("my thesis.dctext", line, 22);
    at.excerpt = Some(Excerpt::new(
        "      Property URI ( dcterms:licence )",
        21..36,
    ));
    let message = "dcterms:licence is not a DCMI term";
    let mut finding = Finding::new("swap/unknown-term", Severity::Error, message)
        .at(at)
        .with_help("DCMI spells it dcterms:license");
    finding.label = Some("on the Copy".into());
    finding.record = Some("oai:repo.example:12".into());
    finding.fix = Some(Applicability::Safe);
    finding
}

fn hostile() -> Finding {
    let mut at = Location::at(HOSTILE, 1, 1);
    at.excerpt = Some(Excerpt::new(HOSTILE, 2..900));
    let mut finding = Finding::new(HOSTILE, Severity::Error, HOSTILE)
        .at(at)
        .with_help(HOSTILE);
    finding.record = Some(HOSTILE.into());
    finding.details = vec![HOSTILE.into()];
    finding
}

fn report_with(format: Format, options: Options, findings: &[Finding]) -> String {
    let mut out = Vec::new();
    let mut reporter = Reporter::new(format, &mut out, options);
    reporter
        .record("oai:repo.example:12", Some("swap"), findings)
        .unwrap();
    reporter
        .record("oai:repo.example:13", Some("swap"), &[])
        .unwrap();
    reporter.finish().unwrap();
    String::from_utf8(out).unwrap()
}

fn report(format: Format, findings: &[Finding]) -> String {
    report_with(format, Options::default(), findings)
}

#[test]
fn text_shows_the_source_line() {
    let expected = "\
error[swap/unknown-term]: dcterms:licence is not a DCMI term
   --> my thesis.dctext:159:22
    |
159 |       Property URI ( dcterms:licence )
    |                      ^^^^^^^^^^^^^^^ on the Copy
    = help: DCMI spells it dcterms:license; `offprint fix` corrects this

Checked 2 records against swap: 1 error, 0 warnings, 0 notes.
`offprint fix` can fix 1 finding.
";
    assert_eq!(report(Format::Text, &[misspelt(159)]), expected);
}

#[test]
fn text_groups_a_fault_that_repeats() {
    let findings: Vec<_> = (1..=2000).map(misspelt).collect();
    let text = report(Format::Text, &findings);
    assert_eq!(text.matches("error[").count(), 1);
    assert!(
        text.contains("= also at: my thesis.dctext:4:22\n  = and: 1,996 more errors like this")
    );
    assert_eq!(
        report(Format::Text, &findings[..10])
            .matches("thesis.dctext:")
            .count(),
        10
    );

    let mut options = Options::default();
    options.all = true;
    assert_eq!(
        report_with(Format::Text, options, &findings)
            .matches("error[")
            .count(),
        2000
    );
}

#[test]
fn text_only_counts_notes_unless_asked() {
    let note = [Finding::new("dc/advice", Severity::Note, "a formality")];
    assert!(!report(Format::Text, &note).contains("a formality"));
    let mut options = Options::default();
    options.notes = true;
    assert!(report_with(Format::Text, options, &note).contains("a formality"));
}

#[test]
fn carets_stand_under_wide_characters_in_a_long_line() {
    let mut finding = misspelt(1);
    let text = format!("{}\t題名{}", "é".repeat(120), "x".repeat(120));
    finding.location.as_mut().unwrap().excerpt = Some(Excerpt::new(text, 241..247));
    let text = report(Format::Text, &[finding]);
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(
        lines[3],
        format!("1 | …{} 題名{}…", "é".repeat(50), "x".repeat(30))
    );
    assert_eq!(lines[4], format!("  | {}^^^^ on the Copy", " ".repeat(52)));
}

#[test]
fn control_characters_never_reach_a_terminal_or_xml() {
    for format in [Format::Text, Format::Summary, Format::Github, Format::Junit] {
        let text = report(format, &[hostile()]);
        assert!(
            !text.contains(['\u{1b}', '\0', '\u{ffff}']),
            "{format}: {text}"
        );
    }
}

#[test]
fn the_summary_counts_findings_and_records() {
    let text = report(Format::Summary, &[misspelt(1), misspelt(2)]);
    let row: Vec<_> = text
        .lines()
        .nth(1)
        .unwrap()
        .split_whitespace()
        .take(5)
        .collect();
    assert_eq!(row, ["2", "1", "2", "error", "swap/unknown-term"]);
}

#[test]
fn json_has_every_field() {
    let finding = json!({
        "rule": "swap/unknown-term", "severity": "error",
        "message": "dcterms:licence is not a DCMI term", "help": "DCMI spells it dcterms:license",
        "file": "my thesis.dctext", "line": 7, "column": 22, "record": "oai:repo.example:12",
        "profile": "swap", "focus": null, "property": null, "value": null, "fix": "safe",
        "row": null, "heading": null,
    });
    let summary = json!({ "records": 2, "errors": 2, "warnings": 0, "notes": 0 });
    let parse =
        |format, findings| serde_json::from_str::<Value>(&report(format, findings)).unwrap();
    let findings = [misspelt(7), misspelt(7)];
    let expected = json!({ "findings": [finding, finding], "summary": summary });
    assert_eq!(parse(Format::Json, &findings), expected);
    assert_eq!(parse(Format::Jsonl, &findings[..1]), finding);
    assert_eq!(parse(Format::Json, &[])["findings"], json!([]));
}

#[test]
fn sarif_gives_a_uri_and_a_region() {
    let log: Value = serde_json::from_str(&report(Format::Sarif, &[misspelt(7)])).unwrap();
    let expected = json!({
        "artifactLocation": { "uri": "my%20thesis.dctext" },
        "region": { "startLine": 7, "startColumn": 22, "endColumn": 37 },
    });
    assert_eq!(
        log["runs"][0]["results"][0]["locations"][0]["physicalLocation"],
        expected
    );
    assert_eq!(
        log["runs"][0]["tool"]["driver"]["rules"][0]["id"],
        "swap/unknown-term"
    );
}

#[test]
fn sarif_keeps_the_gravest_results_that_github_accepts_and_says_so() {
    let mut findings = vec![Finding::new("dc/advice", Severity::Note, "a formality"); 25_000];
    let run = |findings: &[Finding]| {
        serde_json::from_str::<Value>(&report(Format::Sarif, findings)).unwrap()["runs"][0].take()
    };
    assert!(run(&findings).get("invocations").is_none());
    findings.push(misspelt(7));
    let run = run(&findings);
    assert_eq!(run["results"].as_array().unwrap().len(), 25_000);
    assert_eq!(run["results"][24_999]["level"], "error");
    let notification = &run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"];
    assert!(notification.as_str().unwrap().contains("25,000 of 25,001"));
}

#[test]
fn sarif_cuts_a_long_description_and_keeps_the_help_whole() {
    let finding = Finding::new("own/long", Severity::Note, "é".repeat(2000));
    let log: Value = serde_json::from_str(&report(Format::Sarif, &[finding])).unwrap();
    let rule = &log["runs"][0]["tool"]["driver"]["rules"][0];
    let length = |field: &str| rule[field]["text"].as_str().unwrap().chars().count();
    assert_eq!(
        ["shortDescription", "fullDescription", "help"].map(length),
        [1000, 1000, 2000]
    );
}

#[test]
fn sarif_names_the_archive_of_a_member_and_no_line_of_it() {
    let finding = misspelt(1).at(Location::at("Cargo.toml!mets.xml", 7, 2));
    let log: Value = serde_json::from_str(&report(Format::Sarif, &[finding])).unwrap();
    let result = &log["runs"][0]["results"][0];
    let place = json!({ "artifactLocation": { "uri": "Cargo.toml" } });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert!(
        result["message"]["text"]
            .as_str()
            .unwrap()
            .starts_with("Cargo.toml!mets.xml:7:2: ")
    );
}

#[test]
fn junit_gives_each_case_a_name_of_its_own() {
    let mut out = Vec::new();
    let mut reporter = Reporter::new(Format::Junit, &mut out, Options::default());
    for id in ["a", "a (2)", "a", "a"] {
        reporter.record(id, Some("dc"), &[]).unwrap();
    }
    reporter.finish().unwrap();
    let text = String::from_utf8(out).unwrap();
    let cases = text.split("<testcase name=\"").skip(1);
    let names: Vec<_> = cases.filter_map(|case| case.split('"').next()).collect();
    assert_eq!(names, ["a", "a (2)", "a (2) (2)", "a (3)"]);
}

#[test]
fn junit_fails_a_record_from_the_chosen_severity() {
    let warning = [Finding::new("dc/title", Severity::Warning, "no title")];
    assert!(report(Format::Junit, &warning).contains(r#"tests="2" failures="0""#));
    let mut options = Options::default();
    options.fail_on = Severity::Warning;
    assert!(report_with(Format::Junit, options, &warning).contains(r#"tests="2" failures="1""#));
}

#[test]
fn a_message_cannot_start_a_github_command() {
    let text = report(Format::Github, &[hostile()]);
    assert_eq!(
        text.lines().filter(|line| line.starts_with("::")).count(),
        1
    );
    assert!(text.contains("100%25"));
}

#[test]
fn a_csv_cell_is_never_a_formula() {
    let text = report(Format::Csv, &[hostile()]);
    let row = csv::Reader::from_reader(text.as_bytes())
        .into_records()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(row[2], format!("'{HOSTILE}\n  {HOSTILE}"));
    assert!(row.iter().all(|cell| !cell.starts_with('=')));
}

#[test]
fn a_message_cannot_end_a_script_element() {
    let page = report(Format::Html, &[hostile()]);
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--"));
}

#[test]
fn the_shacl_report_is_turtle() {
    let mut result = ShaclResult::default();
    result.focus_node = "_:b1".into();
    result.path = Some("( <urn:p> [ <http://www.w3.org/ns/shacl#inversePath> <urn:q> ] )".into());
    result.severity = "<http://www.w3.org/ns/shacl#Violation>".into();
    result.source_shape = "<urn:shape>".into();
    result.component = "<http://www.w3.org/ns/shacl#MinCountConstraintComponent>".into();
    let mut finding = misspelt(1);
    finding.shacl = Some(Box::new(result));

    let objects = |findings: &[Finding], name: &str| -> Vec<String> {
        let text = report(Format::Shacl, findings);
        let triples = oxttl::TurtleParser::new()
            .for_slice(&text)
            .map(Result::unwrap);
        let named = triples.filter(|triple| triple.predicate.as_str().ends_with(name));
        named.map(|triple| triple.object.to_string()).collect()
    };
    let findings = [finding, hostile()];
    assert_eq!(objects(&findings, "#result").len(), 2);
    assert_eq!(objects(&findings, "#inversePath"), ["<urn:q>"]);
    assert!(objects(&findings, "#conforms")[0].starts_with("\"false\""));
    assert!(objects(&[], "#conforms")[0].starts_with("\"true\""));
}
