//! Finds the focus nodes. Most targets take no query, since the index has their nodes.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, rdfs};
use rustc_hash::FxHashSet;

use super::{Result, Session};
use crate::algebra::{union, variable};
use crate::data::{Context, Dataset, Focus, Id};
use crate::plan::Plan;
use crate::shapes::{ShapeId, Target, TargetGroup};
use crate::translate::{Evaluator, Translator};
use crate::vocab::sh;

impl Session<'_> {
    /// The distinct focus nodes of each group of shapes.
    pub(super) fn focus_nodes(&self) -> Result<Vec<Vec<Focus>>> {
        let groups = self.shapes.groups.iter();
        groups.map(|group| self.of_group(group)).collect()
    }

    /// The distinct focus nodes of one shape.
    pub(crate) fn focus_nodes_of(&self, shape: ShapeId) -> Result<Vec<Focus>> {
        let mut groups = self.shapes.groups.iter();
        let group = groups.find(|group| group.shapes.contains(&shape));
        group.map_or(Ok(Vec::new()), |group| self.of_group(group))
    }

    fn of_group(&self, group: &TargetGroup) -> Result<Vec<Focus>> {
        let shape = &self.shapes.all[group.shapes[0]];
        let mut foci = self.selected(group)?;
        for target in &shape.targets {
            look_up(target, &self.context, &mut foci);
        }
        for condition in shape.target_shapes() {
            foci.extend(self.conforming(condition, all_nodes(self.context.data))?);
        }
        foci.sort();
        foci.dedup();
        Ok(foci)
    }

    /// The focus nodes that the queries among the targets select.
    fn selected(&self, group: &TargetGroup) -> Result<Vec<Focus>> {
        let Self { shapes, context } = self;
        let targets = shapes.all[group.shapes[0]].targets.iter();
        let mut queries = targets
            .filter(|target| matches!(target, Target::Select(_)))
            .peekable();
        let mut foci = Vec::new();
        if queries.peek().is_some() {
            let plan = group.plan.get_or_init(|| {
                let focus = variable("focus");
                let mut translator = Translator::new(shapes, Evaluator::BuiltIn);
                let queries = queries.filter_map(|query| translator.target(query, &focus));
                Plan::new(union(queries.collect()), vec![focus], shapes)
            });
            let graphs: Vec<_> = context
                .data
                .graphs()
                .map(|graph| Focus { graph, node: 0 })
                .collect();
            plan.stream(context, &graphs, 0..graphs.len(), |index, row| {
                foci.extend(row.get(0).map(|node| Focus {
                    node: context.id(node),
                    ..graphs[index]
                }));
            })?;
        }
        Ok(foci)
    }
}

fn look_up(target: &Target, context: &Context<'_>, foci: &mut Vec<Focus>) {
    let data = context.data;
    let with = |property: NamedNodeRef<'_>| data.with_predicate(context.id(property));
    match target {
        Target::Node(node) => {
            let node = context.id(node);
            foci.extend(data.graphs().map(|graph| Focus { graph, node }));
        }
        Target::SubjectsOf(property) => {
            foci.extend(with(property.as_ref()).map(|q| Focus {
                graph: q.graph,
                node: q.subject,
            }));
        }
        Target::ObjectsOf(property) => {
            foci.extend(with(property.as_ref()).map(|q| Focus {
                graph: q.graph,
                node: q.object,
            }));
        }
        Target::Class(class) => {
            let (Some(class), Some(is_a)) = (data.find(class), data.find(rdf::TYPE)) else {
                return;
            };
            let sub_class_of = data.find(rdfs::SUB_CLASS_OF);
            for graph in data.graphs() {
                let below = sub_class_of.map(|link| subclasses(data, graph, link, class));
                for class in below.into_iter().flatten().chain([class]) {
                    foci.extend(
                        subjects(data, graph, is_a, class).map(|node| Focus { graph, node }),
                    );
                }
            }
        }
        Target::Shape(shape) => {
            let (property, shape) = (context.id(sh::SHAPE), context.id(shape));
            for graph in data.graphs() {
                foci.extend(
                    subjects(data, graph, property, shape).map(|node| Focus { graph, node }),
                );
            }
        }
        Target::Where(_) | Target::Select(_) => {}
    }
}

/// The subjects and objects of all graphs.
fn all_nodes(data: &Dataset) -> Vec<Focus> {
    let mut nodes = Vec::new();
    for graph in data.graphs() {
        for quad in data
            .matches(graph, None, None, None)
            .map(|number| data.quad(number))
        {
            nodes.extend([quad.subject, quad.object].map(|node| Focus { graph, node }));
        }
    }
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

fn subclasses(data: &Dataset, graph: u32, sub_class_of: Id, class: Id) -> FxHashSet<Id> {
    let mut found = FxHashSet::default();
    let mut pending = vec![class];
    while let Some(class) = pending.pop() {
        pending.extend(subjects(data, graph, sub_class_of, class).filter(|sub| found.insert(*sub)));
    }
    found
}

fn subjects(data: &Dataset, graph: u32, predicate: Id, object: Id) -> impl Iterator<Item = Id> {
    data.matches(graph, None, Some(predicate), Some(object))
        .map(|number| data.quad(number).subject)
}
