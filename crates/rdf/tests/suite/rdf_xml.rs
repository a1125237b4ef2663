//! What is added to Oxigraph's parser of RDF/XML.

use offprint_rdf::{Parser, RdfSyntax};
use oxrdf::TermRef;

/// The literal that a property element gives.
fn value(element: &str) -> String {
    let text = format!(
        "<!DOCTYPE r [<!ENTITY rdf \"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"><!ENTITY w \"oak\">]>
         <rdf:Description xmlns:rdf='&rdf;' xmlns:p='urn:p:' xmlns:q='urn:a:'>{element}</rdf:Description>"
    );
    let mut values = Vec::new();
    let parsed = Parser::new(RdfSyntax::RdfXml).parse(&text, |quad, _| {
        if let TermRef::Literal(literal) = quad.object {
            values.push(literal.value().to_owned());
        }
    });
    parsed.unwrap();
    assert_eq!(values.len(), 1);
    values.remove(0)
}

#[test]
fn an_xml_literal_is_in_exclusive_canonical_form() {
    assert_eq!(value("<p:a rdf:parseType='Literal'/>"), "");
    assert_eq!(
        value("<p:a rdf:parseType='Other'><b>&w;</b></p:a>"),
        "<b>oak</b>"
    );
    assert_eq!(
        value(
            "<p:a rdf:parseType='Literal'><p:b q:z='\"&#9;' y='&lt;\n'><p:c/></p:b><!--d-->\
             <e xmlns='urn:e:'><f xmlns=''>&#62;<![CDATA[&]]>\r\n</f></e></p:a>"
        ),
        "<p:b xmlns:p=\"urn:p:\" xmlns:q=\"urn:a:\" y=\"&lt; \" q:z=\"&quot;&#x9;\"><p:c></p:c></p:b>\
         <!--d--><e xmlns=\"urn:e:\"><f xmlns=\"\">&gt;&amp;\n</f></e>"
    );
}

#[test]
fn text_is_one_value_whatever_interrupts_it() {
    assert_eq!(
        value("<p:a>b <![CDATA[<c>]]><!-- d --> &w;\r\ne</p:a>"),
        "b <c> oak\ne"
    );
}
