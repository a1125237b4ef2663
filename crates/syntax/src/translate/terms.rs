//! The identifiers and concepts that the translated formats share.

use offprint_model::is_uri;
use offprint_vocab::{Concept, Scheme, access, genre};

use crate::{fields, flat};

pub(super) const ORCID: &str = "https://orcid.org/";
pub(super) const ROR: &str = "https://ror.org/";
pub(crate) const COAR_TYPE: &str = "http://purl.org/coar/resource_type/";

/// Who may read a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    Open,
    Restricted,
    Embargoed,
    Closed,
    MetadataOnly,
}

impl Access {
    /// Reads a term of COAR, info:eu-repo or SWAP, by its URI or its label.
    pub(crate) fn named(term: &str) -> Option<Self> {
        let is_vocabulary = term.contains("purl.org/") || term.contains("eu-repo/semantics/");
        let name = match term.trim_end_matches('/').rsplit_once('/') {
            Some((_, name)) if is_vocabulary => name,
            _ => term,
        };
        let names = [
            (Self::Open, "c_abf2", "open access"),
            (Self::Restricted, "c_16ec", "restricted access"),
            (Self::Embargoed, "c_f1cf", "embargoed access"),
            (Self::MetadataOnly, "c_14cb", "metadata only access"),
            (Self::Closed, "closed access", "closed access"),
        ];
        let found = names
            .iter()
            .find(|(_, code, label)| same_letters(code, name) || same_letters(label, name));
        found.map(|(access, ..)| *access)
    }

    pub(super) fn eprint(self) -> &'static str {
        match self {
            Self::Open => access::OPEN_ACCESS.as_str(),
            Self::Restricted => access::RESTRICTED_ACCESS.as_str(),
            Self::Embargoed | Self::Closed | Self::MetadataOnly => access::CLOSED_ACCESS.as_str(),
        }
    }

    pub(crate) fn coar(self) -> &'static str {
        match self {
            Self::Open => "http://purl.org/coar/access_right/c_abf2",
            Self::Restricted => "http://purl.org/coar/access_right/c_16ec",
            Self::Embargoed => "http://purl.org/coar/access_right/c_f1cf",
            Self::Closed | Self::MetadataOnly => "http://purl.org/coar/access_right/c_14cb",
        }
    }
}

/// Whether two texts differ only in letter case, spacing and punctuation.
pub(crate) fn same_letters(one: &str, other: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        let letters = text.chars().filter(|c| c.is_alphanumeric());
        letters.map(|c| c.to_ascii_lowercase())
    }
    letters(one).eq(letters(other))
}

/// COAR's resource types that are one of SWAP's genres.
const GENRES: [(&str, &str); 15] = [
    ("c_18cf", "ScholarlyText"),
    ("c_2f33", "Book"),
    ("c_3248", "BookItem"),
    ("c_ba08", "BookReview"),
    ("c_c94f", "ConferenceItem"),
    ("c_5794", "ConferencePaper"),
    ("c_6670", "ConferencePoster"),
    ("c_3e5a", "JournalItem"),
    ("c_6501", "JournalArticle"),
    ("c_816b", "SubmittedJournalArticle"),
    ("c_998f", "NewsItem"),
    ("c_15cd", "Patent"),
    ("c_93fc", "Report"),
    ("c_46ec", "Thesis"),
    ("c_8042", "WorkingPaper"),
];

/// A COAR resource type and those above it, the nearest first.
pub(crate) fn with_broader(concept: &Concept) -> impl Iterator<Item = &Concept> {
    std::iter::successors(Some(concept), |concept| {
        Scheme::CoarType.get(concept.broader.first()?)
    })
}

/// The URI of the nearest of SWAP's genres.
pub(super) fn genre(concept: &Concept) -> Option<String> {
    let (_, name) = with_broader(concept)
        .find_map(|concept| GENRES.iter().find(|(code, _)| *code == concept.name()))?;
    Some([genre::NS, name].concat())
}

/// The COAR resource type for its URI or label, or for a type of info:eu-repo or SWAP.
pub(crate) fn coar_type(term: &str) -> Option<&'static Concept> {
    let of_code = |code: &str| Scheme::CoarType.get(&[COAR_TYPE, code].concat());
    if let Some(name) = term.strip_prefix(genre::NS) {
        return of_code(GENRES.iter().find(|(_, genre)| *genre == name)?.0);
    }
    match term.trim_start_matches("info:eu-repo/semantics/") {
        "article" => of_code("c_6501"),
        "conferenceObject" => of_code("c_c94f"),
        "contributionToPeriodical" => of_code("c_3e5a"),
        name => Scheme::CoarType
            .get(name)
            .or_else(|| Scheme::CoarType.find(name)),
    }
}

/// The COAR version type for its URI or label, or for a version of info:eu-repo.
pub(crate) fn coar_version(term: &str) -> Option<&'static Concept> {
    let name = match term.trim_start_matches("info:eu-repo/semantics/") {
        "publishedVersion" => "VoR",
        "updatedVersion" => "CVoR",
        name => name,
    };
    Scheme::CoarVersion
        .get(name)
        .or_else(|| Scheme::CoarVersion.find(name))
}

/// The URI of a vocabulary: DCMI's for its name, the one that is given, or one under `local:`.
pub(super) fn scheme(name: &str) -> String {
    match flat::dcmi_scheme(name) {
        Some(uri) => uri,
        None if name.starts_with("http") && is_uri(name) => name.to_owned(),
        None => fields::local(name),
    }
}

/// What is left of an identifier without its scheme, and without one of these sites or labels.
fn bare<'a>(text: &'a str, prefixes: &[&str]) -> &'a str {
    let after = |text: &'a str, prefixes: &[&str]| {
        let rest = prefixes.iter().find_map(|prefix| {
            let (start, rest) = text.split_at_checked(prefix.len())?;
            start.eq_ignore_ascii_case(prefix).then_some(rest)
        });
        rest.unwrap_or(text)
    };
    let text = after(after(text.trim(), &["https://", "http://"]), &["www."]);
    after(text, prefixes).trim_start()
}

/// A link to a DOI or a Handle. One that is a link already has its escapes.
fn resolvable(resolver: &str, name: &str, is_escaped: bool) -> String {
    let mut link = resolver.to_owned();
    for character in name.chars() {
        if "\"<>\\^`{|}[]".contains(character) || !is_escaped && "%#?".contains(character) {
            link.push_str(percent_encoding::percent_encode_byte(character as u8));
        } else {
            link.push(character);
        }
    }
    link
}

/// The prefix of a DOI or a Handle, which is digits and dots before a slash and a suffix.
fn naming_authority(name: &str) -> Option<&str> {
    let (prefix, suffix) = name.split_once('/')?;
    let is_number = prefix.starts_with(|c: char| c.is_ascii_digit())
        && prefix.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    (is_number && !suffix.is_empty() && !suffix.contains(char::is_whitespace)).then_some(prefix)
}

/// A DOI in any of its forms, as a link.
pub(crate) fn doi(text: &str) -> Option<String> {
    let name = bare(text, &["doi.org/", "dx.doi.org/", "doi:", "info:doi/"]);
    let registrant = naming_authority(name)?.strip_prefix("10.")?;
    (registrant.len() >= 4).then(|| resolvable("https://doi.org/", name, text.starts_with("http")))
}

/// A Handle in any of its forms, as a link.
pub(crate) fn handle(text: &str) -> Option<String> {
    let name = bare(text, &["hdl.handle.net/", "hdl:", "info:hdl/"]);
    naming_authority(name)?;
    let is_link = text.starts_with("http");
    (!is_link || text.contains("hdl.handle.net/"))
        .then(|| resolvable("https://hdl.handle.net/", name, is_link))
}

/// Whether a text has the form of a pattern, where 9 is a digit and X a digit or an X.
fn has_form(text: &str, pattern: &str) -> bool {
    let fits = |(byte, wanted): (u8, u8)| match wanted {
        b'9' => byte.is_ascii_digit(),
        b'X' => byte.is_ascii_digit() || byte.eq_ignore_ascii_case(&b'X'),
        _ => byte == wanted,
    };
    text.len() == pattern.len() && text.bytes().zip(pattern.bytes()).all(fits)
}

/// An ORCID, bare or as any link, as its standard link. The checker tests its check digit.
pub(crate) fn orcid(text: &str) -> Option<String> {
    let id = bare(text, &["orcid.org/", "orcid:"]).trim_end_matches('/');
    has_form(id, "0009-9999-9999-999X").then(|| [ORCID, &id.to_ascii_uppercase()].concat())
}

/// An id of the Research Organization Registry, bare or as any link, as its standard link.
pub(crate) fn ror(text: &str) -> Option<String> {
    let id = bare(text, &["ror.org/", "ror:"]).trim_end_matches('/');
    let is_id = id.len() == 9
        && id
            .bytes()
            .all(|b| b.is_ascii_digit() || b.is_ascii_lowercase())
        && id.starts_with('0')
        && has_form(&id[7..], "99");
    // Nine digits are more often a number of another kind.
    let is_sure = text.contains("ror") || id.contains(|c: char| c.is_ascii_lowercase());
    (is_id && is_sure).then(|| [ROR, id].concat())
}

/// An ISSN in the form `1234-5678`.
pub(crate) fn issn(text: &str) -> Option<String> {
    let id = bare(text, &["urn:issn:", "issn:", "issn"]).to_ascii_uppercase();
    if has_form(&id, "9999999X") {
        return Some(format!("{}-{}", &id[..4], &id[4..]));
    }
    has_form(&id, "9999-999X").then_some(id)
}

/// A version of a Creative Commons licence, with `https` and a final slash.
pub(super) fn creative_commons(uri: &str) -> Option<String> {
    let path = bare(uri, &[])
        .strip_prefix("creativecommons.org/")?
        .trim_end_matches('/');
    let (_, version) = path.rsplit_once('/')?;
    has_form(version, "9.9").then(|| format!("https://creativecommons.org/{path}/"))
}

pub(super) fn is_language_tag(text: &str) -> bool {
    let mut subtags = text.split('-');
    let is_code =
        |code: &str| matches!(code.len(), 2 | 3) && code.bytes().all(|b| b.is_ascii_alphabetic());
    let is_subtag =
        |s: &str| matches!(s.len(), 1..=8) && s.bytes().all(|b| b.is_ascii_alphanumeric());
    subtags.next().is_some_and(is_code) && subtags.all(is_subtag)
}

pub(crate) fn is_media_type(text: &str) -> bool {
    const TOP_LEVEL: [&str; 11] = [
        "application",
        "audio",
        "chemical",
        "font",
        "haptics",
        "image",
        "message",
        "model",
        "multipart",
        "text",
        "video",
    ];
    let essence = text.split(';').next().unwrap_or_default().trim_end();
    essence.split_once('/').is_some_and(|(top, subtype)| {
        TOP_LEVEL
            .iter()
            .any(|known| known.eq_ignore_ascii_case(top))
            && subtype.starts_with(|c: char| c.is_ascii_alphanumeric())
            && subtype
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b"!#$&^_.+-".contains(&b))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_become_their_standard_links() {
        for text in [
            "10.5555/a<1>",
            "DOI: 10.5555/a<1>",
            "http://dx.doi.org/10.5555/a%3C1%3E",
        ] {
            assert_eq!(doi(text).unwrap(), "https://doi.org/10.5555/a%3C1%3E");
        }
        assert_eq!(doi("10.5555/a#b").unwrap(), "https://doi.org/10.5555/a%23b");
        assert_eq!(
            ["10.5555/", "10.5/a", "10.5555/a b", "11.5555/a"].map(doi),
            [const { None }; 4]
        );
        assert_eq!(
            handle("hdl:1822/18").unwrap(),
            "https://hdl.handle.net/1822/18"
        );
        assert_eq!(handle("http://192.0.2.1/18"), None);
        let link = "https://orcid.org/0000-0002-1694-233X";
        assert_eq!(orcid("www.orcid.org/0000-0002-1694-233x/").unwrap(), link);
        assert_eq!(ror("02hpadn98").unwrap(), "https://ror.org/02hpadn98");
        assert_eq!(ror("012345678"), None);
        assert_eq!(issn("ISSN 0317847x").unwrap(), "0317-847X");
    }

    #[test]
    fn types_and_rights_are_read_from_each_vocabulary() {
        let thesis = coar_type("info:eu-repo/semantics/doctoralThesis").unwrap();
        assert_eq!(thesis.name(), "c_db06");
        assert_eq!(genre(thesis).unwrap(), "http://purl.org/eprint/type/Thesis");
        assert_eq!(genre(coar_type("dataset").unwrap()), None);
        for (code, name) in GENRES {
            assert_eq!(coar_type(&[genre::NS, name].concat()).unwrap().name(), code);
        }
        assert_eq!(
            coar_version("info:eu-repo/semantics/acceptedVersion")
                .unwrap()
                .label,
            "AM"
        );
        assert_eq!(
            Access::named("info:eu-repo/semantics/openAccess"),
            Some(Access::Open)
        );
        assert_eq!(
            Access::named("https://purl.org/coar/access_right/c_f1cf"),
            Some(Access::Embargoed)
        );
        assert_eq!(Access::named("https://press.example/open-access"), None);
    }
}
