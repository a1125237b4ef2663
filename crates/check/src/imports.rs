//! Files of RDF that belong to a check, such as shapes and ontologies, with what they import.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offprint_model::{Location, Source, Span};
use offprint_rdf::{Parser, Position, Prefixes, RdfSyntax, Resolver};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, NamedOrBlankNode, Term, Triple};

use crate::{ShapesFile, ShapesFileError};

pub(crate) const IMPORTS: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#imports");
const ONTOLOGY: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#Ontology");
const VERSION_IRI: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#versionIRI");
const DECLARE: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://www.w3.org/ns/shacl#declare");

/// The vocabularies that are imported by habit, and hold no shape.
const BUILT_IN: [&str; 5] = [
    "http://www.w3.org/1999/02/22-rdf-syntax-ns",
    "http://www.w3.org/2000/01/rdf-schema",
    "http://www.w3.org/2001/XMLSchema",
    "http://www.w3.org/2002/07/owl",
    "http://www.w3.org/ns/shacl",
];

/// How many bytes of the files beside an importing one are searched for an ontology.
const MOST_SEARCHED: u64 = 64 << 20;

const GZIP: &[u8] = b"\x1f\x8b";

pub(crate) struct RdfFile {
    pub(crate) source: Arc<Source>,
    pub(crate) triples: Vec<Triple>,
    /// For each triple.
    pub(crate) positions: Vec<Position>,
    pub(crate) prefixes: Prefixes,
    pub(crate) warnings: Vec<ShapesFileError>,
}

impl RdfFile {
    /// The ontologies that it says it is. One that it imports is only mentioned in it.
    fn ontologies(&self) -> Vec<&str> {
        let declared = self.triples.iter().filter_map(|triple| {
            let is_ontology = triple.predicate == rdf::TYPE && triple.object == ONTOLOGY.into();
            match (&triple.subject, &triple.object) {
                (_, Term::NamedNode(version)) if triple.predicate == VERSION_IRI => Some(version),
                (NamedOrBlankNode::NamedNode(name), _) if is_ontology => Some(name),
                _ => None,
            }
        });
        let imported: HashSet<_> = self.imported().collect();
        declared
            .map(|iri| plain(iri.as_str()))
            .filter(|iri| !imported.contains(iri))
            .collect()
    }

    /// What it imports, apart from an ontology that imports itself.
    fn imported(&self) -> impl Iterator<Item = &str> {
        let imports = self.triples.iter().filter(|triple| {
            triple.predicate == IMPORTS && triple.object.as_ref() != triple.subject.as_ref().into()
        });
        imports.filter_map(|triple| import_iri(&triple.object).map(plain))
    }

    /// Whether it declares prefixes for SHACL under this name.
    fn declares_prefixes_as(&self, iri: &str) -> bool {
        self.triples.iter().any(|triple| {
            triple.predicate == DECLARE
                && matches!(&triple.subject, NamedOrBlankNode::NamedNode(name) if plain(name.as_str()) == iri)
        })
    }

    fn imports(&self) -> Vec<(String, Location)> {
        let triples = self.triples.iter().zip(&self.positions);
        let import = |(triple, position): (&Triple, &Position)| {
            let iri = import_iri(&triple.object)?;
            let at = self.source.locate(Span::new(position.object.clone()));
            Some((iri.to_owned(), at))
        };
        triples
            .filter(|(triple, _)| triple.predicate == IMPORTS)
            .filter_map(import)
            .collect()
    }
}

/// Reads files that make one graph together, and keeps their blank nodes apart.
pub(crate) struct Loader {
    /// What the files are, for messages and for the labels of blank nodes.
    role: &'static str,
    resolver: Resolver,
    files: Vec<RdfFile>,
    /// The real paths of the files.
    loaded: HashSet<PathBuf>,
    /// The imports that need no further file.
    settled: HashSet<String>,
}

impl Loader {
    /// A loader that may look for imports in the folders of `files`.
    pub(crate) fn new(role: &'static str, resolver: &Resolver, files: &[ShapesFile]) -> Self {
        let paths = files.iter().filter_map(ShapesFile::path);
        Self {
            role,
            resolver: resolver.clone().within(paths),
            files: Vec::new(),
            loaded: HashSet::new(),
            settled: BUILT_IN.into_iter().map(str::to_owned).collect(),
        }
    }

    /// The name and the content of a file.
    fn read(&self, path: &Path) -> Result<(String, Vec<u8>), ShapesFileError> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| {
            let message = format!("cannot read the {}: {error}", self.role);
            ShapesFileError::new(Location::file(name.as_str()), message).caused_by(error)
        })?;
        if bytes.starts_with(GZIP) {
            let message = format!(
                "cannot read the {} from a gzip file; unpack it first",
                self.role
            );
            return Err(ShapesFileError::new(Location::file(name.as_str()), message));
        }
        Ok((name, bytes))
    }

    /// Adds a file as RDF, unless `is_taken` has another use for its name and content.
    pub(crate) fn add_unless(
        &mut self,
        file: &ShapesFile,
        is_taken: impl FnOnce(&str, &[u8]) -> Result<bool, ShapesFileError>,
    ) -> Result<(), ShapesFileError> {
        let from_disk;
        let (name, bytes) = match file {
            ShapesFile::Path(path) => {
                from_disk = self.read(path)?;
                (&from_disk.0, &from_disk.1)
            }
            ShapesFile::Bytes(name, bytes) | ShapesFile::Import(name, bytes) => (name, bytes),
            ShapesFile::Graph(name, triples, prefixes) => {
                self.push(RdfFile {
                    source: Arc::new(Source::new(name.as_str(), "")),
                    triples: triples.clone(),
                    positions: vec![Position::default(); triples.len()],
                    prefixes: prefixes.clone(),
                    warnings: Vec::new(),
                });
                return Ok(());
            }
        };
        if is_taken(name, bytes)? {
            return Ok(());
        }
        self.add(name, bytes)
    }

    fn add(&mut self, name: &str, bytes: &[u8]) -> Result<(), ShapesFileError> {
        self.push(self.parse(name, bytes)?);
        self.loaded.extend(Path::new(name).canonicalize());
        Ok(())
    }

    fn push(&mut self, file: RdfFile) {
        self.settled
            .extend(file.ontologies().into_iter().map(str::to_owned));
        self.files.push(file);
    }

    /// The files, followed by all that they import. An import that is not found gets a warning.
    pub(crate) fn finish(mut self) -> Result<Vec<RdfFile>, ShapesFileError> {
        if self.resolver.ignores_imports() {
            return Ok(self.files);
        }
        let given = self.files.len();
        let mut missing = Vec::new();
        let mut index = 0;
        while let Some(file) = self.files.get(index) {
            for (iri, at) in file.imports() {
                if !self.import(&iri, &at.file)? {
                    missing.push((index, iri, at));
                }
            }
            index += 1;
        }
        for (index, iri, at) in missing {
            // A later file may have turned out to be it.
            if self.settled.insert(plain(&iri).to_owned()) && !self.is_among(given, plain(&iri)) {
                let message = self.resolver.advice("the import", &iri, &at.file);
                self.files[index]
                    .warnings
                    .push(ShapesFileError::new(at, message));
            }
        }
        Ok(self.files)
    }

    /// Adds the file that `document` imports, unless it is there. Returns false if it has none.
    fn import(&mut self, iri: &str, document: &str) -> Result<bool, ShapesFileError> {
        let path = match self.resolver.find(iri, document) {
            Some(path) => path,
            None if self.settled.contains(plain(iri)) => return Ok(true),
            None => match self.neighbour_that_declares(iri, document) {
                Some(path) => path,
                None => return Ok(false),
            },
        };
        if self.resolver.copy(iri).is_some() {
            self.resolver = self.resolver.clone().within([&path]);
        }
        if !path
            .canonicalize()
            .is_ok_and(|real| self.loaded.contains(&real))
        {
            let (name, bytes) = self.read(&path)?;
            self.add(&name, &bytes)?;
        }
        Ok(true)
    }

    /// Whether one of the first `given` files, which the caller named, is an import that no file
    /// declares. A file name stands for one import only.
    fn is_among(&self, given: usize, iri: &str) -> bool {
        let name = last_segment(iri);
        let mut open: HashSet<_> = self.files.iter().flat_map(RdfFile::imported).collect();
        let mut namesakes = 0;
        for file in &self.files[..given] {
            if file.imported().any(|import| import == iri) {
                continue;
            }
            if file.declares_prefixes_as(iri) {
                return true;
            }
            let is_taken = file.ontologies().iter().any(|own| open.contains(own));
            let has_name = Path::new(&**file.source.file()).file_name() == Some(name.as_ref());
            namesakes += usize::from(has_name && !is_taken);
        }
        for own in self.files.iter().flat_map(RdfFile::ontologies) {
            open.remove(own);
        }
        open.retain(|import| last_segment(import) == name && self.resolver.copy(import).is_none());
        namesakes >= open.len().max(1)
    }

    /// The file beside `document` that says it is this ontology, if just one does.
    fn neighbour_that_declares(&self, iri: &str, document: &str) -> Option<PathBuf> {
        let mut allowance = MOST_SEARCHED;
        let mut fits = |path: &PathBuf| {
            let left = path
                .metadata()
                .ok()
                .and_then(|file| allowance.checked_sub(file.len()));
            left.inspect(|left| allowance = *left).is_some()
        };
        let declares = |path: &PathBuf| {
            let Ok((name, bytes)) = self.read(path) else {
                return false;
            };
            memchr::memmem::find(&bytes, b"Ontology").is_some()
                && self
                    .parse(&name, &bytes)
                    .is_ok_and(|file| file.ontologies().contains(&plain(iri)))
        };
        let neighbours = self.resolver.neighbours(document, has_rdf_extension);
        let mut found = neighbours
            .into_iter()
            .filter(|path| fits(path) && declares(path));
        found.next().filter(|_| found.next().is_none())
    }

    fn parse(&self, name: &str, bytes: &[u8]) -> Result<RdfFile, ShapesFileError> {
        let (source, _) = offprint_syntax::decode(name, bytes);
        let fault = |error: &offprint_rdf::ParseError| {
            ShapesFileError::new(
                source.locate(Span::new(error.range.clone())),
                &error.message,
            )
        };
        let mut triples = Vec::new();
        let mut positions = Vec::new();
        let parsed = Parser::new(RdfSyntax::detect(source.text()))
            .with_resolver(&self.resolver, name)
            .with_blank_prefix(&format!("{}{}-", self.role, self.files.len()))
            .parse(source.text(), |quad, at| {
                triples.push(Triple::from(quad.into_owned()));
                positions.push(at.clone());
            })
            .map_err(|error| fault(&error).caused_by(error))?;
        Ok(RdfFile {
            warnings: parsed.remarks.iter().map(fault).collect(),
            source: Arc::new(source),
            triples,
            positions,
            prefixes: parsed.prefixes,
        })
    }
}

fn import_iri(object: &Term) -> Option<&str> {
    match object {
        Term::NamedNode(iri) => Some(iri.as_str()),
        Term::Literal(text) => Some(text.value()),
        _ => None,
    }
}

fn last_segment(iri: &str) -> &str {
    iri.rsplit('/').next().unwrap_or_default()
}

/// An ontology is named with and without the last character of its namespace.
fn plain(iri: &str) -> &str {
    iri.trim_end_matches(['/', '#'])
}

fn has_rdf_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    extension == "owl" || RdfSyntax::from_extension(&extension).is_some()
}
