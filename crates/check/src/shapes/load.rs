//! From files to compiled shapes, with the place of whatever is wrong in them.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use offprint_model::{Location, Source, Span};
use offprint_rdf::{Parser, Prefixes, RdfSyntax, Resolver};
use offprint_shacl::{Inference, Shapes, ShapesError};
use offprint_vocab::PREFIXES;
use oxrdf::{Graph, NamedOrBlankNode, TermRef, Triple};

use super::ShapeSet;
use crate::annotations::{FIX, rule_id};
use crate::imports::{IMPORTS, Loader, RdfFile};
use crate::{Profile, ShapesFile, ShapesFileError, dctap, fix};

/// The triples of one file of SHACL, or of all tables, with the places that they come from.
struct Document {
    triples: Vec<Triple>,
    places: Places,
    prefixes: Prefixes,
    warnings: Vec<ShapesFileError>,
}

enum Places {
    /// For each triple.
    Spans(Arc<Source>, Vec<Span>),
    /// For each shape.
    Rows(HashMap<NamedOrBlankNode, Location>),
}

impl ShapeSet {
    /// Reads and compiles files of SHACL or DCTAP, which are taken together as one shapes graph.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed, or a shape is ill-formed.
    pub fn open(paths: &[impl AsRef<Path>]) -> Result<Self, ShapesFileError> {
        Self::open_with(paths, &Resolver::new(), &[])
    }

    /// As [`ShapeSet::open`], with local copies of what the files import or use as a context, and
    /// with the inference that data is to go through before it is validated.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed, or a shape is ill-formed.
    pub fn open_with(
        paths: &[impl AsRef<Path>],
        resolver: &Resolver,
        inference: &[Inference],
    ) -> Result<Self, ShapesFileError> {
        Self::read(&ShapesFile::at(paths), resolver, inference)
    }

    /// Compiles shapes from the content of one file.
    ///
    /// # Errors
    ///
    /// If it cannot be parsed, or a shape is ill-formed.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ShapesFileError> {
        let file = ShapesFile::Bytes(name.to_owned(), bytes.to_vec());
        Self::read(&[file], &Resolver::new(), &[])
    }

    pub(crate) fn built_in(name: &str, basis: Option<Profile>) -> Self {
        let turtle = offprint_shapes::turtle(name).expect("the name of built-in shapes");
        let mut graph = Graph::new();
        let parsed =
            Parser::new(RdfSyntax::Turtle).parse(&turtle, |quad, _| _ = graph.insert(quad));
        parsed.expect("the built-in shapes are Turtle");
        let compiled = Shapes::new(graph, PREFIXES.iter().copied());
        let compiled = compiled.expect("the built-in shapes are well-formed");
        Self {
            name: name.to_owned(),
            compiled,
            table: None,
            basis,
            turtle,
            warnings: Vec::new(),
        }
    }

    /// As [`ShapeSet::open_with`], for files that may be in memory.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed, or a shape is ill-formed.
    pub fn read(
        files: &[ShapesFile],
        resolver: &Resolver,
        inference: &[Inference],
    ) -> Result<Self, ShapesFileError> {
        let (documents, table) = Document::read_all(files, resolver)?;
        let documents = &documents;
        let given = files
            .iter()
            .filter(|file| !matches!(file, ShapesFile::Import(..)));
        let given: Vec<_> = given.map(ShapesFile::name).collect();
        let first = given.first().map_or("shapes", String::as_str);
        let fault = |error: &ShapesError| {
            ShapesFileError::new(
                locate(documents, error).unwrap_or_else(|| Location::file(first)),
                error.to_string(),
            )
        };
        let triples = || {
            documents
                .iter()
                .flat_map(|d| &d.triples)
                .map(Triple::as_ref)
        };
        let is_shacl = |term: TermRef<'_>| matches!(term, TermRef::NamedNode(iri) if iri.as_str().starts_with("http://www.w3.org/ns/shacl#"));
        if !triples().any(|triple| is_shacl(triple.predicate.into()) || is_shacl(triple.object)) {
            let mut message = "this holds no SHACL, so nothing would be checked".to_owned();
            for warning in documents.iter().flat_map(|document| &document.warnings) {
                message.extend(["\n  ", &warning.to_string()]);
            }
            return Err(ShapesFileError::new(Location::file(first), message));
        }
        let declared = documents.iter().flat_map(|document| &document.prefixes);
        let declared: Vec<_> = declared.map(|(p, ns)| (p.as_str(), ns.as_str())).collect();
        let is_free =
            |(prefix, ns): &(&str, &str)| declared.iter().all(|d| d.0 != *prefix && d.1 != *ns);
        let prefixes = declared
            .iter()
            .copied()
            .chain(PREFIXES.iter().copied().filter(is_free));
        let compiled = Shapes::with_inference(triples().collect(), prefixes, inference)
            .map_err(|error| fault(&error).caused_by(error))?;
        let warnings = documents
            .iter()
            .flat_map(|document| document.warnings.clone());
        let warnings = warnings.chain(documents.iter().flat_map(Document::unknown_fixes));
        // Only the loader knows which imports it has found.
        let is_news = |warning: &&ShapesError| warning.predicate != Some(IMPORTS.into());
        let warnings = warnings
            .chain(compiled.warnings().iter().filter(is_news).map(fault))
            .collect();
        let names: Vec<_> = given.iter().map(|name| file_name(name)).collect();
        let turtle = offprint_rdf::write_turtle(triples(), &declared);
        let basis = basis(compiled.graph());
        Ok(Self {
            name: names.join("+"),
            compiled,
            table,
            basis,
            turtle,
            warnings,
        })
    }
}

impl Document {
    /// The tables make one document, since one may use the prefixes and shapes of another.
    fn read_all(
        files: &[ShapesFile],
        resolver: &Resolver,
    ) -> Result<(Vec<Self>, Option<dctap::TableProfile>), ShapesFileError> {
        let mut sheets = Vec::new();
        let mut first_table = None;
        let mut loader = Loader::new("shapes", resolver, files);
        for file in files {
            loader.add_unless(file, |name, bytes| {
                let Some(more) = dctap::sheets(name, bytes)? else {
                    return Ok(false);
                };
                sheets.extend(more);
                first_table.get_or_insert_with(|| name.to_owned());
                Ok(true)
            })?;
        }
        let mut documents: Vec<_> = loader.finish()?.into_iter().map(Self::of_file).collect();
        let Some(name) = first_table else {
            return Ok((documents, None));
        };
        let dctap::Translation {
            triples,
            prefixes,
            rows,
            profile,
            warnings,
        } = dctap::translate(&name, &sheets)?;
        documents.push(Self {
            triples,
            places: Places::Rows(rows),
            prefixes,
            warnings,
        });
        Ok((documents, Some(profile)))
    }

    fn of_file(file: RdfFile) -> Self {
        let spans = file.positions.into_iter().map(|at| Span::new(at.predicate));
        Self {
            triples: file.triples,
            places: Places::Spans(file.source, spans.collect()),
            prefixes: file.prefixes,
            warnings: file.warnings,
        }
    }

    /// A warning for each `offprint:fix` that names no fix.
    fn unknown_fixes(&self) -> impl Iterator<Item = ShapesFileError> {
        let named = self
            .triples
            .iter()
            .enumerate()
            .filter(|(_, triple)| triple.predicate == FIX);
        named.filter_map(|(index, triple)| {
            let name = match triple.object.as_ref() {
                TermRef::Literal(name) => name.value(),
                _ => "",
            };
            if fix::names().any(|known| known == name) {
                return None;
            }
            let hint = match fix::nearest(name, fix::names().map(|known| (known, known))) {
                Some((nearest, _)) => format!("the nearest is \"{nearest}\""),
                None => format!(
                    "the fixes are {}",
                    fix::names().collect::<Vec<_>>().join(", ")
                ),
            };
            let message = format!("offprint:fix {} names no fix; {hint}", triple.object);
            Some(ShapesFileError::new(self.place(index)?, message))
        })
    }

    fn place(&self, triple: usize) -> Option<Location> {
        match &self.places {
            // A graph from memory has no text to point into.
            Places::Spans(source, _) if source.text().is_empty() => {
                Some(Location::file(Arc::clone(source.file())))
            }
            Places::Spans(source, spans) => Some(source.locate(spans[triple])),
            Places::Rows(rows) => rows.get(&self.triples[triple].subject).cloned(),
        }
    }
}

/// The built-in profile whose rules a graph says most about, if it has any of them.
fn basis(graph: &Graph) -> Option<Profile> {
    let ids = graph.iter().filter_map(|triple| rule_id(triple.subject));
    let groups: Vec<_> = ids.filter_map(|id| Some(id.split_once('/')?.0)).collect();
    let count = |profile: &Profile| {
        groups
            .iter()
            .filter(|group| **group == profile.name())
            .count()
    };
    Profile::ALL
        .iter()
        .copied()
        .filter(|profile| count(profile) > 0)
        .max_by_key(count)
}

/// The place of the triple that an error is about, or else of the nearest one about its node.
fn locate(documents: &[Document], error: &ShapesError) -> Option<Location> {
    let distance = |triple: &Triple| {
        let other_predicate = error.predicate.as_ref() != Some(&triple.predicate);
        let other_object = error.object.as_ref() != Some(&triple.object);
        if TermRef::from(triple.subject.as_ref()) == error.node.as_ref() {
            Some(2 * u8::from(other_predicate) + u8::from(other_object))
        } else {
            (triple.object == error.node).then_some(u8::MAX)
        }
    };
    let places = documents.iter().flat_map(|document| {
        let triples = document.triples.iter().enumerate();
        triples.filter_map(move |(index, triple)| Some((distance(triple)?, document, index)))
    });
    let (_, document, index) = places.min_by_key(|(distance, ..)| *distance)?;
    document.place(index)
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
