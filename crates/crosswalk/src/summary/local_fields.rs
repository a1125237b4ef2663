//! Fields that many repositories add to Dublin Core, each under a name of its own.

use offprint_model::Statement;
use offprint_vocab::local;

use super::values::{field, once, take_status, take_type, text, uri};
use super::{Agent, Role, Summary, key};

/// The start of the properties under which a crosswalk keeps a value that is not to be read again.
pub(crate) const AS_WRITTEN: &str = "urn:offprint:local:as-written.";

/// The parts of a citation, each with the ends of the names of the fields that hold it.
#[rustfmt::skip]
const CITATION: [(&str, &[&str]); 6] = [
    ("jtitle", &["journal", "journaltitle", "journalname", "jtitle", "citationtitle", "publicationname"]),
    ("issn", &["issn"]),
    ("volume", &["volume"]),
    ("issue", &["citationissue", "sourceissue", "relationissue", "descriptionissue", "prismnumber"]),
    ("spage", &["spage", "startpage", "firstpage", "pagestart", "startingpage"]),
    ("epage", &["citationepage", "endpage", "lastpage", "pageend", "endingpage"]),
];

/// Puts a local field into an entity, if its name says plainly what it holds.
pub(super) fn take_local<'a>(entity: &mut Summary<'a>, statement: &'a Statement) -> Option<()> {
    let property = &statement.property;
    let is_readable = property.starts_with(local::NS) && !property.starts_with(AS_WRITTEN);
    let field = field(statement).filter(|_| is_readable && !statement.is_private)?;
    let term = uri(&statement.value).or(text(&statement.value))?;
    if field.contains("peerreview") || field.ends_with("refereed") {
        return match key(term).as_str() {
            "yes" | "true" | "ja" | "oui" | "sí" | "si" | "sim" => {
                once(&mut entity.peer_reviewed, true)
            }
            "no" | "false" | "nein" | "non" | "não" => once(&mut entity.peer_reviewed, false),
            _ => take_status(entity, term),
        };
    }
    if field.ends_with("version") || field.ends_with("eprintstatus") {
        return take_status(entity, term);
    }
    if field.starts_with("dctype") || field.ends_with("resourcetype") {
        return take_type(entity, &statement.value);
    }
    let holds = |ends: &[&str]| ends.iter().any(|end| field.ends_with(end));
    if holds(&["contributorfunder", "descriptionfunder", "projectfunder"]) {
        let funder = Agent::named(term).into_organization();
        entity.contributors.push((Role::Funder, funder));
        return Some(());
    }
    if holds(&["pagenumber", "pagerange"]) {
        let (first, last) = term.split_once('-')?;
        let has_first = entity.citation.set("spage", first.trim().into());
        return (has_first && entity.citation.set("epage", last.trim().into())).then_some(());
    }
    let (part, _) = CITATION.iter().find(|(_, ends)| holds(ends))?;
    entity.citation.set(part, term.into()).then_some(())
}
