//! Where results go.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anyhow::Context;

/// The file that `-o` names, or standard output.
pub(crate) fn open(path: Option<&Path>) -> anyhow::Result<Box<dyn Write + Send>> {
    let sink: Box<dyn Write + Send> = match file(path) {
        Some(path) => {
            let file = File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(path);
            let file = file.with_context(|| format!("cannot write {}", path.display()))?;
            Box::new(Replacing {
                is_stale: file.metadata()?.is_file(),
                file,
            })
        }
        None => Box::new(io::stdout()),
    };
    Ok(Box::new(BufWriter::with_capacity(1 << 16, sink)))
}

/// A file that keeps what it held until there is something to put in its place.
struct Replacing {
    file: File,
    is_stale: bool,
}

impl Replacing {
    fn emptied(&mut self) -> io::Result<&mut File> {
        if std::mem::take(&mut self.is_stale) {
            self.file.set_len(0)?;
        }
        Ok(&mut self.file)
    }
}

impl Write for Replacing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.emptied()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.emptied()?.flush()
    }
}

/// Whether results go to a terminal.
pub(crate) fn is_terminal(path: Option<&Path>) -> bool {
    file(path).is_none() && io::stdout().is_terminal()
}

/// Whether results should be coloured: on a terminal, unless the environment says otherwise.
pub(crate) fn is_coloured(path: Option<&Path>) -> bool {
    file(path).is_none()
        && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Whether the reader of our output went away, as `head` does.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

fn file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}
