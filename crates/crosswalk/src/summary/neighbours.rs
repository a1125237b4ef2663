//! The agents, journals and grants that an entity links to.

use std::borrow::Cow;

use offprint_model::{Statement, Value, is_uri};

use super::names::{agents_in, is_organization, names_grantor, names_people};
use super::read::Reader;
use super::values::{is_mailbox, name, once, text, uri};
use super::{Agent, Named, Role, Summary, key};

/// How many statements are read of an agent, a journal or a grant. Any number of statements may
/// link to one, and this keeps the work linear.
const NEIGHBOUR: usize = 64;

impl<'a> Reader<'a> {
    /// Offers the statements about a value to `take`, which says whether it has a place for each.
    fn neighbour(
        &mut self,
        value: &'a Value,
        mut take: impl FnMut(&mut Self, &str, &'a Value) -> Option<()>,
    ) -> Option<&'a str> {
        let index = self.links.target(value)?;
        let description = &self.set.descriptions[index];
        for (position, statement) in description.statements.iter().enumerate().take(NEIGHBOUR) {
            if name(statement)
                .and_then(|name| take(self, name, &statement.value))
                .is_some()
            {
                self.taken[index][position] = true;
            }
        }
        description.uri.as_deref()
    }

    /// An agent, and the role that its own description gives it.
    pub(super) fn agent(
        &mut self,
        value: &'a Value,
        affiliated: bool,
    ) -> Option<(Agent<'a>, Option<Role>)> {
        let mut agent = Agent::default();
        let mut full_name = None;
        let mut role = None;
        let mut is_person = false;
        let own_uri = self.neighbour(value, |reader, name, value| {
            let term = uri(value).or(text(value));
            match name {
                "name" | "value" | "label" | "prefLabel" => once(&mut full_name, text(value)?)?,
                "givenname" | "givenName" => once(&mut agent.given, text(value)?)?,
                "family_name" | "familyName" | "familyname" => {
                    once(&mut agent.family, text(value)?)?;
                }
                "identifier" | "homepage" | "sameAs" => agent.identifiers.push(term?),
                "type" => {
                    let class = key(term?);
                    agent.is_organization |= class == "organization";
                    is_person |= class == "person";
                }
                "role" => role = Some(Role::parse(term?)?),
                "affiliation" if affiliated => {
                    agent.affiliations.push(reader.agent(value, false)?.0.name);
                }
                _ => return None,
            }
            Some(())
        });
        let own_uri = own_uri.or(uri(value)).filter(|uri| is_uri(uri));
        agent
            .identifiers
            .retain(|identifier| Some(*identifier) != own_uri);
        agent.identifiers.splice(..0, own_uri);
        agent
            .identifiers
            .retain(|identifier| !is_mailbox(identifier));
        let written = text(value).or(full_name).filter(|name| !is_mailbox(name));
        agent.name = match (written, agent.family, agent.given) {
            (Some(name), ..) | (None, Some(name), None) | (None, None, Some(name)) => name.into(),
            (None, Some(family), Some(given)) => format!("{family}, {given}").into(),
            (None, None, None) => Cow::Borrowed(*agent.identifiers.first()?),
        };
        is_person |= agent.given.is_some() || agent.addresses().any(|id| id.contains("orcid.org/"));
        let has_ror = agent
            .identifiers
            .iter()
            .any(|id| id.contains("://ror.org/"));
        agent.is_organization |= !is_person && (has_ror || is_organization(&agent.name));
        if let Some(name) = written {
            agent.read_name(name);
        }
        Some((agent, role))
    }

    /// The agents that a statement names, each with the role that its own description gives it.
    pub(super) fn agents(
        &mut self,
        statement: &'a Statement,
    ) -> Option<Vec<(Agent<'a>, Option<Role>)>> {
        match agents_in(&statement.value).filter(|_| names_people(statement)) {
            Some(agents) => Some(agents.into_iter().map(|agent| (agent, None)).collect()),
            None => Some(vec![self.agent(&statement.value, true)?]),
        }
    }

    /// Takes the university that granted a degree, from a field of its own or from the `degree` of
    /// ETD-MS.
    pub(super) fn grantor(
        &mut self,
        entity: &mut Summary<'a>,
        statement: &'a Statement,
    ) -> Option<()> {
        let is_degree = statement.property.ends_with("/degree");
        let degree = self.links.target(&statement.value).filter(|_| is_degree);
        let statement = match degree {
            Some(index) => {
                let statements = &self.set.descriptions[index].statements;
                let position = statements.iter().take(NEIGHBOUR).position(names_grantor)?;
                self.taken[index][position] = true;
                &statements[position]
            }
            None => names_grantor(statement).then_some(statement)?,
        };
        let grantor = self.agent(&statement.value, false)?.0.into_organization();
        entity.contributors.push((Role::Institution, grantor));
        Some(())
    }

    pub(super) fn named(&mut self, value: &'a Value) -> Option<Named<'a>> {
        let mut label = text(value);
        let own_uri = self.neighbour(value, |_, name, value| {
            matches!(name, "title" | "name" | "value" | "label" | "prefLabel").then_some(())?;
            once(&mut label, text(value)?)
        });
        let uri = uri(value)
            .or(own_uri)
            .or(label)
            .filter(|uri| is_uri(uri) && !is_mailbox(uri));
        Some(Named {
            label: label.or(uri)?,
            uri,
        })
        .filter(|named| !is_mailbox(named.label))
    }

    pub(super) fn container(&mut self, entity: &mut Summary<'a>, value: &'a Value) -> Option<()> {
        let mut is_serial = false;
        self.neighbour(value, |_, name, value| {
            is_serial |= matches!(name, "issn" | "eissn" | "isbn" | "title");
            (name == "type" || entity.citation.set(name, text(value)?.into())).then_some(())
        });
        let mut whole = self.named(value)?;
        if let Some(issn) = whole.uri.and_then(|uri| uri.strip_prefix("urn:issn:")) {
            entity.citation.set("issn", issn.into());
            if whole.uri.take() == Some(whole.label) {
                return Some(());
            }
            is_serial = true;
        }
        if !(is_serial && entity.citation.set("jtitle", whole.label.into())) {
            entity.collections.push(whole);
        }
        Some(())
    }

    pub(super) fn grant(&mut self, entity: &mut Summary<'a>, value: &'a Value) -> Option<()> {
        self.links.target(value)?;
        self.neighbour(value, |reader, name, value| {
            match name {
                "identifier" => entity.grants.push(text(value)?),
                "funder" => {
                    let funder = reader.agent(value, false)?.0.into_organization();
                    entity.contributors.push((Role::Funder, funder));
                }
                _ => (name == "type").then_some(())?,
            }
            Some(())
        });
        Some(())
    }
}
