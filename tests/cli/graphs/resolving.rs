//! JSON-LD contexts by URL, and `owl:imports`.

use super::{Desk, PAGES};

const CONTEXT: &str = "\u{feff}{ \"@context\": { \"@vocab\": \"urn:ex:\" } }";
const IMPORTS: &str = "<http://www.w3.org/2002/07/owl#imports>";
const ONTOLOGY: &str = "<http://www.w3.org/2002/07/owl#Ontology>";

fn book(context: &str) -> String {
    format!("{{ \"@id\": \"urn:ex:a\", \"pages\": \"x\",\n\"@context\": \"{context}\" }}")
}

#[test]
fn a_context_without_a_copy_stops_every_command_with_the_option_to_add() {
    const URL: &str = "https://port.example/terms?v=1";
    let desk = Desk::with_shapes(PAGES)
        .and("a.jsonld", &book(URL))
        .and("copies/terms.json", CONTEXT);
    let commands: [(&[&str], _); 4] = [
        (&["check", "--shapes", "shapes.ttl"], 1),
        (&["convert", "--to", "ntriples"], 0),
        (&["query", "ASK { ?s <urn:ex:pages> 'x' }"], 0),
        (&["load", "--repo", "repo"], 0),
    ];
    for (command, status) in commands {
        let command = [command, &["a.jsonld"]].concat();
        let refusal = desk.run(&command).exits(2).stderr;
        assert!(refusal.contains("a.jsonld:2:13: "), "{refusal}");
        assert!(
            refusal.contains(&format!("--resolve '{URL}=FILE'")),
            "{refusal}"
        );
        let copy = format!("{URL}=copies/terms.json");
        desk.run(&[&command[..], &["--resolve", &copy]].concat())
            .exits(status);
    }
    let desk = desk.and(
        "copies/offprint.toml",
        &format!("[resolve]\n'{URL}' = 'terms.json'"),
    );
    let convert = [
        "convert",
        "--config",
        "copies/offprint.toml",
        "--to",
        "ntriples",
        "a.jsonld",
    ];
    assert_eq!(
        desk.run(&convert).exits(0).stdout,
        "<urn:ex:a> <urn:ex:pages> \"x\" .\n"
    );
}

#[test]
fn a_file_of_the_same_name_is_suggested_and_not_assumed() {
    let desk = Desk::with_shapes(PAGES)
        .and("in/a.jsonld", &book("https://port.example/terms.json"))
        .and("in/terms.json", CONTEXT);
    let refusal = desk.check(&["in/a.jsonld"], b"").exits(2).stderr;
    assert!(
        refusal.contains("--resolve https://port.example/terms.json=in/terms.json"),
        "{refusal}"
    );
}

#[test]
fn a_relative_context_is_read_only_inside_the_folders_that_were_named() {
    let desk = Desk::with_shapes(PAGES)
        .and("in/my terms.txt", CONTEXT)
        .and("in/chain.txt", r#"{ "@context": "my%20terms.txt" }"#)
        .and("in/a.jsonld", &book("my%20terms.txt"))
        .and("in/more/b.jsonld", &book("../chain.txt"));
    let outside = desk.0.path().join("in/chain.txt").display().to_string();
    assert_eq!(desk.findings("in/a.jsonld", b"").len(), 1);
    assert_eq!(desk.findings_of(&["in/a.jsonld", "in/more"]).len(), 2);

    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, desk.0.path().join("in/more/link.txt")).unwrap();
    let mut desk = desk;
    let file_url = format!("file://{outside}");
    for context in [
        "../chain.txt",
        "%2E%2E/chain.txt",
        "link.txt",
        &outside,
        &file_url,
    ] {
        desk = desk.and("in/more/b.jsonld", &book(&context.replace('\\', "/")));
        let refusal = desk.check(&["in/more/b.jsonld"], b"").exits(2).stderr;
        assert!(
            refusal.contains("no file in the folders that were named"),
            "{refusal}"
        );
    }
    desk.check(&["-"], book("in/chain.txt").as_bytes()).exits(2);
}

#[test]
fn a_copy_that_is_no_context_is_named() {
    let desk = Desk::with_shapes(PAGES)
        .and("a.jsonld", &book("urn:ex:terms"))
        .and("page.html", "<html>");
    let refusal = desk
        .check(&["--resolve", "urn:ex:terms=page.html", "a.jsonld"], b"")
        .exits(2)
        .stderr;
    assert!(
        refusal.contains("cannot use page.html as a JSON-LD context"),
        "{refusal}"
    );
}

#[test]
fn schema_org_needs_no_copy() {
    for url in [
        "https://schema.org/",
        "http://schema.org",
        "https://schema.org/docs/jsonldcontext.json",
    ] {
        let json = format!(
            r#"{{ "@context": "{url}", "id": "urn:ex:a", "type": "Dataset", "name": "Tides",
                 "url": "https://port.example/", "dateCreated": "2004", "dct:source": "x" }}"#
        );
        let desk = Desk::with_shapes("").and("a.json", &json);
        let triples = desk
            .run(&["convert", "--to", "ntriples", "a.json"])
            .exits(0)
            .stdout;
        for expected in [
            "<urn:ex:a> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://schema.org/Dataset> .",
            "<http://schema.org/name> \"Tides\" .",
            "<http://schema.org/url> <https://port.example/> .",
            "\"2004\"^^<http://schema.org/Date> .",
            "<http://purl.org/dc/terms/source> \"x\" .",
        ] {
            assert!(triples.contains(expected), "{triples}");
        }
    }
}

#[test]
fn an_import_is_followed_or_gets_one_warning() {
    let desk = Desk::with_shapes(&format!(
        "ex:S sh:targetNode ex:a .\n<> {IMPORTS} <https://port.example/base>, sh: ."
    ));
    let desk = desk
        .and("a.ttl", "ex:a ex:pages 'x' .")
        .and(
            "lib/base.ttl",
            &format!("<> {IMPORTS} <pages.ttl>, <https://port.example/base> ."),
        )
        .and(
            "lib/pages.ttl",
            &format!("<> {IMPORTS} <base.ttl> . {PAGES}"),
        );
    let warnings = desk.check(&["a.ttl"], b"").exits(0).stderr;
    assert_eq!(warnings.lines().count(), 1, "{warnings}");
    assert!(warnings.contains("shapes.ttl:3:44: "), "{warnings}");
    assert!(
        warnings.contains("--resolve https://port.example/base=FILE"),
        "{warnings}"
    );

    let resolved = desk.check(
        &[
            "--resolve",
            "https://port.example/base/=lib/base.ttl",
            "a.ttl",
        ],
        b"",
    );
    assert_eq!(resolved.exits(1).stderr, "");

    let declared = format!("<https://port.example/base> a {ONTOLOGY} . {PAGES}");
    let desk = desk.and("any-name.ttl", &declared);
    assert_eq!(desk.check(&["a.ttl"], b"").exits(1).stderr, "");
    let desk = desk.and("older.ttl", &declared);
    assert!(
        desk.check(&["a.ttl"], b"")
            .exits(0)
            .stderr
            .contains("--resolve")
    );
    assert_eq!(
        desk.check(&["--shapes", "older.ttl", "a.ttl"], b"")
            .exits(1)
            .stderr,
        ""
    );
}

#[test]
fn an_import_of_the_data_is_not_followed_in_silence() {
    let desk = Desk::with_shapes(PAGES)
        .and("a.ttl", &format!("<> {IMPORTS} <b.ttl> ."))
        .and("b.ttl", "ex:a ex:pages 'x' .");
    let notice = desk.check(&["a.ttl"], b"").exits(0).stderr;
    assert!(
        notice.contains("<b.ttl>") && notice.contains("--ontology"),
        "{notice}"
    );
    let desk = desk.and("c.ttl", "");
    assert!(desk.findings_of(&["--ontology", "a.ttl", "c.ttl"])[0].starts_with("b.ttl:2:"));
}

#[test]
fn a_file_name_stands_for_one_import() {
    let desk = Desk::with_shapes(&format!(
        "ex:S sh:targetNode ex:a .
        <> {IMPORTS} <https://a.example/core.ttl>, <https://b.example/core.ttl> ."
    ));
    let desk = desk
        .and("a.ttl", "ex:a ex:pages 'x' .")
        .and("lib/core.ttl", "");
    let both = ["--shapes", "lib/core.ttl", "a.ttl"];
    assert_eq!(desk.check(&both, b"").exits(0).stderr.lines().count(), 2);

    let desk = desk.and(
        "core.ttl",
        &format!("<https://a.example/core.ttl> a {ONTOLOGY} ."),
    );
    let warning = desk.check(&["a.ttl"], b"").exits(0).stderr;
    assert!(
        warning.contains("<https://b.example/core.ttl>"),
        "{warning}"
    );
    assert_eq!(desk.check(&both, b"").exits(0).stderr, "");

    let second = format!("<https://b.example/core.ttl> a {ONTOLOGY} . {PAGES}");
    let desk = desk.and("second.ttl", &second);
    assert_eq!(desk.check(&["a.ttl"], b"").exits(1).stderr, "");
}

#[test]
fn to_mention_an_import_does_not_replace_it() {
    for mention in [
        format!("a {ONTOLOGY}"),
        "sh:declare [ sh:prefix 'e' ; sh:namespace 'urn:ex:'^^xsd:anyURI ]".to_owned(),
    ] {
        let shapes =
            format!("ex:S sh:targetNode ex:a . <> {IMPORTS} ex:core . ex:core {mention} .");
        let desk = Desk::with_shapes(&shapes).and("a.ttl", "ex:a ex:pages 'x' .");
        let warning = desk.check(&["a.ttl"], b"").exits(0).stderr;
        assert!(warning.contains("--resolve urn:ex:core=FILE"), "{warning}");
        let desk = desk.and("core.ttl", &format!("ex:core a {ONTOLOGY} . {PAGES}"));
        assert_eq!(desk.check(&["a.ttl"], b"").exits(1).stderr, "");
    }
}

#[test]
fn packed_shapes_and_ontologies_are_refused_in_words() {
    let desk = Desk::with_shapes(PAGES).and("a.ttl", "");
    let packed = crate::support::gzip(b"<urn:ex:a> a <urn:ex:B> .");
    std::fs::write(desk.0.path().join("b.ttl.gz"), packed).unwrap();
    for option in ["--shapes", "--ontology"] {
        let refusal = desk
            .check(&[option, "b.ttl.gz", "a.ttl"], b"")
            .exits(2)
            .stderr;
        assert!(refusal.contains("from a gzip file; unpack it"), "{refusal}");
    }
}
