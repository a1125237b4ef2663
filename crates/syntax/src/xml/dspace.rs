//! DSpace's `dublin_core.xml`, and DIM, which holds the same fields.

use offprint_model::{DescriptionSet, Severity, Span, Text, ValueString};

use super::node::Node;
use crate::faults::{Fault, Faults};
use crate::fields::{self, FieldMapping};
use crate::flat::{Builder, Field};
use crate::white_space::LineBreak;

pub(super) fn read(node: Node<'_>, faults: &mut Faults) -> DescriptionSet {
    let mut builder = Builder::default();
    let mut local: Vec<(String, Node<'_>)> = Vec::new();
    node.unread_text(faults);
    for child in node.children() {
        if !matches!(child.local(), "dcvalue" | "field") {
            faults.push(child.unread());
            continue;
        }
        let Some(name) = field_name(child) else {
            let message = format!(
                "<{}> has no element attribute, and is not read",
                child.element().name
            );
            faults.push(Fault::malformed(child.name_range(), message));
            continue;
        };
        let meaning = FieldMapping::of(&name);
        if meaning.is_local()
            && local.len() < fields::MOST_NAMED
            && local.iter().all(|(seen, _)| *seen != name)
        {
            local.push((name, child));
        }
        let mut field = field(child, faults);
        field.string.language.take_if(|_| !meaning.has_language());
        field.is_private = meaning.is_private;
        field.scheme = meaning.scheme.map(Text::from);
        let at = child
            .attribute("element")
            .map_or(Span::NONE, |element| element.span());
        builder.add(Text::new(meaning.property, at), field);
    }
    if let Some(withdrawn) = node.attribute("withdrawn").filter(|value| *value == "true") {
        let property = Text::new(fields::local("withdrawn"), withdrawn.span());
        builder.add(property, Field::new(ValueString::new(withdrawn)));
    }
    if let Some((_, first)) = local.first() {
        faults.push(fields::local_note(
            first.name_range(),
            local.iter().map(|(name, _)| name.as_str()),
        ));
    }
    builder.finish(node.span())
}

/// The name that DSpace shows for a field, such as `dc.date.issued`.
fn field_name(node: Node<'_>) -> Option<String> {
    let schema = node
        .attribute("mdschema")
        .or_else(|| node.parent()?.attribute("schema"));
    let name = format!(
        "{}.{}",
        schema.as_deref().unwrap_or("dc"),
        node.attribute("element")?
    );
    Some(match node.attribute("qualifier").as_deref() {
        None | Some("" | "none") => name,
        Some(qualifier) => format!("{name}.{qualifier}"),
    })
}

fn field(node: Node<'_>, faults: &mut Faults) -> Field {
    let mut field = Field::new(ValueString::new(node.string(LineBreak::Prose, faults)));
    // DSpace writes every space as a reference, so here that does not mark one as content.
    let trimmed = field.string.text.trim_ascii().to_owned();
    field.string.text.set(trimmed);
    field.string.span = node.span();
    for attribute in node.attributes() {
        let mut value = node.value(attribute);
        match attribute.local {
            "language" | "lang" => {
                field.string.language = fields::language(&value).map(|tag| {
                    value.set(tag);
                    value
                });
            }
            "authority" if fields::is_global(&value) => field.identifiers.push(value),
            "element" | "qualifier" | "mdschema" => {}
            _ => node.unread_attribute(attribute, Severity::Note, faults),
        }
    }
    field
}
