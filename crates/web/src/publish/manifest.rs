//! The list of the files that we wrote to a folder, each with the hash of its content.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use rusqlite::{Connection, Params, Row, params};

pub(super) const NAME: &str = ".offprint-files";

/// The transaction is never committed, since the database ends with its connection.
const SCHEMA: &str = "PRAGMA journal_mode = OFF; BEGIN;
    CREATE TABLE files (name TEXT PRIMARY KEY, hash BLOB, is_leftover) WITHOUT ROWID;
    CREATE INDEX leftovers ON files (name) WHERE is_leftover";

/// The manifest during a run. A site has several files for each record, so they are looked up in a
/// temporary database and not in memory.
pub(super) struct Manifest {
    path: PathBuf,
    journal: File,
    /// A file of an earlier run is a leftover until this one adds it again.
    files: Connection,
}

impl Manifest {
    pub(super) fn open(folder: &Path) -> io::Result<Self> {
        let path = folder.join(NAME);
        let mut options = File::options();
        let manifest = Self {
            journal: options.read(true).append(true).create(true).open(&path)?,
            files: Connection::open("").map_err(io::Error::other)?,
            path,
        };
        manifest
            .files
            .execute_batch(SCHEMA)
            .map_err(io::Error::other)?;
        for line in BufReader::new(&manifest.journal).lines() {
            if let Some((name, hash)) = entry(&line?) {
                let file = params![name, hash.to_be_bytes()];
                manifest.execute("REPLACE INTO files VALUES (?, ?, TRUE)", file)?;
            }
        }
        Ok(manifest)
    }

    pub(super) fn lists(&self, name: &str) -> io::Result<bool> {
        let statement = self
            .files
            .prepare_cached("SELECT 1 FROM files WHERE name = ?");
        statement
            .and_then(|mut statement| statement.exists([name]))
            .map_err(io::Error::other)
    }

    /// Lists a file on disk before it is written, so that an interrupted run owns its files.
    pub(super) fn announce(&mut self, name: &str, hash: u128) -> io::Result<()> {
        self.journal.write_all(line(name, hash).as_bytes())
    }

    /// Adds a file of this run.
    pub(super) fn add(&self, name: &str, hash: u128) -> io::Result<()> {
        let file = params![name, hash.to_be_bytes()];
        self.execute("REPLACE INTO files VALUES (?, ?, FALSE)", file)
    }

    /// Takes out some of the files that only an earlier run wrote, unless none is left.
    pub(super) fn take_leftovers(&self) -> io::Result<Vec<(String, u128)>> {
        let sql = "DELETE FROM files
                   WHERE name IN (SELECT name FROM files WHERE is_leftover LIMIT 1000)
                   RETURNING name, hash";
        let statement = self.files.prepare_cached(sql);
        statement
            .and_then(|mut statement| statement.query_map([], file)?.collect())
            .map_err(io::Error::other)
    }

    /// Replaces the manifest on disk.
    pub(super) fn save(self) -> io::Result<()> {
        let draft = self.path.with_file_name(format!("{NAME}.new"));
        let mut out = BufWriter::new(File::create(&draft)?);
        let sql = "SELECT name, hash FROM files ORDER BY name";
        let mut statement = self.files.prepare(sql).map_err(io::Error::other)?;
        for file in statement.query_map([], file).map_err(io::Error::other)? {
            let (name, hash) = file.map_err(io::Error::other)?;
            out.write_all(line(&name, hash).as_bytes())?;
        }
        drop(out.into_inner()?);
        fs::rename(&draft, &self.path)
    }

    fn execute(&self, sql: &str, parameters: impl Params) -> io::Result<()> {
        let statement = self.files.prepare_cached(sql);
        statement
            .and_then(|mut statement| statement.execute(parameters).map(drop))
            .map_err(io::Error::other)
    }
}

fn file(row: &Row<'_>) -> rusqlite::Result<(String, u128)> {
    Ok((row.get(0)?, u128::from_be_bytes(row.get(1)?)))
}

fn line(name: &str, hash: u128) -> String {
    format!("{hash:032x} {name}\n")
}

/// A line of the manifest, if it names a file inside the folder.
fn entry(line: &str) -> Option<(&str, u128)> {
    let (hash, name) = line.split_once(' ')?;
    let is_inside = Path::new(name)
        .components()
        .all(|part| matches!(part, Component::Normal(_)));
    (is_inside && !name.is_empty()).then_some((name, u128::from_str_radix(hash, 16).ok()?))
}
