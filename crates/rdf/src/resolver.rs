//! The local files that stand for what a document names by URL.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxiri::Iri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::iri::{RELATIVE, has_scheme};

/// Finds the files of JSON-LD contexts and of `owl:imports`. Nothing is ever fetched.
///
/// A URL needs a local copy. A relative reference is looked for beside the document that makes it,
/// but only inside the folders of the files that the caller named.
///
/// ```
/// use offprint_rdf::Resolver;
///
/// let resolver = Resolver::new().with_copy("https://port.example/context", "port.jsonld");
/// assert!(resolver.copies().eq(["port.jsonld"]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Resolver {
    copies: Arc<BTreeMap<String, PathBuf>>,
    /// The files and folders that the caller named.
    named: Arc<Vec<PathBuf>>,
    /// The content of the copies that are on no disk, by their paths.
    held: Arc<BTreeMap<PathBuf, Vec<u8>>>,
    ignores_imports: bool,
    bases_on_files: bool,
}

impl Resolver {
    /// A resolver without any copy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads `file` wherever a document names `url`, with or without a final `/` or `#`.
    #[must_use]
    pub fn with_copy(mut self, url: &str, file: impl Into<PathBuf>) -> Self {
        Arc::make_mut(&mut self.copies).insert(key(url).to_owned(), file.into());
        self
    }

    /// Takes this for the content of the copy at `file`, which need not exist.
    #[doc(hidden)]
    #[must_use]
    pub fn holding(mut self, file: impl Into<PathBuf>, content: Vec<u8>) -> Self {
        Arc::make_mut(&mut self.held).insert(file.into(), content);
        self
    }

    /// Whether shapes and ontologies are read without what they name in `owl:imports`.
    #[must_use]
    pub fn ignoring_imports(mut self, ignores_imports: bool) -> Self {
        self.ignores_imports = ignores_imports;
        self
    }

    /// Whether relative IRIs are resolved against the `file:` URL of their document, as most RDF
    /// libraries do it. What is no file gets that of the working folder.
    #[must_use]
    pub fn basing_on_files(mut self, bases_on_files: bool) -> Self {
        self.bases_on_files = bases_on_files;
        self
    }

    /// The base of a document, if it is to have one.
    pub(crate) fn base_of(&self, document: &str) -> Option<String> {
        const KEPT: &AsciiSet = &NON_ALPHANUMERIC
            .remove(b'/')
            .remove(b':')
            .remove(b'.')
            .remove(b'-')
            .remove(b'_')
            .remove(b'~');
        if !self.bases_on_files {
            return None;
        }
        let is_file = Path::new(document).is_file();
        let path = std::path::absolute(if is_file { document } else { "./" }).ok()?;
        let path = path
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/");
        let path = utf8_percent_encode(path.trim_start_matches('/'), KEPT);
        // Resolving takes the `..` out.
        let url = Iri::parse_unchecked("file:///").resolve_unchecked(&format!("/{path}"));
        Some(url.into_inner())
    }

    /// Whether `owl:imports` is passed over.
    #[doc(hidden)]
    pub fn ignores_imports(&self) -> bool {
        self.ignores_imports
    }

    /// Opens a file that [`Resolver::find`] gave.
    pub(crate) fn open(&self, file: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self.held.get(file) {
            Some(content) => Box::new(content.as_slice()),
            None => Box::new(std::fs::File::open(file)?),
        })
    }

    /// The files that stand for URLs.
    pub fn copies(&self) -> impl Iterator<Item = &Path> {
        self.copies.values().map(PathBuf::as_path)
    }

    /// Allows reading in these folders, and in the folders of these files.
    #[doc(hidden)]
    #[must_use]
    pub fn within(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let paths = paths.into_iter().map(|path| path.as_ref().to_owned());
        Arc::make_mut(&mut self.named).extend(paths);
        self
    }

    /// The copy that the caller gave for an IRI.
    #[doc(hidden)]
    pub fn copy(&self, iri: &str) -> Option<&Path> {
        self.copies.get(key(as_written(iri))).map(PathBuf::as_path)
    }

    /// The file for an IRI that stands in `document`.
    #[doc(hidden)]
    pub fn find(&self, iri: &str, document: &str) -> Option<PathBuf> {
        if let Some(copy) = self.copy(iri) {
            return Some(copy.to_owned());
        }
        let reference = as_written(iri);
        let reference = reference.strip_prefix("file://").unwrap_or(reference);
        if has_scheme(reference) || reference.starts_with("//") {
            return None;
        }
        let path = folder_of(document)?.join(decoded_path(reference)?);
        self.may_read(&path).then_some(path)
    }

    /// The files in the folder of `document` that are `wanted` and may be read, in name order.
    #[doc(hidden)]
    pub fn neighbours(&self, document: &str, wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let Some(folder) = folder_of(document) else {
            return Vec::new();
        };
        let entries = Path::new(".").join(folder).read_dir().into_iter().flatten();
        let mut files: Vec<_> = entries
            .flatten()
            .map(|entry| folder.join(entry.file_name()))
            .filter(|path| wanted(path) && self.may_read(path))
            .collect();
        files.sort();
        files
    }

    /// A sentence on why `what`, such as "the import", was not found, with the option to add.
    #[doc(hidden)]
    pub fn advice(&self, what: &str, iri: &str, document: &str) -> String {
        let url = as_written(iri);
        if !has_scheme(url) || url.starts_with("file:") {
            return format!(
                "{what} <{url}> is no file in the folders that were named; add --resolve {}",
                shell_word(&format!("{url}=FILE"))
            );
        }
        // A name is too little to go by, so a file of the same name is only suggested.
        let name = url.rsplit('/').next().unwrap_or_default();
        match self.find(name, document) {
            Some(file) => format!(
                "{what} <{url}> is not fetched; if the file of that name is a copy, add --resolve {}",
                shell_word(&format!("{url}={}", file.display()))
            ),
            None => format!(
                "{what} <{url}> is not fetched; save a copy, and add --resolve {}",
                shell_word(&format!("{url}=FILE"))
            ),
        }
    }

    /// Whether a path leads, through any links, to a plain file in a folder that was named.
    fn may_read(&self, path: &Path) -> bool {
        let Some(file) = path.canonicalize().ok().filter(|file| file.is_file()) else {
            return false;
        };
        self.named.iter().any(|named| {
            let folder = match named.parent() {
                Some(parent) if !named.is_dir() => parent,
                _ => named,
            };
            let folder = Path::new(".").join(folder).canonicalize();
            folder.is_ok_and(|folder| file.starts_with(folder))
        })
    }
}

fn key(url: &str) -> &str {
    url.trim_start_matches("./").trim_end_matches(['/', '#'])
}

/// An IRI, or the relative reference that it stands for.
fn as_written(iri: &str) -> &str {
    iri.strip_prefix(RELATIVE).unwrap_or(iri)
}

/// The folder of a document that is a file. A stream or a member of an archive has none.
fn folder_of(document: &str) -> Option<&Path> {
    let path = Path::new(document);
    path.parent().filter(|_| path.is_file())
}

fn decoded_path(reference: &str) -> Option<PathBuf> {
    let path = reference.split(['?', '#']).next()?;
    Some(percent_decode_str(path).decode_utf8().ok()?.as_ref().into())
}

/// Quotes what a shell would otherwise interpret, since the option is there to be pasted.
fn shell_word(word: &str) -> String {
    if word
        .chars()
        .all(|c| c.is_alphanumeric() || "%+,-./:=@_".contains(c))
    {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
