//! Dates, each with its type.

use offprint_syntax::xml_output::{DATE_TYPES, OPENAIRE_DATE_TYPES};
use rustc_hash::FxHashSet;

use super::stated::Stated;
use super::xml::Xml;
use crate::publication::Publication;
use crate::summary::{Summary, calendar_date};

/// `holder` is the entity whose access rights the resource states.
pub(super) fn write(
    xml: &mut Xml,
    publication: &Publication<'_, '_>,
    stated: &Stated<'_>,
    holder: &Summary<'_>,
) {
    let issued = publication.date();
    if issued.is_none() && !xml.is_datacite() {
        xml.lack("datacite:date");
    }
    let mut dates: Vec<_> = issued.map(|date| ("Issued", date)).into_iter().collect();
    let opens = super::rights::embargo_end(holder, publication.today);
    dates.extend(opens.map(|date| ("Available", date)));
    for (name, statement) in stated.all() {
        let text = statement.value.text().unwrap_or_default();
        let kind = match name {
            // In OpenAIRE it would be the start of an embargo. With a time it is DSpace's deposit.
            "dateAccepted" if xml.is_datacite() && !text.contains(':') => "Accepted",
            "created" => "Created",
            "dateCopyrighted" => "Copyrighted",
            "dateSubmitted" => "Submitted",
            "modified" => "Updated",
            _ => continue,
        };
        dates.extend(calendar_date(text).map(|date| (kind, date)));
    }
    let types = if xml.is_datacite() {
        DATE_TYPES
    } else {
        OPENAIRE_DATE_TYPES
    };
    let is_same_format = xml.is_datacite() != (stated.local("schema") == Some("openaire-4"));
    // The two formats mean different things by these.
    let is_kept =
        |kind: &str| is_same_format || !["Accepted", "Issued", "Available"].contains(&kind);
    let kept = stated
        .kinds("date", types)
        .filter(|(kind, _)| is_kept(kind));
    dates.extend(kept.map(|(kind, date)| (kind, date.to_owned())));

    let mut seen = FxHashSet::default();
    xml.parent("datacite:dates", &[], |xml| {
        for (kind, date) in dates.iter().filter(|date| seen.insert(*date)) {
            xml.leaf("datacite:date", &[("dateType", Some(kind))], date);
        }
    });
}
