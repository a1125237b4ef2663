//! Writes a file again with its patches, also through the archives around them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use offprint_syntax::Patch;
use zip::{ZipArchive, ZipWriter};

use crate::OpenResult;
use crate::archive::{GZIP, Origin, Unpacker, is_zip, magic, read_all};

/// A file as it was read.
#[derive(Debug)]
pub(crate) enum Original {
    File(PathBuf, Stamp),
    Bytes(String, Vec<u8>),
}

/// The length of a file and the time of its last change.
type Stamp = (u64, Option<SystemTime>);

trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

impl Original {
    pub(crate) fn file(path: &Path) -> io::Result<Self> {
        Ok(Self::File(path.to_owned(), stamp(&path.metadata()?)))
    }

    fn open(&self) -> io::Result<Box<dyn Input + '_>> {
        match self {
            Self::Bytes(_, bytes) => Ok(Box::new(Cursor::new(bytes))),
            Self::File(path, earlier) => match File::open(path)? {
                file if stamp(&file.metadata()?) == *earlier => Ok(Box::new(file)),
                _ => Err(io::Error::other(
                    "another program changed it while it was being read",
                )),
            },
        }
    }
}

fn stamp(metadata: &std::fs::Metadata) -> Stamp {
    (metadata.len(), metadata.modified().ok())
}

/// A file, and the changes that fix it.
#[derive(Debug)]
pub struct FixedFile {
    original: Original,
    name: String,
    /// The patches that are not empty, by the name of their document.
    patches: BTreeMap<String, Patch>,
}

impl FixedFile {
    pub(crate) fn new(original: Original, documents: Vec<(String, Patch)>) -> Self {
        let name = match &original {
            Original::File(path, _) => path.to_string_lossy().into_owned(),
            Original::Bytes(name, _) => name.clone(),
        };
        let patches = documents
            .into_iter()
            .filter(|(_, patch)| !patch.is_empty())
            .collect();
        Self {
            original,
            name,
            patches,
        }
    }

    /// What findings call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its path, unless it came through a pipe or from memory.
    pub fn path(&self) -> Option<&Path> {
        if let Original::File(path, _) = &self.original {
            Some(path)
        } else {
            None
        }
    }

    /// Whether there is anything to change.
    pub fn is_changed(&self) -> bool {
        !self.patches.is_empty()
    }

    /// Whether it is a zip with a BagIt bag in it, whose checksums a change makes stale.
    pub fn is_bag(&self) -> bool {
        let archive = self
            .original
            .open()
            .ok()
            .and_then(|file| ZipArchive::new(file).ok());
        archive.is_some_and(|zip| {
            zip.file_names_raw()
                .any(|name| name.ends_with(b"bagit.txt"))
        })
    }

    /// Passes on the name, the decoded text and the patch of the file, or of each member that changes.
    ///
    /// # Errors
    ///
    /// If the file cannot be read again, or the first error of `visit`.
    pub fn for_each_change(
        &self,
        mut visit: impl FnMut(&str, &str, &Patch) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut result = Ok(());
        let mut visit = |name: &str, document: OpenResult<'_>, _| {
            if let (Ok(document), Some(patch)) = (document, self.patches.get(name)) {
                result = visit(name, document.into_text().text(), patch);
            }
            if result.is_ok() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let mut unpacker = Unpacker {
            format: None,
            visit: &mut visit,
        };
        _ = unpacker.file(&self.name, self.original.open()?, Origin::Named, 0);
        result
    }

    /// Writes the fixed file. With nothing to change, that is a copy.
    ///
    /// # Errors
    ///
    /// If the file cannot be read again or has changed since, or `out` cannot be written.
    pub fn write(&self, out: &mut (impl Write + Seek)) -> io::Result<()> {
        let mut file = self.original.open()?;
        let start = magic(&mut file)?;
        file.rewind()?;
        if !self.is_changed() {
            io::copy(&mut file, out).map(drop)
        } else if is_zip(&start) {
            self.zip(&self.name, file, out)
        } else {
            self.stream(&self.name, &mut file, out)
        }
    }

    fn stream(&self, name: &str, stream: &mut dyn Read, out: &mut dyn Write) -> io::Result<()> {
        let start = magic(stream)?;
        let mut whole = start.as_slice().chain(stream);
        if start.starts_with(GZIP) {
            let mut packed = GzEncoder::new(out, flate2::Compression::default());
            self.stream(name, &mut MultiGzDecoder::new(whole), &mut packed)?;
            packed.try_finish()
        } else if is_zip(&start) {
            let mut packed = Cursor::new(Vec::new());
            self.zip(name, Cursor::new(read_all(&mut whole)?), &mut packed)?;
            out.write_all(packed.get_ref())
        } else {
            self.patches
                .get(name)
                .unwrap_or(&Patch::default())
                .apply(&mut whole, out)
        }
    }

    /// Members without a change are copied as they are packed.
    fn zip(&self, name: &str, file: impl Read + Seek, out: impl Write + Seek) -> io::Result<()> {
        let mut archive = ZipArchive::new(file)?;
        let names = archive.file_names_raw().map(String::from_utf8_lossy);
        let names: Vec<_> = names.map(|member| format!("{name}!{member}")).collect();
        let mut writer = ZipWriter::new(out);
        writer.set_raw_comment(archive.comment().into())?;
        for (index, name) in names.iter().enumerate() {
            let inside = format!("{name}!");
            let next = self.patches.range(inside.clone()..).next();
            let holds_change = next.is_some_and(|(next, _)| next.starts_with(&inside));
            if !holds_change && !self.patches.contains_key(name) {
                writer.raw_copy_file(archive.by_index_raw(index)?)?;
            } else if archive.has_duplicate_names() || name.contains(char::REPLACEMENT_CHARACTER) {
                let reason = "its members have no clear names; unpack it and fix the folder";
                return Err(io::Error::other(reason));
            } else {
                let mut member = archive.by_index(index)?;
                writer.start_file(member.name()?, member.options())?;
                self.stream(name, &mut member, &mut writer)?;
            }
        }
        writer.finish()?.flush()
    }
}
