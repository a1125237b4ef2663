//! Finds the focus nodes. Only a SPARQL-based target takes a query: the others are in the index.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, rdfs};
use rustc_hash::FxHashSet;

use super::Result;
use crate::algebra::{union, variable};
use crate::data::{Context, Dataset, Focus, Id};
use crate::plan::Plan;
use crate::shapes::{Shapes, Target, TargetGroup};
use crate::translate;

impl Shapes {
    /// The distinct focus nodes of each group of shapes.
    pub(super) fn focus_nodes(&self, context: &Context<'_>) -> Result<Vec<Vec<Focus>>> {
        let of_group = |group: &TargetGroup| {
            let mut foci = self.selected(group, context)?;
            for target in &self.all[group.shapes[0]].targets {
                look_up(target, context, &mut foci);
            }
            foci.sort();
            foci.dedup();
            Ok(foci)
        };
        self.groups.iter().map(of_group).collect()
    }

    /// The focus nodes that the queries among the targets select.
    fn selected(&self, group: &TargetGroup, context: &Context<'_>) -> Result<Vec<Focus>> {
        let targets = self.all[group.shapes[0]].targets.iter();
        let mut queries = targets
            .filter(|target| matches!(target, Target::Select(_)))
            .peekable();
        let mut foci = Vec::new();
        if queries.peek().is_some() {
            let plan = group.plan.get_or_init(|| {
                let focus = variable("focus");
                Plan::new(
                    union(translate::targets(queries, &focus)),
                    vec![focus],
                    self,
                )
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
        Target::Select(_) => {}
    }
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
