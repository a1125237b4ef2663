//! SPARQL over records. Each record is a named graph, and the default graph is their merge.

use std::io::Write;
use std::path::Path;

use offprint_model::{Progress, Record};
use offprint_query::quads;
pub use offprint_query::{AnswerFormat, Limits, Query, QueryError, SAVED_QUERIES, SavedQuery};
use offprint_rdf::Mapping;
use oxigraph::store::Store;

use crate::error::Error;
use crate::source::Source;
use crate::store::load_quads;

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

/// Writes the answer to a query.
///
/// # Errors
///
/// If the source cannot be read, the format does not suit the query, or a limit is reached.
pub fn answer(
    source: impl Into<Source>,
    query: &Query,
    format: AnswerFormat,
    out: &mut (impl Write + Send),
    mut progress: impl FnMut(Progress),
) -> Result<(), Error> {
    format.check(query)?;
    // A store that is filled for one query alone is much smaller than a whole one.
    let mapping = Mapping::new();
    let quads_of =
        |record: &Record| quads::of(&mapping.map(record), |predicate| query.sees(predicate));
    let store = Store::new()?;
    load_quads(source.into(), &store, quads_of, &mut progress)?;
    let answered = query.write_answer(&store, &Limits::default(), format, out);
    // Freeing a large store takes as long as a query.
    std::thread::spawn(move || drop(store));
    Ok(answered?)
}
