//! A folder that holds our files beside other people's.
//!
//! A manifest lists each file that we wrote with the hash of its content. Only a listed file is
//! replaced, and only one that is still as we wrote it is deleted.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Component, Path, PathBuf};

use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::{Leftovers, Published};
use crate::Error;

const MANIFEST: &str = ".offprint-files";

pub(super) struct Folder {
    root: PathBuf,
    /// What earlier runs wrote.
    before: HashMap<String, u128>,
    written: BTreeMap<String, u128>,
    /// How many files the site has.
    files: u64,
    /// The manifest, to which a file is added before it is written: an interrupted run owns its files.
    journal: File,
}

impl Folder {
    pub(super) fn open(root: &Path) -> Result<Self, Error> {
        let path = root.join(MANIFEST);
        let open = || {
            fs::create_dir_all(root)?;
            let mut journal = File::options()
                .read(true)
                .append(true)
                .create(true)
                .open(&path)?;
            let mut text = String::new();
            journal.read_to_string(&mut text)?;
            Ok((journal, text))
        };
        let (journal, text) = open().map_err(at(&path))?;
        let before = text.lines().filter_map(entry).collect();
        Ok(Self {
            root: root.to_owned(),
            before,
            written: BTreeMap::new(),
            files: 0,
            journal,
        })
    }

    /// Writes a file, unless it is there as it should be. A path that ends in a slash is its index.
    pub(super) fn write(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let is_page = name.is_empty() || name.ends_with('/');
        let name = if is_page {
            format!("{name}index.html")
        } else {
            name.to_owned()
        };
        self.place(name, xxh3_128(text.as_bytes()), |path| {
            fs::write(path, text)
        })
    }

    /// Writes a file that is too large to hold in memory. `write` also gets the way to say that it
    /// failed to write.
    pub(super) fn stream(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write, &dyn Fn(io::Error) -> Error) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let path = self.root.join(name);
        let mut spool = BufWriter::new(tempfile::tempfile_in(&self.root).map_err(at(&path))?);
        write(&mut spool, &at(&path))?;
        spool.rewind().map_err(at(&path))?;
        let spool = spool.get_mut();
        let hash = hash(spool).map_err(at(&path))?;
        self.place(name.to_owned(), hash, |path| {
            spool.rewind()?;
            io::copy(spool, &mut File::create(path)?).map(drop)
        })
    }

    /// Deletes what an earlier run wrote and this one did not.
    pub(super) fn finish(mut self, records: u64, leftovers: Leftovers) -> Result<Published, Error> {
        if leftovers == Leftovers::Keep {
            for (name, hash) in self.before.drain() {
                self.written.entry(name).or_insert(hash);
            }
        }
        let mut published = Published {
            records,
            files: self.files,
            ..Published::default()
        };
        for (name, written) in self
            .before
            .iter()
            .filter(|(name, _)| !self.written.contains_key(*name))
        {
            let path = self.root.join(name);
            match hash_at(&path)? {
                Some(found) if found == *written => {
                    fs::remove_file(&path).map_err(at(&path))?;
                    published.removed += 1;
                    // This stops at the first folder that still holds something.
                    let mut folders = path
                        .ancestors()
                        .skip(1)
                        .take_while(|folder| *folder != self.root);
                    folders.try_for_each(fs::remove_dir).ok();
                }
                Some(_) => published.kept.push(path),
                None => {}
            }
        }
        published.kept.sort();
        let manifest: String = self
            .written
            .iter()
            .map(|(name, hash)| line(name, *hash))
            .collect();
        let path = self.root.join(MANIFEST);
        let draft = self.root.join(format!("{MANIFEST}.new"));
        fs::write(&draft, manifest)
            .and_then(|()| fs::rename(&draft, &path))
            .map_err(at(&path))?;
        Ok(published)
    }

    fn place(
        &mut self,
        name: String,
        hash: u128,
        write: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = self.root.join(&name);
        let found = hash_at(&path)?;
        if found != Some(hash) {
            if path.is_symlink() || found.is_some() && !self.before.contains_key(&name) {
                return Err(Error::InTheWay(path));
            }
            self.journal
                .write_all(line(&name, hash).as_bytes())
                .and_then(|()| path.parent().map_or(Ok(()), fs::create_dir_all))
                .and_then(|()| write(&path))
                .map_err(at(&path))?;
        }
        self.files += 1;
        // A file of someone else stays theirs, even if it is just what we would write.
        if found.is_none() || self.before.contains_key(&name) {
            self.written.insert(name, hash);
        }
        Ok(())
    }
}

fn line(name: &str, hash: u128) -> String {
    format!("{hash:032x} {name}\n")
}

/// A line of the manifest, if it names a file inside the folder.
fn entry(line: &str) -> Option<(String, u128)> {
    let (hash, name) = line.split_once(' ')?;
    let is_inside = Path::new(name)
        .components()
        .all(|part| matches!(part, Component::Normal(_)));
    (is_inside && !name.is_empty())
        .then_some((name.to_owned(), u128::from_str_radix(hash, 16).ok()?))
}

fn hash_at(path: &Path) -> Result<Option<u128>, Error> {
    match File::open(path).and_then(|mut file| hash(&mut file)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some).map_err(at(path)),
    }
}

fn hash(file: &mut File) -> io::Result<u128> {
    let mut reader = BufReader::new(file);
    let mut hasher = Xxh3::new();
    while let block @ [_, ..] = reader.fill_buf()? {
        hasher.update(block);
        let length = block.len();
        reader.consume(length);
    }
    Ok(hasher.digest128())
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::Write {
        path: path.to_owned(),
        source,
    }
}
