//! The extended attributes of a file, which hold its access control list, its tags and the like.

use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::Context;
use xattr::FileExt;

/// Gives a new file the extended attributes of the one that it is to replace.
pub(super) fn copy(old: &Path, new: &File) -> anyhow::Result<()> {
    let names = match xattr::list(old) {
        Ok(names) => names,
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Unsupported) => {
            return Ok(());
        }
        Err(error) => return Err(error).context("cannot list its extended attributes"),
    };
    for name in names {
        let context = || format!("cannot keep its extended attribute {}", name.display());
        let Some(value) = xattr::get(old, &name).with_context(context)? else {
            continue;
        };
        // The system gives a new file its security label, and may forbid setting even the same one.
        if new.get_xattr(&name).ok().flatten().as_ref() != Some(&value) {
            new.set_xattr(&name, &value).with_context(context)?;
        }
    }
    Ok(())
}
