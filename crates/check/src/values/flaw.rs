//! What keeps an identifier from leading anywhere.

use offprint_model::Applicability;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::after_label;
use super::check_digit::Number;
use super::doi::Doi;
use super::handle::Handle;

/// A fault in a DOI, a Handle or a number with a check digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The resolver or a label such as `doi:` stands twice.
    RepeatedLabel,
    /// The prefix stands twice.
    RepeatedPrefix,
    /// It holds a character such as a zero-width space.
    InvisibleCharacter,
    /// A dash stands for a hyphen.
    TypographicDash,
    /// A character is still escaped.
    Escaped,
    /// It holds a space.
    Space,
    /// It ends in the punctuation of a sentence.
    FinalPunctuation,
    /// A query, a fragment or a remark such as `[doi]` follows it.
    Addition,
    /// It holds a second identifier, or the prefix of one.
    SecondIdentifier,
    /// The pattern that should have made it was not filled in.
    Placeholder,
    /// It is not a prefix, a slash and a suffix.
    Malformed,
    /// It has DSpace's example prefix.
    UnregisteredPrefix,
    /// The check digit does not fit the other digits.
    CheckDigit,
}

impl Flaw {
    /// What is wrong, as the end of a sentence about the identifier.
    pub fn description(self) -> &'static str {
        match self {
            Self::RepeatedLabel => "has its resolver or label twice",
            Self::RepeatedPrefix => "has its prefix twice",
            Self::InvisibleCharacter => "holds an invisible character",
            Self::TypographicDash => "has a typographic dash in place of a hyphen",
            Self::Escaped => "holds a character that is still escaped",
            Self::Space => "holds a space",
            Self::FinalPunctuation => "ends in a full stop or other punctuation",
            Self::Addition => "ends in something that is no part of it",
            Self::SecondIdentifier => "runs on into a second one",
            Self::Placeholder => "still holds the placeholders of a pattern",
            Self::Malformed => "is not a prefix, a slash and a suffix",
            Self::UnregisteredPrefix => "has DSpace's example prefix, which does not resolve",
            Self::CheckDigit => "has a wrong check digit",
        }
    }

    /// What to do where the identifier that was meant is not known.
    pub fn advice(self) -> &'static str {
        match self {
            Self::SecondIdentifier => "give each identifier whole, as a value of its own",
            Self::Placeholder => "correct the pattern in the software that assigned it",
            Self::UnregisteredPrefix => {
                "register a Handle prefix, or give the address of the item in your repository"
            }
            _ => "copy the identifier again from its source",
        }
    }
}

/// An identifier with a flaw.
#[derive(Debug)]
pub struct BadIdentifier {
    /// The name of its system, such as `DOI`.
    pub system: &'static str,
    /// What is wrong with it.
    pub flaw: Flaw,
    /// The identifier that was meant, in the form in which it was written, and how surely.
    pub meant: Option<(String, Applicability)>,
}

impl BadIdentifier {
    /// The flaw of a text that says by itself which kind of identifier it is.
    pub fn find(text: &str) -> Option<Self> {
        if let Some(doi) = Doi::read(text) {
            return doi.fault();
        }
        if let Some(once) = after_label(text, &["urn:"]).filter(|rest| rest.starts_with("urn:")) {
            return Some(Self {
                system: "URN",
                flaw: Flaw::RepeatedLabel,
                meant: Some((once.to_owned(), Applicability::Safe)),
            });
        }
        match Handle::labelled(text) {
            Some(handle) => handle.fault(),
            None => Number::labelled(text)?.fault(),
        }
    }
}

/// The name of a DOI or a Handle without the slips of copying it from a page, and what those were.
#[derive(Debug)]
pub(super) struct CleanedName<'a> {
    /// The resolver or label before the name, if any.
    pub(super) label: &'a str,
    /// The prefix, a slash and the suffix.
    pub(super) name: String,
    /// The query or fragment after the name in a link.
    ending: &'a str,
    pub(super) flaws: Vec<Flaw>,
}

impl<'a> CleanedName<'a> {
    /// Cleans the text that follows a label.
    pub(super) fn new(label: &'a str, text: &'a str) -> Self {
        let mut cleaned = Self {
            label,
            name: text.to_owned(),
            ending: "",
            flaws: Vec::new(),
        };
        if cleaned.is_link() {
            let (path, ending) = text.split_at(text.find(['?', '#']).unwrap_or(text.len()));
            cleaned.name = percent_decode_str(path)
                .decode_utf8()
                .unwrap_or(path.into())
                .into();
            cleaned.ending = ending;
        }
        if !cleaned.name.is_ascii() || cleaned.name.contains(is_invisible) {
            cleaned.correct(
                Flaw::InvisibleCharacter,
                cleaned.name.replace(is_invisible, ""),
            );
            cleaned.correct(Flaw::TypographicDash, cleaned.name.replace(is_dash, "-"));
        }
        if text.contains('&') {
            let unescaped = cleaned.name.replace("&lt;", "<").replace("&gt;", ">");
            cleaned.correct(Flaw::Escaped, unescaped.replace("&amp;", "&"));
        }
        // A space elsewhere may as well be the end of the identifier and the start of a remark.
        if let Some((prefix, suffix)) = cleaned.name.split_once('/') {
            let joined = format!(
                "{}/{}",
                prefix.replace(char::is_whitespace, ""),
                suffix.trim()
            );
            cleaned.correct(Flaw::Space, joined);
        }
        cleaned.correct(Flaw::Addition, without_addition(&cleaned.name).to_owned());
        let trimmed = without_final_punctuation(&cleaned.name).to_owned();
        cleaned.correct(Flaw::FinalPunctuation, trimmed);
        cleaned
    }

    pub(super) fn is_link(&self) -> bool {
        after_label(self.label, &["http"]).is_some()
    }

    /// The first flaw that was corrected, unless there is a `lasting` one that cannot be.
    pub(super) fn fault(
        &self,
        system: &'static str,
        lasting: Option<Flaw>,
    ) -> Option<BadIdentifier> {
        let flaw = lasting.or(self.flaws.first().copied())?;
        let name = if self.is_link() {
            self.path()
        } else {
            self.name.clone()
        };
        let meant = (
            [self.label, &name, self.ending].concat(),
            self.applicability(),
        );
        Some(BadIdentifier {
            system,
            flaw,
            meant: lasting.is_none().then_some(meant),
        })
    }

    pub(super) fn correct(&mut self, flaw: Flaw, name: String) {
        if name != self.name {
            self.name = name;
            self.flaws.push(flaw);
        }
    }

    /// The flaw that is left, for which no correction is known.
    pub(super) fn lasting_flaw(&self) -> Option<Flaw> {
        let has_suffix = self
            .name
            .split_once('/')
            .is_some_and(|(_, suffix)| !suffix.is_empty());
        if self.name.contains(['%', '{', '}']) {
            Some(Flaw::Placeholder)
        } else if !has_suffix || self.name.contains(char::REPLACEMENT_CHARACTER) {
            Some(Flaw::Malformed)
        } else {
            self.name
                .contains(char::is_whitespace)
                .then_some(Flaw::Space)
        }
    }

    /// How surely the cleaned name is the one that was meant. Registries accept nearly any
    /// character, and a few names were registered with their slips.
    pub(super) fn applicability(&self) -> Applicability {
        if is_ordinary(&self.name) && self.flaws.iter().all(|flaw| *flaw == Flaw::RepeatedLabel) {
            Applicability::Safe
        } else {
            Applicability::Unsafe
        }
    }

    /// The name as the path of an address.
    pub(super) fn path(&self) -> String {
        #[rustfmt::skip]
        const ESCAPED: &AsciiSet = &CONTROLS.add(b'"').add(b'#').add(b'?').add(b'<').add(b'>')
            .add(b'[').add(b']').add(b'\\').add(b'^').add(b'`').add(b'|');
        utf8_percent_encode(&self.name, ESCAPED).to_string()
    }
}

/// Whether a character takes no room on a page: a control, a soft hyphen, a zero-width space or a
/// mark of direction.
pub fn is_invisible(character: char) -> bool {
    character.is_control() && !character.is_whitespace()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Whether a name is a Serial Item and Contribution Identifier (SICI), which is full of punctuation.
fn is_sici(name: &str) -> bool {
    name.contains(".CO;2") || name.contains(".co;2")
}

/// Whether nothing in a name suggests a list, a pattern or the rest of a publisher's address.
fn is_ordinary(name: &str) -> bool {
    const PAGES: [&str; 8] = [
        "/abstract",
        ".abstract",
        "/epdf",
        "/full",
        ".full",
        "/meta",
        "/pdf",
        ".pdf",
    ];
    let is_usual = |c: char| c.is_ascii_alphanumeric() || "./-_():+<>".contains(c);
    let lower = name.to_ascii_lowercase();
    (name.chars().all(is_usual) || name.is_ascii() && is_sici(name))
        && name.matches('(').count() == name.matches(')').count()
        && !lower.contains("xxx")
        && !PAGES.iter().any(|page| lower.ends_with(page))
}

fn without_addition(name: &str) -> &str {
    const REMARKS: [&str; 3] = ["[doi]", "(doi)", "[pii]"];
    let lower = name.to_ascii_lowercase();
    let remark = REMARKS.iter().find_map(|remark| lower.find(remark));
    let query = name.find(['?', '#']).filter(|_| !is_sici(name));
    let end = remark.into_iter().chain(query).min();
    end.map_or(name, |end| name[..end].trim_end())
}

fn is_dash(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{ff0d}')
}

fn without_final_punctuation(name: &str) -> &str {
    let name = name.trim_end_matches(['.', ',', ';', ':', '/', '"', '\'', '”', '’', '。', '…']);
    let is_unopened = |&(open, close): &(char, char)| name.ends_with(close) && !name.contains(open);
    if [('(', ')'), ('[', ']'), ('<', '>')].iter().any(is_unopened) {
        name.trim_end_matches([')', ']', '>', '.'])
    } else {
        name
    }
}
