//! A graph that is mixed into each input.

use std::path::Path;
use std::sync::Arc;

use offprint_model::Span;
use offprint_rdf::Resolver;
use offprint_shacl::DatasetBuilder;
use oxrdf::Triple;

use super::places::{Places, TextPlaces};
use crate::imports::Loader;
use crate::{ShapesFile, ShapesFileError};

/// Triples, such as those of `rdfs:subClassOf`, that the user's shapes see beside each input.
#[derive(Debug)]
pub struct Ontology {
    pub(crate) triples: DatasetBuilder,
    pub(super) places: Places,
    warnings: Vec<ShapesFileError>,
}

impl Ontology {
    /// Reads files of RDF as one graph, with what they import.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed.
    pub fn open(paths: &[impl AsRef<Path>], resolver: &Resolver) -> Result<Self, ShapesFileError> {
        Self::read(&ShapesFile::at(paths), resolver)
    }

    /// As [`Ontology::open`], for files that may be in memory.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed.
    pub fn read(files: &[ShapesFile], resolver: &Resolver) -> Result<Self, ShapesFileError> {
        let mut loader = Loader::new("ontology", resolver, files);
        for file in files {
            loader.add_unless(file, |_, _| Ok(false))?;
        }
        let mut ontology = Self {
            triples: DatasetBuilder::new(),
            places: Places::default(),
            warnings: Vec::new(),
        };
        for file in loader.finish()? {
            let spans = file.positions.into_iter();
            let spans = spans.map(|at| [at.subject, at.predicate, at.object].map(Span::new));
            let places = if file.source.text().is_empty() {
                TextPlaces::Nowhere(Arc::clone(file.source.file()), file.triples.len())
            } else {
                TextPlaces::Spans(Arc::clone(&file.source), spans.collect())
            };
            ontology.places.append(&places.into());
            ontology
                .triples
                .extend(file.triples.iter().map(Triple::as_ref));
            ontology.warnings.extend(file.warnings);
        }
        Ok(ontology)
    }

    /// What was read past in the files, such as an import that was not found.
    pub fn warnings(&self) -> &[ShapesFileError] {
        &self.warnings
    }
}
