//! The index as Oxigraph's evaluator reads it.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;
use oxigraph::model::{GraphNameRef, NamedNodeRef, NamedOrBlankNodeRef, Term, TermRef};
use rustc_hash::FxBuildHasher;
use spareval::{InternalQuad, QueryableDataset};

use super::error::Damaged;
use super::matches::{Matches, Pattern};
use super::row::{Id, MOST_TERMS, PRIVATE, WITHDRAWN};
use super::snapshot::QuadIndex;
use super::term;
use crate::source::QuadSource;

/// What one reader sees of an index.
#[derive(Clone, Copy)]
pub struct IndexView<'a> {
    index: &'a QuadIndex,
    base: Option<&'a str>,
    /// The flags of the quads that are left out.
    hidden: u8,
}

impl<'a> IndexView<'a> {
    /// All of an index. With a `base`, described resources that have no URI get IRIs under it.
    pub fn new(index: &'a QuadIndex, base: Option<&'a str>) -> Self {
        Self {
            index,
            base,
            hidden: 0,
        }
    }

    /// The same view without the triples of private statements.
    #[must_use]
    pub fn without_private(self) -> Self {
        Self {
            hidden: self.hidden | PRIVATE,
            ..self
        }
    }

    /// The same view without withdrawn records.
    #[must_use]
    pub fn without_withdrawn(self) -> Self {
        Self {
            hidden: self.hidden | WITHDRAWN,
            ..self
        }
    }

    /// The view as Oxigraph's evaluator reads it, for one query.
    pub fn into_dataset(self) -> IndexDataset<'a> {
        IndexDataset {
            view: self,
            made: Rc::default(),
        }
    }

    fn find(&self, term: TermRef<'_>) -> Result<Option<Id>, Damaged> {
        let mut bytes = Vec::with_capacity(128);
        if !term::encode(term, &mut bytes) {
            return Ok(None);
        }
        let found = self.index.find(term::key(&bytes))?;
        match (found, term, self.base) {
            (None, TermRef::NamedNode(iri), Some(base)) => match iri.as_str().strip_prefix(base) {
                Some(relative) => self.index.find(term::minted_key(relative)),
                None => Ok(None),
            },
            _ => Ok(found),
        }
    }
}

impl QuadSource for IndexView<'_> {
    type Dataset<'a>
        = IndexDataset<'a>
    where
        Self: 'a;

    fn dataset(&self) -> IndexDataset<'_> {
        self.into_dataset()
    }

    fn estimate(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
        graph: Option<GraphNameRef<'_>>,
    ) -> u64 {
        let name = match graph {
            Some(GraphNameRef::NamedNode(name)) => Some(name.into()),
            Some(GraphNameRef::BlankNode(_)) => return 0,
            _ => None,
        };
        let terms = [
            subject.map(Into::into),
            predicate.map(Into::into),
            object,
            name,
        ];
        let mut pattern = Pattern {
            ids: [None; 4],
            is_merged: false,
        };
        for (id, term) in pattern.ids.iter_mut().zip(terms) {
            let Some(term) = term else { continue };
            let Ok(found @ Some(_)) = self.find(term) else {
                return 0;
            };
            *id = found;
        }
        pattern.count(self.index).unwrap_or_default() as u64
    }
}

/// An [`IndexView`] for one query.
#[derive(Clone)]
pub struct IndexDataset<'a> {
    view: IndexView<'a>,
    /// The terms that the query has made and the index lacks. Their numbers start at `MOST_TERMS`.
    made: Rc<RefCell<IndexSet<Term, FxBuildHasher>>>,
}

impl<'a> QueryableDataset<'a> for IndexDataset<'a> {
    type InternalTerm = u32;
    type Error = Damaged;

    #[inline]
    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Id>,
        predicate: Option<&Id>,
        object: Option<&Id>,
        graph_name: Option<Option<&Id>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Id>, Damaged>> + use<'a> {
        let ids = [subject, predicate, object, graph_name.flatten()].map(Option::<&Id>::copied);
        let pattern = Pattern {
            ids,
            is_merged: matches!(graph_name, Some(None)),
        };
        Matches::new(self.view.index, pattern, self.view.hidden)
    }

    fn internalize_term(&self, term: Term) -> Result<Id, Damaged> {
        let term = term::normalised(term);
        let mut made = self.made.borrow_mut();
        let index = match made.get_index_of(&term) {
            Some(index) => index,
            None => match self.view.find(term.as_ref())? {
                Some(id) => return Ok(id),
                None => made.insert_full(term).0,
            },
        };
        // Memory ends long before the numbers do.
        Ok(MOST_TERMS.saturating_add(Id::try_from(index).unwrap_or(Id::MAX)))
    }

    #[inline]
    fn externalize_term(&self, id: Id) -> Result<Term, Damaged> {
        if let Some(index) = id.checked_sub(MOST_TERMS) {
            return self
                .made
                .borrow()
                .get_index(index as usize)
                .cloned()
                .ok_or(Damaged);
        }
        let segment = self.view.index.segment_of(id).ok_or(Damaged)?;
        term::decode(segment.term(id)?, self.view.base).ok_or_else(|| segment.pages.damage())
    }
}
