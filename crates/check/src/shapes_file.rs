//! Where shapes and ontologies come from.

use std::path::{Path, PathBuf};

use offprint_rdf::Prefixes;
use oxrdf::Triple;

/// A file of SHACL, of DCTAP or of an ontology: on a disk, or in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ShapesFile {
    /// A file on a disk.
    Path(PathBuf),
    /// The name that messages give a file, and its content.
    Bytes(String, Vec<u8>),
    /// A name, a graph whose blank nodes keep their labels, and the prefixes for messages to use.
    Graph(String, Vec<Triple>, Prefixes),
    /// As `Bytes`, of a file that another one imports. It is no part of the name of a profile.
    #[doc(hidden)]
    Import(String, Vec<u8>),
}

impl<P: Into<PathBuf>> From<P> for ShapesFile {
    fn from(path: P) -> Self {
        Self::Path(path.into())
    }
}

impl ShapesFile {
    pub(crate) fn at(paths: &[impl AsRef<Path>]) -> Vec<Self> {
        paths.iter().map(|path| path.as_ref().into()).collect()
    }

    /// Its path, if it is on a disk.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            _ => None,
        }
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Bytes(name, _) | Self::Graph(name, ..) | Self::Import(name, _) => name.clone(),
        }
    }
}
