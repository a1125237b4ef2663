//! The index in a folder, beside a file that says how far it has come.
//!
//! The position is written after the store. A crash between the two only repeats changes, which is
//! harmless, and a store without a position is thrown away.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use oxigraph::store::{StorageError, Store};

use super::Position;
use crate::{Audience, Catalogue, Error};

const POSITION: &str = "position.json";
/// Another version may map records to other triples, so it builds its own store.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Each base and each audience has a store of its own, since they change the triples.
pub(super) fn folder(catalogue: &Catalogue, base: Option<&str>) -> PathBuf {
    let name = base.map_or_else(|| "default".to_owned(), offprint_rdf::slug);
    let suffix = match catalogue.audience {
        Audience::Owner => "",
        Audience::Public => "-public",
        Audience::PublicWithPrivate => "-with-private",
    };
    catalogue.folder().join("index").join(name + suffix)
}

/// The store, how far it has come and the lock on it, or else why it cannot be had.
pub(super) fn open(folder: &Path) -> Result<(Store, Position, File), String> {
    let unusable = |error: &dyn std::error::Error| {
        format!(
            "the query index in {} cannot be used ({error})",
            folder.display()
        )
    };
    fs::create_dir_all(folder).map_err(|error| unusable(&error))?;
    let lock = File::create(folder.with_extension("lock")).map_err(|error| unusable(&error))?;
    lock.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => "another process holds the query index".to_owned(),
        TryLockError::Error(error) => unusable(&error),
    })?;
    if let Some(position) = position(folder)
        && let Ok(store) = open_store(folder, true)
    {
        return Ok((store, position, lock));
    }
    fs::remove_dir_all(folder).map_err(|error| unusable(&error))?;
    Ok((
        open_store(folder, true).map_err(|error| unusable(&error))?,
        Position::default(),
        lock,
    ))
}

/// The store for reading only, with a lock that other readers can share, if it is at `latest`.
pub(super) fn share(folder: &Path, latest: Position) -> Option<(Store, File)> {
    let lock = File::open(folder.with_extension("lock")).ok()?;
    lock.try_lock_shared().ok()?;
    position(folder).filter(|position| *position == latest)?;
    Some((open_store(folder, false).ok()?, lock))
}

fn position(folder: &Path) -> Option<Position> {
    // Without its `CURRENT` file, RocksDB would start an empty store under the old position.
    let json = fs::read(folder.join(POSITION))
        .ok()
        .filter(|_| folder.join("CURRENT").exists())?;
    let (version, position): (String, Position) = serde_json::from_slice(&json).ok()?;
    (version == VERSION && position.sequence > 0).then_some(position)
}

pub(super) fn save(store: &Store, folder: &Path, position: Position) -> Result<(), Error> {
    flush(store)?;
    let path = folder.join(POSITION);
    fs::write(&path, serde_json::to_vec(&(VERSION, position))?).map_err(Error::file(path))
}

#[cfg(feature = "rocksdb")]
fn open_store(folder: &Path, writable: bool) -> Result<Store, StorageError> {
    if writable {
        Store::open(folder)
    } else {
        Store::open_read_only(folder)
    }
}

#[cfg(feature = "rocksdb")]
fn flush(store: &Store) -> Result<(), StorageError> {
    store.flush()
}

#[cfg(not(feature = "rocksdb"))]
fn open_store(_: &Path, _: bool) -> Result<Store, StorageError> {
    Err(StorageError::Other("this build has no RocksDB".into()))
}

#[cfg(not(feature = "rocksdb"))]
#[expect(
    clippy::unnecessary_wraps,
    reason = "it stands in for one that can fail"
)]
fn flush(_: &Store) -> Result<(), StorageError> {
    Ok(())
}
