//! `UKETD_DC`, the format of the British Library's service for theses.

use offprint_model::{Text, is_uri};
use offprint_vocab::{Scheme, dc, dcterms};

use super::rioxx::FILE;
use super::supplement::{Element, Supplement, concept};
use crate::theses::{self, ADVISOR, DEGREE, GRANTOR};

pub(super) fn add(record: &mut Supplement<'_, '_>) {
    let elements = record.elements();
    for element in &elements {
        if Supplement::has_attributes(element) {
            record.keep_attributes(element);
        }
        let name = element.node.local();
        let property = match name {
            "advisor" => Some(ADVISOR),
            "institution" => Some(GRANTOR),
            "commercial" => Some(dc::PUBLISHER.as_str()),
            "qualificationname" => Some(DEGREE),
            _ => None,
        };
        record.add(property.and_then(|property| element.repeated_as(property)));
        if matches!(name, "qualificationname" | "qualificationlevel") {
            let kind = element.text().and_then(|text| theses::coar_type(text));
            record.add(kind.map(|kind| element.says(dcterms::TYPE.as_str(), concept(kind))));
        }
    }
    add_funding(record, &elements);
    add_files(record, &elements);
}

/// A grant is known to be a sponsor's only where the thesis has one sponsor.
fn add_funding(record: &mut Supplement<'_, '_>, elements: &[Element<'_>]) {
    let named = |name: &str| -> Vec<_> {
        let filled = elements.iter().filter(|element| element.text().is_some());
        filled
            .filter(|element| element.node.local() == name)
            .collect()
    };
    let (sponsors, grants) = (named("sponsor"), named("grantnumber"));
    let only_sponsor = match sponsors[..] {
        [sponsor] if !grants.is_empty() => sponsor.text(),
        _ => None,
    };
    for sponsor in sponsors.iter().filter(|_| only_sponsor.is_none()) {
        record.add_funding(sponsor, None, (sponsor.text().cloned(), None));
    }
    for grant in grants {
        record.add_funding(grant, grant.text().cloned(), (only_sponsor.cloned(), None));
    }
}

/// A file is an identifier that is typed as a URI. Its format and access rights follow it.
fn add_files(record: &mut Supplement<'_, '_>, elements: &[Element<'_>]) {
    let is_identifier = |element: &Element<'_>| element.node.local() == "identifier";
    let pages = elements
        .iter()
        .filter(|e| e.node.local() == "isReferencedBy");
    let pages: std::collections::HashSet<&Text> = pages.filter_map(Element::text).collect();
    for group in elements.chunk_by(|_, next| !is_identifier(next)) {
        let [identifier, following @ ..] = group else {
            continue;
        };
        let is_file = is_identifier(identifier)
            && (identifier.attribute("type")).is_some_and(|kind| kind.ends_with("URI"));
        let uri = identifier.text().filter(|uri| {
            let names_record = ["doi.org/", "hdl.handle.net/"]
                .iter()
                .any(|host| uri.contains(host));
            is_file
                && is_uri(uri)
                && uri.starts_with("http")
                && !names_record
                && !pages.contains(uri)
        });
        let Some(uri) = uri else { continue };
        let first = |name: &str| following.iter().find(|e| e.node.local() == name);
        let mut about = Vec::new();
        let format = first("format").filter(|e| e.text().is_some_and(|text| text.contains('/')));
        about.extend(format.and_then(|format| format.repeated_as(dc::FORMAT.as_str())));
        about.extend(first("accessRights").and_then(|rights| {
            let level = match rights.text()?.as_str() {
                "public" => "open access",
                "validuser" | "restricted" | "staffonly" => "restricted access",
                other => other,
            };
            let level = concept(Scheme::CoarAccess.find(level)?);
            Some(rights.says(dcterms::ACCESS_RIGHTS.as_str(), level))
        }));
        let file = record.describe(Some(uri.clone()), about, identifier.node.span());
        record.add([identifier.says(FILE, file)]);
    }
}
