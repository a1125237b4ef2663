//! From records to triples.

use offprint_model::{Content, Record, Representation, Statement, ValueString};
use offprint_rdf::{Mapping, Part, RdfSyntax, slug};

use crate::support::{described, graph_of, iri, named, oracle, record, refers, turtle, value};

#[track_caller]
fn assert_maps(mapping: &Mapping, record: &Record, expected: &str) {
    let (actual, expected) = (
        graph_of(mapping, record),
        oracle(RdfSyntax::Turtle, &turtle(expected)),
    );
    assert!(actual == expected, "{actual}\nis not\n{expected}");
}

fn work() -> Record {
    let genre = value("dc:type", |value| {
        value.uri = Some(iri("genre:Thesis").into());
        value.scheme = Some(iri("eprint:Type").into());
    });
    record([
        described(
            "urn:x:work",
            [
                Statement::link(iri("dc:type"), iri("entity:ScholarlyWork/")),
                named("dc:creator", "Ash"),
                refers("dc:creator", "birch"),
                Statement::link(iri("eprint:isExpressedAs"), "text"),
            ],
        ),
        described("text", [genre]),
        described("birch", [Statement::literal(iri("foaf:name"), "Birch")]),
    ])
}

const PLAIN: &str = r#":work dc:type <http://purl.org/eprint/entityType/ScholarlyWork/> ;
    dc:creator _:ash, _:birch ; eprint:isExpressedAs _:text .
    _:ash rdf:value "Ash" . _:birch foaf:name "Birch" .
    _:text dc:type genre:Thesis . genre:Thesis dcam:memberOf eprint:Type ."#;

#[test]
fn plain_is_dc_rdf_and_the_default_adds_types_and_order() {
    assert_maps(&Mapping::new().plain(), &work(), PLAIN);
    let types =
        ":work a entity:ScholarlyWork . _:text a entity:Expression . _:birch a entity:Agent .";
    assert_maps(
        &Mapping::new().without_author_lists(),
        &work(),
        &format!("{PLAIN} {types}"),
    );
    let order = ":work bibo:authorList (_:ash _:birch) .";
    assert_maps(
        &Mapping::new(),
        &work(),
        &format!("{PLAIN} {types} {order}"),
    );
}

#[test]
fn no_type_is_implied_outside_swap() {
    let agent = described("a", [Statement::literal(iri("foaf:name"), "A")]);
    let paper = record([described("urn:x:p", [refers("dc:creator", "a")]), agent]);
    assert_maps(
        &Mapping::new(),
        &paper,
        r#":p dc:creator [ foaf:name "A" ] ."#,
    );
}

#[test]
fn each_triple_knows_its_origin() {
    let work = work();
    let graph = Mapping::new().map(&work);
    let origin = |object: &str| {
        let (_, origin) = graph
            .triples()
            .find(|(t, _)| t.object.to_string().contains(object))
            .unwrap();
        (origin.description, origin.statement, origin.part)
    };
    assert_eq!(origin("Ash"), (0, Some(1), Part::ValueString(0)));
    assert_eq!(origin("terms/Type"), (1, Some(0), Part::Scheme));
    assert_eq!(origin("Agent"), (2, None, Part::ImpliedType));
}

#[test]
fn broken_parts_still_give_valid_rdf() {
    let picture = Representation::new(Content::Base64("AA==".into()), Some("image/png".into()));
    let broken = record([described(
        "urn:x:a b",
        [
            Statement::link("NAME", ""),
            refers("dc:source", "nowhere"),
            refers("dc:relation", "nowhere"),
            Statement::new(
                iri("dc:title"),
                ValueString::new("T").with_language("en US!"),
            ),
            value("dc:subject", |value| value.representations.push(picture)),
        ],
    )]);
    assert_maps(
        &Mapping::new(),
        &broken,
        r#"<urn:x:a%20b> <urn:offprint:relative:NAME> [] ;
        dc:source _:n ; dc:relation _:n ; dc:title "T"@und-x-en-us ;
        dc:subject [ dcterms:hasFormat [ rdf:value "AA=="^^xsd:base64Binary ; dc:format "image/png" ] ] ."#,
    );
}

#[test]
fn a_value_uri_beside_a_reference_names_the_description() {
    let both = |uri: &str| {
        value("dc:source", |v| {
            (v.uri, v.reference) = (Some(uri.into()), Some("s".into()));
        })
    };
    let source = described("s", [Statement::literal(iri("dc:title"), "S")]);
    let paper = record([
        described("urn:x:p", [both("urn:x:s"), both("urn:x:t")]),
        source,
    ]);
    assert_maps(
        &Mapping::new(),
        &paper,
        r#":p dc:source :s . :s dc:title "S" ; owl:sameAs :t ."#,
    );
}

#[test]
fn a_base_names_described_resources_only() {
    let (work, mapping) = (
        work(),
        Mapping::new().with_base("https://r.example").unwrap(),
    );
    let graph = mapping.map(&work);
    assert_eq!(graph.node(0).to_string(), "<urn:x:work>");
    let minted = format!("<https://r.example/records/{}#id-text>", slug("urn:x:work"));
    assert_eq!(graph.node(1).to_string(), minted);
    assert!(Mapping::new().with_base("r.example").is_err());
}

#[test]
fn records_never_share_a_blank_node() {
    let (first, mut second, mut third) = (work(), work(), work());
    second.id.push('2');
    third.set.descriptions[2].statements.clear();
    let label = |record| Mapping::new().map(record).node(1).to_string();
    assert_eq!(label(&first), label(&first));
    assert_ne!(label(&first), label(&second));
    assert_ne!(label(&first), label(&third));
}
