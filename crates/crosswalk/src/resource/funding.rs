//! Funders, each with the grants that are known to be its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::agents::NameIdentifier;
use super::stated::Stated;
use super::xml::Xml;
use crate::publication::Publication;
use crate::summary::{Agent, Role};

pub(super) fn write(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let mut names = FxHashSet::default();
    let funders = publication.agents(Role::Funder);
    let funders: Vec<_> = funders
        .filter(|funder| names.insert(&funder.name))
        .collect();
    let mut awards: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for (funder, number) in pairs(publication, stated, &funders) {
        if seen.insert((funder, number)) {
            awards.entry(funder).or_default().push(number);
        }
    }
    xml.parent("oaire:fundingReferences", &[], |xml| {
        for funder in funders {
            match awards.get(&*funder.name) {
                Some(numbers) => numbers.iter().for_each(|n| reference(xml, funder, Some(n))),
                None => reference(xml, funder, None),
            }
        }
    });
}

/// The name of a funder and the number of its grant, wherever the record ties the two.
fn pairs<'s>(
    publication: &Publication<'s, '_>,
    stated: &Stated<'s>,
    funders: &[&'s Agent<'_>],
) -> Vec<(&'s str, &'s str)> {
    let grants = || publication.gather(|entity| &entity.grants).copied();
    let awards = publication.gather(|entity| &entity.awards);
    let mut pairs: Vec<_> = awards
        .map(|(funder, number)| (&**funder, *number))
        .collect();
    // In a graph of several works, a funder's description has the grants of them all.
    let own: FxHashSet<_> = grants().collect();
    let mut described = FxHashSet::default();
    let agents = publication.agents(Role::Funder);
    for funder in agents.filter(|funder| described.insert(funder.description)) {
        let numbers = stated.grants_of(funder).filter(|n| own.contains(n));
        pairs.extend(numbers.map(|number| (&*funder.name, number)));
    }
    // Where a record ties numbers to funders, as DataCite does, an untied one may be anyone's.
    if let [only] = funders
        && pairs.is_empty()
        && stated.local("schema").is_none()
    {
        pairs.extend(grants().map(|number| (&*only.name, number)));
    }
    pairs
}

fn reference(xml: &mut Xml, funder: &Agent<'_>, number: Option<&str>) {
    xml.parent("oaire:fundingReference", &[], |xml| {
        if !xml.leaf("oaire:funderName", &[], &funder.name) {
            return;
        }
        if let Some(id) = NameIdentifier::best_of(funder).filter(|id| id.scheme != "ORCID") {
            let kind = [("funderIdentifierType", Some(id.scheme))];
            xml.leaf("oaire:funderIdentifier", &kind, &id.address);
        }
        xml.leaves("oaire:awardNumber", number);
    });
}
