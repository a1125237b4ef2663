//! What the identifiers of a flat record name: the record's page, the publication, and its files.

use std::borrow::Cow;

use offprint_check::values::doi::Doi;
use offprint_check::values::identifier::may_resolve;
use offprint_model::{Description, Statement, own_addresses};
use rustc_hash::FxHashSet;

use super::address::doi_link;
use super::link_address;
use super::values::{field, name, text, uri};

/// The extensions of files that repositories hold.
#[rustfmt::skip]
const EXTENSIONS: [&str; 22] = [
    "csv", "doc", "docx", "epub", "jpeg", "jpg", "mov", "mp3", "mp4", "odt", "pdf", "png", "ppt",
    "pptx", "ps", "rtf", "tif", "tiff", "wav", "xls", "xlsx", "zip",
];
/// The folders from which repositories serve files.
const FOLDERS: [&str; 5] = ["bitstream", "bitstreams", "download", "file", "retrieve"];
/// Parts of the addresses of what a repository makes from a file, or keeps beside it.
const DERIVED: [&str; 7] = [
    ".pdf.jpg",
    ".pdf.txt",
    ".jpg.jpg",
    "/license",
    "thumbnail",
    "/preview.",
    "/indexcodes",
];

/// A file whose address a record gives among its identifiers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct File<'a> {
    /// The position of the statement.
    pub(crate) position: usize,
    pub(crate) address: &'a str,
    pub(crate) media_type: Option<&'a str>,
}

/// The files of a flat record. One without an extension has the record's media type, if that has
/// just one.
pub(crate) fn files(description: &Description) -> Vec<File<'_>> {
    let mut files: Vec<File<'_>> = Vec::new();
    for (position, statement) in description.statements.iter().enumerate() {
        let is_copy = |address: &&str| match name(statement) {
            Some("identifier") => is_file(address) && !is_derived(address),
            Some("url") => address.starts_with("http"),
            _ => false,
        };
        files.extend(term(statement).filter(is_copy).map(|address| File {
            position,
            address,
            media_type: extension(address).and_then(|e| mime_guess::from_ext(e).first_raw()),
        }));
    }
    // A picture beside a text is its cover.
    let is_picture = |media_type: &str| media_type.starts_with("image/");
    if files
        .iter()
        .any(|file| file.media_type.is_some_and(is_picture))
    {
        let stated = media_types(description);
        if !stated.is_empty() && !stated.into_iter().any(is_picture) {
            files.retain(|file| !file.media_type.is_some_and(is_picture));
        }
    }
    if files.iter().any(|file| file.media_type.is_none())
        && let [only] = media_types(description)[..]
        && only != "text/html"
    {
        for file in &mut files {
            file.media_type.get_or_insert(only);
        }
    }
    files
}

/// The different media types among the formats of a record.
pub(crate) fn media_types(description: &Description) -> Vec<&str> {
    let mut types: Vec<_> = values_of(description, "format")
        .filter(|f| is_media_type(f))
        .collect();
    types.sort_unstable();
    types.dedup();
    types
}

pub(crate) fn is_media_type(format: &str) -> bool {
    const KINDS: [&str; 7] = [
        "application",
        "audio",
        "image",
        "model",
        "multipart",
        "text",
        "video",
    ];
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    format.split_once('/').is_some_and(|(kind, subtype)| {
        KINDS.contains(&kind) && !subtype.is_empty() && subtype.chars().all(is_in_name)
    })
}

/// Whether an address is that of a file, by its extension or by where repositories keep files.
pub(super) fn is_file(address: &str) -> bool {
    let Some(path) = path(address).filter(|_| Doi::read(address).is_none()) else {
        return false;
    };
    let is_in_folder = path.split('/').any(|segment| FOLDERS.contains(&segment));
    is_in_folder || path.ends_with("viewcontent.cgi") || extension(address).is_some()
}

fn is_derived(address: &str) -> bool {
    let address = address.to_ascii_lowercase();
    DERIVED.iter().any(|part| address.contains(part))
}

fn path(address: &str) -> Option<&str> {
    let (_, rest) = address
        .split_once("://")
        .filter(|(scheme, _)| scheme.len() <= 5)?;
    rest.split_once('/')?.1.split(['?', '#', ';']).next()
}

fn extension(address: &str) -> Option<&'static str> {
    let (_, extension) = path(address)?.rsplit_once('.')?;
    EXTENSIONS
        .into_iter()
        .find(|known| known.eq_ignore_ascii_case(extension))
}

/// The address that the repository gave the record, if no other record can have the same.
pub(crate) fn record_address(description: &Description) -> Option<Cow<'_, str>> {
    let stated = description
        .uri
        .as_deref()
        .filter(|uri| Doi::read(uri).is_none());
    if let Some(uri) = stated.filter(|uri| offprint_model::is_uri(uri) && !is_file(uri)) {
        return Some(uri.into());
    }
    let files: FxHashSet<_> = values_of(description, "url").collect();
    let own = own_addresses(description)
        .into_iter()
        .filter(|id| !files.contains(id));
    let mut candidates = thesis_page(description)
        .or_else(|| eprints_page(description))
        .into_iter()
        .chain(own);
    candidates.find_map(|id| link_address(id).filter(|link| may_resolve(link) && !is_file(link)))
}

/// EPrints gives the record's page as a relation, and no identifier but those of files. Unless the
/// page is the first relation, only EPrints' word for peer review shows where the record is from.
pub(crate) fn eprints_page(description: &Description) -> Option<&str> {
    let is_page = |address: &&str| {
        let number = path(address)
            .and_then(|path| path.strip_suffix('/'))
            .unwrap_or_default();
        let number = number.strip_prefix("id/eprint/").unwrap_or(number);
        !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
    };
    let mut relations = values_of(description, "relation");
    let first = relations.next()?;
    let has_review_status = || values_of(description, "type").any(|t| t.ends_with("PeerReviewed"));
    let last = || {
        relations
            .filter(is_page)
            .last()
            .filter(|_| has_review_status())
    };
    let page = Some(first).filter(is_page).or_else(last)?;
    let has_handle = values_of(description, "identifier").any(|id| id.contains("handle"));
    (!has_handle).then_some(page)
}

/// `UKETD_DC` gives the record's page as what refers to the thesis.
pub(super) fn thesis_page(description: &Description) -> Option<&str> {
    let page = values_of(description, "isReferencedBy").find(|page| page.starts_with("http"))?;
    let mut statements = description.statements.iter();
    statements
        .any(|s| {
            s.property
                .starts_with("http://naca.central.cranfield.ac.uk/")
        })
        .then_some(page)
}

/// The DOI of the publication, as it is written, if the record has just one.
pub(crate) fn own_doi(description: &Description) -> Option<&str> {
    let is_from_eprints = eprints_page(description).is_some();
    let holds_own = |statement: &&Statement| match name(statement) {
        Some(name) => matches!(name, "identifier" | "doi") || name == "relation" && is_from_eprints,
        None => field(statement).is_some_and(|field| is_doi_field(&field)),
    };
    // RIOXX tells the publisher's DOI from that of the deposit.
    let has_other_version = values_of(description, "hasVersion").next().is_some();
    let of_publisher =
        values_of(description, "doi").find(|doi| has_other_version && doi_link(doi).is_some());
    if of_publisher.is_some() {
        return of_publisher;
    }
    let stated = description
        .statements
        .iter()
        .filter(holds_own)
        .filter_map(term);
    let identifiers = description.uri.as_deref().into_iter().chain(stated);
    let mut dois = identifiers.filter_map(|id| Some((id, doi_link(id)?)));
    let (first, link) = dois.next()?;
    dois.all(|(_, other)| other.eq_ignore_ascii_case(&link))
        .then_some(first)
}

fn is_doi_field(field: &str) -> bool {
    field == "doi" || field.ends_with("identifierdoi") || field.ends_with("versionofrecord")
}

fn values_of<'a>(description: &'a Description, wanted: &str) -> impl Iterator<Item = &'a str> {
    let statements = description.statements.iter();
    statements
        .filter(move |s| s.property.ends_with(wanted) && name(s) == Some(wanted))
        .filter_map(term)
}

fn term(statement: &Statement) -> Option<&str> {
    uri(&statement.value).or(text(&statement.value))
}
