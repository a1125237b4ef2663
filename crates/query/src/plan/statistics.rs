//! How many rows a single pattern gives.
//!
//! For constants that is a count from the source. For a variable that will be bound it is the mean
//! count over some of the pattern's own matches. A frequent value is sampled more often, just as
//! it will be looked up more often.

use oxigraph::model::{GraphNameRef, NamedNode, Term};
use rustc_hash::FxHashMap;
use spareval::{CancellationToken, QueryableDataset};
use spargebra::algebra::{GraphPattern, PropertyPathExpression as Path};
use spargebra::term::TermPattern;

use super::Variables;
use crate::QuadSource;
use crate::dataset::as_node;

/// How many matches are read for a sample, and how many of those are looked up.
const SAMPLED_FROM: usize = 1024;
const SAMPLE_SIZE: usize = 12;
/// How many graphs of a long `FROM` list stand for all.
const COUNTED_GRAPHS: usize = 8;
/// Guesses for what no count can tell.
const STEPS_IN_A_REPEATED_PATH: f64 = 3.0;
const TRIPLES_IN_A_RECORD: f64 = 50.0;

/// One place of a quad pattern.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Constant(Term),
    /// A variable that will have a value.
    Bound,
    Open,
}

impl Place {
    fn of(term: &TermPattern, bound: &Variables) -> Self {
        match term {
            TermPattern::NamedNode(iri) => Self::Constant(iri.clone().into()),
            TermPattern::Literal(literal) => Self::Constant(literal.clone().into()),
            TermPattern::Variable(variable) if bound.contains(variable) => Self::Bound,
            _ => Self::Open,
        }
    }

    fn constant(&self) -> Option<Term> {
        match self {
            Self::Constant(term) => Some(term.clone()),
            _ => None,
        }
    }
}

/// Subject, predicate, object and graph, each a term or open.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Lookup {
    terms: [Option<Term>; 4],
    in_default_graph: bool,
}

/// What planning asks of a [`QuadSource`], without its type.
trait Counts {
    fn count(&self, lookup: &Lookup) -> Option<u64>;
    /// Some matches, spread over the first ones.
    fn sample(&self, lookup: &Lookup) -> Option<Vec<[Option<Term>; 4]>>;
}

impl<S: QuadSource> Counts for S {
    fn count(&self, lookup: &Lookup) -> Option<u64> {
        let [subject, predicate, object, graph] = lookup.terms.each_ref().map(Option::as_ref);
        let subject = match subject {
            Some(term) => Some(as_node(term)?),
            None => None,
        };
        let predicate = match predicate {
            Some(Term::NamedNode(iri)) => Some(iri.as_ref()),
            Some(_) => return None,
            None => None,
        };
        let graph = match graph {
            Some(name) => Some(as_node(name)?.into()),
            None => lookup
                .in_default_graph
                .then_some(GraphNameRef::DefaultGraph),
        };
        Some(self.estimate(subject, predicate, object.map(Term::as_ref), graph))
    }

    fn sample(&self, lookup: &Lookup) -> Option<Vec<[Option<Term>; 4]>> {
        let dataset = self.dataset();
        let mut terms = [None, None, None, None];
        for (internal, term) in terms.iter_mut().zip(&lookup.terms) {
            *internal = term
                .clone()
                .map(|term| dataset.internalize_term(term))
                .transpose()
                .ok()?;
        }
        let [subject, predicate, object, graph] = terms.each_ref().map(Option::as_ref);
        let graph = if lookup.in_default_graph {
            Some(None)
        } else {
            graph.map(Some)
        };
        let quads = dataset.internal_quads_for_pattern(subject, predicate, object, graph);
        let quads: Vec<_> = quads.take(SAMPLED_FROM).flatten().collect();
        let stride = quads.len().div_ceil(SAMPLE_SIZE).max(1);
        let sample = quads.into_iter().step_by(stride).map(|quad| {
            let terms = [
                Some(quad.subject),
                Some(quad.predicate),
                Some(quad.object),
                quad.graph_name,
            ];
            terms.map(|term| dataset.externalize_term(term?).ok())
        });
        Some(sample.collect())
    }
}

pub(crate) struct Statistics<'a> {
    source: &'a dyn Counts,
    /// The graphs of `FROM`, if the query has its own dataset.
    default_graphs: Option<&'a [NamedNode]>,
    token: CancellationToken,
    counts: FxHashMap<Lookup, f64>,
    means: FxHashMap<(Lookup, [bool; 4]), f64>,
}

#[expect(clippy::cast_precision_loss, reason = "it is an estimate")]
pub(super) fn as_rows(count: u64) -> f64 {
    count as f64
}

impl<'a> Statistics<'a> {
    pub(crate) fn new(
        source: &'a impl QuadSource,
        default_graphs: Option<&'a [NamedNode]>,
        token: CancellationToken,
    ) -> Self {
        Self {
            source,
            default_graphs,
            token,
            counts: FxHashMap::default(),
            means: FxHashMap::default(),
        }
    }

    /// The rows of a triple pattern, path or empty `GRAPH`, each time that `bound` is given.
    pub(super) fn rows(&mut self, pattern: &GraphPattern, bound: &Variables) -> f64 {
        let (pattern, graph) = match pattern {
            GraphPattern::Graph { name, inner } => {
                (&**inner, Some(Place::of(&name.clone().into(), bound)))
            }
            other => (other, None),
        };
        let graph = graph.as_ref();
        match pattern {
            GraphPattern::Bgp { patterns } if !patterns.is_empty() => {
                let triple = &patterns[0];
                let terms = [
                    &triple.subject,
                    &triple.predicate.clone().into(),
                    &triple.object,
                ];
                self.triples(terms.map(|term| Place::of(term, bound)), graph)
            }
            GraphPattern::Path {
                subject,
                path,
                object,
            } => self.path(
                &Place::of(subject, bound),
                path,
                &Place::of(object, bound),
                graph,
            ),
            _ if graph == Some(&Place::Open) => self.all_triples(graph) / TRIPLES_IN_A_RECORD,
            _ => 1.0,
        }
    }

    fn all_triples(&mut self, graph: Option<&Place>) -> f64 {
        self.triples([Place::Open, Place::Open, Place::Open], graph)
    }

    fn path(&mut self, start: &Place, path: &Path, end: &Place, graph: Option<&Place>) -> f64 {
        let is_open = *start == Place::Open && *end == Place::Open;
        match path {
            Path::NamedNode(iri) => self.triples(
                [
                    start.clone(),
                    Place::Constant(iri.clone().into()),
                    end.clone(),
                ],
                graph,
            ),
            Path::NegatedPropertySet(_) => {
                self.triples([start.clone(), Place::Open, end.clone()], graph)
            }
            Path::Reverse(path) => self.path(end, path, start, graph),
            Path::Alternative(first, second) => {
                self.path(start, first, end, graph) + self.path(start, second, end, graph)
            }
            Path::Sequence(first, second) if *start == Place::Open && !is_open => {
                self.path(&Place::Open, second, end, graph)
                    * self.path(start, first, &Place::Bound, graph)
            }
            Path::Sequence(first, second) => {
                self.path(start, first, &Place::Open, graph)
                    * self.path(&Place::Bound, second, end, graph)
            }
            Path::OneOrMore(step) | Path::ZeroOrMore(step) | Path::ZeroOrOne(step) => {
                // With both ends known, the evaluator walks from the start.
                let end = if *start == Place::Open {
                    end
                } else {
                    &Place::Open
                };
                let steps = self.path(start, step, end, graph) * STEPS_IN_A_REPEATED_PATH;
                match path {
                    Path::OneOrMore(_) => steps,
                    _ if is_open => steps + self.all_triples(graph),
                    _ => steps + 1.0,
                }
            }
        }
    }

    fn triples(&mut self, [subject, predicate, object]: [Place; 3], graph: Option<&Place>) -> f64 {
        if let (None, Some(graphs)) = (graph, self.default_graphs) {
            let counted = &graphs[..graphs.len().min(COUNTED_GRAPHS)];
            let mut rows = 0.0;
            for name in counted {
                let triple = [subject.clone(), predicate.clone(), object.clone()];
                rows += self.triples(triple, Some(&Place::Constant(name.clone().into())));
            }
            return rows * as_rows(graphs.len() as u64) / as_rows(counted.len().max(1) as u64);
        }
        let places = [&subject, &predicate, &object, graph.unwrap_or(&Place::Open)];
        let lookup = Lookup {
            terms: places.map(Place::constant),
            in_default_graph: graph.is_none(),
        };
        let bound = places.map(|place| *place == Place::Bound);
        if !bound.contains(&true) {
            return self.count(lookup);
        }
        let key = (lookup, bound);
        if let Some(mean) = self.means.get(&key) {
            return *mean;
        }
        let mean = self.mean_count(&key.0, bound);
        self.means.insert(key, mean);
        mean
    }

    /// The mean count when the `bound` places have the terms of one of the matches.
    fn mean_count(&mut self, lookup: &Lookup, bound: [bool; 4]) -> f64 {
        if self.token.is_cancelled() {
            return 0.0;
        }
        let sample = self.source.sample(lookup).unwrap_or_default();
        let size = as_rows(sample.len().max(1) as u64);
        let mut sum = 0.0;
        for quad in sample {
            let mut narrowed = lookup.clone();
            for (place, term) in quad.into_iter().enumerate() {
                if bound[place] {
                    narrowed.terms[place] = term;
                }
            }
            sum += self.count(narrowed);
        }
        sum / size
    }

    fn count(&mut self, lookup: Lookup) -> f64 {
        if self.token.is_cancelled() {
            return 0.0;
        }
        let count = |lookup: &Lookup| as_rows(self.source.count(lookup).unwrap_or(0));
        *self.counts.entry(lookup).or_insert_with_key(count)
    }
}
