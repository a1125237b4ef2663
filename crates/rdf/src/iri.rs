//! Valid IRIs and language tags from whatever a record holds.

use std::borrow::Cow;
use std::fmt::Write;

use oxilangtag::LanguageTag;
use oxiri::Iri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// The namespace of references that have no base to be resolved against.
pub(crate) const RELATIVE: &str = "urn:offprint:relative:";

/// Everything but RFC 3986's unreserved characters.
pub(crate) const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The bytes that may stand anywhere in a path, a query or a fragment.
const PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let allowed =
        b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~!$&'()*+,;=:@/?";
    let mut index = 0;
    while index < allowed.len() {
        table[allowed[index] as usize] = true;
        index += 1;
    }
    table
};

/// How much each byte after `http://` speaks for a full parse. One `#` is not enough.
const ODDNESS: [u8; 256] = {
    let mut table = [2; 256];
    let mut byte = 0;
    while byte < table.len() {
        if PLAIN[byte] && byte != b':' as usize && byte != b'@' as usize {
            table[byte] = 0;
        }
        byte += 1;
    }
    table[b'#' as usize] = 1;
    table
};

/// The IRI that stands for a URI in RDF.
///
/// A valid one is unchanged. Otherwise the characters at fault are percent-encoded, and a
/// relative reference goes under `urn:offprint:relative:`.
///
/// ```
/// assert_eq!(offprint_rdf::to_iri("http://a.example/my file"), "http://a.example/my%20file");
/// assert_eq!(offprint_rdf::to_iri("TEACHER"), "urn:offprint:relative:TEACHER");
/// ```
pub fn to_iri(uri: &str) -> Cow<'_, str> {
    if is_plain(uri) || Iri::parse(uri).is_ok() {
        return Cow::Borrowed(uri);
    }
    let fixed = encode(if has_scheme(uri) { "" } else { RELATIVE }, uri);
    // What is left is a broken authority, such as a port that is no number.
    Cow::Owned(if Iri::parse(fixed.as_str()).is_ok() {
        fixed
    } else {
        encode(RELATIVE, uri)
    })
}

/// Why an IRI is ill-formed, if it is.
pub(crate) fn fault(iri: &str) -> Option<String> {
    if is_plain(iri) {
        return None;
    }
    let mut reason = Iri::parse(iri).err()?.to_string();
    if let Some(first) = reason.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    Some(reason)
}

/// The name of a record in URLs and file names: 20 hexadecimal digits that depend only on `id`.
pub fn slug(id: &str) -> String {
    format!("{:020x}", xxhash_rust::xxh3::xxh3_128(id.as_bytes()) >> 48)
}

pub(crate) fn has_scheme(reference: &str) -> bool {
    let in_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    let bytes = reference.as_bytes();
    bytes.first().is_some_and(u8::is_ascii_alphabetic)
        && bytes.iter().find(|byte| !in_scheme(byte)) == Some(&b':')
}

/// Recognises nearly all IRIs of real records, several times faster than a full parse.
fn is_plain(iri: &str) -> bool {
    let rest = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"))
        .or_else(|| iri.strip_prefix(offprint_vocab::local::NS));
    rest.is_some_and(|rest| {
        let weights = rest
            .bytes()
            .map(|byte| usize::from(ODDNESS[usize::from(byte)]));
        weights.sum::<usize>() <= 1
    })
}

fn encode(prefix: &str, uri: &str) -> String {
    let mut iri = prefix.to_owned();
    let first_hash = uri.find('#');
    for (at, character) in uri.char_indices() {
        let escape = || uri.as_bytes().get(at + 1..at + 3);
        let keep = match character {
            '#' => first_hash == Some(at),
            '%' => escape().is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)),
            '\u{a0}'..='\u{d7ff}' => true,
            _ => character.is_ascii() && PLAIN[character as usize],
        };
        if keep {
            iri.push(character);
        } else {
            iri.extend(utf8_percent_encode(
                character.encode_utf8(&mut [0; 4]),
                RESERVED,
            ));
        }
    }
    iri
}

/// A well-formed tag in lower case. One that is beyond fixing is kept as a private-use subtag.
pub(crate) fn to_language_tag(tag: &str) -> Cow<'_, str> {
    if matches!(tag.len(), 2 | 3) && tag.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return Cow::Borrowed(tag);
    }
    let lower = tag.trim().to_ascii_lowercase().replace('_', "-");
    if LanguageTag::parse(lower.as_str()).is_ok() {
        return Cow::Owned(lower);
    }
    let mut private = String::from("und");
    let words = lower.split(|c: char| !c.is_ascii_alphanumeric());
    for (index, chunk) in words.flat_map(|word| word.as_bytes().chunks(8)).enumerate() {
        let marker = if index == 0 { "-x" } else { "" };
        _ = write!(private, "{marker}-{}", String::from_utf8_lossy(chunk));
    }
    Cow::Owned(private)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(random: &mut fastrand::Rng) -> String {
        let parts = [
            "http://", "a", ":", "/", "#", "%", "4", " ", "[", "]", "@", "é", "\u{ffff}", "_",
        ];
        (0..random.usize(..8))
            .map(|_| parts[random.usize(..parts.len())])
            .collect()
    }

    #[test]
    fn any_text_gives_a_valid_iri_and_a_valid_tag() {
        let mut random = fastrand::Rng::with_seed(1);
        for text in (0..20_000).map(|_| noise(&mut random)) {
            assert!(Iri::parse(to_iri(&text)).is_ok(), "{text}");
            assert!(LanguageTag::parse(to_language_tag(&text)).is_ok(), "{text}");
        }
    }

    #[test]
    fn fixing_changes_only_what_is_wrong() {
        assert_eq!(
            to_iri("http://a.example/é%20b c#d#"),
            "http://a.example/é%20b%20c#d%23"
        );
        assert_eq!(to_language_tag("en_GB"), "en-gb");
        assert_eq!(to_language_tag("Old English!"), "und-x-old-english");
    }
}
