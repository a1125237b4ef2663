//! Titles, subjects and descriptions.

use offprint_model::{Statement, is_uri};
use offprint_vocab::{dcterms, local};
use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use super::stated::{Stated, phrases};
use super::xml::Xml;
use crate::publication::{Publication, distinct};
use crate::summary::Phrase;

pub(super) fn titles(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let alternatives = stated.named("alternative").flat_map(phrases);
    let mut types: FxHashMap<_, _> = alternatives.map(|t| (t.text, "AlternativeTitle")).collect();
    let kept = stated.kinds("title", &["Subtitle", "TranslatedTitle", "Other"]);
    types.extend(kept.map(|(kind, title)| (title, kind)));
    xml.parent("datacite:titles", &[], |xml| {
        let mut has_title = false;
        for title in publication.titles() {
            let kind = types.get(title.text).copied().filter(|_| has_title);
            let attributes = [("xml:lang", title.language), ("titleType", kind)];
            has_title |= xml.leaf("datacite:title", &attributes, title.text);
        }
        if !has_title {
            xml.unavailable("datacite:title", &[]);
        }
    });
}

pub(super) fn subjects(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let with_text = |statement: &&Statement| statement.value.text().is_some();
    let statements = stated.named("subject").filter(with_text);
    let origins: FxHashMap<_, _> = statements
        .flat_map(|statement| phrases(statement).map(move |p| (p.text, (p.language, statement))))
        .collect();
    xml.parent("datacite:subjects", &[], |xml| {
        for subject in distinct(publication.gather(|entity| &entity.subjects)) {
            let origin = origins.get(subject.label);
            let scheme = origin.and_then(|(_, statement)| scheme(statement));
            let name = scheme.and_then(scheme_name);
            let attributes = [
                ("xml:lang", origin.and_then(|(language, _)| *language)),
                ("subjectScheme", name.as_deref()),
                ("schemeURI", scheme.filter(|_| name.is_none())),
                ("valueURI", subject.uri),
            ];
            xml.leaf("datacite:subject", &attributes, subject.label);
        }
    });
}

fn scheme(statement: &Statement) -> Option<&str> {
    let of_value = statement
        .value
        .as_non_literal()
        .and_then(|v| v.scheme.as_deref());
    of_value.or_else(|| statement.value.strings().first()?.scheme.as_deref())
}

/// The name of a scheme that has no address of its own, such as `LCSH`.
fn scheme_name(scheme: &str) -> Option<String> {
    if let Some(name) = scheme.strip_prefix(local::NS) {
        return Some(
            percent_decode_str(name)
                .decode_utf8_lossy()
                .replace('_', " "),
        );
    }
    let name = scheme.strip_prefix(dcterms::NS);
    name.or((!is_uri(scheme)).then_some(scheme))
        .map(str::to_owned)
}

/// The abstracts and other descriptions, each with DataCite's type for it.
pub(super) fn descriptions<'a>(
    publication: &Publication<'_, 'a>,
    stated: &Stated<'a>,
) -> Vec<(&'static str, Phrase<'a>)> {
    let mut descriptions = Vec::new();
    let mut seen = FxHashSet::default();
    // Simple Dublin Core has one element for all of them.
    let is_flat = std::ptr::eq(publication.work, publication.version);
    let main = publication.main_abstract().filter(|_| is_flat);
    for (name, kind) in [
        ("abstract", "Abstract"),
        ("description", "Other"),
        ("tableOfContents", "TableOfContents"),
    ] {
        for text in stated.named(name).flat_map(phrases) {
            let kind = if Some(text.text) == main {
                "Abstract"
            } else {
                kind
            };
            if seen.insert(text.text) {
                descriptions.push((kind, text));
            }
        }
    }
    descriptions
}
