//! The dataset that `FROM` and `FROM NAMED` describe.
//!
//! Oxigraph itself would count a triple once for each `FROM` that has it.

use std::rc::Rc;

use oxigraph::model::{NamedNode, Term};
use rustc_hash::FxHashSet;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use spargebra::algebra::QueryDataset;

/// Some graphs of a dataset, with the merge of some as the default graph.
pub(crate) struct Selection<'a, D: QueryableDataset<'a>> {
    inner: D,
    default: Rc<[D::InternalTerm]>,
    named: Rc<[D::InternalTerm]>,
}

impl<'a, D: QueryableDataset<'a>> Selection<'a, D> {
    pub(crate) fn new(inner: D, graphs: &QueryDataset) -> Result<Self, D::Error> {
        Ok(Self {
            default: existing_graphs(&inner, &graphs.default)?,
            named: existing_graphs(&inner, graphs.named.as_deref().unwrap_or_default())?,
            inner,
        })
    }
}

/// The graphs among `names` that the dataset has, each once.
fn existing_graphs<'a, D: QueryableDataset<'a>>(
    dataset: &D,
    names: &[NamedNode],
) -> Result<Rc<[D::InternalTerm]>, D::Error> {
    let mut listed = FxHashSet::default();
    let mut graphs = Vec::new();
    for name in names {
        let graph = dataset.internalize_term(name.clone().into())?;
        if listed.insert(name) && dataset.contains_internal_graph_name(&graph)? {
            graphs.push(graph);
        }
    }
    Ok(graphs.into())
}

impl<'a, D: QueryableDataset<'a> + Clone> QueryableDataset<'a> for Selection<'a, D> {
    type InternalTerm = D::InternalTerm;
    type Error = D::Error;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&D::InternalTerm>,
        predicate: Option<&D::InternalTerm>,
        object: Option<&D::InternalTerm>,
        graph_name: Option<Option<&D::InternalTerm>>,
    ) -> impl Iterator<Item = Result<InternalQuad<D::InternalTerm>, D::Error>> + use<'a, D> {
        let graphs = match graph_name {
            Some(None) => Rc::clone(&self.default),
            Some(Some(name)) if self.named.contains(name) => Rc::from([name.clone()]),
            Some(Some(_)) => Rc::from([]),
            None => Rc::clone(&self.named),
        };
        let is_default = matches!(graph_name, Some(None));
        let may_repeat = is_default && graphs.len() > 1;
        let inner = self.inner.clone();
        let triple = [subject, predicate, object].map(Option::<&_>::cloned);
        let quads = (0..graphs.len()).flat_map(move |index| {
            let [subject, predicate, object] = triple.each_ref().map(Option::as_ref);
            inner.internal_quads_for_pattern(subject, predicate, object, Some(Some(&graphs[index])))
        });
        let mut given = FxHashSet::default();
        quads.filter_map(move |quad| match quad {
            Ok(quad) if is_default => {
                let is_new = !may_repeat
                    || given
                        .insert([&quad.subject, &quad.predicate, &quad.object].map(Clone::clone));
                is_new.then_some(Ok(InternalQuad {
                    graph_name: None,
                    ..quad
                }))
            }
            other => Some(other),
        })
    }

    fn internal_named_graphs(
        &self,
    ) -> impl Iterator<Item = Result<D::InternalTerm, D::Error>> + use<'a, D> {
        let named = Rc::clone(&self.named);
        (0..named.len()).map(move |index| Ok(named[index].clone()))
    }

    fn contains_internal_graph_name(&self, name: &D::InternalTerm) -> Result<bool, D::Error> {
        Ok(self.named.contains(name))
    }

    fn internalize_term(&self, term: Term) -> Result<D::InternalTerm, D::Error> {
        self.inner.internalize_term(term)
    }

    fn externalize_term(&self, term: D::InternalTerm) -> Result<Term, D::Error> {
        self.inner.externalize_term(term)
    }

    fn externalize_expression_term(
        &self,
        term: D::InternalTerm,
    ) -> Result<ExpressionTerm, D::Error> {
        self.inner.externalize_expression_term(term)
    }
}
