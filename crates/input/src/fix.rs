//! Fixing whole files, on all cores.

use std::collections::HashSet;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use offprint_model::Entry;
use offprint_syntax::{Fixer, Format, Patch};

use crate::archive::{Origin, Unpacker};
use crate::batch::{Batch, Batcher};
use crate::rewrite::{FixedFile, Original};
use crate::{Error, Input, Inputs, OpenResult, STDIN, files, ordered};

/// A result of fixing, as it is passed to the caller.
#[derive(Debug)]
#[non_exhaustive]
pub enum Change<R> {
    /// What `compare` made of a batch.
    Batch(R),
    /// A file that has been gone through to its end.
    File(FixedFile),
    /// The name of a file or a member that was passed over, and why.
    Skipped(String, Skip),
}

/// Why a file is not fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skip {
    /// It is ods, xls, JSON or RDF, which are not edited.
    Format,
    /// It is a zip, and zips were not asked for.
    Zip,
}

/// What happens to a file between the pieces of a batch.
enum FileEvent {
    /// The pieces that follow are those of the document with this name.
    Document(String),
    End(Original),
    Skipped(String, Skip),
}

impl Inputs {
    /// Works out the changes that fix each file, and writes nothing. Zips are left out unless
    /// `with_zips` is set.
    ///
    /// `compare` gets the entries of each batch before and after the changes, on all cores. Both
    /// have the same number of records. `sink` runs on the calling thread, in input order.
    ///
    /// # Errors
    ///
    /// If a path does not exist, before anything is read. Else the first error of `fixer` or `sink`.
    pub fn fix<F: Fixer<Error: Send> + Sync, R: Send, E: From<Error> + From<F::Error>>(
        mut self,
        fixer: &F,
        with_zips: bool,
        compare: impl Fn(Vec<Entry>, Vec<Entry>) -> R + Sync,
        mut sink: impl FnMut(Change<R>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.hold_streams()?;
        self.must_exist()?;
        let map = |Batch { parts, events, .. }| {
            let (pieces, piece_origins): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            let mut patches = Vec::new();
            let mut before = Vec::new();
            let mut after = Vec::new();
            for (fixed, piece_origin) in offprint_syntax::fix(pieces, fixer)?
                .into_iter()
                .zip(piece_origins)
            {
                patches.push(fixed.patch);
                piece_origin.gather(fixed.before, &mut before);
                piece_origin.gather(fixed.after, &mut after);
            }
            Ok::<_, F::Error>((patches, events, compare(before, after)))
        };
        let mut documents: Vec<(String, Patch)> = Vec::new();
        let produce = |emit: &mut dyn FnMut(_) -> _| {
            let batcher = Batcher::new(emit);
            let seen = HashSet::new();
            let mut producer = Producer {
                batcher,
                format: self.format,
                with_zips,
                seen,
            };
            _ = self
                .list
                .into_iter()
                .try_for_each(|input| producer.input(input));
            producer.batcher.finish();
        };
        ordered(produce, map, |batch| {
            let (patches, events, compared) = batch?;
            let mut events = events.into_iter().peekable();
            let count = patches.len();
            for (index, patch) in (0..=count).zip(patches.into_iter().chain([Patch::default()])) {
                while let Some((_, event)) = events.next_if(|(at, _)| *at == index) {
                    match event {
                        FileEvent::Document(name) => documents.push((name, Patch::default())),
                        FileEvent::End(file) => {
                            sink(Change::File(FixedFile::new(
                                file,
                                std::mem::take(&mut documents),
                            )))?;
                        }
                        FileEvent::Skipped(name, why) => sink(Change::Skipped(name, why))?,
                    }
                }
                if let Some((_, whole)) = documents.last_mut() {
                    whole.append(patch);
                }
            }
            sink(Change::Batch(compared))
        })
    }

    /// The released name of [`Inputs::fix`].
    #[doc(hidden)]
    pub fn mend<F: Fixer<Error: Send> + Sync, R: Send, E: From<Error> + From<F::Error>>(
        self,
        fixer: &F,
        with_zips: bool,
        compare: impl Fn(Vec<Entry>, Vec<Entry>) -> R + Sync,
        sink: impl FnMut(Change<R>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.fix(fixer, with_zips, compare, sink)
    }

    /// Reads standard input and pipes into memory, so that they can be read twice.
    fn hold_streams(&mut self) -> Result<(), Error> {
        for input in &mut self.list {
            let (path, bytes) = match input {
                Input::Stdin => {
                    let mut bytes = Vec::new();
                    (
                        Path::new(STDIN),
                        io::stdin().read_to_end(&mut bytes).map(|_| bytes),
                    )
                }
                Input::Reader(name, reader) => {
                    let mut bytes = Vec::new();
                    let read = reader.lock().read_to_end(&mut bytes);
                    (Path::new(name), read.map(|_| bytes))
                }
                Input::Path(path) if !path.is_file() && !path.is_dir() => {
                    (path.as_path(), std::fs::read(&path))
                }
                _ => continue,
            };
            *input = Input::Bytes(
                path.to_string_lossy().into(),
                bytes.map_err(Error::at(path))?,
            );
        }
        Ok(())
    }
}

struct Producer<'a> {
    batcher: Batcher<'a, FileEvent>,
    format: Option<Format>,
    with_zips: bool,
    /// The files so far. One that is named twice, or linked to, must not be patched twice.
    seen: HashSet<PathBuf>,
}

impl Producer<'_> {
    fn input(&mut self, input: Input) -> ControlFlow<()> {
        match input {
            Input::Path(folder) if folder.is_dir() => {
                files::walk(&folder).try_for_each(|path| match path {
                    Ok(path) => self.path(&path, Origin::Found),
                    Err(error) => self.fail(&error),
                })
            }
            Input::Path(path) => self.path(&path, Origin::Named),
            Input::Bytes(name, bytes) => {
                let visit = |unpacker: &mut Unpacker<'_, '_>| {
                    Ok(unpacker.file(&name, Cursor::new(&bytes), Origin::Named, 0))
                };
                if self.documents(&name, visit)? {
                    self.batcher
                        .add_event(FileEvent::End(Original::Bytes(name, bytes)));
                }
                ControlFlow::Continue(())
            }
            Input::Stdin | Input::Reader(..) => unreachable!("streams are held in memory"),
        }
    }

    fn path(&mut self, path: &Path, origin: Origin) -> ControlFlow<()> {
        let opened = path
            .canonicalize()
            .and_then(|real| Ok((real, Original::file(path)?)));
        let (real, original) = match opened {
            Ok(opened) => opened,
            Err(error) => return self.fail(&Error::at(path)(error)),
        };
        let visit = |unpacker: &mut Unpacker<'_, '_>| files::visit_file(path, origin, unpacker);
        if self.seen.insert(real) && self.documents(&path.to_string_lossy(), visit)? {
            self.batcher.add_event(FileEvent::End(original));
        }
        ControlFlow::Continue(())
    }

    /// Adds the documents of one file, and returns whether any of them can be fixed.
    fn documents(
        &mut self,
        file: &str,
        open: impl FnOnce(&mut Unpacker<'_, '_>) -> Result<ControlFlow<()>, Error>,
    ) -> ControlFlow<(), bool> {
        let mut is_fixable = false;
        let mut is_skipped = false;
        let mut visit = |name: &str, document: OpenResult<'_>, origin| {
            match document
                .as_ref()
                .ok()
                .and_then(offprint_syntax::Document::format)
            {
                Some(format) if !format.is_fixable() => {
                    self.batcher
                        .add_event(FileEvent::Skipped(name.to_owned(), Skip::Format));
                    return ControlFlow::Continue(());
                }
                Some(_) if name != file && !self.with_zips => {
                    self.batcher
                        .add_event(FileEvent::Skipped(file.to_owned(), Skip::Zip));
                    is_skipped = true;
                    return ControlFlow::Break(());
                }
                Some(_) => {
                    self.batcher.add_event(FileEvent::Document(name.to_owned()));
                    is_fixable = true;
                }
                None => {}
            }
            self.batcher.add(name, document, origin)
        };
        match open(&mut Unpacker {
            format: self.format,
            visit: &mut visit,
        }) {
            Ok(flow) if !is_skipped => flow?,
            Ok(_) => {}
            Err(error) => self.fail(&error)?,
        }
        ControlFlow::Continue(is_fixable)
    }

    fn fail(&mut self, error: &Error) -> ControlFlow<()> {
        let name = error.path.to_string_lossy();
        let finding = offprint_syntax::unreadable(&name, &error.source);
        self.batcher
            .add(&name, Err(Box::new(finding)), Origin::Named)
    }
}
