//! Plain SHACL validation: an RDF file is the data graph, exactly as it is written.

mod ontology;
mod places;

use std::sync::Arc;

use offprint_model::{Finding, GraphText, Location, Record, Rule, Severity};
use offprint_rdf::{Mapping, Parser, RdfSyntax, Resolver, to_iri};
use offprint_shacl::{Dataset, DatasetBuilder, ValidationResult};
use oxrdf::TermRef;
use rustc_hash::FxHashMap;

pub use self::ontology::Ontology;
use self::places::{Places, TermRole, TextPlaces};
use crate::imports::IMPORTS;
use crate::{CheckError, ShapeSet};

/// The rule on `sh:shape` in a data graph.
pub const UNKNOWN_SHAPE: Rule = Rule::new(
    "syntax/unknown-shape",
    Severity::Warning,
    "A shape that the data names with `sh:shape` should be among the shapes",
    "Otherwise the node is not checked against it. Correct the name, or add the file that \
     describes the shape with `--shapes`.",
);

/// The triples of an RDF file, of a part of one or of several, each with its place. In a dataset
/// they are those of all its graphs.
#[derive(Debug)]
pub struct DataGraph {
    file: Arc<str>,
    triples: DatasetBuilder,
    places: Places,
    findings: Vec<Finding>,
    /// What it names with `owl:imports`.
    imports: Vec<String>,
    is_damaged: bool,
    /// How many files or records it is the merge of, if it is one.
    members: usize,
    starts_file: bool,
    ends_file: bool,
}

impl DataGraph {
    /// Parses a text. What is wrong with it will be among the findings of the check.
    pub fn parse(text: GraphText) -> Self {
        Self::parse_with(text, &Resolver::new())
    }

    /// As [`DataGraph::parse`], with local copies of the contexts that JSON-LD names by URL.
    pub fn parse_with(text: GraphText, resolver: &Resolver) -> Self {
        let GraphText {
            source,
            syntax,
            is_last,
            mut findings,
        } = text;
        let syntax = syntax
            .parse()
            .unwrap_or_else(|_| RdfSyntax::detect(source.text()));
        let mut triples = DatasetBuilder::new();
        triples.start_graph();
        let mut places = places::Recorder::new(&source, is_last && source.offset() == 0);
        let mut imports = Vec::new();
        let parser = Parser::new(syntax).with_resolver(resolver, source.file());
        let mut parsed =
            parser
                .clone()
                .trusting_triples()
                .parse(source.text(), |quad, position| {
                    triples.insert(quad);
                    places.record(position);
                    if quad.predicate == IMPORTS {
                        imports.push(
                            quad.object
                                .to_string()
                                .replace("urn:offprint:relative:", ""),
                        );
                    }
                });
        // An ill-formed IRI is rare enough to be found again, this time with its place.
        if parsed.is_ok() && triples.iris().any(|iri| to_iri(iri) != iri) {
            parsed = parser.parse(source.text(), |_, _| {});
        }
        // Where reading failed, the text breaks off for that reason.
        let is_cut_short = has_error(&findings);
        match &parsed {
            _ if is_cut_short => {}
            Ok(parsed) => findings.extend(parsed.remarks.iter().map(|r| r.finding(&source))),
            Err(error) => findings.push(error.finding(&source)),
        }
        Self {
            findings,
            imports,
            is_damaged: is_cut_short || parsed.is_err(),
            starts_file: source.offset() == 0,
            ends_file: is_last,
            ..Self::new(Arc::clone(source.file()), triples, places.finish())
        }
    }

    fn new(file: Arc<str>, triples: DatasetBuilder, places: Places) -> Self {
        Self {
            file,
            triples,
            places,
            findings: Vec::new(),
            imports: Vec::new(),
            is_damaged: false,
            members: 0,
            starts_file: true,
            ends_file: true,
        }
    }

    /// The RDF of a record, with what its reader found.
    #[doc(hidden)]
    pub fn of_record(record: &Record) -> Self {
        let mut triples = DatasetBuilder::new();
        let mut spans = Vec::new();
        for (triple, origin) in Mapping::new().without_author_lists().map(record).triples() {
            triples.insert(triple);
            spans.push([origin.span(&record.set).or(record.set.span); 3]);
        }
        let file = record
            .source
            .as_ref()
            .map(|source| Arc::clone(source.file()));
        let file = file.unwrap_or_else(|| record.id.as_str().into());
        let places = match &record.source {
            Some(source) => TextPlaces::Spans(Arc::clone(source), spans),
            None => TextPlaces::Nowhere(Arc::clone(&file), spans.len()),
        };
        Self {
            findings: record.findings.clone(),
            ..Self::new(file, triples, places.into())
        }
    }

    /// The triples of quads that stand in no text. Findings call them `name`.
    ///
    /// # Errors
    ///
    /// The first error among the quads.
    pub fn from_quads<E>(
        name: &str,
        quads: impl IntoIterator<Item = Result<oxrdf::Quad, E>>,
    ) -> Result<Self, E> {
        let mut triples = DatasetBuilder::new();
        triples.start_graph();
        let mut count = 0;
        for quad in quads {
            triples.insert(quad?.as_ref());
            count += 1;
        }
        let places = TextPlaces::Nowhere(name.into(), count);
        Ok(Self::new(name.into(), triples, places.into()))
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Whether it holds its file from the start to the end.
    pub fn is_whole(&self) -> bool {
        self.starts_file && self.ends_file
    }

    /// The parts of a file so far, if there are any, with the next one.
    pub fn join(begun: Option<Self>, mut next: Self) -> Self {
        let Some(mut graph) = begun else { return next };
        graph.ends_file = next.ends_file;
        if !graph.is_damaged {
            graph.triples.append(&next.triples);
            graph.places.append(&next.places);
            graph.findings.append(&mut next.findings);
            graph.is_damaged = next.is_damaged;
        }
        graph
    }

    /// The merge of the whole graphs so far, if there are any, with the next one. Each keeps its
    /// own blank nodes. The merge has the name of the first.
    pub fn merge(begun: Option<Self>, mut next: Self) -> Self {
        let empty = || {
            Self::new(
                Arc::clone(&next.file),
                DatasetBuilder::new(),
                Places::default(),
            )
        };
        let mut graph = begun.unwrap_or_else(empty);
        graph.members += 1;
        graph
            .triples
            .append_apart(&next.triples, &format!("input{}-", graph.members));
        graph.places.append(&next.places);
        graph.findings.append(&mut next.findings);
        graph.is_damaged |= next.is_damaged;
        graph
    }

    pub(crate) fn mix_in(&mut self, ontology: &Ontology) {
        self.triples.append(&ontology.triples);
        self.places.append(&ontology.places);
    }

    /// What its reader found.
    #[doc(hidden)]
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The objects of its `owl:imports`, which are not followed.
    pub(crate) fn imports(&self) -> &[String] {
        &self.imports
    }

    /// The rank of each of its files.
    pub(crate) fn file_order(&self) -> FxHashMap<Arc<str>, usize> {
        let files = self.places.files().enumerate().rev();
        files.map(|(rank, file)| (Arc::clone(file), rank)).collect()
    }

    /// Whether some of the file could not be read.
    pub(crate) fn is_damaged(&self) -> bool {
        self.is_damaged
    }

    /// The findings of the reader and of the shapes. What is left of a damaged file is not
    /// validated, since the triples that it lost would show as faults.
    pub(crate) fn validate(self, shapes: Option<&ShapeSet>) -> Result<Vec<Finding>, CheckError> {
        let Some(shapes) = shapes.filter(|_| !self.is_damaged()) else {
            return Ok(self.findings);
        };
        let Self {
            file,
            triples,
            places,
            mut findings,
            ..
        } = self;
        let graph = IndexedGraph {
            file,
            data: shapes.compiled.infer(triples.build())?,
            places,
        };
        findings.extend(graph.unknown_shapes(shapes));
        let results = shapes.compiled.validate_parallel(&graph.data)?;
        findings.extend(
            results
                .into_iter()
                .map(|result| graph.finding(shapes, &result)),
        );
        Ok(findings)
    }
}

fn has_error(findings: &[Finding]) -> bool {
    findings
        .iter()
        .any(|finding| finding.severity == Severity::Error)
}

struct IndexedGraph {
    file: Arc<str>,
    data: Dataset,
    places: Places,
}

impl IndexedGraph {
    /// A warning for each shape that the data names with `sh:shape`, and that the shapes lack.
    fn unknown_shapes(&self, shapes: &ShapeSet) -> Vec<Finding> {
        let warning = |(shape, number): (TermRef<'_>, Option<usize>)| {
            let name = shapes.compiled.name(shape);
            let message = format!(
                "sh:shape names {name}, which is not among the shapes, so it is not applied"
            );
            let location = number.and_then(|number| {
                self.places
                    .locate(number, self.data.triple(0, number)?, TermRole::Object)
            });
            let location = location.unwrap_or_else(|| Location::file(Arc::clone(&self.file)));
            UNKNOWN_SHAPE.finding(message).at(location)
        };
        let unknown = shapes.compiled.unknown_shapes_in(&self.data);
        unknown.into_iter().map(warning).collect()
    }

    fn finding(&self, shapes: &ShapeSet, result: &ValidationResult) -> Finding {
        let mut finding = shapes.finding(result);
        let location = self.locate(result);
        self.add_lines(
            &result.details,
            location.as_ref(),
            location.as_ref(),
            &mut finding.details.iter_mut(),
        );
        let focus = result.binding("subject").unwrap_or(&result.focus);
        if focus.is_named_node() && result.value.as_ref() != Some(focus) {
            finding.label = Some(format!("on {}", shapes.compiled.name(focus)));
        }
        finding.at(location.unwrap_or_else(|| Location::file(Arc::clone(&self.file))))
    }

    /// The offending triple or, if something is missing, where the focus node is first described.
    fn locate(&self, result: &ValidationResult) -> Option<Location> {
        let number = result.triple.or(result.focus_triple)?;
        let triple = self.data.triple(0, number)?;
        let wanted = if result.triple.is_some() {
            result.value.as_ref()
        } else {
            Some(&result.focus)
        };
        let role = match wanted.map(TermRef::from) {
            _ if result
                .component
                .as_str()
                .ends_with("#ClosedConstraintComponent") =>
            {
                TermRole::Predicate
            }
            Some(node)
                if node == triple.subject.into()
                    && (node != triple.object || result.triple.is_none()) =>
            {
                TermRole::Subject
            }
            _ => TermRole::Object,
        };
        self.places.locate(number, triple, role)
    }

    /// Says on which line the cause of each explanation stands, where that is another one than
    /// that of the `outer` result. Its file is named if it is not that of the `main` one.
    fn add_lines(
        &self,
        details: &[ValidationResult],
        main: Option<&Location>,
        outer: Option<&Location>,
        sentences: &mut std::slice::IterMut<'_, String>,
    ) {
        for detail in details {
            let Some(sentence) = sentences.next() else {
                return;
            };
            // Without a path, a result is about the very node that the outer one points at.
            let own = detail.path.as_ref().and_then(|_| self.locate(detail));
            let is_elsewhere = |at: &&Location| {
                outer.is_none_or(|outer| (&outer.file, outer.line) != (&at.file, at.line))
            };
            if let Some(at) = own.as_ref().filter(is_elsewhere)
                && let Some(line) = at.line
            {
                *sentence = if main.is_none_or(|main| main.file == at.file) {
                    format!("{sentence} (line {line})")
                } else {
                    format!("{sentence} (line {line} of {})", at.file)
                };
            }
            self.add_lines(&detail.details, main, own.as_ref().or(outer), sentences);
        }
    }
}
