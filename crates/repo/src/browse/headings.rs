//! The lists of authors, subjects, journals and funders.
//!
//! The list of an identifier has the records that give it. The list of a name has those that give
//! the name alone. It also has those that give it with an identifier, unless the name has several.

use rusqlite::Row;

use crate::catalogue::from_json;
use crate::heading::StoredHeading;
use crate::{Catalogue, Error, Facet, Heading, Stored};

/// How many identifiers of one name are looked for.
const NAMESAKES: usize = 50;

#[expect(
    clippy::missing_errors_doc,
    reason = "each fails only if the catalogue cannot be read"
)]
impl Catalogue {
    /// The headings that a record is listed under.
    pub fn headings_of(&self, stored: &Stored) -> Result<Vec<Heading>, Error> {
        let sql = "SELECT json FROM headings WHERE rowid = ?";
        let mut rows = self.rows(sql, [stored.key], headings)?;
        Ok(rows.pop().unwrap_or_default())
    }

    /// The heading that a value of a filter means, as the first record with it writes it.
    pub fn heading(&self, facet: Facet, value: &str) -> Result<Heading, Error> {
        let wanted = Heading::of_value(facet, value);
        let slug = wanted.slug();
        let mut headings = self.first_with(&slug)?.into_iter();
        let written = headings.find(|heading| heading.slug() == slug);
        Ok(written.unwrap_or(wanted))
    }

    /// The other lists that go by the name of a heading: for a name, one for each identifier that
    /// it has; for an identifier, that of the name alone.
    pub fn namesakes(&self, heading: &Heading) -> Result<Vec<Heading>, Error> {
        if heading.identifier.is_none() {
            return self.identified_namesakes(heading);
        }
        let sql = "SELECT 1 FROM headings WHERE headings MATCH ? LIMIT 1";
        let records = self.rows(sql, [heading.name_slug()], |_| Ok(()))?;
        let name = Heading {
            identifier: None,
            ..heading.clone()
        };
        Ok(records.first().map(|()| name).into_iter().collect())
    }

    /// Passes each heading that some record has to `take`. SQLite sorts them on disk.
    pub fn each_heading<E: From<Error>>(
        &self,
        mut take: impl FnMut(Heading) -> Result<(), E>,
    ) -> Result<(), E> {
        // Beside `min`, SQLite takes the other column from the row that has the minimum.
        let sql = "SELECT each.value, min(headings.rowid)
                   FROM headings, json_each(headings.json) AS each GROUP BY each.value ->> 0";
        let mut statement = self.connection.prepare(sql).map_err(Error::from)?;
        let rows = statement.query_map([], |row| from_json(row.get_ref(0)?.as_str()?));
        for stored in rows.map_err(Error::from)? {
            if let Some(heading) = Heading::from_stored(stored.map_err(Error::from)?) {
                take(heading)?;
            }
        }
        Ok(())
    }

    /// The query of FTS5 for the records on the list of a heading.
    pub(super) fn query_of_list(&self, heading: &Heading) -> Result<String, Error> {
        if heading.identifier.is_none() && self.identified_namesakes(heading)?.len() == 1 {
            return Ok(format!(
                "{} OR {}",
                heading.slug(),
                heading.identified_token()
            ));
        }
        Ok(heading.slug())
    }

    /// Reads one record for each identifier that a name has, however many records give that.
    fn identified_namesakes(&self, name: &Heading) -> Result<Vec<Heading>, Error> {
        let slug = name.slug();
        let mut query = name.identified_token();
        let mut namesakes = Vec::new();
        while namesakes.len() < NAMESAKES {
            let mut found = self.first_with(&query)?;
            found.retain(|heading| heading.identifier.is_some() && heading.name_slug() == slug);
            if found.is_empty() {
                break;
            }
            for namesake in found.into_iter().take(NAMESAKES) {
                query = format!("{query} NOT {}", namesake.namesake_token());
                namesakes.push(namesake);
            }
        }
        Ok(namesakes)
    }

    /// All headings of the first record that a query of FTS5 finds.
    fn first_with(&self, query: &str) -> Result<Vec<Heading>, Error> {
        let sql = "SELECT json FROM headings WHERE headings MATCH ? ORDER BY rowid LIMIT 1";
        Ok(self.rows(sql, [query], headings)?.pop().unwrap_or_default())
    }
}

fn headings(row: &Row<'_>) -> rusqlite::Result<Vec<Heading>> {
    let stored: Vec<StoredHeading> = from_json(row.get_ref(0)?.as_str()?)?;
    Ok(stored
        .into_iter()
        .filter_map(Heading::from_stored)
        .collect())
}
