//! The validation of some focus nodes, on one thread.

use oxrdf::Literal;
use rustc_hash::FxHashSet;

use super::Result;
use super::locate::{Locator, reached};
use crate::data::{Context, Focus};
use crate::shapes::{Constraint, ListConstraint, Qualified, ShapeId, Shapes, TargetGroup};
use crate::{Dataset, ValidationError, ValidationResult, translate};

/// How many levels of nested shapes an explanation goes down.
const EXPLANATION_DEPTH: usize = 4;
/// For how many values an explanation says why they do not count towards a qualified minimum.
const EXPLAINED_VALUES: usize = 3;

/// Results, each with the index of the focus node that led to it.
type IndexedResults = Vec<(usize, ValidationResult)>;

#[derive(Clone)]
pub(crate) struct Session<'a> {
    pub(super) shapes: &'a Shapes,
    pub(crate) context: Context<'a>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(shapes: &'a Shapes, data: &'a Dataset) -> Self {
        let context = Context::new(data, shapes.graph());
        Self { shapes, context }
    }

    pub(super) fn check(
        &self,
        group: &TargetGroup,
        foci: &[Focus],
    ) -> Result<Vec<ValidationResult>> {
        let mut results = Vec::new();
        for &shape in &group.shapes {
            results.extend(
                self.shape(shape, foci, 0)?
                    .into_iter()
                    .map(|(_, result)| result),
            );
        }
        Ok(results)
    }

    /// The results of a shape and of its property shapes. `depth` counts explanations around this.
    fn shape(&self, root: ShapeId, foci: &[Focus], depth: usize) -> Result<IndexedResults> {
        let mut found = IndexedResults::new();
        let mut visited = FxHashSet::default();
        // Shapes with their focus nodes, and for each of those the index that it was reached from.
        let mut pending = vec![(
            vec![root],
            foci.to_vec(),
            (0..foci.len()).collect::<Vec<_>>(),
        )];
        while let Some((mut ids, foci, origins)) = pending.pop() {
            let mut next = 0;
            while let Some(&id) = ids.get(next) {
                next += 1;
                let mut indexes: Vec<_> = (0..foci.len()).collect();
                if self.shapes.may_loop(id) {
                    indexes.retain(|index| visited.insert((id, foci[*index])));
                }
                let results = self.constraints(id, &foci, &indexes, depth)?;
                found.extend(
                    results
                        .into_iter()
                        .map(|(index, result)| (origins[index], result)),
                );
                let shape = &self.shapes.all[id];
                if shape.path.is_none() {
                    ids.extend(&shape.properties);
                } else if !shape.properties.is_empty() {
                    let values = self.values(id, &foci, &indexes)?.into_iter();
                    let (origins, values): (Vec<_>, Vec<_>) =
                        values.map(|(index, value)| (origins[index], value)).unzip();
                    if !values.is_empty() {
                        pending.push((shape.properties.clone(), values, origins));
                    }
                }
            }
        }
        Ok(found)
    }

    /// The value nodes of a shape, each with the index of its focus node.
    fn values(
        &self,
        id: ShapeId,
        foci: &[Focus],
        indexes: &[usize],
    ) -> Result<Vec<(usize, Focus)>> {
        let indexes = indexes.iter().copied();
        let Some(plan) = &self.shapes.plans(id).values else {
            return Ok(indexes.map(|index| (index, foci[index])).collect());
        };
        let mut values = Vec::new();
        plan.stream(&self.context, foci, indexes, |index, row| {
            if let Some(value) = row.get(0) {
                let node = self.context.id(value);
                values.push((index, foci[index].with_node(node)));
            }
        })?;
        Ok(values)
    }

    /// The results of a shape's own constraints.
    fn constraints(
        &self,
        id: ShapeId,
        foci: &[Focus],
        indexes: &[usize],
        depth: usize,
    ) -> Result<IndexedResults> {
        let shape = &self.shapes.all[id];
        let mut found = IndexedResults::new();
        for (constraint, plan) in &self.shapes.plans(id).violations {
            let constraint = &shape.constraints[*constraint];
            let rows = self
                .run_to_completion(plan, foci, indexes.to_vec(), None)?
                .rows;
            let mut locator = Locator::new(self.context.data);
            let mut seen = FxHashSet::default();
            let mut results = IndexedResults::new();
            for (index, row) in &rows {
                // A path may lead to one value in several ways.
                if !constraint.is_select() && !seen.insert((index, row.values())) {
                    continue;
                }
                let focus = self.context.term(foci[*index].node);
                if row.get("failure") == Some(&Literal::from(true).into()) {
                    let shape = self.shapes.name(&shape.node);
                    let focus = self.shapes.name(&focus);
                    return Err(ValidationError::Failure { shape, focus });
                }
                let mut result = self.shapes.result(shape, constraint, focus, row);
                locator.locate(&mut result, foci[*index], shape, constraint);
                results.push((*index, result));
            }
            if depth < EXPLANATION_DEPTH && !results.is_empty() {
                self.explain(id, constraint, foci, &mut results, depth + 1)?;
            }
            found.append(&mut results);
        }
        Ok(found)
    }

    /// Adds the results of the shapes that a constraint refers to, as details.
    fn explain(
        &self,
        id: ShapeId,
        constraint: &Constraint,
        foci: &[Focus],
        results: &mut IndexedResults,
        depth: usize,
    ) -> Result<()> {
        // The nodes to explain, each with the position of its result.
        let mut values = Vec::new();
        let nested = match constraint {
            Constraint::Node(_) | Constraint::And(_) | Constraint::Or(_) | Constraint::Xone(_) => {
                for (position, (index, result)) in results.iter().enumerate() {
                    if let Some(value) = &result.value {
                        let node = self.context.id(value);
                        values.push((position, foci[*index].with_node(node)));
                    }
                }
                constraint.references()
            }
            Constraint::List(ListConstraint::MemberShape(shape)) => {
                for (position, (index, result)) in results.iter().enumerate() {
                    let list = result.value.as_ref().unwrap_or(&result.focus);
                    let list = foci[*index].with_node(self.context.id(list));
                    let members = reached(self.context.data, list, &translate::members());
                    values.extend(members.into_iter().map(|member| (position, member)));
                }
                vec![*shape]
            }
            Constraint::QualifiedMinCount(Qualified { shape, .. }, _)
            | Constraint::SomeValue(shape) => {
                let foci: Vec<_> = results.iter().map(|(index, _)| foci[*index]).collect();
                let all = self.values(id, &foci, &(0..foci.len()).collect::<Vec<_>>())?;
                for of_one in all.chunk_by(|a, b| a.0 == b.0) {
                    values.extend(of_one.iter().take(EXPLAINED_VALUES));
                }
                vec![*shape]
            }
            _ => return Ok(()),
        };
        let (positions, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
        let mut failed_shapes = vec![0; results.len()];
        for &shape in &nested {
            let mut failed = FxHashSet::default();
            for (index, detail) in self.shape(shape, &values, depth)? {
                let position = positions[index];
                failed_shapes[position] += usize::from(failed.insert(position));
                results[position].1.details.push(detail);
            }
        }
        if let Constraint::Xone(_) = constraint {
            for ((_, result), failed) in results.iter_mut().zip(failed_shapes) {
                // If too many alternatives hold, the faults against the others explain nothing.
                if failed < nested.len() {
                    result.details.clear();
                    result.description =
                        format!("{}, but to {}", result.description, nested.len() - failed);
                }
            }
        }
        Ok(())
    }
}
