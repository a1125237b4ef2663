//! Digital Object Identifiers (DOIs), as people write them.

use offprint_model::Applicability;
use percent_encoding::percent_decode_str;

use super::flaw::{BadIdentifier, CleanedName, Flaw, is_invisible};
use super::{after_host, after_label, is_number};

const RESOLVERS: [&str; 3] = ["doi.org/", "dx.doi.org/", "www.doi.org/"];
const LABELS: [&str; 4] = [
    "doi:",
    "info:doi/",
    "urn:doi:",
    "info:eu-repo/semantics/altIdentifier/doi/",
];

/// A text that is meant as a DOI.
#[derive(Debug)]
pub struct Doi<'a> {
    cleaned: CleanedName<'a>,
}

impl<'a> Doi<'a> {
    /// Reads a bare DOI, one with a label such as `doi:`, or a link to the resolver.
    pub fn read(text: &'a str) -> Option<Self> {
        let text = text.trim();
        let first = without_label(text);
        let mut name = first.unwrap_or(text);
        let mut label = &text[..text.len() - name.len()];
        let mut is_repeated = false;
        while let Some(rest) = first.and_then(|_| without_label(name.trim_start())) {
            if after_host(name.trim_start(), &RESOLVERS).is_some() {
                label = "https://doi.org/";
            }
            is_repeated = true;
            name = rest;
        }
        if first.is_none() && !starts_as_doi(name) {
            return None;
        }
        let mut cleaned = CleanedName::new(label, name);
        if cleaned.is_link() && is_short_doi(name) {
            return None;
        }
        if is_repeated {
            cleaned.flaws.push(Flaw::RepeatedLabel);
        }
        if let Ok(decoded) = percent_decode_str(&cleaned.name).decode_utf8() {
            cleaned.correct(Flaw::Escaped, decoded.into_owned());
        }
        while let Some(once) = without_repeated_prefix(&cleaned.name) {
            cleaned.correct(Flaw::RepeatedPrefix, once.to_owned());
        }
        Some(Self { cleaned })
    }

    /// Whether it is written as a web address.
    pub fn is_link(&self) -> bool {
        self.cleaned.is_link()
    }

    /// The link to the DOI that was meant, and how surely it is that one.
    pub fn link(&self) -> Option<(String, Applicability)> {
        let link = format!("https://doi.org/{}", self.cleaned.path());
        self.lasting_flaw()
            .is_none()
            .then(|| (link, self.cleaned.applicability()))
    }

    /// The flaw of a text that should be a DOI and cannot be read as one, with a guess at the DOI
    /// if the text holds one, or lacks only its start or its slash.
    pub(crate) fn missing_from(text: &str) -> Option<BadIdentifier> {
        let is_alias = after_host(text, &RESOLVERS).is_some_and(is_short_doi)
            || text.starts_with("10/") && is_short_doi(text);
        if is_alias || Doi::read(text).is_some() {
            return None;
        }
        let inner = text.find("10.").map(|at| text[at..].to_owned());
        let with_slash = text
            .strip_prefix("10.")
            .map(|rest| format!("10.{}", rest.replacen('.', "/", 1)));
        // A Handle starts with a number too, but goes on with another.
        let has_letters = text.contains(char::is_alphabetic);
        let with_start = has_letters.then(|| format!("10.{text}"));
        let guesses = [inner, with_slash, Some(format!("1{text}")), with_start];
        let is_sound = |guess: &String| {
            Doi::read(guess).is_some_and(|doi| doi.fault().is_none() && doi.link().is_some())
        };
        let meant = guesses.into_iter().flatten().find(is_sound);
        Some(BadIdentifier {
            system: "DOI",
            flaw: Flaw::Malformed,
            meant: meant.map(|doi| (doi, Applicability::Unsafe)),
        })
    }

    pub(super) fn fault(&self) -> Option<BadIdentifier> {
        self.cleaned.fault("DOI", self.lasting_flaw())
    }

    fn lasting_flaw(&self) -> Option<Flaw> {
        let name = &self.cleaned.name;
        let Some((prefix, suffix)) = name.split_once('/').filter(|(prefix, _)| is_prefix(prefix))
        else {
            return Some(Flaw::Malformed);
        };
        if prefix.starts_with("10.0") || is_unfilled(suffix) {
            Some(Flaw::Placeholder)
        } else if holds_another(suffix) {
            Some(Flaw::SecondIdentifier)
        } else if suffix.contains("://") || suffix.starts_with('/') {
            Some(Flaw::Malformed)
        } else {
            self.cleaned.lasting_flaw()
        }
    }
}

/// Whether a suffix is a row of zeros, or has a row of `x` where a number belongs.
fn is_unfilled(suffix: &str) -> bool {
    let is_row_of = |text: &str, filler: &str| text.chars().all(|c| filler.contains(c));
    // XXX is also the number of a volume.
    let mut parts = suffix.split(['.', '-', '_', '/']);
    suffix.len() > 2 && (is_row_of(suffix, "xX.") || is_row_of(suffix, "0.-"))
        || parts.any(|part| part.len() > 3 && (is_row_of(part, "xX") || is_row_of(part, "nN")))
}

fn holds_another(suffix: &str) -> bool {
    let mut parts = suffix.split([';', ',', '|', ' ']);
    parts.any(|part| starts_as_doi(without_label(part).unwrap_or(part)))
}

fn without_label(text: &str) -> Option<&str> {
    // "Doi" is also a family name, and the Thai word for a mountain.
    let after_word = || after_label(text, &["doi"]).filter(|rest| starts_as_doi(rest.trim_start()));
    let after_words = || {
        after_label(text, &LABELS)
            .or_else(after_word)
            .map(str::trim_start)
    };
    // The resolver understands a path that starts with the label.
    let path =
        after_host(text, &RESOLVERS).map(|path| after_label(path, &["doi:"]).unwrap_or(path));
    path.or_else(|| after_label(text, &RESOLVERS))
        .or_else(after_words)
}

fn starts_as_doi(text: &str) -> bool {
    let Some(rest) = text.trim_start_matches(is_invisible).strip_prefix("10.") else {
        return false;
    };
    let code = rest
        .split(['/', '%'])
        .next()
        .filter(|code| code.len() < rest.len());
    code.is_some_and(|code| is_registrant(code.trim_matches(|c| is_invisible(c) || c == ' ')))
}

fn is_prefix(text: &str) -> bool {
    text.strip_prefix("10.").is_some_and(is_registrant)
}

fn is_registrant(code: &str) -> bool {
    code.split('.').all(is_number) && code.find('.').unwrap_or(code.len()) >= 4
}

/// Whether a path is an alias from the shortDOI service, such as `10/abcd` or `abcd`.
fn is_short_doi(path: &str) -> bool {
    let alias = path.strip_prefix("10/").unwrap_or(path);
    !alias.is_empty() && alias.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

fn without_repeated_prefix(name: &str) -> Option<&str> {
    let (prefix, suffix) = name.split_once('/')?;
    let suffix = without_label(suffix).unwrap_or(suffix);
    suffix
        .strip_prefix(prefix)?
        .starts_with('/')
        .then_some(suffix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sound_doi_has_no_fault() {
        for text in [
            "10.5555/eel.20",
            "DOI 10.5555/S0140-6736(05)1",
            "10.1000.10/a(b)",
            "http://dx.doi.org/doi:10.5555/eel.20",
            "http://dx.doi.org/10.5555/eel%2F20?locatt=mode:legacy",
            "10.1002/(SICI)1096-8644(199601)99:1<1::AID-AJPA1>3.0.CO;2-#",
        ] {
            let doi = Doi::read(text).unwrap();
            assert!(doi.fault().is_none(), "{text}");
            assert_eq!(doi.link().unwrap().1, Applicability::Safe, "{text}");
        }
        for text in [
            "Doi, Takeo",
            "Doi Inthanon",
            "10.5/12",
            "10.2020",
            "https://doi.org/b3xk",
        ] {
            assert!(Doi::read(text).is_none(), "{text}");
        }
    }

    #[test]
    fn a_slip_has_an_unsafe_correction() {
        for (text, flaw) in [
            ("10.5555/a-1.", Flaw::FinalPunctuation),
            ("doi:10.5555/a-1).", Flaw::FinalPunctuation),
            ("10.5555/ a-1", Flaw::Space),
            ("10. 5555 /a-1", Flaw::Space),
            ("https://doi.org/10.5555/%20a-1", Flaw::Space),
            ("https://doi.org/ 10.5555/a-1", Flaw::Space),
            ("\u{feff}10.5555/a-\u{ad}1", Flaw::InvisibleCharacter),
            ("10.5555/a-1?utm_source=x", Flaw::Addition),
            ("doi:10.5555/a-1#sec1", Flaw::Addition),
            ("10.5555/a-1[doi]", Flaw::Addition),
            ("10.5555/a-1 [DOI]", Flaw::Addition),
            ("10.5555/a–1", Flaw::TypographicDash),
            ("10.5555%2Fa-1", Flaw::Escaped),
            ("10.5555/10.5555/a-1", Flaw::RepeatedPrefix),
            ("10.5555/https://doi.org/10.5555/a-1", Flaw::RepeatedPrefix),
        ] {
            let doi = Doi::read(text).unwrap();
            assert_eq!(doi.fault().unwrap().flaw, flaw, "{text}");
            assert_eq!(
                doi.link(),
                Some(("https://doi.org/10.5555/a-1".into(), Applicability::Unsafe))
            );
        }
    }

    #[test]
    fn an_unusual_doi_is_linked_by_an_unsafe_fix_only() {
        for text in [
            "10.5555/a;b",
            "10.5555/a&b=1",
            "10.5555/a/full",
            "10.5555/a(1",
            "10.5555/a.xxx",
        ] {
            let link = Doi::read(text).unwrap().link().unwrap();
            assert_eq!(link.1, Applicability::Unsafe, "{text}");
        }
    }

    #[test]
    fn dropping_a_repeated_resolver_drops_nothing_else() {
        let fault = Doi::read("https://doi.org/http://dx.doi.org/10.5555/a%3Cb#c")
            .unwrap()
            .fault();
        let meant = (
            "https://doi.org/10.5555/a%3Cb#c".into(),
            Applicability::Safe,
        );
        assert_eq!(fault.unwrap().meant, Some(meant));
    }

    #[test]
    fn what_cannot_be_corrected_gets_no_link() {
        for text in [
            "10.5555/eel.v%vi%i.30",
            "https://doi.org/10.5555/%j.%a",
            "10.5555/{id}",
            "10.5555/xxxx",
            "10.5555/abc.XXXX",
            "10.0000/0000",
            "10.5555/a;10.5555/b",
            "10.5555/a,10.5555/b",
            "10.5555/a|doi:10.5555/b",
            "10.5555/a||10.5555/b",
            "10.5555/10.1234/abc",
            "10.5555/eel (print)",
            "10.5555/",
            "doi:pending",
            "https://doi.org/",
            "https://doi.org/0.5555/eel",
        ] {
            let doi = Doi::read(text).unwrap();
            assert_eq!(
                (doi.link(), doi.fault().unwrap().meant),
                (None, None),
                "{text}"
            );
        }
    }
}
