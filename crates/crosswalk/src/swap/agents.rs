//! A description of each person and organisation. None is merged with another on its name.

use offprint_check::values::check_digit::Number;
use offprint_model::{Description, Links, NonLiteral, Statement, ValueString, is_uri};
use offprint_vocab::{dc, dcterms, entity, eprint, foaf, marcrel, relators, schema, srap};
use oxrdf::NamedNodeRef;
use rustc_hash::FxHashMap;

use super::Lift;
use super::entities::{entity_type, is_entity_type, link_to};
use super::remaining::as_written;
use crate::summary::names::{names_grantor, orcid_address};
use crate::summary::{Agent, Role};

/// An agent, and the statement that names it.
#[derive(Clone, Copy)]
struct Mention<'a> {
    agent: &'a Agent<'a>,
    /// `None` for an author.
    role: Option<Role>,
    statement: &'a Statement,
}

impl<'a> Lift<'a> {
    pub(super) fn agents(&mut self) {
        let links = self.set.links();
        let mut described = FxHashMap::default();
        let mut is_read = vec![false; self.is_carried.len()];
        for (position, role, agent) in self.flat.agents() {
            let statement = &self.main.statements[position];
            let mention = Mention {
                agent,
                role,
                statement,
            };
            let Some(property) = mention.property() else {
                continue;
            };
            let value = self.describe(mention, &links, &mut described);
            let mut link = Statement::new(property, value);
            link.span = statement.span;
            self.attach(role, link);
            if !std::mem::replace(&mut is_read[position], true) && mention.is_its_purpose() {
                self.is_carried[position] = true;
                if !mention.is_whole_value() {
                    self.entities.work.statements.push(as_written(statement));
                }
            }
        }
        for &position in &self.flat.repeated_names {
            self.is_carried[position] = true;
            self.entities
                .work
                .statements
                .push(as_written(&self.main.statements[position]));
        }
    }

    fn attach(&mut self, role: Option<Role>, link: Statement) {
        let entities = &mut self.entities;
        match role {
            Some(Role::Publisher) => {
                if entities.manifestations.is_empty() {
                    entities.add_manifestation();
                }
                for manifestation in entities.manifestations.iter_mut().take(MOST_LINKS) {
                    manifestation.statements.push(link.clone());
                }
            }
            Some(Role::Editor | Role::RightsHolder) => entities.expression.statements.push(link),
            _ => entities.work.statements.push(link),
        }
    }

    /// Describes an agent, or adds to the description that the record has, and gives the link to it.
    fn describe(
        &mut self,
        mention: Mention<'a>,
        links: &Links<'_>,
        described: &mut FxHashMap<String, usize>,
    ) -> NonLiteral {
        let written = mention
            .statement
            .value
            .as_non_literal()
            .filter(|_| mention.is_its_purpose());
        let uri = mention.uri();
        let known = written.and_then(|_| links.target(&mention.statement.value));
        let known = known.filter(|index| Some(*index) != self.set.main());
        let known = known.or_else(|| described.get(uri.as_ref()?).copied());
        let index = known.unwrap_or_else(|| {
            let mut description = Description::default();
            if uri.is_none() {
                let name = format!("agent-{}", &offprint_rdf::slug(&mention.agent.name)[..8]);
                description.id = Some(self.entities.new_id(&name).into());
            }
            self.entities.others.push(description);
            self.entities.others.len() - 1
        });
        let description = &mut self.entities.others[index];
        if let Some(uri) = uri.filter(|_| description.uri.is_none()) {
            description.uri = Some(uri.as_str().into());
            described.insert(uri, index);
        }
        if !description.statements.iter().any(is_entity_type) {
            mention.fill(description);
        }
        let mut link = link_to(description);
        if !mention.is_family_comma_given() {
            // Otherwise a reader would put the name together from its parts.
            link.strings.push(ValueString::new(&*mention.agent.name));
        }
        if let Some(written) = written {
            let is_further = |string: &&ValueString| string.text != *mention.agent.name;
            if written.strings.iter().any(|string| is_further(&string)) && mention.is_whole_value()
            {
                link.strings.clone_from(&written.strings);
            }
            let other_uri = written
                .uri
                .as_ref()
                .filter(|uri| Some(*uri) != link.uri.as_ref());
            let kept =
                other_uri.map(|uri| Statement::literal(dcterms::IDENTIFIER.as_str(), uri.clone()));
            description.statements.extend(kept);
        }
        link
    }
}

/// So many manifestations get a link to each publisher, which keeps the result linear in size.
const MOST_LINKS: usize = 64;

impl<'a> Mention<'a> {
    /// The property that leads to the agent, unless the statement is better left as it is.
    fn property(self) -> Option<&'a str> {
        let written = self.statement.property.as_str();
        let is_relator = written.contains("/relators/");
        // DSpace's note on sponsorship is a sentence, and SRAP's funding is a tree already.
        if written.ends_with("/spn") || written == srap::FUNDING.as_str() {
            return None;
        }
        let is_grantor = || written.ends_with("/dgg") || names_grantor(self.statement);
        let property = match self.role {
            None => dc::CREATOR,
            Some(Role::Editor) => marcrel::EDT,
            Some(Role::Supervisor) => marcrel::THS,
            Some(Role::Opponent) => relators::OPN,
            Some(Role::Funder) => marcrel::FND,
            Some(Role::Publisher) => dc::PUBLISHER,
            Some(Role::Institution) if is_grantor() || written.ends_with("/degree") => {
                relators::DGG
            }
            Some(Role::Institution) => eprint::AFFILIATED_INSTITUTION,
            Some(Role::RightsHolder) if written == eprint::COPYRIGHT_HOLDER.as_str() => {
                return Some(written);
            }
            Some(Role::RightsHolder) => dcterms::RIGHTS_HOLDER,
            Some(Role::Contributor) if is_relator => return Some(written),
            Some(Role::Contributor) => dcterms::CONTRIBUTOR,
        };
        Some(property.as_str())
    }

    /// Whether the statement is there to name agents, unlike a grant agreement or a degree.
    fn is_its_purpose(self) -> bool {
        let property = &self.statement.property;
        !property.ends_with("/relation") && !property.ends_with("/degree")
    }

    fn is_whole_value(self) -> bool {
        let text = self.statement.value.text();
        text.is_none_or(|text| text.trim() == self.agent.name)
    }

    /// Whether its name is "Family, Given" and no more, or has no known parts.
    fn is_family_comma_given(self) -> bool {
        let parts = self.agent.family.zip(self.agent.given);
        parts.is_none() || self.agent.name.split_once(", ") == parts
    }

    /// Its ORCID or ROR id, or else the URI that the record gives it.
    fn uri(self) -> Option<String> {
        let mut identifiers = self.agent.identifiers.iter();
        let registered =
            identifiers.find_map(|id| orcid_address(id).or_else(|| Number::labelled(id)?.ror()));
        let written = self.statement.value.uri().filter(|_| self.is_its_purpose());
        let is_sound = |uri: &&str| {
            is_uri(uri) && !uri.starts_with("mailto:") && Number::labelled(uri).is_none()
        };
        registered.or(written.filter(is_sound).map(str::to_owned))
    }

    fn class(self) -> NamedNodeRef<'static> {
        let has_orcid = self
            .agent
            .identifiers
            .iter()
            .any(|id| orcid_address(id).is_some());
        if self.agent.is_organization && !has_orcid {
            // A summary calls every publisher an organisation, but people publish too.
            let is_assumed =
                self.role == Some(Role::Publisher) && !self.agent.is_named_like_organization();
            if is_assumed {
                entity::AGENT
            } else {
                entity::ORGANIZATION
            }
        } else if has_orcid || self.agent.family.is_some() {
            entity::PERSON
        } else {
            entity::AGENT
        }
    }

    fn fill(self, description: &mut Description) {
        let agent = self.agent;
        let has_own_statements = !description.statements.is_empty();
        let class = self.class();
        let mut statements = vec![entity_type(class)];
        if !is_uri(&agent.name) || self.statement.value.text() == Some(&agent.name) {
            let mut name = ValueString::new(&*agent.name);
            let written = self
                .statement
                .value
                .strings()
                .first()
                .filter(|_| self.is_whole_value());
            name.language = written.and_then(|string| string.language.clone());
            statements.push(Statement::new(foaf::NAME.as_str(), name));
        }
        let parts = [
            (foaf::FAMILY_NAME, agent.family),
            (foaf::GIVENNAME, agent.given),
        ];
        for (property, part) in parts.into_iter().filter(|_| class == entity::PERSON) {
            statements.extend(part.map(|part| Statement::literal(property.as_str(), part)));
        }
        for affiliation in agent.affiliations.iter().filter(|_| !has_own_statements) {
            statements.push(Statement::literal(
                schema::AFFILIATION.as_str(),
                &**affiliation,
            ));
        }
        for old in &mut description.statements {
            // SRAP of 2022 proposes this term, which Dublin Core does not have.
            if old.property.strip_prefix(dcterms::NS) == Some("affiliation") {
                old.property.set(schema::AFFILIATION.as_str());
            }
        }
        statements.retain(|statement| !description.statements.contains(statement));
        description.statements.splice(..0, statements);
    }
}
