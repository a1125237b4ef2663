//! Where a work appeared.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// The journal, book or conference in which a work appeared, and its place there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation<'a> {
    /// The citation as the record writes it for a person.
    pub text: Option<&'a str>,
    /// The title of the journal, series or book.
    pub container: Option<Cow<'a, str>>,
    /// The name of the conference.
    pub event: Option<Cow<'a, str>>,
    /// The ISSN.
    pub issn: Option<Cow<'a, str>>,
    /// The ISBN.
    pub isbn: Option<Cow<'a, str>>,
    /// The volume.
    pub volume: Option<Cow<'a, str>>,
    /// The issue.
    pub issue: Option<Cow<'a, str>>,
    /// The first page.
    pub first_page: Option<Cow<'a, str>>,
    /// The last page.
    pub last_page: Option<Cow<'a, str>>,
}

impl<'a> Citation<'a> {
    /// Takes a citation, in prose or as an OpenURL. Says whether there was room for it.
    pub(super) fn read(&mut self, text: &'a str) -> bool {
        if !text.contains("rft.") || !text.contains('=') {
            return *self.text.get_or_insert(text) == text;
        }
        let pairs = text
            .split('&')
            .filter_map(|pair| pair.trim().strip_prefix("rft.")?.split_once('='));
        pairs.fold(false, |any, (name, value)| {
            let value = percent_decode_str(&value.replace('+', " "))
                .decode_utf8_lossy()
                .into_owned();
            (!value.is_empty() && self.set(name, value.into())) || any
        })
    }

    /// Takes a part by its name in BIBO or in OpenURL. Says whether there was room for it.
    pub(super) fn set(&mut self, name: &str, value: Cow<'a, str>) -> bool {
        if name == "pages" {
            return self.set_pages(&value);
        }
        let part = match name {
            "jtitle" | "btitle" => &mut self.container,
            "presentedAt" => &mut self.event,
            "issn" | "eissn" => &mut self.issn,
            "isbn" => &mut self.isbn,
            "volume" => &mut self.volume,
            "issue" | "number" => &mut self.issue,
            "pageStart" | "spage" => &mut self.first_page,
            "pageEnd" | "epage" => &mut self.last_page,
            _ => return false,
        };
        part.is_none() && part.replace(value).is_none()
    }

    /// Takes a range of pages. A lone number may as well be how many pages there are.
    fn set_pages(&mut self, range: &str) -> bool {
        let is_page = |page: &str| !page.is_empty() && page.chars().all(char::is_alphanumeric);
        let Some((first, last)) = range.split_once(['-', '–']) else {
            return false;
        };
        let (first, last) = (first.trim(), last.trim_start_matches('-').trim());
        let is_taken = self.first_page.is_none() && is_page(first) && is_page(last);
        if is_taken {
            self.first_page = Some(first.to_owned().into());
            self.last_page = Some(last.to_owned().into());
        }
        is_taken
    }
}
