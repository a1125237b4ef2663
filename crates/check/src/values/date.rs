//! Dates as people write them, to W3CDTF.

use jiff::civil::{Date, Time};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// What can be made of a date.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    /// This, in W3CDTF, says the same.
    Certain(String),
    /// It has a time without a zone. This is its day.
    NoZone(String),
    /// The day and the month could be either way round.
    Ambiguous,
    /// It has the form of a date, but the calendar has no such day.
    Impossible,
    /// It is no date that we know.
    Unknown,
}

/// Reads a date in any of the forms that people write.
pub fn read(text: &str) -> Reading {
    let text = text.trim();
    let Some(colon) = text.find(':') else {
        return read_day(text);
    };
    let Some((day, _)) = text[..colon].rsplit_once(['T', 't', ' ']) else {
        return Reading::Unknown;
    };
    match (read_day(day), read_time(&text[day.len() + 1..])) {
        (Reading::Certain(day), Some((time, zone))) if day.len() == "YYYY-MM-DD".len() => {
            match zone {
                Some(zone) => Reading::Certain(format!("{day}T{time}{zone}")),
                None => Reading::NoZone(day),
            }
        }
        (Reading::Certain(_), _) => Reading::Unknown,
        (other, _) => other,
    }
}

/// A time, and its zone if it has one.
fn read_time(text: &str) -> Option<(&str, Option<String>)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.');
    let (time, zone) = text.split_at(end.unwrap_or(text.len()));
    if time.find(':') != Some(2) || time.parse::<Time>().is_err() || time.get(6..8) == Some("60") {
        return None;
    }
    let zone = match zone.trim() {
        "" => None,
        "Z" | "z" | "UTC" | "GMT" => Some("Z".to_owned()),
        offset => {
            let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
            let (hours, minutes) = digits.split_at_checked(2)?;
            let clock = format!(
                "{hours}:{}",
                if minutes.is_empty() { "00" } else { minutes }
            );
            clock.parse::<Time>().ok().filter(|_| clock.len() == 5)?;
            Some(format!("{}{clock}", &offset[..1]))
        }
    };
    Some((time, zone))
}

#[derive(Clone, Copy)]
enum Part {
    Year(i16),
    Month(i8),
    Number(i8),
}

fn read_day(text: &str) -> Reading {
    use Part::{Month, Number, Year};

    let is_compact = text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
    let words = if is_compact {
        vec![&text[..4], &text[4..6], &text[6..]]
    } else {
        text.trim_end_matches('.')
            .split(['-', '/', '.', ',', ' '])
            .collect()
    };
    // A dash at either end makes an open range, or a year before the era.
    if words.first() == Some(&"") || words.last() == Some(&"") {
        return Reading::Unknown;
    }
    let parts = words.into_iter().filter(|word| !word.is_empty()).map(part);
    match parts
        .collect::<Option<Vec<_>>>()
        .as_deref()
        .unwrap_or_default()
    {
        [Year(year)] => Reading::Certain(format!("{year:04}")),
        // 2011/12 is how an academic year is written.
        [Year(year), Number(next)] if i16::from(*next) == (year + 1) % 100 => Reading::Unknown,
        // So are 2018/9, and 2001/03 for three years.
        [Year(year), Number(end)] if text.contains('/') && may_end_a_span(*year, *end) => {
            Reading::Unknown
        }
        [Year(year), Month(month) | Number(month)] | [Month(month) | Number(month), Year(year)] => {
            on_calendar(*year, *month, None)
        }
        [Year(year), Month(month) | Number(month), Number(day)]
        | [Number(day), Month(month), Year(year)]
        | [Month(month), Number(day), Year(year)] => on_calendar(*year, *month, Some(*day)),
        [Number(one), Number(other), Year(year)] if one == other || *one.max(other) > 12 => {
            on_calendar(*year, *one.min(other), Some(*one.max(other)))
        }
        [Number(_), Number(_), Year(_)] => Reading::Ambiguous,
        _ => Reading::Unknown,
    }
}

fn may_end_a_span(year: i16, end: i8) -> bool {
    let end = i16::from(end);
    end == (year + 1) % 10 || end > year % 100
}

fn part(word: &str) -> Option<Part> {
    let word = word.to_ascii_lowercase();
    let ordinal = ["st", "nd", "rd", "th"]
        .iter()
        .find_map(|ending| word.strip_suffix(ending));
    let digits = Some(ordinal.unwrap_or(&word)).filter(|d| d.bytes().all(|b| b.is_ascii_digit()));
    match digits {
        Some(year) if year.len() == 4 => year.parse().ok().map(Part::Year),
        Some(number) if number.len() <= 2 => number.parse().ok().map(Part::Number),
        _ => {
            let mut months = (1..).zip(MONTHS);
            let month = months.find(|(_, name)| word.len() >= 3 && name.starts_with(&word));
            month.map(|(number, _)| Part::Month(number))
        }
    }
}

fn on_calendar(year: i16, month: i8, day: Option<i8>) -> Reading {
    match (Date::new(year, month, day.unwrap_or(1)), day) {
        (Ok(date), Some(_)) => Reading::Certain(date.to_string()),
        (Ok(_), None) => Reading::Certain(format!("{year:04}-{month:02}")),
        (Err(_), _) => Reading::Impossible,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_with_one_reading_is_certain() {
        for text in [
            "2004/03/21",
            "2004-3-21",
            "2004.03.21.",
            "20040321",
            "21 March 2004",
            "21st Mar. 2004",
            "March 21, 2004",
            "21.3.2004",
            "03/21/2004",
        ] {
            assert_eq!(read(text), Reading::Certain("2004-03-21".into()), "{text}");
        }
        assert_eq!(read("August 2004"), Reading::Certain("2004-08".into()));
        let time = Reading::Certain("2004-03-21T09:30:05+01:00".into());
        assert_eq!(read("2004-03-21 09:30:05 +0100"), time);
    }

    #[test]
    fn nothing_is_guessed() {
        assert_eq!(read("03/04/2020"), Reading::Ambiguous);
        assert_eq!(
            [read("2018/9"), read("2001/03")],
            [Reading::Unknown, Reading::Unknown]
        );
        assert_eq!(read("2004-02-30"), Reading::Impossible);
        assert_eq!(
            read("2001-01-01T14:23:07"),
            Reading::NoZone("2001-01-01".into())
        );
        for text in [
            "",
            "2011/12",
            "1990-",
            "1990-1995",
            "Spring 2004",
            "c2004",
            "é:",
            "5 é:1",
        ] {
            assert_eq!(read(text), Reading::Unknown, "{text}");
        }
    }
}
