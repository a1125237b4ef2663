//! Answers in a form that can be compared.

use std::collections::BTreeMap;

use oxigraph::model::dataset::CanonicalizationAlgorithm;
use oxigraph::model::{BlankNode, Graph, Literal, NamedNode, Term, Triple};
use spareval::{ExpressionTerm, QueryEvaluationError, QueryResults};

pub(crate) type Row = BTreeMap<String, Term>;

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there are few answers")]
pub(crate) enum Answer {
    Boolean(bool),
    Rows(Vec<Row>),
    Graph(Graph),
}

impl Answer {
    pub(crate) fn new(results: QueryResults<'_>) -> Result<Self, QueryEvaluationError> {
        Ok(match results {
            QueryResults::Boolean(answer) => Self::Boolean(answer),
            QueryResults::Graph(triples) => Self::Graph(triples.collect::<Result<_, _>>()?),
            QueryResults::Solutions(solutions) => {
                let mut rows = Vec::new();
                for solution in solutions {
                    let solution = solution?;
                    let cells = solution
                        .iter()
                        .map(|(name, term)| (name.as_str().to_owned(), term.clone()));
                    rows.push(cells.collect());
                }
                Self::Rows(rows)
            }
        })
    }

    /// The rows as sorted lines, for answers without blank nodes.
    pub(crate) fn lines(&self) -> Vec<String> {
        let Self::Rows(rows) = self else {
            return vec![format!("{self:?}")];
        };
        let line = |row: &Row| {
            let cells: Vec<_> = row
                .iter()
                .map(|(name, term)| format!("{name}={term}"))
                .collect();
            cells.join(" ")
        };
        let mut lines: Vec<_> = rows.iter().map(line).collect();
        lines.sort();
        lines
    }

    /// A graph that is equal for answers that differ only in the labels of blank nodes and the
    /// spelling of values, and in the order of rows unless that matters.
    pub(crate) fn canonical(&self, is_ordered: bool) -> Graph {
        let iri = |name: &str| NamedNode::new_unchecked(format!("urn:answer:{name}"));
        let value = |term: Term| Term::from(ExpressionTerm::from(term));
        let mut graph = Graph::new();
        match self {
            Self::Boolean(answer) => {
                graph.insert(&Triple::new(iri(""), iri(""), Literal::from(*answer)));
            }
            Self::Graph(triples) => {
                for triple in triples {
                    graph.insert(&Triple::new(
                        triple.subject,
                        triple.predicate,
                        value(triple.object.into()),
                    ));
                }
            }
            Self::Rows(rows) => {
                for (position, row) in (0..).zip(rows) {
                    let node = BlankNode::default();
                    let position = Literal::from(if is_ordered { position } else { 0 });
                    graph.insert(&Triple::new(node.clone(), iri(""), position));
                    for (name, term) in row {
                        graph.insert(&Triple::new(node.clone(), iri(name), value(term.clone())));
                    }
                }
            }
        }
        graph.canonicalize(CanonicalizationAlgorithm::Unstable);
        graph
    }
}
