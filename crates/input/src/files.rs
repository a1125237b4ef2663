//! Files and folders.

use std::fs::File;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::Error;
use crate::archive::{Origin, Unpacker, is_passed_over};

/// The files in a folder and below it, in name order.
pub(crate) fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, Error>> {
    let entries = WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter();
    let entries = entries.filter_entry(|entry| {
        entry.depth() == 0 || !is_passed_over(&entry.file_name().to_string_lossy())
    });
    entries.filter_map(move |entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| Ok(entry.into_path())),
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            Some(Err(Error {
                path,
                source: error.into_io_error()?,
            }))
        }
    })
}

pub(crate) fn visit(
    path: &Path,
    unpacker: &mut Unpacker<'_, '_>,
) -> Result<ControlFlow<()>, Error> {
    if !path.is_dir() {
        return visit_file(path, Origin::Named, unpacker);
    }
    Ok(walk(path).try_for_each(|path| {
        let visited = path.and_then(|path| visit_file(&path, Origin::Found, unpacker));
        visited.unwrap_or_else(|error| unpacker.fail(&error.path.to_string_lossy(), &error.source))
    }))
}

pub(crate) fn visit_file(
    path: &Path,
    origin: Origin,
    unpacker: &mut Unpacker<'_, '_>,
) -> Result<ControlFlow<()>, Error> {
    let name = path.to_string_lossy();
    let mut file = File::open(path).map_err(Error::at(path))?;
    // A pipe, such as the shell makes for `<(…)`, cannot be wound back.
    Ok(if origin == Origin::Found || path.is_file() {
        unpacker.file(&name, file, origin, 0)
    } else {
        unpacker.stream(&name, &mut file, origin, 0)
    })
}
