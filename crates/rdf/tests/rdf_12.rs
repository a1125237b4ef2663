//! Terms of RDF 1.2 are refused with a finding, whatever features Oxigraph's parsers have.
//!
//! To test beside them: `cargo test -p offprint-rdf --features oxrdfio/rdf-12`.

use offprint_rdf::{Parser, RdfSyntax};

#[test]
fn a_triple_term_is_refused_at_its_place() {
    for syntax in [
        RdfSyntax::Turtle,
        RdfSyntax::TriG,
        RdfSyntax::NTriples,
        RdfSyntax::NQuads,
    ] {
        let text = "<urn:a> <urn:b> <<( <urn:c> <urn:d> <urn:e> )>> .";
        let error = Parser::new(syntax).parse(text, |_, _| {}).unwrap_err();
        assert!(error.message.contains("RDF 1.2"), "{syntax}: {error}");
        assert!(text[error.range.start..].starts_with("<<("), "{syntax}");
    }
}

#[test]
fn a_triple_term_in_rdf_xml_is_refused_at_its_element() {
    let text = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="urn:x:" rdf:version="1.2">
      <rdf:Description rdf:about="urn:a"><x:b rdf:parseType="Triple">
        <rdf:Description rdf:about="urn:c"><x:d>e</x:d></rdf:Description>
      </x:b></rdf:Description></rdf:RDF>"#;
    let error = Parser::new(RdfSyntax::RdfXml)
        .parse(text, |_, _| {})
        .unwrap_err();
    assert!(error.message.contains("RDF 1.2"), "{error}");
    assert!(text[error.range].starts_with("<x:b "));
}
