//! The files of a MODS record, and the conditions on which they may be used.

use offprint_vocab::dc;

use super::kind;
use crate::translate::scholarly::MOST_REPEATED;
use crate::translate::{Access, Agent, Builder, EXPRESSION, Entity, Part, WORK, Written};

/// Whether an address leads to a page about the work.
pub(super) fn is_page(url: &Part<'_>) -> bool {
    !is_file(url) && url.peek_attribute("access") != Some("preview")
}

fn is_file(url: &Part<'_>) -> bool {
    match url.peek_attribute("access") {
        Some(access) => access == "raw object",
        None => url
            .peek()
            .rsplit('.')
            .next()
            .is_some_and(|end| end.eq_ignore_ascii_case("pdf")),
    }
}

pub(super) fn add(mods: &Part<'_>, publishers: &[Agent], builder: &mut Builder) {
    let urls = mods
        .all("location")
        .flat_map(|location| location.all("url"));
    let files: Vec<_> = urls
        .filter(|url| is_file(url))
        .inspect(|url| url.skip_attributes(&["access"]))
        .filter_map(Part::text)
        .collect();
    let descriptions = mods.all("physicalDescription");
    let formats: Vec<_> = descriptions
        .flat_map(|d| d.all("internetMediaType"))
        .collect();
    // Nothing ties a media type to an address, so it is known only if there is one.
    let format = match formats[..] {
        [format] => format.text(),
        _ => None,
    };
    let conditions = Conditions::of(mods, builder);
    if format.is_some() || !publishers.is_empty() || !files.is_empty() {
        let place = files.first().map_or(mods.place(), |url| url.place);
        let manifestation = builder.manifestation(EXPRESSION, place);
        builder.format(manifestation, format);
        for publisher in publishers {
            builder.agent(manifestation, dc::PUBLISHER, publisher.clone());
        }
        for url in &files {
            let copy = builder.copy(manifestation, Some(url.clone()), url.place);
            conditions.add(copy, builder);
        }
    }
    if files.is_empty() {
        conditions.add(EXPRESSION, builder);
    }
}

/// What the `accessCondition` elements say of every file.
#[derive(Default)]
struct Conditions {
    levels: Vec<(Access, Written)>,
    licences: Vec<Written>,
    embargo_end: Option<Written>,
}

impl Conditions {
    /// Reads them, and adds those that are only words to the expression.
    fn of(mods: &Part<'_>, builder: &mut Builder) -> Self {
        let mut conditions = Self::default();
        for condition in mods.all("accessCondition") {
            let is_embargo = kind(condition).contains("embargo");
            let is_use = kind(condition).starts_with("use");
            let link = condition
                .attribute("href")
                .or_else(|| condition.attribute("valueURI"));
            for value in link.into_iter().chain(condition.text()) {
                let is_address = value.starts_with("http") && !value.contains(' ');
                if let Some(access) = Access::named(&value) {
                    builder.local(WORK, "condition", value.clone());
                    conditions.levels.push((access, value));
                } else if is_embargo {
                    conditions.add_embargo(value, builder);
                } else if is_address && (is_use || value.contains("creativecommons.org/")) {
                    conditions.licences.push(value);
                } else {
                    builder.literal(WORK, dc::RIGHTS, value);
                }
            }
            condition.skip_attributes(&["type"]);
        }
        let dates = mods
            .all("originInfo")
            .flat_map(|origin| origin.all("dateOther"));
        for date in dates
            .filter(|date| kind(date).contains("embargo"))
            .filter_map(Part::text)
        {
            conditions.add_embargo(date, builder);
        }
        conditions.levels.dedup_by_key(|(access, _)| *access);
        conditions.levels.truncate(MOST_REPEATED);
        for licence in conditions
            .licences
            .split_off(conditions.licences.len().min(MOST_REPEATED))
        {
            builder.local(WORK, "condition", licence);
        }
        conditions
    }

    /// The first day that is given is the end. Any other terms hold for the whole work.
    fn add_embargo(&mut self, terms: Written, builder: &mut Builder) {
        let is_day = terms.len() == 10 && terms.split('-').map(str::len).eq([4, 2, 2]);
        if is_day && self.embargo_end.is_none() {
            self.embargo_end = Some(terms);
        } else {
            builder.local(WORK, "embargo", terms);
        }
    }

    fn add(&self, entity: Entity, builder: &mut Builder) {
        for (access, written) in &self.levels {
            builder.access(entity, *access, written.place);
        }
        builder.embargo_end(entity, self.embargo_end.clone());
        for licence in &self.licences {
            builder.licence(entity, licence.clone());
        }
    }
}
