//! Which attributes an element has, and their values.

use offprint_model::{Severity, Span};

use super::{AttributeRule, Values, range};
use crate::faults::{Fault, Faults};
use crate::rules;
use crate::translate::terms::same_letters;
use crate::translate::{Attribute, Part, Place, Scalar};

/// The most characters of a value that a message quotes.
const QUOTED: usize = 80;
/// The longest list of values that a help spells out.
const LISTED: usize = 12;

pub(super) fn check(part: &mut Part<'_>, rules: &[AttributeRule], faults: &mut Faults) {
    let mut found = Vec::new();
    for rule in rules {
        let index = part.attributes.iter().position(|a| a.name == rule.name);
        match index.or_else(|| rename(part, rule, &mut found)) {
            Some(index) => found.extend(check_value(part, index, rule)),
            None => found.extend(missing(part, rule)),
        }
    }
    let is_known = |attribute: &&Attribute<'_>| rules.iter().any(|r| r.name == attribute.name);
    for attribute in part
        .attributes
        .iter()
        .filter(|a| part.is_xml && !is_known(a))
    {
        let message = format!(
            "{} has no attribute {} in this format",
            part.written_name, attribute.name
        );
        let fault = Fault::new(&rules::MISSPELT_NAME, range(attribute.place.name), message);
        faults.push_once(fault.help("correct its name or remove it: the schema does not allow it"));
    }
    for fault in found {
        faults.push(fault);
    }
}

/// Gives an attribute the name that was meant, and tells which one that is.
fn rename(part: &mut Part<'_>, rule: &AttributeRule, found: &mut Vec<Fault>) -> Option<usize> {
    let is_meant = |a: &Attribute<'_>| {
        a.name.eq_ignore_ascii_case(rule.name) || Some(a.name) == rule.name_in_prose
    };
    let index = part.attributes.iter().position(is_meant)?;
    let attribute = &mut part.attributes[index];
    let written = std::mem::replace(&mut attribute.name, rule.name);
    if part.is_xml {
        let message = format!(
            "the attribute {written} of {} is read as {}",
            part.written_name, rule.name
        );
        let fault = Fault::new(&rules::MISSPELT_NAME, range(attribute.place.name), message);
        let is_in_prose = Some(written) == rule.name_in_prose;
        let severity = rule
            .obligation
            .filter(|_| !is_in_prose)
            .unwrap_or(Severity::Warning);
        let help = format!("write {}, as the schema does", rule.name);
        found.push(fault.severity(severity).help(help).replace(rule.name));
    }
    Some(index)
}

fn missing(part: &mut Part<'_>, rule: &AttributeRule) -> Option<Fault> {
    let inferred = rule.inference.and_then(|infer| infer(part));
    let severity = rule.obligation.or(inferred.map(|_| Severity::Warning))?;
    let name = range(part.place.name);
    let message = format!("{} has no {}", part.written_name, rule.name);
    let fault = Fault::new(&rules::MISSING_PART, name.clone(), message).severity(severity);
    let Some(value) = inferred else {
        return Some(fault.help(format!("add {}{}", rule.name, choices(rule, ", with "))));
    };
    part.attributes.push(Attribute {
        name: rule.name,
        place: Place::default(),
        value: Scalar::new(value, Span::NONE),
    });
    let written = format!("{}=\"{value}\"", rule.name);
    let fault = fault.help(format!("add {written}"));
    Some(fault.with_edit(name.end..name.end, format!(" {written}")))
}

fn check_value(part: &mut Part<'_>, index: usize, rule: &AttributeRule) -> Option<Fault> {
    let written = &*part.attributes[index].value.text;
    let is_allowed = match rule.values {
        Values::Any => !written.is_empty() || rule.obligation.is_none(),
        Values::List(values) => values.contains(&written),
        Values::Concepts(scheme) => scheme.get(written).is_some(),
    };
    if is_allowed {
        return None;
    }
    let in_prose = rule.value_in_prose.filter(|(prose, _)| *prose == written);
    let meant = match rule.values {
        _ if written.is_empty() => rule.inference.and_then(|infer| infer(part)),
        Values::List(values) => values.iter().copied().find(|v| same_letters(v, written)),
        Values::Concepts(scheme) => scheme.find(written).map(|concept| concept.uri.as_str()),
        Values::Any => None,
    };
    let (element, name) = (part.written_name, rule.name);
    let is_empty = written.is_empty();
    let message = if is_empty {
        format!("the {name} of {element} is empty")
    } else {
        let shown: String = written.chars().take(QUOTED).collect();
        format!("{shown:?} is not allowed as the {name} of {element}")
    };
    let attribute = &mut part.attributes[index];
    let fault = Fault::new(&rules::UNKNOWN_VALUE, range(attribute.value.span), message);
    let fault = fault.severity(match rule.values {
        _ if in_prose.is_some() => Severity::Warning,
        Values::Any => rule.obligation.unwrap_or(Severity::Note),
        _ => Severity::Error,
    });
    let may_go = rule.obligation.is_none_or(|grade| grade == Severity::Note);
    Some(match in_prose.map(|(_, value)| value).or(meant) {
        Some(meant) => {
            attribute.value.text = meant.into();
            fault
                .help(format!("write {meant}, as the schema does"))
                .replace(meant)
        }
        None if is_empty && may_go => fault
            .help("give it a value, or remove it")
            .with_edit(range(attribute.place.element), ""),
        None => fault.help(match choices(rule, "use ") {
            choices if choices.is_empty() => "give it a value".to_owned(),
            choices => choices,
        }),
    })
}

/// The values that an attribute may have, in words that follow `start`. Empty if it may have any.
fn choices(rule: &AttributeRule, start: &str) -> String {
    let values: Vec<_> = match rule.values {
        Values::Any => return String::new(),
        Values::List(values) => values.to_vec(),
        Values::Concepts(scheme) if scheme.concepts().len() > LISTED => {
            return format!(
                "{start}a URI under {}",
                scheme.uri().trim_end_matches("scheme")
            );
        }
        Values::Concepts(scheme) => scheme.concepts().iter().map(|c| c.uri.as_str()).collect(),
    };
    format!("{start}one of: {}", values.join(", "))
}
