//! The validation report of W3C SHACL, as terms.

use std::collections::HashSet;
use std::fmt::Write;

use offprint_check::{Checker, ShapeSet};
use offprint_model::{Finding, Progress, Severity, ShaclResult};
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, Graph, Literal, NamedNode, Term, TermRef, Triple, TripleRef};

use crate::check::{Checked, check_each};
use crate::error::{Error, OptionsError};
use crate::source::Source;

const SH: &str = "http://www.w3.org/ns/shacl#";

/// The results of a validation against the user's shapes.
#[derive(Debug)]
pub struct ValidationReport<'a> {
    shapes: &'a ShapeSet,
    results: Vec<(Finding, ShaclResult)>,
    fail_on: Severity,
}

/// Validates a source against the shapes of a checker, and gives the report that SHACL defines.
/// What a reader warns of is no result, and is told as a [`Progress::Finding`].
///
/// # Errors
///
/// As [`check()`](crate::check()), or if the checker has no shapes, or any of the data cannot be read.
pub fn validate(
    source: impl Into<Source>,
    checker: &Checker,
    mut progress: impl FnMut(Progress),
) -> Result<ValidationReport<'_>, Error> {
    let shapes = checker.own_shapes().ok_or(OptionsError::NoShapes)?;
    let mut findings = Vec::new();
    let gather = |checked: Checked| {
        findings.extend(checked.into_findings());
        Ok(())
    };
    check_each(source, checker, gather, &mut progress)?;
    let mut results = Vec::new();
    for finding in findings {
        match finding.shacl.clone() {
            Some(result) => results.push((finding, *result)),
            None if finding.severity == Severity::Error => {
                return Err(Error::InvalidData(Box::new(finding)));
            }
            None => progress(finding.into()),
        }
    }
    Ok(ValidationReport {
        shapes,
        results,
        fail_on: Severity::Note,
    })
}

impl ValidationReport<'_> {
    /// Lets the data conform in spite of results that are less grave. SHACL itself allows none.
    #[must_use]
    pub fn failing_on(self, fail_on: Severity) -> Self {
        Self { fail_on, ..self }
    }

    /// Ends the results with the first one that keeps the data from conforming.
    #[must_use]
    pub fn up_to_first_failure(mut self) -> Self {
        if let Some(first) = self.first_failure() {
            self.results.truncate(first + 1);
        }
        self
    }

    /// Whether the data conforms.
    pub fn conforms(&self) -> bool {
        self.first_failure().is_none()
    }

    fn first_failure(&self) -> Option<usize> {
        let fails =
            |(finding, _): &(Finding, _)| finding.severity >= self.fail_on && !finding.is_remark();
        self.results.iter().position(fails)
    }

    /// The report as RDF, with all that the shapes say of the blank nodes in it.
    pub fn triples(&self) -> Vec<Triple> {
        let report = BlankNode::default();
        let mut triples = vec![
            Triple::new(report.clone(), rdf::TYPE, sh("ValidationReport")),
            Triple::new(
                report.clone(),
                sh("conforms"),
                Literal::from(self.conforms()),
            ),
        ];
        for (finding, result) in &self.results {
            let node = BlankNode::default();
            triples.push(Triple::new(report.clone(), sh("result"), node.clone()));
            triples.push(Triple::new(node.clone(), rdf::TYPE, sh("ValidationResult")));
            let statements = self.statements(finding, result).into_iter();
            triples
                .extend(statements.map(|(name, term)| Triple::new(node.clone(), sh(name), term)));
        }
        describe_blank_nodes(self.shapes.compiled().graph(), &mut triples);
        triples
    }

    /// The properties of a result, by their names in SHACL's namespace.
    fn statements(&self, finding: &Finding, result: &ShaclResult) -> Vec<(&'static str, Term)> {
        let optional = |written: &Option<String>| term(written.as_deref()?);
        let mut terms = vec![
            ("resultSeverity", term(&result.severity)),
            ("focusNode", term(&result.focus_node)),
            ("resultPath", self.path(result)),
            ("value", optional(&result.value)),
            ("sourceShape", term(&result.source_shape)),
            ("sourceConstraint", optional(&result.source_constraint)),
            ("sourceConstraintComponent", term(&result.component)),
        ];
        let messages = result.messages.iter();
        terms.extend(messages.map(|message| ("resultMessage", term(message))));
        if result.messages.is_empty() {
            let message = Literal::from(finding.message.as_str());
            terms.push(("resultMessage", Some(message.into())));
        }
        let present = |(name, term): (_, Option<Term>)| Some((name, term?));
        terms.into_iter().filter_map(present).collect()
    }

    /// A path of several steps is always that of the shape, and so is a node of the shapes graph.
    fn path(&self, result: &ShaclResult) -> Option<Term> {
        let written = result.path.as_deref()?;
        if written.starts_with('<') {
            return term(written);
        }
        let graph = self.shapes.compiled().graph();
        let path = match term(&result.source_shape)? {
            Term::NamedNode(shape) => graph.object_for_subject_predicate(&shape, &sh("path")),
            Term::BlankNode(shape) => graph.object_for_subject_predicate(&shape, &sh("path")),
            _ => None,
        };
        path.map(TermRef::into_owned)
    }

    /// The report for people, under the headings that pySHACL uses.
    pub fn text(&self) -> String {
        let conforms = if self.conforms() { "True" } else { "False" };
        let mut text = format!("Validation Report\nConforms: {conforms}\n");
        if !self.results.is_empty() {
            _ = writeln!(text, "Results ({}):", self.results.len());
        }
        for (finding, result) in &self.results {
            self.write_result(&mut text, finding, result);
        }
        text
    }

    /// A term with its prefix. A blank node of the shapes has no name, so its triples stand for it.
    fn in_short(&self, term: &Term) -> String {
        let shapes = self.shapes.compiled();
        let Term::BlankNode(node) = term else {
            return shapes.name(term);
        };
        let pair = |triple: TripleRef<'_>| match triple.object {
            TermRef::BlankNode(_) => format!("{} [ … ]", shapes.name(triple.predicate)),
            object => format!("{} {}", shapes.name(triple.predicate), shapes.name(object)),
        };
        let mut pairs: Vec<_> = shapes.graph().triples_for_subject(node).map(pair).collect();
        if pairs.is_empty() {
            return node.to_string();
        }
        pairs.sort();
        format!("[ {} ]", pairs.join(" ; "))
    }

    fn write_result(&self, text: &mut String, finding: &Finding, result: &ShaclResult) {
        let kind = if finding.severity == Severity::Error {
            "Constraint Violation"
        } else {
            "Validation Result"
        };
        let component = result.component.trim_matches(['<', '>']);
        let name = component.rsplit(['#', '/']).next().unwrap_or(component);
        _ = writeln!(text, "{kind} in {name} ({component}):");
        let lines = [
            ("Severity", Some(&result.severity)),
            ("Source Shape", Some(&result.source_shape)),
            ("Focus Node", Some(&result.focus_node)),
            ("Value Node", result.value.as_ref()),
            ("Result Path", result.path.as_ref()),
            ("Source Constraint", result.source_constraint.as_ref()),
        ];
        for (heading, written) in lines {
            let Some(written) = written else { continue };
            let short = term(written).map(|term| self.in_short(&term));
            _ = writeln!(text, "\t{heading}: {}", short.as_ref().unwrap_or(written));
        }
        let message = finding.explained().replace('\n', "\n\t");
        _ = writeln!(text, "\tMessage: {message}");
        if let Some(place) = finding.location.as_ref().filter(|at| at.line.is_some()) {
            _ = writeln!(text, "\tLocation: {place}");
        }
    }
}

fn sh(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{SH}{name}"))
}

/// The term that `oxrdf` has written so. Its own parser would refuse the ill-formed IRIs, labels and
/// language tags that another library's graph may hold.
fn term(written: &str) -> Option<Term> {
    let iri = |text: &str| {
        Some(NamedNode::new_unchecked(
            text.strip_prefix('<')?.strip_suffix('>')?,
        ))
    };
    if let Some(label) = written.strip_prefix("_:") {
        return Some(BlankNode::new_unchecked(label).into());
    }
    if !written.starts_with('"') {
        return iri(written).map(Term::from);
    }
    let (quoted, suffix) = written.split_at(written.rfind('"')? + 1);
    let value = quoted.parse::<Literal>().ok()?.value().to_owned();
    let literal = match (suffix.strip_prefix('@'), suffix.strip_prefix("^^")) {
        (Some(language), _) => Literal::new_language_tagged_literal_unchecked(value, language),
        (_, Some(datatype)) => Literal::new_typed_literal(value, iri(datatype)?),
        _ => Literal::new_simple_literal(value),
    };
    Some(literal.into())
}

/// Adds what `graph` says of each blank node that is an object of `triples`, and so on from there.
fn describe_blank_nodes(graph: &Graph, triples: &mut Vec<Triple>) {
    let mut described = HashSet::new();
    let mut next = 0;
    while let Some(triple) = triples.get(next) {
        next += 1;
        if let Term::BlankNode(node) = triple.object.clone()
            && described.insert(node.clone())
        {
            triples.extend(graph.triples_for_subject(&node).map(Triple::from));
        }
    }
}
