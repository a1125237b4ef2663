//! An element that is being written, which remembers the values that it holds.

use std::fmt::Write;

use offprint_model::is_uri;
use offprint_syntax::Losses;
use offprint_syntax::xml_output::{escape, is_legal, language_tag};

use super::ResourceFormat;
use crate::carried::Carried;

/// DataCite's code for a value that is unavailable.
const UNAVAILABLE: &str = "(:unav)";

/// The names and values of attributes. One without a value is left out.
pub(super) type Attributes<'a> = &'a [(&'a str, Option<&'a str>)];

pub(super) struct Xml {
    pub(super) format: ResourceFormat,
    pub(super) text: String,
    pub(super) carried: Carried,
    pub(super) losses: Losses,
    pub(super) missing: Vec<&'static str>,
    depth: usize,
}

impl Xml {
    pub(super) fn new(format: ResourceFormat) -> Self {
        Self {
            format,
            text: String::new(),
            carried: Carried::default(),
            losses: Losses::default(),
            missing: Vec::new(),
            depth: 0,
        }
    }

    pub(super) fn is_datacite(&self) -> bool {
        self.format == ResourceFormat::DataCite
    }

    /// Writes an element with text, unless there is none. Says whether it did.
    ///
    /// Elements are named as in OpenAIRE. In DataCite they have no prefix.
    pub(super) fn leaf(&mut self, name: &str, attributes: Attributes<'_>, text: &str) -> bool {
        if text.chars().all(|c| c.is_whitespace() || !is_legal(c)) {
            return false;
        }
        self.start(name, attributes);
        self.value(text, &[]);
        self.end(name);
        true
    }

    /// Writes an element without attributes for each text.
    pub(super) fn leaves(&mut self, name: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) {
        for text in texts {
            self.leaf(name, &[], text.as_ref());
        }
    }

    /// Writes an element with children, unless there are none. Says whether it did.
    pub(super) fn parent(
        &mut self,
        name: &str,
        attributes: Attributes<'_>,
        children: impl FnOnce(&mut Self),
    ) -> bool {
        let before = self.text.len();
        self.start(name, attributes);
        let inside = self.text.len();
        self.depth += 1;
        children(self);
        self.depth -= 1;
        let has_children = self.text.len() > inside;
        if has_children {
            self.new_line();
            self.end(name);
        } else {
            self.text.truncate(before);
        }
        has_children
    }

    /// Writes the root element, also if it is empty.
    pub(super) fn root(
        &mut self,
        name: &str,
        attributes: Attributes<'_>,
        children: impl FnOnce(&mut Self),
    ) {
        if !self.parent(name, attributes, children) {
            self.start(name, attributes);
            self.end(name);
        }
    }

    /// Notes that the record has nothing for a mandatory element.
    pub(super) fn lack(&mut self, name: &'static str) {
        self.missing.push(self.spelling(name));
    }

    /// As [`Xml::lack`]. DataCite's schema demands the element, so there it gets the code for that.
    pub(super) fn unavailable(&mut self, name: &'static str, attributes: Attributes<'_>) {
        self.lack(name);
        if self.is_datacite() {
            self.leaf(name, attributes, UNAVAILABLE);
        }
    }

    fn spelling<'n>(&self, name: &'n str) -> &'n str {
        match name.split_once(':') {
            Some((_, local)) if self.is_datacite() => local,
            _ => name,
        }
    }

    fn start(&mut self, name: &str, attributes: Attributes<'_>) {
        if self.depth > 0 {
            self.new_line();
        }
        _ = write!(self.text, "<{}", self.spelling(name));
        for (name, value) in attributes {
            match (*name, value) {
                ("xml:lang", Some(tag)) => self.attribute(name, language_tag(tag).as_deref()),
                // The schemas give these the type `anyURI`.
                (_, Some(uri)) if name.ends_with("URI") && !is_uri(uri) => {}
                _ => self.attribute(name, *value),
            }
        }
        self.text.push('>');
    }

    fn attribute(&mut self, name: &str, value: Option<&str>) {
        if let Some(value) = value {
            _ = write!(self.text, " {name}=\"");
            self.value(value, &['"']);
            self.text.push('"');
        }
    }

    fn value(&mut self, text: &str, quotes: &[char]) {
        for _ in text.chars().filter(|character| !is_legal(*character)) {
            self.losses.add("", "characters that XML cannot hold");
        }
        self.carried.add(text);
        self.text.push_str(&escape(text, quotes));
    }

    fn end(&mut self, name: &str) {
        _ = write!(self.text, "</{}>", self.spelling(name));
    }

    fn new_line(&mut self) {
        _ = write!(self.text, "\n{:1$}", "", 2 * self.depth);
    }
}
