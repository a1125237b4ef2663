//! What an XML element says beyond the statement that is read from it.
//!
//! Two fields can differ in a qualifier or an attribute and still give the same statement, and an
//! empty element can mean something by its attributes, or by being there. Neither may be removed.

use offprint_model::{Record, Statement, Syntax, split_heading};
use offprint_vocab::{local, split};
use quick_xml::events::{BytesStart, Event};

/// The attributes that only name a field, or qualify its text.
const OF_THE_TEXT: [&str; 8] = [
    "element",
    "lang",
    "language",
    "mdschema",
    "qualifier",
    "scheme",
    "xml:lang",
    "xsi:type",
];

/// The elements and attributes of Eprints DC XML and DC-DS-XML that a statement holds in full.
#[rustfmt::skip]
const OF_THE_MODEL: [&str; 12] = [
    "statement", "valueString", "literalValueString", "propertyURI", "valueURI", "valueRef",
    "valueId", "vesURI", "vocabEncSchemeURI", "sesURI", "syntaxEncSchemeURI", "lang",
];

/// A piece of an element that is not its text.
#[derive(PartialEq, Eq)]
enum Markup {
    Element(String),
    Attribute { name: String, value: String },
    Comment(String),
}

/// Whether two equal statements are the same field, written twice. Values of a field that we do not
/// know may run parallel to others, as affiliations do to authors.
pub(super) fn is_same_field(record: &Record, one: &Statement, other: &Statement) -> bool {
    is_known(one) && markup(record, one).is_some_and(|one| Some(one) == markup(record, other))
}

/// Whether a statement without a value comes from an element that says something all the same.
pub(super) fn means_something_empty(record: &Record, statement: &Statement) -> bool {
    let is_flat_xml = record
        .syntax
        .is_some_and(|syntax| syntax == Syntax::DcXml || syntax.is_extended());
    let is_foreign = is_flat_xml && !is_known(statement);
    let says_more = |piece: &Markup| matches!(piece, Markup::Attribute { name, .. } if !OF_THE_TEXT.contains(&name.as_str()));
    is_foreign || markup(record, statement).is_none_or(|markup| markup.iter().any(says_more))
}

/// The field of an export that a statement stands in, in lower case: `dc.identifier.doi`.
pub(super) fn field_name(record: &Record, statement: &Statement) -> Option<String> {
    if let Some(row) = record.row() {
        return Some(
            split_heading(row.heading(statement.span)?)
                .0
                .trim()
                .to_lowercase(),
        );
    }
    let markup = markup(record, statement).filter(|_| record.syntax == Some(Syntax::Dspace))?;
    let attribute = |wanted: &str| {
        markup.iter().find_map(|piece| match piece {
            Markup::Attribute { name, value } if name == wanted => Some(value.as_str()),
            _ => None,
        })
    };
    let schema = attribute("mdschema").unwrap_or("dc");
    Some(
        [schema, attribute("element")?, attribute("qualifier")?]
            .join(".")
            .to_lowercase(),
    )
}

fn is_known(statement: &Statement) -> bool {
    split(&statement.property).is_some() && !statement.property.starts_with(local::NS)
}

/// The markup of a statement's element and of those in it. `None` if that is not well-formed.
fn markup(record: &Record, statement: &Statement) -> Option<Vec<Markup>> {
    let is_nested = match record.syntax {
        Some(Syntax::Epdcx | Syntax::DcDs) => true,
        Some(Syntax::DcXml | Syntax::Dspace | Syntax::Escidoc) => false,
        Some(syntax) if syntax.is_extended() => false,
        // In a table the heading is all the markup that a value has.
        _ => {
            let heading = record.row().and_then(|row| row.heading(statement.span));
            return Some(
                heading
                    .map(|name| Markup::Element(name.to_owned()))
                    .into_iter()
                    .collect(),
            );
        }
    };
    let source = record.source.as_ref().zip(statement.span.range());
    let element = source.and_then(|(source, range)| source.text().get(range));
    let mut reader = quick_xml::Reader::from_str(element.unwrap_or_default());
    reader.config_mut().allow_dangling_amp = true;
    let mut markup = Vec::new();
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => markup.extend(markup_of_tag(&tag)?),
            Event::Comment(comment) => markup.push(Markup::Comment(comment.to_string())),
            Event::Eof => break,
            _ => {}
        }
    }
    markup.retain(|piece| !(is_nested && is_of_the_model(piece)));
    Some(markup)
}

fn markup_of_tag(tag: &BytesStart<'_>) -> Option<Vec<Markup>> {
    let mut markup = vec![Markup::Element(tag.name().0.to_owned())];
    for attribute in tag.html_attributes() {
        let attribute = attribute.ok()?;
        let name = attribute.key.0.to_owned();
        if !name.starts_with("xmlns") {
            markup.push(Markup::Attribute {
                name,
                value: attribute.value.into_owned(),
            });
        }
    }
    Some(markup)
}

fn is_of_the_model(piece: &Markup) -> bool {
    let (Markup::Element(name) | Markup::Attribute { name, .. }) = piece else {
        return false;
    };
    let local = name.rsplit(':').next().unwrap_or(name);
    OF_THE_MODEL
        .iter()
        .any(|known| known.eq_ignore_ascii_case(local))
}
