//! SPARQL over records. Each record is a named graph, and the default graph is their merge.

mod rows;

use std::fmt::Write as _;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;

use offprint_model::{Progress, Record};
use offprint_query::quads;
pub use offprint_query::{
    AnswerFormat, FormatError, Hint, Limits, QuadSource, Query, QueryError, Refusal, SAVED_QUERIES,
    SavedQuery, StoreDataset, SyntaxError,
};
use offprint_rdf::Mapping;
use oxigraph::store::Store;
pub use spareval::QueryResults;

pub use self::rows::{Rows, rows};
use crate::error::Error;
use crate::source::Source;
use crate::store::load_quads;

/// A longer answer waits in a temporary file until it is complete.
const HELD_IN_MEMORY: usize = 16 << 20;

/// Reads a query from a file, in any usual encoding.
///
/// # Errors
///
/// If the file cannot be read, or holds no query that may run.
pub fn read(path: &Path) -> Result<Query, Error> {
    let bytes = std::fs::read(path).map_err(|source| Error::Read {
        path: path.into(),
        source,
    })?;
    let (text, _) = offprint_syntax::decode(&path.to_string_lossy(), &bytes);
    Ok(Query::parse(text.text())?)
}

/// The query that a user has given as SPARQL, as `@FILE`, or by the name of a saved one.
///
/// # Errors
///
/// If it is none of these, or as [`read`].
pub fn find(given: &str) -> Result<Query, Error> {
    if let Some(path) = given.strip_prefix('@') {
        return read(Path::new(path));
    }
    let saved = SAVED_QUERIES.iter().find(|saved| saved.name == given);
    let text = saved.map_or(given, |saved| saved.text);
    if !text.contains(['{', '<', ' ']) {
        return Err(Error::UnknownQuery(text.to_owned()));
    }
    Ok(Query::parse(text)?)
}

/// The saved queries as a list for people, a line for each.
pub fn saved_queries() -> String {
    let mut list = "Saved queries:".to_owned();
    for saved in SAVED_QUERIES {
        _ = write!(list, "\n  {:16} {}", saved.name, saved.summary());
    }
    list
}

/// Writes the answer to a query.
///
/// A repository answers from its index. Any other source is first loaded into an Oxigraph store.
///
/// # Errors
///
/// If the source cannot be read, or the format does not suit the query.
pub fn answer(
    source: impl Into<Source>,
    query: &Query,
    format: AnswerFormat,
    mut out: impl Write,
    mut progress: impl FnMut(Progress),
) -> Result<(), Error> {
    format.check(query)?;
    // Damage to an index may show only at the end, and the query then runs again.
    let write = |quads: &Quads<'_>| {
        let mut held = BufWriter::new(tempfile::spooled_tempfile(HELD_IN_MEMORY));
        quads.write_answer(query, format, &mut held)?;
        held.into_inner()
            .map_err(|error| Error::from(error.into_error()))
    };
    let mut held = with_quads(source.into(), query, write, &mut progress)??;
    held.rewind()?;
    std::io::copy(&mut held, &mut out)?;
    Ok(out.flush()?)
}

/// Passes the solutions, the triples or the truth value of a query to `read`, which runs on a thread
/// with a deep stack. It is called again if a repository's index turns out to be damaged.
///
/// ```
/// use offprint::Inputs;
/// use offprint::query::{self, Limits, Query, QueryResults};
///
/// let query = Query::parse("SELECT ?title { ?work dc:title ?title }")?;
/// let count = |results: QueryResults<'_>| match results {
///     QueryResults::Solutions(solutions) => solutions.count(),
///     _ => 0,
/// };
/// let records = Inputs::paths(["examples/profiles/dc.csv"]);
/// assert_eq!(query::evaluate(records, &query, &Limits::default(), count, |_| {})?, 2);
/// # Ok::<(), offprint::Error>(())
/// ```
///
/// # Errors
///
/// If the source cannot be read, or a limit is reached.
pub fn evaluate<T: Send>(
    source: impl Into<Source>,
    query: &Query,
    limits: &Limits,
    mut read: impl FnMut(QueryResults<'_>) -> T + Send,
    mut progress: impl FnMut(Progress),
) -> Result<T, Error> {
    let evaluate = |quads: &Quads<'_>| quads.evaluate(query, limits, &mut read);
    Ok(with_quads(source.into(), query, evaluate, &mut progress)??)
}

/// How a query would be run on a source: its steps in their order, with the rows that are expected.
/// The text is for people, and may change in any release.
///
/// # Errors
///
/// If the source cannot be read.
pub fn explain(
    source: impl Into<Source>,
    query: &Query,
    mut progress: impl FnMut(Progress),
) -> Result<String, Error> {
    let explain = |quads: &Quads<'_>| quads.explain(query);
    Ok(with_quads(source.into(), query, explain, &mut progress)??)
}

/// What a query runs on.
enum Quads<'a> {
    Store(&'a Store),
    #[cfg(feature = "repository")]
    Index(offprint_query::index::IndexView<'a>),
}

impl Quads<'_> {
    fn hints(&self, query: &Query) -> Vec<String> {
        match self {
            Self::Store(store) => hints(query, *store),
            #[cfg(feature = "repository")]
            Self::Index(index) => hints(query, index),
        }
    }

    fn explain(&self, query: &Query) -> Result<String, QueryError> {
        match self {
            Self::Store(store) => query.explain(*store),
            #[cfg(feature = "repository")]
            Self::Index(index) => query.explain(index),
        }
    }

    fn write_answer(
        &self,
        query: &Query,
        format: AnswerFormat,
        out: &mut (impl Write + Send),
    ) -> Result<(), QueryError> {
        let limits = &Limits::default();
        match self {
            Self::Store(store) => query.write_answer(*store, limits, format, out),
            #[cfg(feature = "repository")]
            Self::Index(index) => query.write_answer(index, limits, format, out),
        }
    }

    fn evaluate<T: Send>(
        &self,
        query: &Query,
        limits: &Limits,
        read: impl FnOnce(QueryResults<'_>) -> T + Send,
    ) -> Result<T, QueryError> {
        match self {
            Self::Store(store) => query.evaluate(*store, limits, read),
            #[cfg(feature = "repository")]
            Self::Index(index) => query.evaluate(index, limits, read),
        }
    }
}

/// Why a query may find less than its author expects.
fn hints(query: &Query, quads: &impl QuadSource) -> Vec<String> {
    let mut hints: Vec<_> = query.hints(quads).iter().map(Hint::to_string).collect();
    if query.misses_works(quads) {
        hints.push(
            "no record describes the versions of a work; --as swap lifts flat records to that form"
                .to_owned(),
        );
    }
    hints
}

/// Runs `work` on the quads of a source, and tells of the query's terms that look misspelt.
fn with_quads<T>(
    source: Source,
    query: &Query,
    mut work: impl FnMut(&Quads<'_>) -> T,
    progress: &mut dyn FnMut(Progress),
) -> Result<T, Error> {
    let (hints, result) = open_quads(
        source,
        query,
        |quads| (quads.hints(query), work(quads)),
        progress,
    )?;
    for hint in hints {
        progress(Progress::Notice(format!("hint: {hint}")));
    }
    Ok(result)
}

fn open_quads<T>(
    source: Source,
    query: &Query,
    mut work: impl FnMut(&Quads<'_>) -> T,
    progress: &mut dyn FnMut(Progress),
) -> Result<T, Error> {
    #[cfg(feature = "repository")]
    if let crate::source::Kind::Repository(catalogue) = &source.kind {
        let index = if source.is_lifted {
            offprint_repo::Index::of_lifted(catalogue)
        } else {
            offprint_repo::Index::of(catalogue)
        };
        return Ok(index.read(catalogue, None, progress, |index| {
            work(&Quads::Index(*index))
        })?);
    }
    // A store that is filled for one query alone is much smaller than a whole one.
    let mapping = Mapping::new();
    let quads_of = |record: &Record| {
        quads::of(&mapping.map(record), |predicate| {
            query.graphs_read(predicate)
        })
    };
    let store = Store::new()?;
    load_quads(source, &store, quads_of, progress)?;
    let result = work(&Quads::Store(&store));
    // Freeing a large store takes as long as a query.
    std::thread::spawn(move || drop(store));
    Ok(result)
}
