//! Access rights that contradict each other.

use offprint_model::{Rule, Severity, Span, Statement};

use crate::Position;
use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::values::access::Access;

pub(super) const RULE: Rule = Rule::new(
    "quality/conflicting-access",
    Severity::Warning,
    "Access rights agree with each other",
    "A resource that is called open and also embargoed, restricted or closed is shown as open by one \
     aggregator and as closed by the next. Often an embargo has ended and its statement was left \
     behind. Each description is looked at alone, so one copy may be open and another closed.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for (index, description) in mapped.descriptions().iter().enumerate() {
        let rights = description
            .statements
            .iter()
            .enumerate()
            .filter(|(_, s)| is_rights(s));
        if rights.clone().nth(1).is_none() {
            continue;
        }
        let levels: Vec<_> = rights
            .filter_map(|(number, s)| Some((access(s)?, number)))
            .collect();
        let is_called_open = levels.iter().any(|(access, _)| *access == Access::Open);
        let Some(&(strictest, number)) = levels.iter().max() else {
            continue;
        };
        if is_called_open && strictest != Access::Open {
            let message = format!("access is given both as open and as {}", strictest.name());
            let fix = Fix::advice("keep the one that holds today, and remove the other");
            let strings = description.statements[number].value.strings();
            let span = strings
                .first()
                .map_or(Span::NONE, |string| string.text.span());
            let position = Position::at(index, number);
            faults.push(mapped.fault(RULE.finding(message), position, span, Some(fix)));
        }
    }
}

/// DCMI's two properties, and the local fields that repositories have for the same.
fn is_rights(statement: &Statement) -> bool {
    let endings = ["rights", "Rights", ".access", ".accesslevel"];
    endings
        .iter()
        .any(|ending| statement.property.ends_with(ending))
}

fn access(statement: &Statement) -> Option<Access> {
    let value = &statement.value;
    value
        .uri()
        .and_then(Access::parse)
        .or_else(|| Access::parse(value.text()?))
}
