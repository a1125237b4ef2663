//! Where results go.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// Writes a line to standard output. Unlike `println!`, it does not panic on a closed pipe.
pub(crate) fn print(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

/// The file that `-o` names, unless that is standard output.
pub(crate) fn file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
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
