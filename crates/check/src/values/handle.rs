//! Handles, as people write them.

use offprint_model::Applicability;

use super::flaw::{BadIdentifier, CleanedName, Flaw};
use super::{after_host, after_label, is_number};

const RESOLVER: [&str; 1] = ["hdl.handle.net/"];
/// The prefix that DSpace has until its owner registers one.
const DSPACE_EXAMPLE: &str = "123456789/";

/// A text that is, or may be, a Handle.
#[derive(Debug)]
pub struct Handle<'a> {
    cleaned: CleanedName<'a>,
}

impl<'a> Handle<'a> {
    /// Reads a link to the resolver, or a Handle with a label such as `hdl:`.
    pub fn labelled(text: &'a str) -> Option<Self> {
        let text = text.trim();
        let name = without_label(text)?;
        let label = &text[..text.len() - name.len()];
        let repeated = without_label(name);
        let label = if after_host(name, &RESOLVER).is_some() {
            "https://hdl.handle.net/"
        } else {
            label
        };
        let mut cleaned = CleanedName::new(label, repeated.unwrap_or(name));
        cleaned.flaws.extend(repeated.map(|_| Flaw::RepeatedLabel));
        Some(Self { cleaned })
    }

    /// Reads a number, a slash and a suffix.
    pub fn bare(text: &'a str) -> Option<Self> {
        let (prefix, _) = text.split_once('/')?;
        let is_prefix = prefix.len() >= 4 && prefix.split('.').all(is_number);
        is_prefix.then(|| Self {
            cleaned: CleanedName::new("", text),
        })
    }

    /// Whether it is written as a web address.
    pub fn is_link(&self) -> bool {
        self.cleaned.is_link()
    }

    /// The link to the Handle that was meant, and how surely it is that one.
    pub fn link(&self) -> Option<(String, Applicability)> {
        // Without a label, 2004/17 or 1234/56 is as likely to be the number of a report or a grant.
        let is_handle = !self.cleaned.label.is_empty() || self.cleaned.name.starts_with("20.500.");
        let applicability = if is_handle {
            self.cleaned.applicability()
        } else {
            Applicability::Unsafe
        };
        let link = format!("https://hdl.handle.net/{}", self.cleaned.path());
        self.lasting_flaw()
            .is_none()
            .then_some((link, applicability))
    }

    pub(super) fn fault(&self) -> Option<BadIdentifier> {
        self.cleaned.fault("Handle", self.lasting_flaw())
    }

    fn lasting_flaw(&self) -> Option<Flaw> {
        let is_example = self.cleaned.name.starts_with(DSPACE_EXAMPLE);
        is_example
            .then_some(Flaw::UnregisteredPrefix)
            .or_else(|| self.cleaned.lasting_flaw())
    }
}

fn without_label(text: &str) -> Option<&str> {
    let after_words =
        || after_label(text, &["hdl:", "info:hdl/", RESOLVER[0]]).map(str::trim_start);
    let path = after_host(text, &RESOLVER).map(|path| after_label(path, &["hdl:"]).unwrap_or(path));
    path.or_else(after_words)
}
