//! Opening the SQLite file: new, of an older format, restored from a backup, or not ours to write.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, SystemTime};

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::{Connection, ErrorCode, MAIN_DB};
use tempfile::TempDir;

use super::{Catalogue, FILE, migrate};
use crate::{Audience, Error, FORMAT};

/// `OFFP`, which marks an SQLite file as a catalogue.
const APPLICATION: i64 = 0x4f46_4650;
/// How long to wait for another process to end a transaction.
const BUSY_TIMEOUT: Duration = Duration::from_mins(1);

/// The state of a catalogue that is read without SQLite's locks, and so cannot follow a writer.
#[derive(Debug)]
pub(super) struct Snapshot {
    version: Version,
    /// The folder of an upgraded copy, if that is what is read.
    copy: Option<Arc<TempDir>>,
}

/// The time and the size of the file and of its write-ahead log, which any write changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Version([Option<(SystemTime, u64)>; 2]);

impl Version {
    fn of(folder: &Path) -> Self {
        Self(["", "-wal"].map(|suffix| {
            let metadata = folder.join(format!("{FILE}{suffix}")).metadata().ok()?;
            Some((metadata.modified().ok()?, metadata.len()))
        }))
    }
}

impl Snapshot {
    /// Whether a writer has begun since.
    pub(super) fn is_outdated(&self, folder: &Path) -> bool {
        Version::of(folder) != self.version
    }

    /// Whether the very file that is read has been written to.
    pub(super) fn is_damaged(&self, folder: &Path) -> bool {
        self.copy.is_none() && Version::of(folder).0[0] != self.version.0[0]
    }
}

impl Catalogue {
    pub(super) fn connect(folder: &Path) -> Result<Self, Error> {
        let mut catalogue = Self::connect_as_found(folder)?;
        let is_writable =
            catalogue.snapshot.is_none() && !catalogue.connection.is_readonly(MAIN_DB)?;
        match catalogue.format()? {
            FORMAT if is_writable && !catalogue.is_in_wal_mode()? => {
                // A backup made by `VACUUM INTO` has lost the mode. If this fails, it can be read.
                _ = catalogue.set_up();
            }
            FORMAT => {}
            found if found > FORMAT => {
                return Err(Error::NewerFormat {
                    folder: folder.to_owned(),
                    found,
                });
            }
            0 => catalogue.set_up()?,
            _ if is_writable && tempfile::tempfile_in(folder).is_ok() => catalogue.set_up()?,
            _ => catalogue = catalogue.upgraded_copy()?,
        }
        catalogue
            .connection
            .set_prepared_statement_cache_capacity(64);
        Ok(catalogue)
    }

    fn connect_as_found(folder: &Path) -> Result<Self, Error> {
        let path = std::path::absolute(folder.join(FILE)).map_err(Error::file(folder))?;
        let version = Version::of(folder);
        let mut connection = Connection::open(&path)?;
        connection.busy_timeout(BUSY_TIMEOUT)?;
        let code = read_header(&connection)
            .err()
            .and_then(|error| error.sqlite_error_code());
        let has_log = version.0[1].is_some();
        let mut snapshot = None;
        if matches!(code, Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly)) && !has_log {
            // In a folder that it may not write, SQLite cannot make the files for taking turns.
            let encoded = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
            connection = Connection::open(format!("file:{encoded}?immutable=1"))?;
            snapshot = Some(Snapshot {
                version,
                copy: None,
            });
        }
        Ok(Self {
            connection,
            folder: folder.to_owned(),
            audience: Audience::Owner,
            snapshot,
        })
    }

    /// The number of the format, or 0 for a file that is still empty.
    fn format(&self) -> Result<i64, Error> {
        match read_header(&self.connection)? {
            (0, 0, 0) => Ok(0),
            (APPLICATION, format @ 1.., _) => Ok(format),
            _ => Err(Error::NoRepository(self.folder.clone())),
        }
    }

    fn is_in_wal_mode(&self) -> Result<bool, Error> {
        let mode: String = self
            .connection
            .query_row("PRAGMA journal_mode", [], |row| row.get(0))?;
        Ok(mode == "wal")
    }

    /// Turns on the write-ahead log, and brings the file to the newest format in one transaction.
    fn set_up(&self) -> Result<(), Error> {
        // SQLite does not wait for a lock to change the journal mode, so processes queue here.
        let path = self.folder.join("create.lock");
        let turn = File::create(&path).map_err(Error::file(&path))?;
        turn.lock().map_err(Error::file(&path))?;
        self.connection
            .execute_batch("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")?;

        let transaction = self.transaction()?;
        let format = self.format()?;
        tracing::info!(folder = %self.folder.display(), from = format, to = FORMAT, "setting up the catalogue");
        let mut had_secrets = false;
        if format < 1 {
            transaction.execute_batch(include_str!("format-1.sql"))?;
            transaction.pragma_update(None, "application_id", APPLICATION)?;
        }
        if format < 2 {
            transaction.execute_batch(include_str!("format-2.sql"))?;
        }
        if format < 3 {
            transaction.execute_batch(include_str!("format-3.sql"))?;
        }
        // The records are read only now, since what is derived from them fills the newest tables.
        if format < 2 {
            had_secrets = migrate::remove_secrets(self)?;
            migrate::reinterpret_records(self)?;
        } else if format < FORMAT {
            migrate::derive_facets(self)?;
        }
        if format < FORMAT {
            transaction.pragma_update(None, "user_version", FORMAT)?;
        }
        transaction.commit()?;
        if had_secrets {
            self.connection
                .execute_batch("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)")?;
        }
        _ = fs::remove_file(path);
        Ok(())
    }

    /// A temporary copy in the newest format, which all connections of this process share.
    fn upgraded_copy(self) -> Result<Self, Error> {
        static COPIES: Mutex<Vec<(PathBuf, Version, Weak<TempDir>)>> = Mutex::new(Vec::new());
        let mut copies = COPIES.lock().unwrap_or_else(PoisonError::into_inner);
        copies.retain(|(.., copy)| copy.strong_count() > 0);
        let version = Version::of(&self.folder);
        let current = copies
            .iter()
            .find(|copy| copy.0 == self.folder && copy.1 == version);
        let copy = if let Some(copy) = current.and_then(|(.., copy)| copy.upgrade()) {
            copy
        } else {
            let copy = Arc::new(TempDir::new().map_err(Error::file(std::env::temp_dir()))?);
            self.connection
                .execute("VACUUM INTO ?", [copy.path().join(FILE).to_string_lossy()])?;
            copies.push((self.folder.clone(), version, Arc::downgrade(&copy)));
            copy
        };
        let upgraded = Self::connect_as_found(copy.path())?;
        upgraded.set_up()?;
        upgraded
            .connection
            .pragma_update(None, "query_only", true)?;
        let snapshot = Some(Snapshot {
            version,
            copy: Some(copy),
        });
        Ok(Self {
            connection: upgraded.connection,
            snapshot,
            ..self
        })
    }
}

/// The application id, the format, and the number of things in the schema.
fn read_header(connection: &Connection) -> rusqlite::Result<(i64, i64, i64)> {
    let sql = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
               FROM pragma_application_id, pragma_user_version";
    connection.query_row(sql, [], |row| row.try_into())
}
