//! MODS 3, the Metadata Object Description Schema.

mod copies;
mod names;
mod related;
mod subjects;

use offprint_model::{DescriptionSet, Syntax, is_uri};
use offprint_vocab::{bibo, dc, dcterms, eprint};

use super::node::Node;
use super::patch_values;
use super::syntax::XmlSyntax;
use crate::translate::scholarly::identified;
use crate::translate::{Builder, EXPRESSION, Part, WORK, Written, terms};

pub(crate) const SYNTAX: XmlSyntax = XmlSyntax {
    syntax: Syntax::Mods,
    is_root: |name| {
        name.local == "mods" && (name.namespace.contains("loc.gov/mods") || name.is_oai())
    },
    read: |node, header, out| out.record(read(node), header.cloned(), Syntax::Mods),
    patch: Some(patch_values::patch),
};

fn read(node: Node<'_>) -> DescriptionSet {
    let mut mods = Part::of(node);
    let mut builder = Builder::new(mods.place());
    take_unshareable(&mut mods, &mut builder);
    add_titles(&mods, &mut builder);
    let publishers = names::add(&mods, &mut builder);
    add_texts(&mods, &mut builder);
    add_types(&mods, &mut builder);
    add_dates(&mods, &mut builder);
    add_languages(&mods, &mut builder);
    add_identifiers(&mods, &mut builder);
    subjects::add(&mods, &mut builder);
    related::add(&mods, &mut builder);
    copies::add(&mods, &publishers, &mut builder);
    builder.keep_unread(WORK, &mods);
    identified(builder.finish())
}

/// Takes out each element that is marked `shareable="no"`, and keeps its texts as private.
fn take_unshareable(holder: &mut Part<'_>, builder: &mut Builder) {
    // A condition of access must go on holding back the files.
    let is_unshareable = |part: &mut Part<'_>| {
        let mark = part.peek_attribute("shareable");
        mark.is_some_and(|mark| mark.eq_ignore_ascii_case("no")) && part.name() != "accessCondition"
    };
    for part in holder.parts.extract_if(.., is_unshareable) {
        keep_private(&part, &format!("unshareable.{}", part.name()), builder);
    }
    for part in &mut holder.parts {
        take_unshareable(part, builder);
    }
}

fn keep_private(part: &Part<'_>, field: &str, builder: &mut Builder) {
    builder.private(WORK, field, part.text());
    for attribute in part.attributes.iter().filter(|a| a.name != "shareable") {
        let name = [field, ".", attribute.name].concat();
        builder.private(WORK, &name, part.attribute(attribute.name));
    }
    for child in part.children() {
        keep_private(child, field, builder);
    }
}

/// The `type` of an element in lower case and without spaces, since records spell it in many ways.
fn kind(part: &Part<'_>) -> String {
    let letters = part.peek_attribute("type").unwrap_or_default().chars();
    letters
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Gives a text the language that its element or one around it states in the way of MODS.
fn in_language(mut text: Written, holders: &[&Part<'_>]) -> Written {
    let stated = holders.iter().find_map(|holder| holder.attribute("lang"));
    let tag = stated
        .map(|code| offprint_vocab::Language::read(&code).map_or(code.text, |l| l.tag().into()));
    text.language = text.language.or(tag);
    text
}

/// The title that the parts of a `titleInfo` make.
fn title(info: &Part<'_>) -> Option<Written> {
    let main = info.child_text("title").or_else(|| info.text())?;
    let mut title = info
        .child_text("nonSort")
        .map(|start| start.to_string())
        .unwrap_or_default();
    if !title.is_empty() && !title.ends_with(['\'', '’', '-', ' ']) {
        title.push(' ');
    }
    title.push_str(&main);
    for part in info.children() {
        let separator = match part.name() {
            "subTitle" => ':',
            "partNumber" | "partName" => '.',
            _ => continue,
        };
        let Some(text) = part.text() else { continue };
        if !title.ends_with([separator, '?', '!', ',']) {
            title.push(separator);
        }
        title.extend([" ", &text]);
    }
    Some(in_language(main.with_text(title), &[info]))
}

fn add_titles(mods: &Part<'_>, builder: &mut Builder) {
    let mut infos: Vec<_> = mods.all("titleInfo").collect();
    let is_main = |info: &Part<'_>| matches!(kind(info).as_str(), "" | "simple");
    infos.sort_by_key(|info| {
        (
            !is_main(info),
            info.peek_attribute("usage") != Some("primary"),
        )
    });
    let titles = infos
        .into_iter()
        .filter_map(|info| Some((info, title(info)?)));
    for (index, (info, title)) in titles.enumerate() {
        let property = if index == 0 || is_main(info) {
            dc::TITLE
        } else {
            dcterms::ALTERNATIVE
        };
        info.skip_attributes(&["type", "usage"]);
        builder.literal(WORK, property, title);
    }
}

fn add_texts(mods: &Part<'_>, builder: &mut Builder) {
    for part in mods.children() {
        let kind = kind(part);
        let (entity, property) = match (part.name(), kind.as_str()) {
            ("abstract", _) => (WORK, dcterms::ABSTRACT.as_str()),
            ("tableOfContents", _) => (EXPRESSION, "http://purl.org/dc/terms/tableOfContents"),
            ("targetAudience", _) => (WORK, "http://purl.org/dc/terms/audience"),
            // DSpace writes its history of the item here.
            ("note", "provenance") => {
                builder.private(WORK, "dc.description.provenance", part.text());
                continue;
            }
            ("note", "qualificationname" | "degree") => (EXPRESSION, bibo::DEGREE.as_str()),
            ("note", "preferredcitation" | "citation") => {
                (EXPRESSION, dcterms::BIBLIOGRAPHIC_CITATION.as_str())
            }
            ("note", "" | "thesis" | "general" | "content") => {
                (EXPRESSION, dc::DESCRIPTION.as_str())
            }
            ("note", kind) => {
                part.skip_attributes(&["type"]);
                builder.local(WORK, &format!("note.{kind}"), part.text());
                continue;
            }
            _ => continue,
        };
        builder.literal(
            entity,
            property,
            part.text().map(|text| in_language(text, &[part])),
        );
    }
    for description in mods.all("physicalDescription") {
        for extent in description.all("extent") {
            builder.literal(EXPRESSION, dcterms::EXTENT, extent.text());
        }
    }
    for origin in mods.all("originInfo") {
        builder.literal(EXPRESSION, bibo::EDITION, origin.child_text("edition"));
    }
}

fn add_types(mods: &Part<'_>, builder: &mut Builder) {
    let mut types = Vec::new();
    for genre in mods.all("genre").chain(mods.all("typeOfResource")) {
        types.extend(
            genre
                .attribute("valueURI")
                .inspect(|uri| builder.local(WORK, "genre", uri.clone()))
                .map(|uri| (None, uri)),
        );
        let Some(text) = genre.text() else { continue };
        let label = match text.to_lowercase().as_str() {
            "refereed" | "peer reviewed" => {
                builder.review_status(true, text.place);
                None
            }
            "thesis or dissertation" | "theses" | "dissertation" | "academic theses" => {
                Some("thesis")
            }
            "conference publication" => Some("conference output"),
            "notated music" => Some("musical notation"),
            "software, multimedia" => Some("software"),
            "cartographic" => Some("cartographic material"),
            other if other.starts_with("sound recording") => Some("sound"),
            _ => None,
        };
        builder.local(WORK, genre.name(), text.clone());
        types.push((label, text));
    }
    // Catalogues and reference managers leave the type to be seen from what the work is part of.
    let origins = mods
        .all("originInfo")
        .filter_map(|origin| origin.child("issuance"));
    let is_part = mods.all("relatedItem").any(|item| kind(item) == "host");
    let mut implied = origins
        .filter(|issuance| issuance.peek() == "monographic" && !is_part)
        .map(|issuance| ("book", issuance))
        .collect::<Vec<_>>();
    implied.extend(related::journal_genre(mods).map(|genre| ("journal article", genre)));
    let is_text = mods
        .child("typeOfResource")
        .is_none_or(|kind| kind.peek() == "text");
    let degrees = mods.all("note").filter(|note| {
        matches!(
            kind(note).as_str(),
            "qualificationlevel" | "qualificationname" | "degree"
        )
    });
    let degrees: Vec<_> = degrees.filter_map(Part::text).collect();
    let is_told = types.iter().any(|(label, text)| {
        terms::coar_type(label.unwrap_or(text)).is_some_and(|kind| kind.label != "text")
    });
    for (label, sign) in implied
        .into_iter()
        .filter(|_| is_text && !is_told && degrees.is_empty())
    {
        types.push((Some(label), Written::new(sign.peek().into(), sign.place())));
    }
    builder.best_type(&types, &degrees);
}

fn add_dates(mods: &Part<'_>, builder: &mut Builder) {
    let dates = || mods.all("originInfo").flat_map(Part::children);
    let is_start =
        |date: &&Part<'_>| date.peek_attribute("point") != Some("end") && !date.peek().is_empty();
    let issued = dates()
        .filter(|date| date.name() == "dateIssued")
        .filter(is_start);
    // A catalogue gives the date as it is printed, and again in a code.
    let rank = |date: &&Part<'_>| {
        (
            date.peek_attribute("keyDate") != Some("yes"),
            date.peek_attribute("encoding").is_none(),
        )
    };
    let others = dates().filter(is_start).filter_map(|date| {
        let property = match (date.name(), kind(date).as_str()) {
            ("dateCreated", _) => dcterms::CREATED,
            ("dateModified", _) => dcterms::MODIFIED,
            ("copyrightDate", _) => dcterms::DATE_COPYRIGHTED,
            ("dateOther", "accepted") => dcterms::DATE_ACCEPTED,
            _ => return None,
        };
        Some((property, date))
    });
    let published = issued
        .min_by_key(rank)
        .map(|date| (dcterms::AVAILABLE, date));
    for (property, date) in published.into_iter().chain(others) {
        date.skip_attributes(&["encoding", "keyDate", "point", "type"]);
        let Some(text) = date.text() else { continue };
        match standard_date(&text) {
            Some(standard) => {
                builder.date(EXPRESSION, property, text.with_text(standard));
                builder.local(WORK, &format!("originInfo.{}", date.name()), text);
            }
            None => builder.date(EXPRESSION, property, text),
        }
    }
}

/// The W3CDTF for what MODS allows besides: `20110321`, and a year as it is printed, as in `c2011`.
fn standard_date(date: &str) -> Option<String> {
    let is_number =
        |text: &str, length| text.len() == length && text.bytes().all(|b| b.is_ascii_digit());
    if is_number(date, 8) {
        return Some(format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]));
    }
    let year = date
        .trim_start_matches(['[', 'c', '©'])
        .trim_end_matches([']', '.']);
    (year != date && is_number(year, 4)).then(|| year.to_owned())
}

fn add_languages(mods: &Part<'_>, builder: &mut Builder) {
    for language in mods
        .all("language")
        .filter(|l| l.peek_attribute("objectPart").is_none())
    {
        let term = language
            .all("languageTerm")
            .min_by_key(|term| kind(term) == "text");
        let term = term.unwrap_or(language);
        term.skip_attributes(&["type", "authority"]);
        builder.written_language(EXPRESSION, term.text());
    }
}

fn add_identifiers(mods: &Part<'_>, builder: &mut Builder) {
    let mut addresses = Vec::new();
    for identifier in mods.all("identifier") {
        let kind = kind(identifier);
        let is_invalid = identifier.attribute("invalid").is_some();
        identifier.skip_attributes(&["type"]);
        let Some(value) = identifier.text() else {
            continue;
        };
        match kind.as_str() {
            _ if is_invalid => builder.local(WORK, &format!("identifier.invalid.{kind}"), value),
            "doi" => {
                let malformed = builder.doi(value);
                builder.literal(EXPRESSION, bibo::DOI, malformed);
            }
            "isbn" => builder.literal(EXPRESSION, bibo::ISBN, value),
            "issn" | "eissn" => builder.literal(EXPRESSION, bibo::ISSN, value),
            "grantnumber" => builder.literal(WORK, eprint::GRANT_NUMBER, value),
            "citation" => builder.literal(EXPRESSION, dcterms::BIBLIOGRAPHIC_CITATION, value),
            "hdl" | "handle" => addresses
                .push(terms::handle(&value).map_or(value.clone(), |uri| value.with_text(uri))),
            "" | "uri" | "url" | "urn" | "purl" | "ark" => addresses.extend(builder.doi(value)),
            kind => builder.local(WORK, &format!("identifier.{kind}"), value),
        }
    }
    for url in mods
        .all("location")
        .flat_map(|location| location.all("url"))
    {
        if copies::is_page(url) {
            url.skip_attributes(&["access", "usage"]);
            addresses.extend(url.text().and_then(|url| builder.doi(url)));
        }
    }
    // Only a Handle is sure to be the repository's own address of the work.
    let is_handle = |address: &&Written| is_uri(address) && address.contains("hdl.handle.net/");
    if let Some(own) = addresses.iter().find(is_handle) {
        builder.set_uri(WORK, own);
    }
    for address in addresses {
        builder.identifier(WORK, address);
    }
}
