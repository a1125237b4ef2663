//! The standard form of dates, languages and identifiers, from the forms that people write.
//!
//! Rules, fixes and crosswalks all read values through these modules, and so agree on their meaning.

pub mod access;
pub mod check_digit;
pub mod concept;
pub mod date;
pub mod doi;
pub(crate) mod field;
pub mod flaw;
pub mod handle;
pub mod identifier;
pub mod language;
pub mod licence;
pub mod list;
pub mod organization;
pub mod placeholder;
pub mod text;

/// What follows the first of these labels that a text starts with, in any letter case.
pub(crate) fn after_label<'a>(text: &'a str, labels: &[&str]) -> Option<&'a str> {
    labels.iter().find_map(|label| {
        let (start, rest) = text.split_at_checked(label.len())?;
        start.eq_ignore_ascii_case(label).then_some(rest)
    })
}

/// What follows one of these hosts in an `http` or `https` address.
fn after_host<'a>(text: &'a str, hosts: &[&str]) -> Option<&'a str> {
    after_label(after_label(text, &["https://", "http://"])?, hosts)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The end of a URI or a whole label, in lower case and without anything but letters and digits.
pub fn key(term: &str) -> String {
    let is_uri = term.contains("://") || term.starts_with("info:");
    let name = if is_uri {
        term.trim_end_matches('/').rsplit('/').next()
    } else {
        None
    };
    fold(name.unwrap_or(term))
}

/// A text in lower case, without anything but letters and digits.
pub(crate) fn fold(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}
