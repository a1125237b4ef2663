//! Funders, each with the grants that are known to be its own.

use offprint_model::Statement;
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
    if let [only] = funders {
        let grants = publication.gather(|entity| &entity.grants);
        return grants.map(|number| (&*only.name, *number)).collect();
    }
    let awards = publication.gather(|entity| &entity.awards);
    let mut pairs: Vec<_> = awards
        .map(|(funder, number)| (&**funder, *number))
        .collect();
    // The reader of DataCite and OpenAIRE states each number right after its funder.
    if stated.local("schema").is_some() {
        let text = |statement: &'s Statement| statement.value.text().map(str::trim);
        for (first, next) in stated.all().zip(stated.all().skip(1)) {
            if (first.0, next.0) == ("FND", "grantNumber") {
                pairs.extend(text(first.1).zip(text(next.1)));
            }
        }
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
