//! DataCite's JSON: the attributes of a DOI, bare or in any of the envelopes of its REST API.

mod parse;
mod reshape;
mod split;

use std::sync::Arc;

use offprint_model::{DescriptionSet, Severity, Source, Syntax};

pub(crate) use self::split::Splitter;
use super::Dialect;
use crate::faults::{Collector, Fault, Faults, Reading};
use crate::piece::Grammar;
use crate::rules;
use crate::translate::Part;

/// Whether a text starts as this JSON does. Offprint's own has `descriptions` too.
pub(crate) fn starts(head: &str) -> bool {
    let has = |key: &&str| head.contains(key);
    let has_key = |key: &&str| {
        let mut after = head.split(key).skip(1);
        after.any(|rest| rest.trim_start().starts_with(':'))
    };
    let is_other = ["\"@context\"", "\"@graph\"", "\"@id\"", "\"statements\""];
    let is_sure = ["\"dois\"", "\"publicationYear\"", "\"resourceTypeGeneral\""];
    head.strip_prefix('[')
        .unwrap_or(head)
        .trim_start()
        .starts_with('{')
        && !is_other.iter().any(has_key)
        && (is_sure.iter().any(has)
            || ["\"creators\"", "\"titles\""].iter().all(has)
            || ["\"data\"", "datacite.org"].iter().all(has))
}

#[derive(Debug)]
struct Json;

impl Grammar for Json {
    fn read(&self, source: &Arc<Source>) -> Reading {
        let mut out = Collector::new(source);
        match read(source.text().trim_end(), &mut out.faults) {
            Ok(set) => out.record(set, None, Syntax::DataCiteJson),
            Err(fault) => out.refuse(fault, None),
        }
        out.faults.withhold_fixes();
        out.finish()
    }
}

fn read(text: &str, faults: &mut Faults) -> Result<DescriptionSet, Fault> {
    let mut outer = parse::parse(text)?;
    let whole = outer.place;
    if let Some(data) = take(&mut outer, "data") {
        outer = data;
    }
    let (mut resource, beside) = match take(&mut outer, "attributes") {
        Some(attributes) => (attributes, outer.parts),
        None => (outer, Vec::new()),
    };
    if !["doi", "creators", "titles", "types"]
        .iter()
        .any(|key| resource.child(key).is_some())
    {
        let message = "this JSON object is no DataCite record";
        let fault = Fault::new(&rules::UNSUPPORTED_FORMAT, 0..1, message);
        return Err(fault.help("a record has keys such as doi, creators and titles"));
    }
    if let Some(xml) = take(&mut resource, "xml") {
        let message = "xml repeats the record in Base64, and is not read";
        let fault = Fault::new(
            &rules::UNREAD,
            xml.place.name.range().unwrap_or_default(),
            message,
        );
        faults.push(fault.severity(Severity::Note));
    }
    let dialect = Dialect::of_kernel(resource.child("schemaVersion").map_or("", Part::peek));
    resource.place = whole;
    resource.written_name = "the record";
    reshape::resource(&mut resource);
    Ok(super::read(resource, &beside, dialect, faults))
}

/// Takes the first child with this name out of its parent.
fn take<'t>(parent: &mut Part<'t>, name: &str) -> Option<Part<'t>> {
    let index = parent.parts.iter().position(|part| part.name == name)?;
    Some(parent.parts.remove(index))
}
