//! The crosswalk to schema.org.
//!
//! A work becomes a `CreativeWork` of the class that its type gives, its versions become
//! `workExample`s, and each copy a `MediaObject` under `encoding`.

use std::borrow::Cow;

use jiff::civil::Date;
use offprint_check::values::organization::is_ambiguous;
use offprint_model::DescriptionSet;
use offprint_syntax::Losses;
use serde_json::{Map, Value, json};

use super::read::Reader;
use super::values::name;
use super::{
    Agent, Availability, Citation, Coverage, Genre, Level, Named, Role, Summary, calendar_date,
    link_address,
};

/// A record as schema.org JSON-LD. What this does not carry is added to `losses`.
pub fn convert(set: &DescriptionSet, losses: &mut Losses) -> Value {
    let mut reader = Reader::new(set);
    let work = reader.work();
    let language = work.language_tag().unwrap_or_default();
    for (statement, is_taken) in set.statements().zip(reader.taken.iter().flatten()) {
        let mut lose = |what| losses.add(&statement.property, what);
        let strings = statement.value.strings();
        if !is_taken {
            lose("statements");
            continue;
        }
        // `inLanguage` says it for the others.
        let tags = strings
            .iter()
            .filter_map(|string| string.language.as_deref());
        tags.filter(|tag| !tag.eq_ignore_ascii_case(&language))
            .for_each(|_| lose("language tags"));
        if name(statement) == Some("subject") {
            strings
                .iter()
                .skip(1)
                .for_each(|_| lose("further value strings"));
            if statement
                .value
                .as_non_literal()
                .is_some_and(|value| value.scheme.is_some())
            {
                lose("vocabulary encoding schemes");
            }
        }
    }
    document(&work, None)
}

/// A work as schema.org JSON-LD.
///
/// The context is inline, so that it can be read without the network. It makes `author` an ordered
/// list for RDF, and leaves it the plain array that search engines expect.
///
/// It gives no address for a file that is under embargo. Without a day that is judged by the present
/// one, and it does not say whether something whose embargo has an end is free to read.
pub fn document(work: &Summary<'_>, today: Option<Date>) -> Value {
    let link = json!({ "@type": "@id" });
    let mut node = Node::default();
    node.set(
        "@context",
        json!({
            "@vocab": "https://schema.org/",
            "author": { "@container": "@list" },
            "url": link, "sameAs": link, "contentUrl": link,
        }),
    );
    node.0
        .extend(entity(&work.offered(today.unwrap_or_else(super::today)), today).0);
    node.into()
}

/// A JSON object that leaves out what is null or empty.
#[derive(Default)]
struct Node(Map<String, Value>);

impl Node {
    fn typed(class: &str) -> Self {
        let mut node = Self::default();
        node.set("@type", class);
        node
    }

    fn set(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        let value = value.into();
        if !value.is_null() && !value.as_array().is_some_and(Vec::is_empty) {
            self.0.insert(name.to_owned(), value);
        }
        self
    }

    /// Sets one value as itself, and several as an array.
    fn all(&mut self, name: &str, values: impl Iterator<Item = impl Into<Value>>) -> &mut Self {
        let mut values: Vec<Value> = values.map(Into::into).collect();
        if values.len() == 1 {
            self.set(name, values.pop())
        } else {
            self.set(name, values)
        }
    }
}

impl From<Node> for Value {
    fn from(node: Node) -> Self {
        Self::Object(node.0)
    }
}

fn entity(summary: &Summary<'_>, today: Option<Date>) -> Node {
    let is_file = summary.level >= Level::Format;
    let class = summary.genre.map_or("CreativeWork", Genre::schema_class);
    let mut node = Node::typed(if is_file { "MediaObject" } else { class });
    let address = summary.uri.and_then(link_address);
    let status = summary.peer_reviewed.map(|yes| {
        if yes {
            "Peer reviewed"
        } else {
            "Not peer reviewed"
        }
    });
    let date = |text: &str| calendar_date(text).unwrap_or_else(|| text.to_owned());
    let url = address
        .clone()
        .or_else(|| summary.identifiers.iter().find_map(|id| link_address(id)));
    node.set("@id", address.filter(|_| summary.level != Level::Copy))
        .set("name", summary.title())
        .all(
            "alternateName",
            summary.titles.iter().skip(1).map(|title| title.text),
        )
        .set(
            "author",
            summary.authors.iter().map(agent).collect::<Vec<_>>(),
        )
        .all(
            "description",
            summary.abstracts.iter().map(|text| text.text),
        )
        .all(
            "genre",
            summary
                .genre
                .map(Genre::label)
                .into_iter()
                .chain(summary.other_types.iter().map(|t| t.label)),
        )
        .set("datePublished", summary.date.map(date))
        .set("dateModified", summary.modified.map(date))
        .set(
            "inLanguage",
            summary
                .language_tag()
                .or(summary.language.map(str::to_owned)),
        )
        .set("version", summary.version)
        .set("creativeWorkStatus", status)
        .set(
            if summary.level == Level::Copy {
                "contentUrl"
            } else {
                "url"
            },
            url,
        )
        .all(
            "identifier",
            summary
                .identifiers
                .iter()
                .copied()
                .chain(summary.uri.filter(|u| link_address(u).is_none())),
        )
        .all(
            "keywords",
            summary
                .subjects
                .iter()
                .map(|subject| named("DefinedTerm", subject)),
        );
    add_contributors(&mut node, summary);
    add_coverage(&mut node, summary);
    add_publication(&mut node, summary);
    add_access_and_relations(&mut node, summary, today);
    add_parts(&mut node, summary, today);
    node
}

fn add_contributors(node: &mut Node, summary: &Summary<'_>) {
    for property in [
        "editor",
        "contributor",
        "sourceOrganization",
        "publisher",
        "funder",
        "copyrightHolder",
    ] {
        let agents = summary
            .contributors
            .iter()
            .filter(|(role, _)| role_property(*role) == property);
        node.all(property, agents.map(|(role, who)| in_role(*role, who)));
    }
}

fn add_coverage(node: &mut Node, summary: &Summary<'_>) {
    let covered = |kind| {
        summary
            .coverage
            .iter()
            .filter(move |(is, _)| *is == kind)
            .map(|(_, what)| what)
    };
    node.all(
        "spatialCoverage",
        covered(Coverage::Place).map(|place| thing("Place", place)),
    )
    .all(
        "temporalCoverage",
        covered(Coverage::Period).map(|period| period.label),
    )
    .all(
        "about",
        covered(Coverage::Either).map(|what| thing("Thing", what)),
    );
}

/// Who paid for it, and where and in what form it appeared.
fn add_publication(node: &mut Node, summary: &Summary<'_>) {
    let is_file = summary.level >= Level::Format;
    let wholes = summary
        .collections
        .iter()
        .map(|whole| thing("CreativeWork", whole).into());
    node.all(
        "funding",
        summary
            .grants
            .iter()
            .map(|id| json!({ "@type": "Grant", "identifier": id })),
    )
    .all(
        "isPartOf",
        container(&summary.citation).into_iter().chain(wholes),
    )
    .set(
        "isbn",
        summary
            .citation
            .isbn
            .clone()
            .filter(|_| summary.citation.container.is_none()),
    )
    .set("pageStart", summary.citation.first_page.clone())
    .set("pageEnd", summary.citation.last_page.clone())
    .set("creditText", summary.citation.text)
    .set(
        "publication",
        summary
            .citation
            .event
            .as_ref()
            .map(|name| json!({ "@type": "PublicationEvent", "name": name })),
    )
    .set("encodingFormat", summary.format)
    .set(
        if is_file {
            "contentSize"
        } else {
            "materialExtent"
        },
        summary.extent,
    );
}

fn add_access_and_relations(node: &mut Node, summary: &Summary<'_>, today: Option<Date>) {
    let mentions = |works: &[Named<'_>]| -> Vec<_> {
        works.iter().map(|w| thing("CreativeWork", w)).collect()
    };
    node.set("isAccessibleForFree", is_free(summary, today))
        .set("conditionsOfAccess", conditions(summary, today))
        .all(
            "license",
            summary
                .licences
                .iter()
                .map(|licence| licence.uri.unwrap_or(licence.label)),
        )
        .all(
            "copyrightNotice",
            summary.rights.iter().map(|rights| rights.label),
        )
        .all("citation", mentions(&summary.references).into_iter())
        .all("isBasedOn", mentions(&summary.sources).into_iter())
        .all("mentions", mentions(&summary.related).into_iter());
}

fn add_parts(node: &mut Node, summary: &Summary<'_>, today: Option<Date>) {
    let (versions, files): (Vec<_>, Vec<_>) = summary
        .parts
        .iter()
        .partition(|p| p.level == Level::Version);
    node.all(
        "workExample",
        versions.into_iter().map(|version| entity(version, today)),
    )
    .all(
        "encoding",
        files
            .into_iter()
            .flat_map(|file| media_objects(file, today)),
    );
}

/// A copy, or the copies of a format, each with what the format says.
fn media_objects(file: &Summary<'_>, today: Option<Date>) -> Vec<Node> {
    if file.parts.is_empty() {
        return vec![entity(file, today)];
    }
    // The copies have inherited its access.
    let format = Summary {
        parts: Vec::new(),
        access: None,
        embargo_end: None,
        not_before: None,
        ..file.clone()
    };
    let mut format = entity(&format, today);
    format.0.shift_remove("@id");
    let copies = file.parts.iter().map(|copy| {
        let mut node = Node(format.0.clone());
        node.0.extend(entity(copy, today).0);
        node
    });
    copies.collect()
}

fn role_property(role: Role) -> &'static str {
    match role {
        Role::Editor => "editor",
        Role::Supervisor | Role::Opponent | Role::Contributor => "contributor",
        Role::Institution => "sourceOrganization",
        Role::Publisher => "publisher",
        Role::Funder => "funder",
        Role::RightsHolder => "copyrightHolder",
    }
}

/// An agent, inside a `Role` where its property alone would not say what it did.
fn in_role(role: Role, who: &Agent<'_>) -> Value {
    if matches!(role, Role::Supervisor | Role::Opponent) {
        json!({ "@type": "Role", "roleName": role.label(), "contributor": agent(who) })
    } else {
        agent(who)
    }
}

fn agent(agent: &Agent<'_>) -> Value {
    let organization = |name: &Cow<'_, str>| json!({ "@type": "Organization", "name": name });
    let is_person = agent.given.is_some() || agent.addresses().any(|id| id.contains("orcid.org/"));
    let mut node = if agent.is_organization {
        Node::typed("Organization")
    } else if !is_person && is_ambiguous(&agent.name) {
        Node::default()
    } else {
        Node::typed("Person")
    };
    node.set("name", agent.name.clone())
        .all("alternateName", agent.other_names.iter().copied())
        .set("givenName", agent.given)
        .set("familyName", agent.family)
        .all("sameAs", agent.addresses())
        .all(
            "identifier",
            agent
                .identifiers
                .iter()
                .copied()
                .filter(|id| link_address(id).is_none()),
        )
        .all("affiliation", agent.affiliations.iter().map(organization));
    node.into()
}

/// Text alone if it has no URI.
fn named(class: &str, value: &Named<'_>) -> Value {
    if value.uri.is_some() {
        thing(class, value).into()
    } else {
        value.label.into()
    }
}

fn thing(class: &str, value: &Named<'_>) -> Node {
    let mut node = Node::typed(class);
    let address = value.uri.and_then(link_address);
    node.set(
        "name",
        Some(value.label).filter(|label| value.uri != Some(label)),
    )
    .set("identifier", value.uri.filter(|_| address.is_none()))
    .set("url", address);
    node
}

/// The issue, in its volume, in its journal: as much of that as is known.
fn container(citation: &Citation<'_>) -> Option<Value> {
    let Citation {
        container,
        issn,
        isbn,
        volume,
        issue,
        ..
    } = citation.clone();
    let is_book = container.is_some() && isbn.is_some();
    let mut whole = (container.is_some() || issn.is_some()).then(|| {
        let mut node = Node::typed(if is_book { "Book" } else { "Periodical" });
        node.set("name", container)
            .set("issn", issn)
            .set("isbn", isbn.filter(|_| is_book));
        node
    });
    let steps = [
        ("PublicationVolume", "volumeNumber", volume),
        ("PublicationIssue", "issueNumber", issue),
    ];
    for (class, property, number) in steps.into_iter().filter(|(.., number)| number.is_some()) {
        let mut node = Node::typed(class);
        node.set(property, number).set("isPartOf", whole);
        whole = Some(node);
    }
    whole.map(Value::from)
}

fn is_free(entity: &Summary<'_>, today: Option<Date>) -> Option<bool> {
    let has_end = entity.entities().any(|part| part.embargo_end.is_some());
    if today.is_none() && has_end && entity.public_from().is_some() {
        return None;
    }
    let availability = entity.availability(today.unwrap_or_else(super::today))?;
    Some(matches!(
        availability,
        Availability::Open | Availability::EmbargoEnded(_)
    ))
}

fn conditions(entity: &Summary<'_>, today: Option<Date>) -> Option<String> {
    let public_from = |end: &str| {
        format!(
            "public from {}",
            calendar_date(end).as_deref().unwrap_or(end)
        )
    };
    match entity.availability(today.unwrap_or_else(super::today))? {
        Availability::Open => match entity.availability(Date::MIN)? {
            Availability::Embargoed(end) => end.map(public_from),
            _ => None,
        },
        Availability::Embargoed(Some(end)) | Availability::EmbargoEnded(end) => {
            Some(public_from(end))
        }
        Availability::Embargoed(None) => Some("embargoed access".to_owned()),
        Availability::Restricted => Some("restricted access".to_owned()),
        Availability::Closed => Some("closed access".to_owned()),
    }
}
