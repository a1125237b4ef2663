//! The names of a MODS record.

use offprint_vocab::{bibo, eprint};

use super::kind;
use crate::translate::scholarly::{is_email, relator};
use crate::translate::{Agent, AgentKind, Builder, EXPRESSION, Part, WORK, Written, terms};

/// Adds each name in each of its roles. Returns the publishers, which stand on the manifestations.
pub(super) fn add(mods: &Part<'_>, builder: &mut Builder) -> Vec<Agent> {
    let mut publishers = Vec::new();
    for origin in mods.all("originInfo") {
        let is_publication = origin
            .peek_attribute("eventType")
            .is_none_or(|event| event.starts_with("publi"));
        publishers.extend(
            origin
                .all("publisher")
                .filter_map(Part::text)
                .map(Agent::named),
        );
        publishers.extend(
            origin
                .all("agent")
                .filter(|_| is_publication)
                .filter_map(agent),
        );
    }
    // DiVA calls the departments of the authors publishers.
    let has_publisher = !publishers.is_empty();
    let mut names: Vec<_> = mods.all("name").collect();
    names.sort_by_key(|name| name.peek_attribute("usage") != Some("primary"));
    for name in names {
        if kind(name) == "conference" {
            name.skip_attributes(&["type"]);
            builder.literal(EXPRESSION, bibo::PRESENTED_AT, whole_name(name));
            continue;
        }
        let Some(agent) = agent(name) else { continue };
        let mut described = None;
        for code in roles(name) {
            let agent = agent.clone();
            match code.as_str() {
                "pbl" if !has_publisher => publishers.push(agent),
                "pbl" if agent.kind == Some(AgentKind::Organization) => {
                    described = builder.agent(WORK, eprint::AFFILIATED_INSTITUTION, agent);
                }
                code => described = builder.agent_in_role(code, agent),
            }
        }
        if let Some(described) = described {
            builder.keep_unread(described, name);
        }
    }
    publishers
}

/// The MARC relators of a name. One without a role is an author's.
fn roles(name: &Part<'_>) -> Vec<String> {
    let mut codes: Vec<String> = Vec::new();
    for role in name.all("role") {
        let code = role.all("roleTerm").find_map(|term| {
            relator(term.peek()).or_else(|| relator(term.peek_attribute("valueURI")?))
        });
        let is_stated = role.all("roleTerm").any(|term| !term.peek().is_empty());
        let code = code.or(is_stated.then(|| "ctb".to_owned()));
        codes.extend(code.filter(|code| !codes.contains(code) && codes.len() < MOST_ROLES));
    }
    if codes.is_empty() {
        codes.push("aut".to_owned());
    }
    codes
}

/// How many roles of one name are read as such. Any further ones are kept under `local:`.
const MOST_ROLES: usize = 8;

fn joined(parts: impl Iterator<Item = Written>, separator: &str) -> Option<Written> {
    let parts: Vec<_> = parts.collect();
    let texts: Vec<_> = parts.iter().map(|part| &**part).collect();
    Some(parts.first()?.with_text(texts.join(separator)))
}

fn parts<'a>(name: &'a Part<'a>, wanted: &'a str) -> impl Iterator<Item = Written> {
    let parts = name
        .all("namePart")
        .filter(move |part| kind(part) == wanted);
    parts
        .inspect(|part| part.skip_attributes(&["type"]))
        .filter_map(Part::text)
}

/// The parts that have no type. Those of an organisation are its units, from the top down.
pub(super) fn whole_name(name: &Part<'_>) -> Option<Written> {
    joined(
        parts(name, ""),
        if kind(name) == "personal" { " " } else { ", " },
    )
}

fn agent(name: &Part<'_>) -> Option<Agent> {
    let mut agent = Agent {
        name: whole_name(name),
        family: joined(parts(name, "family"), " "),
        given: joined(parts(name, "given"), " "),
        ..Agent::default()
    };
    if agent.name.is_none() && agent.family.is_none() {
        agent.name = name.child_text("displayForm").or_else(|| name.text());
    }
    agent
        .name
        .as_ref()
        .or(agent.family.as_ref())
        .or(agent.given.as_ref())?;
    agent.kind = match kind(name).as_str() {
        _ if agent.family.is_some() && agent.given.is_some() => Some(AgentKind::Person),
        "personal" => Some(AgentKind::Person),
        "corporate" => Some(AgentKind::Organization),
        _ => None,
    };
    // A catalogue ends a name with the comma that leads to the year of birth.
    if let Some(whole) = agent
        .name
        .as_mut()
        .filter(|whole| whole.len() > 1 && whole.ends_with(','))
    {
        *whole = whole.with_text(whole.trim_end_matches(','));
    }
    name.skip_attributes(&["type", "usage"]);
    agent.identifiers = identifiers(name);
    let affiliations = name
        .all("affiliation")
        .filter(|place| !is_email(place.peek()));
    agent.affiliations = affiliations
        .filter_map(Part::text)
        .map(Agent::named)
        .collect();
    Some(agent)
}

fn identifiers(name: &Part<'_>) -> Vec<Written> {
    let links = ["valueURI", "href"].into_iter();
    let links = links.filter(|link| {
        name.peek_attribute(link)
            .is_some_and(|uri| uri.starts_with("http"))
    });
    let mut identifiers: Vec<_> = links.filter_map(|link| name.attribute(link)).collect();
    for identifier in name.all("nameIdentifier") {
        let stem = match kind(identifier).as_str() {
            _ if identifier.peek().starts_with("http") => "",
            "orcid" | "ror" => "",
            "gnd" => "https://d-nb.info/gnd/",
            "viaf" => "https://viaf.org/viaf/",
            _ => continue,
        };
        identifier.skip_attributes(&["type"]);
        identifiers.extend(
            identifier
                .text()
                .map(|id| id.with_text([stem, &id].concat())),
        );
    }
    // DiVA writes `orcid.org=0000-…`.
    for description in name.all("description") {
        let orcid = description
            .peek()
            .strip_prefix("orcid.org=")
            .filter(|id| terms::orcid(id).is_some());
        identifiers.extend(orcid.map(|orcid| Written::new(orcid.into(), description.place())));
    }
    identifiers
}
