//! Validating records against shapes, and turning each result into a fault.

use offprint_model::{Span, Statement, Syntax};
use offprint_rdf::{Mapping, Part, RecordGraph};
use offprint_shacl::{DatasetBuilder, ValidationError, ValidationResult};

use super::by_field::ByField;
use crate::annotations::{Annotations, FIX, MESSAGE};
use crate::fault::{Fault, written};
use crate::mapped::MappedRecord;
use crate::shapes::result::{self, Context};
use crate::{Ontology, Position, ShapeSet, fix};

/// Validates the records whose indexes are `members`, and adds to their faults.
pub(super) fn validate(
    shapes: &ShapeSet,
    ontology: Option<&Ontology>,
    batch: &[MappedRecord<'_>],
    members: &[usize],
    faults: &mut [Vec<Fault>],
) -> Result<(), ValidationError> {
    let Some(table) = shapes
        .table
        .as_ref()
        .filter(|table| !table.fields.is_empty())
    else {
        return validate_graphs(shapes, ontology, batch, members, faults);
    };
    let mapping = Mapping::new().without_author_lists();
    let views: Vec<_> = batch
        .iter()
        .map(|mapped| ByField::of(mapped, &table.fields))
        .collect();
    let copies: Vec<_> = (views.iter().zip(batch))
        .map(|(view, mapped)| {
            MappedRecord::new(&view.record, mapping.map(&view.record), mapped.profile)
        })
        .collect();
    let mut found: Vec<_> = batch.iter().map(|_| Vec::new()).collect();
    validate_graphs(shapes, ontology, &copies, members, &mut found)?;
    for &member in members {
        let found = std::mem::take(&mut found[member]);
        faults[member].extend(views[member].restore(&batch[member], &table.fields, found));
    }
    Ok(())
}

fn validate_graphs(
    shapes: &ShapeSet,
    ontology: Option<&Ontology>,
    batch: &[MappedRecord<'_>],
    members: &[usize],
    faults: &mut [Vec<Fault>],
) -> Result<(), ValidationError> {
    let mut dataset = DatasetBuilder::new();
    for MappedRecord { record, graph, .. } in members.iter().map(|member| &batch[*member]) {
        dataset.start_graph();
        let readings = shapes
            .table
            .as_ref()
            .map(|table| &table.readings)
            .filter(|_| record.syntax != Some(Syntax::Rdf));
        for (triple, _) in RecordGraph::triples(graph) {
            dataset.insert(readings.map_or(triple, |readings| readings.read(triple)));
        }
        if let Some(ontology) = ontology {
            dataset.append(&ontology.triples);
        }
    }
    let dataset = shapes.compiled.infer(dataset.build())?;
    for result in shapes.compiled.validate(&dataset)? {
        let member = members[result.graph];
        faults[member].push(batch[member].fault_of(shapes, &result));
    }
    Ok(())
}

impl MappedRecord<'_> {
    /// The fault that a validation result stands for.
    fn fault_of(&self, shapes: &ShapeSet, result: &ValidationResult) -> Fault {
        let annotations = result::annotations(shapes, result);
        let focus = result.binding("subject").unwrap_or(&result.focus);
        let by_triple = |triple| self.origin_of(triple);
        let whole = |description| (Position::of(description), Part::Statement);
        let place = (result.triple.and_then(by_triple))
            .or_else(|| self.description_of(focus).map(whole))
            .or_else(|| result.focus_triple.and_then(by_triple))
            .or_else(|| self.record.set.main().map(whole));
        let statement = place.and_then(|(position, _)| self.statement(position));
        let context = Context {
            property: statement.map(|statement| statement.property.as_str()),
            value: statement.and_then(written),
        };
        let mut finding = result::finding(shapes, &annotations, result, context);
        let Some((position, part)) = place else {
            return Fault {
                finding,
                position: None,
                span: Span::NONE,
                fix: None,
            };
        };
        if statement.is_none() && result.triple.is_none() {
            finding.value = None;
        }
        let span = statement.map_or(Span::NONE, |s| highlight(s, part, &annotations));
        let profile = shapes.basis.or(self.profile);
        let property = finding.property.as_deref();
        let fix_context = fix::FixContext {
            mapped: self,
            profile,
            position,
            part,
            property,
            annotations: &annotations,
        };
        // A table cannot name a fix, and what it misses is often there in the other DCMI namespace.
        let is_missing = result
            .component
            .as_str()
            .ends_with("#MinCountConstraintComponent");
        let of_table = (is_missing && shapes.table.is_some()).then_some("twin-term");
        let fix = annotations
            .text(FIX)
            .or(of_table)
            .and_then(|name| fix::suggest(name, &fix_context));
        self.fault(finding, position, span, fix)
    }
}

/// The part of a statement to point at: its value if the message quotes that, else its property.
fn highlight(statement: &Statement, part: Part, annotations: &Annotations<'_>) -> Span {
    let value = statement.value.as_non_literal();
    let string = |index: usize| {
        statement
            .value
            .strings()
            .get(index)
            .map(|string| &string.text)
    };
    let quotes_value = annotations
        .text(MESSAGE)
        .is_none_or(|message| message.contains("value}"));
    let text = match part {
        Part::Scheme => value.and_then(|value| value.scheme.as_ref()),
        Part::ValueString(index) => string(index),
        _ if quotes_value => value.and_then(|value| value.uri.as_ref()).or(string(0)),
        _ => None,
    };
    text.map_or(Span::NONE, offprint_model::Text::span)
        .or(statement.property.span())
}
