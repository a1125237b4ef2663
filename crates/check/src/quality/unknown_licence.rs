//! Licences that do not exist.

use offprint_model::{Rule, Severity};

use super::finding::relinking;
use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::FieldString;
use crate::values::field::{Field, name};
use crate::values::licence::{UnknownLicence, Version, label_version};

pub(super) const RULE: Rule = Rule::new(
    "quality/unknown-licence",
    Severity::Warning,
    "A licence exists",
    "Programs know a licence of Creative Commons or a statement of RightsStatements.org by its \
     exact URI. A misspelt path, a version that was never issued, or the address of the page that \
     explains a statement names none. Nor does a label such as CC BY without its version, in the \
     field for the licence. A fix is safe only where it leaves the terms and the version as they \
     are.",
);

const ADVICE: &str = "copy the URI of the licence from creativecommons.org or rightsstatements.org";

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Rights)
    {
        faults.extend(in_address(mapped, string).or_else(|| in_label(mapped, string)));
    }
    for (position, statement) in mapped.statements() {
        let Some(uri) = statement
            .value
            .as_non_literal()
            .and_then(|value| value.uri.as_ref())
        else {
            continue;
        };
        if Field::of(&statement.property) == Field::Rights
            && let Some(unknown) = UnknownLicence::find(uri)
        {
            let fix = match unknown.meant {
                Some((meant, applicability)) => relinking(mapped, uri, &meant, applicability),
                None => Fix::advice(ADVICE),
            };
            let finding = RULE.finding(format!(
                "no licence or rights statement has the URI {}",
                quote(uri)
            ));
            faults.push(mapped.fault(finding, position, uri.span(), Some(fix)));
        }
    }
}

fn in_address(mapped: &MappedRecord<'_>, string: &FieldString<'_>) -> Option<Fault> {
    let (start, address, unknown) = string.text.match_indices("http").find_map(|(start, _)| {
        let ends = |c: char| c.is_whitespace() || "\"'<>()[],;&|".contains(c);
        let address = string.text[start..]
            .split(ends)
            .next()?
            .trim_end_matches('.');
        Some((start, address, UnknownLicence::find(address)?))
    })?;
    let fix = match unknown.meant {
        Some((meant, applicability)) => {
            let text = [
                &string.text[..start],
                &meant,
                &string.text[start + address.len()..],
            ]
            .concat();
            string.rewrite(applicability, format!("write {meant}"), &text)
        }
        None => Fix::advice(ADVICE),
    };
    let predicate = format!(
        "holds {}, which is the URI of no licence or rights statement",
        quote(address)
    );
    Some(string.fault(mapped, &RULE, &predicate, fix))
}

fn in_label(mapped: &MappedRecord<'_>, string: &FieldString<'_>) -> Option<Fault> {
    if !string.text.starts_with(['C', 'c']) || string.statement.value.uri().is_some() {
        return None;
    }
    let what = match label_version(string.text)? {
        Version::Unknown => "a version that does not exist",
        // In dc:rights, a short label often stands beside the URI.
        Version::Missing if name(&string.statement.property) == "license" => "no version",
        Version::Missing => return None,
    };
    let predicate = format!("{} names {what}", quote(string.text));
    Some(string.fault(mapped, &RULE, &predicate, Fix::advice(ADVICE)))
}
