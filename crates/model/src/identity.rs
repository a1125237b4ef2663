//! Which of its identifiers names a record.

use crate::{Description, DescriptionSet, Value};

const IDENTIFIER: [&str; 2] = [
    "http://purl.org/dc/elements/1.1/identifier",
    "http://purl.org/dc/terms/identifier",
];
/// The encoding scheme of DSpace's `dc.identifier.uri`.
const URI_SCHEME: &str = "http://purl.org/dc/terms/URI";
const FILE_EXTENSIONS: [&str; 12] = [
    "csv", "doc", "docx", "epub", "jpg", "mp3", "mp4", "pdf", "png", "ppt", "pptx", "zip",
];

/// Parts of the paths of pages that many works share.
const SHARED_PAGES: [&str; 10] = [
    "book",
    "books",
    "collection",
    "collections",
    "issue",
    "issues",
    "project",
    "series",
    "toc",
    "volume",
];
/// Parts of the identifiers that servers give out until they have been given a name of their own.
const DEFAULTS: [&str; 4] = [
    "localhost",
    "hdl.handle.net/123456789/",
    "ojs.pkp.sfu.ca",
    "generic.eprints.org",
];

/// What an identifier is. The kinds that most surely name one record and no other come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// A Handle in `dc.identifier.uri`.
    OwnHandle,
    /// Another address in that field.
    OwnAddress,
    Handle,
    /// An address with a number in it, or a persistent name such as a URN:NBN.
    Item,
    File,
    /// Chapters share it with their book, and versions with each other.
    Doi,
    /// The address of an issue or a book, or one without a number, which may be a whole site's.
    Site,
    Isbn,
}

impl Kind {
    /// `None` for what names a serial, a person or an organisation, and so never a record.
    fn of(uri: &str, is_own: bool) -> Option<Self> {
        let uri = uri.to_ascii_lowercase();
        let name = uri
            .strip_prefix("urn:")
            .or(uri.strip_prefix("info:"))
            .unwrap_or(&uri);
        let address = uri
            .split_once("://")
            .map(|(_, rest)| rest.trim_start_matches("www."));
        let (host, path) = address.map_or(("", ""), |a| a.split_once('/').unwrap_or((a, "")));
        let scheme = name.split([':', '/']).next().unwrap_or_default();

        let is_serial = scheme.contains("issn") || host == "portal.issn.org";
        if is_serial || matches!(host, "orcid.org" | "ror.org") || scheme == "orcid" {
            return None;
        }
        let is_handle = scheme == "hdl"
            || host == "hdl.handle.net"
            || path.split('/').any(|segment| segment == "handle");
        let extension = path
            .split('?')
            .next()
            .and_then(|path| path.rsplit_once('.'));
        let is_file = extension.is_some_and(|(_, extension)| FILE_EXTENSIONS.contains(&extension))
            || path.contains("bitstream");
        Some(
            if scheme == "doi" || host.ends_with("doi.org") || path.starts_with("10.") {
                Self::Doi
            } else if scheme.contains("isbn") {
                Self::Isbn
            } else if is_file {
                Self::File
            } else if is_handle {
                if is_own {
                    Self::OwnHandle
                } else {
                    Self::Handle
                }
            } else if is_own {
                Self::OwnAddress
            } else if path
                .split('/')
                .any(|segment| SHARED_PAGES.contains(&segment))
            {
                Self::Site
            } else if address.is_none() || path.contains(|c: char| c.is_ascii_digit()) {
                Self::Item
            } else {
                Self::Site
            },
        )
    }
}

/// The URI of the main description, else the best of its identifiers, whatever their order.
pub(crate) fn uri(set: &DescriptionSet) -> Option<&str> {
    let main = &set.descriptions[set.main()?];
    if let Some(uri) = main.uri.as_deref().filter(|uri| is_uri(uri)) {
        return Some(uri);
    }
    let best = ranked_identifiers(main).min();
    best.map(|(_, uri)| uri)
}

/// The identifiers that could name a record in place of a merely likely one, the best first. There
/// are none if it has a URI or an address that is surely its own.
pub fn fallback_identifiers(set: &DescriptionSet) -> Vec<&str> {
    let main = set
        .main()
        .map(|main| &set.descriptions[main])
        .filter(|main| main.uri.is_none());
    let mut identifiers: Vec<_> = main.into_iter().flat_map(ranked_identifiers).collect();
    identifiers.sort_unstable();
    if identifiers
        .first()
        .is_some_and(|(kind, _)| *kind <= Kind::Handle)
    {
        return Vec::new();
    }
    let lasting = identifiers
        .into_iter()
        .filter(|(kind, _)| *kind != Kind::File);
    lasting.map(|(_, uri)| uri).collect()
}

/// The identifiers that may be the address which the repository gave a resource, the best first.
#[doc(hidden)]
pub fn own_addresses(description: &Description) -> Vec<&str> {
    let mut identifiers: Vec<_> = ranked_identifiers(description).collect();
    identifiers.sort_unstable();
    let is_own = |(kind, uri): &(Kind, &str)| {
        *kind <= Kind::Item || *kind == Kind::Site && ends_in_title(uri)
    };
    let own = identifiers.into_iter().filter(is_own);
    own.filter(|(_, uri)| !uri.contains("localhost"))
        .map(|(_, uri)| uri)
        .collect()
}

/// Whether an address ends in many words, as those do that are made of a title.
fn ends_in_title(address: &str) -> bool {
    let last = address.trim_end_matches('/').rsplit('/').next();
    last.is_some_and(|segment| segment.matches('-').count() >= 3)
}

fn ranked_identifiers(description: &Description) -> impl Iterator<Item = (Kind, &str)> {
    let statements = description.statements.iter();
    let identifiers = statements.filter(|s| IDENTIFIER.contains(&s.property.as_str()));
    identifiers.filter_map(|statement| ranked(&statement.value))
}

fn ranked(value: &Value) -> Option<(Kind, &str)> {
    let uri = value.uri().or(value.text()).filter(|uri| is_uri(uri))?;
    let is_own = value
        .strings()
        .iter()
        .any(|string| string.scheme.as_deref() == Some(URI_SCHEME));
    Some((Kind::of(uri, is_own)?, uri))
}

/// Whether different works are known to carry an identifier like this: a DOI, an ISBN, the address
/// of a site, or what a repository gives out until it has been given a name of its own.
pub fn may_be_shared(id: &str) -> bool {
    let is_default = DEFAULTS.iter().any(|part| id.contains(part));
    is_default || Kind::of(id, false).is_none_or(|kind| kind >= Kind::Doi)
}

/// Whether `text` is an absolute URI, or an IRI, with something after its scheme.
pub fn is_uri(text: &str) -> bool {
    oxiri::Iri::parse(text).is_ok_and(|iri| iri.scheme().len() + 1 < text.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Statement, ValueString};

    /// An identifier that starts with `!` stands in `dc.identifier.uri`.
    fn chosen(identifiers: &[&str]) -> Option<String> {
        let statement = |id: &&str| match id.strip_prefix('!') {
            Some(own) => {
                Statement::new(IDENTIFIER[0], ValueString::new(own).with_scheme(URI_SCHEME))
            }
            None => Statement::literal(IDENTIFIER[0], *id),
        };
        let statements = identifiers.iter().map(statement).collect();
        let set = DescriptionSet::new(vec![Description {
            statements,
            ..Description::default()
        }]);
        uri(&set).map(str::to_owned)
    }

    #[test]
    fn the_better_identifier_wins_in_either_order() {
        for [better, worse] in [
            [
                "!https://repo.example/handle/1/2",
                "https://doi.org/10.5555/book",
            ],
            [
                "!https://repo.example/items/a",
                "!http://dx.doi.org/10.5555/book",
            ],
            ["!https://repo.example/items/a", "http://hdl.handle.net/1/2"],
            ["!https://hdl.handle.net/9/2", "!https://a.example/7"],
            ["hdl:1/2", "doi:10.5555/book"],
            [
                "https://repo.example/12/",
                "https://repo.example/12/1/a.pdf",
            ],
            ["https://repo.example/12/1/a.pdf", "info:doi/10.5555/book"],
            ["urn:nbn:fi-fe1", "urn:isbn:9780000000002"],
            ["https://doi.org/10.5555/a", "https://a-journal.example/"],
            ["https://doi.org/10.5555/a", "ISBN:9780000000002"],
            ["https://a.example/1", "https://b.example/1"],
        ] {
            let expected = Some(better.trim_start_matches('!'));
            assert_eq!(chosen(&[better, worse]).as_deref(), expected);
            assert_eq!(chosen(&[worse, better]).as_deref(), expected);
        }
    }

    #[test]
    fn a_journal_or_a_person_never_names_a_record() {
        let others = [
            "ISSN:0317-8471",
            "urn:issn:0317-8471",
            "https://orcid.org/0000-0002-1825-0097",
        ];
        assert_eq!(chosen(&others), None);
    }
}
