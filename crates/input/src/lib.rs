//! Files, folders, archives and streams, read into records on all cores.
//!
//! ```
//! use offprint_input::{Error, Inputs};
//!
//! let table = b"dc.title,dc.date.issued\nOn tides,2004\nOn silt,2006\n";
//! let mut records = 0;
//! Inputs::bytes("export.csv", table.to_vec()).for_each_batch(
//!     |entries| entries.len(),
//!     |count| Ok::<_, Error>(records += count),
//! )?;
//! assert_eq!(records, 2);
//! # Ok::<_, Error>(())
//! ```

mod archive;
mod batch;
mod files;
mod fix;
mod rewrite;

use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};

use offprint_model::Entry;
pub use offprint_syntax::Format;
use offprint_syntax::{Document, Resolver};
pub use offprint_work::ordered;

use self::archive::{Origin, Unpacker};
use self::batch::{Batch, Batcher};
pub use self::fix::{Change, Skip};
pub use self::rewrite::FixedFile;

/// Why inputs cannot be read at all. What is wrong inside a file is a finding instead.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The file or folder.
    pub path: PathBuf,
    /// What the system said.
    pub source: io::Error,
}

impl Error {
    fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        // A URL that was given in place of a file may hold a key.
        let url = path.to_str().filter(|text| text.contains("://"));
        let without_query = url.and_then(|url| url.split('?').next()).map(Path::new);
        move |source| Self {
            path: without_query.unwrap_or(path).to_owned(),
            source,
        }
    }
}

/// What findings call standard input.
const STDIN: &str = "<stdin>";

#[derive(Debug)]
enum Input {
    Path(PathBuf),
    Stdin,
    Bytes(String, Vec<u8>),
    Reader(String, Reader),
}

/// The caller's reader, behind a lock so that inputs can be shared between threads.
struct Reader(Mutex<Box<dyn Read + Send>>);

impl Reader {
    fn lock(&self) -> MutexGuard<'_, Box<dyn Read + Send>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Reader")
    }
}

/// Files, folders, zips, gzips, standard input or bytes, whose records are read in order.
#[derive(Debug, Default)]
pub struct Inputs {
    list: Vec<Input>,
    format: Option<Format>,
    keeps_graphs: bool,
    resolver: Resolver,
}

impl Inputs {
    fn of(list: Vec<Input>) -> Self {
        Self {
            list,
            ..Self::default()
        }
    }

    /// The files and folders at these paths. A folder is walked in name order, and `-` is
    /// standard input.
    pub fn paths(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let input = |path: PathBuf| {
            if path == Path::new("-") {
                Input::Stdin
            } else {
                Input::Path(path)
            }
        };
        Self::of(paths.into_iter().map(|path| input(path.into())).collect())
    }

    /// A file that is in memory. Findings call it `name`.
    pub fn bytes(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self::of(vec![Input::Bytes(name.into(), bytes)])
    }

    /// A file that comes from a reader. Findings call it `name`.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        let reader = Reader(Mutex::new(Box::new(reader)));
        Self::of(vec![Input::Reader(name.into(), reader)])
    }

    /// These inputs, and after them those of `more`. The format and the resolver of these hold for all.
    #[must_use]
    pub fn chain(mut self, mut more: Self) -> Self {
        self.list.append(&mut more.list);
        self
    }

    /// The paths of the files and folders.
    pub fn named_paths(&self) -> impl Iterator<Item = &Path> {
        self.list.iter().filter_map(|input| match input {
            Input::Path(path) => Some(path.as_path()),
            _ => None,
        })
    }

    /// Whether an input is no file or folder on a disk, but bytes, a reader or a pipe.
    pub fn has_stream(&self) -> bool {
        self.named_paths()
            .filter(|path| path.is_file() || path.is_dir())
            .count()
            < self.list.len()
    }

    /// Whether there is one input, and that is no folder.
    pub fn is_one_file(&self) -> bool {
        self.list.len() == 1 && !self.named_paths().any(Path::is_dir)
    }

    /// Reads every file in this format, in place of the one that its content shows.
    #[must_use]
    pub fn with_format(mut self, format: Option<Format>) -> Self {
        self.format = format;
        self
    }

    /// Takes the JSON-LD contexts that documents name by URL from these local copies.
    #[must_use]
    pub fn with_resolver(mut self, resolver: Resolver) -> Self {
        self.resolver = resolver;
        self
    }

    /// The resolver, which may also read in the folders of these inputs.
    #[doc(hidden)]
    pub fn resolver(&self) -> Resolver {
        self.resolver.clone().within(self.named_paths())
    }

    /// Whether each RDF file comes as it is written, as [`Entry::Graph`], in place of its records.
    #[must_use]
    pub fn keeping_graphs(mut self, keeps_graphs: bool) -> Self {
        self.keeps_graphs = keeps_graphs;
        self
    }

    /// Every entry, in order. A thread reads a little ahead of the caller.
    pub fn entries(self) -> impl Iterator<Item = Result<Entry, Error>> {
        let (sender, batches) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            let send = |batch| {
                if sender.send(batch).is_ok() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            if let Err(error) = self.batches(&mut |batch| send(Ok(batch))) {
                _ = send(Err(error));
            }
        });
        batches.into_iter().flat_map(|batch| match batch {
            Ok(batch) => batch.read().into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        })
    }

    /// Reads the entries in batches on all cores, and passes each batch to `map` there. `sink` gets
    /// the results on the calling thread, in input order. Only a few batches are in memory at once.
    ///
    /// # Errors
    ///
    /// If a path does not exist, before anything is read. Else the first error of `sink`.
    pub fn for_each_batch<R: Send, E: From<Error>>(
        self,
        map: impl Fn(Vec<Entry>) -> R + Sync,
        sink: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        Ok(ordered(
            |emit| self.batches(emit),
            |batch: Batch| map(batch.read()),
            sink,
        )??)
    }

    /// Makes sure that every path exists.
    ///
    /// # Errors
    ///
    /// If one does not.
    pub fn must_exist(&self) -> Result<(), Error> {
        self.list.iter().try_for_each(|input| match input {
            Input::Path(path) => path.metadata().map(drop).map_err(Error::at(path)),
            _ => Ok(()),
        })
    }

    fn batches(&self, emit: &mut dyn FnMut(Batch) -> ControlFlow<()>) -> Result<(), Error> {
        let mut batcher = Batcher::new(emit);
        let resolver = self.resolver();
        self.documents(&mut |name, document, origin| {
            let document = document.map(|open| {
                open.keeping_graph(self.keeps_graphs)
                    .with_resolver(resolver.clone())
            });
            batcher.add(name, document, origin)
        })?;
        batcher.finish();
        Ok(())
    }

    fn documents(&self, visit: &mut archive::Visit<'_>) -> Result<(), Error> {
        self.must_exist()?;
        let mut unpacker = Unpacker {
            format: self.format,
            visit,
        };
        for input in &self.list {
            let flow = match input {
                Input::Path(path) => files::visit(path, &mut unpacker)?,
                Input::Stdin => unpacker.stream(STDIN, &mut io::stdin().lock(), Origin::Named, 0),
                Input::Reader(name, reader) => {
                    unpacker.stream(name, &mut *reader.lock(), Origin::Named, 0)
                }
                Input::Bytes(name, bytes) => {
                    unpacker.file(name, Cursor::new(bytes), Origin::Named, 0)
                }
            };
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// A file that is open, or the reason why it is not.
type OpenResult<'a> = Result<Document<'a>, Box<offprint_model::Finding>>;
