//! ETD-MS, the standard for electronic theses and dissertations.

use offprint_model::{Statement, ValueString};
use offprint_vocab::{ELEMENTS, dc, dcterms};

use super::supplement::{Element, Supplement, concept};
use crate::fields;
use crate::theses::{self, ADVISOR, DEGREE, GRANTOR};
use crate::white_space::LineBreak;
use crate::xml::node::Node;

pub(super) fn is_namespace(namespace: &str) -> bool {
    namespace.contains("ndltd.org") || namespace.contains("etdms")
}

/// Adds the Dublin Core term of each element. A record that borrows Dublin Core's own elements can
/// be read without knowing ETD-MS, and keeps the statements that it has then.
pub(super) fn add(record: &mut Supplement<'_, '_>, keeps_elements: bool) {
    let elements = record.elements();
    if !keeps_elements {
        record.clear();
    }
    let mut degree = Vec::new();
    for element in &elements {
        let node = element.node;
        if Supplement::has_attributes(element) {
            record.keep_attributes(element);
        }
        if node.local() == "degree" && node.has_children() {
            record.reads_all_of(node);
            let parts: Vec<_> = node.children().map(|part| (part.local(), part)).collect();
            add_degree(record, element, &parts);
        } else if let Some(part) = node.local().strip_prefix("thesisdegree") {
            // Digital Commons writes the parts of a degree in this way.
            degree.push((element, (part, node)));
        } else {
            add_element(record, element, keeps_elements);
        }
    }
    if let Some((first, _)) = degree.first() {
        let parts: Vec<_> = degree.iter().map(|(_, part)| *part).collect();
        add_degree(record, first, &parts);
    }
}

fn add_element(record: &mut Supplement<'_, '_>, element: &Element<'_>, is_kept: bool) {
    let name = element.node.local();
    let role = element.attribute("role").map(|role| role.to_lowercase());
    let property = match (name, role.as_deref()) {
        _ if element.node.name().is_property() => return,
        ("alternativeTitle", _) => dcterms::ALTERNATIVE.as_str().to_owned(),
        ("description", None | Some("abstract")) => dcterms::ABSTRACT.as_str().to_owned(),
        ("contributor", Some(role)) if theses::is_advisor(role) => ADVISOR.to_owned(),
        _ if ELEMENTS.contains(&name) => [dc::NS, name].concat(),
        _ if is_kept => return,
        _ => fields::local(name),
    };
    let mut identifiers = Vec::from_iter(element.attribute("resource"));
    identifiers.extend(element.statement.value.uri().map(Into::into));
    let statement = match record.agent(element, &property, identifiers) {
        _ if element.node.has_children() && !is_kept => {
            record.reads_all_of(element.node);
            let parts = element.node.subtree().skip(1).filter_map(local_statement);
            let value = record.describe(None, parts.collect(), element.node.span());
            element.says(&property, value)
        }
        Some(statement) => statement,
        None if is_kept => return,
        None => element.says(&property, ValueString::new("")),
    };
    record.push(statement);
}

fn add_degree(record: &mut Supplement<'_, '_>, degree: &Element<'_>, parts: &[(&str, Node<'_>)]) {
    let mut about = Vec::new();
    let mut names = Vec::new();
    for &(name, node) in parts {
        let Some(mut statement) = local_statement(node) else {
            continue;
        };
        let part = Element {
            node,
            statement: statement.clone(),
        };
        let text = part.text().map_or("", |text| text.as_str());
        if matches!(name, "name" | "level") {
            let kind = theses::coar_type(text);
            record.add(kind.map(|kind| part.says(dcterms::TYPE.as_str(), concept(kind))));
        }
        match name {
            "name" => names.extend(statement.value.strings().iter().cloned()),
            "grantor" => {
                let uri = Vec::from_iter(part.attribute("resource"));
                let grantor = record.agent(&part, GRANTOR, uri);
                record.add(grantor);
            }
            _ => {
                statement.property.set(fields::local(name));
                about.push(statement);
            }
        }
    }
    if !names.is_empty() || !about.is_empty() {
        let mut value = record.describe(None, about, degree.node.span());
        value.strings = names;
        record.push(degree.says(DEGREE, value));
    }
}

/// The text of an element without children, under its own name.
fn local_statement(node: Node<'_>) -> Option<Statement> {
    let mut string = ValueString::new(node.text(LineBreak::Prose));
    string.language = node.language(false);
    string.span = node.span();
    let is_value = !string.text.is_empty() && (node.element().has_text || !node.has_children());
    let mut statement = Statement::new(fields::local(node.local()), string);
    statement.span = node.span();
    is_value.then_some(statement)
}
