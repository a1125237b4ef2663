//! Whether a changed text reads as it was meant.

use offprint_model::{DescriptionSet, Record, Syntax, ValueString};

/// Whether a record says what a set says, apart from what its syntax cannot tell: whether a bare
/// string is a literal, and in a flat syntax the kind of a scheme and the order of statements.
pub(super) fn is_same(expected: &DescriptionSet, record: &Record) -> bool {
    // Some readers derive statements from a value, and they rightly change with it.
    if record
        .syntax
        .is_some_and(|syntax| syntax.is_translated() || syntax.is_extended())
    {
        return true;
    }
    let is_flat = !matches!(
        record.syntax,
        Some(Syntax::DcText | Syntax::Epdcx | Syntax::DcDs)
    );
    let mut sides = [expected, &record.set].map(|set| facts(set, is_flat));
    if is_flat {
        for facts in &mut sides {
            facts.sort_unstable();
        }
    }
    sides[0] == sides[1]
}

/// A row of strings for each description, and for each string of each statement.
fn facts(set: &DescriptionSet, is_flat: bool) -> Vec<[Option<&str>; 7]> {
    let mut facts = Vec::new();
    for description in &set.descriptions {
        if !is_flat {
            facts.push([
                None,
                description.uri.as_deref(),
                description.id.as_deref(),
                None,
                None,
                None,
                None,
            ]);
        }
        for statement in &description.statements {
            let value = statement.value.as_non_literal();
            let reference = value
                .and_then(|value| value.reference.as_deref())
                .filter(|_| !is_flat);
            let strings = statement.value.strings();
            for string in strings
                .iter()
                .map(Some)
                .chain(strings.is_empty().then_some(None::<&ValueString>))
            {
                let (ves, ses) = (
                    value.and_then(|v| v.scheme.as_deref()),
                    string.and_then(|s| s.scheme.as_deref()),
                );
                let (ves, ses) = if is_flat {
                    (ves.or(ses), None)
                } else {
                    (ves, ses)
                };
                let (text, language) = (
                    string.map(|s| s.text.as_str()),
                    string.and_then(|s| s.language.as_deref()),
                );
                facts.push([
                    Some(statement.property.as_str()),
                    statement.value.uri(),
                    reference,
                    ves,
                    ses,
                    text,
                    language,
                ]);
            }
        }
    }
    facts
}
