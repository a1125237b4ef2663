//! People and organisations.

use offprint_model::{NonLiteral, is_uri};
use offprint_vocab::{entity, eprint, foaf, schema};

use super::{Builder, Entity, Place, Property, WORK, Written, terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AgentKind {
    Person,
    Organization,
}

/// What a record says of an agent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Agent {
    pub(crate) name: Option<Written>,
    pub(crate) family: Option<Written>,
    pub(crate) given: Option<Written>,
    pub(crate) kind: Option<AgentKind>,
    pub(crate) identifiers: Vec<Written>,
    pub(crate) affiliations: Vec<Self>,
}

impl Agent {
    pub(crate) fn named(name: impl Into<Option<Written>>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// The name as it is given, or else as "Family, Given".
    fn full_name(&self) -> Option<Written> {
        match (&self.name, &self.family, &self.given) {
            (None, Some(family), Some(given)) => {
                Some(family.with_text(format!("{}, {}", family.text, given.text)))
            }
            (name, family, given) => name
                .as_ref()
                .or(family.as_ref())
                .or(given.as_ref())
                .cloned(),
        }
    }

    /// Writes each ORCID and ROR id as a link, and tells which identifier is best as the URI.
    fn best_identifier(&mut self) -> Option<usize> {
        let mut best = None;
        for (index, identifier) in self.identifiers.iter_mut().enumerate() {
            if let Some(link) = terms::orcid(identifier).or_else(|| terms::ror(identifier)) {
                identifier.text.set(link);
                best.get_or_insert(index);
            }
        }
        best.or_else(|| self.identifiers.iter().position(|id| names_an_agent(id)))
    }

    fn kind(&self, uri: Option<&str>) -> Option<AgentKind> {
        let is_at = |site: &str| uri.is_some_and(|uri| uri.starts_with(site));
        if self.kind.is_some() {
            self.kind
        } else if self.given.is_some() || is_at(terms::ORCID) {
            Some(AgentKind::Person)
        } else {
            is_at(terms::ROR).then_some(AgentKind::Organization)
        }
    }
}

/// Whether an identifier is an address that leads further than to a site, which many would share.
fn names_an_agent(identifier: &str) -> bool {
    let address = identifier
        .strip_prefix("http")
        .and_then(|rest| rest.split_once("://"));
    let path = address.and_then(|(_, rest)| rest.split_once('/'));
    path.is_some_and(|(_, path)| path.contains(|c: char| c.is_ascii_digit())) && is_uri(identifier)
}

/// An agent as the value of statements.
struct AgentValue {
    value: NonLiteral,
    description: Option<Entity>,
    place: Place,
}

impl Builder {
    /// Names an agent. It is described, and that is returned, if more than name and URI is known.
    pub(crate) fn agent(
        &mut self,
        entity: Entity,
        property: impl Property,
        agent: Agent,
    ) -> Option<Entity> {
        let agent = self.agent_value(agent)?;
        let description = agent.description;
        self.state_agent(entity, property, agent);
        description
    }

    fn state_agent(&mut self, entity: Entity, property: impl Property, agent: AgentValue) {
        match agent.description {
            Some(to) => self.link(entity, property, to, agent.value, agent.place),
            None => _ = self.add(entity, property, agent.value, agent.place),
        }
    }

    fn agent_value(&mut self, mut agent: Agent) -> Option<AgentValue> {
        let name = agent.full_name();
        let Some(place) = name.as_ref().or(agent.identifiers.first()).map(|w| w.place) else {
            for affiliation in agent.affiliations {
                self.agent(WORK, eprint::AFFILIATED_INSTITUTION, affiliation);
            }
            return None;
        };
        let label = name.as_deref().unwrap_or_default();
        let best = agent.best_identifier();
        let uri = best
            .filter(|index| self.claim(&agent.identifiers[*index], label))
            .map(|index| agent.identifiers.remove(index));
        let mut value = NonLiteral::default();
        value.uri = uri.as_ref().map(|uri| uri.text.clone());
        value.strings.extend(name.clone().map(Written::into_string));
        let is_described = agent.kind.is_some()
            || agent.family.is_some()
            || agent.given.is_some()
            || !agent.identifiers.is_empty()
            || !agent.affiliations.is_empty();
        let description = is_described.then(|| {
            agent.name = name;
            self.describe_agent(agent, uri, place)
        });
        Some(AgentValue {
            value,
            description,
            place,
        })
    }

    fn describe_agent(&mut self, agent: Agent, uri: Option<Written>, place: Place) -> Entity {
        let class = match agent.kind(uri.as_deref()) {
            Some(AgentKind::Person) => entity::PERSON,
            Some(AgentKind::Organization) => entity::ORGANIZATION,
            None => entity::AGENT,
        };
        let described = self.described(uri, place);
        if !self.has_type(described) {
            self.set_type(described, class, place);
        }
        self.literal(described, foaf::NAME, agent.name);
        self.literal(described, foaf::FAMILY_NAME, agent.family);
        self.literal(described, foaf::GIVENNAME, agent.given);
        for identifier in agent.identifiers {
            self.identifier(described, identifier);
        }
        for affiliation in agent.affiliations {
            let Some(institution) = self.agent_value(affiliation) else {
                continue;
            };
            let of_the_work = AgentValue {
                value: institution.value.clone(),
                ..institution
            };
            self.state_agent(WORK, eprint::AFFILIATED_INSTITUTION, of_the_work);
            self.state_agent(described, schema::AFFILIATION, institution);
        }
        described
    }
}
