//! Access rights.

use jiff::civil::Date;
use offprint_vocab::{Concept, Scheme};

use super::xml::Xml;
use crate::summary::{Access, Availability, Summary, calendar_date};

/// The access to an entity on a day, if the record states any.
pub(super) fn access(entity: &Summary<'_>, today: Date) -> Option<Access> {
    Some(match entity.availability(today)? {
        Availability::Open | Availability::EmbargoEnded(_) => Access::Open,
        Availability::Embargoed(_) => Access::Embargoed,
        Availability::Restricted => Access::Restricted,
        Availability::Closed => Access::Closed,
    })
}

/// The concept of the Confederation of Open Access Repositories for a level of access.
pub(super) fn concept(access: Access) -> Option<&'static Concept> {
    Scheme::CoarAccess.find(match access {
        Access::Open => "c_abf2",
        Access::Embargoed => "c_f1cf",
        Access::Restricted => "c_16ec",
        Access::Closed => "c_14cb",
    })
}

/// The day on which an embargo ends or has ended.
pub(super) fn embargo_end(entity: &Summary<'_>, today: Date) -> Option<String> {
    match entity.availability(today)? {
        Availability::Embargoed(Some(end)) | Availability::EmbargoEnded(end) => {
            calendar_date(end).or_else(|| Some(entity.public_from()?.to_string()))
        }
        Availability::Embargoed(None) => Some(entity.public_from()?.to_string()),
        _ => None,
    }
}

/// Writes the access to an entity, and says whether the record states it.
pub(super) fn write_access(xml: &mut Xml, entity: &Summary<'_>, today: Date) -> bool {
    let Some(access) = access(entity, today) else {
        return false;
    };
    note_access(xml, access);
    concept(access).is_some_and(|concept| {
        xml.leaf(
            "datacite:rights",
            &[("rightsURI", Some(&concept.uri))],
            &concept.label,
        )
    })
}

/// Notes that a level of access is carried, in whatever words the record has it.
pub(super) fn note_access(xml: &mut Xml, access: Access) {
    xml.carried.add(access.name());
    if access == Access::Embargoed {
        // SWAP has no other term for it.
        xml.carried.add(Access::Closed.name());
    }
}
