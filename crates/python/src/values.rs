//! The library's results as tuples, in the order of the fields in `offprint._values`.

use offprint::oxrdf::vocab::xsd;
use offprint::oxrdf::{Term, TermRef};
use offprint::{Applicability, Content, Finding, Losses, Record, Span, Statement, Text};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, intern};

pub(crate) fn finding<'py>(py: Python<'py>, finding: &Finding) -> PyResult<Bound<'py, PyTuple>> {
    let location = finding.location.as_ref();
    let table = location.and_then(|at| at.table.as_deref());
    let fix = finding.fix.map(|fix| match fix {
        Applicability::Safe => "safe",
        Applicability::Unsafe => "unsafe",
    });
    let fields = [
        finding.rule.as_str().into_py_any(py)?,
        finding.severity.as_str().into_py_any(py)?,
        finding.explained().into_py_any(py)?,
        finding.help.as_deref().into_py_any(py)?,
        location.map(|at| &*at.file).into_py_any(py)?,
        location.and_then(|at| at.line).into_py_any(py)?,
        location.and_then(|at| at.column).into_py_any(py)?,
        finding.record.as_deref().into_py_any(py)?,
        finding.profile.as_deref().into_py_any(py)?,
        finding.focus.as_deref().into_py_any(py)?,
        finding.property.as_deref().into_py_any(py)?,
        finding.value.as_deref().into_py_any(py)?,
        fix.into_py_any(py)?,
        table.map(|place| place.row).into_py_any(py)?,
        table
            .and_then(|place| place.heading.as_deref())
            .into_py_any(py)?,
    ];
    PyTuple::new(py, fields)
}

pub(crate) fn findings<'py>(
    py: Python<'py>,
    findings: &[Finding],
) -> PyResult<Vec<Bound<'py, PyTuple>>> {
    findings.iter().map(|one| finding(py, one)).collect()
}

pub(crate) fn losses(losses: &Losses) -> Vec<(Option<String>, &'static str, u64)> {
    let loss = |(property, what, count): (&str, _, _)| {
        (
            (!property.is_empty()).then(|| property.to_owned()),
            what,
            count,
        )
    };
    losses.iter().map(loss).collect()
}

pub(crate) fn record<'py>(py: Python<'py>, record: &Record) -> PyResult<Bound<'py, PyTuple>> {
    let mut descriptions = Vec::new();
    for description in &record.set.descriptions {
        let statements = description.statements.iter();
        let statements: PyResult<Vec<_>> = statements.map(|one| statement(py, one)).collect();
        let (uri, id) = (description.uri.as_ref(), description.id.as_ref());
        descriptions.push((text(uri), text(id), statements?));
    }
    let location = record.locate(Span::NONE);
    let header = record.header.as_ref();
    let fields = (
        &record.id,
        record.syntax.map(|syntax| syntax.to_string()),
        location.as_ref().map(|at| &*at.file),
        location.as_ref().and_then(|at| at.line),
        header.and_then(|header| header.datestamp.as_deref()),
        PyTuple::new(py, header.map_or(&[][..], |header| &header.sets))?,
        descriptions,
    );
    fields.into_pyobject(py)
}

fn statement<'py>(py: Python<'py>, statement: &Statement) -> PyResult<Bound<'py, PyTuple>> {
    let thing = statement.value.as_non_literal();
    let strings = statement.value.strings().iter().map(|string| {
        let (language, scheme) = (string.language.as_ref(), string.scheme.as_ref());
        (string.text.as_str(), text(language), text(scheme))
    });
    let representations = thing.iter().flat_map(|thing| &thing.representations);
    let representations = representations.map(|representation| {
        let (kind, content) = match &representation.content {
            Content::Xml(content) => ("xml", content),
            Content::Base64(content) => ("base64", content),
            Content::Uri(content) => ("uri", content),
        };
        (
            kind,
            content.as_str(),
            text(representation.media_type.as_ref()),
        )
    });
    let fields = (
        statement.property.as_str(),
        strings.collect::<Vec<_>>(),
        statement.value.uri(),
        text(thing.and_then(|thing| thing.reference.as_ref())),
        text(thing.and_then(|thing| thing.scheme.as_ref())),
        representations.collect::<Vec<_>>(),
        statement.is_private,
    );
    fields.into_pyobject(py)
}

fn text(text: Option<&Text>) -> Option<&str> {
    text.map(Text::as_str)
}

/// The kind of a term, its text, its language and its datatype. Plain text has neither.
pub(crate) type TermFields<'a> = (&'static str, &'a str, Option<&'a str>, Option<&'a str>);

pub(crate) fn term(term: TermRef<'_>) -> TermFields<'_> {
    match term {
        TermRef::NamedNode(iri) => ("iri", iri.as_str(), None, None),
        TermRef::BlankNode(node) => ("blank", node.as_str(), None, None),
        TermRef::Literal(literal) => {
            let is_typed = literal.language().is_none() && literal.datatype() != xsd::STRING;
            let datatype = is_typed.then(|| literal.datatype().as_str());
            ("literal", literal.value(), literal.language(), datatype)
        }
    }
}

/// The values of a row. They get their classes here, since an answer may have millions.
pub(crate) fn row<'py>(py: Python<'py>, row: &[Option<Term>]) -> PyResult<Bound<'py, PyTuple>> {
    static IRI: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static BLANK_NODE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static LITERAL: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static TYPED: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let maker =
        |cell: &'static PyOnceLock<Py<PyAny>>, name| cell.import(py, "offprint._values", name);
    let value = |cell: &Option<Term>| match cell.as_ref().map(|cell| term(cell.as_ref())) {
        None => Ok(py.None().into_bound(py)),
        Some(("iri", iri, ..)) => maker(&IRI, "IRI")?.call1((iri,)),
        Some(("blank", label, ..)) => {
            maker(&BLANK_NODE, "BlankNode")?.call1((format!("_:{label}"),))
        }
        Some((_, text, None, None)) => text.into_bound_py_any(py),
        Some((_, text, None, Some(datatype))) => maker(&TYPED, "typed")?.call1((text, datatype)),
        Some((_, text, Some(language), _)) => {
            let literal = maker(&LITERAL, "Literal")?.call1((text,))?;
            literal.setattr(intern!(py, "language"), language)?;
            literal.setattr(intern!(py, "datatype"), py.None())?;
            Ok(literal)
        }
    };
    PyTuple::new(py, row.iter().map(value).collect::<PyResult<Vec<_>>>()?)
}

/// An IRI with the usual prefix in place of its namespace, if there is one.
#[pyfunction]
pub(crate) fn compact(iri: &str) -> String {
    offprint::rdf::compact(iri)
}

/// The text of a file, in whatever encoding it was saved.
#[pyfunction]
pub(crate) fn decode(py: Python<'_>, content: &[u8]) -> String {
    py.detach(|| offprint::syntax::decode("", content).0.text().to_owned())
}
