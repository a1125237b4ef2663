//! The graphs of rdflib, and their validation.

use std::collections::HashMap;

use offprint::oxrdf::vocab::xsd;
use offprint::oxrdf::{
    BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term, TermRef, Triple,
};
use offprint::{ShapesFile, Source};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::arguments::Arguments;
use crate::failure::Failure;
use crate::inputs::Input;
use crate::session::Session;
use crate::values;

/// What rdflib calls the default graph of a dataset.
const DEFAULT_GRAPH: &str = "urn:x-rdflib:default";
/// Stands for the text of an ill-formed boolean, which rdflib has replaced with `false`.
const NO_BOOLEAN: &str = "neither true nor false";

/// What a graph is read as. Terms stay as they are, so that those of a result equal the caller's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reader {
    Records,
    /// Shapes, or data for them, in which an ill-formed boolean must stay ill-formed.
    Shapes,
}

/// The classes of rdflib's terms.
struct Classes<'py> {
    iri: Bound<'py, PyAny>,
    blank_node: Bound<'py, PyAny>,
    literal: Bound<'py, PyAny>,
}

impl Reader {
    /// The quads of several graphs or datasets.
    pub(crate) fn quads(self, graphs: &[Input<'_>]) -> PyResult<Vec<Quad>> {
        let mut quads = Vec::new();
        for Input(_, _, graph) in graphs {
            self.read(graph, |quad| quads.push(quad))?;
        }
        Ok(quads)
    }

    pub(crate) fn shapes_file(
        self,
        name: String,
        graph: &Bound<'_, PyAny>,
    ) -> PyResult<ShapesFile> {
        let mut triples = Vec::new();
        self.read(graph, |quad| triples.push(Triple::from(quad)))?;
        let prefixes = graph.call_method0("namespaces")?.try_iter()?;
        let prefixes = prefixes
            .map(|prefix| prefix?.extract())
            .collect::<PyResult<_>>()?;
        Ok(ShapesFile::Graph(name, triples, prefixes))
    }

    fn read(self, graph: &Bound<'_, PyAny>, mut each: impl FnMut(Quad)) -> PyResult<()> {
        let rdflib = graph.py().import("rdflib")?;
        let classes = Classes {
            iri: rdflib.getattr("URIRef")?,
            blank_node: rdflib.getattr("BNode")?,
            literal: rdflib.getattr("Literal")?,
        };
        let statements = if graph.hasattr("quads")? {
            graph.call_method0("quads")?
        } else {
            graph.clone()
        };
        for statement in statements.try_iter()? {
            let statement = statement?.cast_into::<PyTuple>()?;
            let term = |index| self.term(&classes, &statement.get_item(index)?);
            let (subject, predicate, object) = (term(0)?, term(1)?, term(2)?);
            let (Ok(subject), Term::NamedNode(predicate)) =
                (NamedOrBlankNode::try_from(subject), predicate)
            else {
                return Err(no_rdf(&statement));
            };
            let name = match statement.get_item(3).ok().filter(|_| statement.len() > 3) {
                Some(graph) if !graph.is_none() => self.graph_name(&classes, graph)?,
                _ => GraphName::DefaultGraph,
            };
            each(Quad::new(subject, predicate, object, name));
        }
        Ok(())
    }

    /// The name of a graph, which some datasets give as the graph itself.
    fn graph_name(self, classes: &Classes<'_>, graph: Bound<'_, PyAny>) -> PyResult<GraphName> {
        let name = graph.getattr_opt(intern!(graph.py(), "identifier"))?;
        Ok(match self.term(classes, &name.unwrap_or(graph))? {
            Term::NamedNode(iri) if iri != DEFAULT_GRAPH => iri.into(),
            _ => GraphName::DefaultGraph,
        })
    }

    fn term(self, classes: &Classes<'_>, term: &Bound<'_, PyAny>) -> PyResult<Term> {
        let text = term.cast::<PyString>().map_err(|_| no_rdf(term))?;
        let text = text.to_string_lossy().into_owned();
        // `isinstance` would ask their abstract base class, which is slow.
        let class = term.get_type();
        let all = [&classes.iri, &classes.literal, &classes.blank_node];
        let is_exact = all.iter().any(|known| class.is(*known));
        let is_a = |other| {
            if is_exact {
                Ok(class.is(other))
            } else {
                term.is_instance(other)
            }
        };
        if is_a(&classes.iri)? {
            Ok(NamedNode::new_unchecked(text).into())
        } else if is_a(&classes.blank_node)? {
            Ok(BlankNode::new_unchecked(text).into())
        } else if is_a(&classes.literal)? {
            Ok(self.literal(term, text)?.into())
        } else {
            Err(no_rdf(term))
        }
    }

    fn literal(self, literal: &Bound<'_, PyAny>, text: String) -> PyResult<Literal> {
        let py = literal.py();
        let language: Option<String> = literal.getattr(intern!(py, "language"))?.extract()?;
        if let Some(language) = language {
            let language = language.to_ascii_lowercase();
            return Ok(Literal::new_language_tagged_literal_unchecked(
                text, language,
            ));
        }
        let datatype: Option<String> = literal.getattr(intern!(py, "datatype"))?.extract()?;
        let Some(datatype) = datatype.map(NamedNode::new_unchecked) else {
            return Ok(Literal::new_simple_literal(text));
        };
        if self == Self::Shapes
            && datatype == xsd::BOOLEAN
            && text == "false"
            && literal.getattr("ill_typed")?.is_truthy()?
        {
            return Ok(Literal::new_typed_literal(NO_BOOLEAN, datatype));
        }
        Ok(Literal::new_typed_literal(text, datatype))
    }
}

fn fields(term: TermRef<'_>) -> values::TermFields<'_> {
    match values::term(term) {
        ("literal", NO_BOOLEAN, None, datatype @ Some(_)) => ("literal", "false", None, datatype),
        fields => fields,
    }
}

fn no_rdf(part: &Bound<'_, PyAny>) -> PyErr {
    Failure::new(
        "InputError",
        format!("the graph holds {part:?}, which RDF does not allow"),
    )
    .into()
}

/// Validates data. Gives whether it conforms, the terms of the report, its triples as indexes of
/// those terms, and its text.
#[pyfunction]
pub(crate) fn validate(arguments: Arguments<'_>) -> PyResult<Bound<'_, PyTuple>> {
    let py = arguments.py();
    let mut session = Session::new(py).speaking_as_pyshacl();
    let mut own = arguments.own_settings()?;
    own.ignores_imports = true;
    own.bases_on_files = true;
    own.merges_inputs = true;
    let prepared = arguments.prepare(&mut session, own)?;
    let list = arguments.list("inputs")?;
    let source: Source = if list.iter().all(|Input(kind, ..)| kind == "graph") {
        Reader::Shapes.quads(&list)?.into()
    } else {
        arguments.files(&mut session, &prepared.settings)?.into()
    };
    let fail_on = arguments
        .parsed("fail_on")?
        .unwrap_or(offprint::Severity::Note);
    let stops_at_first = arguments.flag("abort_on_first")?;
    let (conforms, triples, text) = session.run(py, move |caller| {
        let report = offprint::validate(source, &prepared.checker, caller.progress())?;
        let mut report = report.failing_on(fail_on);
        if stops_at_first {
            report = report.up_to_first_failure();
        }
        Ok((report.conforms(), report.triples(), report.text()))
    })?;

    let mut terms = Vec::new();
    let mut indexes = HashMap::new();
    let mut index_of = |term| {
        *indexes.entry(term).or_insert_with(|| {
            terms.push(fields(term));
            terms.len() - 1
        })
    };
    let mut numbered = Vec::with_capacity(triples.len());
    for triple in triples.iter().map(Triple::as_ref) {
        numbered.push(
            [
                triple.subject.into(),
                triple.predicate.into(),
                triple.object,
            ]
            .map(&mut index_of),
        );
    }
    (conforms, terms, numbered, text).into_pyobject(py)
}
