//! The parts of a record as its file has them, each of which knows whether it was read.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Deref;

use offprint_model::{Span, Text, ValueString};

/// Where a statement comes from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// The whole element.
    pub(crate) element: Span,
    /// The name that a message gives it.
    pub(crate) name: Span,
}

/// A value, with its language and its place.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) text: Text,
    pub(crate) language: Option<Text>,
    pub(crate) place: Place,
}

impl Written {
    pub(crate) fn new(text: Text, place: Place) -> Self {
        Self {
            text,
            language: None,
            place,
        }
    }

    /// Other text in the same place.
    pub(crate) fn with_text(&self, text: impl Into<String>) -> Self {
        Self {
            text: Text::new(text, self.text.span()),
            language: self.language.clone(),
            place: self.place,
        }
    }

    /// The same value as a code or a number, which is in no language.
    pub(crate) fn without_language(self) -> Self {
        Self::new(self.text, self.place)
    }

    pub(crate) fn into_string(self) -> ValueString {
        let mut string = ValueString::new(self.text);
        string.language = self.language;
        string.span = self.place.element;
        string
    }
}

impl Deref for Written {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// The text of an element or an attribute.
#[derive(Debug, Default)]
pub(crate) struct Scalar<'t> {
    pub(crate) text: Cow<'t, str>,
    pub(crate) span: Span,
    is_read: Cell<bool>,
}

impl<'t> Scalar<'t> {
    pub(crate) fn new(text: impl Into<Cow<'t, str>>, span: Span) -> Self {
        Self {
            text: text.into(),
            span,
            is_read: Cell::new(false),
        }
    }

    pub(super) fn read(&self) -> Option<Text> {
        self.is_read.set(true);
        let text = self.text.trim_ascii();
        (!text.is_empty()).then(|| Text::new(text, self.span))
    }

    pub(super) fn is_unread(&self) -> bool {
        !self.is_read.get() && !self.text.trim_ascii().is_empty()
    }
}

#[derive(Debug)]
pub(crate) struct Attribute<'t> {
    pub(crate) name: &'t str,
    /// From the white space before it to its closing quote, and its name.
    pub(crate) place: Place,
    pub(crate) value: Scalar<'t>,
}

/// An element of XML, or what stands for one in JSON.
#[derive(Debug, Default)]
pub(crate) struct Part<'t> {
    pub(crate) name: &'t str,
    /// The name with the prefix that the file gives it, or its key in JSON.
    pub(crate) written_name: &'t str,
    pub(crate) namespace: &'t str,
    pub(crate) place: Place,
    pub(crate) content: Scalar<'t>,
    pub(crate) language: Option<Text>,
    pub(crate) attributes: Vec<Attribute<'t>>,
    pub(crate) parts: Vec<Self>,
    /// The first tag in its text, other than a line break.
    pub(crate) markup: Option<Span>,
    /// Whether its own start tag declares a namespace.
    pub(crate) declares_namespace: bool,
    pub(crate) is_xml: bool,
}

impl Part<'_> {
    pub(crate) fn name(&self) -> &str {
        self.name
    }

    pub(crate) fn place(&self) -> Place {
        self.place
    }

    pub(crate) fn children(&self) -> impl Iterator<Item = &Self> {
        self.parts.iter()
    }

    /// The children with this name.
    pub(crate) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children().filter(move |child| child.name == name)
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Self> {
        self.children().find(|child| child.name == name)
    }

    /// Its text, which then counts as read.
    pub(crate) fn text(&self) -> Option<Written> {
        Some(Written {
            text: self.content.read()?,
            language: self.language.clone(),
            place: self.place,
        })
    }

    /// The text of its first child with this name.
    pub(crate) fn child_text(&self, name: &str) -> Option<Written> {
        self.child(name)?.text()
    }

    /// The value of an attribute, which then counts as read.
    pub(crate) fn attribute(&self, name: &str) -> Option<Written> {
        Some(Written::new(self.find(name)?.value.read()?, self.place))
    }

    /// Its text, which does not count as read by this.
    pub(crate) fn peek(&self) -> &str {
        self.content.text.trim_ascii()
    }

    pub(crate) fn peek_attribute(&self, name: &str) -> Option<&str> {
        Some(self.find(name)?.value.text.trim_ascii()).filter(|value| !value.is_empty())
    }

    /// Counts these attributes as read, because what they say is in a statement in another form.
    pub(crate) fn skip_attributes(&self, names: &[&str]) {
        for attribute in self.attributes.iter().filter(|a| names.contains(&a.name)) {
            attribute.value.is_read.set(true);
        }
    }

    /// Counts everything in it as read.
    pub(crate) fn skip(&self) {
        self.content.is_read.set(true);
        for attribute in &self.attributes {
            attribute.value.is_read.set(true);
        }
        self.children().for_each(Self::skip);
    }

    /// Whether no text stands in it or in any of its children.
    pub(crate) fn is_empty(&self) -> bool {
        self.peek().is_empty() && self.children().all(Self::is_empty)
    }

    fn find(&self, name: &str) -> Option<&Attribute<'_>> {
        self.attributes.iter().find(|a| a.name == name)
    }
}
