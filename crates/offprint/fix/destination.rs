//! Where fixed files go.

use std::fs;
use std::io::{self, BufWriter, ErrorKind, IntoInnerError};
use std::path::{Path, PathBuf};

use offprint_input::{FixedFile, Inputs};

use crate::error::{Error, OptionsError};
use crate::output::ensure_outside;

pub(super) enum Destination {
    InPlace,
    /// A folder, where each file gets the path that it has below `root`.
    Folder {
        folder: PathBuf,
        root: PathBuf,
    },
}

impl Destination {
    pub(super) fn folder(inputs: &Inputs, folder: &Path) -> Result<Self, Error> {
        inputs.must_exist()?;
        if inputs.has_stream() {
            return Err(OptionsError::Pipe.into());
        }
        if folder.is_file() {
            return Err(OptionsError::NoFolder(folder.to_owned()).into());
        }
        ensure_outside(inputs.named_paths(), folder)?;
        let root = common_folder(inputs).map_err(Error::write(folder))?;
        Ok(Self::Folder {
            folder: folder.to_owned(),
            root,
        })
    }

    /// Writes a file, if that is called for, and returns where it is.
    pub(super) fn write(&self, file: &FixedFile) -> io::Result<PathBuf> {
        let path = file.path().ok_or(ErrorKind::NotFound)?;
        let permissions = path.metadata()?.permissions();
        if let Self::Folder { folder, root } = self {
            let source = absolute(path)?;
            let below = source
                .strip_prefix(root)
                .ok()
                .filter(|below| below.is_relative());
            let below =
                below.ok_or_else(|| io::Error::other("the inputs are on different drives"))?;
            let target = folder.join(below);
            fs::create_dir_all(target.parent().unwrap_or(folder))?;
            replace(&target, file, permissions)?;
            return Ok(target);
        }
        if file.is_changed() {
            if permissions.readonly() {
                let reason = "it is read-only; -o DIR writes a fixed copy";
                return Err(io::Error::new(ErrorKind::PermissionDenied, reason));
            }
            // A link stays a link.
            replace(&path.canonicalize()?, file, permissions)?;
        }
        Ok(path.to_owned())
    }
}

/// The deepest folder that holds every input, so that no two files get the same path below it.
fn common_folder(inputs: &Inputs) -> io::Result<PathBuf> {
    let mut common: Option<PathBuf> = None;
    for path in inputs.named_paths() {
        let mut folder = absolute(path)?;
        if path.is_file() {
            folder.pop();
        }
        let earlier = common.unwrap_or_else(|| folder.clone());
        let shared = folder
            .iter()
            .zip(&earlier)
            .take_while(|(own, other)| own == other);
        common = Some(shared.map(|(part, _)| part).collect());
    }
    Ok(common.unwrap_or_default())
}

/// An absolute path without `..`, which would lead out of the folder.
fn absolute(path: &Path) -> io::Result<PathBuf> {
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
fn replace(target: &Path, file: &FixedFile, permissions: fs::Permissions) -> io::Result<()> {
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
    tracing::info!(file = %target.display(), "written");
    Ok(())
}
