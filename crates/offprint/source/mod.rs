//! Where records come from.

mod files;
mod graphs;
#[cfg(feature = "repository")]
mod listing;

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::mpsc;

use offprint_input::Inputs;
use offprint_model::{Entry, Finding, Progress, Record, Severity};
use offprint_work::Control;
use oxigraph::store::Store;

pub(crate) use self::graphs::Graphs;
use crate::error::Error;
use crate::output::ensure_outside;

/// How many records make a batch, where they do not come from files.
const BATCH: usize = 200;

/// What an operation reads: [`Inputs`], an Oxigraph [`Store`], an `oxrdf` graph or dataset, a
/// repository, or the `Listing` of an OAI-PMH address. Each converts into a source with `into`.
///
/// In RDF each named graph is a record. Outside the named graphs each main resource is one, with
/// all that it reaches.
#[derive(Debug)]
pub struct Source {
    pub(crate) kind: Kind,
    /// Whether flat records are lifted to SWAP's entities as they are read.
    pub(crate) is_lifted: bool,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Files(Inputs),
    Graphs(Graphs),
    /// One batch that has been read already.
    Entries(Vec<Entry>),
    #[cfg(feature = "repository")]
    Repository(offprint_repo::Catalogue),
    #[cfg(feature = "repository")]
    Listing(offprint_repo::Listing),
}

impl From<Inputs> for Source {
    fn from(inputs: Inputs) -> Self {
        Self::of(Kind::Files(inputs))
    }
}

impl From<&Store> for Source {
    fn from(store: &Store) -> Self {
        Self::of(Kind::Graphs(Graphs::Store(store.clone())))
    }
}

impl From<&oxrdf::Graph> for Source {
    fn from(graph: &oxrdf::Graph) -> Self {
        let in_default_graph = |triple: oxrdf::TripleRef<'_>| {
            triple.in_graph(oxrdf::GraphNameRef::DefaultGraph).into()
        };
        graph
            .iter()
            .map(in_default_graph)
            .collect::<Vec<oxrdf::Quad>>()
            .into()
    }
}

impl From<&oxrdf::Dataset> for Source {
    fn from(dataset: &oxrdf::Dataset) -> Self {
        dataset
            .iter()
            .map(oxrdf::QuadRef::into_owned)
            .collect::<Vec<_>>()
            .into()
    }
}

impl From<Vec<oxrdf::Quad>> for Source {
    fn from(quads: Vec<oxrdf::Quad>) -> Self {
        Self::of(Kind::Graphs(Graphs::Quads(quads)))
    }
}

impl Source {
    pub(crate) fn of(kind: Kind) -> Self {
        Self {
            kind,
            is_lifted: false,
        }
    }

    /// The same source, with each flat record lifted to a work with its expression, manifestations,
    /// copies and agents, as [`Crosswalk::Swap`](crate::Crosswalk::Swap) does it.
    #[must_use]
    pub fn lifted(self) -> Self {
        Self {
            is_lifted: true,
            ..self
        }
    }

    /// Every record, in order. A thread reads a little ahead of the caller.
    ///
    /// A record that cannot be read is an [`Error::Unread`], after which the others follow.
    pub fn records(self) -> impl Iterator<Item = Result<Record, Error>> {
        let (sender, batches) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            let send = |batch| {
                let closed = |_| Error::Output(std::io::ErrorKind::BrokenPipe.into());
                sender.send(Ok(batch)).map_err(closed)
            };
            if let Err(error) =
                self.for_each_batch(|entries| entries, |batch, _| send(batch), &mut |_| {})
            {
                _ = sender.send(Err(error));
            }
        });
        batches
            .into_iter()
            .flat_map(|batch: Result<Vec<Entry>, Error>| match batch {
                Ok(entries) => entries.into_iter().filter_map(record_or_error).collect(),
                Err(error) => vec![Err(error)],
            })
    }

    /// Passes every record to `each`, in order, and tells of what belongs to no record, such as
    /// one that cannot be read, as a [`Progress::Finding`].
    ///
    /// # Errors
    ///
    /// If the source cannot be opened or holds no record, or the first error of `each`.
    pub fn for_each_record(
        self,
        mut each: impl FnMut(Record) -> std::io::Result<()>,
        mut progress: impl FnMut(Progress),
    ) -> Result<(), Error> {
        let sink = |(records, findings): (Vec<Record>, _), progress: &mut dyn FnMut(Progress)| {
            tell(findings, progress);
            Ok(records.into_iter().try_for_each(&mut each)?)
        };
        self.for_each_batch(records_and_findings, sink, &mut progress)
    }

    /// Makes sure, before anything is written to `output`, that this source exists and is safe.
    ///
    /// # Errors
    ///
    /// If an input is missing, or `output` is one of them or lies inside one.
    pub fn ensure_outside(&self, output: &Path) -> Result<(), Error> {
        match &self.kind {
            Kind::Files(inputs) => {
                inputs.must_exist()?;
                ensure_outside(inputs.named_paths(), output)
            }
            Kind::Graphs(_) | Kind::Entries(_) => Ok(()),
            #[cfg(feature = "repository")]
            Kind::Listing(_) => Ok(()),
            #[cfg(feature = "repository")]
            Kind::Repository(catalogue) => ensure_outside([catalogue.folder()], output),
        }
    }

    /// Passes batches of entries to `map` on all cores, and its results to `sink` in input order.
    pub(crate) fn for_each_batch<R: Send>(
        self,
        map: impl Fn(Vec<Entry>) -> R + Sync,
        mut sink: impl FnMut(R, &mut dyn FnMut(Progress)) -> Result<(), Error>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Error> {
        let mut done = 0;
        let is_lifted = self.is_lifted;
        let map = |mut entries: Vec<Entry>| {
            if is_lifted {
                entries
                    .iter_mut()
                    .filter_map(Entry::as_record_mut)
                    .for_each(offprint_crosswalk::lift);
            }
            let records = entries
                .iter()
                .filter(|entry| !matches!(entry, Entry::Finding(_)));
            (records.count() as u64, map(entries))
        };
        let mut take = |(records, result), progress: &mut dyn FnMut(Progress)| {
            Control::proceed()?;
            done += records;
            progress(Progress::Records(done, None));
            sink(result, progress)
        };
        match self.kind {
            Kind::Files(inputs) => {
                files::for_each_batch(inputs, map, |batch| take(batch, progress))
            }
            Kind::Entries(entries) => take(map(entries), progress),
            Kind::Graphs(graphs) => {
                let sink = |batch| take(batch, progress);
                offprint_work::ordered(|emit| in_batches(graphs.entries(), emit), map, sink)?
            }
            #[cfg(feature = "repository")]
            Kind::Listing(source) => listing::for_each_page(&source, map, |step| {
                match step {
                    listing::Step::Page(batch) => take(batch, progress)?,
                    listing::Step::Progress(event) => progress(event),
                }
                Ok(())
            }),
            #[cfg(feature = "repository")]
            Kind::Repository(catalogue) => {
                let notice = format!("{} holds no record", catalogue.folder().display());
                let read = move |emit: &mut dyn FnMut(_) -> _| {
                    let records = catalogue.records().filter_map(|stored| match stored {
                        Ok(stored) => stored.record.map(|record| Ok(Entry::Record(record))),
                        Err(error) => Some(Err(error.into())),
                    });
                    in_batches(records, emit)
                };
                offprint_work::ordered(read, map, |batch| take(batch, progress))??;
                if done == 0 {
                    progress(Progress::Notice(notice));
                }
                Ok(())
            }
        }
    }
}

fn in_batches(
    mut entries: impl Iterator<Item = Result<Entry, Error>>,
    emit: &mut dyn FnMut(Vec<Entry>) -> ControlFlow<()>,
) -> Result<(), Error> {
    loop {
        let batch = entries
            .by_ref()
            .take(BATCH)
            .collect::<Result<Vec<_>, _>>()?;
        if batch.is_empty() || emit(batch).is_break() {
            return Ok(());
        }
    }
}

fn record_or_error(entry: Entry) -> Option<Result<Record, Error>> {
    match entry {
        Entry::Record(record) => Some(Ok(record)),
        Entry::Finding(finding) if finding.severity == Severity::Error => {
            Some(Err(Error::Unread(Box::new(finding))))
        }
        _ => None,
    }
}

/// The records among `entries`, and what their readers found that is more than a formality.
pub(crate) fn records_and_findings(entries: Vec<Entry>) -> (Vec<Record>, Vec<Finding>) {
    let mut records = Vec::with_capacity(entries.len());
    let mut findings = Vec::new();
    for entry in entries {
        match entry {
            Entry::Record(record) => {
                let grave = record
                    .findings
                    .iter()
                    .filter(|f| f.severity > Severity::Note);
                findings.extend(grave.cloned());
                records.push(record);
            }
            Entry::Finding(finding) => findings.push(finding),
            _ => {}
        }
    }
    (records, findings)
}

/// Tells of findings, and returns how many of them are errors.
pub(crate) fn tell(findings: Vec<Finding>, progress: &mut dyn FnMut(Progress)) -> u64 {
    let errors = findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error)
        .count();
    findings.into_iter().map(Progress::from).for_each(progress);
    errors as u64
}
