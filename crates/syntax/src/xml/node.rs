//! An element of a tree, as the readers see it.

use std::ops::Range;

use offprint_model::{Severity, Span, Text};
use oxiri::Iri;

use super::characters::push_legal;
use super::lexer::{self, Token};
use super::namespaces::{self, Container, Name};
use super::tree::{Attribute, Element, Scope, Tree};
use crate::faults::{Fault, Faults, MOST_NAME_BYTES};
use crate::rules;
use crate::white_space::{self, Folder, LineBreak};

#[derive(Clone, Copy)]
pub(super) struct Node<'t> {
    pub(super) tree: &'t Tree<'t>,
    index: usize,
}

impl<'t> Tree<'t> {
    pub(super) fn nodes(&'t self) -> impl Iterator<Item = Node<'t>> {
        (0..self.elements.len()).map(|index| Node { tree: self, index })
    }

    /// The element that starts at an offset.
    pub(super) fn node_at(&'t self, start: usize) -> Option<Node<'t>> {
        let index = self
            .elements
            .binary_search_by_key(&start, |e| e.range.start)
            .ok()?;
        Some(Node { tree: self, index })
    }
}

impl<'t> Node<'t> {
    pub(super) fn element(self) -> &'t Element<'t> {
        &self.tree.elements[self.index]
    }

    pub(super) fn name(self) -> Name<'t> {
        let element = self.element();
        Name {
            namespace: &self.tree.bindings[element.binding].namespace,
            local: element.local,
        }
    }

    /// What kind of element it is, if it is one that holds records.
    pub(super) fn container(self) -> Option<Container> {
        let name = self.name();
        if name.local == "record" && name.is_oai() {
            return Some(Container::OaiRecord);
        }
        let mut syntaxes = self.tree.scope.syntaxes.iter();
        match syntaxes.position(|syntax| (syntax.is_root)(name)) {
            Some(index) => Some(Container::Root(index)),
            None => {
                matches!(name.local, "dc" | "qualifieddc" | "simpledc").then_some(Container::Flat)
            }
        }
    }

    pub(super) fn local(self) -> &'t str {
        self.element().local
    }

    pub(super) fn range(self) -> Range<usize> {
        self.element().range.clone()
    }

    pub(super) fn span(self) -> Span {
        Span::new(self.range())
    }

    /// Where the name stands in the start tag.
    pub(super) fn name_range(self) -> Range<usize> {
        let start = self.element().range.start + 1;
        start..start + self.element().name.len()
    }

    /// Where the name stands in the end tag, if there is one.
    pub(super) fn end_name_range(self) -> Option<Range<usize>> {
        let Element {
            content,
            range,
            name,
            ..
        } = self.element();
        let start = content.end + "</".len();
        self.tree.text[content.end..range.end]
            .starts_with("</")
            .then(|| start..start + name.len())
    }

    pub(super) fn parent(self) -> Option<Self> {
        self.element().parent.map(|index| Self { index, ..self })
    }

    pub(super) fn has_children(self) -> bool {
        self.element().after > self.index + 1
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let within =
            move |index: usize| (index < self.element().after).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| {
            within(child.element().after)
        })
    }

    pub(super) fn child(self, local: &str) -> Option<Self> {
        self.children().find(|child| child.local() == local)
    }

    /// This element and everything in it.
    pub(super) fn subtree(self) -> impl Iterator<Item = Self> {
        (self.index..self.element().after).map(move |index| Self { index, ..self })
    }

    /// The descendants that pass a test and lie in no other that does.
    pub(super) fn outermost(self, test: impl Fn(&Self) -> bool) -> impl Iterator<Item = Self> {
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let found = (next..self.element().after)
                .map(|index| Self { index, ..self })
                .find(&test)?;
            next = found.element().after;
            Some(found)
        })
    }

    /// The attributes, without namespace declarations.
    pub(super) fn attributes(self) -> &'t [Attribute<'t>] {
        &self.tree.attributes[self.element().attributes.clone()]
    }

    pub(super) fn namespace_of(self, attribute: &Attribute<'_>) -> &'t str {
        &self.tree.bindings[attribute.binding].namespace
    }

    /// The value of the attribute with this local name.
    pub(super) fn attribute(self, local: &str) -> Option<Text> {
        self.attributes()
            .iter()
            .find(|a| a.local == local)
            .map(|a| self.value(a))
    }

    pub(super) fn value(self, attribute: &Attribute<'_>) -> Text {
        let range = attribute.raw.value.clone();
        Text::new(
            self.tree.value(range.clone(), LineBreak::Prose),
            Span::new(range),
        )
    }

    /// The value of an attribute that holds a URI, resolved against `xml:base` if there is one.
    pub(super) fn uri(self, attribute: &Attribute<'_>) -> Text {
        let range = attribute.raw.value.clone();
        let written = self.tree.value(range.clone(), LineBreak::Uri);
        let base = self
            .base()
            .filter(|_| !written.is_empty() && Iri::parse(&*written).is_err());
        let resolved = base.and_then(|base| resolve(&base, &written));
        Text::new(
            resolved.unwrap_or_else(|| written.into_owned()),
            Span::new(range),
        )
    }

    fn xml_attribute(self, local: &str) -> Option<Text> {
        let mut attributes = self.attributes().iter();
        attributes
            .find(|a| a.prefix == "xml" && a.local == local)
            .map(|a| self.value(a))
    }

    fn base(self) -> Option<String> {
        let Some(parent) = self.parent().filter(|_| self.tree.has_xml_attributes) else {
            return self.rebase(self.tree.scope.base.clone());
        };
        self.rebase(parent.base())
    }

    fn rebase(self, outer: Option<String>) -> Option<String> {
        let own = self
            .tree
            .has_xml_attributes
            .then(|| self.xml_attribute("base"))
            .flatten();
        let Some(own) = own else { return outer };
        let base = outer
            .and_then(|outer| resolve(&outer, &own))
            .unwrap_or_else(|| own.to_string());
        (base.len() <= 2 * MOST_NAME_BYTES).then_some(base)
    }

    /// The language of the element's text. A string with a scheme inherits none.
    pub(super) fn language(self, inherits: bool) -> Option<Text> {
        let inherited = || {
            let mut ancestors = std::iter::successors(self.parent(), |node| node.parent());
            let near = self
                .tree
                .has_xml_attributes
                .then(|| ancestors.find_map(|node| node.xml_attribute("lang")));
            near.flatten()
                .or_else(|| self.tree.scope.language.as_deref().map(Text::from))
        };
        let language = self
            .xml_attribute("lang")
            .or_else(|| inherits.then(inherited).flatten());
        language.filter(|language| !language.is_empty())
    }

    /// The namespace that a prefix has here.
    pub(super) fn resolve(self, prefix: &str) -> Option<&'t str> {
        self.bindings()
            .find(|(bound, _)| *bound == prefix)
            .map(|(_, namespace)| namespace)
    }

    /// The prefixes in scope and their namespaces, the innermost first.
    pub(super) fn bindings(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        let visible = self
            .tree
            .visible(self.element().scope)
            .map(move |at| &self.tree.bindings[at]);
        visible.map(|binding| (binding.prefix, &*binding.namespace))
    }

    /// What the children of this element inherit.
    pub(super) fn scope(self) -> Scope {
        let mut namespaces: Vec<(String, String)> = Vec::new();
        for (prefix, namespace) in self.bindings().chain([(
            lexer::split_name(self.element().name).0,
            self.name().namespace,
        )]) {
            if prefix != "xml" && namespaces.iter().all(|(seen, _)| seen != prefix) {
                namespaces.push((prefix.to_owned(), namespace.to_owned()));
            }
        }
        Scope {
            syntaxes: self.tree.scope.syntaxes,
            namespaces,
            base: self.base(),
            language: self.language(true).map(|language| language.to_string()),
            entities: self.tree.scope.entities.clone(),
        }
    }

    /// The text in the element and its descendants.
    pub(super) fn text(self, wrap: LineBreak) -> Text {
        let text = self.tree.text;
        let range = white_space::trim(text, self.element().content.clone());
        let span = Span::new(range.clone());
        if memchr::memchr(b'<', text[range.clone()].as_bytes()).is_none() {
            return Text::new(self.tree.value(range, wrap), span);
        }
        let mut folder = Folder::default();
        let mut at = range.start;
        while at < range.end
            && let Ok((token, end)) = lexer::token(text, at, &mut Vec::new())
        {
            match token {
                Token::Text | Token::LessThan => {
                    self.tree.scope.entities.expand(&text[at..end], &mut folder);
                }
                Token::CData => {
                    push_legal(
                        &text[at + "<![CDATA[".len()..end - "]]>".len()],
                        &mut folder,
                    );
                }
                Token::Start { name, .. } if matches!(&text[name.clone()], "br" | "p" | "li") => {
                    folder.push_str("\n");
                }
                _ => {}
            }
            at = end;
        }
        Text::new(folder.finish(wrap), span)
    }

    /// The text of an element that should hold nothing else.
    pub(super) fn string(self, wrap: LineBreak, faults: &mut Faults) -> Text {
        if let Some(child) = self.children().next() {
            let message = format!(
                "<{}> holds markup; its text is read and tags such as <{}> are not",
                self.element().name,
                child.element().name
            );
            let fault = Fault::new(&rules::UNREAD, child.name_range(), message);
            faults.push(fault.help("Dublin Core values are plain text: remove the tags"));
        }
        self.text(wrap)
    }

    /// The content as XML, if there are elements in it, and else its text.
    pub(super) fn markup(self) -> Text {
        if !self.has_children() {
            return self.text(LineBreak::Prose);
        }
        let range = white_space::trim(self.tree.text, self.element().content.clone());
        let markup = self.tree.text[range.clone()]
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        Text::new(markup, Span::new(range))
    }

    /// Reports that this element has no place in the model.
    pub(super) fn unread(self) -> Fault {
        let parent = self
            .parent()
            .map_or("the file", |parent| parent.element().name);
        let message = format!(
            "<{}> is not read: it has no meaning in <{parent}>",
            self.element().name
        );
        Fault::new(&rules::UNREAD, self.name_range(), message)
    }

    /// Reports an attribute that has no place in the model, unless it only steers XML tools.
    pub(super) fn unread_attribute(
        self,
        attribute: &Attribute<'_>,
        severity: Severity,
        faults: &mut Faults,
    ) {
        if !matches!(
            self.namespace_of(attribute),
            namespaces::XML | namespaces::XSI
        ) {
            let range = attribute.raw.name.clone();
            let message = format!(
                "the attribute {} of <{}> is not read",
                &self.tree.text[range.clone()],
                self.element().name
            );
            faults.push_once(Fault::new(&rules::UNREAD, range, message).severity(severity));
        }
    }

    /// Reports text that stands between the children of this element.
    pub(super) fn unread_text(self, faults: &mut Faults) {
        let text = self.tree.text;
        let mut at = self.element().content.start;
        if !self.element().has_text {
            return;
        }
        while let Ok((token, end)) = lexer::token(text, at, &mut Vec::new()) {
            let range = white_space::trim(text, at..end);
            if matches!(token, Token::Text | Token::CData | Token::LessThan) && !range.is_empty() {
                let message = format!(
                    "text that stands directly in <{}> is not read",
                    self.element().name
                );
                let fault = Fault::new(&rules::UNREAD, range, message);
                return faults.push(fault.help("put it into an element, or remove it"));
            }
            at = self.tree.node_at(at).map_or(end, |child| child.range().end);
        }
    }
}

fn resolve(base: &str, reference: &str) -> Option<String> {
    Some(Iri::parse(base).ok()?.resolve(reference).ok()?.into_inner())
}
