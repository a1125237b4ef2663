//! The URIs of identifiers that are written bare.

use std::borrow::Cow;

use offprint_model::{Applicability, is_uri};

/// The address on the web of an identifier: itself, or that of the DOI, Handle or ORCID
/// that it is.
pub fn web_address(identifier: &str) -> Option<Cow<'_, str>> {
    let after = |prefix: &str| {
        let (start, rest) = identifier.split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then(|| rest.trim_start())
    };
    let doi =
        after("doi:").or(after("info:doi/")).or(after("info:eu-repo/semantics/altIdentifier/doi/"));
    let doi = doi.unwrap_or(identifier);
    let address = if after("http://").or(after("https://")).is_some() {
        Cow::Borrowed(identifier)
    } else if doi.starts_with("10.") && doi.contains('/') {
        let escapes = [('%', "%25"), ('#', "%23"), ('?', "%3F"), ('<', "%3C"), ('>', "%3E")];
        let doi = escapes.iter().fold(doi.to_owned(), |doi, (from, to)| doi.replace(*from, to));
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
pub(crate) fn to_uri(text: &str) -> Option<(String, Applicability)> {
    let text = text.trim();
    let unlabelled = |label: &str| {
        let (start, rest) = text.split_at_checked(label.len())?;
        start.eq_ignore_ascii_case(label).then(|| rest.trim_start_matches([':', ' ']))
    };
    let doi = unlabelled("doi").unwrap_or(text);
    let certain = web_address(doi).or_else(|| web_address(text));
    let certain = certain.filter(|uri| uri != text && !doi.contains(' ')).map(Into::into);
    let certain = certain
        .or_else(|| orcid(unlabelled("orcid").unwrap_or(text)))
        .or_else(|| isbn(unlabelled("isbn").unwrap_or(text)));
    certain.map(|uri| (uri, Applicability::Safe)).or_else(|| handle(text))
}

/// An identifier as a URI, if it is one or certainly stands for one.
pub(crate) fn as_uri(text: &str) -> Option<String> {
    match to_uri(text) {
        Some((uri, Applicability::Safe)) => Some(uri),
        _ => is_uri(text).then(|| text.to_owned()),
    }
}

fn digits(text: &str) -> Option<Vec<u32>> {
    let characters = text.chars().filter(|c| !matches!(c, '-' | ' '));
    characters.map(|c| if c == 'X' { Some(10) } else { c.to_digit(10) }).collect()
}

/// An ISNI has the same digits, but is not written with hyphens and lies outside these blocks.
fn orcid(text: &str) -> Option<String> {
    let in_block = ["0000-0001-", "0000-0002-", "0000-0003-", "0009-"];
    let digits = digits(text).filter(|digits| digits.len() == 16 && text.len() == 19)?;
    let checks = digits.iter().fold(0, |sum, digit| (2 * sum + digit) % 11) == 1;
    let is_orcid = checks && in_block.iter().any(|block| text.starts_with(block));
    is_orcid.then(|| format!("https://orcid.org/{text}"))
}

fn isbn(text: &str) -> Option<String> {
    let digits = digits(text).filter(|d| d.len() == 13 && matches!(d[..3], [9, 7, 8 | 9]))?;
    let sum: u32 = digits.iter().zip([1, 3].iter().cycle()).map(|(d, weight)| d * weight).sum();
    sum.is_multiple_of(10).then(|| format!("urn:isbn:{}", text.replace(['-', ' '], "")))
}

fn handle(text: &str) -> Option<(String, Applicability)> {
    let (prefix, suffix) = text.split_once('/')?;
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let uri = format!("https://hdl.handle.net/{text}");
    if prefix.len() < 4 || !prefix.split('.').all(is_number) || suffix.is_empty() || !is_uri(&uri) {
        return None;
    }
    // 2004/17 is as likely to be the number of a report, and 123456789 is DSpace's placeholder.
    let doubtful = prefix.parse().is_ok_and(|n: u32| (1900..2100).contains(&n) || n == 123_456_789);
    Some((uri, if doubtful { Applicability::Unsafe } else { Applicability::Safe }))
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
            ("0000-0002-1825-0097", "https://orcid.org/0000-0002-1825-0097"),
            ("ISBN 978-3-16-148410-0", "urn:isbn:9783161484100"),
        ] {
            assert_eq!(to_uri(text), Some((uri.into(), Applicability::Safe)));
        }
    }

    #[test]
    fn what_only_looks_like_one_is_left() {
        for text in ["https://doi.org/10.1/a", "0000-0002-1825-0098", "PMC3375583", "10/12", ""] {
            assert_eq!(to_uri(text), None, "{text}");
        }
        assert_eq!(to_uri("2004/17").unwrap().1, Applicability::Unsafe);
    }
}
