//! What a query reads.

use offprint_shacl::algebra::{exists_patterns, parts, root};
use oxigraph::model::{NamedNode, NamedNodeRef};
use spargebra::Query;
use spargebra::algebra::{GraphPattern, PropertyPathExpression as Path};
use spargebra::term::NamedNodePattern;

#[derive(Clone, Debug, Default)]
pub(super) struct Survey {
    pub(super) calls_a_service: bool,
    pub(super) reads_named_graphs: bool,
    /// The only predicates that matter in the default graph, unless any may.
    predicates: Option<Vec<NamedNode>>,
    /// The most rows that a part can give without reading data, when nothing can interrupt it.
    pub(super) constant_rows: u64,
    in_named_graph: bool,
}

impl Survey {
    pub(super) fn of(query: &mut Query) -> Self {
        let predicates = (!matches!(query, Query::Describe { .. })).then(Vec::new);
        let mut survey = Self {
            predicates,
            ..Self::default()
        };
        survey.pattern(root(query));
        survey
    }

    /// Whether triples with this predicate matter in the default graph.
    pub(super) fn reads_by_default(&self, predicate: NamedNodeRef<'_>) -> bool {
        match &self.predicates {
            Some(predicates) => predicates.iter().any(|read| *read == predicate),
            None => true,
        }
    }

    /// Returns how many rows the pattern can give without reading data.
    fn pattern(&mut self, pattern: &mut GraphPattern) -> u64 {
        let was_in_named_graph = self.in_named_graph;
        self.note(pattern);
        let rows = match pattern {
            GraphPattern::Values { bindings, .. } => bindings.len().max(1) as u64,
            GraphPattern::Union { left, right } => {
                self.pattern(left).saturating_add(self.pattern(right))
            }
            _ => {
                let (patterns, expressions) = parts(pattern);
                let tests = expressions.into_iter().flat_map(exists_patterns);
                let test_rows = tests.map(|test| self.pattern(test)).max().unwrap_or(1);
                let factors = patterns.into_iter().map(|part| self.pattern(part));
                factors.fold(test_rows, u64::saturating_mul)
            }
        };
        self.in_named_graph = was_in_named_graph;
        self.constant_rows = self.constant_rows.max(rows);
        rows
    }

    /// Notes what a pattern reads itself, apart from its parts.
    fn note(&mut self, pattern: &GraphPattern) {
        match pattern {
            GraphPattern::Bgp { patterns } => {
                for triple in patterns {
                    self.read(match &triple.predicate {
                        NamedNodePattern::NamedNode(predicate) => Some(predicate),
                        NamedNodePattern::Variable(_) => None,
                    });
                }
            }
            GraphPattern::Path { path, .. } => self.path(path),
            GraphPattern::Graph { .. } => {
                self.reads_named_graphs = true;
                self.in_named_graph = true;
            }
            GraphPattern::Service { .. } => self.calls_a_service = true,
            _ => {}
        }
    }

    fn path(&mut self, path: &Path) {
        match path {
            Path::NamedNode(predicate) => self.read(Some(predicate)),
            Path::Reverse(path) | Path::OneOrMore(path) => self.path(path),
            Path::Sequence(first, second) | Path::Alternative(first, second) => {
                self.path(first);
                self.path(second);
            }
            // A path of length zero matches every node of the graph.
            Path::ZeroOrMore(_) | Path::ZeroOrOne(_) | Path::NegatedPropertySet(_) => {
                self.read(None);
            }
        }
    }

    /// Notes that the query reads one predicate, or any.
    fn read(&mut self, predicate: Option<&NamedNode>) {
        match (&mut self.predicates, predicate) {
            _ if self.in_named_graph => {}
            (Some(predicates), Some(predicate)) => predicates.push(predicate.clone()),
            (predicates, _) => *predicates = None,
        }
    }
}
