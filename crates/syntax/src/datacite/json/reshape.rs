//! Gives a record in JSON the elements and attributes that it has in XML.

use offprint_model::{Span, Text};

use super::take;
use crate::translate::{Attribute, Part, Scalar, terms};

/// The keys whose values have another name in XML.
const NAMES: [(&str, &str); 19] = [
    ("affiliations", "affiliation"),
    ("alternateIdentifiers", "alternateIdentifier"),
    ("contributors", "contributor"),
    ("creators", "creator"),
    ("dates", "date"),
    ("descriptions", "description"),
    ("doi", "identifier"),
    ("formats", "format"),
    ("fundingReferences", "fundingReference"),
    ("geoLocations", "geoLocation"),
    ("identifiers", "alternateIdentifier"),
    ("nameIdentifiers", "nameIdentifier"),
    ("relatedIdentifiers", "relatedIdentifier"),
    ("relatedItems", "relatedItem"),
    ("rightsList", "rights"),
    ("sizes", "size"),
    ("subjects", "subject"),
    ("titles", "title"),
    ("types", "resourceType"),
];

pub(super) fn resource(resource: &mut Part<'_>) {
    let has_doi = resource.child("doi").is_some();
    for part in &mut resource.parts {
        if part.name == "id" && !has_doi && terms::doi(part.peek()).is_some() {
            part.name = "doi";
        }
        if part.name == "doi" {
            part.attributes.push(Attribute {
                name: "identifierType",
                place: part.place,
                value: Scalar::new("DOI", Span::NONE),
            });
        }
    }
    let mut computed = Vec::new();
    for types in resource
        .parts
        .iter_mut()
        .filter(|part| part.name == "types")
    {
        computed.extend(
            types
                .parts
                .extract_if(.., |part| !part.name.starts_with("resourceType")),
        );
    }
    resource.parts.retain(|part| !part.is_empty());
    children(resource);
    resource.parts.extend(computed);
}

fn children(parent: &mut Part<'_>) {
    for part in &mut parent.parts {
        if let Some((_, name)) = NAMES.iter().find(|(key, _)| *key == part.name) {
            part.name = name;
        }
        match part.name {
            "creator" => agent(part, "creatorName"),
            "contributor" => agent(part, "contributorName"),
            "fundingReference" => {
                move_to_child(
                    part,
                    "funderIdentifier",
                    &["funderIdentifierType", "schemeUri"],
                );
                move_to_child(part, "awardNumber", &["awardUri", "awardURI"]);
            }
            "relatedItem" => {
                let names = ["relatedItemType", "relationType", "relationTypeInformation"];
                part.attributes = attributes(part, |name| names.contains(&name));
                move_to_child(part, "number", &["numberType"]);
                children(part);
            }
            "affiliation" | "publisher" => text(part, "name"),
            "alternateIdentifier" => {
                rename(part, "identifier", "alternateIdentifier");
                rename(part, "identifierType", "alternateIdentifierType");
                text(part, part.name);
            }
            "date"
            | "description"
            | "nameIdentifier"
            | "relatedIdentifier"
            | "relatedItemIdentifier"
            | "resourceType"
            | "rights"
            | "subject"
            | "title" => {
                text(part, part.name);
            }
            _ => {}
        }
    }
}

fn agent(part: &mut Part<'_>, name: &'static str) {
    part.attributes = attributes(part, |name| name == "contributorType");
    rename(part, "name", name);
    // The name may be left to be made of its parts.
    if part.child(name).is_none() && part.child("familyName").is_some() {
        let (place, written_name) = (part.place, "name");
        part.parts.insert(
            0,
            Part {
                name,
                written_name,
                place,
                ..Part::default()
            },
        );
    }
    move_to_child(part, name, &["nameType", "lang"]);
    children(part);
}

/// Makes an object an element with the value of one key as its text, and the others as attributes.
fn text(part: &mut Part<'_>, key: &str) {
    if let Some(value) = take(part, key) {
        part.content = value.content;
        part.place.name = value.place.name;
        part.written_name = value.written_name;
        part.parts.extend(value.parts);
    }
    let more = attributes(part, |_| true);
    add_attributes(part, more);
}

fn move_to_child(part: &mut Part<'_>, child: &str, names: &[&str]) {
    if part.child(child).is_some() {
        let moved = attributes(part, |name| names.contains(&name));
        if let Some(child) = part.parts.iter_mut().find(|part| part.name == child) {
            add_attributes(child, moved);
        }
    }
}

fn add_attributes<'t>(part: &mut Part<'t>, attributes: Vec<Attribute<'t>>) {
    for attribute in attributes {
        if attribute.name == "lang" && !part.peek().is_empty() {
            part.language = Some(Text::new(attribute.value.text, attribute.value.span));
        } else {
            part.attributes.push(attribute);
        }
    }
}

/// Takes the plain values with these keys out of an object.
fn attributes<'t>(part: &mut Part<'t>, is_wanted: impl Fn(&str) -> bool) -> Vec<Attribute<'t>> {
    let values = part
        .parts
        .extract_if(.., |child| child.parts.is_empty() && is_wanted(child.name));
    let attribute = |child: Part<'t>| Attribute {
        name: child.name,
        place: child.place,
        value: child.content,
    };
    values.map(attribute).collect()
}

fn rename(part: &mut Part<'_>, key: &str, name: &'static str) {
    for child in part.parts.iter_mut().filter(|child| child.name == key) {
        child.name = name;
    }
}
