//! From files to compiled shapes, with the place of whatever is wrong in them.

use std::collections::HashMap;
use std::path::Path;

use offprint_model::{Location, Source, Span};
use offprint_rdf::{Parser, Prefixes, RdfSyntax};
use offprint_shacl::{Shapes, ShapesError};
use offprint_vocab::PREFIXES;
use oxrdf::{Graph, NamedOrBlankNode, TermRef, Triple};

use super::ShapeSet;
use crate::annotations::{FIX, rule_id};
use crate::{Profile, ShapesFileError, dctap, fix};

/// The triples of one file of SHACL, or of all tables, with the places that they come from.
struct Document {
    triples: Vec<Triple>,
    places: Places,
    prefixes: Prefixes,
    warnings: Vec<ShapesFileError>,
}

enum Places {
    /// For each triple.
    Spans(Source, Vec<Span>),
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
        let mut files = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            let name = path.display().to_string();
            let bytes = std::fs::read(path).map_err(|error| {
                let message = format!("cannot read the shapes: {error}");
                ShapesFileError::new(Location::file(name.as_str()), message).caused_by(error)
            })?;
            files.push((name, bytes));
        }
        Self::compile(&files)
    }

    /// Compiles shapes from the content of one file.
    ///
    /// # Errors
    ///
    /// If it cannot be parsed, or a shape is ill-formed.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ShapesFileError> {
        Self::compile(&[(name.to_owned(), bytes.to_vec())])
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

    /// Compiles files, given by name and content.
    fn compile(files: &[(String, Vec<u8>)]) -> Result<Self, ShapesFileError> {
        let (documents, table) = Document::read_all(files)?;
        let documents = &documents;
        let first = files.first().map_or("shapes", |(name, _)| name);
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
            let message = "this holds no SHACL, so nothing would be checked".to_owned();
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
        let compiled = Shapes::new(triples().collect(), prefixes)
            .map_err(|error| fault(&error).caused_by(error))?;
        let warnings = documents
            .iter()
            .flat_map(|document| document.warnings.clone());
        let warnings = warnings.chain(documents.iter().flat_map(Document::unknown_fixes));
        let warnings = warnings
            .chain(compiled.warnings().iter().map(fault))
            .collect();
        let names: Vec<_> = files.iter().map(|(name, _)| file_name(name)).collect();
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
        files: &[(String, Vec<u8>)],
    ) -> Result<(Vec<Self>, Option<dctap::TableProfile>), ShapesFileError> {
        let mut documents = Vec::new();
        let mut sheets = Vec::new();
        let mut first_table = None;
        for (index, (name, bytes)) in files.iter().enumerate() {
            if let Some(more) = dctap::sheets(name, bytes)? {
                sheets.extend(more);
                first_table.get_or_insert(name);
            } else {
                documents.push(Self::read(name, bytes, index)?);
            }
        }
        let Some(name) = first_table else {
            return Ok((documents, None));
        };
        let dctap::Translation {
            triples,
            prefixes,
            rows,
            profile,
            warnings,
        } = dctap::translate(name, &sheets)?;
        documents.push(Self {
            triples,
            places: Places::Rows(rows),
            prefixes,
            warnings,
        });
        Ok((documents, Some(profile)))
    }

    fn read(name: &str, bytes: &[u8], index: usize) -> Result<Self, ShapesFileError> {
        let (source, _) = offprint_syntax::decode(name, bytes);
        let parser = Parser::new(RdfSyntax::detect(source.text()));
        let mut triples = Vec::new();
        let mut spans = Vec::new();
        let warnings = parser
            .warnings(&source)
            .into_iter()
            .filter_map(|warning| Some(ShapesFileError::new(warning.location?, warning.message)));
        let warnings = warnings.collect();
        let prefixes = parser
            .with_blank_prefix(&format!("shapes{index}-"))
            .parse(source.text(), |quad, at| {
                triples.push(Triple::from(quad.into_owned()));
                spans.push(Span::new(at.predicate.clone()));
            })
            .map_err(|error| {
                let location = source.locate(Span::new(error.range.clone()));
                ShapesFileError::new(location, &error.message).caused_by(error)
            })?;
        Ok(Self {
            triples,
            places: Places::Spans(source, spans),
            prefixes,
            warnings,
        })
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
