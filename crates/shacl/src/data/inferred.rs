//! Triples that inference adds to a dataset.

use rustc_hash::FxHashSet;

use super::dataset::Quad;
use super::terms::Terms;
use super::{Context, Dataset};

/// An inferred triple, and where in its graph the stated triple stands that it comes from.
pub(super) type Addition = (Quad, Option<u32>);

/// The triples that a dataset lacks, as they are found. Terms have the numbers of one [`Context`].
#[derive(Default)]
pub(crate) struct Additions {
    found: Vec<Addition>,
    seen: FxHashSet<Quad>,
}

/// Additions that no longer borrow their dataset.
pub(crate) struct Inferred {
    additions: Vec<Addition>,
    /// The terms that the dataset lacks. Their numbers follow those of the dataset.
    terms: Terms,
}

impl Additions {
    /// Adds a triple unless it is known, or is none in RDF, as one about a literal is.
    pub(crate) fn add(&mut self, context: &Context<'_>, quad: Quad, origin: Option<u32>) -> bool {
        let Quad {
            graph,
            subject,
            predicate,
            object,
        } = quad;
        let mut stated =
            (context.data).matches(graph, Some(subject), Some(predicate), Some(object));
        let is_new = context
            .with_term(subject, |term| term.is_named_node() || term.is_blank_node())
            && context.with_term(predicate, |term| term.is_named_node())
            && stated.next().is_none()
            && self.seen.insert(quad);
        if is_new {
            self.found.push((quad, origin));
        }
        is_new
    }

    pub(crate) fn len(&self) -> usize {
        self.found.len()
    }

    /// An addition by the order in which they were found.
    pub(crate) fn get(&self, index: usize) -> Option<(Quad, Option<u32>)> {
        self.found.get(index).copied()
    }

    pub(crate) fn finish(self, context: Context<'_>) -> Inferred {
        Inferred {
            additions: self.found,
            terms: context.into_extra_terms(),
        }
    }
}

impl Inferred {
    pub(crate) fn is_empty(&self) -> bool {
        self.additions.is_empty()
    }

    /// The dataset that they were inferred from, with each at the end of its graph.
    pub(crate) fn add_to(self, data: Dataset) -> Dataset {
        if self.is_empty() {
            return data;
        }
        let Self {
            mut additions,
            terms,
        } = self;
        let (mut builder, mut origins) = data.reopen();
        let known = builder.terms.len();
        for (quad, _) in &mut additions {
            for id in [&mut quad.subject, &mut quad.predicate, &mut quad.object] {
                if let Some(extra) = id.checked_sub(known) {
                    *id = builder.terms.intern(terms.get(extra));
                }
            }
        }
        additions.sort_by_key(|(quad, _)| quad.graph);
        origins.resize(builder.graph_count(), Vec::new());
        for (quad, origin) in &additions {
            origins[quad.graph as usize].push(*origin);
        }
        builder.add_to_graphs(additions.into_iter().map(|(quad, _)| quad));
        let mut data = builder.build();
        data.origins = origins;
        data
    }
}
