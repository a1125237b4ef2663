//! Parses the queries of a shapes graph, and prepares their algebra.

use oxrdf::{Term, TripleRef, Variable};
use rustc_hash::FxHashMap;
use spargebra::Query;
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::TermPattern;

use super::functions::Calls;
use super::reader::{Reader, Result, Subject, error_at};
use super::{RuleBody, prebinding, prefixes};
use crate::algebra::{self, Walk, ends, exists, extend, project, skolemized, this, variable};
use crate::vocab::sh;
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

/// The variable that has the value of a function or of a node expression.
pub(crate) fn result() -> Variable {
    variable("_result")
}

/// The pattern of the query that is the object of a triple, with the bindings substituted.
pub(super) fn read<'a>(
    reader: Reader<'a>,
    triple: TripleRef<'a>,
    form: Form,
    path: Option<&Path>,
    bindings: &[(Variable, Term)],
) -> Result<GraphPattern> {
    let text = Text::new(reader, triple, with_path(reader.string(triple)?, path));
    let (mut pattern, late) = match form {
        Form::Select => (text.select()?, vec![this()]),
        Form::Ask => (text.ask()?, vec![this(), variable("value")]),
        Form::Target => (text.select()?, vec![]),
    };
    if form == Form::Select {
        prebinding::project_this(&mut pattern);
    }
    if form != Form::Target
        && let Some(complaint) = prebinding::forbidden(&mut pattern, &late)
    {
        return Err(error(triple, &complaint));
    }
    text.prepare(pattern, &late, bindings, &mut Calls::default())
}

/// The `sh:construct` of a rule.
pub(super) fn construct<'a>(
    reader: Reader<'a>,
    triple: TripleRef<'a>,
    bindings: &[(Variable, Term)],
) -> Result<RuleBody> {
    let text = Text::new(reader, triple, reader.string(triple)?.to_owned());
    let Query::Construct {
        template,
        dataset: None,
        mut pattern,
        ..
    } = text.parse()?
    else {
        return Err(error(triple, "must be a CONSTRUCT query without FROM"));
    };
    let mut template = GraphPattern::Bgp { patterns: template };
    if let Some(complaint) = prebinding::impossible(&mut template, &[], &[]) {
        return Err(error(triple, &complaint));
    }
    for (variable, value) in bindings {
        prebinding::substitute(&mut template, variable, &skolemized(value));
    }
    let GraphPattern::Bgp { patterns: template } = template else {
        return Err(error(triple, "has a predicate that is no IRI"));
    };
    prebinding::pass_down(&mut pattern, &[this()]);
    let pattern = text.prepare(pattern, &[this()], bindings, &mut Calls::default())?;
    Ok(RuleBody::Construct(template, Box::new(pattern)))
}

/// The `sh:select` or `sh:ask` of a function, as a pattern that binds [`result`].
pub(super) fn function<'a>(
    reader: Reader<'a>,
    triple: TripleRef<'a>,
    parameters: &[Variable],
    calls: &mut Calls,
) -> Result<GraphPattern> {
    Text::new(reader, triple, reader.string(triple)?.to_owned()).value(parameters, calls)
}

/// The `sh:select` or `sh:sparqlExpr` of a node expression, as a pattern that binds [`result`].
pub(super) fn expression<'a>(
    reader: Reader<'a>,
    node: Subject<'a>,
    pre_bound: &[Variable],
) -> Result<Option<GraphPattern>> {
    let text = if let Some(triple) = reader.one(node, sh::SELECT)? {
        Text::new(reader, triple, reader.string(triple)?.to_owned())
    } else if let Some(triple) = reader.one(node, sh::SPARQL_EXPR)? {
        let query = format!("SELECT ({}\n AS ?_value) {{}}", reader.string(triple)?);
        Text::new(reader, triple, query)
    } else {
        return Ok(None);
    };
    reader.log.note_in_use(node);
    text.value(pre_bound, &mut Calls::default()).map(Some)
}

/// The text of a query, with the triple that it comes from.
struct Text<'a> {
    reader: Reader<'a>,
    triple: TripleRef<'a>,
    source: String,
}

impl<'a> Text<'a> {
    fn new(reader: Reader<'a>, triple: TripleRef<'a>, source: String) -> Self {
        Self {
            reader,
            triple,
            source,
        }
    }

    fn parse(&self) -> Result<Query> {
        if depth(&self.source) > NESTING {
            return Err(error(
                self.triple,
                &format!("nests deeper than {NESTING} levels"),
            ));
        }
        let parser = prefixes::parser(self.reader, self.triple.subject)?;
        let query = parser.parse_query(&algebra::escape_dotted_names(&self.source));
        query.map_err(|reason| error(self.triple, &format!("is not valid: {}", brief(&reason))))
    }

    fn select(&self) -> Result<GraphPattern> {
        match self.parse()? {
            Query::Select {
                dataset: None,
                pattern,
                ..
            } => Ok(pattern),
            _ => Err(error(self.triple, "must be a SELECT query without FROM")),
        }
    }

    fn ask(&self) -> Result<GraphPattern> {
        match self.parse()? {
            Query::Ask {
                dataset: None,
                pattern,
                ..
            } => Ok(match pattern {
                GraphPattern::Project { inner, .. } => *inner,
                other => other,
            }),
            _ => Err(error(self.triple, "must be an ASK query without FROM")),
        }
    }

    /// A pattern that binds [`result`] to the first variable of a `SELECT`, or the answer of an `ASK`.
    fn value(&self, pre_bound: &[Variable], calls: &mut Calls) -> Result<GraphPattern> {
        let (solutions, value) = if self.triple.predicate == sh::ASK {
            (GraphPattern::default(), exists(self.ask()?))
        } else {
            let solutions = self.select()?;
            let first = algebra::in_scope(&solutions).into_iter().next();
            let first = first.ok_or_else(|| error(self.triple, "must select a variable"))?;
            (solutions, first.into())
        };
        let mut pattern = project(extend(solutions, result(), value), vec![result()]);
        prebinding::pass_down(&mut pattern, pre_bound);
        self.prepare(pattern, pre_bound, &[], calls)
    }

    /// Substitutes the `early` variables and the functions, and refuses what cannot be evaluated.
    fn prepare(
        &self,
        mut pattern: GraphPattern,
        late: &[Variable],
        early: &[(Variable, Term)],
        calls: &mut Calls,
    ) -> Result<GraphPattern> {
        if let Some(complaint) = prebinding::impossible(&mut pattern, late, early) {
            return Err(error(self.triple, &complaint));
        }
        name_anonymous_variables(&mut pattern, &self.source);
        for (variable, value) in early {
            prebinding::substitute(&mut pattern, variable, &skolemized(value));
        }
        calls.inline(self.reader, self.triple, &mut pattern)?;
        match faulty_call(self.reader, &mut pattern) {
            Some(complaint) => Err(error(self.triple, &complaint)),
            None => Ok(pattern),
        }
    }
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

/// Finds a function or a regular expression that would fail in silence on every row.
fn faulty_call(reader: Reader<'_>, pattern: &mut GraphPattern) -> Option<String> {
    let mut complaint = None;
    pattern.each_expression(|expression| {
        if let Some((pattern, flags)) = crate::plan::constant_regex(expression) {
            if let Err(reason) = reader.patterns.get(pattern, flags) {
                complaint = Some(format!(
                    "has the faulty regular expression {pattern:?}: {reason}"
                ));
            }
        } else if let Expression::FunctionCall(Function::Replace, arguments) = expression
            && let Some(Expression::Literal(pattern)) = arguments.get(1)
            && (reader.patterns.get(pattern.value(), "")).is_ok_and(|regex| regex.backtracks())
        {
            complaint = Some(
                "has a back-reference or look-around in REPLACE, which is not supported".to_owned(),
            );
        } else if let Expression::FunctionCall(Function::Custom(iri), arguments) = expression
            && !crate::plan::is_built_in(iri, arguments.len())
        {
            let name = reader.names.iri(&*iri);
            complaint = Some(format!("calls the function {name}, which is not supported"));
        }
    });
    complaint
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
        if !source.contains(variable.as_str()) && ![this(), result()].contains(variable) {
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
