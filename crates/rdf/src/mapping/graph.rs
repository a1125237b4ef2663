//! The triples of one record, and where each came from.

use offprint_model::{DescriptionSet, Span};
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef};

/// The part of a record that gave a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The index of the description.
    pub description: usize,
    /// The index of the statement in it. An implied type has none.
    pub statement: Option<usize>,
    /// The part of the statement.
    pub part: Part,
}

/// What a triple stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The statement itself.
    Statement,
    /// The value string with this index, of a non-literal value.
    ValueString(usize),
    /// The vocabulary encoding scheme.
    Scheme,
    /// The rich representation with this index.
    Representation(usize),
    /// The `rdf:type` that repeats a stated entity type.
    StatedType,
    /// The `rdf:type` that a link implies.
    ImpliedType,
    /// The place of a creator in `bibo:authorList`.
    AuthorList,
}

impl Origin {
    /// Where the part stands in the source of `set`, the set that was mapped.
    pub fn span(&self, set: &DescriptionSet) -> Span {
        let Some(description) = set.descriptions.get(self.description) else {
            return Span::NONE;
        };
        let statement = self
            .statement
            .and_then(|index| description.statements.get(index));
        let Some(statement) = statement else {
            return description.span;
        };
        let value = &statement.value;
        let part = match self.part {
            Part::ValueString(index) => value.strings().get(index).map(|string| string.span),
            Part::Scheme => value
                .as_non_literal()
                .and_then(|v| Some(v.scheme.as_ref()?.span())),
            _ => None,
        };
        part.unwrap_or(Span::NONE)
            .or(statement.span)
            .or(description.span)
    }
}

/// A string of the record, or a range of the graph's own text.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece<'a> {
    Given(&'a str),
    Made(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node<'a> {
    Iri(Piece<'a>),
    Blank(Piece<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Object<'a> {
    Node(Node<'a>),
    Plain(&'a str),
    Tagged(&'a str, Piece<'a>),
    Typed(&'a str, Piece<'a>),
}

/// The RDF graph of one record. It borrows the record's strings.
#[derive(Clone, Debug)]
pub struct RecordGraph<'a> {
    /// Blank node labels, and IRIs and tags that had to be fixed.
    pub(super) text: String,
    pub(super) name: Piece<'a>,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) triples: Vec<(Node<'a>, Piece<'a>, Object<'a>, Origin)>,
}

impl<'a> RecordGraph<'a> {
    /// The name of the graph: the identifier of the record, as an IRI.
    pub fn name(&self) -> NamedNodeRef<'_> {
        self.iri(self.name)
    }

    /// The subject of the description with this index.
    ///
    /// # Panics
    ///
    /// If the record has no such description.
    pub fn node(&self, description: usize) -> NamedOrBlankNodeRef<'_> {
        self.resolve(self.nodes[description])
    }

    /// The triples in the order of the record. What the record states twice comes twice.
    pub fn triples(&self) -> impl ExactSizeIterator<Item = (TripleRef<'_>, Origin)> + Clone {
        self.triples
            .iter()
            .map(|&(subject, predicate, object, origin)| {
                let subject = self.resolve(subject);
                let predicate = self.iri(predicate);
                (
                    TripleRef {
                        subject,
                        predicate,
                        object: self.term(object),
                    },
                    origin,
                )
            })
    }

    pub(super) fn str(&self, piece: Piece<'a>) -> &str {
        match piece {
            Piece::Given(text) => text,
            Piece::Made(start, end) => &self.text[start..end],
        }
    }

    fn iri(&self, piece: Piece<'a>) -> NamedNodeRef<'_> {
        NamedNodeRef::new_unchecked(self.str(piece))
    }

    fn resolve(&self, node: Node<'a>) -> NamedOrBlankNodeRef<'_> {
        match node {
            Node::Iri(iri) => self.iri(iri).into(),
            Node::Blank(label) => BlankNodeRef::new_unchecked(self.str(label)).into(),
        }
    }

    fn term(&self, object: Object<'a>) -> TermRef<'_> {
        match object {
            Object::Node(node) => self.resolve(node).into(),
            Object::Plain(text) => LiteralRef::new_simple_literal(text).into(),
            Object::Tagged(text, tag) => {
                LiteralRef::new_language_tagged_literal_unchecked(text, self.str(tag)).into()
            }
            Object::Typed(text, datatype) => {
                LiteralRef::new_typed_literal(text, self.iri(datatype)).into()
            }
        }
    }
}
