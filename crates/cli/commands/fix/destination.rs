//! Where fixed files go.

use std::fs;
use std::io::{BufWriter, IntoInnerError};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use offprint_input::FixedFile;

use crate::source::Files;

pub(super) enum Destination {
    InPlace,
    /// Standard output, for an input that is a pipe.
    Pipe,
    /// A folder, where each file gets the path that it has below `root`.
    Folder {
        folder: PathBuf,
        root: PathBuf,
    },
}

impl Destination {
    pub(super) fn new(files: &Files, folder: Option<&Path>) -> anyhow::Result<Self> {
        files.must_exist()?;
        let is_pipe = |path: &PathBuf| path == Path::new("-") || !path.is_file() && !path.is_dir();
        if files.paths().iter().any(is_pipe) {
            ensure!(
                files.paths().len() == 1 && folder.is_none(),
                "what comes from a pipe goes to standard output; give it alone and without -o"
            );
            return Ok(Self::Pipe);
        }
        let Some(folder) = folder else {
            return Ok(Self::InPlace);
        };
        ensure!(
            !folder.is_file(),
            "{} is a file, and -o takes a folder",
            folder.display()
        );
        files.must_lie_outside(folder)?;
        // The deepest folder that holds every input, so that no two files get the same path.
        let mut root: Option<PathBuf> = None;
        for path in files.paths() {
            let mut own = absolute(path)?;
            if path.is_file() {
                own.pop();
            }
            let shared = |root: PathBuf| {
                own.iter()
                    .zip(&root)
                    .take_while(|(a, b)| a == b)
                    .map(|(a, _)| a)
                    .collect()
            };
            root = Some(root.map_or_else(|| own.clone(), shared));
        }
        Ok(Self::Folder {
            folder: folder.to_owned(),
            root: root.unwrap_or_default(),
        })
    }

    pub(super) fn is_pipe(&self) -> bool {
        matches!(self, Self::Pipe)
    }

    /// Writes a file that was read from `path`, if that is called for, and returns where it is.
    pub(super) fn write(&self, file: &FixedFile, path: &Path) -> anyhow::Result<PathBuf> {
        let permissions = path.metadata()?.permissions();
        if let Self::Folder { folder, root } = self {
            let below = absolute(path)?.strip_prefix(root)?.to_owned();
            ensure!(below.is_relative(), "the inputs are on different drives");
            let target = folder.join(below);
            let parent = target.parent().unwrap_or(folder);
            fs::create_dir_all(parent)
                .with_context(|| format!("cannot make {}", parent.display()))?;
            replace(&target, file, permissions)?;
            return Ok(target);
        }
        if file.is_changed() {
            ensure!(
                !permissions.readonly(),
                "it is read-only; -o DIR writes a fixed copy"
            );
            // A link stays a link.
            replace(&path.canonicalize()?, file, permissions)?;
        }
        Ok(path.to_owned())
    }
}

/// An absolute path without `..`, which would lead out of the folder.
fn absolute(path: &Path) -> std::io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for part in &std::path::absolute(path)? {
        if part == ".." {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    Ok(plain)
}

/// Writes beside the target and then renames, so that nobody ever sees half a file.
fn replace(target: &Path, file: &FixedFile, permissions: fs::Permissions) -> anyhow::Result<()> {
    let folder = target.parent().unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new()
        .prefix(".offprint-")
        .tempfile_in(folder)?;
    let mut out = BufWriter::new(temporary.as_file());
    file.write(&mut out)?;
    let written = out.into_inner().map_err(IntoInnerError::into_error)?;
    #[cfg(unix)]
    if let Ok(old) = target.metadata() {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only the superuser may give a file away. For others it becomes their own.
        _ = fchown(written, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(written, None, Some(old.gid())));
    }
    #[cfg(unix)]
    super::attributes::copy(target, written)?;
    written.set_permissions(permissions)?;
    if target.exists() {
        written.sync_all()?;
    }
    temporary.persist(target)?;
    Ok(())
}
