//! Who a name stands for, where the record gives nothing but the string.

mod languages;
mod parts;

use offprint_check::values::list;
pub(crate) use offprint_check::values::organization::is_organization;
use offprint_check::values::organization::{has_initial, mentions_organization};
use offprint_model::{Statement, Value};

pub(crate) use self::languages::other_languages;
pub(crate) use self::parts::{family_and_given, orcid_address, orcid_in};
use super::values::{field, name, text};
use super::{Agent, Role};

/// Whether a statement names an author, or someone in a role that people have.
pub(crate) fn names_people(statement: &Statement) -> bool {
    name(statement).is_some_and(|name| {
        matches!(name, "creator" | "aut")
            || Role::parse(name).is_some_and(|r| r < Role::Institution)
    })
}

/// Whether a statement is a repository's own field for the university that granted a degree.
pub(crate) fn names_grantor(statement: &Statement) -> bool {
    const ENDS: [&str; 8] = [
        "grantor",
        "degreeinstitution",
        "thesisinstitution",
        "publisherinstitution",
        "awardinginstitution",
        "grantinginstitution",
        "thesisuniversity",
        "degreeuniversity",
    ];
    statement.property.ends_with("/ethos-oai/terms/institution")
        || field(statement).is_some_and(|field| ENDS.iter().any(|end| field.ends_with(end)))
}

/// The agents in a lone string with semicolons: a list of names, or a name and its affiliations
/// as Open Journal Systems writes them. `None` if it is one name, or if that is in doubt.
pub(crate) fn agents_in(value: &Value) -> Option<Vec<Agent<'_>>> {
    let is_lone = value
        .as_non_literal()
        .is_none_or(|v| v.uri.is_none() && v.reference.is_none());
    let text = text(value).filter(|text| is_lone && text.contains(';'))?;
    let parts = parts(text);
    let (first, rest) = parts.split_first()?;
    if !is_organization(first) && rest.first().is_some_and(|second| is_affiliation(second)) {
        return Some(with_affiliations(&parts));
    }
    let is_list = rest.is_empty()
        || parts.iter().any(|part| is_personal(part))
            && parts
                .iter()
                .all(|part| part.contains(',') || is_personal(part) || is_organization(part));
    is_list.then(|| parts.into_iter().map(Agent::named).collect())
}

/// What stands between the semicolons, without e-mail addresses.
fn parts(text: &str) -> Vec<&str> {
    let mut parts = list::split(text, &[';']);
    parts.retain(|part| !part.contains('@') || part.contains(' '));
    parts
}

/// After the first name, a part starts another agent only if it has an affiliation of its own.
fn with_affiliations<'a>(parts: &[&'a str]) -> Vec<Agent<'a>> {
    let mut agents: Vec<Agent<'a>> = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let is_affiliated = parts
            .get(index + 1)
            .is_some_and(|next| is_affiliation(next));
        let is_name = is_personal(part) && (is_affiliated || has_initial(part));
        match agents.last_mut() {
            Some(agent) if !is_name => agent.affiliations.push((*part).into()),
            _ => agents.push(Agent::named(part)),
        }
    }
    agents
}

fn is_affiliation(part: &str) -> bool {
    let first = part.split([' ', ',']).next().unwrap_or_default();
    let is_acronym = first.len() > 2 && first.chars().all(|c| c.is_ascii_uppercase());
    let is_personal_in_capitals = part.contains(',') || has_initial(part);
    mentions_organization(part)
        || is_acronym && !is_personal_in_capitals
        || part.to_lowercase().starts_with("independent ")
}

/// Whether a part has the form of a person's name: "Family, Given", or a name with an initial.
fn is_personal(part: &str) -> bool {
    (part.contains(',') || has_initial(part)) && !mentions_organization(part)
}
