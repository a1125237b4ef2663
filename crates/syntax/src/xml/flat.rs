//! Simple and qualified Dublin Core XML, with the identifiers and affiliations of SRAP.

use offprint_model::{DescriptionSet, Severity, Span, Text, ValueString};
use offprint_vocab::{ELEMENTS, dc, dcterms, fabio, local, relators};

use super::namespaces::{self, Container, Name};
use super::node::Node;
use super::tree::Attribute;
use crate::faults::{Fault, Faults};
use crate::flat::{Builder, Field, dcmi_scheme};
use crate::white_space::LineBreak;
use crate::{fields, rules};

const AFFILIATION: &str = "http://purl.org/dc/terms/affiliation";

/// Whether an element is a flat record.
pub(super) fn is_record(node: Node<'_>, container: Option<Container>) -> bool {
    node.children().any(|child| child.name().is_property())
        || container == Some(Container::Flat) && node.children().all(|child| !child.has_children())
}

/// Reads a record. Children that hold records of their own are returned.
pub(super) fn read<'t>(node: Node<'t>, faults: &mut Faults) -> (DescriptionSet, Vec<Node<'t>>) {
    let mut builder = Builder::default();
    let nested = fill(node, &mut builder, faults);
    (builder.finish(node.span()), nested)
}

/// As [`read`], into a builder that can take more.
pub(super) fn fill<'t>(
    node: Node<'t>,
    builder: &mut Builder,
    faults: &mut Faults,
) -> Vec<Node<'t>> {
    let mut nested = Vec::new();
    for attribute in node.attributes() {
        match (node.namespace_of(attribute), attribute.local) {
            (namespaces::RDF, "about") => builder.main.uri = Some(node.uri(attribute)),
            _ => node.unread_attribute(attribute, Severity::Note, faults),
        }
    }
    node.unread_text(faults);
    builder.main.statements.reserve(node.children().count());
    for child in node.children() {
        let is_property = child.name().is_property();
        if !is_property
            && child
                .subtree()
                .skip(1)
                .any(|node| node.name().is_property())
        {
            nested.push(child);
        } else {
            add(child, builder, faults);
        }
    }
    nested
}

/// Adds the statement that an element makes.
pub(super) fn add(node: Node<'_>, builder: &mut Builder, faults: &mut Faults) {
    let field = field(node, builder, faults);
    builder.add(property(node, faults), field);
}

fn property(node: Node<'_>, faults: &mut Faults) -> Text {
    let mut name = node.name();
    let is_in_dc = || {
        node.parent()
            .is_some_and(|p| p.container() == Some(Container::Flat))
    };
    if lacks_namespace(name) && ELEMENTS.contains(&name.local) && is_in_dc() {
        name.namespace = dc::NS;
        let message =
            "elements that are not in the namespace of Dublin Core are read as if they were";
        let fault = Fault::new(&rules::MISSPELT_NAME, node.name_range(), message);
        faults.push_once(fault.help(format!(
            "put them into {}: other programs pass over them",
            dc::NS
        )));
    }
    if let Some(right) =
        namespaces::dublin_core(name.namespace).filter(|right| *right != name.namespace)
    {
        let message = format!("the namespace {} is read as {right}", name.namespace);
        let fault = Fault::new(&rules::MISSPELT_NAME, node.name_range(), message);
        faults.push_once(
            fault.help("correct its declaration: other programs compare it letter by letter"),
        );
    }
    Text::new(property_uri(name), Span::new(node.name_range()))
}

/// Whether `xmlns:dc` is missing, or the wrapper's default namespace has leaked in.
fn lacks_namespace(name: Name<'_>) -> bool {
    matches!(name.namespace, "" | namespaces::OAI | namespaces::OAI_DC)
}

/// The property that an element states. SRAP's examples name some differently from its table.
fn property_uri(name: Name<'_>) -> String {
    let namespace = namespaces::dublin_core(name.namespace).unwrap_or(name.namespace);
    match (namespace, name.local) {
        (dcterms::NS, "supervisor") => relators::DGS.as_str(),
        (dcterms::NS, "editor") => relators::EDT.as_str(),
        (dcterms::NS, "funder") => relators::FND.as_str(),
        (dcterms::NS, "opponent") => relators::OPN.as_str(),
        (dcterms::NS, "embargoDate") => fabio::HAS_EMBARGO_DATE.as_str(),
        (dcterms::NS, "embargoDuration") => fabio::HAS_EMBARGO_DURATION.as_str(),
        (dcterms::NS, "accessRight") => dcterms::ACCESS_RIGHTS.as_str(),
        ("http://schema.org/" | "https://schema.org/", "affiliation") => AFFILIATION,
        ("https://id.loc.gov/vocabulary/relators/", code) => return [relators::NS, code].concat(),
        _ if lacks_namespace(name) => return fields::local(name.local),
        (namespace, "content-category") if namespace.contains("escidoc") => {
            offprint_vocab::eterms::CONTENT_CATEGORY.as_str()
        }
        (namespace, local) => return join(namespace, local),
    }
    .to_owned()
}

/// The URI for an XML name. A namespace that has no separator at its end gets `#`, as XSD's does.
fn join(namespace: &str, local: &str) -> String {
    [
        namespace,
        if namespace.ends_with(['/', '#', ':']) {
            ""
        } else {
            "#"
        },
        local,
    ]
    .concat()
}

fn field(node: Node<'_>, builder: &mut Builder, faults: &mut Faults) -> Field {
    let mut field = Field::new(ValueString::new(""));
    attributes(node, &mut field, faults);
    let is_part = |child: Node<'_>| {
        child.name().is_property()
            || matches!(
                child.local(),
                "name" | "Person" | "Organization" | "Agent" | "Description"
            )
    };
    if !node.element().has_text && node.children().any(is_part) {
        parts(node, &mut field, builder, faults);
    } else {
        field.string.text = node.string(LineBreak::of(field.scheme.as_deref()), faults);
        let language = node.language(field.scheme.is_none() && !field.string.text.is_empty());
        field.string.language = language.or(field.string.language);
    }
    field.string.span = node.span();
    field
}

/// Reads the elements that describe a value: its name, identifiers and affiliations.
fn parts(node: Node<'_>, field: &mut Field, builder: &mut Builder, faults: &mut Faults) {
    for child in node.children() {
        match child.local() {
            class if class.starts_with(char::is_uppercase) => {
                attributes(child, field, faults);
                child.unread_text(faults);
                parts(child, field, builder, faults);
            }
            "agent" | "name" | "value" if field.string.text.is_empty() => {
                attributes(child, field, faults);
                field.string.text = child.string(LineBreak::Prose, faults);
                field.string.language = child.language(true);
            }
            "identifier" => field.identifiers.push(child.string(LineBreak::Uri, faults)),
            _ => {
                let inner = self::field(child, builder, faults);
                field
                    .statements
                    .push(builder.statement(property(child, faults), inner));
            }
        }
    }
}

fn attributes(node: Node<'_>, field: &mut Field, faults: &mut Faults) {
    for attribute in node.attributes() {
        match (node.namespace_of(attribute), attribute.local) {
            (namespaces::XSI, "type") | ("", "scheme") if field.scheme.is_none() => {
                field.scheme = scheme(node, attribute);
            }
            (namespaces::RDF, "datatype") => field.scheme = Some(node.uri(attribute)),
            (namespaces::RDF, "resource" | "about") => field.identifiers.push(node.uri(attribute)),
            ("", "id" | "pid")
                if attribute.local == "pid" || !is_xml_id(&node.value(attribute)) =>
            {
                field.identifiers.extend(identifiers(node, attribute));
            }
            ("", "lang") => {
                field.string.language = Some(node.value(attribute)).filter(|tag| !tag.is_empty());
            }
            _ => node.unread_attribute(attribute, Severity::Note, faults),
        }
    }
}

/// Whether the statement of an element holds this attribute of it.
pub(super) fn reads_attribute(node: Node<'_>, attribute: &Attribute<'_>) -> bool {
    match (node.namespace_of(attribute), attribute.local) {
        ("", "id") => !is_xml_id(&node.value(attribute)),
        (namespace, local) => matches!(
            (namespace, local),
            ("", "scheme" | "pid" | "lang") | (namespaces::RDF, "datatype" | "resource" | "about")
        ),
    }
}

/// Whether an `id` only labels its element, as `id="title1"` does.
fn is_xml_id(id: &str) -> bool {
    id.starts_with(char::is_alphabetic) && !id.contains([':', '/', ' ', '.'])
}

fn identifiers(node: Node<'_>, attribute: &Attribute<'_>) -> Vec<Text> {
    let range = attribute.raw.value.clone();
    let mut at = range.start;
    let mut identifiers = Vec::new();
    for word in node.tree.text[range].split(|c: char| c.is_ascii_whitespace()) {
        let range = at..at + word.len();
        at = range.end + 1;
        if !word.is_empty() {
            identifiers.push(Text::new(
                node.tree.value(range.clone(), LineBreak::Uri),
                Span::new(range),
            ));
        }
    }
    identifiers
}

fn scheme(node: Node<'_>, attribute: &Attribute<'_>) -> Option<Text> {
    let mut scheme = node.value(attribute);
    let uri = match scheme.split_once(':') {
        _ if scheme.is_empty() => return None,
        Some((prefix, name)) => match node.resolve(prefix).or_else(|| namespaces::usual(prefix)) {
            Some(namespace) => join(
                namespaces::dublin_core(namespace).unwrap_or(namespace),
                name,
            ),
            None if name.starts_with("//") => return Some(scheme),
            None => [local::NS, &scheme].concat(),
        },
        None => dcmi_scheme(&scheme).unwrap_or_else(|| fields::local(&scheme)),
    };
    scheme.set(uri);
    Some(scheme)
}
