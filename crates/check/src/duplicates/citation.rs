//! Comparing where two works appeared.

use super::words::{Agreement, normalise};

#[derive(Debug, Default)]
pub(super) struct Citation {
    /// The words in the title of the journal, series or book.
    container: Option<Box<str>>,
    pub(super) volume: Option<u32>,
    pub(super) issue: Option<u32>,
    pub(super) first_page: Option<u32>,
    last_page: Option<u32>,
    /// Whether its pages have a letter as those of a supplement do, which holds abstracts.
    pub(super) is_in_supplement: bool,
}

impl Citation {
    /// Takes a value if its field, by the end of its name in lower case, is part of a citation.
    pub(super) fn add(&mut self, field: &str, text: &str) {
        let is_citation = field.contains("citation");
        match field.rsplit('.').next().unwrap_or_default() {
            "volume" | "citationvolume" => self.volume = self.volume.or_else(|| number(text)),
            "issue" | "number" | "citationissue" => {
                self.issue = self.issue.or_else(|| number(text));
            }
            "pagestart" | "startpage" | "spage" | "firstpage" | "citationstartpage" => {
                self.first_page = number(text);
            }
            "pageend" | "endpage" | "epage" | "lastpage" | "citationendpage" => {
                self.last_page = number(text);
            }
            "pages" | "pagerange" | "extent" => self.add_pages(text),
            "journal" | "journaltitle" | "jtitle" | "citationtitle" | "ispartof" | "source" => {
                self.add_container(text);
            }
            "title" if is_citation => self.add_container(text),
            "bibliographiccitation" | "citation" => self.add_prose(text),
            _ => {}
        }
    }

    fn add_container(&mut self, text: &str) {
        if self.container.is_none() && !text.contains("://") {
            let words = normalise(text);
            self.container = words.contains(char::is_alphabetic).then(|| words.into());
        }
    }

    /// Reads "73-76", "S78-89" and "e505", but not "215 p." or "2048 bytes".
    fn add_pages(&mut self, text: &str) {
        let text = text.trim_start_matches(['p', 'P', '.', ' ']);
        let (first, last) = text.split_once(['-', '–']).unwrap_or((text, ""));
        if self.first_page.is_some() || first.trim().contains(' ') || first.ends_with(['p', '.']) {
            return;
        }
        self.is_in_supplement = first.contains(['S', 's', 'A', 'e', 'E']);
        self.first_page = number(first);
        self.last_page = self.first_page.zip(number(last)).map(|(first, last)| {
            // "1173-83" ends on page 1183.
            let unit = 10_u32.saturating_pow(last.checked_ilog10().unwrap_or(0) + 1);
            if last < first {
                (first - first % unit).saturating_add(last)
            } else {
                last
            }
        });
    }

    /// Reads the end of a citation such as "Tide Studies 12(3): 45-67".
    fn add_prose(&mut self, text: &str) {
        let Some((before, pages)) = text.rsplit_once("):") else {
            return;
        };
        let Some((before, issue)) = before.rsplit_once('(') else {
            return;
        };
        let volume = before
            .trim_end()
            .rsplit([' ', ';', ','])
            .next()
            .and_then(number);
        self.volume = self.volume.or(volume);
        self.issue = self.issue.or(number(issue).filter(|_| issue.len() < 4));
        self.add_pages(
            pages
                .split_whitespace()
                .next()
                .unwrap_or_default()
                .trim_end_matches('.'),
        );
    }

    /// Titles agree if one abbreviates the other, or is the start of it.
    pub(super) fn compare_containers(&self, other: &Self) -> Agreement {
        Agreement::of(
            self.container.as_deref(),
            other.container.as_deref(),
            |one, other| abbreviates(one, other) || abbreviates(other, one),
        )
    }

    pub(super) fn compare_pages(&self, other: &Self) -> Agreement {
        // One database gives the number of an article, and another its pages from 1.
        let is_numbered = |one: &Self, other: &Self| {
            one.first_page == Some(1) && one.last_page.is_some() && other.last_page.is_none()
        };
        let ends_alike = self.last_page.is_some() && self.last_page == other.last_page;
        match Agreement::of_values(self.first_page, other.first_page) {
            Agreement::Different
                if ends_alike
                    || self.ends_on(other)
                    || other.ends_on(self)
                    || is_numbered(self, other)
                    || is_numbered(other, self) =>
            {
                Agreement::Unknown
            }
            agreement => agreement,
        }
    }

    /// Some databases turn "488.e1-7" into "487-488".
    fn ends_on(&self, other: &Self) -> bool {
        other.last_page.is_none() && self.last_page == other.first_page
    }

    /// Whether both fill the same three pages or more, which two abstracts or letters never do.
    pub(super) fn has_same_range(&self, other: &Self) -> bool {
        let range = self.first_page.zip(self.last_page);
        range == other.first_page.zip(other.last_page)
            && range.is_some_and(|(first, last)| first > 1 && last.saturating_sub(first) >= 2)
    }
}

fn abbreviates(short: &str, long: &str) -> bool {
    let initials = long.split(' ').filter_map(|word| word.chars().next());
    let mut words = long.split(' ');
    let starts_alike = short.chars().next() == long.chars().next();
    starts_alike
        && short
            .split(' ')
            .all(|start| words.any(|word| word.starts_with(start) || start.starts_with(word)))
        || short.len() > 2 && initials.take(short.len()).eq(short.chars())
}

/// The first number in a text.
fn number(text: &str) -> Option<u32> {
    let mut numbers = text.split(|c: char| !c.is_ascii_digit());
    numbers.find(|digits| !digits.is_empty())?.parse().ok()
}
