//! Plain SHACL validation: an RDF file is the data graph, exactly as it is written.

mod places;

use std::sync::Arc;

use offprint_model::{Finding, GraphText, Location, Severity};
use offprint_rdf::{Parser, RdfSyntax};
use offprint_shacl::{Dataset, DatasetBuilder, ValidationResult};
use oxrdf::TermRef;

use self::places::{Places, TermRole};
use crate::{CheckError, ShapeSet};

/// The triples of an RDF file, or of a part of one, each with its place. In a dataset they are
/// those of all its graphs.
#[derive(Debug)]
pub struct DataGraph {
    file: Arc<str>,
    triples: DatasetBuilder,
    places: Places,
    findings: Vec<Finding>,
    starts_file: bool,
    ends_file: bool,
}

impl DataGraph {
    /// Parses a text. What is wrong with it will be among the findings of the check.
    pub fn parse(text: GraphText) -> Self {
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
        let parser = Parser::new(syntax);
        let parsed = parser.parse(source.text(), |quad, position| {
            triples.insert(quad);
            places.record(position);
        });
        // Where reading failed, the text breaks off for that reason.
        if !has_error(&findings) {
            match parsed {
                Ok(_) => findings.extend(parser.warnings(&source)),
                Err(error) => findings.push(error.finding(&source)),
            }
        }
        let file = Arc::clone(source.file());
        let starts_file = source.offset() == 0;
        Self {
            file,
            triples,
            places: places.finish(),
            findings,
            starts_file,
            ends_file: is_last,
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
        for quad in quads {
            triples.insert(quad?.as_ref());
        }
        Ok(Self {
            file: name.into(),
            triples,
            places: Places::Lines(name.into(), Vec::new()),
            findings: Vec::new(),
            starts_file: true,
            ends_file: true,
        })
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
        if !graph.is_damaged() {
            graph.triples.append(&next.triples);
            graph.places.append(next.places);
            graph.findings.append(&mut next.findings);
        }
        graph
    }

    /// Whether some of the file could not be read.
    pub(crate) fn is_damaged(&self) -> bool {
        has_error(&self.findings)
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
            data: triples.build(),
            places,
        };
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
    fn finding(&self, shapes: &ShapeSet, result: &ValidationResult) -> Finding {
        let mut finding = shapes.finding(result);
        let location = self.locate(result);
        let line = location.as_ref().and_then(|location| location.line);
        self.add_lines(&result.details, line, &mut finding.details.iter_mut());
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

    /// Says on which line the cause of each explanation stands, where that is another one.
    fn add_lines(
        &self,
        details: &[ValidationResult],
        outer: Option<u64>,
        sentences: &mut std::slice::IterMut<'_, String>,
    ) {
        for detail in details {
            let Some(sentence) = sentences.next() else {
                return;
            };
            // Without a path, a result is about the very node that the outer one points at.
            let line = detail
                .path
                .as_ref()
                .and_then(|_| self.locate(detail)?.line)
                .or(outer);
            if let Some(line) = line.filter(|line| Some(*line) != outer) {
                *sentence = format!("{sentence} (line {line})");
            }
            self.add_lines(&detail.details, line, sentences);
        }
    }
}
