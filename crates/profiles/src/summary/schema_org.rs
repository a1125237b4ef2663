//! The crosswalk to schema.org.
//!
//! A work becomes a `CreativeWork` of the class that its type gives, its versions become
//! `workExample`s, and each copy a `MediaObject` under `encoding`.

use std::borrow::Cow;

use offprint_model::{DescriptionSet, Statement};
use serde_json::{Map, Value, json};

use super::read::Reader;
use super::{Access, Agent, Citation, Genre, Level, Named, Role, Summary, web_address};

/// A record as schema.org JSON-LD, and the statements that this does not carry.
pub fn convert(set: &DescriptionSet) -> (Value, Vec<&Statement>) {
    let mut reader = Reader::new(set);
    let work = reader.work();
    (document(&work), reader.left_out().collect())
}

/// A work as schema.org JSON-LD.
///
/// The context is inline, so that it can be read without the network. It makes `author` an ordered
/// list for RDF, and leaves it the plain array that search engines expect.
pub fn document(work: &Summary<'_>) -> Value {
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
    node.0.extend(entity(work).0);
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
        if values.len() == 1 { self.set(name, values.pop()) } else { self.set(name, values) }
    }
}

impl From<Node> for Value {
    fn from(node: Node) -> Self {
        Self::Object(node.0)
    }
}

fn entity(e: &Summary<'_>) -> Node {
    let is_file = e.level >= Level::Format;
    let class = e.genre.map_or("CreativeWork", Genre::schema_class);
    let mut node = Node::typed(if is_file { "MediaObject" } else { class });
    let address = e.uri.and_then(web_address);
    let status = e.peer_reviewed.map(|yes| if yes { "Peer reviewed" } else { "Not peer reviewed" });
    node.set("@id", address.clone().filter(|_| e.level != Level::Copy))
        .set("name", e.title())
        .all("alternateName", e.titles.iter().skip(1).map(|title| title.text))
        .set("author", e.authors.iter().map(agent).collect::<Vec<_>>())
        .set("description", e.abstracts.first().map(|text| text.text))
        .all("abstract", e.abstracts.iter().skip(1).map(|text| text.text))
        .set("genre", e.genre.map(Genre::label))
        .set("datePublished", e.date.or(e.embargo_end.filter(|_| e.level == Level::Copy)))
        .set("dateModified", e.modified)
        .set("inLanguage", e.language_tag())
        .set("version", e.version)
        .set("creativeWorkStatus", status)
        .set(if e.level == Level::Copy { "contentUrl" } else { "url" }, address)
        .all(
            "identifier",
            e.identifiers.iter().copied().chain(e.uri.filter(|u| web_address(u).is_none())),
        )
        .all("keywords", e.subjects.iter().map(|subject| named("DefinedTerm", subject)));
    for property in
        ["editor", "contributor", "sourceOrganization", "publisher", "funder", "copyrightHolder"]
    {
        let agents = e.contributors.iter().filter(|(role, _)| role_property(*role) == property);
        node.all(property, agents.map(|(_, contributor)| agent(contributor)));
    }
    let wholes = e.collections.iter().map(|whole| thing("CreativeWork", whole).into());
    let mentions = |works: &[Named<'_>]| -> Vec<_> {
        works.iter().map(|w| thing("CreativeWork", w)).collect()
    };
    node.all("funding", e.grants.iter().map(|id| json!({ "@type": "Grant", "identifier": id })))
        .all("isPartOf", container(&e.citation).into_iter().chain(wholes))
        .set("isbn", e.citation.isbn.clone().filter(|_| e.citation.container.is_none()))
        .set("pageStart", e.citation.first_page.clone())
        .set("pageEnd", e.citation.last_page.clone())
        .set("creditText", e.citation.text)
        .set(
            "publication",
            e.citation
                .event
                .as_ref()
                .map(|name| json!({ "@type": "PublicationEvent", "name": name })),
        )
        .set("encodingFormat", e.format)
        .set(if is_file { "contentSize" } else { "materialExtent" }, e.extent)
        .set("isAccessibleForFree", e.access.map(|access| access == Access::Open))
        .set("conditionsOfAccess", conditions(e))
        .all("license", e.licences.iter().map(|licence| licence.uri.unwrap_or(licence.label)))
        .all("copyrightNotice", e.rights.iter().map(|rights| rights.label))
        .all("citation", mentions(&e.references).into_iter())
        .all("mentions", mentions(&e.related).into_iter());
    let (versions, files): (Vec<_>, Vec<_>) =
        e.parts.iter().partition(|p| p.level == Level::Version);
    node.all("workExample", versions.into_iter().map(entity))
        .all("encoding", files.into_iter().flat_map(media_objects));
    node
}

/// A copy, or the copies of a format, each with what the format says.
fn media_objects(file: &Summary<'_>) -> Vec<Node> {
    if file.parts.is_empty() {
        return vec![entity(file)];
    }
    let format = entity(&Summary { parts: Vec::new(), access: None, uri: None, ..file.clone() });
    let copies = file.parts.iter().map(|copy| {
        let mut node = Node(format.0.clone());
        node.0.extend(entity(copy).0);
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

fn agent(agent: &Agent<'_>) -> Value {
    let organization = |name: &Cow<'_, str>| json!({ "@type": "Organization", "name": name });
    let mut node = Node::typed(if agent.is_organization { "Organization" } else { "Person" });
    node.set("name", agent.name.clone())
        .set("givenName", agent.given)
        .set("familyName", agent.family)
        .all("sameAs", agent.addresses())
        .all("identifier", agent.identifiers.iter().copied().filter(|id| web_address(id).is_none()))
        .all("affiliation", agent.affiliations.iter().map(organization));
    node.into()
}

/// Text alone if it has no URI.
fn named(class: &str, value: &Named<'_>) -> Value {
    if value.uri.is_some() { thing(class, value).into() } else { value.label.into() }
}

fn thing(class: &str, value: &Named<'_>) -> Node {
    let mut node = Node::typed(class);
    let address = value.uri.and_then(web_address);
    node.set("name", Some(value.label).filter(|label| value.uri != Some(label)))
        .set("identifier", value.uri.filter(|_| address.is_none()))
        .set("url", address);
    node
}

/// The issue, in its volume, in its journal: as much of that as is known.
fn container(citation: &Citation<'_>) -> Option<Value> {
    let Citation { container, issn, isbn, volume, issue, .. } = citation.clone();
    let is_book = container.is_some() && isbn.is_some();
    let mut whole = (container.is_some() || issn.is_some()).then(|| {
        let mut node = Node::typed(if is_book { "Book" } else { "Periodical" });
        node.set("name", container).set("issn", issn).set("isbn", isbn.filter(|_| is_book));
        node
    });
    let steps =
        [("PublicationVolume", "volumeNumber", volume), ("PublicationIssue", "issueNumber", issue)];
    for (class, property, number) in steps.into_iter().filter(|(.., number)| number.is_some()) {
        let mut node = Node::typed(class);
        node.set(property, number).set("isPartOf", whole);
        whole = Some(node);
    }
    whole.map(Value::from)
}

fn conditions(entity: &Summary<'_>) -> Option<String> {
    match (entity.access, entity.embargo_end) {
        (Some(Access::Open), _) => None,
        (_, Some(end)) => Some(format!("public from {end}")),
        (access, None) => Some(format!("{} access", access?.name())),
    }
}
