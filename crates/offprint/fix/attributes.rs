//! The extended attributes of a file, which hold its access control list, its tags and the like.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

use xattr::FileExt;

/// An extended attribute that the new file could not be given.
#[derive(Debug, thiserror::Error)]
#[error("cannot keep its extended attribute {}", name.display())]
struct AttributeError {
    name: std::ffi::OsString,
    source: io::Error,
}

/// Gives a new file the extended attributes of the one that it is to replace.
pub(super) fn copy(old: &Path, new: &File) -> io::Result<()> {
    let names = match xattr::list(old) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Unsupported) => {
            return Ok(());
        }
        names => names?,
    };
    for name in names {
        let copied = xattr::get(old, &name).and_then(|value| match value {
            // The system gives a new file its security label, and may forbid setting even the same one.
            Some(value) if new.get_xattr(&name).ok().flatten().as_ref() != Some(&value) => {
                new.set_xattr(&name, &value)
            }
            _ => Ok(()),
        });
        copied.map_err(|source| io::Error::new(source.kind(), AttributeError { name, source }))?;
    }
    Ok(())
}
