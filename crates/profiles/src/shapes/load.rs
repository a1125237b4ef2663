//! From files to compiled shapes, with the place of whatever is wrong in them.

use std::path::Path;

use offprint_model::{Location, Source, Span};
use offprint_rdf::{Parser, Prefixes, RdfSyntax};
use offprint_shacl::{Shapes, ShapesError};
use offprint_vocab::PREFIXES;
use oxrdf::{Graph, TermRef, Triple};

use super::ShapeSet;
use crate::Profile;

/// Why files could not be used as shapes.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{location}: {message}")]
#[non_exhaustive]
pub struct ShapesFileError {
    /// Where the fault is.
    pub location: Location,
    /// What it is.
    pub message: String,
}

/// The triples of one file, each with the place that it comes from.
struct Document {
    source: Source,
    triples: Vec<(Triple, Span)>,
    prefixes: Prefixes,
}

impl ShapeSet {
    /// Reads and compiles shapes from files, which are taken together as one shapes graph.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed, or a shape is ill-formed.
    pub fn open(paths: &[impl AsRef<Path>]) -> Result<Self, ShapesFileError> {
        let mut documents = Vec::new();
        for (index, path) in paths.iter().map(AsRef::as_ref).enumerate() {
            let name = path.display().to_string();
            let bytes = std::fs::read(path).map_err(|error| ShapesFileError {
                location: Location::file(name.as_str()),
                message: format!("cannot read the shapes: {error}"),
            })?;
            documents.push(Document::read(&name, &bytes, index)?);
        }
        Self::compile(&documents)
    }

    /// Compiles shapes from the content of one file.
    ///
    /// # Errors
    ///
    /// If it cannot be parsed, or a shape is ill-formed.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, ShapesFileError> {
        Self::compile(&[Document::read(name, bytes, 0)?])
    }

    pub(crate) fn built_in(profile: Profile) -> Self {
        let turtle = offprint_shapes::turtle(profile.name()).expect("each profile has shapes");
        let mut graph = Graph::new();
        let parsed =
            Parser::new(RdfSyntax::Turtle).parse(&turtle, |quad, _| _ = graph.insert(quad));
        parsed.expect("the built-in shapes are Turtle");
        let compiled = Shapes::new(graph, PREFIXES.iter().copied());
        let compiled = compiled.expect("the built-in shapes are well-formed");
        Self { name: profile.name().to_owned(), compiled, turtle, warnings: Vec::new() }
    }

    fn compile(documents: &[Document]) -> Result<Self, ShapesFileError> {
        let triples = || documents.iter().flat_map(|d| &d.triples).map(|(t, _)| t.as_ref());
        let declared = documents.iter().flat_map(|document| &document.prefixes);
        let declared: Vec<_> = declared.map(|(p, ns)| (p.as_str(), ns.as_str())).collect();
        let is_free =
            |(prefix, ns): &(&str, &str)| declared.iter().all(|d| d.0 != *prefix && d.1 != *ns);
        let prefixes = declared.iter().copied().chain(PREFIXES.iter().copied().filter(is_free));
        let compiled = Shapes::new(triples().collect(), prefixes).map_err(|error| {
            ShapesFileError { location: locate(documents, &error), message: error.to_string() }
        })?;
        let warning = |warning: &ShapesError| ShapesFileError {
            location: locate(documents, warning),
            message: warning.to_string(),
        };
        let warnings = compiled.warnings().iter().map(warning).collect();
        let names: Vec<_> = documents.iter().map(|d| file_name(d.source.file())).collect();
        let turtle = offprint_rdf::write_turtle(triples(), &declared);
        Ok(Self { name: names.join("+"), compiled, turtle, warnings })
    }
}

impl Document {
    fn read(name: &str, bytes: &[u8], index: usize) -> Result<Self, ShapesFileError> {
        let (source, _) = offprint_syntax::decode(name, bytes);
        let parser = Parser::new(RdfSyntax::detect(source.text()));
        let mut triples = Vec::new();
        let prefixes = parser
            .with_blank_prefix(&format!("shapes{index}-"))
            .parse(source.text(), |quad, at| {
                triples.push((Triple::from(quad.into_owned()), Span::new(at.predicate.clone())));
            })
            .map_err(|error| ShapesFileError {
                location: source.locate(Span::new(error.range)),
                message: error.message,
            })?;
        Ok(Self { source, triples, prefixes })
    }
}

/// The place of the triple that an error is about, or else of the nearest one about its node.
fn locate(documents: &[Document], error: &ShapesError) -> Location {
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
        let triples = document.triples.iter();
        triples.filter_map(move |(triple, span)| Some((distance(triple)?, document, *span)))
    });
    match places.min_by_key(|(distance, ..)| *distance) {
        Some((_, document, span)) => document.source.locate(span),
        None => Location::file(documents.first().map_or("shapes", |d| d.source.file())),
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
