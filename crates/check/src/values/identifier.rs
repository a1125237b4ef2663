//! The URIs of identifiers that are written bare.

use std::borrow::Cow;

use offprint_model::{Applicability, is_uri};

use super::check_digit::Number;
use super::doi::Doi;
use super::flaw::{BadIdentifier, is_invisible};
use super::handle::Handle;

/// The address on the web of an identifier: itself, or that of the DOI, Handle or ORCID
/// that it is.
pub fn web_address(identifier: &str) -> Option<Cow<'_, str>> {
    let after = |prefix: &str| {
        let (start, rest) = identifier.split_at_checked(prefix.len())?;
        start
            .eq_ignore_ascii_case(prefix)
            .then(|| rest.trim_start())
    };
    let doi = after("doi:")
        .or(after("info:doi/"))
        .or(after("info:eu-repo/semantics/altIdentifier/doi/"));
    let doi = doi.unwrap_or(identifier);
    let address = if after("http://").or(after("https://")).is_some() {
        Cow::Borrowed(identifier)
    } else if doi.starts_with("10.") && doi.contains('/') {
        let escapes = [
            ('%', "%25"),
            ('#', "%23"),
            ('?', "%3F"),
            ('<', "%3C"),
            ('>', "%3E"),
        ];
        let doi = escapes
            .iter()
            .fold(doi.to_owned(), |doi, (from, to)| doi.replace(*from, to));
        Cow::Owned(format!("https://doi.org/{doi}"))
    } else if let Some(address) = orcid(identifier) {
        Cow::Owned(address)
    } else {
        Cow::Owned(format!("https://hdl.handle.net/{}", after("hdl:")?))
    };
    is_uri(&address).then_some(address)
}

/// The URI of a DOI, a Handle, an ORCID or an ISBN that is not written as a link, and how sure
/// it is that the text is one.
pub fn to_uri(text: &str) -> Option<(String, Applicability)> {
    let text = text.trim();
    if let Some(doi) = Doi::read(text) {
        return doi.link().filter(|_| !doi.is_link());
    }
    if let Some(handle) = Handle::labelled(text).or_else(|| Handle::bare(text)) {
        return handle.link().filter(|_| !handle.is_link());
    }
    let number = Number::labelled(text).or_else(|| Number::bare(text))?;
    number
        .uri()
        .filter(|uri| uri != text)
        .map(|uri| (uri, Applicability::Safe))
}

/// An identifier as a URI, if it is one or certainly stands for one.
pub fn as_uri(text: &str) -> Option<String> {
    match to_uri(text) {
        Some((uri, Applicability::Safe)) => Some(uri),
        _ => is_uri(text).then(|| text.to_owned()),
    }
}

/// Whether nothing shows that a link would lead nowhere.
pub fn may_resolve(uri: &str) -> bool {
    !uri.contains(is_invisible) && BadIdentifier::find(uri).is_none()
}

/// The link that a faulty `http` or `https` address stands for, given with its faults
/// percent-encoded, and how surely.
pub fn encoded_link(written: &str, encoded: String) -> Option<(String, Applicability)> {
    if let Some(bad) = BadIdentifier::find(written) {
        return bad.meant;
    }
    // A space or a percent sign belongs in the name of a file. Elsewhere it more likely starts a
    // remark, a second address or a placeholder.
    let path = written.splitn(4, '/').nth(3).unwrap_or_default();
    let is_file = mime_guess::from_path(path).first_raw().is_some() && !path.contains("://");
    let has_plain_host = !written[..written.len() - path.len()].contains(char::is_whitespace);
    let is_plain = !written.contains(|c: char| c.is_whitespace() || c == '%');
    let is_sure = (is_plain || is_file && has_plain_host) && may_resolve(written);
    Some((
        encoded,
        if is_sure {
            Applicability::Safe
        } else {
            Applicability::Unsafe
        },
    ))
}

fn orcid(text: &str) -> Option<String> {
    Number::bare(text)?
        .uri()
        .filter(|uri| uri.starts_with("https:"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_identifiers_get_their_uris() {
        for (text, uri) in [
            ("10.1234/a<b>", "https://doi.org/10.1234/a%3Cb%3E"),
            ("DOI: 10.1234/ab", "https://doi.org/10.1234/ab"),
            ("hdl:1842/39891", "https://hdl.handle.net/1842/39891"),
            ("20.500.1/7", "https://hdl.handle.net/20.500.1/7"),
            (
                "0000-0002-1825-0097",
                "https://orcid.org/0000-0002-1825-0097",
            ),
            ("ISBN 978-3-16-148410-0", "urn:isbn:9783161484100"),
        ] {
            assert_eq!(to_uri(text), Some((uri.into(), Applicability::Safe)));
        }
    }

    #[test]
    fn what_only_looks_like_one_is_left() {
        for text in [
            "https://doi.org/10.1/a",
            "0000-0002-1825-0098",
            "PMC3375583",
            "10/12",
            "",
        ] {
            assert_eq!(to_uri(text), None, "{text}");
        }
        for text in ["2004/17", "4711/08", "hdl:1842/39891.", "10.1234/café"] {
            assert_eq!(to_uri(text).unwrap().1, Applicability::Unsafe, "{text}");
        }
    }

    #[test]
    fn no_link_is_made_that_cannot_resolve() {
        for text in [
            "hdl:123456789/12",
            "123456789/12",
            "hdl:none",
            "hdl:1842/",
            "hdl:1842/%id",
            "0000-0001-2103-2683",
            "979-0-2600-0043-8",
            "978-3-16-148410-X",
        ] {
            assert_eq!(to_uri(text), None, "{text}");
        }
    }
}
