//! The catalogue: every record whole, in SQLite.

mod arrivals;
mod batch;
mod clock;
mod connect;
mod files;
mod harvesting;
mod load;
mod migrate;
mod read;
mod rows;
mod sources;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use rusqlite::{Connection, Transaction, TransactionBehavior};

pub(crate) use self::arrivals::Arrivals;
pub use self::batch::Batch;
pub(crate) use self::batch::Row;
pub use self::load::{Counts, Load};
pub use self::read::Stored;
pub(crate) use self::read::{StoredJson, from_json};
use crate::{Audience, Error};

const FILE: &str = "catalogue.sqlite";

/// A connection to the catalogue of a repository. Any number can read while one writes.
#[derive(Debug)]
pub struct Catalogue {
    pub(crate) connection: Connection,
    pub(crate) audience: Audience,
    folder: PathBuf,
    snapshot: Option<connect::Snapshot>,
}

impl Catalogue {
    /// Opens the repository in `folder`. An empty folder is an empty repository.
    ///
    /// # Errors
    ///
    /// If there is no repository, or one of a newer format.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let is_empty = || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
        if is_empty() || folder.join(FILE).is_file() {
            Self::connect(folder)
        } else {
            Err(Error::NoRepository(folder.to_owned()))
        }
    }

    /// Opens the repository in `folder`, and first makes it if there is none.
    ///
    /// # Errors
    ///
    /// If the folder cannot be written, or holds a repository of a newer format.
    pub fn create(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder).map_err(Error::file(folder))?;
        Self::connect(folder)
    }

    /// The folder of the repository.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The same catalogue, giving out only what `audience` may see.
    #[must_use]
    pub fn for_audience(self, audience: Audience) -> Self {
        Self { audience, ..self }
    }

    /// Whether it must be opened anew to see what a writer has done. That is only ever so in a
    /// folder that this process may not write.
    pub fn is_outdated(&self) -> bool {
        self.snapshot
            .as_ref()
            .is_some_and(|snapshot| snapshot.is_outdated(&self.folder))
    }

    fn transaction(&self) -> rusqlite::Result<Transaction<'_>> {
        Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)
    }

    /// Takes a lock that ends with the file, or with the process however that ends.
    pub(crate) fn lock(&self, name: &str) -> Result<File, Error> {
        let path = self.folder.join(name);
        let file = File::create(&path).map_err(Error::file(&path))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(Error::Busy(self.folder.clone())),
            Err(TryLockError::Error(source)) => Err(Error::File { path, source }),
        }
    }
}
