//! A folder that holds our files beside other people's.
//!
//! Only a file that the manifest lists is replaced, and only one that is still as we wrote it is
//! deleted.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::manifest::{self, Manifest};
use super::{Leftovers, Published};
use crate::Error;

pub(super) struct Folder {
    root: PathBuf,
    manifest: Manifest,
    /// How many files the site has.
    files: u64,
}

impl Folder {
    pub(super) fn open(root: &Path) -> Result<Self, Error> {
        let manifest = fs::create_dir_all(root).and_then(|()| Manifest::open(root));
        Ok(Self {
            root: root.to_owned(),
            manifest: manifest.map_err(at_manifest(root))?,
            files: 0,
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
        self.place(&name, xxh3_128(text.as_bytes()), |path| {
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
        self.place(name, hash, |path| {
            spool.rewind()?;
            io::copy(spool, &mut File::create(path)?).map(drop)
        })
    }

    /// Deletes what an earlier run wrote and this one did not.
    pub(super) fn finish(self, records: u64, leftovers: Leftovers) -> Result<Published, Error> {
        let mut published = Published {
            records,
            files: self.files,
            ..Published::default()
        };
        if leftovers == Leftovers::Remove {
            let take = || self.manifest.take_leftovers();
            while let some @ [_, ..] = &take().map_err(at_manifest(&self.root))?[..] {
                for (name, hash) in some {
                    self.remove(name, *hash, &mut published)?;
                }
            }
        }
        published.kept.sort();
        self.manifest.save().map_err(at_manifest(&self.root))?;
        Ok(published)
    }

    fn remove(&self, name: &str, written: u128, published: &mut Published) -> Result<(), Error> {
        let path = self.root.join(name);
        match hash_at(&path)? {
            Some(found) if found == written => {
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
        Ok(())
    }

    fn place(
        &mut self,
        name: &str,
        hash: u128,
        write: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = self.root.join(name);
        let found = hash_at(&path)?;
        // A file of someone else stays theirs, even if it is just what we would write.
        let is_ours = found.is_none() || self.manifest.lists(name).map_err(at(&path))?;
        if found != Some(hash) && (path.is_symlink() || !is_ours) {
            return Err(Error::InTheWay(path));
        }
        if found != Some(hash) {
            self.manifest
                .announce(name, hash)
                .and_then(|()| path.parent().map_or(Ok(()), fs::create_dir_all))
                .and_then(|()| write(&path))
                .map_err(at(&path))?;
        }
        self.files += 1;
        if is_ours {
            self.manifest.add(name, hash).map_err(at(&path))?;
        }
        Ok(())
    }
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

fn at_manifest(root: &Path) -> impl Fn(io::Error) -> Error {
    move |source| at(&root.join(manifest::NAME))(source)
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::Write {
        path: path.to_owned(),
        source,
    }
}
