//! From statements to a [`Summary`], keeping count of those that find no place in it.

use std::borrow::Cow;

use offprint_model::{DescriptionSet, Links, Statement, Value, is_uri};
use offprint_vocab::{Scheme, entity, split};

use super::inherit::{add_files, inherit};
use super::{Access, Agent, Genre, Level, Named, Phrase, Role, Summary, key, year};

/// How many statements are read of an agent, a journal or a grant. Any number of statements may
/// link to one, and this keeps the work linear.
const NEIGHBOUR: usize = 64;

pub(super) struct Reader<'a> {
    set: &'a DescriptionSet,
    links: Links<'a>,
    /// For each statement of each description, whether the summary holds it.
    taken: Vec<Vec<bool>>,
    /// For each description, whether it has its place in the tree.
    placed: Vec<bool>,
    /// For each description, whether another one calls it its translation.
    translated: Vec<bool>,
}

/// A date, how well it serves as the date of publication (the lower the better), and its statement.
type Candidate<'a> = (u8, Option<u16>, &'a str, usize);

impl<'a> Reader<'a> {
    pub(super) fn new(set: &'a DescriptionSet) -> Self {
        let links = set.links();
        let placed = vec![false; set.descriptions.len()];
        let mut translated = placed.clone();
        let translations = set.statements().filter(|s| s.property.ends_with("/hasTranslation"));
        for index in translations.filter_map(|statement| links.target(&statement.value)) {
            translated[index] = true;
        }
        let taken = set.descriptions.iter().map(|d| vec![false; d.statements.len()]).collect();
        Self { set, links, taken, placed, translated }
    }

    pub(super) fn work(&mut self) -> Summary<'a> {
        let Some(main) = self.set.main() else { return Summary::default() };
        let mut work = self.entity(main, Level::Work);
        for index in 0..self.placed.len() {
            // A translation is a version of the work even if only its original links to it.
            if self.translated[index] && !self.placed[index] {
                work.parts.push(self.entity(index, Level::Version));
            }
        }
        add_files(&mut work);
        inherit(&mut work);
        work
    }

    /// The statements that the summary does not hold.
    pub(super) fn left_out(&self) -> impl Iterator<Item = &'a Statement> {
        let taken = self.taken.iter().flatten();
        self.set.statements().zip(taken).filter(|(_, taken)| !**taken).map(|(s, _)| s)
    }

    fn entity(&mut self, index: usize, level: Level) -> Summary<'a> {
        self.placed[index] = true;
        let description = &self.set.descriptions[index];
        let uri = description.uri.as_deref().filter(|uri| is_uri(uri));
        let is_translation = self.translated[index];
        let mut entity = Summary { level, uri, is_translation, ..Summary::default() };
        let mut dates = Vec::new();
        // For a file, the date from which it is available is the end of its embargo.
        let is_file = level == Level::Copy
            || description.statements.iter().any(|s| name(s) == Some("content-category"));
        // What stands first in a list is read first.
        for late in [false, true] {
            for (position, statement) in description.statements.iter().enumerate() {
                let Some(name) = name(statement) else { continue };
                if late != matches!(name, "alternative" | "description") {
                    continue;
                }
                let date = text(&statement.value).filter(|date| !date.starts_with("info:"));
                match (date_rank(name), date) {
                    (Some(rank), Some(date)) if !(is_file && name == "available") => {
                        dates.push((rank, year(date), date, position));
                    }
                    _ => {
                        self.taken[index][position] =
                            self.take(&mut entity, name, statement).is_some();
                    }
                }
            }
        }
        // Of several plain dates, the later ones are those of the deposit.
        let order = |&(rank, year, date, _): &Candidate<'a>| (year.is_none(), rank, year, date);
        if let Some((_, _, date, position)) = dates.into_iter().min_by_key(order) {
            entity.date = Some(date);
            self.taken[index][position] = true;
        }
        entity
    }

    /// Puts a statement into an entity, if there is a place for it.
    fn take(&mut self, e: &mut Summary<'a>, name: &str, statement: &'a Statement) -> Option<()> {
        let value = &statement.value;
        let term = || uri(value).or(text(value));
        match name {
            "title" | "alternative" => e.titles.extend(phrases(value)),
            "abstract" | "description" => e.abstracts.extend(phrases(value)),
            "creator" | "aut" => e.authors.push(self.agent(value, true)?.0),
            "subject" => e.subjects.push(self.named(value)?),
            "type" => take_type(e, value)?,
            "status" | "Status" | "versionType" | "content-category" => take_status(e, term()?)?,
            "version" => once(&mut e.version, text(value)?)?,
            "language" => once(&mut e.language, text(value)?)?,
            "format" => once(&mut e.format, text(value)?)?,
            "extent" => once(&mut e.extent, text(value)?)?,
            "modified" => once(&mut e.modified, text(value)?)?,
            "identifier" | "doi" => e.identifiers.push(term().filter(|id| !is_mailbox(id))?),
            "grantNumber" => e.grants.push(text(value)?),
            "funding" => self.grant(e, value)?,
            "bibliographicCitation" => {
                let strings = value.strings().iter();
                (strings.filter(|s| e.citation.read(&s.text)).count() > 0).then_some(())?;
            }
            "accessRights" | "rights" | "license" | "licence" => self.rights(e, name, value)?,
            "available" | "hasEmbargoDate" => once(&mut e.embargo_end, text(value)?)?,
            "embargoDateRange" => {
                let end = text(value)?.rsplit('/').next().filter(|end| year(end).is_some());
                e.embargo_end = end.or(e.embargo_end);
                e.access.get_or_insert(Access::Embargoed);
            }
            "date" => {
                once(
                    &mut e.embargo_end,
                    text(value)?.strip_prefix("info:eu-repo/date/embargoEnd/")?,
                )?;
            }
            "isPartOf" => self.container(e, value)?,
            "references" => e.references.push(self.named(value)?),
            "relation" | "source" | "hasVersion" | "isVersionOf" | "hasAdaptation" | "hasPart"
            | "relatedDataset" => match term().and_then(grant_agreement) {
                Some(grant) => e.grants.push(grant),
                None => e.related.push(self.named(value)?),
            },
            "hasTranslation" if self.links.target(value).is_some() => {}
            "hasTranslation" => e.related.push(self.named(value)?),
            "isExpressedAs" => self.part(e, value, Level::Version)?,
            "isManifestedAs" | "isManifestAs" => self.part(e, value, Level::Format)?,
            "isAvailableAs" | "url" => self.part(e, value, Level::Copy)?,
            _ => {
                let is_relator = statement.property.contains("/relators/");
                if let Some(role) = Role::parse(name).or(is_relator.then_some(Role::Contributor)) {
                    let (mut agent, own_role) = self.agent(value, true)?;
                    agent.is_organization |=
                        role >= Role::Institution && role != Role::RightsHolder;
                    e.contributors.push((own_role.unwrap_or(role), agent));
                } else {
                    e.citation.set(name, text(value).or(uri(value))?.into()).then_some(())?;
                }
            }
        }
        Some(())
    }

    fn part(&mut self, whole: &mut Summary<'a>, value: &'a Value, level: Level) -> Option<()> {
        let target = self.links.target(value).filter(|index| !self.placed[*index]);
        let part = if let Some(index) = target.filter(|_| level > whole.level) {
            self.entity(index, level)
        } else {
            let uri = uri(value).or(text(value)).filter(|uri| is_uri(uri))?;
            Summary { level, uri: Some(uri), ..Summary::default() }
        };
        whole.parts.push(part);
        Some(())
    }

    /// Offers the statements about a value to `take`, which says whether it has a place for each.
    fn neighbour(
        &mut self,
        value: &'a Value,
        mut take: impl FnMut(&mut Self, &str, &'a Value) -> Option<()>,
    ) -> Option<&'a str> {
        let index = self.links.target(value)?;
        let description = &self.set.descriptions[index];
        for (position, statement) in description.statements.iter().enumerate().take(NEIGHBOUR) {
            if name(statement).and_then(|name| take(self, name, &statement.value)).is_some() {
                self.taken[index][position] = true;
            }
        }
        description.uri.as_deref()
    }

    /// An agent, and the role that its own description gives it.
    fn agent(&mut self, value: &'a Value, affiliated: bool) -> Option<(Agent<'a>, Option<Role>)> {
        let (mut agent, mut full_name, mut role) = (Agent::default(), None, None);
        let own_uri = self.neighbour(value, |reader, name, value| {
            let term = uri(value).or(text(value));
            match name {
                "name" | "value" | "label" | "prefLabel" => once(&mut full_name, text(value)?)?,
                "givenname" | "givenName" => once(&mut agent.given, text(value)?)?,
                "family_name" | "familyName" | "familyname" => {
                    once(&mut agent.family, text(value)?)?;
                }
                "identifier" | "homepage" | "sameAs" => agent.identifiers.push(term?),
                "type" => agent.is_organization |= key(term?) == "organization",
                "role" => role = Some(Role::parse(term?)?),
                "affiliation" if affiliated => {
                    agent.affiliations.push(reader.agent(value, false)?.0.name);
                }
                _ => return None,
            }
            Some(())
        });
        let own_uri = own_uri.or(uri(value)).filter(|uri| is_uri(uri));
        agent.identifiers.retain(|identifier| Some(*identifier) != own_uri);
        agent.identifiers.splice(..0, own_uri);
        agent.identifiers.retain(|identifier| !is_mailbox(identifier));
        let written = text(value).or(full_name).filter(|name| !is_mailbox(name));
        agent.name = match (written, agent.family, agent.given) {
            (Some(name), ..) | (None, Some(name), None) | (None, None, Some(name)) => name.into(),
            (None, Some(family), Some(given)) => format!("{family}, {given}").into(),
            (None, None, None) => Cow::Borrowed(*agent.identifiers.first()?),
        };
        Some((agent, role))
    }

    fn named(&mut self, value: &'a Value) -> Option<Named<'a>> {
        let mut label = text(value);
        let own_uri = self.neighbour(value, |_, name, value| {
            matches!(name, "title" | "name" | "value" | "label" | "prefLabel").then_some(())?;
            once(&mut label, text(value)?)
        });
        let uri = uri(value).or(own_uri).or(label).filter(|uri| is_uri(uri));
        Some(Named { label: label.or(uri)?, uri }).filter(|named| !is_mailbox(named.label))
    }

    fn container(&mut self, entity: &mut Summary<'a>, value: &'a Value) -> Option<()> {
        let mut is_serial = false;
        self.neighbour(value, |_, name, value| {
            is_serial |= matches!(name, "issn" | "eissn" | "isbn" | "title");
            entity.citation.set(name, text(value)?.into()).then_some(())
        });
        let mut whole = self.named(value)?;
        if let Some(issn) = whole.uri.and_then(|uri| uri.strip_prefix("urn:issn:")) {
            entity.citation.set("issn", issn.into());
            is_serial = whole.uri.take() != Some(whole.label);
        }
        if !(is_serial && entity.citation.set("jtitle", whole.label.into())) {
            entity.collections.push(whole);
        }
        Some(())
    }

    fn grant(&mut self, entity: &mut Summary<'a>, value: &'a Value) -> Option<()> {
        self.links.target(value)?;
        self.neighbour(value, |reader, name, value| {
            match name {
                "identifier" => entity.grants.push(text(value)?),
                "funder" => {
                    let funder = Agent { is_organization: true, ..reader.agent(value, false)?.0 };
                    entity.contributors.push((Role::Funder, funder));
                }
                _ => (name == "type").then_some(())?,
            }
            Some(())
        });
        Some(())
    }

    fn rights(&mut self, entity: &mut Summary<'a>, name: &str, value: &'a Value) -> Option<()> {
        if let Some(access) =
            uri(value).and_then(Access::parse).or_else(|| Access::parse(text(value)?))
        {
            return once(&mut entity.access, access);
        }
        let rights = self.named(value)?;
        let is_licence = name.starts_with("licen")
            || rights.uri.is_some_and(|uri| uri.contains("://creativecommons.org/"));
        if is_licence { &mut entity.licences } else { &mut entity.rights }.push(rights);
        Some(())
    }
}

/// The local name of a property in a vocabulary that we know.
fn name(statement: &Statement) -> Option<&str> {
    let (prefix, name) = split(&statement.property)?;
    (prefix != "local").then(|| name.trim_end_matches('/'))
}

fn date_rank(name: &str) -> Option<u8> {
    const DATES: [&str; 6] =
        ["issued", "date", "available", "created", "dateAccepted", "dateCopyrighted"];
    DATES.into_iter().zip(0..).find_map(|(date, rank)| (date == name).then_some(rank))
}

fn text(value: &Value) -> Option<&str> {
    phrases(value).next().map(|phrase| phrase.text)
}

fn uri(value: &Value) -> Option<&str> {
    value.uri().filter(|uri| !uri.is_empty())
}

fn phrases(value: &Value) -> impl Iterator<Item = Phrase<'_>> {
    let strings = value.strings().iter();
    let phrases = strings.map(|s| Phrase { text: s.text.trim(), language: s.language.as_deref() });
    phrases.filter(|phrase| !phrase.text.is_empty())
}

fn is_mailbox(text: &str) -> bool {
    text.get(..7).is_some_and(|scheme| scheme.eq_ignore_ascii_case("mailto:"))
}

/// Fills a place that holds one value. A different second value finds no room.
fn once<T: Copy + PartialEq>(place: &mut Option<T>, value: T) -> Option<()> {
    (*place.get_or_insert(value) == value).then_some(())
}

/// The funder, programme and number of one of OpenAIRE's grant agreements.
fn grant_agreement(term: &str) -> Option<&str> {
    term.strip_prefix("info:eu-repo/grantAgreement/")
}

fn take_type(entity: &mut Summary<'_>, value: &Value) -> Option<()> {
    let term = uri(value).or(text(value))?;
    if term.starts_with(entity::NS) || term == offprint_vocab::srap::RESOURCE.as_str() {
        return Some(());
    }
    match Genre::parse(term).or_else(|| Genre::parse(text(value)?)) {
        Some(genre) => entity.genre = Some(entity.genre.map_or(genre, |had| had.or_better(genre))),
        None => take_status(entity, term)?,
    }
    Some(())
}

fn take_status(entity: &mut Summary<'_>, term: &str) -> Option<()> {
    let coar = Scheme::CoarVersion.find(term).map(|concept| concept.label.as_str());
    let version = match key(coar.unwrap_or(term)).as_str() {
        "peerreviewed" => return once(&mut entity.peer_reviewed, true),
        "nonpeerreviewed" => return once(&mut entity.peer_reviewed, false),
        "draft" | "ao" => "Draft",
        "submittedversion" | "preprint" | "smur" => "Submitted version",
        "acceptedversion" | "postprint" | "am" => "Accepted version",
        "publishedversion" | "publisherversion" | "vor" => "Published version",
        "updatedversion" | "cvor" | "evor" => "Updated version",
        _ => return None,
    };
    once(&mut entity.version, version)
}
