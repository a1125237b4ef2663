//! What the formats of repository software say in the same way.

use offprint_model::{DescriptionSet, NonLiteral, is_uri};
use offprint_vocab::{
    Language, Scheme, bibo, dc, dcterms, entity, eprint, fabio, marcrel, relators, status,
};

use super::{Agent, AgentKind, Builder, EXPRESSION, Entity, Place, WORK, Written, terms};
use crate::theses;

/// How many publishers or licences are repeated for each file, which keeps a record linear in size.
pub(crate) const MOST_REPEATED: usize = 8;

/// The MARC relators that records also name in words.
#[rustfmt::skip]
const ROLES: [(&str, &[&str]); 12] = [
    ("aut", &["author", "creator", "cre", "dissertant", "dis"]),
    ("ctb", &["contributor", "other", "oth"]),
    ("cph", &["copyright holder"]),
    ("dgc", &["degree committee member", "committee member"]),
    ("dgg", &["degree granting institution", "degree grantor", "grantor"]),
    ("edt", &["editor"]),
    ("fnd", &["funder", "sponsor", "spn"]),
    ("ill", &["illustrator"]),
    ("opn", &["opponent"]),
    ("pbl", &["publisher"]),
    ("ths", &["thesis advisor", "degree supervisor", "advisor", "supervisor", "dgs"]),
    ("trl", &["translator"]),
];

/// The code of the MARC relator that a code, a URI or a word names.
pub(crate) fn relator(role: &str) -> Option<String> {
    let name = role
        .rsplit('/')
        .next()?
        .trim_end_matches(['.', ','])
        .to_lowercase();
    match ROLES
        .iter()
        .find(|(_, names)| names.contains(&name.as_str()))
    {
        Some((code, _)) => Some((*code).to_owned()),
        None => (name.len() == 3 && name.bytes().all(|b| b.is_ascii_lowercase())).then_some(name),
    }
}

/// Whether a text is one e-mail address.
pub(crate) fn is_email(text: &str) -> bool {
    let parts = text.split_once('@').filter(|_| !text.contains([' ', '/']));
    parts.is_some_and(|(user, host)| !user.is_empty() && host.contains('.'))
}

/// Gives a work without an identifier the DOI or the ISBN of its first expression, by which its
/// record can then be named.
pub(crate) fn identified(mut set: DescriptionSet) -> DescriptionSet {
    if let [work, expression, ..] = &mut set.descriptions[..]
        && work.values(dc::IDENTIFIER.as_str()).next().is_none()
    {
        let first = |property: &str| {
            expression
                .statements
                .iter()
                .find(|s| s.property == property)
        };
        let found = first(dc::IDENTIFIER.as_str()).or_else(|| first(bibo::ISBN.as_str()));
        work.statements.extend(found.cloned().map(|mut statement| {
            statement.property.set(dc::IDENTIFIER.as_str());
            statement
        }));
    }
    set
}

impl Builder {
    /// Adds an agent in the role of a MARC relator, on the entity that SWAP has that role on.
    pub(crate) fn agent_in_role(&mut self, code: &str, mut agent: Agent) -> Option<Entity> {
        if matches!(code, "dgg" | "fnd") {
            agent.kind = agent.kind.or(Some(AgentKind::Organization));
        }
        match code {
            "aut" => self.agent(WORK, dc::CREATOR, agent),
            "ctb" => self.agent(WORK, dcterms::CONTRIBUTOR, agent),
            "cph" => self.agent(EXPRESSION, eprint::COPYRIGHT_HOLDER, agent),
            "edt" => self.agent(EXPRESSION, marcrel::EDT, agent),
            "fnd" => self.agent(WORK, marcrel::FND, agent),
            "ths" => self.agent(WORK, marcrel::THS, agent),
            code => self.agent(WORK, [relators::NS, code].concat(), agent),
        }
    }

    /// Names the publishers of a manifestation. The first is given them all.
    pub(crate) fn publishers(&mut self, manifestation: Entity, names: &[Written], is_first: bool) {
        let count = if is_first { names.len() } else { MOST_REPEATED };
        for name in names.iter().take(count) {
            self.agent(manifestation, dc::PUBLISHER, Agent::named(name.clone()));
        }
    }

    /// Makes a DOI the name of the first expression. Gives back what is no DOI.
    pub(crate) fn doi(&mut self, value: Written) -> Option<Written> {
        let Some(uri) = terms::doi(&value) else {
            return Some(value);
        };
        let uri = value.with_text(uri);
        self.set_uri(EXPRESSION, &uri);
        self.identifier(EXPRESSION, uri);
        None
    }

    /// Adds a language, and keeps it as it is written if that is not its tag.
    pub(crate) fn written_language(
        &mut self,
        expression: Entity,
        value: impl Into<Option<Written>>,
    ) {
        let Some(value) = value.into() else { return };
        if Language::read(&value).is_some_and(|language| language.tag() != *value) {
            self.local(expression, "language", value.clone());
        }
        self.language(expression, value);
    }

    /// Adds the first and the last page of a range such as `139-144`.
    pub(crate) fn pages(&mut self, range: Option<Written>) {
        let Some(range) = range else { return };
        let pages: Vec<_> = range.split(['-', '–']).map(str::trim).collect();
        match pages[..] {
            [first, last] if !first.is_empty() && !last.is_empty() => {
                self.literal(EXPRESSION, bibo::PAGE_START, range.with_text(first));
                self.literal(EXPRESSION, bibo::PAGE_END, range.with_text(last));
            }
            [_] => self.literal(EXPRESSION, bibo::PAGE_START, range.clone()),
            _ => {}
        }
        if pages.len() > 1 {
            self.literal(EXPRESSION, [bibo::NS, "pages"].concat(), range);
        }
    }

    /// Adds a value that is given by its URI if it is one, and else by its string.
    pub(crate) fn reference(&mut self, entity: Entity, property: &str, value: Option<Written>) {
        match value {
            Some(uri) if is_uri(&uri) && !uri.contains(' ') => {
                self.thing(entity, property, Some(uri), None);
            }
            label => self.thing(entity, property, None, label),
        }
    }

    /// Gives the first expression the most telling of these types, and keeps each as written.
    /// A degree tells what kind of thesis it is.
    pub(crate) fn best_type(&mut self, types: &[(Option<&str>, Written)], degrees: &[Written]) {
        let coar = |(label, written): &(Option<&str>, Written)| {
            Some((
                terms::coar_type(&label.unwrap_or(written).replace("Article", "article"))?,
                written.clone(),
            ))
        };
        let is_vague = |label: &str| matches!(label, "text" | "other");
        let rank = |label: &str| (is_vague(label), label == "thesis");
        let best = types
            .iter()
            .filter_map(coar)
            .min_by_key(|(kind, _)| rank(&kind.label));
        let of_degree = || {
            degrees
                .iter()
                .find_map(|d| Some((theses::coar_type(d)?, d.clone())))
        };
        let best = match best {
            Some((kind, _)) if !is_vague(&kind.label) && kind.label != "thesis" => best,
            _ => of_degree().or(best),
        };
        if let Some((kind, written)) = best {
            self.resource_type(EXPRESSION, kind, written);
        }
    }

    /// Gives an expression the COAR version with this label.
    pub(crate) fn version_named(&mut self, expression: Entity, label: &str, written: &Written) {
        if let Some(version) = Scheme::CoarVersion.find(label) {
            self.version_type(expression, version, written.clone());
        }
    }

    /// Says whether the first expression was peer reviewed.
    pub(crate) fn review_status(&mut self, is_reviewed: bool, place: Place) {
        let status = if is_reviewed {
            status::PEER_REVIEWED
        } else {
            status::NON_PEER_REVIEWED
        };
        let mut value = NonLiteral::default();
        value.uri = Some(status.as_str().into());
        value.scheme = Some(eprint::STATUS_SCHEME.as_str().into());
        self.add(EXPRESSION, eprint::STATUS, value, place);
    }

    /// The end of an embargo, on a copy or on the expression of a work that shows no file.
    pub(crate) fn embargo_end(&mut self, entity: Entity, end: Option<Written>) {
        let property = if entity == EXPRESSION {
            fabio::HAS_EMBARGO_DATE
        } else {
            dcterms::AVAILABLE
        };
        self.date(entity, property, end);
    }

    /// A copy that accompanies the work, such as a data set or a cover. It is no copy of the text,
    /// so it stands below no manifestation.
    pub(crate) fn supplement(&mut self, url: Option<Written>, place: Place) -> Entity {
        let copy = self.describe(WORK, dcterms::HAS_PART, url, place);
        if !self.has_type(copy) {
            self.set_type(copy, entity::COPY, place);
        }
        copy
    }
}
