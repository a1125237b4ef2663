//! CSL-JSON, as version 1.0.2 of the Citation Style Language defines it.

use std::fmt::Write;

use serde_json::{Value, json};

use super::Reference;
use super::reference::Name;

/// The item before its key and after it. Each variable has a line.
pub(super) fn write(reference: &Reference) -> (String, String) {
    let issued = reference.date.as_ref().map(|_| reference.date_parts());
    let keywords = (!reference.keywords.is_empty()).then(|| keywords(&reference.keywords));
    let variables = [
        ("type", json!(reference.kind.csl)),
        ("genre", json!(reference.kind.label)),
        ("title", json!(reference.title)),
        ("author", names(&reference.authors)),
        ("editor", names(&reference.editors)),
        (
            "issued",
            json!(issued.map(|parts| json!({ "date-parts": [parts] }))),
        ),
        ("container-title", json!(reference.container)),
        ("event-title", json!(reference.event)),
        ("collection-title", json!(reference.series)),
        ("volume", json!(reference.volume)),
        ("issue", json!(reference.issue)),
        ("page", json!(reference.pages("-"))),
        ("publisher", json!(reference.publisher)),
        ("ISSN", json!(reference.issn)),
        ("ISBN", json!(reference.isbn)),
        ("DOI", json!(reference.doi)),
        ("URL", json!(reference.url)),
        ("language", json!(reference.language)),
        ("note", json!(reference.note)),
        ("abstract", json!(reference.summary)),
        ("keyword", json!(keywords)),
    ];
    let mut rest = String::from("\"");
    for (name, value) in variables.iter().filter(|(_, value)| !value.is_null()) {
        _ = write!(rest, ",\n    \"{name}\": {value}");
    }
    ("  {\n    \"id\": \"".to_owned(), rest + "\n  }")
}

fn names(names: &[Name]) -> Value {
    let name = |name: &Name| match &name.parts {
        Some(parts) => json!({ "family": parts.family, "given": parts.given }),
        None => json!({ "literal": name.written }),
    };
    if names.is_empty() {
        Value::Null
    } else {
        names.iter().map(name).collect()
    }
}

/// The variable is one string, with commas between the keywords unless one of them has a comma.
fn keywords(keywords: &[String]) -> String {
    let has_comma = keywords.iter().any(|keyword| keyword.contains(','));
    keywords.join(if has_comma { "; " } else { ", " })
}
