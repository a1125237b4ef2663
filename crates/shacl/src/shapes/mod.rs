//! Reading a shapes graph.

mod constraints;
mod model;
mod parse;
mod query;
mod reader;
mod references;
mod sparql;

use std::sync::OnceLock;

use oxrdf::{Graph, TermRef};

pub(crate) use model::*;
pub(crate) use references::Nesting;

use crate::ShapesError;
use crate::names::Names;
use crate::pattern::Patterns;
use crate::plan::{Plan, ShapePlans};

/// A shapes graph that has been found well-formed, and can validate data.
#[derive(Debug)]
pub struct Shapes {
    graph: Graph,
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
    ///
    /// # Errors
    ///
    /// If a shape is ill-formed, or uses a feature that is not implemented.
    pub fn new(
        graph: Graph,
        prefixes: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Result<Self, Box<ShapesError>> {
        let names = Names::new(
            prefixes
                .into_iter()
                .map(|(prefix, ns)| (prefix.into(), ns.into())),
        );
        let patterns = Patterns::default();
        let reader = reader::Reader {
            graph: &graph,
            names: &names,
            patterns: &patterns,
        };
        refuse_triple_terms(reader)?;
        let (shapes, warnings) = parse::parse(reader)?;
        let nesting = references::analyse(&shapes);
        let plans = shapes.iter().map(|_| OnceLock::new()).collect();
        let groups = group_by_targets(&shapes);
        Ok(Self {
            graph,
            warnings,
            names,
            patterns,
            all: shapes,
            nesting,
            plans,
            groups,
            uses_screen: true,
        })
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

    /// Whether no shape has a target, so that every data graph conforms.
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
            return Err(reader.error(triple, "is a triple term, which shapes cannot use"));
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
