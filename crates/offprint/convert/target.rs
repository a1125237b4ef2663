//! What records are written with, and where to.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use offprint_crosswalk::citation::{self, CitationFormat};
use offprint_model::{Finding, Record};
use offprint_rdf as rdf;
use offprint_syntax::{self as syntax, Losses};

use crate::error::Error;
use crate::output::OutputFile;

/// What records are written with.
pub(super) trait Target: Sync {
    type Rendered: Send;
    type Stream<W: Write>;

    /// The text of one record. This runs on all cores.
    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered;
    /// What the format demands and a record lacks, if anything.
    fn take_gaps(_rendered: &mut Self::Rendered) -> Option<Gaps> {
        None
    }
    fn open<W: Write>(&self, out: W) -> Self::Stream<W>;
    fn write<W: Write>(stream: &mut Self::Stream<W>, record: Self::Rendered) -> io::Result<()>;
    fn finish<W: Write>(stream: Self::Stream<W>) -> io::Result<Losses>;
}

/// The mandatory elements that a record has nothing for.
pub(super) struct Gaps {
    pub(super) elements: Vec<&'static str>,
    pub(super) finding: Finding,
    /// Whether the record can be written all the same.
    pub(super) is_writable: bool,
}

impl Target for rdf::Writer {
    type Rendered = rdf::Rendered;
    type Stream<W: Write> = rdf::Stream<W>;

    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered {
        let rendered = self.render(record);
        rendered
            .losses()
            .for_each(|(property, what)| losses.add(property, what));
        rendered
    }

    fn open<W: Write>(&self, out: W) -> Self::Stream<W> {
        self.stream(out)
    }

    fn write<W: Write>(stream: &mut Self::Stream<W>, record: Self::Rendered) -> io::Result<()> {
        stream.write(record)
    }

    fn finish<W: Write>(stream: Self::Stream<W>) -> io::Result<Losses> {
        stream.finish().map(|()| Losses::default())
    }
}

impl Target for syntax::Writer {
    type Rendered = syntax::Rendered;
    type Stream<W: Write> = syntax::Stream<W>;

    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered {
        Self::render(*self, record, losses)
    }

    fn open<W: Write>(&self, out: W) -> Self::Stream<W> {
        self.stream(out)
    }

    fn write<W: Write>(stream: &mut Self::Stream<W>, record: Self::Rendered) -> io::Result<()> {
        stream.write(record)
    }

    fn finish<W: Write>(stream: Self::Stream<W>) -> io::Result<Losses> {
        stream.finish()
    }
}

impl Target for CitationFormat {
    type Rendered = citation::Entry;
    type Stream<W: Write> = citation::Stream<W>;

    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered {
        Self::render(*self, &record.set, losses)
    }

    fn open<W: Write>(&self, out: W) -> Self::Stream<W> {
        citation::Stream::new(*self, out)
    }

    fn write<W: Write>(stream: &mut Self::Stream<W>, record: Self::Rendered) -> io::Result<()> {
        stream.write(&record)
    }

    fn finish<W: Write>(stream: Self::Stream<W>) -> io::Result<Losses> {
        stream.finish().map(|()| Losses::default())
    }
}

/// Where records go.
pub(super) enum Destination<'a> {
    Document(&'a mut dyn Write),
    Files(RecordFiles),
}

/// A destination that is being written.
pub(super) enum Output<'a, T: Target> {
    Document(T::Stream<&'a mut dyn Write>),
    Files(&'a T, RecordFiles),
}

impl<'a> Destination<'a> {
    pub(super) fn open<'t, T: Target>(self, target: &'t T) -> Output<'t, T>
    where
        'a: 't,
    {
        match self {
            Self::Document(out) => Output::Document(target.open::<&'t mut dyn Write>(out)),
            Self::Files(files) => Output::Files(target, files),
        }
    }
}

impl<T: Target> Output<'_, T> {
    pub(super) fn write(
        &mut self,
        id: &str,
        record: T::Rendered,
        losses: &mut Losses,
    ) -> Result<(), Error> {
        match self {
            Self::Document(stream) => T::write(stream, record)?,
            Self::Files(target, files) => {
                let path = files.path(id)?;
                let mut stream = target.open(BufWriter::new(OutputFile::open(&path)?));
                let written = T::write(&mut stream, record).and_then(|()| T::finish(stream));
                losses.merge(written.map_err(Error::write(path))?);
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> io::Result<Losses> {
        match self {
            Self::Document(stream) => T::finish(stream),
            Self::Files(..) => Ok(Losses::default()),
        }
    }
}

/// A folder that gets a file for each record.
pub(super) struct RecordFiles {
    folder: PathBuf,
    extension: &'static str,
    /// How many records have had each slug.
    counts: HashMap<String, u32>,
}

impl RecordFiles {
    pub(super) fn new(folder: &Path, extension: &'static str) -> Self {
        Self {
            folder: folder.to_owned(),
            extension,
            counts: HashMap::new(),
        }
    }

    /// The file for a record. Records that share an identifier get `-2`, `-3` and so on.
    fn path(&mut self, id: &str) -> Result<PathBuf, Error> {
        if self.counts.is_empty() {
            std::fs::create_dir_all(&self.folder).map_err(Error::write(&self.folder))?;
        }
        let slug = rdf::slug(id);
        let count = self.counts.entry(slug.clone()).or_default();
        *count += 1;
        let suffix = if *count > 1 {
            format!("-{count}")
        } else {
            String::new()
        };
        Ok(self
            .folder
            .join(format!("{slug}{suffix}.{}", self.extension)))
    }
}
