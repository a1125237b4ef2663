//! Codes and dates in words.

use std::borrow::Cow;

use jiff::civil::Date;
use maud::{Markup, html};
use offprint_crosswalk::summary::{Availability, calendar_date, language_name};
use offprint_repo::Facet;

/// A date in words, or as it is written if it is not certain what it means.
pub(super) fn date(text: &str) -> String {
    let date = calendar_date(text).unwrap_or_default();
    match (date.parse::<Date>(), format!("{date}-01").parse::<Date>()) {
        (Ok(day), _) => day.strftime("%-d %B %Y").to_string(),
        (_, Ok(month)) => month.strftime("%B %Y").to_string(),
        _ => text.to_owned(),
    }
}

pub(super) fn language(code: &str) -> String {
    language_name(code).unwrap_or(code).to_owned()
}

/// A common media type by its everyday name.
pub(super) fn format(media_type: &str) -> &str {
    match media_type {
        "application/pdf" => "PDF",
        "text/html" | "application/xhtml+xml" => "HTML",
        "application/epub+zip" => "EPUB",
        "application/xml" | "text/xml" => "XML",
        "application/postscript" => "PostScript",
        "application/x-tex" | "application/x-latex" => "TeX",
        "application/zip" => "ZIP",
        "text/plain" => "Plain text",
        "application/msword"
        | "application/vnd.openxmlformats-officedocument.wordprocessingml.document" => "Word",
        other => other,
    }
}

/// The short name of a Creative Commons licence from its URI. Any other text stays as it is.
pub(super) fn licence(text: &str) -> Cow<'_, str> {
    let path = text
        .strip_prefix("https://")
        .or(text.strip_prefix("http://"));
    let path = path
        .and_then(|path| path.strip_prefix("creativecommons.org/"))
        .unwrap_or_default();
    match path.split('/').collect::<Vec<_>>()[..] {
        ["licenses", terms, version, ..] => format!("CC {} {version}", terms.to_uppercase()).into(),
        ["publicdomain", "zero", version, ..] => format!("CC0 {version}").into(),
        _ => text.into(),
    }
}

pub(super) fn facet(facet: Facet) -> &'static str {
    match facet {
        Facet::Author => "Author",
        Facet::Subject => "Subject",
        Facet::Journal => "Published in",
        Facet::Funder => "Funder",
        Facet::Type => "Type",
        Facet::Year => "Year",
        Facet::Language => "Language",
        Facet::Access => "Access",
        Facet::Rule => "Rule",
        Facet::Missing => "Without",
    }
}

/// A value of the access facet.
pub(super) fn access(name: &str) -> &'static str {
    match name {
        "open" => "Open access",
        "embargo-ended" => "Embargo ended",
        "embargoed" => "Embargoed",
        "restricted" => "Restricted",
        _ => "Closed",
    }
}

pub(super) fn access_badge(name: &str, suffix: &str) -> Markup {
    html! { span.badge.(name) { (access(name)) (suffix) } }
}

pub(super) fn availability_badge(availability: Availability<'_>) -> Markup {
    match availability {
        Availability::Open => access_badge("open", ""),
        Availability::EmbargoEnded(end) => {
            access_badge("embargo-ended", &format!(" {}", date(end)))
        }
        Availability::Embargoed(Some(end)) => {
            access_badge("embargoed", &format!(" until {}", date(end)))
        }
        Availability::Embargoed(None) => access_badge("embargoed", ""),
        Availability::Restricted => access_badge("restricted", ""),
        Availability::Closed => access_badge("closed", ""),
    }
}

/// The name of the register that an identifier belongs to, or else its host.
pub(super) fn register(address: &str) -> &str {
    match host(address) {
        "orcid.org" => "ORCID",
        "isni.org" => "ISNI",
        "ror.org" => "ROR",
        "viaf.org" => "VIAF",
        host => host,
    }
}

/// The host of an address on the web.
pub(super) fn host(address: &str) -> &str {
    let authority = address.split(['/', '?', '#']).nth(2).unwrap_or(address);
    authority
        .rsplit('@')
        .next()
        .unwrap_or(authority)
        .trim_start_matches("www.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_real_date_is_put_in_words() {
        let dates = [
            "2004-03-09T10:00Z",
            "2004-03",
            "2004",
            "2004-13",
            "2004-0",
            "spring",
        ];
        assert_eq!(
            dates.map(date),
            [
                "9 March 2004",
                "March 2004",
                "2004",
                "2004-13",
                "2004-0",
                "spring"
            ]
        );
    }

    #[test]
    fn a_licence_gets_its_short_name() {
        assert_eq!(
            licence("https://creativecommons.org/licenses/by-sa/4.0/"),
            "CC BY-SA 4.0"
        );
        assert_eq!(
            licence("https://repo.example/licenses/a/b"),
            "https://repo.example/licenses/a/b"
        );
    }
}
