//! Parses the text of a `sh:select` or `sh:ask`, and holds it to the rules of pre-binding.

use oxrdf::{Term, TermRef, TripleRef, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};
use spargebra::{Query, SparqlParser};

use super::reader::{Reader, Result, Subject, as_subject, error_at};
use crate::algebra::{self, Node, Walk, ends, skolemized, this, variable};
use crate::vocab::{owl, sh};
use crate::{Path, ShapesError};

/// How deep brackets may nest. The parser recurses.
const NESTING: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A `SELECT` in which `$this` is pre-bound.
    Select,
    /// An `ASK` in which `$this` and `$value` are pre-bound.
    Ask,
    /// A `SELECT` in which nothing is.
    Target,
}

/// An error in the query that is the object of a triple.
pub(super) fn error(text: TripleRef<'_>, complaint: &str) -> Box<ShapesError> {
    error_at(text, format!("the SPARQL query {complaint}"))
}

/// The pattern of the query that is the object of a triple, with the bindings substituted.
pub(super) fn read<'a>(
    reader: Reader<'a>,
    text: TripleRef<'a>,
    form: Form,
    path: Option<&Path>,
    bindings: &[(Variable, Term)],
) -> Result<GraphPattern> {
    let fail = |complaint: String| error(text, &complaint);
    let source = with_path(reader.string(text)?, path);
    if depth(&source) > NESTING {
        return Err(fail(format!("nests deeper than {NESTING} levels")));
    }
    let query = parser(reader, text.subject)?.parse_query(&algebra::escape_dotted_names(&source));
    let mut pattern =
        match query.map_err(|reason| fail(format!("is not valid: {}", brief(&reason))))? {
            Query::Select {
                dataset: None,
                pattern,
                ..
            } if form != Form::Ask => pattern,
            Query::Ask {
                dataset: None,
                pattern,
                ..
            } if form == Form::Ask => match pattern {
                GraphPattern::Project { inner, .. } => *inner,
                other => other,
            },
            _ if form == Form::Ask => return Err(fail("must be an ASK query without FROM".into())),
            _ => return Err(fail("must be a SELECT query without FROM".into())),
        };
    let late = match form {
        Form::Select => vec![this()],
        Form::Ask => vec![this(), variable("value")],
        Form::Target => vec![],
    };
    if form == Form::Select {
        project_this(&mut pattern);
    }
    check(&mut pattern, &late, bindings).map_err(fail)?;
    name_anonymous_variables(&mut pattern, &source);
    for (variable, value) in bindings {
        substitute(&mut pattern, variable, &skolemized(value));
    }
    check_functions(reader, &mut pattern).map_err(fail)?;
    Ok(pattern)
}

/// The first line of a syntax error, without the parser's long list of what it expected.
fn brief(error: &impl ToString) -> String {
    let text = error.to_string();
    let place = text.split(": expected one of").next().unwrap_or_default();
    if text.contains("Prefix not found") {
        return format!("{place}, perhaps an undeclared prefix");
    }
    place.lines().next().unwrap_or_default().to_owned()
}

/// Puts the path of a property shape in the place of `$PATH`.
fn with_path(source: &str, path: Option<&Path>) -> String {
    let Some(path) = path else {
        return source.to_owned();
    };
    let mut pieces = source.split("$PATH");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let longer_name = piece.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        text.extend([
            &if longer_name {
                "$PATH".to_owned()
            } else {
                path.to_string()
            },
            piece,
        ]);
    }
    text
}

fn depth(source: &str) -> usize {
    let depths = source.bytes().scan(0_usize, |depth, byte| {
        match byte {
            b'(' | b'{' | b'[' => *depth += 1,
            b')' | b'}' | b']' => *depth = depth.saturating_sub(1),
            _ => {}
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// A parser that knows the prefixes of `sh:prefixes/owl:imports*/sh:declare`, and those of the file.
fn parser<'a>(reader: Reader<'a>, node: Subject<'a>) -> Result<SparqlParser> {
    let mut declared = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut pending = reader.all(node, sh::PREFIXES);
    while let Some(link) = pending.pop() {
        let Some(owner) = as_subject(link.object).filter(|owner| seen.insert(*owner)) else {
            continue;
        };
        pending.extend(reader.all(owner, owl::IMPORTS));
        for declaration in reader.all(owner, sh::DECLARE) {
            let part = |predicate| {
                let triple = reader.one(reader.node(declaration)?, predicate)?;
                triple.ok_or_else(|| reader.error(declaration, "needs sh:prefix and sh:namespace"))
            };
            let prefix = reader.string(part(sh::PREFIX)?)?;
            let namespace = part(sh::NAMESPACE)?;
            let iri = match namespace.object {
                TermRef::NamedNode(iri) => iri.as_str(),
                _ => reader.string(namespace)?,
            };
            if declared
                .insert(prefix, (iri, namespace))
                .is_some_and(|(other, _)| other != iri)
            {
                return Err(reader.error(namespace, &format!("is a second meaning of {prefix}:")));
            }
        }
    }
    let mut parser = SparqlParser::new();
    for (prefix, iri) in reader.names.iter() {
        if oxrdf::NamedNodeRef::new(iri).is_ok() {
            parser = parser
                .with_prefix(prefix, iri)
                .expect("the IRI has just been checked");
        }
    }
    for (prefix, (iri, triple)) in declared {
        parser = parser
            .with_prefix(prefix, iri)
            .map_err(|_| reader.error(triple, "is no IRI"))?;
    }
    Ok(parser)
}

/// Adds `$this` to the outermost projection, as `SELECT *` may lack it.
fn project_this(pattern: &mut GraphPattern) {
    match pattern {
        GraphPattern::Project { variables, .. } => algebra::add(variables, &this()),
        other => algebra::parts(other).0.into_iter().for_each(project_this),
    }
}

/// Applies [the restrictions on pre-binding](https://www.w3.org/TR/shacl/#pre-binding).
fn check(
    pattern: &mut GraphPattern,
    late: &[Variable],
    early: &[(Variable, Term)],
) -> std::result::Result<(), String> {
    let pre_bound = |v: &Variable| late.contains(v) || early.iter().any(|(known, _)| known == v);
    let has_triple_argument = early
        .iter()
        .any(|(_, value)| algebra::is_triple_term(value.as_ref()));
    let mut complaint = has_triple_argument.then(|| "cannot be given a triple term".to_owned());
    pattern.each_pattern(|pattern| {
        let has_triple = ends(pattern)
            .iter()
            .any(|end| algebra::is_triple_pattern(end));
        let found = match pattern {
            _ if has_triple => Some("must not match triple terms".to_owned()),
            GraphPattern::Service { .. } => Some("must not use SERVICE".to_owned()),
            _ if late.is_empty() => None,
            GraphPattern::Minus { .. } => Some("must not use MINUS; use FILTER NOT EXISTS".into()),
            GraphPattern::Values { .. } => Some("must not use VALUES; use FILTER with IN".into()),
            GraphPattern::Extend { variable, .. } if pre_bound(variable) => {
                Some(format!("must not assign to {variable}, which is pre-bound"))
            }
            GraphPattern::Project { variables, .. } => (late.iter())
                .find(|variable| !variables.contains(variable))
                .map(|variable| format!("has a subquery that does not select {variable}")),
            _ => None,
        };
        complaint = complaint.take().or(found);
    });
    complaint.map_or(Ok(()), Err)
}

/// Refuses functions and regular expressions that would fail in silence on every row.
fn check_functions(
    reader: Reader<'_>,
    pattern: &mut GraphPattern,
) -> std::result::Result<(), String> {
    let mut complaint = None;
    pattern.each_expression(|expression| {
        if let Some((pattern, flags)) = crate::plan::constant_regex(expression) {
            if let Err(reason) = reader.patterns.get(pattern, flags) {
                complaint = Some(format!(
                    "has the faulty regular expression {pattern:?}: {reason}"
                ));
            }
        } else if let Expression::FunctionCall(Function::Custom(iri), arguments) = expression
            && !crate::plan::is_built_in(iri, arguments.len())
        {
            let name = reader.names.iri(&*iri);
            complaint = Some(format!("calls the function {name}, which is not supported"));
        }
    });
    complaint.map_or(Ok(()), Err)
}

/// Gives stable names to blank nodes, and to the variables that the parser makes up at random.
fn name_anonymous_variables(pattern: &mut GraphPattern, source: &str) {
    let mut names = FxHashMap::default();
    let mut candidates = (1..)
        .map(|n| format!("_{n}"))
        .filter(|name| !source.contains(name));
    let mut name = |key: String| -> Variable {
        names
            .entry(key)
            .or_insert_with(|| variable(candidates.next().unwrap_or_default()))
            .clone()
    };
    pattern.each_variable(|variable| {
        if !source.contains(variable.as_str()) && *variable != this() {
            *variable = name(variable.to_string());
        }
    });
    pattern.each_pattern(|pattern| {
        for end in ends(pattern) {
            if let TermPattern::BlankNode(node) = end {
                *end = name(node.to_string()).into();
            }
        }
    });
}

fn substitute(pattern: &mut GraphPattern, variable: &Variable, value: &Term) {
    let is_it =
        |name: &NamedNodePattern| matches!(name, NamedNodePattern::Variable(v) if v == variable);
    pattern.walk(&mut |node| match node {
        Node::Expression(expression) => match expression {
            Expression::Variable(v) if v == variable => *expression = algebra::constant(value),
            Expression::Bound(v) if v == variable => *expression = algebra::boolean(true),
            _ => {}
        },
        Node::Pattern(pattern) => {
            for end in ends(pattern) {
                if matches!(end, TermPattern::Variable(v) if v == variable) {
                    *end = value.clone().into();
                }
            }
            let mut names = match pattern {
                GraphPattern::Bgp { patterns } => {
                    patterns.iter_mut().map(|t| &mut t.predicate).collect()
                }
                GraphPattern::Graph { name, .. } => vec![name],
                GraphPattern::Project { variables, .. } => {
                    return variables.retain(|v| v != variable);
                }
                _ => return,
            };
            names.retain(|name| is_it(name));
            match value {
                Term::NamedNode(iri) => {
                    for name in names {
                        *name = iri.clone().into();
                    }
                }
                _ if names.is_empty() => {}
                // A literal is never a predicate or the name of a graph.
                _ => *pattern = algebra::union(Vec::new()),
            }
        }
    });
}
