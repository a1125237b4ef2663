//! What a flat XML element says beyond the statement that is read from it.
//!
//! Two fields can differ in a qualifier or an attribute and still give the same statement, and an
//! empty element can mean something by its attributes, or by being there. Neither may be removed.

use offprint_model::{Record, Statement, Syntax};
use offprint_vocab::{local, split};

/// The attributes that only name a field, or qualify its text.
const OF_THE_TEXT: [&str; 8] =
    ["element", "lang", "language", "mdschema", "qualifier", "scheme", "xml:lang", "xsi:type"];

/// Whether two equal statements are the same field, written twice. Values of a field that we do not
/// know may run parallel to others, as affiliations do to authors.
pub(super) fn is_same_field(record: &Record, one: &Statement, other: &Statement) -> bool {
    let words = |statement| start_tag(record, statement).unwrap_or_default().split_whitespace();
    is_known(one) && words(one).eq(words(other))
}

/// Whether a statement without a value comes from an element that says something all the same.
pub(super) fn means_something_empty(record: &Record, statement: &Statement) -> bool {
    let Some(tag) = start_tag(record, statement) else { return false };
    let mut names = tag
        .split(['"', '\''])
        .filter_map(|part| part.trim_end().strip_suffix('=')?.split_whitespace().last());
    let is_foreign = record.syntax == Some(Syntax::DcXml) && !is_known(statement);
    is_foreign || names.any(|name| !OF_THE_TEXT.contains(&name) && !name.starts_with("xmlns"))
}

fn is_known(statement: &Statement) -> bool {
    split(&statement.property).is_some() && !statement.property.starts_with(local::NS)
}

fn start_tag<'a>(record: &'a Record, statement: &Statement) -> Option<&'a str> {
    if !matches!(record.syntax?, Syntax::DcXml | Syntax::Dspace | Syntax::Escidoc) {
        return None;
    }
    record.source.as_ref()?.text().get(statement.span.range()?)?.split('>').next()
}
