//! From statements to a [`Summary`], keeping count of those that find no place in it.

use std::collections::BTreeMap;

use offprint_check::values::placeholder::is_placeholder;
use offprint_model::{DescriptionSet, Links, Statement, Value, is_uri};
use offprint_vocab::relators;

use super::conditions::Conditions;
use super::dates::{AvailableMeaning, Dates};
use super::identifiers::{eprints_page, own_doi, thesis_page};
use super::inherit::{add_files, inherit};
use super::journal::find_journal;
use super::licence::licence_in;
use super::local_fields::take_local;
use super::names::other_languages;
use super::neighbours::NEIGHBOUR;
use super::resource_type::resource_type;
use super::values::{
    grant_agreement, is_mailbox, list, name, once, phrases, take_status, take_type, text, uri,
};
use super::{Access, Agent, Coverage, Genre, Interpretation, Level, Named, Role, Summary};

pub(super) struct Reader<'a> {
    pub(super) set: &'a DescriptionSet,
    pub(super) links: Links<'a>,
    /// For each statement of each description, whether the summary holds it.
    pub(super) taken: Vec<Vec<bool>>,
    /// For each description, whether it has its place in the tree.
    placed: Vec<bool>,
    /// For each description, whether another one calls it its translation.
    translated: Vec<bool>,
    is_swap: bool,
    /// What was found out about the main description, besides its summary.
    pub(super) main: Interpretation<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(set: &'a DescriptionSet) -> Self {
        let links = set.links();
        let placed = vec![false; set.descriptions.len()];
        let mut translated = placed.clone();
        let translations = set
            .statements()
            .filter(|s| s.property.ends_with("/hasTranslation"));
        for index in translations.filter_map(|statement| links.target(&statement.value)) {
            translated[index] = true;
        }
        let taken = set
            .descriptions
            .iter()
            .map(|d| vec![false; d.statements.len()])
            .collect();
        Self {
            set,
            links,
            taken,
            placed,
            translated,
            is_swap: offprint_rdf::is_swap(set),
            main: Interpretation::default(),
        }
    }

    pub(super) fn work(&mut self) -> Summary<'a> {
        let Some(main) = self.set.main() else {
            return Summary::default();
        };
        let mut work = self.entity(main, Level::Work);
        for index in 0..self.placed.len() {
            // A translation is a version of the work even if only its original links to it.
            if self.translated[index] && !self.placed[index] {
                work.parts.push(self.entity(index, Level::Version));
            }
        }
        if work.parts.iter().all(|part| part.level == Level::Copy) {
            let description = &self.set.descriptions[main];
            add_files(&mut work, description);
            find_journal(&mut work);
            for identifier in [
                eprints_page(description),
                thesis_page(description),
                own_doi(description),
            ]
            .into_iter()
            .flatten()
            {
                work.related.retain(|related| related.label != identifier);
                if !work.identifiers.contains(&identifier) && work.uri != Some(identifier) {
                    work.identifiers.push(identifier);
                }
            }
        }
        inherit(&mut work);
        work
    }

    fn entity(&mut self, index: usize, level: Level) -> Summary<'a> {
        self.placed[index] = true;
        let description = &self.set.descriptions[index];
        let uri = description.uri.as_deref().filter(|uri| is_uri(uri));
        let is_translation = self.translated[index];
        let mut entity = Summary {
            level,
            description: Some(index),
            uri,
            is_translation,
            ..Summary::default()
        };
        let is_read = self.dates_and_conditions(&mut entity, index);
        // The university that granted a degree stands before any other institution.
        // A repository's own field for it only repeats the relator, where the record has that.
        let has_relator = description.values(relators::DGG.as_str()).next().is_some();
        let statements = description.statements.iter().enumerate();
        for (position, statement) in statements.filter(|_| !has_relator) {
            self.taken[index][position] |= self.grantor(&mut entity, statement).is_some();
            if level == Level::Work {
                self.main.note_agents(&entity, position);
            }
        }
        let has_grantor = !entity.contributors.is_empty();
        let repeats = other_languages(description);
        let mut other_names: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for (&repeat, &used) in &repeats {
            let name =
                text(&description.statements[repeat].value).and_then(|n| n.split(';').next());
            other_names.entry(used).or_default().extend(name);
            self.taken[index][repeat] = true;
        }
        if level == Level::Work {
            self.main.repeated_names = repeats.keys().copied().collect();
        }
        // What stands first in a list is read first.
        for late in [false, true] {
            for (position, statement) in description.statements.iter().enumerate() {
                let Some(name) = name(statement) else {
                    if late && !is_read[position] {
                        self.taken[index][position] |= take_local(&mut entity, statement).is_some();
                        if level == Level::Work {
                            self.main.note_agents(&entity, position);
                        }
                    }
                    continue;
                };
                if late != matches!(name, "alternative" | "description")
                    || is_read[position]
                    || is_placeholder(statement)
                    || repeats.contains_key(&position)
                {
                    continue;
                }
                let other_names = other_names.remove(&position).unwrap_or_default();
                let is_taken = match name {
                    "creator" | "aut" => self.authors(&mut entity, statement, other_names),
                    _ => self.take(&mut entity, name, statement),
                };
                self.taken[index][position] |= is_taken.is_some();
                if level == Level::Work {
                    self.main.note_agents(&entity, position);
                }
            }
        }
        if has_grantor && entity.genre.is_none_or(Genre::is_vague) {
            entity.genre = Some(Genre::THESIS);
            entity.resource_type = resource_type("thesis");
        }
        entity
    }

    /// Reads what only all statements together can tell. Says for each whether it is done with.
    fn dates_and_conditions(&mut self, entity: &mut Summary<'a>, index: usize) -> Vec<bool> {
        let description = &self.set.descriptions[index];
        let is_copy = entity.level == Level::Copy;
        let available = AvailableMeaning::in_description(description, self.is_swap, is_copy);
        let dates = Dates::of(description, available);
        let conditions = Conditions::of(description, available, &dates);
        entity.date = dates.published.map(|date| date.text);
        entity.deposited = dates.deposited().map(|date| date.text);
        entity.access = conditions.access;
        entity.embargo_end = conditions.embargo_end;
        entity.not_before = conditions.not_before;

        let mut is_read = vec![false; description.statements.len()];
        for &(position, access) in &conditions.levels {
            is_read[position] = true;
            self.taken[index][position] = Some(access) == conditions.access;
        }
        for position in conditions
            .embargoes
            .iter()
            .copied()
            .chain(dates.published.map(|d| d.position))
        {
            is_read[position] = true;
            self.taken[index][position] = true;
        }
        if entity.level == Level::Work {
            self.main.dates = dates;
            self.main.conditions = conditions;
        }
        is_read
    }

    fn authors(
        &mut self,
        entity: &mut Summary<'a>,
        statement: &'a Statement,
        other_names: Vec<&'a str>,
    ) -> Option<()> {
        let mut agents = self.agents(statement)?;
        if let [(agent, _)] = &mut agents[..] {
            agent.other_names = other_names;
            agent.other_names.retain(|name| *name != agent.name);
        }
        entity
            .authors
            .extend(agents.into_iter().map(|(agent, _)| agent));
        Some(())
    }

    /// Puts a statement into an entity, if there is a place for it.
    fn take(&mut self, e: &mut Summary<'a>, name: &str, statement: &'a Statement) -> Option<()> {
        let value = &statement.value;
        let term = || uri(value).or(text(value));
        match name {
            "title" | "alternative" => e.titles.extend(phrases(value)),
            "abstract" | "description" => e.abstracts.extend(phrases(value)),
            "subject" => match list(value) {
                Some(words) => {
                    e.subjects
                        .extend(words.into_iter().map(|label| Named { label, uri: None }));
                }
                None => e.subjects.push(self.named(value)?),
            },
            "type" | "Type" if take_type(e, value).is_some() => {}
            "content-category" if take_status(e, term()?).is_some() => {}
            "type" | "Type" | "content-category" => e.other_types.push(self.named(value)?),
            "spatial" => e.coverage.push((Coverage::Place, self.named(value)?)),
            "temporal" => e.coverage.push((Coverage::Period, self.named(value)?)),
            "coverage" => e.coverage.push((Coverage::Either, self.named(value)?)),
            "source" => e.sources.push(self.named(value)?),
            // A link between two versions of the work is no relation to something else.
            "hasVersion" | "isVersionOf"
                if e.level == Level::Version && self.links.target(value).is_some() =>
            {
                return None;
            }
            // A supplement has its own conditions, and is linked to only if it was never held back.
            "hasPart" if self.is_held_back(value) => return None,
            "status" | "Status" | "versionType" => take_status(e, term()?)?,
            "version" => once(&mut e.version, text(value)?)?,
            "language" => once(&mut e.language, text(value)?)?,
            "format" => once(&mut e.format, text(value)?)?,
            "extent" => once(&mut e.extent, text(value)?)?,
            "modified" => once(&mut e.modified, text(value)?)?,
            "identifier" | "doi" => e.identifiers.push(term().filter(|id| !is_mailbox(id))?),
            "grantNumber" if e.grants.last() == Some(&text(value)?) => {}
            "grantNumber" => e.grants.push(text(value)?),
            "funding" => self.grant(e, value)?,
            "bibliographicCitation" => {
                let strings = value.strings().iter();
                (strings.filter(|s| e.citation.read(&s.text)).count() > 0).then_some(())?;
            }
            "accessRights" | "rights" | "license" | "licence" => self.rights(e, name, value)?,
            "isPartOf" => self.container(e, value)?,
            "references" => e.references.push(self.named(value)?),
            "relation" | "hasVersion" | "isVersionOf" | "hasAdaptation" | "hasPart"
            | "relatedDataset" | "hasFormat" | "isFormatOf" | "isReferencedBy" | "replaces"
            | "isReplacedBy" | "requires" | "isRequiredBy" => {
                match term().and_then(grant_agreement) {
                    Some((funder, number)) => take_grant(e, funder, number),
                    None => e.related.push(self.named(value)?),
                }
            }
            "hasTranslation" if self.links.target(value).is_some() => {}
            "hasTranslation" => e.related.push(self.named(value)?),
            "isExpressedAs" => self.part(e, value, Level::Version)?,
            "isManifestedAs" | "isManifestAs" => self.part(e, value, Level::Format)?,
            "isAvailableAs" | "url" => self.part(e, value, Level::Copy)?,
            _ => {
                let is_relator = statement.property.contains("/relators/");
                if let Some(role) = Role::parse(name).or(is_relator.then_some(Role::Contributor)) {
                    for (mut agent, own_role) in self.agents(statement)? {
                        if role >= Role::Institution && role != Role::RightsHolder {
                            agent = agent.into_organization();
                        }
                        e.contributors.push((own_role.unwrap_or(role), agent));
                    }
                } else {
                    e.citation
                        .set(name, text(value).or(uri(value))?.into())
                        .then_some(())?;
                }
            }
        }
        Some(())
    }

    /// Whether a value is described with an embargo, or with access that is not open.
    fn is_held_back(&self, value: &Value) -> bool {
        self.links.target(value).is_some_and(|index| {
            let statements = self.set.descriptions[index].statements.iter();
            statements
                .take(NEIGHBOUR)
                .any(|statement| match name(statement) {
                    Some("accessRights") => {
                        uri(&statement.value).and_then(Access::parse) > Some(Access::Open)
                    }
                    name => name == Some("available") && self.is_swap,
                })
        })
    }

    fn part(&mut self, whole: &mut Summary<'a>, value: &'a Value, level: Level) -> Option<()> {
        let target = self
            .links
            .target(value)
            .filter(|index| !self.placed[*index]);
        let part = if let Some(index) = target.filter(|_| level > whole.level) {
            self.entity(index, level)
        } else {
            let uri = uri(value).or(text(value)).filter(|uri| is_uri(uri))?;
            Summary {
                level,
                uri: Some(uri),
                ..Summary::default()
            }
        };
        whole.parts.push(part);
        Some(())
    }

    fn rights(&mut self, entity: &mut Summary<'a>, name: &str, value: &'a Value) -> Option<()> {
        let mut rights = self.named(value)?;
        let creative_commons = licence_in(rights.uri.unwrap_or(rights.label));
        rights.uri = rights.uri.or(creative_commons);
        let is_licence = name.starts_with("licen") || creative_commons.is_some();
        if is_licence
            && rights.uri.is_some()
            && entity
                .licences
                .last()
                .is_some_and(|last| last.uri == rights.uri)
        {
            return Some(());
        }
        if is_licence {
            &mut entity.licences
        } else {
            &mut entity.rights
        }
        .push(rights);
        Some(())
    }
}

/// Takes a grant and its funder, unless the work has them.
fn take_grant<'a>(work: &mut Summary<'a>, funder: &'a str, number: &'a str) {
    const MOST_COMPARED: usize = 256;
    work.awards.push((funder.into(), number));
    if !work
        .grants
        .iter()
        .take(MOST_COMPARED)
        .any(|grant| *grant == number)
    {
        work.grants.push(number);
    }
    let mut contributors = work.contributors.iter().take(MOST_COMPARED);
    if !contributors.any(|(role, agent)| *role == Role::Funder && agent.name == funder) {
        work.contributors
            .push((Role::Funder, Agent::named(funder).into_organization()));
    }
}
