//! A record as the rows of a DCTAP table see it, where they name the fields of an export.

use offprint_model::{Record, Statement, UNCHECKED_ROW, split_heading};
use offprint_vocab::{compact, local};

use crate::Position;
use crate::dctap::fields::{FieldRow, Membership};
use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::written::field_name;

/// A copy of a record in which the property of each row has just the values of its field.
pub(super) struct ByField<'a> {
    pub(super) record: Record,
    /// The position of each statement that was added, and of the one that it is a copy of.
    copies: Vec<(Position, Position)>,
    /// The rows whose values the record does not tell, each with the first that may be one.
    unchecked: Vec<(&'a FieldRow, Position)>,
}

impl<'a> ByField<'a> {
    pub(super) fn of(mapped: &MappedRecord<'_>, rows: &'a [FieldRow]) -> Self {
        let is_of_a_row = |statement: &Statement| {
            rows.iter()
                .any(|row| statement.property == *row.field.property)
        };
        let values: Vec<_> = (mapped
            .statements()
            .filter(|(_, statement)| is_of_a_row(statement)))
        .map(|(position, statement)| (position, statement, field_name(mapped.record, statement)))
        .collect();
        let headings = mapped.record.row().map_or(&[][..], |row| &row.headings);
        let mut names: Vec<_> = (headings.iter())
            .map(|heading| split_heading(heading).0.trim().to_lowercase())
            .collect();
        names.extend(values.iter().filter_map(|(_, _, name)| name.clone()));

        let mut view = Self {
            record: mapped.record.clone(),
            copies: Vec::new(),
            unchecked: Vec::new(),
        };
        for row in rows {
            let has_field = names.iter().any(|name| row.is_named(name));
            for (position, statement, name) in &values {
                if statement.property == *row.field.property {
                    let membership = row.membership(statement, name.as_deref(), has_field);
                    view.place(row, *position, statement, membership);
                }
            }
        }
        view
    }

    fn place(
        &mut self,
        row: &'a FieldRow,
        position: Position,
        statement: &Statement,
        membership: Membership,
    ) {
        let statements = &mut self.record.set.descriptions[position.description].statements;
        match (membership, position.statement) {
            (Membership::Member, _) if row.has_own_property() => {
                self.copies.push((
                    Position::at(position.description, statements.len()),
                    position,
                ));
                let mut copy = statement.clone();
                copy.property.set(&row.path);
                statements.push(copy);
            }
            (Membership::Other, Some(index)) if !row.has_own_property() => {
                statements[index]
                    .property
                    .set(format!("{}other-field", local::NS));
            }
            (Membership::Unknown, _)
                if self
                    .unchecked
                    .iter()
                    .all(|(known, _)| known.path != row.path) =>
            {
                self.unchecked.push((row, position));
            }
            _ => {}
        }
    }

    /// The faults of the copy as faults of the record.
    pub(super) fn restore(
        &self,
        mapped: &MappedRecord<'_>,
        rows: &[FieldRow],
        mut faults: Vec<Fault>,
    ) -> Vec<Fault> {
        let is_about =
            |fault: &Fault, row: &FieldRow| fault.finding.property.as_ref() == Some(&row.path);
        faults.retain(|fault| !self.unchecked.iter().any(|(row, _)| is_about(fault, row)));
        for fault in &mut faults {
            let copy = self
                .copies
                .iter()
                .find(|(copy, _)| fault.position == Some(*copy));
            if let Some((_, original)) = copy {
                fault.position = Some(*original);
                fault.fix = None;
            }
            if let Some(row) = rows.iter().find(|row| is_about(fault, row)) {
                fault.finding.property = Some(row.field.property.clone());
            }
        }
        faults.extend(
            self.unchecked
                .iter()
                .map(|(row, position)| unchecked(mapped, row, *position)),
        );
        faults
    }
}

fn unchecked(mapped: &MappedRecord<'_>, row: &FieldRow, position: Position) -> Fault {
    let property = compact(&row.field.property);
    let message = format!(
        "the row for {} at {} is not checked: the record does not say which {property} is that field",
        row.written, row.location
    );
    let help = format!("check a DSpace export, or name {property} in the row");
    let finding = UNCHECKED_ROW.finding(message).with_help(help);
    mapped.fault(finding, position, offprint_model::Span::NONE, None)
}
