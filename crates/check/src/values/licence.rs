//! The addresses that Creative Commons and RightsStatements.org have issued.

use offprint_model::Applicability::{self, Safe, Unsafe};

const CODES: [&str; 6] = ["by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd"];
/// Codes that only the first versions have.
#[rustfmt::skip]
const RETIRED: [&str; 10] = [
    "by-nd-nc", "devnations", "nc", "nc-sa", "nc-sampling+", "nd", "nd-nc", "sa", "sampling", "sampling+",
];
const VERSIONS: [&str; 6] = ["1.0", "2.0", "2.1", "2.5", "3.0", "4.0"];
#[rustfmt::skip]
const STATEMENTS: [&str; 12] = [
    "InC", "InC-OW-EU", "InC-EDU", "InC-NC", "InC-RUU", "NoC-CR", "NoC-NC", "NoC-OKLR", "NoC-US",
    "CNE", "UND", "NKC",
];

/// Whether nothing shows that an address names no licence.
pub fn is_issued(address: &str) -> bool {
    UnknownLicence::find(address).is_none()
}

/// What is known of an address that names no licence: the one that was meant, and how surely.
pub(crate) struct UnknownLicence {
    pub(crate) meant: Option<(String, Applicability)>,
}

impl UnknownLicence {
    /// Looks at an address. Those of other sites, and other pages of these two, pass.
    pub(crate) fn find(address: &str) -> Option<Self> {
        let (scheme, rest) = address.split_once("://")?;
        let (host, path) = rest.trim_start_matches("www.").split_once('/')?;
        let path = path.split(['?', '#']).next().unwrap_or_default();
        let parts: Vec<_> = path.split('/').filter(|part| !part.is_empty()).collect();
        let meant = match host {
            "creativecommons.org" if is_creative_commons(&parts) => return None,
            "creativecommons.org" => meant_licence(&parts)
                .map(|(path, applicability)| (format!("{scheme}://{host}/{path}/"), applicability)),
            "rightsstatements.org" => match parts[..] {
                ["vocab", id, "1.0"] if STATEMENTS.contains(&id) => return None,
                ["vocab" | "page" | "data", id, ref version @ ..] if id != "1.0" => {
                    let id = STATEMENTS
                        .iter()
                        .find(|known| known.eq_ignore_ascii_case(id));
                    let applicability = if version == ["1.0"] { Safe } else { Unsafe };
                    id.map(|id| (format!("http://{host}/vocab/{id}/1.0/"), applicability))
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(Self { meant })
    }
}

/// Whether a path is that of a licence, or of a page that is not meant as one.
fn is_creative_commons(parts: &[&str]) -> bool {
    let is_page = |part: &&str| {
        ["deed", "legalcode", "rdf"]
            .iter()
            .any(|page| part.starts_with(page))
    };
    let parts = &parts[..parts.iter().position(is_page).unwrap_or(parts.len())];
    match *parts {
        ["publicdomain", "zero" | "mark" | "certification", "1.0", ..]
        | [
            "licenses",
            "publicdomain" | "GPL" | "LGPL" | "BSD" | "MIT",
            ..,
        ]
        | []
        | [_] => true,
        ["licenses", code, version, ref port @ ..] => {
            let is_issued = CODES.contains(&code) && VERSIONS.contains(&version)
                || RETIRED.contains(&code) && matches!(version, "1.0" | "2.0");
            is_issued
                && match port {
                    [] => version != "2.1",
                    [port] => {
                        version != "4.0" && (port.len() == 2 || matches!(*port, "igo" | "scotland"))
                    }
                    _ => false,
                }
        }
        [first, ..] => !first.to_ascii_lowercase().starts_with("licen") && first != "publicdomain",
    }
}

/// The path that was meant. A slip in spelling is certain, and any other choice of terms is not.
fn meant_licence(parts: &[&str]) -> Option<(String, Applicability)> {
    let [_, code, version, port @ ..] = parts else {
        return None;
    };
    let code = code.to_ascii_lowercase();
    if matches!(code.as_str(), "zero" | "cc0") {
        return Some(("publicdomain/zero/1.0".to_owned(), Unsafe));
    }
    let mut terms: Vec<_> = code
        .split(['-', '_'])
        .filter(|term| *term != "cc")
        .collect();
    terms.sort_unstable();
    let ordered = terms.join("-");
    let full_version = if version.len() == 1 {
        format!("{version}.0")
    } else {
        (*version).to_owned()
    };
    let mut meant = vec!["licenses", &ordered, &full_version];
    meant.extend(port.iter().filter(|_| full_version != "4.0"));
    let is_certain = ordered == code && meant[2..] == parts[2..];
    is_creative_commons(&meant).then(|| (meant.join("/"), if is_certain { Safe } else { Unsafe }))
}

/// Whether a label such as "CC BY" or "CC-BY-5.0" lacks a version that exists. `None` for other text.
pub(crate) fn label_version(label: &str) -> Option<Version> {
    let lower = label.to_ascii_lowercase();
    let mut words = lower.split([' ', '-', '_']);
    (words.next()? == "cc" && words.next()? == "by").then_some(())?;
    match words.find(|word| !matches!(*word, "nc" | "nd" | "sa")) {
        None => Some(Version::Missing),
        Some(word) => {
            let is_version =
                word.len() == 3 && word.contains('.') && word.starts_with(char::is_numeric);
            (is_version && !VERSIONS.contains(&word)).then_some(Version::Unknown)
        }
    }
}

/// What is wrong with the version in the label of a licence.
#[derive(Clone, Copy)]
pub(crate) enum Version {
    Missing,
    Unknown,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_a_real_licence_passes() {
        for path in [
            "licenses/by/4.0",
            "licenses/by-nc-sa/3.0/igo/legalcode",
            "licenses/by/2.1/jp/deed.en",
            "licenses/by-nd-nc/1.0/",
            "publicdomain/zero/1.0/?ref=chooser",
            "share-your-work/cclicenses/",
        ] {
            assert!(
                UnknownLicence::find(&format!("https://creativecommons.org/{path}")).is_none(),
                "{path}"
            );
        }
    }
}
