//! Writing files without destroying what is read, or what was there for nothing.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, OptionsError};

/// A file that keeps what it held until there is something to put in its place.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    is_stale: bool,
}

impl OutputFile {
    /// Opens or makes the file. It is emptied by the first write or flush.
    ///
    /// # Errors
    ///
    /// If it cannot be written.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let file = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(path);
        let file = file.map_err(Error::write(path))?;
        let is_stale = file.metadata().map_err(Error::write(path))?.is_file();
        Ok(Self { file, is_stale })
    }

    fn emptied(&mut self) -> io::Result<&mut File> {
        if std::mem::take(&mut self.is_stale) {
            self.file.set_len(0)?;
        }
        Ok(&mut self.file)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.emptied()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.emptied()?.flush()
    }
}

/// Makes sure that `output` is none of `inputs`, and inside none of them.
///
/// # Errors
///
/// If what is written there could destroy an input, or be read as a part of it.
pub fn ensure_outside(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    output: &Path,
) -> Result<(), Error> {
    let absolute = std::path::absolute(output).map_err(Error::write(output))?;
    let Some(real) = absolute
        .ancestors()
        .find_map(|path| path.canonicalize().ok())
    else {
        return Ok(());
    };
    for input in inputs {
        let input = input.as_ref();
        if input
            .canonicalize()
            .is_ok_and(|input| real.starts_with(input))
        {
            let error = OptionsError::OutputInInput {
                output: output.into(),
                input: input.into(),
            };
            return Err(error.into());
        }
    }
    Ok(())
}

/// Whether a path for the output stands for a folder: it is one, or ends with a separator.
pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}
