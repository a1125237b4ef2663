//! The index in a folder, beside a file that says how far it has come.
//!
//! The position is written after the store. A crash between the two only repeats changes, which is
//! harmless, and a store without a position is thrown away.

use std::fs::{self, File, TryLockError};
use std::path::Path;

use oxigraph::store::{StorageError, Store};

use super::Position;
use crate::Error;

const POSITION: &str = "position.json";

/// The store, how far it has come and the lock on it, or else why it cannot be had.
pub(super) fn open(folder: &Path) -> Result<(Store, Position, File), String> {
    let unusable = |error: &dyn std::error::Error| {
        format!("the query index in {} cannot be used ({error})", folder.display())
    };
    fs::create_dir_all(folder).map_err(|error| unusable(&error))?;
    let lock = File::create(folder.with_extension("lock")).map_err(|error| unusable(&error))?;
    lock.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => "another process holds the query index".to_owned(),
        TryLockError::Error(error) => unusable(&error),
    })?;
    // Without its `CURRENT` file, RocksDB would start an empty store under the old position.
    let position = fs::read(folder.join(POSITION)).ok().filter(|_| folder.join("CURRENT").exists());
    let position = position.and_then(|json| serde_json::from_slice::<Position>(&json).ok());
    if let Some(position) = position.filter(|position| position.sequence > 0)
        && let Ok(store) = open_store(folder)
    {
        return Ok((store, position, lock));
    }
    fs::remove_dir_all(folder).map_err(|error| unusable(&error))?;
    Ok((open_store(folder).map_err(|error| unusable(&error))?, Position::default(), lock))
}

pub(super) fn save(store: &Store, folder: &Path, position: Position) -> Result<(), Error> {
    flush(store)?;
    let path = folder.join(POSITION);
    fs::write(&path, serde_json::to_vec(&position)?).map_err(Error::file(path))
}

#[cfg(feature = "rocksdb")]
fn open_store(folder: &Path) -> Result<Store, StorageError> {
    Store::open(folder)
}

#[cfg(feature = "rocksdb")]
fn flush(store: &Store) -> Result<(), StorageError> {
    store.flush()
}

#[cfg(not(feature = "rocksdb"))]
fn open_store(_: &Path) -> Result<Store, StorageError> {
    Err(StorageError::Other("this build has no RocksDB".into()))
}

#[cfg(not(feature = "rocksdb"))]
#[expect(clippy::unnecessary_wraps, reason = "it stands in for one that can fail")]
fn flush(_: &Store) -> Result<(), StorageError> {
    Ok(())
}
