//! `offprint convert --to bibtex`, `ris` and `csl-json`.

use serde_json::{Value, json};

use crate::support::{Outcome, offprint, pipe};

/// A flat record with these elements of Dublin Core, whose values are XML.
pub(crate) fn record(fields: &[(&str, &str)]) -> String {
    let element = |(name, value): &(&str, &str)| format!("<dc:{name}>{value}</dc:{name}>\n");
    format!(
        "<oai_dc:dc xmlns:oai_dc=\"http://www.openarchives.org/OAI/2.0/oai_dc/\" \
         xmlns:dc=\"http://purl.org/dc/elements/1.1/\">\n{}</oai_dc:dc>\n",
        fields.iter().map(element).collect::<String>()
    )
}

fn convert(xml: &str, format: &str) -> Outcome {
    pipe(xml, ["convert", "-", "--to", format]).exits(0)
}

fn item(fields: &[(&str, &str)]) -> Value {
    convert(&record(fields), "csl-json").json()[0].take()
}

#[test]
fn the_published_version_of_a_work_is_cited() {
    let outcome = offprint(["convert", "examples/article.xml", "--to", "ris"]).exits(0);
    let expected = "TY  - JOUR\nID  - carberry2024salt\nAU  - Carberry, Josiah\nAU  - Okonkwo, Maren\n\
        AU  - Dąbrowska, Zofia\nTI  - Salt marshes keep pace with the sea where silt can reach them\n\
        T2  - Journal of Coastal Studies\nPY  - 2024\nDA  - 2024/03/21/\nVL  - 31\nIS  - 2\n\
        SP  - 118\nEP  - 134\nPB  - Tideline Press\nDO  - 10.5555/jcs.2024.118\n\
        UR  - https://repo.example/42\nLA  - en\n";
    let ris = outcome.stdout;
    assert!(ris.starts_with(&expected.replace('\n', "\r\n")), "{ris}");
    assert!(ris.ends_with("KW  - Sea level\r\nER  - \r\n"), "{ris}");
}

#[test]
fn each_kind_of_work_has_its_type() {
    for (kind, bibtex, csl) in [
        ("Article", "@article{", "article-journal"),
        (
            "info:eu-repo/semantics/bookPart",
            "@incollection{",
            "chapter",
        ),
        ("Conference paper", "@inproceedings{", "paper-conference"),
        ("Book", "@book{", "book"),
        ("Working paper", "@techreport{", "report"),
        ("Dataset", "@misc{", "dataset"),
        ("Text", "@misc{", "document"),
        ("Bric-a-brac", "@misc{", "document"),
    ] {
        let fields = [("title", "Tides"), ("type", kind)];
        let entry = convert(&record(&fields), "bibtex").stdout;
        assert!(entry.starts_with(bibtex), "{kind}: {entry}");
        assert_eq!(item(&fields)["type"], csl);
    }
}

#[test]
fn a_thesis_claims_no_degree_and_no_school_that_the_record_lacks() {
    let thesis = |publisher| {
        let fields = [
            ("title", "Tides"),
            ("type", "Thesis"),
            ("publisher", publisher),
        ];
        convert(&record(&fields), "bibtex").stdout
    };
    let entry = thesis("University of Northmoor");
    assert!(entry.contains("type = {Thesis},\n  school = {University of Northmoor},"));
    assert!(thesis("NorthmoorDigital").contains("publisher = {NorthmoorDigital}"));
}

#[test]
fn an_organisation_is_one_name() {
    let fields = [
        ("title", "Tides"),
        ("creator", "Ministry of Land, Sea and Air"),
    ];
    let entry = convert(&record(&fields), "bibtex").stdout;
    assert!(entry.contains("author = {{Ministry of Land, Sea and Air}},"));
    assert_eq!(
        item(&fields)["author"],
        json!([{ "literal": "Ministry of Land, Sea and Air" }])
    );
}

#[test]
fn no_text_of_a_record_is_a_command_or_starts_an_entry() {
    let title = r"50% &amp; more} \input{x} #1_a ~ ^&#10;&#10;ER  - &#13;TY  - BOOK";
    let xml = record(&[("title", title)]);
    let expected = "title = {50\\% \\& more\\textbraceright{} \\textbackslash{}input\\textbraceleft{}x\
        \\textbraceright{} \\#1\\_a \\textasciitilde{} \\textasciicircum{} {ER} - {TY} - {BOOK}},";
    let entry = convert(&xml, "bibtex").stdout;
    assert!(entry.contains(expected), "{entry}");
    let ris = convert(&xml, "ris").stdout;
    let tags: Vec<_> = ris.lines().map(|line| &line[..2]).collect();
    assert_eq!(tags, ["TY", "ID", "TI", "ER"]);
}

#[test]
fn keys_are_plain_and_no_two_are_alike() {
    let tides = record(&[("title", "The tides"), ("date", "2004")]);
    let russian = record(&[("title", "О приливах")]);
    let bare = record(&[("subject", "Tides")]);
    let xml = format!("<records>{tides}{russian}{tides}{bare}{tides}</records>");
    let items = convert(&xml, "csl-json").json();
    let keys: Vec<_> = items.as_array().unwrap().iter().map(|i| &i["id"]).collect();
    assert_eq!(
        keys,
        [
            "tides2004",
            "prilivakh",
            "tides2004-2",
            "work",
            "tides2004-3"
        ]
    );
}

#[test]
fn a_source_is_the_journal_only_beside_its_number() {
    let article = [
        ("title", "Tides"),
        ("type", "Article"),
        ("source", "Coasts"),
    ];
    assert_eq!(item(&article)["container-title"], Value::Null);
    let numbered = item(&[&article[..], &[("source", "ISSN: 0378-5955")]].concat());
    assert_eq!(
        [&numbered["container-title"], &numbered["ISSN"]],
        ["Coasts", "0378-5955"]
    );
}

#[test]
fn a_file_under_embargo_is_not_given() {
    let url = |end| {
        let file = ("identifier", "https://repo.example/7/tides.pdf");
        item(&[("title", "Tides"), file, ("date", end)])["URL"].take()
    };
    assert_eq!(url("info:eu-repo/date/embargoEnd/2990-01-01"), Value::Null);
    assert_eq!(
        url("info:eu-repo/date/embargoEnd/1990-01-01"),
        "https://repo.example/7/tides.pdf"
    );
}

#[test]
fn what_an_entry_lacks_is_counted_and_nothing_else() {
    let xml = record(&[
        ("title", "Tides &amp;amp; silt"),
        ("creator", "Lind, A.; Berg, B."),
        ("creator", "Verlaine, Odile; University of Eastwick"),
        ("date", "3 May 2004"),
        ("type", "Article"),
        ("language", "eng"),
        ("identifier", "doi:10.5555/7"),
        ("identifier", "Shelf 12"),
        ("rights", "All rights reserved"),
    ]);
    let stderr = convert(&xml, "bibtex").stderr;
    assert_eq!(
        stderr.lines().map(str::trim).collect::<Vec<_>>(),
        [
            "not carried into BibTeX:",
            "1  dc:creator: parts of values",
            "1  dc:identifier: statements",
            "1  dc:rights: statements",
        ]
    );
}

#[test]
fn the_name_of_the_output_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [
        ("a.BIB", "@article{"),
        ("a.1.ris", "TY  - JOUR"),
        ("a.csl.json", "[\n  {\n    \"id\": \"carberry2024salt\""),
        ("a.json", "{"),
    ] {
        let path = folder.path().join(name);
        offprint([
            "convert",
            "examples/article.xml",
            "-o",
            path.to_str().unwrap(),
        ])
        .exits(0);
        let written = std::fs::read_to_string(path).unwrap();
        assert!(written.starts_with(start), "{name}: {written}");
    }
}

#[test]
fn options_of_rdf_are_refused() {
    for option in [["--base", "https://a.example/"], ["--as", "schema-org"]] {
        let arguments = ["convert", "examples/article.xml", "--to", "bibtex"];
        let outcome = offprint(arguments.iter().chain(&option)).exits(2);
        assert!(outcome.stderr.contains("BibTeX"), "{}", outcome.stderr);
    }
}
