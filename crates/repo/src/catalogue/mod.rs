//! The catalogue: every record whole, in SQLite.

mod batch;
mod load;
mod read;
mod rows;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::{Connection, ErrorCode, Transaction, TransactionBehavior};

pub use batch::Batch;
pub(crate) use batch::Row;
pub use load::{Counts, Load};
pub(crate) use load::{DUPLICATE_IDENTIFIER, OTHER_SOURCE};
pub use read::Stored;

use crate::Error;

/// The format that this version writes, and the newest that it reads.
pub(crate) const FORMAT: i64 = 1;
/// `OFFP`, which marks an SQLite file as a catalogue.
const APPLICATION: i64 = 0x4f46_4650;
const FILE: &str = "catalogue.sqlite";
/// How long to wait for another process to end a transaction.
const PATIENCE: Duration = Duration::from_mins(1);

/// A connection to the catalogue of a repository. Any number can read while one writes.
#[derive(Debug)]
pub struct Catalogue {
    pub(crate) connection: Connection,
    folder: PathBuf,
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

    fn connect(folder: &Path) -> Result<Self, Error> {
        let path = std::path::absolute(folder.join(FILE)).map_err(Error::file(folder))?;
        let mut connection = Connection::open(&path)?;
        connection.busy_timeout(PATIENCE)?;
        let mut header = read_header(&connection);
        let code = header.as_ref().err().and_then(rusqlite::Error::sqlite_error_code);
        if matches!(code, Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly))
            && !folder.join(format!("{FILE}-wal")).exists()
        {
            // On a read-only disk SQLite cannot make the files by which processes take turns.
            let encoded = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
            connection = Connection::open(format!("file:{encoded}?immutable=1"))?;
            header = read_header(&connection);
        }
        let catalogue = Self { connection, folder: folder.to_owned() };
        match header? {
            (0, 0, 0) => catalogue.initialise()?,
            (APPLICATION, FORMAT, _) => {}
            (APPLICATION, found, _) if found > FORMAT => {
                return Err(Error::NewerFormat { folder: catalogue.folder, found });
            }
            _ => return Err(Error::NoRepository(catalogue.folder)),
        }
        catalogue.connection.set_prepared_statement_cache_capacity(64);
        Ok(catalogue)
    }

    fn initialise(&self) -> Result<(), Error> {
        // SQLite does not wait for a lock to change the journal mode, so processes queue here.
        let path = self.folder.join("create.lock");
        let turn = File::create(&path).map_err(Error::file(&path))?;
        turn.lock().map_err(Error::file(&path))?;
        if read_header(&self.connection)? == (0, 0, 0) {
            self.connection.execute_batch("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")?;
            let transaction = self.transaction()?;
            transaction.execute_batch(include_str!("schema.sql"))?;
            transaction.pragma_update(None, "application_id", APPLICATION)?;
            transaction.pragma_update(None, "user_version", FORMAT)?;
            transaction.commit()?;
        }
        _ = fs::remove_file(path);
        Ok(())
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

/// The application id, the format, and the number of things in the schema.
fn read_header(connection: &Connection) -> rusqlite::Result<(i64, i64, i64)> {
    let sql = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
               FROM pragma_application_id, pragma_user_version";
    connection.query_row(sql, [], |row| row.try_into())
}
