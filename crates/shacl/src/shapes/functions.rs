//! The functions that shapes define in SPARQL. A call is replaced by the function's query.
//!
//! Oxigraph's custom functions cannot see the data. So `FILTER (ex:f(?x))` becomes, in effect,
//! `BIND (?x AS ?argument) LATERAL { OPTIONAL { query LIMIT 1 } } FILTER (?result)`.

use std::mem::take;

use oxrdf::{NamedNode, NamedNodeRef, TripleRef, Variable};
use spargebra::algebra::{Expression, Function as Called, GraphPattern};

use super::query;
use super::reader::{Reader, Result};
use super::sparql::Parameter;
use crate::algebra::{Walk, all, exists, extend, filter, lateral, optional, parts, variable};
use crate::vocab::sh;

/// How many calls one query may make, with those that the functions make themselves.
const MAX_CALLS: usize = 64;

/// A `sh:SPARQLFunction`.
#[derive(Debug)]
pub(crate) struct Function {
    /// The variable of each parameter in their order, and whether it is optional.
    parameters: Vec<(Variable, bool)>,
    /// Binds [`query::result`], given the parameters.
    body: GraphPattern,
}

/// The calls that one query makes.
#[derive(Default)]
pub(super) struct Calls {
    /// The functions whose queries are being read.
    open: Vec<NamedNode>,
    count: usize,
    /// How many calls have been given variables of their own.
    scopes: usize,
}

impl Function {
    /// Adds the function's value to each solution of `input`, and returns its variable. That is
    /// unbound if a needed argument is an error, or the function has no value.
    ///
    /// The variables that this brings in start with `scope`.
    pub(crate) fn apply(
        &self,
        scope: &str,
        mut input: GraphPattern,
        arguments: Vec<Expression>,
    ) -> (GraphPattern, Variable) {
        let local = |name: &Variable| variable(format!("{scope}_{}", name.as_str()));
        for ((parameter, _), argument) in self.parameters.iter().zip(arguments) {
            input = extend(input, local(parameter), argument);
        }
        let needed = self.parameters.iter().filter(|(_, optional)| !optional);
        let are_given = all(needed.map(|(parameter, _)| Expression::Bound(local(parameter))));
        let mut body = self.body.clone();
        body.each_variable(|name| *name = local(name));
        let first = GraphPattern::Slice {
            inner: Box::new(body),
            start: 0,
            length: Some(1),
        };
        let call = lateral(filter(GraphPattern::default(), are_given), first);
        (optional(input, call), local(&query::result()))
    }

    pub(crate) fn is_optional(&self, position: usize) -> bool {
        self.parameters[position].1
    }
}

impl Calls {
    /// The function that the shapes define under a name, if they do, for a call with some arguments.
    pub(super) fn function(
        &mut self,
        reader: Reader<'_>,
        name: NamedNodeRef<'_>,
        arity: usize,
        called_at: TripleRef<'_>,
    ) -> Result<Option<Function>> {
        let mut said = reader.graph.triples_for_subject(name);
        let Some(text) = said.find(|said| [sh::SELECT, sh::ASK].contains(&said.predicate)) else {
            return Ok(None);
        };
        let fail = |complaint: String| {
            let name = reader.names.iri(name);
            let message = format!("the call of the function {name} {complaint}");
            Err(super::reader::error_at(called_at, message))
        };
        if self.open.iter().any(|open| *open == name) {
            return fail("is recursive, which is not supported".to_owned());
        }
        self.count += 1;
        if self.count > MAX_CALLS {
            return fail(format!("is one too many: a query may make {MAX_CALLS}"));
        }
        let parameters = parameters(reader, text)?;
        let needed = parameters.iter().rposition(|(_, optional)| !optional);
        if arity > parameters.len() || needed.is_some_and(|last| arity <= last) {
            let names: Vec<_> = parameters
                .iter()
                .map(|(name, _)| name.to_string())
                .collect();
            return fail(format!(
                "does not fit its parameters ({})",
                names.join(", ")
            ));
        }
        reader.one(text.subject, text.predicate)?;
        let variables: Vec<_> = parameters.iter().map(|(name, _)| name.clone()).collect();
        self.open.push(name.into());
        let body = query::function(reader, text, &variables, self)?;
        self.open.pop();
        Ok(Some(Function { parameters, body }))
    }

    /// Replaces each call of a function of the shapes in the query that is the object of `text`.
    pub(super) fn inline(
        &mut self,
        reader: Reader<'_>,
        text: TripleRef<'_>,
        query: &mut GraphPattern,
    ) -> Result<()> {
        let mut outcome = Ok(());
        query.each_pattern(|pattern| {
            if outcome.is_ok() {
                outcome = self.inline_own(reader, text, pattern);
            }
        });
        outcome
    }

    /// Replaces the calls in the expressions of a pattern itself.
    fn inline_own(
        &mut self,
        reader: Reader<'_>,
        text: TripleRef<'_>,
        pattern: &mut GraphPattern,
    ) -> Result<()> {
        // The condition of `OPTIONAL` sees both of its sides, as an `EXISTS` in it does.
        if let GraphPattern::LeftJoin { expression, .. } = pattern {
            if let Some(condition) = expression {
                let mut calls = GraphPattern::default();
                self.hoist(reader, text, condition, &mut calls)?;
                if !crate::algebra::is_unit(&calls) {
                    *condition = exists(filter(calls, condition.clone()));
                }
            }
            return Ok(());
        }
        let (mut inputs, expressions) = parts(pattern);
        for expression in expressions {
            self.hoist(reader, text, expression, inputs[0])?;
        }
        Ok(())
    }

    /// Moves the calls out of an expression, to the end of the pattern that it is evaluated for.
    fn hoist(
        &mut self,
        reader: Reader<'_>,
        text: TripleRef<'_>,
        expression: &mut Expression,
        input: &mut GraphPattern,
    ) -> Result<()> {
        for operand in crate::algebra::operands(expression) {
            self.hoist(reader, text, operand, input)?;
        }
        if let Expression::FunctionCall(Called::Custom(name), arguments) = expression
            && let Some(function) = self.function(reader, name.as_ref(), arguments.len(), text)?
        {
            self.scopes += 1;
            let scope = format!("_call{}", self.scopes);
            let (called, value) = function.apply(&scope, take(input), take(arguments));
            *input = called;
            *expression = value.into();
        }
        Ok(())
    }
}

/// The parameters of a function, by `sh:order` if any has one, and else by name.
fn parameters<'a>(reader: Reader<'a>, text: TripleRef<'a>) -> Result<Vec<(Variable, bool)>> {
    let mut ranked = Vec::new();
    for parameter in Parameter::all(reader, text.subject)? {
        ranked.push((reader.rank(parameter.node)?, parameter));
    }
    ranked.sort_by(|(a, one), (b, other)| {
        a.total_cmp(b)
            .then_with(|| one.variable.cmp(&other.variable))
    });
    let parameters = ranked.into_iter().map(|(_, parameter)| parameter);
    Ok(parameters.map(|p| (p.variable, p.optional)).collect())
}
