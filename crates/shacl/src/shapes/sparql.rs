//! Reads SPARQL-based constraints and constraint components.

use oxrdf::{NamedNode, NamedNodeRef, Term, TripleRef, Variable};

use super::query::{self, Form};
use super::reader::{Reader, Result, Subject};
use super::{Constraint, SparqlConstraint};
use crate::Path;
use crate::algebra::variable;
use crate::vocab::{engine, sh};

/// The constraint that is the object of a `sh:sparql` triple, unless it is deactivated.
pub(super) fn constraint<'a>(
    reader: Reader<'a>,
    triple: TripleRef<'a>,
    path: Option<&Path>,
) -> Result<Option<Constraint>> {
    let node = reader.node(triple)?;
    if reader.flag(node, sh::DEACTIVATED)? {
        return Ok(None);
    }
    reader.log.note_in_use(node);
    let select = reader.one(node, sh::SELECT)?;
    let select = select.ok_or_else(|| reader.error(triple, "must have a sh:select"))?;
    Ok(Some(Constraint::Sparql(Box::new(SparqlConstraint {
        source: Some(node.into()),
        component: NamedNode::new_unchecked(format!("{}SPARQLConstraintComponent", sh::NS)),
        pattern: query::read(
            reader,
            select,
            Form::Select,
            path,
            &bindings(triple.subject, &[]),
        )?,
        is_ask: false,
        severity: reader.severity(node)?,
        messages: reader.messages(node)?,
        parameters: Vec::new(),
    }))))
}

/// The pre-bound variables whose values are known before there is any data.
pub(super) fn bindings(
    shape: Subject<'_>,
    parameters: &[(Variable, Term)],
) -> Vec<(Variable, Term)> {
    let mut bindings = parameters.to_vec();
    bindings.push((variable("currentShape"), shape.into()));
    bindings.push((variable("shapesGraph"), engine::SHAPES_GRAPH.into()));
    bindings
}

/// A constraint component that the shapes graph declares.
pub(super) struct Component<'a> {
    iri: NamedNodeRef<'a>,
    parameters: Vec<Parameter<'a>>,
}

/// A parameter of a constraint component, a target type or a function.
pub(super) struct Parameter<'a> {
    pub(super) node: Subject<'a>,
    pub(super) predicate: NamedNodeRef<'a>,
    pub(super) variable: Variable,
    pub(super) optional: bool,
}

impl<'a> Component<'a> {
    /// All but SHACL's own components, which a graph has if it includes the SHACL vocabulary.
    pub(super) fn all(reader: Reader<'a>) -> Result<Vec<Self>> {
        let mut components = Vec::new();
        for node in reader.instances(sh::CONSTRAINT_COMPONENT) {
            if let Subject::NamedNode(iri) = node
                && !iri.as_str().starts_with(sh::NS)
            {
                let parameters = Parameter::all(reader, node)?;
                for parameter in &parameters {
                    parameter.check_name(reader)?;
                }
                components.push(Self { iri, parameters });
            }
        }
        components.sort_by_key(|component| component.iri);
        Ok(components)
    }

    /// The constraints of this kind that a shape declares.
    pub(super) fn constraints(
        &self,
        reader: Reader<'a>,
        shape: Subject<'a>,
        path: Option<&Path>,
    ) -> Result<Vec<Constraint>> {
        let values = self
            .parameters
            .iter()
            .map(|p| (p, reader.all(shape, p.predicate)));
        let mut values: Vec<_> = values.collect();
        if values
            .iter()
            .any(|(parameter, triples)| !parameter.optional && triples.is_empty())
        {
            return Ok(Vec::new());
        }
        values.retain(|(_, triples)| !triples.is_empty());
        let Some(&first) = values.first().and_then(|(_, triples)| triples.first()) else {
            return Ok(Vec::new());
        };
        let Some(text) = self.validator(reader, path.is_some(), first)? else {
            let name = reader.names.iri(self.iri);
            let complaint =
                format!("has no effect: {name} has no validator for this kind of shape");
            reader.warn(first, &complaint);
            return Ok(Vec::new());
        };
        reader.log.note_in_use(text.subject);
        let binding = |p: &Parameter<'_>, t: &TripleRef<'_>| (p.variable.clone(), t.object.into());
        let uses: Vec<Vec<(Variable, Term)>> = if let [(parameter, triples)] = &values[..] {
            triples
                .iter()
                .map(|triple| vec![binding(parameter, triple)])
                .collect()
        } else {
            for (parameter, _) in &values {
                reader.one(shape, parameter.predicate)?;
            }
            vec![
                values
                    .iter()
                    .map(|(parameter, triples)| binding(parameter, &triples[0]))
                    .collect(),
            ]
        };
        let mut messages = reader.messages(text.subject)?;
        if messages.is_empty() {
            messages = reader.messages(self.iri.into())?;
        }
        let is_ask = text.predicate == sh::ASK;
        let form = if is_ask { Form::Ask } else { Form::Select };
        let constraint = |parameters: Vec<_>| {
            Ok(Constraint::Sparql(Box::new(SparqlConstraint {
                source: None,
                component: self.iri.into(),
                pattern: query::read(reader, text, form, path, &bindings(shape, &parameters))?,
                is_ask,
                severity: None,
                messages: messages.clone(),
                parameters,
            })))
        };
        uses.into_iter().map(constraint).collect()
    }

    /// The triple with the query that validates a kind of shape. Without one, SHACL ignores the
    /// constraint; but a validator in another language is a feature that we lack.
    fn validator(
        &self,
        reader: Reader<'a>,
        has_path: bool,
        used_at: TripleRef<'a>,
    ) -> Result<Option<TripleRef<'a>>> {
        let specific = if has_path {
            sh::PROPERTY_VALIDATOR
        } else {
            sh::NODE_VALIDATOR
        };
        let validators = [specific, sh::VALIDATOR].map(|kind| reader.all(self.iri.into(), kind));
        for triple in validators.iter().flatten() {
            let node = reader.node(*triple)?;
            if let Some(text) = reader.one(node, sh::SELECT)?.or(reader.one(node, sh::ASK)?) {
                return Ok(Some(text));
            }
        }
        if validators.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        let name = reader.names.iri(self.iri);
        Err(reader.error(
            used_at,
            &format!("calls for {name}, which has no validator in SPARQL"),
        ))
    }
}

impl<'a> Parameter<'a> {
    pub(super) fn all(reader: Reader<'a>, owner: Subject<'a>) -> Result<Vec<Self>> {
        let declarations = reader.all(owner, sh::PARAMETER).into_iter();
        declarations
            .map(|triple| Self::read(reader, triple))
            .collect()
    }

    fn read(reader: Reader<'a>, triple: TripleRef<'a>) -> Result<Self> {
        let node = reader.node(triple)?;
        let path = reader.one(node, sh::PATH)?;
        let path = path.ok_or_else(|| reader.error(triple, "must have a sh:path"))?;
        let predicate = reader.iri(path)?;
        let name = predicate.as_str().rsplit(['#', '/', ':']).next();
        Ok(Self {
            node,
            predicate,
            variable: variable(name.unwrap_or_default()),
            optional: reader.flag(node, sh::OPTIONAL)?,
        })
    }

    /// Refuses the names that a validator has other uses for.
    fn check_name(&self, reader: Reader<'a>) -> Result<()> {
        const RESERVED: [&str; 6] = [
            "this",
            "shapesGraph",
            "currentShape",
            "path",
            "PATH",
            "value",
        ];
        if RESERVED.contains(&self.variable.as_str()) {
            let path = TripleRef::new(self.node, sh::PATH, self.predicate);
            return Err(reader.error(path, "ends in a name that a parameter must not have"));
        }
        Ok(())
    }
}
