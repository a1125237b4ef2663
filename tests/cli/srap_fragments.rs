//! Each form of XML fragment in the 2022 text of SRAP gives the triples that it means.

use crate::support::pipe;

const ID: &str = "https://id.example/7";

/// The triples of a record that holds a fragment, with prefixed names and `_` for blank nodes.
fn triples(fragment: &str) -> Vec<String> {
    let record = format!("<record xmlns:dcterms='http://purl.org/dc/terms/'>{fragment}</record>");
    let term = |term: &str| match term.strip_prefix('<') {
        Some(iri) => offprint_vocab::compact(iri.trim_end_matches('>'))
            .trim_matches(['<', '>'])
            .to_owned(),
        None if term.starts_with("_:") => "_".to_owned(),
        None => term.to_owned(),
    };
    let triples = pipe(record, ["convert", "-", "--to", "ntriples"]).stdout;
    let triple = |line: &str| {
        line.trim_end_matches(" .")
            .splitn(3, ' ')
            .map(term)
            .collect::<Vec<_>>()
            .join(" ")
    };
    triples.lines().map(triple).collect()
}

#[test]
fn an_element_states_the_property_of_the_table_and_its_id_is_the_value() {
    for (element, property) in [
        ("accessRight", "dcterms:accessRights"),
        ("affiliation", "dcterms:affiliation"),
        ("editor", "relators:edt"),
        ("embargoDate", "fabio:hasEmbargoDate"),
        ("funder", "relators:fnd"),
        ("grantNumber", "dcterms:grantNumber"),
        ("isPartOf", "dcterms:isPartOf"),
        ("metadataSource", "dcterms:metadataSource"),
        ("opponent", "relators:opn"),
        ("presentedAt", "dcterms:presentedAt"),
        ("relatedDataset", "dcterms:relatedDataset"),
        ("status", "dcterms:status"),
        ("supervisor", "relators:dgs"),
        ("type", "dcterms:type"),
    ] {
        let name = format!("dcterms:{element}");
        assert_eq!(
            triples(&format!("<{name}>A b</{name}>")),
            [format!("_ {property} \"A b\"")]
        );
        let named = [
            format!("_ {property} {ID}"),
            format!("{ID} rdf:value \"A b\""),
        ];
        assert_eq!(
            triples(&format!("<{name} id=\"{ID}\">A b </{name} >")),
            named
        );
    }
}

#[test]
fn the_slips_of_the_text_are_read_as_they_are_meant() {
    let unquoted = triples(&format!("<dcterms:editor id={ID}>A</dcterms:editor>"));
    assert_eq!(
        unquoted,
        [
            format!("_ relators:edt {ID}"),
            format!("{ID} rdf:value \"A\"")
        ]
    );
    let unclosed = triples("<dcterms:isPartOf id=\"1474-547X\">A<dcterms:isPartOf>");
    assert_eq!(
        unclosed,
        [
            "_ dcterms:isPartOf urn:issn:1474-547X",
            "urn:issn:1474-547X rdf:value \"A\""
        ]
    );
}
