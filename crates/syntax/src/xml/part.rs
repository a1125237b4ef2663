//! An element as a tree of parts, for the readers that translate.

use offprint_model::Span;

use super::namespaces::{XML, XSI};
use super::node::Node;
use super::tree;
use crate::rewrite::layout;
use crate::translate::{Attribute, Part, Place, Scalar};
use crate::white_space::{self, LineBreak};

/// The elements that format a text, and so make no structure even where no text stands beside them.
const FORMATTING: [&str; 14] = [
    "b", "bold", "br", "div", "em", "i", "italic", "math", "p", "span", "strong", "sub", "sup",
    "ul",
];

impl<'t> Part<'t> {
    /// The root element of a record.
    pub(super) fn of(node: Node<'t>) -> Self {
        node.part(false)
    }
}

impl<'t> Node<'t> {
    pub(super) fn place(self) -> Place {
        Place {
            element: self.span(),
            name: Span::new(self.name_range()),
        }
    }

    fn part(self, may_be_text: bool) -> Part<'t> {
        let attributes = self.attributes().iter();
        let mut part = Part {
            name: self.local(),
            written_name: self.element().name,
            namespace: self.name().namespace,
            place: self.place(),
            attributes: attributes.filter_map(|a| self.attribute_part(a)).collect(),
            declares_namespace: self
                .parent()
                .is_some_and(|p| p.element().scope != self.element().scope),
            is_xml: true,
            ..Part::default()
        };
        let content = white_space::trim(self.tree.text, self.element().content.clone());
        let span = Span::new(content.clone());
        if self.has_children() {
            let own_text = self.text_between_children();
            let is_text = own_text.contains(char::is_alphanumeric)
                || self.children().all(|c| FORMATTING.contains(&c.local()));
            if !(may_be_text && is_text) {
                part.content = Scalar::new(own_text, span);
                part.parts = self.children().map(|child| child.part(true)).collect();
                return part;
            }
            let markup = self.children().find(|child| child.local() != "br");
            part.markup = markup.map(|child| child.place().name);
        }
        part.content = if self.tree.text[content.clone()].contains('<') {
            Scalar::new(self.text(LineBreak::Prose).to_string(), span)
        } else {
            Scalar::new(self.tree.value(content, LineBreak::Prose), span)
        };
        part.language = self.language(true);
        part
    }

    /// The text that stands directly in an element that has others in it.
    fn text_between_children(self) -> String {
        if !self.element().has_text {
            return String::new();
        }
        let content = &self.element().content;
        let starts = [content.start].into_iter();
        let starts = starts.chain(self.children().map(|child| child.range().end));
        let ends = self.children().map(|child| child.range().start);
        let texts: Vec<_> = (starts.zip(ends.chain([content.end])))
            .map(|(start, end)| self.tree.value(start..end, LineBreak::Prose))
            .filter(|text| !text.is_empty())
            .collect();
        texts.join(" ")
    }

    /// An attribute, unless it only steers XML tools.
    fn attribute_part(self, attribute: &'t tree::Attribute<'t>) -> Option<Attribute<'t>> {
        let is_link_type = attribute.local == "type" && !attribute.prefix.is_empty();
        if is_link_type || matches!(self.namespace_of(attribute), XML | XSI) {
            return None;
        }
        let raw = &attribute.raw;
        let start = raw.name.start - layout::gap(self.tree.text, raw.name.start).len();
        Some(Attribute {
            name: attribute.local,
            place: Place {
                element: Span::new(start..raw.value.end + usize::from(raw.is_quoted)),
                name: Span::new(raw.name.clone()),
            },
            value: Scalar::new(
                self.tree.value(raw.value.clone(), LineBreak::Prose),
                Span::new(raw.value.clone()),
            ),
        })
    }
}
