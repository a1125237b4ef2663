//! Creators and contributors.

use std::borrow::Cow;
use std::collections::VecDeque;

use offprint_check::values::check_digit::Number;
use offprint_syntax::xml_output::{CONTRIBUTOR_TYPES, OPENAIRE_CONTRIBUTOR_TYPES};
use rustc_hash::{FxHashMap, FxHashSet};

use super::stated::Stated;
use super::xml::Xml;
use crate::publication::Publication;
use crate::summary::{Agent, Genre, Role, link_address};

/// An identifier of an agent as an address, in a scheme that DataCite knows or as a plain URL.
pub(super) struct NameIdentifier {
    pub(super) address: String,
    pub(super) scheme: &'static str,
    pub(super) scheme_uri: Option<&'static str>,
}

impl NameIdentifier {
    fn read(text: &str) -> Option<Self> {
        const SCHEMES: [(&str, &str, &str); 4] = [
            ("orcid.org/", "ORCID", "https://orcid.org"),
            ("ror.org/", "ROR", "https://ror.org"),
            ("isni.org/", "ISNI", "https://isni.org"),
            (
                "doi.org/10.13039/",
                "Crossref Funder ID",
                "https://doi.org/10.13039/",
            ),
        ];
        let number = Number::labelled(text);
        if number
            .as_ref()
            .is_some_and(|number| number.fault().is_some())
        {
            return None;
        }
        let standard = number.and_then(|number| number.uri().or_else(|| number.ror()));
        let address = link_address(standard.as_deref().unwrap_or(text))?.into_owned();
        let known = SCHEMES.iter().find(|(site, ..)| address.contains(site));
        Some(Self {
            address,
            scheme: known.map_or("URL", |(_, scheme, _)| scheme),
            scheme_uri: known.map(|(.., uri)| *uri),
        })
    }

    /// The first identifier of an agent that is in a known scheme.
    pub(super) fn best_of(agent: &Agent<'_>) -> Option<Self> {
        let mut all = agent.identifiers.iter().filter_map(|id| Self::read(id));
        all.find(|id| id.scheme_uri.is_some())
    }
}

/// The identifiers of the institutions of a work, by their names.
type Institutions<'s> = FxHashMap<&'s str, NameIdentifier>;

pub(super) fn write(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let institutions = institutions(publication);
    xml.parent("datacite:creators", &[], |xml| {
        let mut has_creator = false;
        for author in publication.authors() {
            has_creator |= xml.parent("datacite:creator", &[], |xml| {
                agent(xml, "datacite:creatorName", author, &institutions);
            });
        }
        if !has_creator {
            xml.parent("datacite:creator", &[], |xml| {
                xml.unavailable("datacite:creatorName", &[]);
            });
        }
    });
    let types = if xml.is_datacite() {
        CONTRIBUTOR_TYPES
    } else {
        OPENAIRE_CONTRIBUTOR_TYPES
    };
    xml.parent("datacite:contributors", &[], |xml| {
        for (kind, who) in contributors(publication, stated, types) {
            xml.parent(
                "datacite:contributor",
                &[("contributorType", Some(kind))],
                |xml| {
                    agent(xml, "datacite:contributorName", who, &institutions);
                },
            );
        }
    });
}

/// A name that several institutions share identifies none of them.
fn institutions<'s>(publication: &Publication<'s, '_>) -> Institutions<'s> {
    let mut institutions = Institutions::default();
    let mut shared = FxHashSet::default();
    for institution in publication.agents(Role::Institution) {
        let Some(id) = NameIdentifier::best_of(institution) else {
            continue;
        };
        let name = &*institution.name;
        if institutions
            .get(name)
            .is_some_and(|other| other.address != id.address)
        {
            shared.insert(name);
        }
        institutions.insert(name, id);
    }
    institutions.retain(|name, _| !shared.contains(name));
    institutions
}

/// Each contributor with its type. Publishers, funders and affiliations have other places.
fn contributors<'s, 'a>(
    publication: &Publication<'s, 'a>,
    stated: &Stated<'s>,
    types: &[&str],
) -> Vec<(&'s str, &'s Agent<'a>)> {
    let all = || publication.gather(|entity| &entity.contributors);
    let everyone = publication
        .authors()
        .iter()
        .chain(all().map(|(_, agent)| agent));
    let affiliations: FxHashSet<_> = everyone.flat_map(|agent| &agent.affiliations).collect();
    let mut kept = KeptTypes::default();
    for (kind, name) in stated.kinds("contributor", types) {
        kept.types.entry(name).or_default().push_back(kind);
    }
    for agent in publication.agents(Role::Contributor) {
        *kept.bearers.entry(&agent.name).or_default() += 1;
    }
    let is_thesis = publication.work.genre == Some(Genre::THESIS);
    let mut contributors = Vec::new();
    for (role, agent) in all() {
        let kinds = match role {
            Role::Publisher | Role::Funder => continue,
            Role::Institution if affiliations.contains(&agent.name) => continue,
            Role::Institution if is_thesis => vec!["HostingInstitution"],
            Role::Editor => vec!["Editor"],
            Role::Supervisor => vec!["Supervisor"],
            Role::RightsHolder => vec!["RightsHolder"],
            Role::Contributor => kept.take(&agent.name),
            Role::Institution | Role::Opponent => vec!["Other"],
        };
        contributors.extend(kinds.into_iter().map(|kind| (kind, agent)));
    }
    contributors
}

/// The types that a DataCite record gave its contributors, by their names.
#[derive(Default)]
struct KeptTypes<'s> {
    types: FxHashMap<&'s str, VecDeque<&'s str>>,
    /// How many contributors of each name are still to be written.
    bearers: FxHashMap<&'s str, usize>,
}

impl<'s> KeptTypes<'s> {
    /// The types of the next contributor of this name. One who has several is stated only once.
    fn take(&mut self, name: &'s str) -> Vec<&'s str> {
        let bearers = self.bearers.entry(name).or_default();
        let types = self.types.entry(name).or_default();
        let taken = match *bearers {
            1 if !types.is_empty() => types.drain(..).collect(),
            count if count == types.len() => types.pop_front().into_iter().collect(),
            _ => {
                types.clear();
                vec!["Other"]
            }
        };
        *bearers = bearers.saturating_sub(1);
        taken
    }
}

fn agent(xml: &mut Xml, name_element: &str, agent: &Agent<'_>, institutions: &Institutions<'_>) {
    let identifiers: Vec<_> = (agent.identifiers.iter())
        .filter_map(|id| NameIdentifier::read(id))
        .collect();
    let is_person = agent.given.is_some() || identifiers.iter().any(|id| id.scheme == "ORCID");
    let name_type = if agent.is_organization {
        Some("Organizational")
    } else {
        is_person.then_some("Personal")
    };
    if !xml.leaf(name_element, &[("nameType", name_type)], &full_name(agent)) {
        return;
    }
    xml.carried.add(&agent.name);
    xml.leaves("datacite:givenName", agent.given);
    xml.leaves("datacite:familyName", agent.family);
    for id in &identifiers {
        let attributes = [
            ("nameIdentifierScheme", Some(id.scheme)),
            ("schemeURI", id.scheme_uri),
        ];
        xml.leaf("datacite:nameIdentifier", &attributes, &id.address);
    }
    for name in &agent.affiliations {
        // OpenAIRE 4.0 is older than the identifiers of affiliations.
        let id = institutions.get(&**name).filter(|_| xml.is_datacite());
        let attributes = [
            ("affiliationIdentifier", id.map(|id| &*id.address)),
            ("affiliationIdentifierScheme", id.map(|id| id.scheme)),
        ];
        xml.leaf("datacite:affiliation", &attributes, name);
    }
}

/// "Family, Given" where both are known, and else the name as it is written.
fn full_name<'s>(agent: &'s Agent<'_>) -> Cow<'s, str> {
    match (agent.family, agent.given) {
        (Some(family), Some(given)) if !agent.is_organization => {
            format!("{family}, {given}").into()
        }
        _ => Cow::Borrowed(&agent.name),
    }
}
