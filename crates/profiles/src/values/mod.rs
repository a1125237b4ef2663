//! The standard form of dates, languages and identifiers, from the forms that people write.

pub(crate) mod check_digit;
pub(crate) mod date;
pub(crate) mod doi;
pub(crate) mod flaw;
pub(crate) mod handle;
pub(crate) mod identifier;
pub(crate) mod language;

/// What follows the first of these labels that a text starts with, in any letter case.
fn after_label<'a>(text: &'a str, labels: &[&str]) -> Option<&'a str> {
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
