//! Why an operation could not be done. What is wrong with a record is a finding instead.

use std::fmt::Write;
use std::io;
use std::path::PathBuf;

use offprint_check::CheckError;
use offprint_model::{Finding, Location};
use offprint_query::QueryError;
use offprint_rdf::{BaseError, UNRESOLVED_CONTEXT};
use oxigraph::store::StorageError;

/// Why an operation could not be done, or not to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input does not exist, or cannot be opened.
    #[error(transparent)]
    Input(#[from] offprint_input::Error),
    /// No input holds a record, not even a damaged one. The findings are the first few reasons.
    #[error("no record in any input{}", listed(.0))]
    NoRecord(Vec<Finding>),
    /// A record could not be read. Only iterators over records give this; they go on after it.
    #[error("a record could not be read{}", listed(std::slice::from_ref(.0)))]
    Unread(Box<Finding>),
    /// JSON-LD names a context that has no local copy. The finding says where, and what to do.
    #[error("{}", placed(.0))]
    UnresolvedContext(Box<Finding>),
    /// Data that was to be validated cannot be read as a graph. The finding says where.
    #[error("{}", placed(.0))]
    InvalidData(Box<Finding>),
    /// No input holds a record in a syntax that can be edited.
    #[error("no input holds a record that `fix` can edit")]
    NothingEditable,
    /// A folder that was given as files is a repository.
    #[error("{0} is a repository; read it with --repo {0}")]
    IsRepository(PathBuf),
    /// The options contradict each other, or the input.
    #[error(transparent)]
    Options(#[from] OptionsError),
    /// The base for IRIs is not valid.
    #[error(transparent)]
    Base(#[from] BaseError),
    /// A query in the user's shapes failed.
    #[error(transparent)]
    Check(#[from] CheckError),
    /// A SPARQL query has no answer.
    #[error(transparent)]
    Query(#[from] QueryError),
    /// A word was given as a query, and no saved query has that name.
    #[error(
        "`{0}` is neither SPARQL nor a saved query; a query in a file is given as @{0}\n\n{list}",
        list = crate::query::saved_queries()
    )]
    UnknownQuery(String),
    /// The caller stopped it through a [`Control`](crate::Control).
    #[error(transparent)]
    Cancelled(#[from] offprint_work::Cancelled),
    /// An Oxigraph store failed.
    #[error("cannot use the store")]
    Store(#[from] StorageError),
    /// A graph of another library could not be read, or holds a term that RDF does not allow.
    #[error("cannot read the graph")]
    Graph(#[source] Box<dyn std::error::Error + Send + Sync>),
    /// A file cannot be read.
    #[error("cannot read {path}")]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// A file or a folder cannot be written.
    #[error("cannot write {path}")]
    Write {
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The caller's output refused a write.
    #[error("cannot write the output")]
    Output(#[from] io::Error),
    /// A repository or a server failed.
    #[cfg(feature = "repository")]
    #[error(transparent)]
    Repository(#[from] offprint_repo::Error),
    /// A load or a harvest failed after it had stored something. Running it again finishes the job.
    #[cfg(feature = "repository")]
    #[error("stopped after {counts}; run the command again to go on")]
    Stopped {
        /// What was done.
        counts: offprint_repo::Counts,
        /// Why it stopped.
        source: Box<Self>,
    },
    /// A site cannot be served or written.
    #[cfg(feature = "web")]
    #[error(transparent)]
    Web(#[from] offprint_web::Error),
}

/// Options that cannot work. Nothing has been written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OptionsError {
    /// The output would destroy an input, or be read as a part of it.
    #[error("{output} is in the input {input}; write somewhere else")]
    OutputInInput {
        /// The output.
        output: PathBuf,
        /// The input.
        input: PathBuf,
    },
    /// The output must be a folder.
    #[error("{0} is a file, and -o takes a folder")]
    NoFolder(PathBuf),
    /// A pipe cannot be fixed in place, or beside other inputs.
    #[error("what comes from a pipe goes to standard output; give it alone and without -o")]
    Pipe,
    /// `oai_dc` was asked to hold another profile than Simple DC.
    #[error("oai-dc can hold only Simple DC; choose another syntax for --as {0}")]
    NoSimpleDc(&'static str),
    /// Records for copies were asked for outside Simple DC.
    #[error("--copies needs --as simple-dc")]
    Copies,
    /// An option of the RDF mapping was given for this other syntax.
    #[error("--plain and --base are for RDF, and {0} is none")]
    NoRdf(String),
    /// An option of the RDF mapping was given for schema.org.
    #[error("--plain and --base do not apply to --as schema-org")]
    MappingOfSchemaOrg,
    /// schema.org was asked for in this syntax of records.
    #[error("{0} cannot hold schema.org; choose jsonld")]
    SyntaxOfSchemaOrg(String),
    /// A remote store was to be checked without one profile for all records.
    #[error(
        "a store cannot choose a profile for each record; name one with --profile \
         (of SRAP, srap-2022 or srap-2025), or give --shapes"
    )]
    NoProfile,
    /// Inputs were to be merged, and checked by rules that are about single records.
    #[error("--merge is for plain SHACL validation; give --shapes, without --profile or --with")]
    Merge,
    /// Documents were to be merged, though each has a result of its own.
    #[error("--merge does not apply where each document has findings of its own")]
    MergeOfDocuments,
    /// There is nothing to validate against.
    #[error("give the shapes to validate against")]
    NoShapes,
    /// This option was given without shapes.
    #[error("{0} is for your own shapes; give them with --shapes")]
    NeedsShapes(&'static str),
    /// Duplicates were to be sought by an operation that sees one record at a time.
    #[error(
        "only `offprint check` looks for duplicates; run it on the files, or with --repo after loading"
    )]
    Duplicates,
    /// The syntax to write was neither named, nor shown by the name of the output.
    #[error("the name after -o does not show one syntax; choose it with --to")]
    NoFormat,
}

impl Error {
    /// The findings that say what could not be read. Most errors have none.
    pub fn findings(&self) -> &[Finding] {
        match self {
            Self::NoRecord(reasons) => reasons,
            Self::Unread(finding)
            | Self::UnresolvedContext(finding)
            | Self::InvalidData(finding) => std::slice::from_ref(finding),
            _ => &[],
        }
    }

    /// The file that it is about, with the line if that is known. A query is called `<query>`.
    pub fn location(&self) -> Option<Location> {
        let file = |path: &PathBuf| Some(Location::file(path.display().to_string()));
        match self {
            Self::Input(error) => file(&error.path),
            Self::IsRepository(path) | Self::Read { path, .. } | Self::Write { path, .. } => {
                file(path)
            }
            Self::Query(QueryError::Syntax(error)) => {
                let (line, column) = error.position()?;
                Some(Location::at("<query>", line, column))
            }
            other => other.findings().first()?.location.clone(),
        }
    }

    /// Fails if one of the findings is that a JSON-LD context cannot be had.
    pub(crate) fn ensure_resolved<'a>(
        findings: impl IntoIterator<Item = &'a Finding>,
    ) -> Result<(), Self> {
        let mut findings = findings.into_iter();
        match findings.find(|finding| finding.rule == UNRESOLVED_CONTEXT.id) {
            Some(finding) => Err(Self::UnresolvedContext(Box::new(finding.clone()))),
            None => Ok(()),
        }
    }

    pub(crate) fn write(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Self {
        |source| Self::Write {
            path: path.into(),
            source,
        }
    }
}

/// The message of a finding, after its place.
fn placed(finding: &Finding) -> String {
    match &finding.location {
        Some(place) => format!("{place}: {}", finding.message),
        None => finding.message.clone(),
    }
}

/// Each finding on lines of its own, without those that repeat the one before.
fn listed(findings: &[Finding]) -> String {
    let mut text = String::new();
    for same in findings.chunk_by(|one, next| one.message == next.message) {
        let finding = &same[0];
        _ = write!(text, "\n  {} [{}]", placed(finding), finding.rule);
        if let Some(help) = &finding.help {
            _ = write!(text, "\n    help: {help}");
        }
    }
    text
}
