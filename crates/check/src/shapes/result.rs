//! From a SHACL validation result to a finding.

use offprint_model::{Finding, ShaclResult};
use offprint_shacl::{Path, ValidationResult};
use offprint_vocab::dcam;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, Term, TermRef};

use super::ShapeSet;
use crate::annotations::{Annotations, DESCRIPTION, HELP, MESSAGE, PROPERTY, severity};
use crate::quoting::{plain, quote};

/// What the record says at the place of a result. Its author knows these, and not the blank nodes
/// and `rdf:value` triples that they became.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub(crate) property: Option<&'a str>,
    pub(crate) value: Option<&'a str>,
}

impl ShapeSet {
    /// The finding that a result of these shapes stands for. It has no place yet.
    pub fn finding(&self, result: &ValidationResult) -> Finding {
        finding(self, &annotations(self, result), result, Context::default())
    }
}

pub(crate) fn annotations<'a>(
    shapes: &'a ShapeSet,
    result: &'a ValidationResult,
) -> Annotations<'a> {
    let constraint = result.source_constraint.as_ref().map(Into::into);
    Annotations::of(
        shapes.compiled.graph(),
        result.source_shape.as_ref(),
        constraint,
    )
}

pub(crate) fn finding(
    shapes: &ShapeSet,
    annotations: &Annotations<'_>,
    result: &ValidationResult,
    context: Context<'_>,
) -> Finding {
    let template = annotations.text(MESSAGE);
    let message = match template {
        Some(template) => fill(template, |name| placeholder(name, shapes, result, context)),
        None => result.message().to_owned(),
    };
    let message = in_own_words(shapes, result, &message);
    let rule = annotations.id(result.component.as_str());
    let mut finding = Finding::new(rule, severity(Some(result.severity.as_str())), message);
    finding.help = annotations
        .text(HELP)
        .or_else(|| annotations.text(DESCRIPTION))
        .map(str::to_owned);
    finding.focus = Some(plain(
        result.binding("subject").unwrap_or(&result.focus).as_ref(),
    ));
    let path = || result.path.as_ref().map(path_text);
    finding.property = annotations.iri(PROPERTY).map(str::to_owned).or_else(path);
    finding.value = result.value.as_ref().map(|value| plain(value.as_ref()));
    // The message and help of a rule say all that the shapes inside it could.
    if template.is_none() || annotations.given_id().is_none() {
        explain(shapes, &result.details, "", &mut finding.details);
    }
    if result.is_inferred {
        finding
            .details
            .push("the value was inferred, and is not stated in the data".to_owned());
    }
    let mut shacl = ShaclResult::default();
    shacl.focus_node = result.focus.to_string();
    shacl.path = result.path.as_ref().map(Path::to_turtle);
    shacl.value = result.value.as_ref().map(Term::to_string);
    shacl.severity = result.severity.to_string();
    shacl.source_shape = result.source_shape.to_string();
    shacl.source_constraint = result.source_constraint.as_ref().map(ToString::to_string);
    shacl.component = result.component.to_string();
    if annotations.given_id().is_none() {
        shacl.messages = result.messages.iter().map(ToString::to_string).collect();
    }
    finding.shacl = Some(Box::new(shacl));
    finding
}

/// A message that names the property of a result as the row of a table does.
fn in_own_words(shapes: &ShapeSet, result: &ValidationResult, message: &str) -> String {
    let path = result.path.as_ref().and_then(Path::as_predicate);
    let row = path.and_then(|path| {
        shapes
            .field_rows()
            .iter()
            .find(|row| row.path == path.as_str())
    });
    match path.zip(row) {
        Some((path, row)) => message.replace(&shapes.compiled.name(path), &row.written),
        None => message.to_owned(),
    }
}

fn explain(shapes: &ShapeSet, results: &[ValidationResult], indent: &str, lines: &mut Vec<String>) {
    for result in results {
        let message = in_own_words(shapes, result, result.message());
        lines.push(format!("{indent}{message}"));
        explain(shapes, &result.details, &format!("{indent}  "), lines);
    }
}

fn path_text(path: &Path) -> String {
    path.as_predicate()
        .map_or_else(|| path.to_string(), |iri| iri.as_str().to_owned())
}

/// Replaces each `{?name}` and `{$name}` for which there is a value.
fn fill(template: &str, value: impl Fn(&str) -> Option<String>) -> String {
    let mut pieces = template.split('{');
    let mut message = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let parts = piece
            .strip_prefix(['?', '$'])
            .and_then(|rest| rest.split_once('}'));
        match parts.and_then(|(name, rest)| Some((value(name)?, rest))) {
            Some((value, rest)) => message.extend([&value, rest]),
            None => message.extend(["{", piece]),
        }
    }
    message
}

fn placeholder(
    name: &str,
    shapes: &ShapeSet,
    result: &ValidationResult,
    context: Context<'_>,
) -> Option<String> {
    let show = |term: TermRef<'_>| match (term, context.value) {
        (TermRef::Literal(literal), _) => quote(literal.value()),
        (TermRef::BlankNode(_), Some(written)) => quote(written),
        _ => shapes.compiled.name(term),
    };
    match name {
        "this" => Some(show(result.focus.as_ref())),
        "value" => Some(show(
            result.value.as_ref().unwrap_or(&result.focus).as_ref(),
        )),
        "path" | "PATH" => {
            let predicate = result
                .path
                .as_ref()
                .and_then(Path::as_predicate)
                .map(oxrdf::NamedNodeRef::as_str);
            let is_inner = |p: &&str| [rdf::VALUE, dcam::MEMBER_OF].iter().any(|inner| inner == p);
            let iri = predicate
                .filter(|p| !is_inner(p))
                .or(context.property)
                .or(predicate);
            match iri.map(|iri| iri.strip_prefix("urn:offprint:relative:").unwrap_or(iri)) {
                Some(iri) => Some(show(NamedNodeRef::new_unchecked(iri).into())),
                None => Some(
                    result
                        .path
                        .as_ref()?
                        .to_sparql(&|iri| shapes.compiled.name(iri)),
                ),
            }
        }
        _ => match result.binding(name)? {
            Term::Literal(literal) => Some(literal.value().to_owned()),
            term => Some(show(term.as_ref())),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_looks_like_a_placeholder_stays_text() {
        let value = |name: &str| (name == "a").then(|| "{?a}".to_owned());
        assert_eq!(fill("{$a} {?b} {{?a}} {", value), "{?a} {?b} {{?a}} {");
    }
}
