//! Numbers that end in a check digit: of people (ORCID), books (ISBN), serials (ISSN) and
//! organisations (ROR).

use super::flaw::{BadIdentifier, Flaw};
use super::{after_host, after_label, is_number};

/// The system that a number belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// The Open Researcher and Contributor ID, for people.
    Orcid,
    /// The International Standard Book Number.
    Isbn,
    /// The International Standard Serial Number.
    Issn,
    /// The Research Organization Registry, whose ids are in base 32 and have two check digits.
    Ror,
}

/// A number that has the length of its system.
#[derive(Debug)]
pub struct Number {
    system: System,
    /// The digits alone, of which the last may be `X`.
    digits: String,
}

impl Number {
    /// Reads a number of a known system, with or without hyphens and spaces.
    pub fn new(system: System, text: &str) -> Option<Self> {
        let digits = text.replace(['-', ' '], "").to_ascii_uppercase();
        let has_length = match system {
            System::Orcid => digits.len() == 16,
            System::Isbn => digits.len() == 10 || digits.len() == 13,
            System::Issn => digits.len() == 8,
            System::Ror => {
                let is_id =
                    digits.len() == 9 && digits.bytes().all(|byte| byte.is_ascii_alphanumeric());
                return is_id.then_some(Self { system, digits });
            }
        };
        let is_digits = is_number(digits.strip_suffix('X').unwrap_or(&digits));
        (has_length && is_digits).then_some(Self { system, digits })
    }

    /// Reads a number whose label or address names its system.
    pub fn labelled(text: &str) -> Option<Self> {
        let after = |labels: &[&str], system| Some((system, after_label(text, labels)?));
        let in_address = after_host(text, &["orcid.org/", "www.orcid.org/"]);
        let (system, rest) = (in_address.map(|path| (System::Orcid, path.trim_end_matches('/'))))
            .or_else(|| after(&["orcid.org/", "orcid"], System::Orcid))
            .or_else(|| {
                Some((
                    System::Ror,
                    after_host(text, &["ror.org/"])?.trim_end_matches('/'),
                ))
            })
            .or_else(|| after(&["ror.org/", "ror:"], System::Ror))
            .or_else(|| after(&["urn:isbn", "isbn-13:", "isbn-10:", "isbn"], System::Isbn))
            .or_else(|| after(&["urn:issn", "issn", "eissn", "e-issn"], System::Issn))?;
        Self::new(system, rest.trim_start_matches([':', ' ']))
    }

    /// Reads a number whose form alone shows its system.
    pub fn bare(text: &str) -> Option<Self> {
        let is_grouped = text.split('-').all(|group| group.len() == 4);
        match text.len() {
            // 2004-0017 is as likely to be the number of a report, and 1990-1995 a span of years.
            9 if is_grouped && !text.starts_with("19") && !text.starts_with("20") => {
                Self::new(System::Issn, text)
            }
            19 if is_grouped => Self::new(System::Orcid, text).filter(Self::is_in_range),
            13..=17 => Self::new(System::Isbn, text).filter(Self::is_in_range),
            _ => None,
        }
    }

    /// The URI of an ORCID or of an ISBN of 13 digits, if the number is right.
    pub fn uri(&self) -> Option<String> {
        if !self.is_in_range() || !self.has_right_check_digit() {
            return None;
        }
        match self.system {
            System::Orcid => {
                let groups = [0, 4, 8, 12].map(|start| &self.digits[start..start + 4]);
                Some(format!("https://orcid.org/{}", groups.join("-")))
            }
            System::Isbn => Some(format!("urn:isbn:{}", self.digits)),
            System::Issn | System::Ror => None,
        }
    }

    /// The number in the usual form of an ISSN, if it is one and is right.
    pub fn issn(&self) -> Option<String> {
        let is_issn = matches!(self.system, System::Issn) && self.has_right_check_digit();
        is_issn.then(|| format!("{}-{}", &self.digits[..4], &self.digits[4..]))
    }

    /// The address of a ROR id, if it is one and is right.
    pub fn ror(&self) -> Option<String> {
        let is_ror = matches!(self.system, System::Ror) && self.fault().is_none();
        is_ror.then(|| format!("https://ror.org/{}", self.digits.to_ascii_lowercase()))
    }

    /// What is wrong with the number, if anything.
    pub fn fault(&self) -> Option<BadIdentifier> {
        let system = match self.system {
            System::Orcid => "ORCID",
            System::Isbn => "ISBN",
            System::Issn => "ISSN",
            System::Ror => "ROR id",
        };
        let fault = BadIdentifier {
            system,
            flaw: Flaw::CheckDigit,
            meant: None,
        };
        (!self.has_right_check_digit()).then_some(fault)
    }

    /// An ISNI has the form of an ORCID, and the number of printed music (979-0) that of an ISBN.
    fn is_in_range(&self) -> bool {
        let start = &self.digits[..8];
        match self.system {
            System::Orcid => {
                let start = &self.digits[..9];
                ("000000015".."000000035").contains(&start) || start.starts_with("0009")
            }
            System::Isbn => {
                let is_book = start.starts_with("978") || ("9791".."9800").contains(&&start[..4]);
                self.digits.len() == 13 && is_book
            }
            System::Issn | System::Ror => true,
        }
    }

    fn has_right_check_digit(&self) -> bool {
        let digits = self
            .digits
            .chars()
            .map(|digit| digit.to_digit(10).unwrap_or(10));
        let weighted = |(digit, weight): (u32, u32)| digit * weight;
        match (self.system, self.digits.len()) {
            (System::Orcid, _) => digits.fold(0, |sum, digit| (2 * sum + digit) % 11) == 1,
            (System::Ror, _) => {
                ror_check_digits(&self.digits[..7]) == self.digits[7..].parse().ok().or(Some(0))
            }
            (System::Isbn, 13) => {
                let sum: u32 = digits.zip([1, 3].into_iter().cycle()).map(weighted).sum();
                sum.is_multiple_of(10) && is_number(&self.digits)
            }
            _ => digits
                .rev()
                .zip(1..)
                .map(weighted)
                .sum::<u32>()
                .is_multiple_of(11),
        }
    }
}

/// The check digits of ISO 7064 (MOD 97-10), from 2 to 98, for a number in Crockford's base 32.
fn ror_check_digits(number: &str) -> Option<usize> {
    const DIGITS: &str = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    let rest = number.chars().try_fold(0, |rest, digit| {
        Some((rest * 32 + DIGITS.find(digit)?) % 97)
    })?;
    Some(98 - rest * 100 % 97)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_right_last_digit_passes() {
        for right in [
            "https://ror.org/03yrm5c26",
            "https://ror.org/042nb2s44",
            "ISSN: 2434-561X",
            "urn:issn:0378-5955",
            "ISBN 0-306-40615-2",
            "urn:isbn:9783161484100",
            "https://orcid.org/0000-0002-1694-233X",
        ] {
            let start = &right[..right.len() - 1];
            let passing: Vec<_> = ("0123456789X".chars().map(|last| format!("{start}{last}")))
                .filter(|text| Number::labelled(text).unwrap().fault().is_none())
                .collect();
            assert_eq!(passing, [right]);
        }
    }
}
