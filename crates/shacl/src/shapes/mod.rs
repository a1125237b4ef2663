//! Reading a shapes graph.

mod audit;
mod closed;
mod constraints;
mod expressions;
mod functions;
mod model;
mod parse;
mod prebinding;
mod prefixes;
mod query;
mod reader;
mod references;
mod rules;
mod sparql;
mod targets;

use std::sync::{Arc, OnceLock};

use oxrdf::{Graph, NamedNode, NamedNodeRef, TermRef};

pub(crate) use model::*;
pub(crate) use query::result;
pub(crate) use references::Nesting;

use self::parse::{Options, Parsed};
use crate::names::Names;
use crate::pattern::Patterns;
use crate::plan::{Plan, ShapePlans};
use crate::{Dataset, Inference, ShapesError};

/// A shapes graph that has been found well-formed, and can validate data.
#[derive(Debug)]
pub struct Shapes {
    graph: Arc<Graph>,
    options: Options,
    warnings: Vec<ShapesError>,
    pub(crate) names: Names,
    pub(crate) patterns: Patterns,
    /// The shapes that have a target, and those that they refer to.
    pub(crate) all: Vec<Shape>,
    /// For each shape, its place among the others.
    pub(crate) nesting: Vec<Nesting>,
    /// For each shape, its queries, once they have been needed.
    pub(crate) plans: Vec<OnceLock<ShapePlans>>,
    pub(crate) groups: Vec<TargetGroup>,
    /// The rules in the order in which they run, if they are to.
    pub(crate) rules: Vec<Rule>,
    pub(crate) uses_screen: bool,
}

/// Shapes with the same targets, whose focus nodes are found once.
#[derive(Debug)]
pub(crate) struct TargetGroup {
    pub(crate) shapes: Vec<ShapeId>,
    pub(crate) plan: OnceLock<Plan>,
}

impl Shapes {
    /// Reads the shapes in a graph.
    ///
    /// The prefixes shorten IRIs in messages and queries. They also serve a `sh:select` or `sh:ask`
    /// that uses a prefix without declaring it. `owl:imports` is never followed out of the graph.
    /// Rules are skipped with a warning; [`with_inference`](Self::with_inference) reads them.
    ///
    /// # Errors
    ///
    /// If a shape is ill-formed, or uses a feature that is not implemented.
    pub fn new(
        graph: Graph,
        prefixes: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Result<Self, Box<ShapesError>> {
        Self::with_inference(graph, prefixes, &[])
    }

    /// Like [`new`](Self::new), for data that goes through [`infer`](Self::infer) before it is
    /// validated.
    ///
    /// # Errors
    ///
    /// If a shape or a rule is ill-formed, or uses a feature that is not implemented.
    pub fn with_inference(
        graph: Graph,
        prefixes: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
        inference: &[Inference],
    ) -> Result<Self, Box<ShapesError>> {
        let prefixes = prefixes.into_iter();
        let names = Names::new(prefixes.map(|(prefix, ns)| (prefix.into(), ns.into())));
        let options = Options {
            inference: inference.to_vec(),
            named_by_data: Vec::new(),
        };
        Self::read(Arc::new(graph), names, options)
    }

    fn read(graph: Arc<Graph>, names: Names, options: Options) -> Result<Self, Box<ShapesError>> {
        let patterns = Patterns::default();
        let Parsed {
            shapes,
            rules,
            warnings,
        } = {
            let log = audit::Log::default();
            let reader = reader::Reader {
                graph: &graph,
                names: &names,
                patterns: &patterns,
                log: &log,
            };
            refuse_triple_terms(reader)?;
            parse::parse(reader, &options)?
        };
        let nesting = references::analyse(&shapes, &rules);
        let plans = shapes.iter().map(|_| OnceLock::new()).collect();
        let groups = group_by_targets(&shapes);
        Ok(Self {
            graph,
            options,
            warnings,
            names,
            patterns,
            all: shapes,
            nesting,
            plans,
            groups,
            rules,
            uses_screen: true,
        })
    }

    /// These shapes with the further targets that the data declares with `sh:shape`, if it does.
    ///
    /// Any shape with an IRI may be named so. Reading them all beforehand would refuse a graph for a
    /// fault in a shape that nothing uses.
    pub(crate) fn with_targets_in(&self, data: &Dataset) -> Result<Option<Self>, Box<ShapesError>> {
        let Some(property) = data.find(crate::vocab::sh::SHAPE) else {
            return Ok(None);
        };
        let objects = data.with_predicate(property).map(|quad| quad.object);
        let objects: rustc_hash::FxHashSet<_> = objects.collect();
        let mut named: Vec<NamedNode> = (objects.into_iter())
            .filter_map(|id| match data.term(id)? {
                TermRef::NamedNode(iri) => Some(iri.into()),
                _ => None,
            })
            .collect();
        named.retain(|iri| self.describes(iri.as_ref()));
        named.sort();
        if named == self.options.named_by_data {
            return Ok(None);
        }
        let options = Options {
            named_by_data: named,
            ..self.options.clone()
        };
        let mut shapes = Self::read(Arc::clone(&self.graph), self.names.clone(), options)?;
        shapes.uses_screen = self.uses_screen;
        Ok(Some(shapes))
    }

    /// Each value of `sh:shape` in the data that names none of these shapes, and so has no effect,
    /// with the number of the first triple that has it.
    #[doc(hidden)]
    pub fn unknown_shapes_in<'a>(&self, data: &'a Dataset) -> Vec<(TermRef<'a>, Option<usize>)> {
        let Some(property) = data.find(crate::vocab::sh::SHAPE) else {
            return Vec::new();
        };
        let mut numbers: Vec<_> = (data.graphs())
            .flat_map(|graph| data.matches(graph, None, Some(property), None))
            .collect();
        numbers.sort_unstable();
        let mut seen = rustc_hash::FxHashSet::default();
        numbers.retain(|number| seen.insert(data.quad(*number).object));
        let unknown = numbers.into_iter().filter_map(|number| {
            let shape = data.term(data.quad(number).object)?;
            let is_known = matches!(shape, TermRef::NamedNode(iri) if self.describes(iri));
            (!is_known).then(|| (shape, data.origin(number).map(|origin| origin as usize)))
        });
        unknown.collect()
    }

    fn describes(&self, iri: NamedNodeRef<'_>) -> bool {
        self.graph.triples_for_subject(iri).next().is_some()
    }

    /// What [`infer`](Self::infer) adds to data.
    pub fn inference(&self) -> &[Inference] {
        &self.options.inference
    }

    /// Gives every focus node to Oxigraph's evaluator.
    ///
    /// By default a quick test, the screen, first sets aside the focus nodes that plainly meet a
    /// constraint. The results are the same without it, only slower, so this serves to rule out
    /// the screen as the cause of a missing result.
    #[must_use]
    pub fn without_screen(mut self) -> Self {
        self.uses_screen = false;
        self.plans.fill_with(OnceLock::new);
        for group in &mut self.groups {
            group.plan.take();
        }
        for rule in &mut self.rules {
            rule.plan.take();
        }
        self
    }

    /// The shapes graph, in which to look up annotations of a result's source shape.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// What is allowed but probably not meant, such as a misspelt SHACL property.
    pub fn warnings(&self) -> &[ShapesError] {
        &self.warnings
    }

    /// Whether no shape has a target, so that data conforms unless it names one with `sh:shape`.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// A term as messages show it, with a prefixed name where there is one.
    pub fn name<'a>(&self, term: impl Into<TermRef<'a>>) -> String {
        self.names.term(term)
    }
}

/// SHACL gives no meaning to a triple term of RDF 1.2 as a parameter, or in a list.
fn refuse_triple_terms(reader: reader::Reader<'_>) -> Result<(), Box<ShapesError>> {
    for triple in reader.graph {
        let is_read = triple.predicate == oxrdf::vocab::rdf::FIRST
            || triple.predicate.as_str().starts_with(crate::vocab::sh::NS);
        if is_read && crate::algebra::is_triple_term(triple.object) {
            return Err(reader.error(
                triple,
                "is a triple term of RDF 1.2, which shapes cannot use",
            ));
        }
    }
    Ok(())
}

fn group_by_targets(shapes: &[Shape]) -> Vec<TargetGroup> {
    let mut groups: Vec<TargetGroup> = Vec::new();
    let mut known = rustc_hash::FxHashMap::default();
    for (id, shape) in shapes
        .iter()
        .enumerate()
        .filter(|(_, shape)| !shape.targets.is_empty())
    {
        let index = *known.entry(&shape.targets).or_insert(groups.len());
        if index == groups.len() {
            groups.push(TargetGroup {
                shapes: Vec::new(),
                plan: OnceLock::new(),
            });
        }
        groups[index].shapes.push(id);
    }
    groups
}
