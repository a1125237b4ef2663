//! Character references that are left in a value after parsing.

use offprint_model::{Applicability, Rule, Severity};

use super::finding::relinking;
use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::bytes;
use crate::values::text::{characters, html};

pub(super) const RULE: Rule = Rule::new(
    "quality/escaped-twice",
    Severity::Warning,
    "Text was escaped once",
    "When an export escapes text that was escaped already, readers see &amp; or &#233; in place \
     of the character, and a link with &amp; in it loses its parameters. The fix is safe, unless \
     it would bring out a tag or an invisible character, or the text speaks of HTML or XML and \
     may mean what it says.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.has(bytes::AMPERSAND))
    {
        if let Some(reference) = html::first_reference(string.text) {
            let meant = html::unescape(string.text);
            let help = format!(
                "write {} in place of {reference}",
                quote(&html::unescape(reference))
            );
            let fix = string.rewrite(applicability(&meant), help, &meant);
            let predicate = format!("was escaped twice, and still holds {reference}");
            faults.push(string.fault(mapped, &RULE, &predicate, fix));
        }
    }
    for (position, statement) in mapped.statements() {
        let uri = statement
            .value
            .as_non_literal()
            .and_then(|value| value.uri.as_ref());
        if let Some(uri) = uri.filter(|uri| uri.contains("&amp;")) {
            let mut meant = uri.to_string();
            while meant.contains("&amp;") {
                meant = meant.replace("amp;amp;", "amp;").replace("&amp;", "&");
            }
            let finding = RULE.finding(format!("the URI {} was escaped twice", quote(uri)));
            let fix = relinking(mapped, uri, &meant, Applicability::Safe);
            faults.push(mapped.fault(finding, position, uri.span(), Some(fix)));
        }
    }
}

fn applicability(meant: &str) -> Applicability {
    let is_about_markup = ["HTML", "XML", "entity", "entities", "escap"]
        .iter()
        .any(|word| meant.contains(word));
    // A bar parts the values of a cell.
    let has_syntax =
        html::tags(meant).next().is_some() || meant.contains("</") || meant.contains('|');
    let is_broken_link = meant.starts_with("http") && meant.contains(char::is_whitespace);
    if is_about_markup || has_syntax || is_broken_link || characters::strays(meant).next().is_some()
    {
        Applicability::Unsafe
    } else {
        Applicability::Safe
    }
}
