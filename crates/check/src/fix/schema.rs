//! Which edits could make a file invalid under its XML Schema.

use offprint_model::{Statement, Syntax};
use offprint_vocab::{dc, dcterms, properties};

use super::Edit;
use crate::container::Container;
use crate::mapped::MappedRecord;
use crate::{Position, Profile};

/// Whether a record that is valid under its schema might not be after an edit.
pub(super) fn may_break(mapped: &MappedRecord<'_>, edit: &Edit) -> bool {
    let container = || Container::of(mapped.record);
    match edit {
        Edit::Remove(position)
            if matches!(mapped.record.syntax, Some(Syntax::Epdcx | Syntax::DcDs)) =>
        {
            !others(mapped, *position).any(has_content)
        }
        Edit::Remove(position) => {
            let property = mapped
                .statement(*position)
                .map(|statement| &statement.property);
            let is_given =
                |other: &Statement| Some(&other.property) == property && has_content(other);
            container() == Some(Container::Other) && !others(mapped, *position).any(is_given)
        }
        Edit::Replace(position, new) => {
            let Some(old) = mapped.statement(*position) else {
                return false;
            };
            let Some(container) = container() else {
                return false;
            };
            adds_attribute(old, new) || is_bad_rename(mapped, container, old, new)
        }
        _ => false,
    }
}

fn others<'a>(
    mapped: &MappedRecord<'a>,
    position: Position,
) -> impl Iterator<Item = &'a Statement> {
    let statements = mapped.descriptions()[position.description]
        .statements
        .iter()
        .enumerate();
    statements
        .filter(move |(index, _)| Some(*index) != position.statement)
        .map(|(_, other)| other)
}

fn has_content(statement: &Statement) -> bool {
    let value = &statement.value;
    let reference = value
        .as_non_literal()
        .and_then(|value| value.reference.as_deref());
    [value.uri(), value.text(), reference]
        .into_iter()
        .flatten()
        .any(|text| !text.is_empty())
}

/// Whether a statement gets a value URI or a scheme, which a flat record can only give by attribute.
fn adds_attribute(old: &Statement, new: &Statement) -> bool {
    fn scheme(statement: &Statement) -> Option<&str> {
        let vocabulary = statement
            .value
            .as_non_literal()
            .and_then(|v| v.scheme.as_deref());
        vocabulary.or_else(|| statement.value.strings().first()?.scheme.as_deref())
    }
    old.value.uri().is_none() && new.value.uri().is_some()
        || scheme(new).is_some() && scheme(new) != scheme(old)
}

fn is_bad_rename(
    mapped: &MappedRecord<'_>,
    container: Container,
    old: &Statement,
    new: &Statement,
) -> bool {
    // No schema has a term that does not exist, so a file with one has nothing to lose.
    if old.property == new.property || !properties().iter().any(|term| old.property == **term) {
        return false;
    }
    let is_element = new.property.starts_with(dc::NS);
    match container {
        Container::SimpleDc => !is_element,
        Container::QualifiedDc => !is_element && !new.property.starts_with(dcterms::NS),
        // That profile asks for the terms that eSciDoc's schema does.
        Container::Other => {
            mapped.record.syntax != Some(Syntax::Escidoc)
                || mapped.profile != Some(Profile::EscidocFile)
        }
    }
}
