//! Creators, contributors and funders.

use std::collections::HashMap;

use offprint_vocab::{dc, dcterms, eprint, marcrel};

use super::keep_kind;
use crate::translate::{Agent, AgentKind, Builder, EXPRESSION, Entity, Part, WORK, Written, terms};

/// The description of each funder, by its name and identifiers.
type Funders = HashMap<Vec<String>, Option<Entity>>;

pub(super) fn read(resource: &Part<'_>, record: &mut Builder) {
    let mut funders = Funders::new();
    for part in resource.children() {
        match part.name() {
            "creator" => {
                for agent in agents(part, "creatorName", record) {
                    record.agent(WORK, dc::CREATOR, agent);
                }
            }
            "contributor" => contributor(part, record),
            "fundingReference" => funding(part, &mut funders, record),
            _ => {}
        }
    }
}

fn contributor(part: &Part<'_>, record: &mut Builder) {
    let (entity, property) = match part.peek_attribute("contributorType") {
        Some("Editor") => (EXPRESSION, marcrel::EDT),
        Some("RightsHolder") => (EXPRESSION, eprint::COPYRIGHT_HOLDER),
        Some("Supervisor") => (WORK, marcrel::THS),
        Some("Funder") => (WORK, marcrel::FND),
        _ => (WORK, dcterms::CONTRIBUTOR),
    };
    for agent in agents(part, "contributorName", record) {
        if property != dcterms::CONTRIBUTOR {
            part.skip_attributes(&["contributorType"]);
        } else if let Some(name) = agent.name.clone()
            && let Some(kind) = part.attribute("contributorType")
        {
            keep_kind(record, WORK, "contributor", &kind, name);
        }
        record.agent(entity, property, agent);
    }
}

/// The agents in an element. There should be one, but some put all authors into one `creator`.
fn agents(part: &Part<'_>, name_element: &str, record: &mut Builder) -> Vec<Agent> {
    let mut agents = Vec::new();
    let mut agent = Agent::default();
    for child in part.children() {
        match child.name() {
            name if name == name_element => {
                if agent.name.is_some() {
                    agents.push(std::mem::take(&mut agent));
                }
                agent.name = child.text();
                agent.kind = kind(child);
            }
            "familyName" if agent.family.is_none() => agent.family = child.text(),
            "givenName" if agent.given.is_none() => agent.given = child.text(),
            "nameIdentifier" | "id" => {
                let id = identifier(child, child.text(), "nameIdentifierScheme", record);
                agent.identifiers.extend(id);
            }
            "affiliation" => {
                let names = ["affiliationIdentifier", "affiliationIdentifierScheme"];
                agent.affiliations.push(organization(child, names, record));
            }
            _ => {}
        }
    }
    agent.name = agent.name.or_else(|| part.text());
    agents.push(agent);
    agents
}

fn kind(name: &Part<'_>) -> Option<AgentKind> {
    let kind = match name.peek_attribute("nameType")? {
        "Personal" => AgentKind::Person,
        "Organizational" => AgentKind::Organization,
        _ => return None,
    };
    name.skip_attributes(&["nameType"]);
    Some(kind)
}

/// An organisation whose identifier and its scheme are the attributes with these names.
pub(super) fn organization(
    part: &Part<'_>,
    [id, scheme]: [&str; 2],
    record: &mut Builder,
) -> Agent {
    let mut agent = Agent::named(part.text());
    agent
        .identifiers
        .extend(identifier(part, part.attribute(id), scheme, record));
    agent
}

/// A funder is listed once for each grant. Its description has the numbers too, which ties them to it.
fn funding(part: &Part<'_>, funders: &mut Funders, record: &mut Builder) {
    let mut funder = Agent::named(part.child_text("funderName"));
    for id in part.all("funderIdentifier") {
        funder
            .identifiers
            .extend(identifier(id, id.text(), "funderIdentifierType", record));
    }
    let names = funder.name.iter().chain(&funder.identifiers);
    let funder = *funders
        .entry(names.map(|name| name.text.to_string()).collect())
        .or_insert_with(|| record.agent_in_role("fnd", funder));
    for number in part.all("awardNumber").filter_map(Part::text) {
        let number = number.without_language();
        record.literal(WORK, eprint::GRANT_NUMBER, number.clone());
        if let Some(funder) = funder {
            record.local(funder, "grant_number", number);
        }
    }
}

/// An agent's identifier, as a URI if its scheme has that form.
fn identifier(
    part: &Part<'_>,
    id: Option<Written>,
    scheme_attribute: &str,
    record: &mut Builder,
) -> Option<Written> {
    let id = id?;
    let scheme = part.peek_attribute(scheme_attribute).unwrap_or_default();
    let is = |name: &str| scheme.eq_ignore_ascii_case(name);
    let link = if is("ORCID") {
        terms::orcid(&id).or_else(|| terms::orcid(&grouped(&sixteen_digits(&id)?)))
    } else if is("ISNI") {
        sixteen_digits(&id).map(|digits| format!("https://isni.org/isni/{digits}"))
    } else if is("ROR") {
        terms::ror(&["ror:", &id].concat()).or_else(|| terms::ror(&id))
    } else if is("Crossref Funder ID") {
        terms::doi(&id)
    } else if id.contains('@') && !id.contains([':', ' ']) {
        return Some(id.with_text(["mailto:", &id].concat()));
    } else {
        return Some(id);
    };
    if link.is_none() && is("ORCID") {
        part.skip_attributes(&[scheme_attribute]);
        keep_kind(record, WORK, "nameIdentifier", "ORCID", id);
        return None;
    }
    let Some(link) = link else { return Some(id) };
    part.skip_attributes(&[scheme_attribute, "schemeURI"]);
    Some(id.with_text(link))
}

/// An ISNI or an ORCID without spaces, hyphens and site.
fn sixteen_digits(text: &str) -> Option<String> {
    let digits = text
        .rsplit('/')
        .next()?
        .replace([' ', '-'], "")
        .to_ascii_uppercase();
    let is_digit = |(at, byte): (usize, u8)| byte.is_ascii_digit() || at == 15 && byte == b'X';
    (digits.len() == 16 && digits.bytes().enumerate().all(is_digit)).then_some(digits)
}

fn grouped(digits: &str) -> String {
    [0, 4, 8, 12].map(|at| &digits[at..at + 4]).join("-")
}
