//! A dictionary that numbers RDF terms, and keeps them exactly as written.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use oxrdf::vocab::{rdf, xsd};
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, Term, TermRef};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The number of a term.
pub(crate) type Id = u32;

/// How many bytes of text a block holds, unless one term has more.
const BLOCK: usize = 1 << 20;

/// Narrows a count of terms, triples or graphs.
pub(super) fn narrow(count: usize) -> u32 {
    u32::try_from(count).expect("memory ends long before four billion terms or triples")
}

/// What a term is, apart from its text. Datatypes and language tags are entries themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Iri,
    BlankNode,
    String,
    Typed(Id),
    Tagged(Id),
    /// A term of RDF 1.2: a triple, or a string with a direction. Its text is its N-Triples form.
    Rdf12,
}

/// A term. Its text starts where that of the term before it ends, or else starts its block.
#[derive(Clone, Copy, Debug)]
struct Entry {
    kind: Kind,
    block: u32,
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    /// The texts of all terms, end to end, in blocks that need not be copied as more come.
    blocks: Vec<String>,
    entries: Vec<Entry>,
    /// Each term with its hash, so that the table grows without reading the texts again.
    table: HashTable<(u32, Id)>,
    /// The terms of the kind [`Kind::Rdf12`], which cannot be put together from text alone.
    rdf12: FxHashMap<Id, Term>,
}

impl Terms {
    pub(crate) fn len(&self) -> u32 {
        narrow(self.entries.len())
    }

    pub(crate) fn intern(&mut self, term: TermRef<'_>) -> Id {
        let key = key(term, |kind, text| Some(self.intern_key(kind, text)));
        let (kind, text) = key.expect("interning always gives a number");
        let id = self.intern_key(kind, &text);
        if kind == Kind::Rdf12 {
            self.rdf12.entry(id).or_insert_with(|| term.into_owned());
        }
        id
    }

    pub(crate) fn find(&self, term: TermRef<'_>) -> Option<Id> {
        let find = |kind, text: &str| self.find_key(hash(kind, text), kind, text);
        let (kind, text) = key(term, find)?;
        find(kind, &text)
    }

    /// Adds the terms of another dictionary, and returns the number that each has here. The label
    /// of each blank node gets a prefix.
    pub(super) fn append(&mut self, other: &Self, prefix: &str) -> Vec<Id> {
        let mut ids: Vec<Id> = Vec::with_capacity(other.entries.len());
        for id in 0..other.len() {
            // A datatype or a tag is numbered before the literals that have it.
            let own = match other.entry(id) {
                (Kind::BlankNode, label) if !prefix.is_empty() => {
                    self.intern_key(Kind::BlankNode, &[prefix, label].concat())
                }
                (Kind::Typed(by), text) => self.intern_key(Kind::Typed(ids[by as usize]), text),
                (Kind::Tagged(by), text) => self.intern_key(Kind::Tagged(ids[by as usize]), text),
                (Kind::Rdf12, _) => self.intern(other.get(id)),
                (kind, text) => self.intern_key(kind, text),
            };
            ids.push(own);
        }
        ids
    }

    pub(crate) fn get(&self, id: Id) -> TermRef<'_> {
        let (kind, text) = self.entry(id);
        match kind {
            Kind::Iri => NamedNodeRef::new_unchecked(text).into(),
            Kind::BlankNode => BlankNodeRef::new_unchecked(text).into(),
            Kind::Rdf12 => self.rdf12[&id].as_ref(),
            Kind::String => LiteralRef::new_simple_literal(text).into(),
            Kind::Typed(datatype) => {
                let datatype = NamedNodeRef::new_unchecked(self.entry(datatype).1);
                LiteralRef::new_typed_literal(text, datatype).into()
            }
            Kind::Tagged(tag) => {
                LiteralRef::new_language_tagged_literal_unchecked(text, self.entry(tag).1).into()
            }
        }
    }

    /// The kind of a term. It is far quicker to have than its text, which is seldom in the cache.
    pub(crate) fn kind(&self, id: Id) -> Option<Kind> {
        Some(self.entries.get(id as usize)?.kind)
    }

    #[inline]
    pub(crate) fn entry(&self, id: Id) -> (Kind, &str) {
        let Entry { kind, block, end } = self.entries[id as usize];
        let previous = id
            .checked_sub(1)
            .map(|previous| self.entries[previous as usize]);
        let start = previous
            .filter(|previous| previous.block == block)
            .map_or(0, |p| p.end);
        (
            kind,
            &self.blocks[block as usize][start as usize..end as usize],
        )
    }

    fn find_key(&self, hash: u32, kind: Kind, text: &str) -> Option<Id> {
        let same = |&(known, id): &(u32, Id)| known == hash && self.entry(id) == (kind, text);
        self.table.find(spread(hash), same).map(|&(_, id)| id)
    }

    fn intern_key(&mut self, kind: Kind, text: &str) -> Id {
        let hash = hash(kind, text);
        self.find_key(hash, kind, text).unwrap_or_else(|| {
            let id = self.len();
            match self.blocks.last() {
                None => self.blocks.push(String::new()),
                Some(last) if last.len() + text.len() > BLOCK => {
                    self.blocks.push(String::with_capacity(BLOCK));
                }
                Some(_) => {}
            }
            let block = self.blocks.len() - 1;
            self.blocks[block].push_str(text);
            let end = narrow(self.blocks[block].len());
            self.entries.push(Entry {
                kind,
                block: narrow(block),
                end,
            });
            self.table
                .insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
            id
        })
    }
}

/// The kind and text of a term. `number` gives the entry of a datatype or language tag.
fn key<'a>(
    term: TermRef<'a>,
    number: impl FnOnce(Kind, &'a str) -> Option<Id>,
) -> Option<(Kind, Cow<'a, str>)> {
    let (kind, text) = match term {
        TermRef::NamedNode(iri) => (Kind::Iri, iri.as_str()),
        TermRef::BlankNode(node) => (Kind::BlankNode, node.as_str()),
        TermRef::Literal(literal) if !has_direction(literal) => {
            let kind = match (literal.language(), literal.datatype()) {
                (Some(tag), _) => Kind::Tagged(number(Kind::String, tag)?),
                (None, xsd::STRING) => Kind::String,
                (None, datatype) => Kind::Typed(number(Kind::Iri, datatype.as_str())?),
            };
            (kind, literal.value())
        }
        _ => return Some((Kind::Rdf12, term.to_string().into())),
    };
    Some((kind, text.into()))
}

fn has_direction(literal: LiteralRef<'_>) -> bool {
    literal.language().is_some() && literal.datatype() != rdf::LANG_STRING
}

#[expect(clippy::cast_possible_truncation, reason = "half of a hash is a hash")]
fn hash(kind: Kind, text: &str) -> u32 {
    FxBuildHasher.hash_one((text.as_bytes(), kind)) as u32
}

/// The table reads the lowest and the highest bits of 64.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
