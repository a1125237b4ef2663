//! The answer to any query as a table of terms.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use offprint_model::Progress;
use offprint_query::{Limits, Query, QueryError};
use oxrdf::{Literal, Term, Variable};
use sparesults::{
    QueryResultsFormat, QueryResultsParser, QueryResultsSerializer, ReaderQueryResultsParserOutput,
    ReaderSolutionsParser,
};
use spareval::QueryResults;

use super::{HELD_IN_MEMORY, evaluate};
use crate::error::Error;
use crate::source::Source;

/// The form in which rows wait. It gives back every term as it was.
const HELD_AS: QueryResultsFormat = QueryResultsFormat::Tsv;

/// The rows of a complete answer. Each has a term or nothing for each column.
pub struct Rows {
    columns: Vec<String>,
    truth: Option<bool>,
    solutions: ReaderSolutionsParser<Box<dyn Read + Send>>,
}

/// Answers a query as a table. That of `CONSTRUCT` and `DESCRIBE` has the columns `subject`,
/// `predicate` and `object`, and that of `ASK` one row with the column `answer`.
///
/// A long answer waits in a temporary file, so memory stays flat and no row is ever taken back.
///
/// ```
/// use offprint::query::{self, Query};
///
/// let query = Query::parse("SELECT ?title { ?work dc:title ?title }")?;
/// let rows = query::rows(offprint::Inputs::paths(["examples/profiles/dc.csv"]), &query, |_| {})?;
/// assert_eq!(rows.columns(), ["title"]);
/// assert_eq!(rows.count(), 2);
/// # Ok::<(), offprint::Error>(())
/// ```
///
/// # Errors
///
/// If the source cannot be read, or the query fails.
pub fn rows(
    source: impl Into<Source>,
    query: &Query,
    progress: impl FnMut(Progress),
) -> Result<Rows, Error> {
    let spool = |results: QueryResults<'_>| {
        let truth = match results {
            QueryResults::Boolean(truth) => Some(truth),
            _ => None,
        };
        let held = BufWriter::new(tempfile::spooled_tempfile(HELD_IN_MEMORY));
        let held = write(results, held)?.into_inner();
        Ok::<_, QueryError>((held.map_err(io::IntoInnerError::into_error)?, truth))
    };
    let (mut held, truth) = evaluate(source, query, &Limits::default(), spool, progress)??;
    held.rewind()?;
    let held: Box<dyn Read + Send> = Box::new(BufReader::new(held));
    let parsed = QueryResultsParser::from_format(HELD_AS).for_reader(held);
    let ReaderQueryResultsParserOutput::Solutions(solutions) = parsed.map_err(io::Error::from)?
    else {
        unreachable!("solutions were written")
    };
    let names = solutions.variables().iter().map(Variable::as_str);
    Ok(Rows {
        columns: names.map(str::to_owned).collect(),
        truth,
        solutions,
    })
}

fn write<W: Write>(results: QueryResults<'_>, out: W) -> Result<W, QueryError> {
    let named = |names: &[&str]| {
        names
            .iter()
            .map(|name| Variable::new_unchecked(*name))
            .collect()
    };
    let columns: Vec<_> = match &results {
        QueryResults::Solutions(solutions) => solutions.variables().to_vec(),
        QueryResults::Graph(_) => named(&["subject", "predicate", "object"]),
        QueryResults::Boolean(_) => named(&["answer"]),
    };
    let serializer = QueryResultsSerializer::from_format(HELD_AS);
    let mut table = serializer.serialize_solutions_to_writer(out, columns.clone())?;
    match results {
        QueryResults::Solutions(solutions) => {
            for solution in solutions {
                table.serialize(&solution?)?;
            }
        }
        QueryResults::Graph(triples) => {
            for triple in triples {
                let triple = triple?;
                let terms: [Term; 3] = [
                    triple.subject.into(),
                    triple.predicate.into(),
                    triple.object,
                ];
                table.serialize(columns.iter().zip(&terms))?;
            }
        }
        QueryResults::Boolean(answer) => {
            table.serialize(columns.iter().zip([&Term::from(Literal::from(answer))]))?;
        }
    }
    Ok(table.finish()?)
}

impl Rows {
    /// The names of the columns, without `?`.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The answer to `ASK`. Other queries have none.
    pub fn truth(&self) -> Option<bool> {
        self.truth
    }
}

impl Iterator for Rows {
    type Item = Result<Vec<Option<Term>>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.solutions.next()? {
            Ok(solution) => Ok(solution.values().to_vec()),
            Err(error) => Err(io::Error::from(error).into()),
        })
    }
}

impl std::fmt::Debug for Rows {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rows")
            .field("columns", &self.columns)
            .finish_non_exhaustive()
    }
}
