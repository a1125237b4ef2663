//! Local ids, and the references to them.

use offprint_model::{NonLiteral, Rule, Severity, Statement, Syntax, Text, Value, is_uri};

use crate::Position;
use crate::fault::Fault;
use crate::fix::{Edit, Fix, nearest};
use crate::mapped::MappedRecord;

pub(super) const DANGLING: Rule = Rule::new(
    "record/dangling-reference",
    Severity::Error,
    "A local reference leads to a description",
    "A statement refers to a description of the same record by its local id (valueRef and \
     resourceId in XML). Letter case counts. Something that the record does not describe is given \
     by its URI.",
);

pub(super) const DUPLICATE: Rule = Rule::new(
    "record/duplicate-id",
    Severity::Error,
    "A local id stands on one description",
    "With two descriptions under one id, nobody can tell which a reference means. Offprint takes \
     the first.",
);

pub(super) const MISPLACED: Rule = Rule::new(
    "record/misplaced-id",
    Severity::Error,
    "A local id is given as a reference, and a URI as a value URI",
    "The two are different attributes: valueRef for the id of a description in the same record, \
     valueURI for a URI. Offprint follows the link that was meant, but other readers do not.",
);

pub(super) const INVALID: Rule = Rule::new(
    "record/invalid-id",
    Severity::Warning,
    "A local id in XML is an XML name",
    "The schemas type a resourceId as xs:ID, which starts with a letter or an underscore and has \
     no spaces or colons. A validating parser refuses the whole file for another id.",
);

pub(super) fn check_description(mapped: &MappedRecord<'_>, index: usize, faults: &mut Vec<Fault>) {
    let Some(id) = &mapped.descriptions()[index].id else {
        return;
    };
    let is_xml = matches!(mapped.record.syntax, Some(Syntax::Epdcx | Syntax::DcDs));
    let (finding, fix) = if mapped.links.by_id(id) != Some(index) {
        let finding = DUPLICATE.finding(format!("two descriptions have the id `{id}`"));
        (
            finding,
            Fix::advice("give each its own id, and see which one each reference means"),
        )
    } else if is_xml && !is_xml_name(id) {
        let name = xml_name(id);
        let fix = match mapped.links.by_id(&name) {
            None => Fix::safe(format!("call it `{name}`"), Edit::Rename(index, name)),
            Some(_) => Fix::advice("use letters, digits and hyphens, and start with a letter"),
        };
        (
            INVALID.finding(format!("the id `{id}` is not an XML name")),
            fix,
        )
    } else {
        return;
    };
    faults.push(mapped.fault(finding, Position::of(index), id.span(), Some(fix)));
}

/// The fault in the way that a statement links, if there is one.
pub(super) fn check_link(
    mapped: &MappedRecord<'_>,
    position: Position,
    statement: &Statement,
) -> Option<Fault> {
    let value = statement.value.as_non_literal()?;
    let with = |change: &dyn Fn(&mut NonLiteral)| {
        let mut statement = statement.clone();
        if let Value::NonLiteral(value) = &mut statement.value {
            change(value);
        }
        Edit::Replace(position, statement)
    };
    let is_id = |text: &Text| mapped.links.by_id(text).is_some();
    let (finding, text, fix) = match (&value.reference, &value.uri) {
        (Some(id), _) if id.is_empty() || is_id(id) => return None,
        (Some(uri), other) if is_uri(uri) && other.as_ref().is_none_or(|other| other == uri) => {
            let edit =
                with(&|value| (value.uri, value.reference) = (Some(uri.as_str().into()), None));
            let finding =
                MISPLACED.finding(format!("the URI <{uri}> is given as a local reference"));
            (finding, uri, Fix::safe("give it as the value URI", edit))
        }
        (Some(id), _) => {
            let ids = mapped.descriptions().iter().filter_map(|d| d.id.as_deref());
            let fix = match nearest(id, ids.map(|id| (id, id))) {
                Some((meant, applicability)) => {
                    let edit =
                        with(&|value| value.reference.iter_mut().for_each(|id| id.set(meant)));
                    Fix::new(
                        applicability,
                        format!("a description has the id `{meant}`"),
                        edit,
                    )
                }
                None => Fix::advice("add the description, or give the value by its URI"),
            };
            (
                DANGLING.finding(format!("no description has the id `{id}`")),
                id,
                fix,
            )
        }
        (None, Some(uri)) if mapped.links.by_uri(uri).is_none() => {
            let id =
                Some(uri.trim_start_matches('#')).filter(|id| mapped.links.by_id(id).is_some())?;
            let edit = with(&|value| (value.uri, value.reference) = (None, Some(id.into())));
            let finding = MISPLACED.finding(format!("the local id `{id}` is given as a value URI"));
            (
                finding,
                uri,
                Fix::safe("give it as a local reference (valueRef)", edit),
            )
        }
        (None, _) => return None,
    };
    Some(mapped.fault(finding, position, text.span(), Some(fix)))
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.')
}

fn starts_a_name(id: &str) -> bool {
    id.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

fn is_xml_name(id: &str) -> bool {
    starts_a_name(id) && id.chars().all(in_name)
}

fn xml_name(id: &str) -> String {
    let name = id.replace(|c| !in_name(c), "-");
    if starts_a_name(id) {
        name
    } else {
        format!("id-{name}")
    }
}
