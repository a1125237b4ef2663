//! The access, embargo and licence that the fields of a DSpace item give all its files.

use super::fields::Field;
use crate::translate::scholarly::MOST_REPEATED;
use crate::translate::{Access, Builder, Entity, Place, Written};

const EMBARGO_END: &str = "info:eu-repo/date/embargoEnd/";

#[derive(Default)]
pub(super) struct Conditions {
    /// The strictest access that is stated.
    access: Option<(Access, Place)>,
    /// The latest end of an embargo.
    embargo_end: Option<Written>,
    /// Whether a field speaks of an embargo without giving a day.
    has_undated_embargo: bool,
    licences: Vec<Written>,
}

impl Conditions {
    pub(super) fn of(fields: &[Field]) -> Self {
        let levels = fields
            .iter()
            .filter_map(|field| Some((access(field)?, field.value.place)));
        let terms: Vec<_> = fields.iter().filter_map(embargo_term).collect();
        let ends = terms.iter().filter(|term| is_day(term)).cloned();
        let embargo_end = ends
            .chain(late_availability(fields))
            .max_by_key(|end| end.to_string());
        Self {
            access: levels.max_by_key(|(access, _)| strictness(*access)),
            has_undated_embargo: embargo_end.is_none() && !terms.is_empty(),
            embargo_end,
            licences: fields
                .iter()
                .filter(|field| Self::takes(field))
                .map(Field::code)
                .collect(),
        }
    }

    /// Whether a field is a licence, which stands on the copies.
    pub(super) fn takes(field: &Field) -> bool {
        let is_licence_field = matches!(
            field.name.as_str(),
            "dc.rights.uri" | "dc.rights.license" | "dcterms.license" | "oaire.licensecondition"
        );
        let is_licence = is_licence_field
            || field.name.contains("rights") && field.value.contains("creativecommons.org/");
        is_licence
            && field.value.starts_with("http")
            && !field.value.contains(' ')
            && access(field).is_none()
    }

    /// Gives them to a copy, or to the expression of an item without files. What DSpace enforces on
    /// the file counts, unless the fields are stricter.
    pub(super) fn add(&self, entity: Entity, enforced: Option<Policy>, builder: &mut Builder) {
        let (of_policy, start) =
            enforced.map_or((None, None), |p| (Some((p.access, p.place)), p.start));
        let end = start
            .into_iter()
            .chain(self.embargo_end.clone())
            .max_by_key(|end| end.to_string());
        // A file that anyone can fetch is open, though the fields speak of a restriction on another.
        let access = of_policy.or(self.access);
        match access {
            Some((Access::Open, _)) if self.has_undated_embargo => {}
            Some((access, place)) => builder.access(entity, access, place),
            None => {}
        }
        builder.embargo_end(entity, end);
        for licence in self.licences.iter().take(MOST_REPEATED) {
            builder.licence(entity, licence.clone());
        }
    }
}

/// Who may read one file.
pub(super) struct Policy {
    pub(super) access: Access,
    /// The day from which anyone may.
    pub(super) start: Option<Written>,
    pub(super) place: Place,
}

fn strictness(access: Access) -> u8 {
    match access {
        Access::Open => 0,
        Access::Embargoed => 1,
        Access::Restricted => 2,
        Access::Closed | Access::MetadataOnly => 3,
    }
}

fn access(field: &Field) -> Option<Access> {
    let is_about_access = field.name.contains("rights") || field.name.contains("access");
    let value = field.detail("rightsURI").unwrap_or(&field.value);
    match &**value {
        _ if !is_about_access || field.name.starts_with("oaire.files") => None,
        "open.access" => Some(Access::Open),
        "embargo" => Some(Access::Embargoed),
        "restricted" => Some(Access::Restricted),
        "metadata.only" => Some(Access::MetadataOnly),
        other => Access::named(other),
    }
}

/// The end or the terms of an embargo, if a field gives them.
fn embargo_term(field: &Field) -> Option<Written> {
    const OTHER_FACTS: [&str; 6] = ["start", "begin", "reason", "note", "comment", "type"];
    const DENIALS: [&str; 6] = ["0", "false", "no", "none", "no embargo", "n/a"];
    if let Some(end) = field.value.strip_prefix(EMBARGO_END) {
        return Some(field.code().with_text(end));
    }
    let is_term = (field.name.contains("embargo") || field.name.ends_with("liftdate"))
        && !OTHER_FACTS.iter().any(|fact| field.name.contains(fact))
        && !DENIALS
            .iter()
            .any(|denial| field.value.eq_ignore_ascii_case(denial));
    is_term.then(|| field.code())
}

/// Whether a text starts with a day that can be compared with others. DSpace writes "forever" as
/// the year 10000.
pub(super) fn is_day(text: &str) -> bool {
    let mut bytes = text.bytes().take(10).enumerate();
    text.len() >= 10
        && bytes.all(|(at, b)| {
            if matches!(at, 4 | 7) {
                b == b'-'
            } else {
                b.is_ascii_digit()
            }
        })
}

/// DSpace makes an item available when it takes it in, and later only if there is an embargo.
fn late_availability(fields: &[Field]) -> Option<Written> {
    let latest = |name: &str| {
        let dates = fields
            .iter()
            .filter(|field| field.name == name && is_day(&field.value));
        dates.max_by_key(|field| field.value.to_string())
    };
    let (accession, available) = (latest("dc.date.accessioned")?, latest("dc.date.available")?);
    // The two stamps of one deposit can lie on either side of midnight.
    let is_midnight =
        accession.value[10..].starts_with("T23:5") && available.value[10..].starts_with("T00:0");
    (available.value[..10] > accession.value[..10] && !is_midnight).then(|| available.code())
}
