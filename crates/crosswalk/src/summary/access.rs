//! Who may read a copy, and from when.

use jiff::civil::Date;
pub use offprint_check::values::access::Access;

use super::Summary;
use super::embargo::first_day;

/// What a reader can expect on a given day, from the best down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Availability<'a> {
    /// Anyone may read it.
    Open,
    /// It was held back until this date, which has passed.
    EmbargoEnded(&'a str),
    /// It is held back, until this date if the record gives one.
    Embargoed(Option<&'a str>),
    /// Some may read it.
    Restricted,
    /// Only the metadata is public.
    Closed,
}

impl<'a> Summary<'a> {
    /// The best that this entity or one of its parts offers on a day.
    pub fn availability(&self, today: Date) -> Option<Availability<'a>> {
        let of_parts = self
            .parts
            .iter()
            .filter_map(|part| part.availability(today))
            .min();
        of_parts.or_else(|| self.own_availability(today))
    }

    /// The day on which [`Summary::availability`] changes for the better, if there is one.
    pub fn public_from(&self) -> Option<Date> {
        let entities = self.entities().filter(|entity| entity.parts.is_empty());
        let is_open = |entity: &Self| entity.availability(Date::MIN) == Some(Availability::Open);
        let days = entities.filter_map(|e| {
            if is_open(e) {
                Some(Date::MIN)
            } else {
                e.opens_on()
            }
        });
        days.min().filter(|day| *day != Date::MIN)
    }

    fn opens_on(&self) -> Option<Date> {
        let end = self.embargo_end.and_then(first_day);
        let not_before = self.not_before.map(|not_before| not_before.day);
        let opens = end.is_some() || self.access == Some(Access::Open);
        end.max(not_before).filter(|day| opens && *day != Date::MAX)
    }

    fn own_availability(&self, today: Date) -> Option<Availability<'a>> {
        let end = self
            .embargo_end
            .and_then(|end| Some((end, first_day(end)?)));
        if let Some(not_before) = self.not_before
            && not_before.day > end.map_or(today, |(_, day)| day.max(today))
        {
            return Some(Availability::Embargoed(not_before.written));
        }
        Some(match (self.access, end) {
            (_, Some((end, day))) if day > today => Availability::Embargoed(Some(end)),
            (Some(Access::Open), _) => Availability::Open,
            (_, Some((end, _))) => Availability::EmbargoEnded(end),
            (Some(Access::Embargoed), None) => Availability::Embargoed(self.embargo_end),
            (Some(Access::Restricted), None) => Availability::Restricted,
            (Some(Access::Closed), None) => Availability::Closed,
            (None, None) => return None,
        })
    }
}
