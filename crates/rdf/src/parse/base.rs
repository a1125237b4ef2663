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
/// Its file, which keeps the document `<>` apart from its folder `<./>`.
const FILE: &str = "!";

pub(super) fn stand_in() -> Iri<String> {
    Iri::parse_unchecked(format!("{ROOT}{FOLDERS}{FILE}"))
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
    let rest = &path[kept * FOLDER_LENGTH..];
    let has_no_name = |rest: &str| rest.is_empty() || rest.starts_with(['#', '?']);
    match (depth - kept, rest.strip_prefix(FILE)) {
        (0, Some(after)) if has_no_name(after) => format!("{RELATIVE}{after}"),
        (0, _) if has_no_name(rest) => format!("{RELATIVE}./{rest}"),
        (up, _) if up < depth => format!("{RELATIVE}{}{rest}", "../".repeat(up)),
        _ => format!("{RELATIVE}/{rest}"),
    }
}

/// What the local names of a namespace are put after: with `<./>`, `p:a` is `<a>`.
pub(super) fn stem(namespace: &str) -> &str {
    match namespace.strip_suffix("./") {
        Some(RELATIVE) => RELATIVE,
        _ => namespace,
    }
}
