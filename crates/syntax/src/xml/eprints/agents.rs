//! The people and organisations of an EPrints item.

use std::collections::HashMap;

use offprint_vocab::eprint;

use super::{items, texts};
use crate::translate::scholarly::relator;
use crate::translate::{Agent, AgentKind, Builder, Part, WORK, terms};

/// The fields that list agents, each with its MARC relator. Old exports name them `…_name`.
const FIELDS: [(&str, &str); 13] = [
    ("creators", "aut"),
    ("creators_name", "aut"),
    ("corp_creators", "aut"),
    ("editors", "edt"),
    ("editors_name", "edt"),
    ("contributors", "ctb"),
    ("contributors_name", "ctb"),
    ("supervisors", "ths"),
    ("supervisor", "ths"),
    ("thesis_advisor", "ths"),
    ("thesis_committee", "dgc"),
    ("thesis_degree_grantor", "dgg"),
    ("copyright_holders", "cph"),
];

pub(super) fn add(item: &Part<'_>, builder: &mut Builder) {
    for (field, code) in FIELDS {
        for entry in items(item, field) {
            let mut agent = agent(entry);
            if field == "corp_creators" {
                agent.kind = Some(AgentKind::Organization);
            }
            let role = entry.child("type").and_then(|role| relator(role.peek()));
            // The authors are the creators, even where a list of contributors repeats them.
            let code = role
                .as_deref()
                .filter(|role| *role != "aut")
                .unwrap_or(code);
            if let Some(described) = builder.agent_in_role(code, agent) {
                builder.keep_unread(described, entry);
            }
        }
    }
    add_funders(item, builder);
    let is_thesis = item
        .child("type")
        .is_some_and(|kind| kind.peek() == "thesis");
    let has_grantor = item.child("thesis_degree_grantor").is_some();
    for institution in texts(item, "institution") {
        let mut institution = Agent::named(institution);
        institution.kind = Some(AgentKind::Organization);
        if is_thesis && !has_grantor {
            builder.agent_in_role("dgg", institution);
        } else if !is_thesis || !is_grantor(item, &institution) {
            builder.agent(WORK, eprint::AFFILIATED_INSTITUTION, institution);
        }
    }
}

/// A funder is listed once for each grant. Its description has the numbers too, which ties them to it.
fn add_funders(item: &Part<'_>, builder: &mut Builder) {
    let mut funders = HashMap::new();
    for entry in items(item, "funders") {
        let agent = agent(entry);
        let name = agent
            .name
            .as_deref()
            .filter(|_| agent.identifiers.is_empty())
            .map(str::to_owned);
        let known = name.as_ref().and_then(|name| funders.get(name).copied());
        let funder = known.or_else(|| builder.agent_in_role("fnd", agent));
        funders.extend(name.zip(funder));
        for field in ["grant_number", "grant", "grant_code", "award"] {
            for number in texts(entry, field) {
                builder.literal(WORK, eprint::GRANT_NUMBER, number.clone());
                builder.local(funder.unwrap_or(WORK), "grant_number", number);
            }
        }
        if let Some(funder) = funder {
            builder.keep_unread(funder, entry);
        }
    }
}

fn is_grantor(item: &Part<'_>, institution: &Agent) -> bool {
    item.child("thesis_degree_grantor").map(Part::peek) == institution.name.as_deref()
}

fn agent(entry: &Part<'_>) -> Agent {
    let name = entry.child("name").unwrap_or(entry);
    let mut agent = Agent {
        family: name.child_text("family"),
        given: name.child_text("given"),
        ..Agent::default()
    };
    if agent.family.is_some() || agent.given.is_some() {
        agent.kind = Some(AgentKind::Person);
    } else {
        let mut others = ["agency", "funder_name", "funder"].into_iter();
        agent.name = name
            .text()
            .or_else(|| others.find_map(|name| entry.child_text(name)));
    }
    // An `id` may be anything, and is an e-mail address unless the repository has changed that.
    let is_global = |id: &&Part<'_>| {
        terms::orcid(id.peek())
            .or_else(|| terms::ror(id.peek()))
            .is_some()
    };
    agent.identifiers.extend(
        ["orcid", "ror"]
            .into_iter()
            .filter_map(|name| entry.child_text(name)),
    );
    agent
        .identifiers
        .extend(entry.child("id").filter(is_global).and_then(Part::text));
    agent
}
