//! The dates of a request.

use std::str::FromStr;

use jiff::Timestamp;
use jiff::civil::Date;

/// An end of the window of a harvest: a day, or a second, in Coordinated Universal Time (UTC).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HarvestDate {
    /// Its first and its last second, in Unix time.
    pub(super) first: i64,
    pub(super) last: i64,
}

/// A text that is no [`HarvestDate`].
#[derive(Debug, thiserror::Error)]
#[error("expected a day such as 2024-03-01, or a time such as 2024-03-01T12:00:00Z")]
pub struct HarvestDateError(#[source] jiff::Error);

impl FromStr for HarvestDate {
    type Err = HarvestDateError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.contains(['T', ' ']) {
            let second = text
                .parse::<Timestamp>()
                .map_err(HarvestDateError)?
                .as_second();
            return Ok(Self {
                first: second,
                last: second,
            });
        }
        let day: Date = text.parse().map_err(HarvestDateError)?;
        let midnight: Timestamp = format!("{day}T00:00:00Z")
            .parse()
            .map_err(HarvestDateError)?;
        Ok(Self {
            first: midnight.as_second(),
            last: midnight.as_second() + 86_399,
        })
    }
}

/// A second of Unix time as an argument of a request.
pub(super) fn argument(second: i64, counts_seconds: bool) -> Option<String> {
    let time = Timestamp::from_second(second).ok()?.to_string();
    Some(if counts_seconds {
        time
    } else {
        time.split('T').next()?.to_owned()
    })
}

/// A `responseDate` in Unix seconds. One without a zone is read as early as it can be meant.
pub(super) fn seconds(date: &str) -> Option<i64> {
    let zoned = date
        .parse()
        .or_else(|_| format!("{date}+14:00").parse::<Timestamp>());
    zoned.ok().map(Timestamp::as_second)
}
