//! From statements to a [`Summary`], keeping count of those that find no place in it.

use offprint_model::{DescriptionSet, Links, Statement, Value, is_uri};

use super::inherit::{add_files, inherit};
use super::values::{
    date_rank, grant_agreement, is_mailbox, list, name, once, phrases, take_status, take_type,
    text, uri,
};
use super::{Access, Agent, Coverage, Level, Named, Role, Summary, year};

pub(super) struct Reader<'a> {
    pub(super) set: &'a DescriptionSet,
    pub(super) links: Links<'a>,
    /// For each statement of each description, whether the summary holds it.
    pub(super) taken: Vec<Vec<bool>>,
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
            "creator" | "aut" => {
                match list(value).filter(|all| all.iter().all(|n| n.contains(','))) {
                    Some(names) => e.authors.extend(names.into_iter().map(Agent::named)),
                    None => e.authors.push(self.agent(value, true)?.0),
                }
            }
            "subject" => match list(value) {
                Some(words) => {
                    e.subjects.extend(words.into_iter().map(|label| Named { label, uri: None }));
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
            "status" | "Status" | "versionType" => take_status(e, term()?)?,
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
            "relation" | "hasVersion" | "isVersionOf" | "hasAdaptation" | "hasPart"
            | "relatedDataset" | "hasFormat" | "isFormatOf" | "isReferencedBy" | "replaces"
            | "isReplacedBy" | "requires" | "isRequiredBy" => {
                match term().and_then(grant_agreement) {
                    Some(grant) => e.grants.push(grant),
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
