//! What the entities of a work take from one another.

use std::collections::HashSet;

use jiff::civil::Date;

use super::conditions::later;
use super::{Access, Level, Summary};

/// Gives a flat record a copy for each identifier that is plainly the address of a PDF file.
pub(super) fn add_files(work: &mut Summary<'_>) {
    if !work.parts.is_empty() {
        // A flat record that describes its files also lists their addresses.
        let files: HashSet<_> = work.copies().filter_map(|copy| copy.uri).collect();
        work.identifiers.retain(|id| !files.contains(id));
        work.related
            .retain(|named| named.uri.is_none_or(|uri| !files.contains(uri)));
        return;
    }
    let is_file = |id: &mut &str| {
        let extension = id.rsplit_once('.').map(|(_, extension)| extension);
        id.starts_with("http") && extension.is_some_and(|e| e.eq_ignore_ascii_case("pdf"))
    };
    let copy = |uri| Summary {
        level: Level::Copy,
        uri: Some(uri),
        format: Some("application/pdf"),
        ..Summary::default()
    };
    work.parts
        .extend(work.identifiers.extract_if(.., is_file).map(copy));
}

/// Hands format and access down to the copies, and the facts of its versions up to the work.
pub(super) fn inherit(whole: &mut Summary<'_>) {
    if whole.level == Level::Work && whole.embargo_end.is_some() && !whole.parts.is_empty() {
        whole.access.get_or_insert(Access::Embargoed);
    }
    for part in &mut whole.parts {
        part.format = part.format.or(whole.format);
        if part.access.is_none() && part.embargo_end.is_none() {
            part.access = whole.access;
        }
        // An embargo on the whole holds for each part, whatever that says of itself.
        part.embargo_end = later(part.embargo_end, whole.embargo_end);
        part.not_before = part.not_before.max(whole.not_before);
        if part
            .not_before
            .is_some_and(|not_before| not_before.day == Date::MAX)
        {
            part.access = part.access.max(Some(Access::Embargoed));
        }
        if part.level == Level::Copy && part.embargo_end.is_some() {
            // A copy's date is the day on which it becomes public, which need not end an embargo.
            part.access.get_or_insert(Access::Open);
        }
        inherit(part);
    }
    whole.access = whole
        .parts
        .iter()
        .filter_map(|part| part.access)
        .min()
        .or(whole.access);
    if whole.level != Level::Work {
        return;
    }
    let versions = || {
        let others = whole
            .parts
            .iter()
            .filter(|part| part.level == Level::Version);
        [whole, whole.main_version()].into_iter().chain(others)
    };
    let title = versions().find_map(|version| version.titles.first().copied());
    (whole.genre, whole.date, whole.language) = (
        versions().find_map(|version| version.genre),
        versions().find_map(|version| version.date),
        versions().find_map(|version| version.language),
    );
    if whole.titles.is_empty() {
        whole.titles.extend(title);
    }
}
