//! The documents of an EPrints item, as the versions, formats and copies of its work.

use std::collections::HashMap;

use offprint_model::Severity;
use offprint_vocab::{dcterms, eprint};

use super::{items, texts};
use crate::faults::{Fault, Faults};
use crate::rules;
use crate::translate::{Access, Builder, EXPRESSION, Entity, Part, WORK, Written};

/// The values of `content` that name a version, the one that is cited first, with COAR's label.
const VERSIONS: [(&str, &str); 5] = [
    ("published", "VoR"),
    ("updated", "CVoR"),
    ("accepted", "AM"),
    ("submitted", "SMUR"),
    ("draft", "AO"),
];

/// The values of `content` for what accompanies a text.
const SUPPLEMENTS: [&str; 5] = [
    "bibliography",
    "coverimage",
    "metadata",
    "presentation",
    "supplemental",
];

pub(super) fn add(item: &Part<'_>, builder: &mut Builder, faults: &mut Faults) {
    let documents = item.all("documents").flat_map(|list| list.all("document"));
    let (derived, documents): (Vec<_>, Vec<_>) = documents.partition(|d| original_of(d).is_some());
    let (supplements, texts_of_work): (Vec<_>, Vec<_>) = documents
        .into_iter()
        .partition(|document| is_supplement(item, document));

    let mut tree = Tree::new(item, &texts_of_work, builder);
    let mut by_id = HashMap::new();
    for document in texts_of_work {
        let copy = tree.add(document, builder);
        by_id.insert(document.peek_attribute("id"), copy);
        keep_rest(document, copy, builder, faults);
    }
    for document in supplements {
        let copy = builder.supplement(address(document), document.place());
        builder.format(copy, media_type(document));
        add_conditions(document, copy, builder);
        by_id.insert(document.peek_attribute("id"), copy);
        keep_rest(document, copy, builder, faults);
    }
    for document in derived {
        let original = by_id.get(&original_of(document)).copied();
        // Its embargo is that of its original, and not one on the whole work.
        builder.local(
            original.unwrap_or(WORK),
            "document.until",
            document.child_text("date_embargo"),
        );
        skip_content(document, faults);
        builder.keep_unread_child(original.unwrap_or(WORK), document);
    }
    tree.finish(item, builder);
}

/// The expressions that the documents belong to.
struct Tree {
    /// Each by its index in [`VERSIONS`]. `None` stands for the documents that name no version.
    expressions: HashMap<Option<usize>, Entity>,
    publishers: Vec<Written>,
    is_manifested: bool,
}

impl Tree {
    /// The item's own fields describe the published version if there is one, and else the latest.
    fn new(item: &Part<'_>, documents: &[&Part<'_>], builder: &mut Builder) -> Self {
        let latest = documents
            .iter()
            .filter_map(|document| version(document))
            .min();
        let published = item
            .child("ispublished")
            .filter(|status| status.peek() == "pub");
        let described = match (published.and_then(Part::text), latest) {
            (Some(published), Some(_)) => {
                builder.version_named(EXPRESSION, VERSIONS[0].1, &published);
                builder.local(WORK, "ispublished", published);
                Some(0)
            }
            (published, _) => {
                builder.local(WORK, "ispublished", published);
                latest
            }
        };
        Self {
            expressions: HashMap::from([(described, EXPRESSION)]),
            publishers: texts(item, "publisher"),
            is_manifested: false,
        }
    }

    fn add(&mut self, document: &Part<'_>, builder: &mut Builder) -> Entity {
        let (place, version) = (document.place(), version(document));
        let expression = *self
            .expressions
            .entry(version)
            .or_insert_with(|| builder.expression(place));
        if let Some(version) = version
            && let Some(content) = document.child_text("content")
        {
            builder.version_named(expression, VERSIONS[version].1, &content);
            builder.literal(expression, eprint::VERSION, content);
        }
        builder.written_language(expression, document.child_text("language"));
        let manifestation = builder.manifestation(expression, place);
        builder.format(manifestation, media_type(document));
        if expression == EXPRESSION {
            self.add_publishers(manifestation, builder);
        }
        let copy = builder.copy(manifestation, address(document), place);
        add_conditions(document, copy, builder);
        copy
    }

    fn add_publishers(&mut self, manifestation: Entity, builder: &mut Builder) {
        builder.publishers(manifestation, &self.publishers, !self.is_manifested);
        self.is_manifested = true;
    }

    fn finish(mut self, item: &Part<'_>, builder: &mut Builder) {
        if let Some(first) = self.publishers.first().filter(|_| !self.is_manifested) {
            let manifestation = builder.manifestation(EXPRESSION, first.place);
            self.add_publishers(manifestation, builder);
        }
        let status = item
            .child("full_text_status")
            .filter(|status| status.peek() == "none");
        if let Some(status) = status.filter(|_| {
            item.child("documents")
                .is_none_or(|d| d.child("document").is_none())
        }) {
            builder.access(EXPRESSION, Access::MetadataOnly, status.place());
        }
    }
}

fn version(document: &Part<'_>) -> Option<usize> {
    let content = document.child("content")?.peek();
    VERSIONS.iter().position(|(name, _)| *name == content)
}

/// The document that this one was made from, as a thumbnail or an index is.
fn original_of<'a>(document: &'a Part<'a>) -> Option<&'a str> {
    let is_volatile = |relation: &&Part<'_>| {
        (relation.child("type")).is_some_and(|kind| kind.peek().ends_with("/isVolatileVersionOf"))
    };
    let relation = items(document, "relation").find(is_volatile)?;
    Some(relation.child("uri").map_or("", Part::peek))
}

fn is_supplement(item: &Part<'_>, document: &Part<'_>) -> bool {
    let content = document.child("content").map_or("", Part::peek);
    match item.child("type").map_or("", Part::peek) {
        "article" | "book" | "book_section" | "monograph" | "thesis" => {
            SUPPLEMENTS.contains(&content)
        }
        // The slides are often all that there is of a talk.
        "conference_item" => SUPPLEMENTS.contains(&content) && content != "presentation",
        _ => content == "coverimage",
    }
}

fn files<'a>(document: &'a Part<'a>) -> impl Iterator<Item = &'a Part<'a>> {
    document.all("files").flat_map(|list| list.all("file"))
}

/// The file that a reader is given. The others, such as the images of a web page, belong to it.
fn main_file<'a>(document: &'a Part<'a>) -> Option<&'a Part<'a>> {
    let main = document.child("main").map(Part::peek);
    let named = files(document).find(|file| file.child("filename").map(Part::peek) == main);
    named.or_else(|| files(document).next())
}

fn address(document: &Part<'_>) -> Option<Written> {
    let of_file = main_file(document).and_then(|file| file.child_text("url"));
    of_file.or_else(|| document.attribute("id"))
}

/// `format` was a media type before EPrints 3.3, and is a word such as `text` since.
fn media_type(document: &Part<'_>) -> Option<Written> {
    let of_file = main_file(document).and_then(|file| file.child("mime_type"));
    let candidates = [
        document.child("mime_type"),
        of_file,
        document.child("format"),
    ];
    candidates
        .into_iter()
        .flatten()
        .find(|format| format.peek().contains('/'))?
        .text()
}

fn add_conditions(document: &Part<'_>, copy: Entity, builder: &mut Builder) {
    let embargo = document.child_text("date_embargo");
    if let Some(security) = document.child("security").filter(|s| !s.peek().is_empty()) {
        let access = match security.peek() {
            // A document that has been released can keep the date.
            "public" => Access::Open,
            _ if embargo.is_some() => Access::Embargoed,
            "staffonly" | "internal" => Access::Closed,
            _ => Access::Restricted,
        };
        builder.access(copy, access, security.place());
    }
    builder.date(copy, dcterms::AVAILABLE, embargo);
    if let Some(key) = document.child_text("license") {
        builder.licence(
            copy,
            licence_address(&key).map(|address| key.with_text(address)),
        );
        builder.local(copy, "license_code", key);
    }
}

/// The address of a licence that EPrints names by a key such as `cc_by_nc_4`. A key without a
/// version has none, since repositories have given those to different versions.
fn licence_address(key: &str) -> Option<String> {
    Some(match key {
        "cc_public_domain" | "cc0" | "cc_0" => {
            "https://creativecommons.org/publicdomain/zero/1.0/".to_owned()
        }
        "gnu_gpl_3" => "https://www.gnu.org/licenses/gpl-3.0.html".to_owned(),
        "gnu_lgpl_3" => "https://www.gnu.org/licenses/lgpl-3.0.html".to_owned(),
        _ => {
            let (terms, version) = key.strip_prefix("cc_")?.rsplit_once('_')?;
            let is_known = ["by", "by_nc", "by_nd", "by_sa", "by_nc_nd", "by_nc_sa"]
                .contains(&terms)
                && matches!(version, "2" | "3" | "4");
            let terms = is_known.then(|| terms.replace('_', "-"))?;
            format!("https://creativecommons.org/licenses/{terms}/{version}.0/")
        }
    })
}

fn keep_rest(document: &Part<'_>, copy: Entity, builder: &mut Builder, faults: &mut Faults) {
    skip_content(document, faults);
    builder.keep_unread(copy, document);
}

/// Passes over the bytes of files that an export has embedded.
fn skip_content(document: &Part<'_>, faults: &mut Faults) {
    for data in files(document).flat_map(|file| file.all("data")) {
        data.skip();
        let range = data.place().name.range().unwrap_or_default();
        let message = "<data> holds the content of a file, and is not read";
        faults.push_once(Fault::new(&rules::UNREAD, range, message).severity(Severity::Note));
    }
}
