//! Which fixes can be written into a table, whose headings stay.

use offprint_model::{Record, Statement};

use super::Fix;
use super::edit::Edit;
use crate::Position;

/// Whether a fix only changes, splits or removes the text of values.
pub(crate) fn has_room(record: &Record, fix: &Fix) -> bool {
    let statement_at = |position: &Position| {
        let description = record.set.descriptions.get(position.description)?;
        description.statements.get(position.statement?)
    };
    let changed = fix.edits.iter().find_map(|edit| match edit {
        Edit::Replace(position, _) | Edit::Remove(position) => statement_at(position),
        _ => None,
    });
    let Some(old) = changed else {
        return false;
    };
    let fits = |new: &Statement| {
        let adds_uri = new.value.text().is_some() && new.value.uri() != old.value.uri();
        new.property == old.property && !adds_uri
    };
    record.row().is_none_or(|row| row.is_editable)
        && fix.edits.iter().all(|edit| match edit {
            Edit::Remove(_) => true,
            Edit::Insert(_, new) => fits(new),
            Edit::Replace(_, new) => {
                fits(new) && new.value.text().or(new.value.uri()) != old.value.text()
            }
            _ => false,
        })
}
