//! What a search asks for.

/// The words of a search that count.
const WORDS: usize = 32;

/// Something that records can be chosen by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facet {
    /// The kind of publication, by its label.
    Type,
    /// The year of publication.
    Year,
    /// The code of the language.
    Language,
    /// `open`, `embargo-ended`, `embargoed`, `restricted` or `closed`.
    Access,
    /// The id of a rule that the record breaks.
    Rule,
    /// A field that the record does not fill.
    Missing,
    /// The [value](crate::Heading::value) of an author.
    Author,
    /// The value of a subject.
    Subject,
    /// The value of a journal or series.
    Journal,
    /// The value of a funder.
    Funder,
}

impl Facet {
    /// Every facet.
    pub const ALL: [Self; 10] = [
        Self::Author,
        Self::Subject,
        Self::Journal,
        Self::Funder,
        Self::Type,
        Self::Access,
        Self::Year,
        Self::Language,
        Self::Rule,
        Self::Missing,
    ];

    /// Those whose values are counted.
    pub(crate) const COUNTED: [Self; 4] = [Self::Type, Self::Access, Self::Year, Self::Language];

    /// Its name in a URL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Year => "year",
            Self::Language => "language",
            Self::Access => "access",
            Self::Rule => "rule",
            Self::Missing => "missing",
            Self::Author => "author",
            Self::Subject => "subject",
            Self::Journal => "journal",
            Self::Funder => "funder",
        }
    }

    /// Whether its values are those of a [`Heading`](crate::Heading).
    pub fn has_headings(self) -> bool {
        matches!(
            self,
            Self::Author | Self::Subject | Self::Journal | Self::Funder
        )
    }

    /// For a facet of quality, the query of the records that have a value, with no score.
    /// Findings change without a new number in the sequence, so they are never kept in memory.
    pub(crate) fn query_of_keys(self) -> Option<&'static str> {
        match self {
            Self::Rule => Some("SELECT DISTINCT key, 0 FROM findings WHERE rule = ? ORDER BY key"),
            Self::Missing => Some(
                "SELECT key, 0 FROM records WHERE instr(fields, json_quote(?)) = 0 ORDER BY key",
            ),
            _ => None,
        }
    }
}

/// The order of a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// The best matches first or, without words, as [`Order::Newest`].
    #[default]
    Relevance,
    /// By the date of publication, the latest first. Records without one come last.
    Newest,
    /// By the date of publication, the earliest first. Records without one come last.
    Oldest,
    /// By the letters of the title. Records without one come last.
    Title,
}

impl Order {
    /// Every order.
    pub const ALL: [Self; 4] = [Self::Relevance, Self::Newest, Self::Oldest, Self::Title];

    /// Its name in a URL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Relevance => "relevance",
            Self::Newest => "date",
            Self::Oldest => "oldest",
            Self::Title => "title",
        }
    }
}

/// Which records are wanted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filter {
    /// Words as a person types them. Only double quotes have a meaning: they hold a phrase.
    pub text: String,
    /// The value that a record must have, for some facets.
    pub facets: Vec<(Facet, String)>,
    /// The order in which they come.
    pub order: Order,
}

impl Filter {
    /// The value that is wanted of a facet.
    pub fn get(&self, facet: Facet) -> Option<&str> {
        self.facets
            .iter()
            .find(|(known, _)| *known == facet)
            .map(|(_, value)| value.as_str())
    }

    /// The same filter with this value of a facet, as its last.
    #[must_use]
    pub fn with(&self, facet: Facet, value: &str) -> Self {
        let mut filter = self.without(facet);
        filter.facets.push((facet, value.to_owned()));
        filter
    }

    /// The same filter with any value of a facet.
    #[must_use]
    pub fn without(&self, facet: Facet) -> Self {
        let mut filter = self.clone();
        filter.facets.retain(|(known, _)| *known != facet);
        filter
    }

    /// The same filter in another order.
    #[must_use]
    pub fn in_order(&self, order: Order) -> Self {
        Self {
            order,
            ..self.clone()
        }
    }

    /// The order that its records come in, which is by relevance only if it has words.
    pub fn effective_order(&self) -> Order {
        match self.order {
            Order::Relevance if self.text.is_empty() => Order::Newest,
            order => order,
        }
    }

    pub(crate) fn terms(&self) -> Vec<String> {
        fts_terms(&self.text)
    }
}

/// The terms of an FTS5 query, in which all that the user typed is inside strings. A word of three
/// letters or more also finds those that start with it.
fn fts_terms(text: &str) -> Vec<String> {
    let text = text.replace(char::is_control, " ");
    let terms = text
        .split('"')
        .zip([false, true].into_iter().cycle())
        .flat_map(|(part, is_phrase)| {
            let terms = if is_phrase {
                vec![part]
            } else {
                part.split_whitespace().collect()
            };
            terms
                .into_iter()
                .filter(|term| term.contains(char::is_alphanumeric))
                .map(move |term| {
                    let is_prefix = !is_phrase
                        && term.chars().rev().take_while(|c| c.is_alphabetic()).count() >= 3;
                    format!("\"{term}\"{}", if is_prefix { "*" } else { "" })
                })
        });
    terms.take(WORDS).collect()
}

#[cfg(test)]
mod tests {
    fn fts_query(text: &str) -> String {
        super::fts_terms(text).join(" ")
    }

    #[test]
    fn what_a_person_types_is_never_syntax() {
        assert_eq!(
            fts_query(r#"tide "sea level" of"#),
            r#""tide"* "sea level" "of""#
        );
        assert_eq!(fts_query("a OR title:b* (\0\""), r#""a" "OR" "title:b*""#);
        assert_eq!(fts_query("***"), "");
    }
}
