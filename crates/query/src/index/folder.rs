//! The index in a folder: its segments, and a manifest that lists them.
//!
//! The manifest is replaced in one step, after the segments that it names have been written. So a
//! reader sees the old index or the new one, and a writer that is killed leaves only unused files.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::error::{Damaged, IndexError};
use super::segment::{Layout, Segment};
use super::snapshot::QuadIndex;
use super::update::Update;

const MANIFEST: &str = "manifest";
const LOCK: &str = "writer.lock";
/// Raise this when the files change, or the triples that a record is mapped to.
const FORMAT: u32 = 1;
/// How often a reader starts again because a writer has just merged the segments.
const ATTEMPTS: usize = 5;

#[derive(Serialize, Deserialize)]
struct Manifest<P> {
    position: P,
    segments: Vec<Layout>,
}

/// The first line of a manifest. The files hold numbers in the byte order of their machine.
fn version() -> String {
    let order = if cfg!(target_endian = "little") {
        "little"
    } else {
        "big"
    };
    format!(
        "offprint {} index {FORMAT} {order}-endian",
        env!("CARGO_PKG_VERSION")
    )
}

/// The folder of an index. With the index it keeps a position, by which its owner knows what it holds.
#[derive(Clone, Debug)]
pub struct IndexFolder(PathBuf);

impl IndexFolder {
    /// A folder that need not exist yet.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// The index as it was last saved, and its position.
    ///
    /// # Errors
    ///
    /// If there is none, or it cannot be used.
    pub fn open<P: DeserializeOwned>(&self) -> Result<(QuadIndex, P), IndexError> {
        for _ in 1..ATTEMPTS {
            match self.open_once() {
                Err(IndexError::Io(error)) if error.kind() == ErrorKind::NotFound => {}
                opened => return opened,
            }
        }
        self.open_once()
    }

    fn open_once<P: DeserializeOwned>(&self) -> Result<(QuadIndex, P), IndexError> {
        let text = String::from_utf8(fs::read(self.0.join(MANIFEST))?).map_err(|_| Damaged)?;
        let [written_by, checksum, json] = text.splitn(3, '\n').collect::<Vec<_>>()[..] else {
            return Err(Damaged.into());
        };
        if checksum != xxh3_64(json.as_bytes()).to_string() {
            return Err(Damaged.into());
        }
        if written_by != version() {
            return Err(IndexError::OtherVersion);
        }
        let manifest: Manifest<P> = serde_json::from_str(json).map_err(|_| Damaged)?;
        let segments = manifest
            .segments
            .into_iter()
            .map(|layout| Segment::open(&self.0, layout).map(Arc::new));
        Ok((
            QuadIndex::new(segments.collect::<Result<_, _>>()?)?,
            manifest.position,
        ))
    }

    /// Becomes the one writer. If there is another, it waits or, without `wait`, gives `None`.
    ///
    /// # Errors
    ///
    /// If the folder cannot be written.
    pub fn lock(&self, wait: bool) -> io::Result<Option<IndexWriter<'_>>> {
        fs::create_dir_all(&self.0)?;
        let lock = File::create(self.0.join(LOCK))?;
        tempfile::tempfile_in(&self.0)?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) if wait => lock.lock()?,
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(error),
        }
        Ok(Some(IndexWriter {
            folder: &self.0,
            _lock: lock,
        }))
    }
}

/// The right to change the index in a folder. It ends with this value, or with the process.
pub struct IndexWriter<'a> {
    folder: &'a Path,
    _lock: File,
}

impl IndexWriter<'_> {
    /// An update of an empty index, or of one that was opened from this folder under this lock.
    pub fn update(&self, index: QuadIndex) -> Update {
        Update::new(index, Some(self.folder))
    }

    /// Makes the result of such an update the index of the folder, and deletes all else in it.
    ///
    /// # Errors
    ///
    /// If the manifest cannot be written.
    pub fn save(&self, index: &QuadIndex, position: &impl Serialize) -> io::Result<()> {
        let segments: Vec<_> = index
            .segments
            .iter()
            .map(|segment| segment.layout.clone())
            .collect();
        let mut kept: Vec<_> = segments.iter().map(Layout::file_name).collect();
        kept.extend([MANIFEST, LOCK].map(str::to_owned));

        let json = serde_json::to_string(&Manifest { position, segments })?;
        let draft = self.folder.join("manifest.new");
        fs::write(
            &draft,
            format!("{}\n{}\n{json}", version(), xxh3_64(json.as_bytes())),
        )?;
        fs::rename(draft, self.folder.join(MANIFEST))?;

        for entry in fs::read_dir(self.folder)?.flatten() {
            if !kept.iter().any(|name| entry.file_name() == name.as_str()) {
                // Windows keeps a file that a reader has open. The next writer tries again.
                _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
            }
        }
        Ok(())
    }
}
