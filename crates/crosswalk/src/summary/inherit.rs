//! What the entities of a work take from one another.

use jiff::civil::Date;
use offprint_model::Description;
use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::later;
use super::identifiers::files;
use super::{Access, Level, Summary};

/// Gives a flat record a copy for each identifier that is plainly the address of a file.
pub(super) fn add_files<'a>(work: &mut Summary<'a>, description: &'a Description) {
    let mut addresses: FxHashSet<_> = work.parts.iter().filter_map(|copy| copy.uri).collect();
    let files = files(description);
    let media_types: FxHashMap<_, _> = files
        .iter()
        .map(|file| (file.address, file.media_type))
        .collect();
    for copy in &mut work.parts {
        copy.format = copy.format.or_else(|| *media_types.get(copy.uri?)?);
    }
    for file in files {
        if addresses.insert(file.address) {
            work.parts.push(Summary {
                level: Level::Copy,
                uri: Some(file.address),
                format: file.media_type,
                ..Summary::default()
            });
        }
    }
    work.identifiers.retain(|id| !addresses.contains(id));
    work.related
        .retain(|named| named.uri.is_none_or(|uri| !addresses.contains(uri)));
}

/// Hands format and access down to the copies, and the facts of its versions up to the work.
pub(super) fn inherit(whole: &mut Summary<'_>) {
    if whole.level == Level::Work && whole.embargo_end.is_some() && !whole.parts.is_empty() {
        whole.access.get_or_insert(Access::Embargoed);
    }
    for (index, part) in whole.parts.iter_mut().enumerate() {
        // Of a further version that is only named, such as the publisher's, no rights are known.
        let is_only_named = part.parts.is_empty() && part.genre.is_none() && part.date.is_none();
        if index > 0 && part.level == Level::Version && is_only_named {
            continue;
        }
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
    (whole.resource_type, whole.genre, whole.date, whole.language) = (
        versions().find_map(|version| version.resource_type),
        versions().find_map(|version| version.genre),
        versions().find_map(|version| version.date),
        versions().find_map(|version| version.language),
    );
    if whole.titles.is_empty() {
        whole.titles.extend(title);
    }
}
