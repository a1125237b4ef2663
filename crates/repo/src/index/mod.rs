//! The Oxigraph store that follows the catalogue.

mod disk;

use std::fs::File;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use offprint_model::Record;
use offprint_query::{AnswerFormat, Limits, Query, QueryError, quads};
use offprint_rdf::{Mapping, to_iri};
use oxigraph::model::{NamedNodeRef, Quad};
use oxigraph::store::Store;
use serde::{Deserialize, Serialize};

use crate::{Catalogue, Error, Stored};

/// From this many changes on, the bulk loader is faster than a transaction.
const BULK: u64 = 1000;

/// An Oxigraph store that answers SPARQL over a repository. Threads can share it.
///
/// It is in memory or, with the cargo feature `rocksdb`, in the folder of the repository.
pub struct Index {
    pub(crate) store: Store,
    mapping: Mapping,
    position: Mutex<Position>,
    /// The folder of a store on disk, and the lock on it, which must outlive the store.
    disk: Option<(PathBuf, File)>,
    notice: Option<String>,
}

/// The last commit of the catalogue that the store reflects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Position {
    sequence: i64,
    mark: i64,
}

impl Position {
    fn latest(catalogue: &Catalogue) -> Result<Self, Error> {
        let sequence = catalogue.sequence()?;
        Ok(Self {
            sequence,
            mark: catalogue.mark(sequence)?,
        })
    }
}

impl Index {
    /// Whether this build keeps indexes on disk.
    pub const ON_DISK: bool = cfg!(feature = "rocksdb");

    /// Opens the index of what a catalogue gives its audience, with IRIs minted under `base` if one is
    /// given. Call [`Index::catch_up`] before a query.
    ///
    /// If the index on disk cannot be had, one in memory stands in: see [`Index::notice`].
    ///
    /// # Errors
    ///
    /// If `base` is no valid base.
    pub fn open(catalogue: &Catalogue, base: Option<&str>) -> Result<Self, Error> {
        let mapping = base.map_or(Ok(Mapping::new()), |base| Mapping::new().with_base(base));
        let mut index = Self::in_memory(mapping.map_err(|error| Error::Index(error.into()))?)?;
        if Self::ON_DISK {
            let folder = disk::folder(catalogue, base);
            match disk::open(&folder) {
                Ok((store, position, lock)) => {
                    (index.store, index.position) = (store, position.into());
                    index.disk = Some((folder, lock));
                }
                Err(reason) => index.notice = Some(reason),
            }
        }
        Ok(index)
    }

    /// The index on disk for reading only, if it is up to date and nothing is changing it. Any
    /// number of processes can have it so at once. It cannot catch up with later changes.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read.
    pub fn shared(catalogue: &Catalogue) -> Result<Option<Self>, Error> {
        let (folder, latest) = (disk::folder(catalogue, None), Position::latest(catalogue)?);
        Ok(disk::share(&folder, latest).map(|(store, lock)| Self {
            store,
            mapping: Mapping::new(),
            position: latest.into(),
            disk: Some((folder, lock)),
            notice: None,
        }))
    }

    /// An empty index in memory, which belongs to no repository.
    ///
    /// # Errors
    ///
    /// If Oxigraph cannot make a store.
    pub fn in_memory(mapping: Mapping) -> Result<Self, Error> {
        Ok(Self {
            store: Store::new()?,
            mapping,
            position: Mutex::default(),
            disk: None,
            notice: None,
        })
    }

    /// Writes the answer to a query.
    ///
    /// # Errors
    ///
    /// As [`Query::write_answer`].
    pub fn query(
        &self,
        query: &Query,
        limits: &Limits,
        format: AnswerFormat,
        out: &mut (impl std::io::Write + Send),
    ) -> Result<(), QueryError> {
        query.write_answer(&self.store, limits, format, out)
    }

    /// Why the index is in memory, if it should have been on disk.
    pub fn notice(&self) -> Option<&str> {
        self.notice.as_deref()
    }

    /// Takes in what has changed in the catalogue since the last call, by any process.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read, or the store cannot be written. A later call tries again.
    pub fn catch_up(&self, catalogue: &Catalogue) -> Result<(), Error> {
        let mut position = self.position.lock().unwrap_or_else(PoisonError::into_inner);
        let _snapshot = catalogue.read_transaction();
        let latest = Position::latest(catalogue)?;
        if latest == *position {
            return Ok(());
        }
        if catalogue.mark(position.sequence)? != position.mark {
            self.move_to(&mut position, Position::default())?;
            self.store.clear()?;
        }
        if catalogue.count_changes(position.sequence)? < BULK {
            self.replace(catalogue.changes(position.sequence), true)?;
        } else {
            self.replace_in_bulk(catalogue, position.sequence)?;
        }
        self.move_to(&mut position, latest)
    }

    /// Takes out the old graph of each change, and puts in the new one if `insert` is set.
    fn replace(
        &self,
        changes: impl Iterator<Item = Result<Stored, Error>>,
        insert: bool,
    ) -> Result<(), Error> {
        let mut transaction = self.store.start_transaction()?;
        for change in changes {
            let change = change?;
            quads::remove_graph(
                &mut transaction,
                NamedNodeRef::new_unchecked(&to_iri(&change.id)),
            )?;
            if let Some(record) = change.record.as_ref().filter(|_| insert) {
                transaction.extend(&self.quads(record));
            }
        }
        Ok(transaction.commit()?)
    }

    fn replace_in_bulk(&self, catalogue: &Catalogue, after: i64) -> Result<(), Error> {
        if after > 0 {
            let mut changes = catalogue.changes(after).peekable();
            while changes.peek().is_some() {
                self.replace(changes.by_ref().take(500), false)?;
            }
        }
        let quads = catalogue.changes(after).flat_map(|change| match change {
            Ok(change) => change
                .record
                .iter()
                .flat_map(|record| self.quads(record))
                .map(Ok)
                .collect(),
            Err(error) => vec![Err(error)],
        });
        let mut loader = self.store.bulk_loader();
        loader.load_ok_quads::<Error, Error>(quads)?;
        Ok(loader.commit()?)
    }

    fn move_to(&self, position: &mut Position, new: Position) -> Result<(), Error> {
        if let Some((folder, _)) = &self.disk {
            disk::save(&self.store, folder, new)?;
        }
        *position = new;
        Ok(())
    }

    fn quads(&self, record: &Record) -> Vec<Quad> {
        quads::of(&self.mapping.map(record), |_| quads::Graphs::BOTH)
    }

    /// The quads of a record that `query` can see. [`Index::insert`] takes them.
    ///
    /// An index that is filled for one query alone is much smaller than a whole one.
    pub fn quads_for(&self, query: &Query, record: &Record) -> Vec<Quad> {
        quads::of(&self.mapping.map(record), |predicate| {
            query.graphs_read(predicate)
        })
    }

    /// Adds quads that are in no catalogue.
    ///
    /// # Errors
    ///
    /// If the store cannot be written.
    pub fn insert(&self, quads: Vec<Quad>) -> Result<(), Error> {
        let mut loader = self.store.bulk_loader();
        loader.load_quads(quads)?;
        Ok(loader.commit()?)
    }
}
