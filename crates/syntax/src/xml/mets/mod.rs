//! The rights section of a METS document, which says who may read each file of a deposit.
//!
//! It stands outside the record, so it is added once the record has been read and named.

mod attach;
mod rights;

use std::collections::{HashMap, HashSet};

use offprint_model::{Entry, Text};

use self::rights::Rights;
use super::lexer::{self, Stop, Token, split_name};
use super::node::Node;
use super::tree::{Scope, Tree};
use crate::faults::{Collector, Faults};
use crate::window::Window;

/// A file of the deposit, and the rights that hold for it.
struct File {
    address: Option<Text>,
    media_type: Option<Text>,
    rights: Rights,
}

/// Whether the `<mets>` that starts at an offset is well-formed and states rights, so that it must
/// be read as a whole. The window grows to hold it.
pub(super) fn states_rights(window: &mut Window<'_>, start: usize, scope: &Scope) -> bool {
    let Some(end) = end_with_rights(window, start) else {
        return false;
    };
    let mut tree = Tree::new(&window.text()[start..end], scope);
    tree.parse(&mut Faults::default()).is_ok() && tree.nodes().any(is_read)
}

/// The end of the next tag called `mets`, if a rights section comes before it.
fn end_with_rights(window: &mut Window<'_>, start: usize) -> Option<usize> {
    let mut attributes = Vec::new();
    let mut has_rights = false;
    let mut at = start;
    loop {
        let (token, end) = match lexer::token(window.text(), at, &mut attributes) {
            Err(Stop::Cut) if window.grow() => continue,
            other => other.ok()?,
        };
        if let Token::Start { name, .. } | Token::End { name } = token {
            match split_name(&window.text()[name]).1 {
                "mets" if at > start => return has_rights.then_some(end),
                "rightsMD" => has_rights = true,
                _ => {}
            }
        }
        at = end;
    }
}

/// Whether an element is a rights section that says something about access.
pub(super) fn is_read(node: Node<'_>) -> bool {
    node.local() == "rightsMD" && !rights::read(node, &mut Faults::default()).is_empty()
}

/// Gives the records in each METS document the rights of its files.
pub(super) fn add_rights(root: Node<'_>, out: &mut Collector<'_>) {
    let is_mets = |node: &Node<'_>| node.local() == "mets";
    let documents: Vec<_> = if is_mets(&root) {
        vec![root]
    } else {
        root.outermost(is_mets).collect()
    };
    for mets in documents {
        let files = files(mets, &mut out.faults);
        for record in out.entries.iter_mut().filter_map(Entry::as_record_mut) {
            if record
                .set
                .span
                .range()
                .is_some_and(|range| mets.range().contains(&range.start))
            {
                attach::add(&mut record.set, &files);
            }
        }
    }
}

/// The rights of a document, under each name by which a file may refer to them.
#[derive(Default)]
struct Sections {
    /// Those that name their file: by its id, its address, or the id of its `<div>`.
    by_subject: HashMap<String, Rights>,
    /// Those that an `ADMID` may name: by the id of their `<rightsMD>` or `<amdSec>`.
    by_id: HashMap<String, Rights>,
}

/// The files that have rights. A restriction that belongs to no one file holds for all that have
/// none of their own, but a deposit that is open as a whole does not make a file so.
fn files(mets: Node<'_>, faults: &mut Faults) -> Vec<File> {
    let named = |local: &'static str| mets.subtree().filter(move |node| node.local() == local);
    let mut divisions: HashMap<String, Vec<Node<'_>>> = HashMap::new();
    for pointer in named("fptr") {
        if let Some(file) = pointer.attribute("FILEID") {
            let own = pointer
                .parent()
                .filter(|div| div.attribute("DMDID").is_none());
            divisions.entry(file.to_string()).or_default().extend(own);
        }
    }
    let holders = |file| {
        let own = Node::attribute(file, "ID").and_then(|id| divisions.get(id.as_str()));
        [file].into_iter().chain(own.into_iter().flatten().copied())
    };
    let all_files = || {
        named("fileSec")
            .flat_map(Node::subtree)
            .filter(|node| node.local() == "file")
    };
    let all_holders = || all_files().flat_map(holders);
    let subjects: HashSet<_> = all_holders().flat_map(names).collect();
    let referred: HashSet<_> = all_holders().flat_map(references).collect();

    let mut sections = Sections::default();
    let mut general = Rights::default();
    for section in named("rightsMD") {
        let ids =
            [Some(section), section.parent()].map(|node| Some(node?.attribute("ID")?.to_string()));
        for (subject, rights) in rights::read(section, faults) {
            if let Some(subject) = subject.filter(|subject| subjects.contains(subject)) {
                sections.by_subject.entry(subject).or_default().add(&rights);
            } else if ids.iter().flatten().any(|id| referred.contains(id)) {
                for id in ids.iter().flatten() {
                    sections.by_id.entry(id.clone()).or_default().add(&rights);
                }
            } else if rights.restricts() {
                general.add(&rights);
            }
        }
    }

    let mut files = Vec::new();
    for file in all_files().filter(|file| is_content(*file)) {
        let mut rights = Rights::default();
        for holder in holders(file) {
            let by_subject = names(holder).filter_map(|name| sections.by_subject.get(&name));
            let by_id = references(holder)
                .into_iter()
                .filter_map(|id| sections.by_id.get(&id));
            by_subject
                .chain(by_id)
                .for_each(|stated| rights.add(stated));
        }
        if rights.is_empty() {
            rights = general.clone();
        }
        files.push(File {
            address: address(file),
            media_type: file.attribute("MIMETYPE"),
            rights,
        });
    }
    if files.is_empty() {
        files.push(File {
            address: None,
            media_type: None,
            rights: general,
        });
    }
    files.retain(|file| !file.rights.is_empty());
    files
}

/// The id and the address of a file or a division.
fn names(node: Node<'_>) -> impl Iterator<Item = String> {
    node.attribute("ID")
        .into_iter()
        .chain(address(node))
        .map(|name| name.to_string())
}

/// The ids of the administrative sections that a file or a division refers to.
fn references(node: Node<'_>) -> Vec<String> {
    let ids = node.attribute("ADMID");
    ids.iter()
        .flat_map(|ids| ids.split_whitespace())
        .map(str::to_owned)
        .collect()
}

fn address(file: Node<'_>) -> Option<Text> {
    file.child("FLocat")?.attribute("href")
}

/// Whether a file is the work, and not something that DSpace keeps beside it.
fn is_content(file: Node<'_>) -> bool {
    const BESIDE: [&str; 6] = [
        "LICENSE",
        "CC-LICENSE",
        "TEXT",
        "THUMBNAIL",
        "METADATA",
        "SWORD",
    ];
    let group = file.parent().and_then(|group| group.attribute("USE"));
    !group.is_some_and(|group| BESIDE.iter().any(|name| group.eq_ignore_ascii_case(name)))
}
