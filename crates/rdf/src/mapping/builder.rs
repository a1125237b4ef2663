//! The rules of the mapping.

use std::borrow::Cow;
use std::fmt::{self, Write};

use offprint_model::{
    Content, Description, DescriptionSet, Links, NonLiteral, Record, Representation, Statement,
    Text, Value, ValueString, is_uri,
};
use offprint_vocab::{bibo, dc, dcam, dcterms};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, xsd};
use percent_encoding::utf8_percent_encode;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::graph::{Node, Object, Origin, Part, Piece, RecordGraph};
use super::{Mapping, entity, names_a_creator};
use crate::iri::{RESERVED, slug, to_iri, to_language_tag};

const SAME_AS: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#sameAs");

pub(super) fn build<'a>(mapping: &Mapping, record: &'a Record) -> RecordGraph<'a> {
    let set = &record.set;
    let seed = xxh3_64(record.id.as_bytes());
    let hash = xxh3_64_with_seed(&set.fingerprint().to_le_bytes(), seed);
    let mut builder = Builder {
        graph: RecordGraph {
            text: String::with_capacity(512),
            name: Piece::Given(""),
            nodes: Vec::with_capacity(set.descriptions.len()),
            triples: Vec::with_capacity(2 * set.statements().count()),
        },
        links: set.links(),
        stem: format!("r{hash:016x}"),
        blank_nodes: 0,
        origin: Origin {
            description: 0,
            statement: None,
            part: Part::Statement,
        },
    };
    builder.graph.name = builder.iri(&record.id);
    builder.name_descriptions(record, mapping.base.as_deref());
    let types = mapping
        .types
        .then(|| entity::with_links(set, &builder.links));
    for (index, description) in set.descriptions.iter().enumerate() {
        builder.origin = Origin {
            description: index,
            statement: None,
            part: Part::ImpliedType,
        };
        if let Some(types) = &types {
            builder.types(description, types[index].implied);
        }
        builder.description(description, mapping.author_lists);
    }
    builder.graph
}

pub(super) fn minted_names(record: &Record) -> impl Iterator<Item = String> {
    let page = format!("records/{}", slug(&record.id));
    let main = record.set.main();
    let links = record.set.links();
    let descriptions = record.set.descriptions.iter().enumerate();
    descriptions.map(move |(index, description)| {
        match description
            .id
            .as_deref()
            .filter(|id| links.by_id(id) == Some(index))
        {
            _ if main == Some(index) => format!("{page}#main"),
            Some(id) => format!("{page}#id-{}", utf8_percent_encode(id, RESERVED)),
            None => format!("{page}#d{index}"),
        }
    })
}

struct Builder<'a> {
    graph: RecordGraph<'a>,
    links: Links<'a>,
    /// What the labels of this record's blank nodes start with.
    stem: String,
    blank_nodes: usize,
    origin: Origin,
}

impl<'a> Builder<'a> {
    fn name_descriptions(&mut self, record: &'a Record, base: Option<&str>) {
        let set = &record.set;
        let mut minted = base.map(|base| (base, minted_names(record)));
        for uri in self.resource_uris(set) {
            let minted = minted
                .as_mut()
                .and_then(|(base, names)| Some((*base, names.next()?)));
            let node = match (uri, minted) {
                (Some(uri), _) => Node::Iri(self.iri(uri)),
                (None, Some((base, name))) => Node::Iri(self.make(format_args!("{base}{name}"))),
                (None, None) => self.blank_node(),
            };
            self.graph.nodes.push(node);
        }
    }

    /// The URI of each description: its own, or the value URI of a statement that refers to it.
    fn resource_uris(&self, set: &'a DescriptionSet) -> Vec<Option<&'a str>> {
        let mut uris: Vec<_> = set
            .descriptions
            .iter()
            .map(|d| filled(d.uri.as_ref()))
            .collect();
        for statement in set.statements() {
            if let Some(uri) = statement
                .value
                .as_non_literal()
                .and_then(uri_beside_reference)
                && let Some(target) = self.links.target(&statement.value)
            {
                uris[target].get_or_insert(uri);
            }
        }
        uris
    }

    fn types(&mut self, description: &Description, implied: Option<NamedNodeRef<'static>>) {
        let subject = self.graph.nodes[self.origin.description];
        if let Some(implied) = implied {
            self.push(subject, rdf::TYPE, constant(implied), Part::ImpliedType);
        }
        for (index, statement) in description.statements.iter().enumerate() {
            if let Some(stated) = entity::stated_type(statement) {
                self.origin.statement = Some(index);
                self.push(subject, rdf::TYPE, constant(stated), Part::StatedType);
            }
        }
    }

    fn description(&mut self, description: &'a Description, author_list: bool) {
        let subject = self.graph.nodes[self.origin.description];
        let mut creators = Vec::new();
        for (index, statement) in description.statements.iter().enumerate() {
            self.origin.statement = Some(index);
            let object = self.statement(subject, statement);
            if author_list && names_a_creator(&statement.property) {
                creators.push((index, object));
            }
        }
        if creators.len() < 2
            || description
                .values(bibo::AUTHOR_LIST.as_str())
                .next()
                .is_some()
        {
            return;
        }
        let mut previous = subject;
        let mut link = bibo::AUTHOR_LIST;
        for (index, creator) in creators {
            self.origin.statement = Some(index);
            let cell = self.blank_node();
            self.push(previous, link, Object::Node(cell), Part::AuthorList);
            self.push(cell, rdf::FIRST, creator, Part::AuthorList);
            (previous, link) = (cell, rdf::REST);
        }
        self.push(previous, link, constant(rdf::NIL), Part::AuthorList);
    }

    fn statement(&mut self, subject: Node<'a>, statement: &'a Statement) -> Object<'a> {
        let predicate = self.iri(&statement.property);
        let object = match &statement.value {
            Value::Literal(string) => self.literal(string),
            Value::NonLiteral(value) => {
                let target = self.links.target(&statement.value);
                Object::Node(self.value_node(value, target))
            }
        };
        let origin = Origin {
            part: Part::Statement,
            ..self.origin
        };
        self.graph
            .triples
            .push((subject, predicate, object, origin));
        if let (Value::NonLiteral(value), Object::Node(node)) = (&statement.value, object) {
            self.surrogate(node, value);
        }
        object
    }

    fn value_node(&mut self, value: &'a NonLiteral, target: Option<usize>) -> Node<'a> {
        match (
            target,
            filled(value.uri.as_ref()),
            filled(value.reference.as_ref()),
        ) {
            (Some(target), ..) => self.graph.nodes[target],
            (None, Some(uri), _) => Node::Iri(self.iri(uri)),
            (None, None, Some(uri)) if is_uri(uri) => Node::Iri(Piece::Given(uri)),
            (None, None, Some(dangling)) => {
                let label = format!("{}x{:x}", self.stem, xxh3_64(dangling.as_bytes()));
                Node::Blank(self.keep(label.into()))
            }
            (None, None, None) => self.blank_node(),
        }
    }

    fn surrogate(&mut self, node: Node<'a>, value: &'a NonLiteral) {
        if let (Node::Iri(iri), Some(uri)) = (node, uri_beside_reference(value))
            && self.graph.str(iri) != uri
        {
            self.push(
                node,
                SAME_AS,
                Object::Node(Node::Iri(Piece::Given(uri))),
                Part::Statement,
            );
        }
        if let Some(scheme) = filled(value.scheme.as_ref()) {
            let scheme = Object::Node(Node::Iri(self.iri(scheme)));
            self.push(node, dcam::MEMBER_OF, scheme, Part::Scheme);
        }
        for (index, string) in value.strings.iter().enumerate() {
            let literal = self.literal(string);
            self.push(node, rdf::VALUE, literal, Part::ValueString(index));
        }
        for (index, representation) in value.representations.iter().enumerate() {
            self.representation(node, representation, Part::Representation(index));
        }
    }

    fn representation(&mut self, value: Node<'a>, representation: &'a Representation, part: Part) {
        let (node, data) = match &representation.content {
            Content::Uri(uri) => (Node::Iri(self.iri(uri)), None),
            Content::Xml(text) => (self.blank_node(), Some((text, rdf::XML_LITERAL))),
            Content::Base64(text) => (self.blank_node(), Some((text, xsd::BASE_64_BINARY))),
        };
        self.push(value, dcterms::HAS_FORMAT, Object::Node(node), part);
        if let Some((text, datatype)) = data {
            self.push(
                node,
                rdf::VALUE,
                Object::Typed(text, Piece::Given(datatype.as_str())),
                part,
            );
        }
        if let Some(media_type) = &representation.media_type {
            self.push(node, dc::FORMAT, Object::Plain(media_type), part);
        }
    }

    fn literal(&mut self, string: &'a ValueString) -> Object<'a> {
        let scheme = filled(string.scheme.as_ref()).filter(|s| *s != rdf::LANG_STRING.as_str());
        match (scheme, filled(string.language.as_ref())) {
            (Some(scheme), _) => Object::Typed(&string.text, self.iri(scheme)),
            (None, Some(tag)) => Object::Tagged(&string.text, self.keep(to_language_tag(tag))),
            (None, None) => Object::Plain(&string.text),
        }
    }

    fn push(&mut self, subject: Node<'a>, link: NamedNodeRef<'a>, object: Object<'a>, part: Part) {
        let origin = Origin {
            part,
            ..self.origin
        };
        self.graph
            .triples
            .push((subject, Piece::Given(link.as_str()), object, origin));
    }

    fn blank_node(&mut self) -> Node<'a> {
        self.blank_nodes += 1;
        let stem = std::mem::take(&mut self.stem);
        let number = self.blank_nodes;
        let label = self.make(format_args!("{stem}n{number}"));
        self.stem = stem;
        Node::Blank(label)
    }

    fn iri(&mut self, uri: &'a str) -> Piece<'a> {
        self.keep(to_iri(uri))
    }

    fn keep(&mut self, text: Cow<'a, str>) -> Piece<'a> {
        match text {
            Cow::Borrowed(text) => Piece::Given(text),
            Cow::Owned(text) => self.make(format_args!("{text}")),
        }
    }

    fn make(&mut self, text: fmt::Arguments<'_>) -> Piece<'a> {
        let start = self.graph.text.len();
        _ = self.graph.text.write_fmt(text);
        Piece::Made(start, self.graph.text.len())
    }
}

fn constant(iri: NamedNodeRef<'_>) -> Object<'_> {
    Object::Node(Node::Iri(Piece::Given(iri.as_str())))
}

fn filled(text: Option<&Text>) -> Option<&str> {
    text.map(Text::as_str).filter(|text| !text.is_empty())
}

/// The value URI of a surrogate that has a local reference as well.
fn uri_beside_reference(value: &NonLiteral) -> Option<&str> {
    value
        .reference
        .as_ref()
        .and(value.uri.as_deref())
        .filter(|uri| is_uri(uri))
}
