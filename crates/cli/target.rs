//! The syntaxes that `convert` writes: those of RDF and those of records.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use offprint_model::Record;
use offprint_rdf as rdf;
use offprint_syntax::{self as syntax, Losses};

use crate::output;

/// What records are written with.
pub(crate) trait Target: Sync {
    type Rendered: Send;
    type Stream;

    /// The text of one record. This runs on all cores.
    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered;
    fn open(&self, out: Box<dyn Write + Send>) -> Self::Stream;
    fn write(stream: &mut Self::Stream, record: Self::Rendered) -> io::Result<()>;
    fn finish(stream: Self::Stream) -> io::Result<Losses>;
}

impl Target for rdf::Writer {
    type Rendered = rdf::Rendered;
    type Stream = rdf::Stream<Box<dyn Write + Send>>;

    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered {
        let rendered = self.render(record);
        rendered
            .losses()
            .for_each(|(property, what)| losses.add(property, what));
        rendered
    }

    fn open(&self, out: Box<dyn Write + Send>) -> Self::Stream {
        self.stream(out)
    }

    fn write(stream: &mut Self::Stream, record: Self::Rendered) -> io::Result<()> {
        stream.write(record)
    }

    fn finish(stream: Self::Stream) -> io::Result<Losses> {
        stream.finish().map(|()| Losses::default())
    }
}

impl Target for syntax::Writer {
    type Rendered = syntax::Rendered;
    type Stream = syntax::Stream<Box<dyn Write + Send>>;

    fn render(&self, record: &Record, losses: &mut Losses) -> Self::Rendered {
        Self::render(*self, record, losses)
    }

    fn open(&self, out: Box<dyn Write + Send>) -> Self::Stream {
        self.stream(out)
    }

    fn write(stream: &mut Self::Stream, record: Self::Rendered) -> io::Result<()> {
        stream.write(record)
    }

    fn finish(stream: Self::Stream) -> io::Result<Losses> {
        stream.finish()
    }
}

/// A folder that gets a file for each record, named by a hash of the record's identifier.
pub(crate) struct Files {
    folder: PathBuf,
    extension: &'static str,
    taken: HashMap<String, u32>,
}

impl Files {
    pub(crate) fn new(folder: &Path, extension: &'static str) -> Self {
        Self {
            folder: folder.to_owned(),
            extension,
            taken: HashMap::new(),
        }
    }

    /// Opens the file for a record. Records that share an identifier get `-2`, `-3` and so on.
    pub(crate) fn open(&mut self, id: &str) -> anyhow::Result<Box<dyn Write + Send>> {
        if self.taken.is_empty() {
            std::fs::create_dir_all(&self.folder)
                .with_context(|| format!("cannot make {}", self.folder.display()))?;
        }
        let slug = rdf::slug(id);
        let count = self.taken.entry(slug.clone()).or_default();
        *count += 1;
        let suffix = if *count > 1 {
            format!("-{count}")
        } else {
            String::new()
        };
        output::open(Some(
            &self
                .folder
                .join(format!("{slug}{suffix}.{}", self.extension)),
        ))
    }
}
