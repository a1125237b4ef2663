//! A first pass, which notes where the elements stand and does what Oxigraph's parser leaves out.
//!
//! It writes the document again with XML's line ends, with each text in one piece, with absolute
//! bases, and with XML literals as typed strings. It also finds an `rdf:ID` that is used twice.

use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use offprint_model::limits::NESTING;
use oxiri::Iri;
use oxrdf::vocab::rdf;
use quick_xml::NsReader;
use quick_xml::escape::partial_escape;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{Namespace, NamespaceResolver, ResolveResult};
use rustc_hash::FxHashSet;

use super::literal::XmlLiteral;
use crate::parse::{ParseError, bom_length};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

#[derive(Default)]
pub(super) struct Prepared {
    pub(super) text: String,
    /// The faults that cost no triple, in the order of the document.
    pub(super) slips: Vec<ParseError>,
    /// For each tag, where it ends in `text` and where its element starts in the document.
    tags: Vec<(usize, Range<usize>)>,
}

impl Prepared {
    pub(super) fn of(document: &str, base: &Iri<String>) -> Result<Self, ParseError> {
        let skipped = bom_length(document);
        let mut reader = NsReader::from_str(&document[skipped..]);
        reader.config_mut().expand_empty_elements = true;
        reader
            .resolver_mut()
            .set_max_namespace_bindings(MOST_NAMESPACES);
        let mut pass = Pass {
            prepared: Self::default(),
            base: Rc::new(base.clone()),
            open: Vec::new(),
            ids: FxHashSet::default(),
            literal: None,
        };
        loop {
            let start = skipped + offset(reader.buffer_position());
            let event = reader.read_event();
            let at = start..skipped + offset(reader.buffer_position());
            let fault = |message: String| ParseError::new(message, at.clone());
            match event.map_err(|error| fault(error.to_string()))? {
                Event::Eof => return pass.finish(),
                Event::Start(_) if pass.depth() == NESTING => {
                    return Err(ParseError::too_deep(start));
                }
                event => pass.take(&event, &document[at.clone()], &at, reader.resolver())?,
            }
        }
    }

    /// The start tag of the element whose tag was the last to end before a place in `text`.
    pub(super) fn element_before(&self, place: usize) -> Range<usize> {
        let after = self.tags.partition_point(|(end, _)| *end <= place);
        self.tags[..after].last().map_or(0..0, |(_, at)| at.clone())
    }
}

/// How many namespaces may be declared at once. Each name is looked up among them.
const MOST_NAMESPACES: usize = 10_000;

pub(super) fn offset(position: u64) -> usize {
    usize::try_from(position).unwrap_or(usize::MAX)
}

struct Pass {
    prepared: Prepared,
    base: Rc<Iri<String>>,
    /// The start tag of each open element, and the base outside it.
    open: Vec<(Range<usize>, Rc<Iri<String>>)>,
    /// The IRIs that `rdf:ID` has given.
    ids: FxHashSet<String>,
    /// The XML literal that is open.
    literal: Option<XmlLiteral>,
}

impl Pass {
    fn depth(&self) -> usize {
        self.open.len() + self.literal.as_ref().map_or(0, XmlLiteral::depth)
    }

    fn take(
        &mut self,
        event: &Event<'_>,
        written: &str,
        at: &Range<usize>,
        names: &NamespaceResolver,
    ) -> Result<(), ParseError> {
        let text = &mut self.prepared.text;
        if let Some(literal) = &mut self.literal
            && (literal.depth() > 0 || !matches!(event, Event::End(_)))
        {
            let added = literal.add(event, written, names, text);
            return added.map_err(|message| ParseError::new(message, at.clone()));
        }
        match event {
            Event::Start(tag) => self.start(tag, at, names)?,
            Event::End(tag) => {
                _ = write!(text, "</{}>", tag.name().0);
                self.literal = None;
                if let Some((start, base)) = self.open.pop() {
                    self.prepared.tags.push((text.len(), start));
                    self.base = base;
                }
            }
            Event::Text(content) => text.push_str(&content.xml10_content()),
            Event::CData(content) => text.push_str(&partial_escape(content.xml10_content())),
            Event::GeneralRef(_) | Event::DocType(_) => text.push_str(written),
            // The encoding that a declaration names has been undone already.
            _ => {}
        }
        Ok(())
    }

    fn start(
        &mut self,
        tag: &BytesStart<'_>,
        at: &Range<usize>,
        names: &NamespaceResolver,
    ) -> Result<(), ParseError> {
        let fault = |message: String| ParseError::new(message, at.clone());
        let attributes: Result<Vec<_>, _> = tag.attributes().collect();
        let mut attributes = attributes.map_err(|error| fault(error.to_string()))?;
        self.open.push((at.clone(), Rc::clone(&self.base)));
        if let Some(base) = attributes.iter_mut().find(|a| a.key.0 == "xml:base") {
            self.set_base(base);
        }
        let position = |name| attributes.iter().position(|a| is_rdf(a, name, names));
        if let Some(id) = position("ID") {
            self.note_id(&attributes[id].value, at);
        }
        let parse_type = position("parseType");
        match parse_type.map(|index| &*attributes[index].value) {
            None | Some("Resource" | "Collection") => {}
            Some("Triple") => return Err(ParseError::rdf_12("a triple term", at.clone())),
            Some(_) => {
                let is_allowed = |a: &&Attribute<'_>| {
                    a.key.0.starts_with("xml")
                        || is_rdf(a, "ID", names)
                        || is_rdf(a, "parseType", names)
                };
                if let Some(other) = attributes.iter().find(|a| !is_allowed(a)) {
                    return Err(fault(format!("an XML literal cannot have {}", other.key.0)));
                }
                self.literal = Some(XmlLiteral::default());
            }
        }
        let literal_mark = parse_type.filter(|_| self.literal.is_some());
        self.write_tag(tag.name().0, &attributes, literal_mark);
        self.prepared
            .tags
            .push((self.prepared.text.len(), at.clone()));
        Ok(())
    }

    /// Writes a start tag. The attribute with the index `literal_mark` becomes a datatype.
    fn write_tag(&mut self, name: &str, attributes: &[Attribute<'_>], literal_mark: Option<usize>) {
        let text = &mut self.prepared.text;
        text.extend(["<", name]);
        for (index, Attribute { key, value }) in attributes.iter().enumerate() {
            if literal_mark == Some(index) {
                let prefix = key.0.trim_end_matches("parseType");
                _ = write!(text, " {prefix}datatype=\"{}\"", rdf::XML_LITERAL.as_str());
            } else {
                let quote = if value.contains('"') { "'" } else { "\"" };
                text.extend([
                    " ",
                    key.0,
                    "=",
                    quote,
                    &super::literal::with_spaces(value),
                    quote,
                ]);
            }
        }
        text.push('>');
    }

    /// Makes an `xml:base` absolute, unless it starts with an entity, which is expanded later.
    fn set_base(&mut self, attribute: &mut Attribute<'_>) {
        if attribute.value.starts_with('&') {
            self.base = Rc::new(Iri::parse_unchecked(attribute.value.to_string()));
        } else {
            self.base = Rc::new(self.base.resolve_unchecked(&attribute.value));
            attribute.value = self.base.as_str().to_owned().into();
        }
    }

    fn note_id(&mut self, id: &str, at: &Range<usize>) {
        let iri = self.base.resolve_unchecked(&format!("#{id}"));
        if !self.ids.insert(iri.into_inner()) {
            let message = format!("the rdf:ID \"{id}\" is used twice; refer to it with rdf:about");
            self.prepared
                .slips
                .push(ParseError::new(message, at.clone()));
        }
    }

    fn finish(mut self) -> Result<Prepared, ParseError> {
        match self.open.pop() {
            Some((at, _)) => Err(ParseError::new("this element is never closed", at)),
            None => Ok(self.prepared),
        }
    }
}

/// Whether an attribute has this name in the RDF namespace. Ontologies write that as an entity.
fn is_rdf(attribute: &Attribute<'_>, name: &str, names: &NamespaceResolver) -> bool {
    attribute.key.local_name().into_inner() == name
        && match names.resolve_attribute(attribute.key).0 {
            ResolveResult::Bound(Namespace(namespace)) => {
                namespace == RDF
                    || namespace.starts_with('&') && attribute.key.0.starts_with("rdf:")
            }
            _ => false,
        }
}
