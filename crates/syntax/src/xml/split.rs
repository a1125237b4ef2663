//! Cuts an XML file of any size into records, which can then be read in parallel.
//!
//! Only the envelope is parsed here. The end of a record is found by searching for its name, so a
//! fault inside it cannot harm the records that follow.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use memchr::memmem;
use offprint_model::{Severity, limits};

use super::characters::{Entities, check_characters};
use super::extent::element_end;
use super::lexer::{self, RawAttribute, Stop, Token, name_end, split_name};
use super::namespaces::Container;
use super::node::Node;
use super::syntax::XmlSyntax;
use super::tree::{Scope, Tree};
use super::{mets, oai, unsupported};
use crate::faults::{Fault, Faults, Limit};
use crate::piece::{Piece, Split};
use crate::rules;
use crate::white_space;
use crate::window::Window;

/// How many times the size of the largest record is searched for the end of one that is too large.
const OVERSIZE_WINDOWS: usize = 4;

/// An element of the envelope that is open.
struct OpenElement {
    name: String,
    /// Where it starts in the window, unless a record in it has been handed out.
    start: Option<usize>,
    scope: Arc<Scope>,
    is_administrative: bool,
    /// Whether it, or an element around it, is in a format that is not read.
    is_foreign: bool,
}

/// What the file has shown itself to hold.
#[derive(Default)]
enum Content {
    #[default]
    Nothing,
    /// Elements of no known format, and the refusal in case no record turns up.
    Unknown(Fault),
    /// A format that is not read, and the refusal that names it.
    Foreign(Fault),
    Records,
}

/// What a start tag in the envelope begins.
enum TagKind {
    Record(Option<Container>),
    /// A part of an OAI-PMH response that is no record.
    Protocol,
    /// A Dublin Core property, which shows its parent to be a record.
    Property,
    Envelope(OpenElement),
}

#[derive(Default)]
pub(crate) struct Splitter {
    /// How much of the window is envelope that has been parsed.
    at: usize,
    open: Vec<OpenElement>,
    document: Arc<Scope>,
    faults: Faults,
    attributes: Vec<RawAttribute>,
    /// Whether the tags of the envelope have failed to pair up. That is reported once.
    is_broken: bool,
    /// Where in the window that was, until the window moves on.
    broken_at: Option<usize>,
    content: Content,
    /// The bytes that entities have produced in the envelope since the last record.
    expanded: usize,
    /// Whether the end of the file was reached.
    pub(super) is_finished: bool,
    pub(crate) response: oai::Response,
}

impl Split for Splitter {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        while pieces.is_empty() {
            let token = lexer::token(window.text(), self.at, &mut self.attributes);
            let may_go_on = match &token {
                Ok((Token::Text, end)) => *end == window.text().len(),
                other => matches!(other, Err(Stop::Cut)),
            };
            if may_go_on && window.grow() {
                continue;
            }
            let step = match token {
                _ if may_go_on && window.is_full() => Err(Fault::limit(0, Limit::Bytes)),
                Ok((token, end)) => self.token(token, end, window, pieces),
                Err(Stop::Fault(fault)) => {
                    self.report_break(fault);
                    self.at += 1;
                    Ok(())
                }
                Err(Stop::Cut) => {
                    self.finish(window, pieces);
                    return false;
                }
            };
            if let Err(fault) = step {
                window.abandon(match std::mem::take(&mut self.content) {
                    Content::Foreign(refusal) => refusal,
                    _ => fault,
                });
                return false;
            }
        }
        true
    }
}

impl Splitter {
    /// A splitter that looks for flat Dublin Core, and for the records of these syntaxes.
    pub(crate) fn new(syntaxes: &'static [XmlSyntax]) -> Self {
        let document = Arc::new(Scope {
            syntaxes,
            ..Scope::default()
        });
        Self {
            document,
            ..Self::default()
        }
    }

    fn scope(&self) -> &Arc<Scope> {
        self.open.last().map_or(&self.document, |open| &open.scope)
    }

    fn token(
        &mut self,
        token: Token,
        end: usize,
        window: &mut Window<'_>,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Fault> {
        let range = std::mem::replace(&mut self.at, end)..end;
        if let Token::Start {
            name,
            is_empty: false,
        } = &token
            && split_name(&window.text()[name.clone()]).1 == "mets"
            && mets::states_rights(window, range.start, self.scope())
        {
            self.cut(range.start, None, false, window, pieces);
            return Ok(());
        }
        let text = window.text();
        match token {
            Token::Start { name, is_empty } => match self.tag_kind(text, &range, &name)? {
                TagKind::Envelope(_) if is_empty => {}
                TagKind::Envelope(_) if self.open.len() == limits::NESTING => {
                    return Err(Fault::limit(range.start, Limit::Nesting));
                }
                TagKind::Envelope(open) => self.open.push(open),
                TagKind::Record(container) => {
                    self.cut(range.start, container, false, window, pieces);
                }
                TagKind::Protocol => self.cut(range.start, None, true, window, pieces),
                TagKind::Property => match self.open.pop_if(|parent| parent.start.is_some()) {
                    Some(parent) => {
                        self.cut(
                            parent.start.unwrap_or_default(),
                            None,
                            false,
                            window,
                            pieces,
                        );
                    }
                    None => self.loose_property(range.start, window, pieces),
                },
            },
            Token::End { name } => self.end_tag(&text[name], range),
            Token::Doctype => {
                let entities = Arc::new(Entities::declared_in(&text[range]));
                self.document = Arc::new(Scope {
                    entities,
                    syntaxes: self.document.syntaxes,
                    ..Scope::default()
                });
            }
            Token::LessThan if !self.open.is_empty() => {
                let fault = Fault::malformed(range, "this < starts no tag");
                self.report_break(fault.help("in text, write it as &lt;"));
            }
            Token::Text | Token::LessThan => {
                let range = white_space::trim(text, range);
                if !range.is_empty()
                    && self.open.is_empty()
                    && !text[range.clone()]
                        .trim_matches(['\u{feff}', '\0', '\u{1a}'])
                        .is_empty()
                {
                    let fault = Fault::malformed(range, "text stands outside the root element");
                    self.report_break(
                        fault.help("remove it: other programs refuse the whole file"),
                    );
                } else if !range.is_empty() && !self.open.is_empty() {
                    check_characters(text, range.clone(), &mut self.faults);
                    self.check(text, range)?;
                }
            }
            Token::CData | Token::Aside => {}
        }
        Ok(())
    }

    /// Reports the faulty references in a text or an attribute value of the envelope.
    fn check(&mut self, text: &str, range: Range<usize>) -> Result<(), Fault> {
        let mut budget = limits::ENTITY_BYTES - self.expanded;
        let checked = self
            .document
            .entities
            .check(text, range, &mut budget, &mut self.faults);
        self.expanded = limits::ENTITY_BYTES - if checked.is_ok() { budget } else { 0 };
        checked
    }

    /// Opens an element of the envelope. One that cannot be parsed may yet start a record, which is
    /// then all that it costs, so its plain namespace declarations are tried alone.
    fn start(
        &mut self,
        tree: &mut Tree<'_>,
        tag: &Range<usize>,
        name: &Range<usize>,
    ) -> Result<(), Fault> {
        let text = tree.text;
        let mut attributes = std::mem::take(&mut self.attributes);
        let checked = attributes
            .iter()
            .try_for_each(|a| self.check(text, a.value.clone()));
        let mut started = checked
            .and_then(|()| tree.start(tag.clone(), name.clone(), &attributes, &mut self.faults));
        if let Err(fault) = started {
            self.faults.push_once(fault);
            let mut seen = HashSet::new();
            attributes.retain(|RawAttribute { name, value, .. }| {
                let name = &text[name.clone()];
                name.starts_with("xmlns") && !text[value.clone()].contains('&') && seen.insert(name)
            });
            *tree = Tree::new(text, tree.scope);
            started = tree.start(
                tag.clone(),
                name.clone(),
                &attributes,
                &mut Faults::default(),
            );
        }
        self.attributes = attributes;
        started
    }

    fn tag_kind(
        &mut self,
        text: &str,
        tag: &Range<usize>,
        name: &Range<usize>,
    ) -> Result<TagKind, Fault> {
        let scope = Arc::clone(self.scope());
        let mut tree = Tree::new(text, &scope);
        self.start(&mut tree, tag, name)?;
        let in_foreign = self.open.last().is_some_and(|open| open.is_foreign);
        let parent = self.open.last().map(|open| split_name(&open.name).1);
        let Some(node) = tree.nodes().next() else {
            return Ok(TagKind::Protocol);
        };
        let name = node.name();
        Ok(if let Some(container) = node.container() {
            TagKind::Record(Some(container))
        } else if name.is_property() && !in_foreign {
            TagKind::Property
        } else if oai::is_protocol(name, parent) {
            TagKind::Protocol
        } else {
            self.response.is_oai |= name.local == "OAI-PMH";
            self.note_format(node);
            let declares =
                tree.has_xml_attributes || tree.bindings.len() > scope.namespaces.len() + 2;
            TagKind::Envelope(OpenElement {
                name: node.element().name.to_owned(),
                start: Some(tag.start),
                scope: if declares {
                    Arc::new(node.scope())
                } else {
                    Arc::clone(&scope)
                },
                is_administrative: name.is_administrative(),
                is_foreign: in_foreign || name.is_foreign(),
            })
        })
    }

    fn note_format(&mut self, node: Node<'_>) {
        match self.content {
            Content::Nothing | Content::Unknown(_) if node.name().foreign_format().is_some() => {
                self.content = Content::Foreign(unsupported(node));
            }
            Content::Nothing => self.content = Content::Unknown(unsupported(node)),
            _ => {}
        }
    }

    fn end_tag(&mut self, name: &str, range: Range<usize>) {
        let depth = self.open.iter().rposition(|open| open.name == name);
        match self.open.last() {
            Some(open) if open.name == name => {}
            Some(open) => {
                let message = format!("</{name}> comes where </{}> is due", open.name);
                self.report_break(Fault::malformed(range, message));
            }
            None => self.report_break(Fault::malformed(range, format!("</{name}> closes nothing"))),
        }
        self.open.truncate(depth.unwrap_or(self.open.len()));
    }

    fn report_break(&mut self, fault: Fault) {
        if !std::mem::replace(&mut self.is_broken, true) {
            self.broken_at = Some(fault.end());
            self.faults.push(fault);
        }
    }

    /// Passes over a property that has no record around it.
    fn loose_property(&mut self, start: usize, window: &mut Window<'_>, pieces: &mut Vec<Piece>) {
        self.faults.truncate(start);
        self.flush(start, window, pieces);
        let length = element_end(window, false).map_or(window.text().len(), |(end, _)| end);
        let name = 1..name_end(window.text().as_bytes(), 1);
        let fault = Fault::malformed(
            name,
            "Dublin Core elements stand outside any record, and are not read",
        );
        self.report_break(fault.help("put an element such as <record> around each record"));
        self.flush(length, window, pieces);
    }

    /// Moves past the first `length` bytes, which are envelope, and hands out their faults.
    fn flush(&mut self, length: usize, window: &mut Window<'_>, pieces: &mut Vec<Piece>) {
        self.at = 0;
        self.expanded = 0;
        self.broken_at = None;
        self.content = Content::Records;
        self.open.iter_mut().for_each(|open| open.start = None);
        if self.is_broken {
            self.faults.withhold_fixes();
        }
        if self.faults.is_empty() {
            window.skip(length);
        } else {
            pieces.push(Piece::faults(
                window.take(length),
                std::mem::take(&mut self.faults),
            ));
        }
    }

    /// Hands out the element that starts at `start`.
    fn cut(
        &mut self,
        start: usize,
        container: Option<Container>,
        is_protocol: bool,
        window: &mut Window<'_>,
        pieces: &mut Vec<Piece>,
    ) {
        // What was taken for a fault of the envelope lies in the record, and is found there again.
        self.faults.truncate(start);
        self.is_broken &= self.broken_at.is_none_or(|at| at <= start);
        self.flush(start, window, pieces);
        let Some((length, is_whole)) = element_end(window, container == Some(Container::OaiRecord))
        else {
            return self.skip_oversize(window, pieces);
        };
        let is_last = !is_whole && length == window.text().len();
        let source = window.take(length);
        self.is_broken |= is_last;
        self.response.is_complete &= !is_last;
        let scope = Arc::clone(self.scope());
        if is_protocol {
            pieces.push(self.response.absorb(source, &scope, is_last));
        } else if self.open.iter().any(|open| open.is_administrative) && !is_last {
            let mut faults = Faults::default();
            faults.push(administrative(0..name_end(source.text().as_bytes(), 1)));
            pieces.push(Piece::faults(source, faults));
        } else {
            pieces.push(Piece::new(source, super::Element { scope, is_last }));
        }
    }

    fn skip_oversize(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) {
        let name = name_end(window.text().as_bytes(), 1);
        let end_tag = format!("</{}>", &window.text()[1..name]);
        let mut faults = Faults::default();
        faults.push(Fault::limit(0, Limit::Bytes));
        pieces.push(Piece::faults(window.take(name), faults));
        for _ in 0..OVERSIZE_WINDOWS {
            while window.grow() {}
            if let Some(at) = memmem::find(window.text().as_bytes(), end_tag.as_bytes()) {
                return window.skip(at + end_tag.len());
            }
            window.skip(
                window
                    .text()
                    .floor_char_boundary(window.text().len().saturating_sub(end_tag.len())),
            );
        }
        self.is_broken = true;
        self.response.is_complete = false;
        window.abandon(Fault::new(
            &rules::LIMIT,
            0..0,
            "the record has still not ended here, so the rest of the file is not read",
        ));
    }

    fn finish(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) {
        let length = window.text().len();
        let end = window.text().trim_end().len();
        self.is_finished = true;
        let inside = self.open.last().map(|open| format!("<{}>", open.name));
        let inside = inside.or_else(|| (self.at < length).then(|| "a tag".to_owned()));
        self.response.is_complete &= inside.is_none();
        if let Some(inside) = inside {
            self.report_break(truncated(end, &inside));
        }
        let refusal = match std::mem::take(&mut self.content) {
            Content::Foreign(refusal) => Some(refusal),
            Content::Unknown(refusal) if !self.is_broken => Some(refusal),
            Content::Nothing if !self.is_broken => Some(Fault::new(
                &rules::UNSUPPORTED_FORMAT,
                0..0,
                "the file holds no XML element",
            )),
            _ => None,
        };
        if let Some(refusal) = refusal {
            self.faults = Faults::default();
            self.faults.push(refusal);
        }
        self.flush(length, window, pieces);
    }
}

pub(super) fn truncated(at: usize, inside: &str) -> Fault {
    Fault::new(
        &rules::TRUNCATED,
        at..at,
        format!("the file is cut off: it ends inside {inside}"),
    )
    .help("fetch or export it again; the whole records before the cut are read")
}

pub(super) fn administrative(range: Range<usize>) -> Fault {
    let message = "metadata in the administrative section of METS is not read as a record";
    Fault::new(&rules::UNREAD, range, message).severity(Severity::Note)
}
