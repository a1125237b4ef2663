//! What the fields of a DSpace item say of its work and its expression.

use std::collections::HashMap;

use offprint_model::{ValueString, is_uri};
use offprint_vocab::{Scheme, bibo, dc, dcterms, eprint, local, relators};

use super::conditions::Conditions;
use super::fields::Field;
use crate::fields::{self, FieldMapping};
use crate::translate::scholarly::relator;
use crate::translate::{Agent, Builder, EXPRESSION, WORK, Written, terms};

/// The fields of the schemas for DataCite and OpenAIRE, each with DSpace's own for the same.
const SYNONYMS: [(&str, &str); 19] = [
    ("creativeworkseries.issn", "dc.identifier.issn"),
    (
        "datacite.contributors.contributor.contributorname",
        "dc.contributor",
    ),
    ("datacite.creators.creator.creatorname", "dc.creator"),
    ("datacite.dates.date.issued", "dc.date.issued"),
    ("datacite.identifier", "dc.identifier.uri"),
    ("datacite.sizes.size", "dc.format.extent"),
    ("datacite.subjects.subject", "dc.subject"),
    ("datacite.titles.title", "dc.title"),
    ("dc.contributor.committeemember", "dc.contributor"),
    ("dc.contributor.referee", "dc.contributor"),
    ("dc.contributor.sponsor", "dc.contributor.funder"),
    ("dc.description.version", "dc.type"),
    ("dc.type.version", "dc.type"),
    ("oaire.fundername", "dc.contributor.funder"),
    (
        "oaire.fundingreferences.fundingreference.fundername",
        "dc.contributor.funder",
    ),
    ("oaire.resourcetype", "dc.type"),
    ("oaire.version", "dc.type"),
    ("project.funder.name", "dc.contributor.funder"),
    ("rioxxterms.version", "dc.type"),
];

/// What only all the fields together can tell.
#[derive(Default)]
struct Gathered {
    addresses: Vec<Written>,
    /// Each with whether it is a date of issue, and not a plain date.
    dates: Vec<(bool, Written)>,
    types: Vec<(Option<&'static str>, Written)>,
    degrees: Vec<Written>,
    journals: Vec<Written>,
    issns: Vec<Written>,
    publishers: Vec<Written>,
}

/// Adds the fields, apart from those that hold for each file. Returns the publishers.
pub(super) fn add(fields: &[Field], builder: &mut Builder) -> Vec<Written> {
    // An author that is an entity of DSpace shares its authority key with its ORCID.
    let orcids = fields
        .iter()
        .filter(|field| field.name == "person.identifier.orcid");
    let orcids: HashMap<_, _> = orcids
        .filter_map(|f| Some((&**f.detail("authority")?, &f.value)))
        .collect();
    let mut gathered = Gathered::default();
    for field in fields {
        let synonym = SYNONYMS.iter().find(|(name, _)| *name == field.name);
        let name = synonym.map_or(field.name.as_str(), |(_, own)| own);
        if Conditions::takes(field) {
            builder.local(WORK, &field.name, field.code());
        } else if !add_by_name(field, name, &mut gathered, builder) {
            let meaning = FieldMapping::of(name);
            match role(field, &meaning.property) {
                Some(code) => {
                    builder.agent_in_role(&code, agent(field, &orcids));
                    let joined = field.value.contains("|||").then(|| field.value.clone());
                    builder.local(WORK, "name_with_identifier", joined);
                }
                None => add_by_meaning(field, &meaning, &mut gathered, builder),
            }
        }
        for (detail, value) in &field.details {
            builder.local(WORK, detail, value.clone());
        }
    }
    let handle = fields.iter().find(|field| field.name == "others.handle");
    gathered.finish(handle.map(|field| &field.value), builder)
}

/// Adds a field that no Dublin Core term stands for, and says whether it is one.
fn add_by_name(field: &Field, name: &str, gathered: &mut Gathered, builder: &mut Builder) -> bool {
    let value = field.code();
    let is_citation = [
        "citation",
        "source",
        "identifier",
        "relation",
        "publication",
    ]
    .iter()
    .any(|word| name.to_lowercase().contains(word));
    match (name, field.qualifier()) {
        ("dc.identifier.uri", _) => gathered.addresses.extend(builder.doi(value)),
        // The time stamps of the deposit, which are no dates of the work.
        ("dc.date.accessioned" | "dc.date.available", _) => builder.local(WORK, name, value),
        ("thesis.degree.name", _) => {
            gathered.degrees.push(value);
            builder.literal(EXPRESSION, bibo::DEGREE, field.value.clone());
        }
        ("thesis.degree.level", _) => {
            gathered.degrees.insert(0, value);
            builder.local(WORK, name, field.value.clone());
        }
        (_, "grantor") => _ = builder.agent_in_role("dgg", Agent::named(field.value.clone())),
        (_, "awardnumber" | "grantnumber" | "grantno") => {
            builder.literal(WORK, eprint::GRANT_NUMBER, value);
        }
        _ if !is_citation => return false,
        (_, "doi") if !name.contains("relation") => {
            let malformed = builder.doi(value);
            builder.literal(EXPRESSION, bibo::DOI, malformed);
        }
        (_, "issn" | "eissn") => gathered.issns.push(value),
        (_, "isbn") => builder.literal(EXPRESSION, bibo::ISBN, value),
        (_, "volume") => builder.literal(EXPRESSION, bibo::VOLUME, value),
        (_, "issue") => builder.literal(EXPRESSION, bibo::ISSUE, value),
        (_, "spage" | "startpage" | "firstpage") => {
            builder.literal(EXPRESSION, bibo::PAGE_START, value);
        }
        (_, "epage" | "endpage" | "lastpage") => builder.literal(EXPRESSION, bibo::PAGE_END, value),
        (_, "journal" | "jtitle" | "journaltitle" | "ispartofjournal")
        | ("oaire.citation.title", _) => {
            gathered.journals.push(field.value.clone());
        }
        _ => return false,
    }
    true
}

/// The MARC relator of a field that names an agent.
fn role(field: &Field, property: &str) -> Option<String> {
    if let Some(code) = property.strip_prefix(relators::NS) {
        // `dc.description.sponsorship` is a sentence as often as a name.
        return relator(code).filter(|_| code != "spn");
    }
    match offprint_vocab::split(property)? {
        ("dc" | "dcterms", "creator") => Some("aut".to_owned()),
        ("dc" | "dcterms", "contributor") => {
            let of_datacite = field
                .detail("contributorType")
                .and_then(|kind| relator(kind));
            of_datacite.or(Some("ctb".to_owned()))
        }
        _ => None,
    }
}

fn agent(field: &Field, orcids: &HashMap<&str, &Written>) -> Agent {
    // Some aggregators write `Name|||ORCID`.
    let (name, identifier) = field.value.split_once("|||").unwrap_or((&field.value, ""));
    let mut agent = Agent::named(field.code().with_text(name.trim()));
    let identifier = Some(identifier.trim()).filter(|identifier| !identifier.is_empty());
    agent
        .identifiers
        .extend(identifier.map(|identifier| field.code().with_text(identifier)));
    if let Some(key) = field.detail("authority") {
        let is_global = fields::is_global(key) || terms::orcid(key).is_some();
        agent.identifiers.extend(is_global.then(|| key.clone()));
        agent
            .identifiers
            .extend(orcids.get(&**key).map(|orcid| (*orcid).clone()));
    }
    agent
}

fn add_by_meaning(
    field: &Field,
    meaning: &FieldMapping,
    gathered: &mut Gathered,
    builder: &mut Builder,
) {
    let (property, text) = (meaning.property.as_str(), field.value.clone());
    let term = match offprint_vocab::split(property) {
        Some(("dc" | "dcterms", term))
            if offprint_vocab::properties().iter().any(|p| p == property) =>
        {
            term
        }
        Some(("relators", _)) => "sponsorship",
        _ => "",
    };
    match term {
        _ if meaning.is_private => {
            let mut string = ValueString::new(text.text);
            string.language = text.language;
            builder.add(WORK, property, string, text.place).is_private = true;
        }
        "" if property.starts_with(local::NS) => builder.literal(WORK, property, text),
        "" => builder.local(WORK, &field.name, text),
        "title" => builder.literal(WORK, dc::TITLE, text),
        "abstract" | "alternative" => builder.literal(WORK, property, text),
        "sponsorship" => builder.thing(WORK, property, None, Some(text)),
        "subject" => {
            let uri = field
                .detail("authority")
                .filter(|key| fields::is_global(key));
            let scheme = meaning.scheme.as_ref().map(|scheme| text.with_text(scheme));
            builder.subject(Some(text), uri.cloned(), scheme);
        }
        "identifier" => match builder.doi(field.code()) {
            Some(address) if is_uri(&address) && address.starts_with("http") => {
                gathered.addresses.push(address);
            }
            other if field.name == "dc.identifier" => builder.identifier(WORK, other),
            other => builder.local(WORK, &field.name, other),
        },
        "issued" | "date" => gathered.dates.push((term == "issued", field.code())),
        "created" | "modified" | "dateAccepted" | "dateSubmitted" | "dateCopyrighted" | "valid" => {
            builder.date(EXPRESSION, property, field.code());
        }
        "available" | "format" => builder.local(WORK, &field.name, field.code()),
        "type" => add_type(field, gathered, builder),
        "language" => builder.written_language(EXPRESSION, field.code()),
        "publisher" => gathered.publishers.push(text),
        "description" => builder.literal(EXPRESSION, dc::DESCRIPTION, text),
        "hasVersion" if !is_uri(&text) => builder.local(WORK, &field.name, text),
        "isPartOf" | "references" | "hasVersion" | "relation" => {
            builder.reference(EXPRESSION, property, Some(field.code()));
        }
        "accessRights" | "license" => builder.literal(EXPRESSION, dc::RIGHTS, text),
        _ => builder.literal(EXPRESSION, property, text),
    }
}

/// A type may also be a version, and is kept as it is written.
fn add_type(field: &Field, gathered: &mut Gathered, builder: &mut Builder) {
    let value = field.detail("uri").cloned().unwrap_or_else(|| field.code());
    let is_label = Scheme::CoarType.find(&value).is_some();
    match terms::coar_version(&value).filter(|_| !is_label) {
        Some(version) => builder.version_type(EXPRESSION, version, value),
        None => gathered.types.push((None, value)),
    }
    builder.local(EXPRESSION, &field.name, field.value.clone());
}

impl Gathered {
    fn finish(mut self, handle: Option<&Written>, builder: &mut Builder) -> Vec<Written> {
        let is_handle =
            |address: &Written| address.contains("hdl.handle.net/") || address.contains("/handle/");
        self.addresses.sort_by_key(|address| {
            !(is_handle(address) && handle.is_none_or(|h| address.ends_with(&**h)))
        });
        if let Some(own) = self.addresses.first().filter(|address| is_handle(address)) {
            builder.set_uri(WORK, own);
        }
        for address in self.addresses {
            builder.identifier(WORK, address);
        }
        // A plain date with a time of day is a stamp of the deposit.
        let may_be_publication =
            |(is_issue, date): &(bool, Written)| *is_issue || !date.contains(':');
        self.dates.sort_by_key(|(is_issue, _)| !is_issue);
        let published = self.dates.iter().position(may_be_publication);
        for (index, (_, date)) in self.dates.into_iter().enumerate() {
            if Some(index) == published {
                builder.date(EXPRESSION, dcterms::AVAILABLE, date);
            } else {
                builder.local(WORK, "dc.date", date);
            }
        }
        builder.best_type(&self.types, &self.degrees);
        let mut journals = self.journals.into_iter();
        builder.journal(EXPRESSION, journals.next(), self.issns);
        journals
            .for_each(|other| builder.thing(EXPRESSION, dcterms::IS_PART_OF, None, Some(other)));
        self.publishers
    }
}
