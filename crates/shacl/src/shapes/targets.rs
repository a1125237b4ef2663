//! Reads targets.

use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, Term, TermRef, TripleRef, Variable};
use spargebra::algebra::GraphPattern;

use super::Target;
use super::parse::Parser;
use super::query::{self, Form};
use super::reader::{Reader, Result, Subject, as_subject};
use super::sparql::Parameter;
use crate::algebra::{Walk, in_scope, this, variable};
use crate::vocab::sh;

pub(super) const TARGETS: [NamedNodeRef<'_>; 6] = [
    sh::TARGET_NODE,
    sh::TARGET_CLASS,
    sh::TARGET_SUBJECTS_OF,
    sh::TARGET_OBJECTS_OF,
    sh::TARGET_WHERE,
    sh::TARGET,
];

impl<'a> Parser<'a> {
    /// The target that a triple with one of the [`TARGETS`] declares.
    pub(super) fn target(&mut self, triple: TripleRef<'a>) -> Result<Target> {
        let reader = self.reader;
        Ok(match triple.predicate {
            sh::TARGET_NODE => node_target(reader, triple)?,
            sh::TARGET_CLASS => Target::Class(reader.iri(triple)?.into()),
            sh::TARGET_SUBJECTS_OF => Target::SubjectsOf(reader.iri(triple)?.into()),
            sh::TARGET_OBJECTS_OF => Target::ObjectsOf(reader.iri(triple)?.into()),
            sh::TARGET_WHERE => Target::Where(self.reference(triple)?),
            _ => Target::Select(Box::new(custom_target(reader, triple)?)),
        })
    }
}

/// The value of `sh:targetNode`. In SHACL 1.2 a blank node is an expression that gives the nodes.
fn node_target<'a>(reader: Reader<'a>, triple: TripleRef<'a>) -> Result<Target> {
    let TermRef::BlankNode(node) = triple.object else {
        return Ok(Target::Node(triple.object.into()));
    };
    if let Some(mut pattern) = query::expression(reader, node.into(), &[])? {
        pattern.each_variable(|name| {
            if *name == this() {
                *name = variable("_this");
            } else if *name == query::result() {
                *name = this();
            }
        });
        return Ok(Target::Select(Box::new(pattern)));
    }
    let mut said = reader.graph.triples_for_subject(node);
    let is_of_shacl = |said: TripleRef<'_>| said.predicate.as_str().starts_with(sh::FAMILY);
    if reader.is_list(triple.object) || said.any(is_of_shacl) {
        let complaint = "is not supported: an expression here needs sh:select or sh:sparqlExpr";
        return Err(reader.error(triple, complaint));
    }
    reader.warn(triple, "is a blank node, which no other file can describe");
    Ok(Target::Node(triple.object.into()))
}

/// The query of a value of `sh:target`: its own, or that of its type with the arguments put in.
fn custom_target<'a>(reader: Reader<'a>, triple: TripleRef<'a>) -> Result<GraphPattern> {
    let node = reader.node(triple)?;
    reader.log.note_in_use(node);
    let (select, arguments) = if let Some(select) = reader.one(node, sh::SELECT)? {
        (select, Vec::new())
    } else if let Some(select) = query_of_type(reader, node)? {
        (select, arguments(reader, triple, select.subject)?)
    } else {
        let complaint = "is not supported: it needs a sh:select, or a type that has one";
        return Err(reader.error(triple, complaint));
    };
    let pattern = query::read(reader, select, Form::Target, None, &arguments)?;
    if !in_scope(&pattern).contains(&this()) {
        return Err(query::error(select, "must select ?this"));
    }
    Ok(pattern)
}

/// What the target that is the object of a triple gives for the parameters of its type.
fn arguments<'a>(
    reader: Reader<'a>,
    triple: TripleRef<'a>,
    target_type: Subject<'a>,
) -> Result<Vec<(Variable, Term)>> {
    let mut arguments = Vec::new();
    for parameter in Parameter::all(reader, target_type)? {
        if let Some(given) = reader.one(reader.node(triple)?, parameter.predicate)? {
            arguments.push((parameter.variable, given.object.into()));
        } else if !parameter.optional {
            let name = reader.names.iri(parameter.predicate);
            return Err(reader.error(triple, &format!("needs a value for {name}")));
        }
    }
    Ok(arguments)
}

fn query_of_type<'a>(reader: Reader<'a>, target: Subject<'a>) -> Result<Option<TripleRef<'a>>> {
    let types = reader.all(target, rdf::TYPE);
    for class in types.iter().filter_map(|typed| as_subject(typed.object)) {
        if let Some(select) = reader.one(class, sh::SELECT)? {
            return Ok(Some(select));
        }
    }
    Ok(None)
}
