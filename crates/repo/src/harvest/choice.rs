//! Which of a provider's formats are harvested.

use super::provider::Provider;
use crate::{Catalogue, Error, Progress};

/// A part of a format's namespace, and its usual prefixes.
type Format = (&'static str, &'static [&'static str]);

/// The formats that hold whole description sets, and so say all that there is.
const DESCRIPTION_SETS: [Format; 2] = [
    ("/dc-ds-xml/", &["dcds"]),
    ("purl.org/eprint/epdcx/", &["epdcx"]),
];

/// The formats that say more than Dublin Core, the richest first. Those for theses come last, since
/// they leave out every other work.
const RICH: [Format; 8] = [
    ("eprints.org/ep2/data", &[]),
    ("lyncode.com/xoai", &["xoai"]),
    ("openaire.eu/schema/oaire", &["oai_openaire"]),
    ("datacite.org/", &["oai_datacite", "datacite"]),
    ("rioxx.net/schema", &["rioxx"]),
    ("loc.gov/mods", &["mods"]),
    ("ethos-oai/2.0", &["uketd_dc"]),
    (
        "ndltd.org/standards/metadata/etdms",
        &["etdms", "oai_etdms"],
    ),
];

/// Flat Dublin Core, the richest first.
const FLAT: [Format; 3] = [
    (
        "purl.org/dc/terms/",
        &["qdc", "oai_qdc", "dcq", "oai_dcq", "dcterms", "oai_dcterms"],
    ),
    ("/nsdl_dc_v", &["nsdl_dc"]),
    ("openarchives.org/OAI/2.0/oai_dc", &["oai_dc"]),
];

/// The prefixes to harvest when the user names none, the richest first: those of the last harvest
/// of this source, so that its records keep their form, and else the best on offer.
pub(super) fn prefixes(
    provider: &Provider,
    catalogue: &Catalogue,
    progress: &mut dyn FnMut(Progress),
) -> Result<Vec<String>, Error> {
    let offered = provider.formats(progress)?;
    let source = provider.client.address.source();
    let mut kept: Vec<String> = catalogue.cursor(&cursor_name(&source))?;
    let is_new = kept.is_empty() && !has_harvested(catalogue, provider)?;
    kept.retain(|prefix| offered.iter().any(|(offered, _)| offered == prefix));
    if !kept.is_empty() {
        return Ok(kept);
    }
    let chosen = best(&offered, is_new);
    remember(catalogue, &source, &chosen)?;
    Ok(chosen)
}

/// The prefixes to list when no repository keeps the records, the richest first.
pub(super) fn of_listing(
    provider: &Provider,
    progress: &mut dyn FnMut(Progress),
) -> Result<Vec<String>, Error> {
    Ok(best(&provider.formats(progress)?, true))
}

/// Notes the prefixes for the next harvest of a source.
pub(super) fn remember(
    catalogue: &Catalogue,
    source: &str,
    prefixes: &[String],
) -> Result<(), Error> {
    catalogue.set_cursor(&cursor_name(source), &prefixes)
}

fn cursor_name(source: &str) -> String {
    format!("formats {source}")
}

/// Whether a release that noted no formats, and read only Dublin Core, has harvested the provider.
fn has_harvested(catalogue: &Catalogue, provider: &Provider) -> Result<bool, Error> {
    let address = &provider.client.address;
    let sql = "SELECT EXISTS (SELECT 1 FROM cursors WHERE instr(name, ?1) = 1)
                   OR EXISTS (SELECT 1 FROM origins WHERE source = ?2)";
    Ok(catalogue.number(sql, [format!("harvest {address} "), address.source()])? != 0)
}

/// Every format of Dublin Core on offer and, if it is wanted, one richer format. A server makes
/// those from the same fields, so that a second would add requests and nothing else.
fn best(offered: &[(String, String)], wants_rich: bool) -> Vec<String> {
    let find = |(namespace, usual): &Format| {
        let by_prefix = offered
            .iter()
            .find(|(prefix, _)| usual.contains(&prefix.as_str()));
        let found = by_prefix.or_else(|| offered.iter().find(|(_, ns)| ns.contains(namespace)));
        found.map(|(prefix, _)| prefix.clone())
    };
    let mut prefixes: Vec<_> = DESCRIPTION_SETS.iter().filter_map(find).collect();
    if wants_rich && prefixes.is_empty() {
        prefixes.extend(RICH.iter().find_map(find));
    }
    for prefix in FLAT.iter().filter_map(find) {
        if !prefixes.contains(&prefix) {
            prefixes.push(prefix);
        }
    }
    if prefixes.is_empty() {
        // Every repository must have it.
        prefixes.push("oai_dc".to_owned());
    }
    prefixes
}
