//! The access rights and the embargo of one description, from all the statements that speak of them.

use jiff::Span;
use jiff::civil::Date;
use offprint_model::{Description, Statement};
use offprint_vocab::access;

use super::dates::{AvailableMeaning, Dates};
use super::embargo::{Embargo, first_day};
use super::values::{field, name, text, uri};
use super::{Access, calendar_date};

/// A day before which something is not public. Unlike the stated end of an embargo, it says nothing
/// about access once it has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NotBefore<'a> {
    pub(crate) day: Date,
    /// The date as the record writes it, if it does.
    pub(crate) written: Option<&'a str>,
}

impl NotBefore<'_> {
    const FOREVER: Self = Self {
        day: Date::MAX,
        written: None,
    };
}

/// On what conditions the resource of one description may be read.
#[derive(Debug, Default)]
pub(crate) struct Conditions<'a> {
    /// The strictest access that is stated.
    pub(crate) access: Option<Access>,
    /// The latest end of an embargo that is stated.
    pub(crate) embargo_end: Option<&'a str>,
    pub(crate) not_before: Option<NotBefore<'a>>,
    /// The position of each statement that is just a level of access, and that level.
    pub(crate) levels: Vec<(usize, Access)>,
    /// The positions of the statements that are just an embargo.
    pub(crate) embargoes: Vec<usize>,
}

impl<'a> Conditions<'a> {
    pub(crate) fn of(
        description: &'a Description,
        available: AvailableMeaning,
        dates: &Dates<'a>,
    ) -> Self {
        let mut conditions = Self::default();
        let mut embargoes = Vec::new();
        for (position, statement) in description.statements.iter().enumerate() {
            let is_end =
                available == AvailableMeaning::EmbargoEnds && name(statement) == Some("available");
            let stated = match text(&statement.value) {
                Some(date) if is_end => Embargo::read(date),
                _ => Embargo::stated(statement),
            };
            if let Some(embargo) = stated {
                conditions.embargoes.push(position);
                embargoes.push(embargo);
            } else if let Some(access) = level(statement) {
                conditions.levels.push((position, access));
            } else {
                embargoes.extend(Embargo::in_prose(statement));
            }
            if name(statement) == Some("embargoDateRange") {
                conditions.access = Some(Access::Embargoed);
            }
        }
        conditions.read_closed_as_embargoed(description);
        let levels = conditions.levels.iter().map(|(_, access)| *access);
        conditions.access = levels.max().or(conditions.access);
        conditions.take_embargoes(&embargoes, dates);
        conditions.take_online_dates(dates);
        conditions
    }

    /// The day on which the embargo ends, if that is after `today`. It is [`Date::MAX`] for an
    /// embargo without an end.
    pub(crate) fn embargoed_until(&self, today: Date) -> Option<Date> {
        let end = self.embargo_end.and_then(first_day);
        end.max(self.not_before.map(|not_before| not_before.day))
            .filter(|day| *day > today)
    }

    /// SWAP has no term for an embargo, so beside another vocabulary's its closed access means that.
    fn read_closed_as_embargoed(&mut self, description: &Description) {
        if self
            .levels
            .iter()
            .any(|(_, level)| *level == Access::Embargoed)
        {
            for (position, level) in &mut self.levels {
                if description.statements[*position].value.uri()
                    == Some(access::CLOSED_ACCESS.as_str())
                {
                    *level = Access::Embargoed;
                }
            }
        }
    }

    /// A date counts for more than a period or a vague word, from which DSpace works it out.
    fn take_embargoes(&mut self, embargoes: &[Embargo<'a>], dates: &Dates<'a>) {
        let mut otherwise = None;
        for embargo in embargoes {
            match *embargo {
                Embargo::Until(end) => self.embargo_end = later(self.embargo_end, Some(end)),
                Embargo::For(period) => otherwise = otherwise.max(Some(after(period, dates))),
                Embargo::Undated => otherwise = otherwise.or(Some(NotBefore::FOREVER)),
                Embargo::Forever => self.not_before = Some(NotBefore::FOREVER),
            }
        }
        if self.embargo_end.is_none() {
            self.not_before = self.not_before.or(otherwise);
        }
        if self.not_before == Some(NotBefore::FOREVER) {
            self.embargo_end = None;
            self.access = self.access.max(Some(Access::Embargoed));
        }
    }

    /// A flat record's date of availability is as a rule that of its deposit. A later one is the end
    /// of an embargo.
    fn take_online_dates(&mut self, dates: &Dates<'a>) {
        let Some(online) = dates.online().max_by_key(|date| first_day(date.text)) else {
            return;
        };
        let accession = dates.last_accession();
        // The two stamps of one deposit can lie on either side of midnight.
        let is_later =
            |day: &Date| accession.is_none_or(|first| day.yesterday().is_ok_and(|d| d > first));
        let Some(day) = first_day(online.text).filter(is_later) else {
            return;
        };
        let is_stamp = dates
            .stamps
            .iter()
            .any(|stamp| stamp.position == online.position);
        let ends_embargo = match self.access {
            Some(Access::Embargoed) => accession.is_some() || !is_stamp,
            None => accession.is_some(),
            Some(_) => false,
        };
        if day.year() == Date::MAX.year() {
            self.take_embargoes(&[Embargo::Forever], dates);
        } else if ends_embargo && self.embargo_end.is_none() && self.not_before.is_none() {
            self.embargo_end = Some(online.text);
        } else {
            self.not_before = self.not_before.max(Some(NotBefore {
                day,
                written: Some(online.text),
            }));
        }
    }
}

/// The later of two ends of an embargo.
pub(super) fn later<'a>(one: Option<&'a str>, other: Option<&'a str>) -> Option<&'a str> {
    one.into_iter()
        .chain(other)
        .max_by_key(|end| first_day(end))
}

/// The end of a period that starts with the deposit or the publication, whichever is later.
fn after<'a>(period: Span, dates: &Dates<'a>) -> NotBefore<'a> {
    let starts = dates.deposited().into_iter().chain(dates.published);
    let start = starts.filter_map(|date| last_day(date.text)).max();
    let day = start.and_then(|start| start.checked_add(period).ok());
    day.map_or(NotBefore::FOREVER, |day| NotBefore { day, written: None })
}

/// The last day that a date may mean.
fn last_day(text: &str) -> Option<Date> {
    let first = first_day(text)?;
    Some(match calendar_date(text).map(|date| date.len()) {
        Some(4) => first.last_of_year(),
        Some(7) => first.last_of_month(),
        _ => first,
    })
}

/// The level of access that a statement names. If its URI and its label differ, the stricter.
fn level(statement: &Statement) -> Option<Access> {
    let is_about_access = matches!(name(statement), Some("rights" | "license" | "licence"))
        || field(statement).is_some_and(|field| is_access_field(&field));
    let terms = [uri(&statement.value), text(&statement.value)]
        .into_iter()
        .flatten();
    terms
        .filter(|_| is_about_access)
        .filter_map(Access::parse)
        .max()
}

/// Whether a field, by its name in lower-case letters, may hold a level of access.
fn is_access_field(field: &str) -> bool {
    ["access", "rights", "embargo", "identifierstatus"]
        .iter()
        .any(|word| field.contains(word))
}
