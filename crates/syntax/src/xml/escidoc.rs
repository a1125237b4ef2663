//! eSciDoc's file records, bare or in the components of an item.

use offprint_model::{Header, Severity, Span, Syntax, Text, ValueString};
use offprint_vocab::{dc, eterms};

use super::flat;
use super::node::Node;
use crate::faults::{Collector, Fault};
use crate::flat::{Builder, Field};
use crate::rules;
use crate::white_space::LineBreak;

/// Reads each file record in an item, a component or a file element.
pub(super) fn read(node: Node<'_>, header: Option<&Header>, out: &mut Collector<'_>) {
    let is = |local: &'static str| {
        move |node: &Node<'_>| node.local() == local && node.name().is_escidoc()
    };
    let mut files = node.subtree().filter(is("file")).peekable();
    if files.peek().is_none() {
        let message = format!("this eSciDoc {} has no file record", node.local());
        let fault = Fault::new(&rules::UNREAD, node.name_range(), message).severity(Severity::Note);
        out.faults
            .push(fault.help("only the metadata of files is read, not that of the publication"));
    }
    for file in files {
        let mut builder = Builder::default();
        file.unread_text(&mut out.faults);
        for child in file
            .children()
            .filter(|child| child.element().has_text || child.has_children())
        {
            flat::add(child, &mut builder, &mut out.faults);
        }
        let mut ancestors = std::iter::successors(file.parent(), |node| node.parent());
        let component = ancestors.find(is("component"));
        if let Some(properties) = component.and_then(|component| component.child("properties")) {
            fill_in(
                &mut builder,
                eterms::CONTENT_CATEGORY.as_str(),
                properties.child("content-category"),
            );
            fill_in(
                &mut builder,
                dc::IDENTIFIER.as_str(),
                properties.child("pid"),
            );
        }
        out.record(
            builder.finish(file.span()),
            header.cloned(),
            Syntax::Escidoc,
        );
    }
}

/// States a property of the component, unless the file record states it.
fn fill_in(builder: &mut Builder, property: &str, node: Option<Node<'_>>) {
    if let Some(node) = node.filter(|node| node.element().has_text)
        && builder.main.values(property).next().is_none()
    {
        let mut string = ValueString::new(node.text(LineBreak::Prose));
        string.span = node.span();
        builder.add(
            Text::new(property, Span::new(node.name_range())),
            Field::new(string),
        );
    }
}
