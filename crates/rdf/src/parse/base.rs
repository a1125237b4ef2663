//! Relative references in a document that has no base.
//!
//! Every syntax resolves them against one stand-in, so that `a`, `./a` and `b/../a` are the same.
//! What comes out is then written as the shortest reference, under `urn:offprint:relative:`.

use oxiri::Iri;

use crate::iri::RELATIVE;

const SCHEME: &str = "offprint-relative:";
const ROOT: &str = "offprint-relative://!/";
/// The folders of the stand-in, which keep `../a` apart from `a`.
const FOLDERS: &str = "!a/!b/!c/!d/!e/!f/!g/!h/";
const FOLDER_LENGTH: usize = "!a/".len();

pub(super) fn stand_in() -> Iri<String> {
    Iri::parse_unchecked(format!("{ROOT}{FOLDERS}"))
}

/// The IRI that a graph gets for one that may have been resolved against the stand-in.
pub(super) fn without_stand_in(iri: String) -> String {
    let Some(reference) = iri.strip_prefix(SCHEME) else {
        return iri;
    };
    let Some(path) = iri.strip_prefix(ROOT) else {
        return format!("{RELATIVE}{reference}");
    };
    let depth = FOLDERS.len() / FOLDER_LENGTH;
    let kept = (1..=depth)
        .rfind(|kept| path.starts_with(&FOLDERS[..kept * FOLDER_LENGTH]))
        .unwrap_or(0);
    let way = match kept {
        0 => "/".to_owned(),
        _ => "../".repeat(depth - kept),
    };
    format!("{RELATIVE}{way}{}", &path[kept * FOLDER_LENGTH..])
}
