//! The formats of answers.

use std::io::Write;
use std::str::FromStr;

use offprint_rdf::{Mapping, RdfSyntax, Writer};
use oxigraph::model::{Literal, Term, Triple, Variable};
use oxigraph::sparql::QueryResults;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::QueryEvaluationError;

use super::{FormatError, Query, QueryError, table};

/// How the answer to a query is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnswerFormat {
    /// Aligned columns for people. It suits every form of query.
    Table,
    /// SPARQL results as CSV. A text that a spreadsheet would run as a formula gets a `'` in front.
    Csv,
    /// SPARQL results as TSV.
    Tsv,
    /// SPARQL results as JSON.
    Json,
    /// SPARQL results as XML.
    Xml,
    /// The graph of a `CONSTRUCT` or a `DESCRIBE`.
    Rdf(RdfSyntax),
}

impl AnswerFormat {
    /// The media type, without parameters.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Table => "text/plain",
            Self::Csv => "text/csv",
            Self::Tsv => "text/tab-separated-values",
            Self::Json => "application/sparql-results+json",
            Self::Xml => "application/sparql-results+xml",
            Self::Rdf(syntax) => syntax.media_type(),
        }
    }

    /// Sees that this format can hold the answer to `query`.
    ///
    /// # Errors
    ///
    /// If one of the two is about a graph and the other is not.
    pub fn check(self, query: &Query) -> Result<(), QueryError> {
        match (self, query.gives_graph()) {
            (Self::Rdf(_), false) => Err(FormatError::NeedsTableFormat.into()),
            (Self::Csv | Self::Tsv | Self::Json | Self::Xml, true) => {
                Err(FormatError::NeedsGraphFormat.into())
            }
            _ => Ok(()),
        }
    }

    fn serializer(self) -> Option<QueryResultsSerializer> {
        QueryResultsFormat::from_media_type(self.media_type())
            .filter(|_| !matches!(self, Self::Table | Self::Rdf(_)))
            .map(QueryResultsSerializer::from_format)
    }
}

impl FromStr for AnswerFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Ok(match name {
            "table" => Self::Table,
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            "json" => Self::Json,
            "xml" => Self::Xml,
            _ => Self::Rdf(name.parse().map_err(|expected: String| {
                expected.replace("expected", "expected table, csv, tsv, json, xml,")
            })?),
        })
    }
}

pub(super) fn write(
    results: QueryResults<'_>,
    format: AnswerFormat,
    out: &mut impl Write,
) -> Result<(), QueryError> {
    match (results, format.serializer()) {
        (QueryResults::Boolean(answer), Some(serializer)) => {
            serializer.serialize_boolean_to_writer(&mut *out, answer)?;
            writeln!(out)?;
        }
        (QueryResults::Boolean(answer), None) => writeln!(out, "{answer}")?,
        (QueryResults::Solutions(solutions), Some(serializer)) => {
            let variables = solutions.variables().to_vec();
            let mut writer = serializer.serialize_solutions_to_writer(&mut *out, variables)?;
            for solution in solutions {
                let solution = solution?;
                if format == AnswerFormat::Csv {
                    let cells: Vec<_> = solution
                        .iter()
                        .map(|(name, term)| (name, spreadsheet_term(term)))
                        .collect();
                    writer.serialize(cells.iter().map(|(name, term)| (*name, term)))?;
                } else {
                    writer.serialize(&solution)?;
                }
            }
            writer.finish()?;
            if matches!(format, AnswerFormat::Json | AnswerFormat::Xml) {
                writeln!(out)?;
            }
        }
        (QueryResults::Solutions(solutions), None) => {
            let variables = solutions.variables().to_vec();
            let rows = solutions.map(|row| Ok(row?.values().to_vec()));
            let names: Vec<_> = variables.iter().map(Variable::as_str).collect();
            table::write(&names, rows, out)?;
        }
        (QueryResults::Graph(triples), _) => write_graph(triples, format, out)?,
    }
    Ok(out.flush()?)
}

fn write_graph(
    triples: impl Iterator<Item = Result<Triple, QueryEvaluationError>>,
    format: AnswerFormat,
    out: &mut impl Write,
) -> Result<(), QueryError> {
    let triples = triples.collect::<Result<Vec<_>, _>>()?;
    let mut seen = std::collections::HashSet::new();
    let triples: Vec<_> = triples
        .iter()
        .map(Triple::as_ref)
        .filter(|t| seen.insert(*t))
        .collect();
    let AnswerFormat::Rdf(syntax) = format else {
        let terms = triples
            .iter()
            .map(|t| [t.subject.into(), t.predicate.into(), t.object]);
        let rows = terms.map(|row| Ok(row.map(|term| Some(term.into_owned())).to_vec()));
        return table::write(&["subject", "predicate", "object"], rows, out);
    };
    let writer = Writer::new(syntax, Mapping::new());
    let rendered = writer.render_triples(&triples);
    if rendered.losses().next().is_some() {
        return Err(FormatError::BeyondRdfXml.into());
    }
    let mut stream = writer.stream(out);
    stream.write(rendered)?;
    Ok(stream.finish()?)
}

/// A term that no spreadsheet takes for a formula.
fn spreadsheet_term(term: &Term) -> Term {
    match term {
        Term::Literal(literal) if literal.value().parse::<f64>().is_err() => {
            Literal::from(offprint_report::spreadsheet_text(literal.value())).into()
        }
        _ => term.clone(),
    }
}
