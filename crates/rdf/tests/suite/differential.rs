//! The parsers of the Turtle family beside Oxigraph's `oxttl`, on documents with random damage.
//!
//! Both must accept the same documents, and give the same quads. `OFFPRINT_FUZZ_RUNS` says how many
//! documents each syntax gets.

use offprint_rdf::{Parser, RdfSyntax};
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{Dataset, Literal, TermRef};
use oxrdfio::{RdfFormat, RdfParser};

const BASE: &str = "http://x.example/a/b";
const PROLOGUE: &str = "@prefix : <c#> . PREFIX a: <urn:a:> prefix true: <urn:t:>\n";

const TURTLE: &[&str] = &[
    "@base <../d/> . BASE <e> <f> <./g> <#h>, <?i>, </j>, <//k>, <> .",
    "@prefix p.q: <urn:p:> . p.q:r.s p.q:1 p.q::, p.q: .",
    r"<a> a a:b, :a.b\~%20c, true:x ; ; :é :_ .",
    ":a :n 01, -1.50, .5e+3, 1.E0, true, false .",
    r#":a :s "a\t\u00e9\U0001F600", 'b"', "e"@en-GB, "f"^^:t . # comment"#,
    ":a :s \"\"\"c\"\"d\n\"\"\", '''''' .",
    "[] :p [ :q ( 1 ( ) [ :r _:anon1 ] ) ], _:b.c .",
    "( :a ) :p 1 . [ :p :o ] . [ :p :o ; ] :q <\\u0041> .",
];
const TRIG: &[&str] = &[
    ":g { :a :b :c } { :a :b :d . [ :p 1 ] }",
    "GRAPH _:g { :a :b :d . } graph [] { ( 1 ) :p 2 } [] { }",
];
const LINES: &[&str] = &[
    "<urn:a> <urn:b> \"c\\n\"@EN . # x\r\n_:a.b<urn:b>\"01\"^^<urn:t>.",
    "_:a <urn:b> _:c.\n<http://a/\\u0041> <urn:b> <urn:c#d> .",
    "<urn:a> <urn:b> \"c\" <urn:g> .\n<urn:a> <urn:b> <urn:c> _:g .",
];

/// What is put into a document, separated by `|`.
const PIECES: &str = " |\n|\r|\t|.|..|;|,|:|_:|_|-|+|@|^^|#|%|%4|\\|\\.|\\#|\\u0020|\\uD800|\"|'|\"\"\"|\
    <|>|(|)|[|]|[]|{|}|a|e|E|1|·|\u{300}|\u{203f}|\u{a0}|\u{c}|é|×|/|../|?|true|TRUE|prefix|@prefix|@BASE|\
    BASE|GRAPH|<urn:x>|:x|\"x\"|@en|--ltr";

fn damaged(statements: &[&str], random: &mut fastrand::Rng) -> String {
    let mut text = random.choice(statements).unwrap().to_string();
    let pieces: Vec<_> = PIECES.split('|').collect();
    for _ in 0..random.usize(..3) {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.usize(..3).pow(2));
        let piece = *random.choice(&pieces).unwrap();
        text.replace_range(start..end, if random.u8(..4) == 0 { "" } else { piece });
    }
    text
}

fn canonical(mut dataset: Dataset) -> Dataset {
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset
}

fn ours(syntax: RdfSyntax, text: &str) -> Result<Dataset, String> {
    let mut dataset = Dataset::new();
    let parser = Parser::new(syntax).with_base(BASE);
    let parsed = parser.parse(text, |quad, _| _ = dataset.insert(quad));
    match parsed.map(|parsed| parsed.remarks.into_iter().next()) {
        Ok(None) => Ok(canonical(dataset)),
        Ok(Some(fault)) | Err(fault) => Err(fault.message),
    }
}

fn theirs(syntax: RdfSyntax, text: &str) -> Result<Dataset, String> {
    let format = RdfFormat::from_extension(syntax.extension()).unwrap();
    let parser = RdfParser::from_format(format).with_base_iri(BASE).unwrap();
    let quads: Result<Dataset, _> = parser.for_slice(text).collect();
    quads.map(canonical).map_err(|error| error.to_string())
}

/// The grammars allow more language tags than BCP 47, to which Oxigraph holds them.
fn has_odd_language(dataset: &Dataset) -> bool {
    dataset.iter().any(|quad| match quad.object {
        TermRef::Literal(literal) => literal
            .language()
            .is_some_and(|tag| Literal::new_language_tagged_literal("", tag).is_err()),
        _ => false,
    })
}

#[test]
fn both_parsers_accept_the_same_documents_and_give_the_same_quads() {
    let runs = std::env::var("OFFPRINT_FUZZ_RUNS").map_or(1000, |runs| runs.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(7);
    let mut differences = Vec::new();
    for (syntax, prologue, statements) in [
        (RdfSyntax::Turtle, PROLOGUE, TURTLE.to_vec()),
        (RdfSyntax::TriG, PROLOGUE, [TURTLE, TRIG, TRIG].concat()),
        (RdfSyntax::NTriples, "", LINES.to_vec()),
        (RdfSyntax::NQuads, "", LINES.to_vec()),
    ] {
        let mut accepted = 0;
        for _ in 0..runs {
            let body = damaged(&statements, &mut random);
            let text = format!("{prologue}{body}");
            match (ours(syntax, &text), theirs(syntax, &text)) {
                (Ok(ours), Ok(theirs)) if ours == theirs => accepted += 1,
                (Ok(ours), Err(_)) if has_odd_language(&ours) => {}
                (Err(_), Err(_)) => _ = crate::support::entries(syntax, &text),
                (ours, theirs) => {
                    differences.push(format!(
                        "{syntax} {body:?}: {:?} {:?}",
                        ours.err(),
                        theirs.err()
                    ));
                }
            }
        }
        assert!(
            accepted > runs / 5 && accepted < runs * 4 / 5,
            "{syntax}: {accepted}"
        );
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
