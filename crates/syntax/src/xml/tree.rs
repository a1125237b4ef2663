//! The elements of one record, with the range of everything.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use offprint_model::{Severity, limits};
use offprint_vocab::local;

use super::characters::{Entities, check_characters};
use super::lexer::{self, RawAttribute, Stop, Token, split_name};
use super::namespaces;
use super::syntax::XmlSyntax;
use crate::faults::{Fault, Faults, Limit, MOST_ATTRIBUTES, MOST_NAME_BYTES, MOST_PARTS};
use crate::rules;
use crate::white_space::{Folder, LineBreak};

/// What an element inherits from the elements around it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// Prefixes and their namespaces, the innermost last.
    pub(super) namespaces: Vec<(String, String)>,
    pub(super) base: Option<String>,
    pub(super) language: Option<String>,
    pub(super) entities: Arc<Entities>,
    /// The syntaxes whose records are looked for.
    pub(super) syntaxes: &'static [XmlSyntax],
}

pub(super) struct Binding<'a> {
    pub(super) prefix: &'a str,
    pub(super) namespace: Cow<'a, str>,
    /// The binding that was innermost before this one.
    outer: usize,
    depth: usize,
}

pub(super) struct Element<'a> {
    pub(super) name: &'a str,
    pub(super) local: &'a str,
    /// The binding of its prefix.
    pub(super) binding: usize,
    /// The innermost binding in scope.
    pub(super) scope: usize,
    pub(super) attributes: Range<usize>,
    pub(super) range: Range<usize>,
    pub(super) content: Range<usize>,
    pub(super) parent: Option<usize>,
    /// The index after its last descendant.
    pub(super) after: usize,
    /// Whether text other than white space stands directly in it.
    pub(super) has_text: bool,
}

pub(super) struct Attribute<'a> {
    pub(super) prefix: &'a str,
    pub(super) local: &'a str,
    pub(super) binding: usize,
    pub(super) raw: RawAttribute,
}

/// The binding of names in no namespace. It is the outermost, and the `xml` prefix comes next.
const UNBOUND: usize = 0;

/// An element and its descendants, in document order.
pub(super) struct Tree<'a> {
    pub(super) text: &'a str,
    pub(super) scope: &'a Scope,
    pub(super) elements: Vec<Element<'a>>,
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) bindings: Vec<Binding<'a>>,
    /// The bindings that stand in for prefixes that are not declared.
    assumed: Vec<usize>,
    /// The element that is open.
    open: Option<usize>,
    depth: usize,
    entity_budget: usize,
    pub(super) has_illegal_characters: bool,
    /// Whether any element has `xml:lang` or `xml:base`.
    pub(super) has_xml_attributes: bool,
}

impl<'a> Tree<'a> {
    pub(super) fn new(text: &'a str, scope: &'a Scope) -> Self {
        let mut tree = Self {
            text,
            scope,
            elements: Vec::new(),
            attributes: Vec::new(),
            bindings: Vec::with_capacity(scope.namespaces.len() + 8),
            assumed: Vec::new(),
            open: None,
            depth: 0,
            entity_budget: limits::ENTITY_BYTES,
            has_illegal_characters: false,
            has_xml_attributes: false,
        };
        let inherited = scope
            .namespaces
            .iter()
            .map(|(p, n)| (p.as_str(), n.as_str()));
        for (prefix, namespace) in [("", ""), ("xml", namespaces::XML)]
            .into_iter()
            .chain(inherited)
        {
            let depth = tree.bindings.len();
            let outer = depth.saturating_sub(1);
            tree.bindings.push(Binding {
                prefix,
                namespace: namespace.into(),
                outer,
                depth,
            });
        }
        tree
    }

    /// Reads the element that the text starts with. After a stop, the tree holds what came before.
    pub(super) fn parse(&mut self, faults: &mut Faults) -> Result<(), Stop> {
        let text = self.text;
        let expected = (text.len() / 80).min(4096);
        self.elements.reserve(expected);
        self.attributes.reserve(expected);
        self.has_illegal_characters = check_characters(text, 0..text.len(), faults);
        let has_references = memchr::memchr(b'&', text.as_bytes()).is_some();
        let mut raw = Vec::new();
        let mut at = 0;
        loop {
            let (token, end) = lexer::token(text, at, &mut raw)?;
            match token {
                Token::Start { name, .. } if self.is_meant_as_end(&name, end) => {
                    let message = format!("the end tag of <{}> lacks its /", &text[name.clone()]);
                    let help = format!("write </{}>", &text[name]);
                    faults.push(
                        Fault::malformed(at..end, message)
                            .help(help)
                            .with_edit(at + 1..at + 1, "/"),
                    );
                    self.close(at..end);
                }
                Token::Start { name, is_empty } => {
                    if has_references {
                        raw.iter()
                            .try_for_each(|a| self.check(a.value.clone(), faults))
                            .map_err(Stop::Fault)?;
                    }
                    self.start(at..end, name, &raw, faults)
                        .map_err(Stop::Fault)?;
                    if is_empty {
                        self.close(end..end);
                    }
                }
                Token::End { name } => match self.open.map(|open| self.elements[open].name) {
                    Some(open) if *open != text[name] => return Err(self.unclosed(at..end)),
                    _ => self.close(at..end),
                },
                Token::Text if text.as_bytes()[at..end].trim_ascii_start().is_empty() => {}
                Token::Text | Token::CData | Token::LessThan => {
                    match token {
                        Token::LessThan => faults.push(bare_less_than(at)),
                        Token::Text if has_references => {
                            self.check(at..end, faults).map_err(Stop::Fault)?;
                        }
                        _ => {}
                    }
                    if let Some(open) = self.open {
                        self.elements[open].has_text = true;
                    }
                }
                Token::Doctype | Token::Aside => {}
            }
            if self.open.is_none() {
                return Ok(());
            }
            at = end;
        }
    }

    /// Reports the faulty references in a text or an attribute value.
    fn check(&mut self, range: Range<usize>, faults: &mut Faults) -> Result<(), Fault> {
        self.scope
            .entities
            .check(self.text, range, &mut self.entity_budget, faults)
    }

    /// Whether a start tag is the end of `<dc:title>Text<dc:title>`. A property never holds itself.
    fn is_meant_as_end(&self, name: &Range<usize>, end: usize) -> bool {
        self.open
            .map(|open| &self.elements[open])
            .is_some_and(|open| {
                open.has_text
                    && *open.name == self.text[name.clone()]
                    && end == name.end + 1
                    && self.text[end..].trim_ascii_start().starts_with('<')
                    && namespaces::dublin_core(&self.bindings[open.binding].namespace).is_some()
            })
    }

    fn unclosed(&self, tag: Range<usize>) -> Stop {
        let open = &self.elements[self.open.unwrap_or_default()];
        let name = open.range.start..open.range.start + 1 + open.name.len();
        let message = format!(
            "<{}> is not closed: the next end tag is {}",
            open.name, &self.text[tag]
        );
        let help = format!(
            "end it with </{}>; if it is text, write its < as &lt;",
            open.name
        );
        Stop::Fault(Fault::malformed(name, message).help(help))
    }

    /// The name of the innermost element that is not closed.
    pub(super) fn open_name(&self) -> Option<&str> {
        self.open.map(|open| self.elements[open].name)
    }

    /// Opens an element whose attribute values have passed [`Entities::check`].
    pub(super) fn start(
        &mut self,
        tag: Range<usize>,
        name: Range<usize>,
        raw: &[RawAttribute],
        faults: &mut Faults,
    ) -> Result<(), Fault> {
        let text = self.text;
        self.check_limits(&name, raw)?;
        let mut scope = self
            .open
            .map_or(self.bindings.len() - 1, |open| self.elements[open].scope);
        let first = self.attributes.len();
        for (index, attribute) in raw.iter().enumerate() {
            let written = &text[attribute.name.clone()];
            if raw[..index]
                .iter()
                .any(|other| text[other.name.clone()] == *written)
            {
                let message = format!("the attribute {written} is given twice");
                return Err(Fault::malformed(attribute.name.clone(), message).help("remove one"));
            }
            if !attribute.is_quoted {
                faults.push(unquoted(written, &attribute.value));
            }
            match split_name(written) {
                ("xmlns", prefix) | (prefix @ "", "xmlns") => {
                    let depth = self.bindings[scope].depth + 1;
                    if depth > MOST_ATTRIBUTES {
                        return Err(Fault::limit(tag.start, Limit::Attributes));
                    }
                    let namespace = self.value(attribute.value.clone(), LineBreak::Uri);
                    self.bindings.push(Binding {
                        prefix,
                        namespace,
                        outer: scope,
                        depth,
                    });
                    scope = self.bindings.len() - 1;
                }
                (prefix, local) => {
                    self.has_xml_attributes |= prefix == "xml";
                    let raw = attribute.clone();
                    self.attributes.push(Attribute {
                        prefix,
                        local,
                        binding: UNBOUND,
                        raw,
                    });
                }
            }
        }
        let (prefix, local) = split_name(&text[name.clone()]);
        let root_name_end = self
            .elements
            .first()
            .map_or(name.end, |root| root.range.start + 1 + root.name.len());
        let binding = self.bind(prefix, scope, name.start, root_name_end, faults);
        for index in first..self.attributes.len() {
            let Attribute {
                prefix: own,
                ref raw,
                ..
            } = self.attributes[index];
            self.attributes[index].binding = match own {
                "" => UNBOUND,
                _ if own == prefix => binding,
                _ => self.bind(own, scope, raw.name.start, root_name_end, faults),
            };
        }
        self.elements.push(Element {
            name: &text[name],
            local,
            binding,
            scope,
            attributes: first..self.attributes.len(),
            content: tag.end..tag.end,
            range: tag,
            parent: self.open,
            after: self.elements.len() + 1,
            has_text: false,
        });
        self.open = Some(self.elements.len() - 1);
        self.depth += 1;
        Ok(())
    }

    fn check_limits(&self, name: &Range<usize>, raw: &[RawAttribute]) -> Result<(), Fault> {
        let is_too_long = |attribute: &RawAttribute| {
            let is_inherited = self.text[attribute.name.clone()].starts_with("xml");
            attribute.name.len() > MOST_NAME_BYTES
                || is_inherited
                    && self.value(attribute.value.clone(), LineBreak::Uri).len() > MOST_NAME_BYTES
        };
        if self.depth == limits::NESTING {
            Err(Fault::limit(name.start - 1, Limit::Nesting))
        } else if self.elements.len().max(self.attributes.len()) >= MOST_PARTS {
            Err(Fault::limit(0, Limit::Statements))
        } else if name.len() > MOST_NAME_BYTES || raw.iter().any(is_too_long) {
            Err(Fault::limit(name.start - 1, Limit::Name))
        } else {
            Ok(())
        }
    }

    fn close(&mut self, tag: Range<usize>) {
        let after = self.elements.len();
        if let Some(element) = self.open.map(|open| &mut self.elements[open]) {
            element.content.end = tag.start;
            element.range.end = tag.end;
            element.after = after;
            self.open = element.parent;
            self.depth -= 1;
        }
    }

    /// The bindings that can be seen from `scope`, the innermost first.
    pub(super) fn visible(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |at| {
            (*at != UNBOUND).then(|| self.bindings[*at].outer)
        })
    }

    /// The binding of a prefix that is written at `at`. A missing one belongs at `declare_at`.
    fn bind(
        &mut self,
        prefix: &'a str,
        scope: usize,
        at: usize,
        declare_at: usize,
        faults: &mut Faults,
    ) -> usize {
        let found = self
            .visible(scope)
            .chain(self.assumed.iter().copied())
            .find(|binding| self.bindings[*binding].prefix == prefix);
        if let Some(binding) = found.or((self.assumed.len() == MOST_ATTRIBUTES).then_some(UNBOUND))
        {
            return binding;
        }
        let message = format!("the prefix {prefix} is not declared");
        let fault = Fault::new(&rules::UNDECLARED_PREFIX, at..at + prefix.len(), message);
        let namespace = if let Some(usual) = namespaces::usual(prefix) {
            let declaration = format!(" xmlns:{prefix}=\"{usual}\"");
            let fault = fault
                .severity(Severity::Warning)
                .help(format!("add{declaration}"));
            faults.push(fault.with_edit(declare_at..declare_at, declaration));
            usual.into()
        } else {
            let namespace = format!("{}{prefix}:", local::NS);
            faults.push(fault.help(format!(
                "declare it with xmlns:{prefix}; until then it is read as {namespace}"
            )));
            namespace.into()
        };
        self.assumed.push(self.bindings.len());
        self.bindings.push(Binding {
            prefix,
            namespace,
            outer: UNBOUND,
            depth: 1,
        });
        self.bindings.len() - 1
    }

    /// What an attribute value, or text without markup, means.
    pub(super) fn value(&self, range: Range<usize>, wrap: LineBreak) -> Cow<'a, str> {
        let written = self.text[range].trim_ascii();
        if !self.has_illegal_characters
            && memchr::memchr3(b'&', b'\n', b'\r', written.as_bytes()).is_none()
        {
            return written.into();
        }
        let mut folder = Folder::default();
        self.scope.entities.expand(written, &mut folder);
        folder.finish(wrap).into()
    }
}

fn bare_less_than(at: usize) -> Fault {
    Fault::new(
        &rules::UNESCAPED,
        at..at + 1,
        "a bare < is not allowed in XML text",
    )
    .help("write it as &lt;")
    .replace("&lt;")
}

fn unquoted(name: &str, value: &Range<usize>) -> Fault {
    Fault::malformed(
        value.clone(),
        format!("the value of {name} is not in quotes"),
    )
    .help("put it between double quotes")
    .with_edit(value.start..value.start, "\"")
    .with_edit(value.end..value.end, "\"")
}
