//! EPrints XML: an item with its fields, and the documents that are its versions and files.

mod agents;
mod documents;

use offprint_model::{DescriptionSet, Syntax};
use offprint_vocab::{bibo, dc, dcterms};

use super::node::Node;
use super::patch_values;
use super::syntax::XmlSyntax;
use crate::faults::Faults;
use crate::translate::scholarly::{identified, is_email};
use crate::translate::{Builder, EXPRESSION, Part, WORK, Written, terms};

pub(crate) const SYNTAX: XmlSyntax = XmlSyntax {
    syntax: Syntax::EprintsXml,
    is_root: |name| name.local == "eprint" && name.namespace.contains("eprints.org/ep2/data"),
    read: |node, header, out| {
        let set = read(node, &mut out.faults);
        out.record(set, header.cloned(), Syntax::EprintsXml);
    },
    patch: Some(patch_values::patch),
};

/// The types of EPrints, each with the field that refines it and the label of a COAR type.
const TYPES: [(&str, &str, &str); 15] = [
    ("article", "", "journal article"),
    ("artefact", "", "artistic work"),
    ("audio", "", "sound"),
    ("book", "", "book"),
    ("book_section", "", "book part"),
    ("composition", "", "musical composition"),
    ("conference_item", "pres_type", "conference output"),
    ("dataset", "", "dataset"),
    ("data_collection", "", "dataset"),
    ("exhibition", "", "other"),
    ("experiment", "", "experimental data"),
    ("monograph", "monograph_type", "report"),
    ("performance", "", "artistic work"),
    ("teaching_resource", "", "learning object"),
    ("thesis", "", "thesis"),
];

/// The values of `pres_type` and `monograph_type` that COAR has a narrower type for.
const SUBTYPES: [(&str, &str); 10] = [
    ("discussion_paper", "working paper"),
    ("documentation", "technical documentation"),
    ("keynote", "conference presentation"),
    ("lecture", "conference presentation"),
    ("manual", "technical documentation"),
    ("paper", "conference paper"),
    ("poster", "conference poster"),
    ("speech", "conference presentation"),
    ("technical_report", "technical report"),
    ("working_paper", "working paper"),
];

fn read(node: Node<'_>, faults: &mut Faults) -> DescriptionSet {
    let item = Part::of(node);
    let mut builder = Builder::new(item.place());
    add_private(&item, &mut builder);
    add_work(&item, &mut builder);
    agents::add(&item, &mut builder);
    add_type(&item, &mut builder);
    add_dates(&item, &mut builder);
    add_publication(&item, &mut builder);
    add_links(&item, &mut builder);
    documents::add(&item, &mut builder, faults);
    builder.keep_unread(WORK, &item);
    identified(builder.finish())
}

/// The items of a field that is a list, or else the field.
fn items<'a>(record: &'a Part<'a>, field: &'a str) -> impl Iterator<Item = &'a Part<'a>> {
    record.all(field).flat_map(|field| {
        let is_list = field.child("item").is_some();
        field.all("item").chain((!is_list).then_some(field))
    })
}

/// The texts of a field. Each repository decides whether it is one text, a list, or a list of
/// texts with their languages.
fn texts(record: &Part<'_>, field: &str) -> Vec<Written> {
    let text = |item: &Part<'_>| {
        let mut inner = ["name", "text", "value", "title"].into_iter();
        let mut text = item
            .text()
            .or_else(|| inner.find_map(|name| item.child_text(name)))?;
        text.language = item
            .child_text("lang")
            .map(|tag| tag.text)
            .or(text.language);
        Some(text)
    };
    items(record, field).filter_map(text).collect()
}

fn first_text(record: &Part<'_>, field: &str) -> Option<Written> {
    record
        .child_text(field)
        .or_else(|| items(record, field).next()?.text())
}

/// Takes the notes to the editors, and each e-mail address that is not marked as shown.
fn add_private(item: &Part<'_>, builder: &mut Builder) {
    for field in ["suggestions", "contact_email"] {
        for text in texts(item, field) {
            builder.private(WORK, field, text);
        }
    }
    let mut pending = vec![item];
    while let Some(part) = pending.pop() {
        let is_shown = (part.child("show_email")).is_some_and(|flag| {
            ["YES", "TRUE"]
                .iter()
                .any(|yes| flag.peek().eq_ignore_ascii_case(yes))
        });
        for child in part
            .children()
            .filter(|child| child.name() != "contact_email")
        {
            let is_address = child.name().contains("email") && child.peek().contains('@');
            if !is_shown && (is_address || is_email(child.peek())) {
                builder.private(WORK, "hidden_email", child.text());
                child.skip();
            }
            pending.push(child);
        }
    }
}

fn add_work(item: &Part<'_>, builder: &mut Builder) {
    if let Some(uri) = item.attribute("id") {
        builder.set_uri(WORK, &uri);
        builder.identifier(WORK, uri);
    }
    builder.local(WORK, "eprint_status", item.child_text("eprint_status"));
    for (field, entity, property) in [
        ("title", WORK, dc::TITLE),
        ("alt_title", WORK, dcterms::ALTERNATIVE),
        ("abstract", WORK, dcterms::ABSTRACT),
        ("note", EXPRESSION, dc::DESCRIPTION),
        ("rights", EXPRESSION, dc::RIGHTS),
        ("official_cit", EXPRESSION, dcterms::BIBLIOGRAPHIC_CITATION),
    ] {
        for text in texts(item, field) {
            builder.literal(entity, property, text);
        }
    }
    for keywords in texts(item, "keywords") {
        let separator = if keywords.contains(';') { ';' } else { ',' };
        let words: Vec<_> = keywords.split([separator, '\n']).map(str::trim).collect();
        for word in words.iter().filter(|word| !word.is_empty()) {
            builder.subject(Some(keywords.with_text(*word)), None, None);
        }
        if words.len() > 1 {
            builder.local(WORK, "keywords", keywords);
        }
    }
    for language in texts(item, "language") {
        builder.written_language(EXPRESSION, language);
    }
}

fn add_type(item: &Part<'_>, builder: &mut Builder) {
    let Some(written) = item.child_text("type") else {
        return;
    };
    let known = TYPES.iter().find(|(name, ..)| *name == &*written);
    let subtype = known.and_then(|(_, field, _)| {
        let value = item.child(field)?.peek();
        SUBTYPES.iter().find(|(name, _)| *name == value)
    });
    let label = subtype
        .map(|(_, label)| *label)
        .or(known.map(|(.., label)| *label));
    let mut degrees = Vec::new();
    if &*written == "thesis" {
        degrees.extend(
            ["thesis_name", "thesis_degree"]
                .map(|f| item.child_text(f))
                .into_iter()
                .flatten(),
        );
        for degree in &degrees {
            builder.literal(EXPRESSION, bibo::DEGREE, degree.clone());
        }
        degrees.splice(
            ..0,
            item.child_text("thesis_type").inspect(|level| {
                builder.local(WORK, "thesis_type", level.clone());
            }),
        );
    }
    builder.best_type(&[(label, written.clone())], &degrees);
    builder.local(WORK, "type", written);
}

/// Adds `date`, and the list of `dates` that a common extension has beside it.
fn add_dates(item: &Part<'_>, builder: &mut Builder) {
    let is_thesis = item
        .child("type")
        .is_some_and(|kind| kind.peek() == "thesis");
    let mut published: Vec<(bool, Written)> = Vec::new();
    for holder in [item].into_iter().chain(items(item, "dates")) {
        let kind = holder.child("date_type").map_or("", Part::peek);
        let property = match kind {
            "" | "published" | "publication" | "published_online" | "degree" => None,
            "completed" | "awarded" if is_thesis => None,
            "completed" => Some(dcterms::CREATED.as_str()),
            "accepted" => Some(dcterms::DATE_ACCEPTED.as_str()),
            "submitted" => Some("http://purl.org/dc/terms/dateSubmitted"),
            _ => continue,
        };
        let Some(mut date) = holder.child_text("date") else {
            continue;
        };
        // EPrints can write a month or a day that is not known as 00.
        if date.ends_with("-00") {
            builder.local(WORK, "date", date.clone());
            date = date.with_text(date.trim_end_matches("-00"));
        }
        match property {
            Some(property) => builder.date(EXPRESSION, property, date),
            None => published.push((kind == "published_online", date)),
        }
    }
    published.sort_by_key(|(is_online, _)| *is_online);
    let mut published = published.into_iter().map(|(_, date)| date);
    builder.date(EXPRESSION, dcterms::AVAILABLE, published.next());
    published.for_each(|other| builder.local(WORK, "dates.date", other));
}

/// Adds where the work appeared.
fn add_publication(item: &Part<'_>, builder: &mut Builder) {
    let kind = item.child("type").map_or("", Part::peek);
    let journal = first_text(item, "publication");
    let series = first_text(item, "series");
    let book = (kind != "book")
        .then(|| first_text(item, "book_title"))
        .flatten();
    let mut wholes = [journal, book, series].into_iter().flatten();
    builder.journal(EXPRESSION, wholes.next(), texts(item, "issn"));
    for whole in wholes {
        builder.thing(EXPRESSION, dcterms::IS_PART_OF, None, Some(whole));
    }
    for (field, property) in [
        ("volume", bibo::VOLUME),
        ("number", bibo::ISSUE),
        ("isbn", bibo::ISBN),
        ("event_title", bibo::PRESENTED_AT),
    ] {
        for text in texts(item, field) {
            builder.literal(EXPRESSION, property, text);
        }
    }
    builder.pages(item.child_text("pagerange"));
    if let Some(refereed) = item.child_text("refereed") {
        if matches!(&*refereed, "TRUE" | "FALSE") {
            builder.review_status(&*refereed == "TRUE", refereed.place);
        }
        builder.local(WORK, "refereed", refereed);
    }
}

fn add_links(item: &Part<'_>, builder: &mut Builder) {
    for doi in texts(item, "doi") {
        let malformed = builder.doi(doi);
        builder.literal(EXPRESSION, bibo::DOI, malformed);
    }
    for number in texts(item, "id_number") {
        let other = builder.doi(number);
        builder.local(WORK, "id_number", other);
    }
    for url in texts(item, "official_url") {
        let other = builder.doi(url);
        builder.identifier(EXPRESSION, other);
    }
    let own_doi = ["doi", "id_number"]
        .iter()
        .find_map(|field| terms::doi(item.child(field)?.peek()));
    for link in items(item, "related_url") {
        let url = link.child_text("url").or_else(|| link.text());
        if url
            .as_deref()
            .and_then(terms::doi)
            .is_some_and(|doi| Some(doi) == own_doi)
        {
            builder.local(WORK, "related_url", url);
        } else {
            builder.reference(EXPRESSION, dcterms::RELATION.as_str(), url);
        }
    }
    for reference in texts(item, "referencetext") {
        builder.thing(EXPRESSION, dcterms::REFERENCES, None, Some(reference));
    }
}
