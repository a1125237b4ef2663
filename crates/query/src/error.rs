//! Why a query has no answer.

use std::time::Duration;
use std::{fmt, io};

use spareval::QueryEvaluationError;
use spargebra::SparqlSyntaxError;

use crate::size::code;

/// The length from which the parser's list of what it expected helps nobody.
const LONG_LIST: usize = 100;

/// Why a query has no answer, or no whole one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// It is no SPARQL query.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// It is SPARQL, but of a kind or a size that is never run.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// The format cannot hold the answer.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// The answer is longer than the limit.
    #[error("the answer has more than the limit of {0} rows; ask for less with LIMIT and OFFSET")]
    TooManyRows(u64),
    /// It ran for longer than the limit.
    #[error("the query was stopped at the limit of {} s", .0.as_secs_f64())]
    Timeout(Duration),
    /// It took more memory than the limit, which is in bytes.
    #[error("the query was stopped at the limit of {} MiB of memory", .0 >> 20)]
    OutOfMemory(u64),
    /// The caller stopped it.
    #[error("the query was cancelled")]
    Cancelled,
    /// The evaluator or the store failed.
    #[error(transparent)]
    Evaluation(#[from] QueryEvaluationError),
    /// The evaluator panicked.
    #[error("the query failed because of a fault in the SPARQL evaluator")]
    Panicked,
    /// The thread for the query could not be started.
    #[error("cannot start a thread for the query")]
    Thread(#[source] io::Error),
    /// The answer could not be written.
    #[error("cannot write the answer")]
    Output(#[from] io::Error),
}

/// Why a query is not run. A number is the limit that the query exceeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It uses `SERVICE`.
    #[error("SERVICE is refused: queries never use the network")]
    Service,
    /// It is an update.
    #[error("updates are refused: records change only by loading them")]
    Update,
    /// Its brackets nest too deeply.
    #[error("the query nests deeper than the limit of {0} levels")]
    Nesting(usize),
    /// It has too many operators.
    #[error("the query has more than the limit of {0} operators")]
    Operators(usize),
    /// It makes too many rows without reading data, so that a time limit could not stop it.
    #[error("VALUES and UNION multiply to more than the limit of {0} rows")]
    ConstantRows(u64),
}

/// Why a format cannot hold an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// The answer is a table, and the format is for graphs.
    #[error("SELECT and ASK give a table: choose table, csv, tsv, json or xml")]
    NeedsTableFormat,
    /// The answer is a graph, and the format is for tables.
    #[error(
        "CONSTRUCT and DESCRIBE give a graph: choose turtle, jsonld, ntriples, rdfxml or table"
    )]
    NeedsGraphFormat,
    /// The graph has a property or a character that RDF/XML cannot write.
    #[error("RDF/XML cannot hold this graph: choose turtle or jsonld")]
    BeyondRdfXml,
}

/// A text that is no SPARQL query.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The parser's own error. The message restates it, so it is not given as the source too.
    pub cause: SparqlSyntaxError,
    /// A prefix that the query uses without declaring it.
    pub undeclared_prefix: Option<String>,
}

impl SyntaxError {
    pub(crate) fn new(text: &str, cause: SparqlSyntaxError) -> Self {
        Self {
            cause,
            undeclared_prefix: undeclared_prefix(text).map(str::to_owned),
        }
    }

    /// The line and the column at or before which the fault is, if the parser tells them.
    pub fn position(&self) -> Option<(u64, u64)> {
        let cause = self.cause.to_string();
        let [line, column, _] = split_parser_message(&cause)?;
        Some((line.parse().ok()?, column.parse().ok()?))
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(prefix) = &self.undeclared_prefix {
            return write!(
                f,
                "the prefix `{prefix}:` is not declared; start the query with `PREFIX {prefix}: <…>`"
            );
        }
        let cause = self.cause.to_string();
        let Some([line, column, expected]) = split_parser_message(&cause) else {
            return write!(f, "this is no SPARQL query: {cause}");
        };
        write!(
            f,
            "the query has a syntax error at or before line {line}, column {column}"
        )?;
        if expected.len() < LONG_LIST {
            write!(f, ": expected {expected}")?;
        }
        Ok(())
    }
}

/// The parts of `error at LINE:COLUMN: expected WHAT`. The parser gives them in no other way.
fn split_parser_message(message: &str) -> Option<[&str; 3]> {
    let (place, expected) = message
        .strip_prefix("error at ")?
        .split_once(": expected ")?;
    let (line, column) = place.split_once(':')?;
    Some([line, column, expected])
}

fn undeclared_prefix(text: &str) -> Option<&str> {
    let is_name = |c: char| c.is_alphanumeric() || c == '-' || c == '_';
    let mut declared = vec!["_"];
    for (colon, _) in code(text).filter(|(_, character)| *character == ':') {
        let before = text[..colon].trim_end_matches(is_name);
        let prefix = &text[before.len()..colon];
        let keyword = before
            .trim_end()
            .rsplit(|c: char| !c.is_alphabetic())
            .next();
        if keyword.is_some_and(|word| word.eq_ignore_ascii_case("prefix")) {
            declared.push(prefix);
        }
        let is_known = declared.contains(&prefix) || offprint_vocab::namespace(prefix).is_some();
        if !is_known && !before.ends_with(':') {
            return Some(prefix);
        }
    }
    None
}
