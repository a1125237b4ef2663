//! Full-text search and facets.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jiff::civil::Date;
use rusqlite::params_from_iter;
use rusqlite::types::Value;

use super::{count, integer};
use crate::{Catalogue, Error};

/// The words of a search that count.
const WORDS: usize = 32;

/// The access on the day that is the first parameter.
const ACCESS: &str = "CASE WHEN embargo_end > ?1 THEN 'embargoed'
    WHEN embargo_end IS NOT NULL AND access IS NOT 'open' THEN 'embargo-ended' ELSE access END";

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
}

impl Facet {
    /// Every facet.
    pub const ALL: [Self; 6] = [
        Self::Type,
        Self::Access,
        Self::Year,
        Self::Language,
        Self::Rule,
        Self::Missing,
    ];

    /// Those whose values are counted.
    const COUNTED: [Self; 4] = [Self::Type, Self::Access, Self::Year, Self::Language];

    /// Its name in a URL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Year => "year",
            Self::Language => "language",
            Self::Access => "access",
            Self::Rule => "rule",
            Self::Missing => "missing",
        }
    }

    fn condition(self, parameter: usize) -> String {
        match self {
            Self::Type => format!("genre = ?{parameter}"),
            Self::Year => format!("year = ?{parameter}"),
            Self::Language => format!("language = ?{parameter}"),
            Self::Access => format!("{ACCESS} = ?{parameter}"),
            Self::Rule => format!("key IN (SELECT key FROM findings WHERE rule = ?{parameter})"),
            Self::Missing => format!("instr(fields, json_quote(?{parameter})) = 0"),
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

    /// `FROM` and `WHERE`, and their parameters. No text of the filter is part of the SQL.
    fn sql(&self, today: Date) -> (String, Vec<Value>) {
        let mut parameters = vec![Value::Text(today.to_string())];
        let mut clauses = vec![if self.text.is_empty() {
            "FROM records WHERE NOT deleted".to_owned()
        } else {
            parameters.push(fts_query(&self.text).into());
            "FROM search CROSS JOIN records ON key = search.rowid WHERE search MATCH ?2".to_owned()
        }];
        for (facet, value) in &self.facets {
            parameters.push(value.clone().into());
            clauses.push(facet.condition(parameters.len()));
        }
        (clauses.join(" AND "), parameters)
    }
}

/// A record as a list shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// The identifier.
    pub id: String,
    /// The name in URLs.
    pub slug: String,
    /// The title.
    pub title: Option<String>,
    /// The first few authors.
    pub byline: Option<String>,
    /// The kind of publication.
    pub genre: Option<String>,
    /// The year of publication.
    pub year: Option<u16>,
    /// A value of [`Facet::Access`].
    pub access: Option<String>,
}

/// How many records pass a filter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facets {
    /// In all.
    pub total: u64,
    /// For type, access, year and language, with each value: the most frequent first, or the
    /// latest year. A facet's own choice is left out of its counts, so that it can be changed.
    pub values: Vec<(Facet, Vec<(String, u64)>)>,
}

#[expect(
    clippy::missing_errors_doc,
    reason = "each fails only if the catalogue cannot be read"
)]
impl Catalogue {
    /// Some of the records that pass a filter: the best matches first or, without words, the latest.
    pub fn hits(
        &self,
        filter: &Filter,
        today: Date,
        offset: u64,
        limit: u64,
    ) -> Result<Vec<Hit>, Error> {
        let (from, mut parameters) = filter.sql(today);
        parameters.extend([limit, offset].map(|number| Value::from(integer(number))));
        let order = if filter.text.is_empty() {
            "year DESC"
        } else {
            "bm25(search, 8.0, 5.0, 1.0)"
        };
        let sql = format!(
            "SELECT id, slug, records.title, byline, genre, year, {ACCESS} {from}
             ORDER BY {order}, key LIMIT ? OFFSET ?"
        );
        self.rows(&sql, params_from_iter(parameters), |row| {
            let (id, slug, title, byline, genre, year, access) = row.try_into()?;
            Ok(Hit {
                id,
                slug,
                title,
                byline,
                genre,
                year,
                access,
            })
        })
    }

    /// Counts the records that pass a filter.
    pub fn facets(&self, filter: &Filter, today: Date) -> Result<Facets, Error> {
        let wider = Facet::COUNTED
            .iter()
            .fold(filter.clone(), |wider, facet| wider.without(*facet));
        let (from, parameters) = wider.sql(today);
        let sql = format!(
            "SELECT genre, {ACCESS}, CAST(year AS TEXT), language, count(*) {from}
             GROUP BY year, genre, language, access, embargo_end"
        );
        let groups = self.rows(&sql, params_from_iter(parameters), |row| {
            let values: [Option<String>; 4] = [row.get(0)?, row.get(1)?, row.get(2)?, row.get(3)?];
            Ok((values, count(row, 4)?))
        })?;

        let wanted = Facet::COUNTED.map(|facet| filter.get(facet));
        let (mut total, mut counts) = (0, [const { BTreeMap::<String, u64>::new() }; 4]);
        for (values, records) in groups {
            let fails = |i: &usize| wanted[*i].is_some() && wanted[*i] != values[*i].as_deref();
            let failed: Vec<_> = (0..4).filter(fails).collect();
            total += if failed.is_empty() { records } else { 0 };
            for (index, value) in values.into_iter().enumerate() {
                if let Some(value) = value.filter(|_| failed.iter().all(|failed| *failed == index))
                {
                    *counts[index].entry(value).or_default() += records;
                }
            }
        }
        let values = Facet::COUNTED
            .into_iter()
            .zip(counts)
            .map(|(facet, counts)| {
                let mut values = Vec::from_iter(counts);
                if facet == Facet::Year {
                    values.reverse();
                } else {
                    values.sort_by_key(|(_, records)| Reverse(*records));
                }
                (facet, values)
            });
        Ok(Facets {
            total,
            values: values.collect(),
        })
    }
}

/// An FTS5 query in which all that the user typed is inside strings. A word of three letters or more
/// also finds those that start with it.
fn fts_query(text: &str) -> String {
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
    terms
        .take(WORDS)
        .reduce(|query, term| query + " " + &term)
        .unwrap_or_else(|| "\"\"".to_owned())
}

#[cfg(test)]
mod tests {
    use super::fts_query;

    #[test]
    fn what_a_person_types_is_never_syntax() {
        assert_eq!(
            fts_query(r#"tide "sea level" of"#),
            r#""tide"* "sea level" "of""#
        );
        assert_eq!(fts_query("a OR title:b* (\0\""), r#""a" "OR" "title:b*""#);
        assert_eq!(fts_query("***"), r#""""#);
    }
}
