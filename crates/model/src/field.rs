//! The fields of a record, by the names that its owner knows.

use crate::{Record, split_heading};

/// A field of a record: a column of its table, or else a property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The heading without its language, or the URI of the property.
    pub name: String,
    /// How many values it has.
    pub values: usize,
}

impl Record {
    /// Its fields. In a table, those are the empty columns too.
    pub fn fields(&self) -> Vec<Field> {
        let mut fields: Vec<Field> = Vec::new();
        let mut count = |name: &str, values: usize| match fields
            .iter_mut()
            .rev()
            .take(MOST_COMPARED)
            .find(|field| field.name == name)
        {
            Some(field) => field.values += values,
            None => fields.push(Field {
                name: name.to_owned(),
                values,
            }),
        };
        if let Some(row) = self.row() {
            for (index, heading) in row
                .headings
                .iter()
                .enumerate()
                .filter(|(_, name)| !name.is_empty())
            {
                let values = row
                    .cells
                    .get(index)
                    .into_iter()
                    .flat_map(|cell| cell.split("||"));
                count(
                    split_heading(heading).0,
                    values.filter(|value| !value.trim().is_empty()).count(),
                );
            }
        } else {
            for statement in self.set.statements() {
                let is_empty =
                    statement.value.uri().is_none() && statement.value.text() == Some("");
                count(&statement.property, usize::from(!is_empty));
            }
        }
        fields
    }
}

/// How many earlier fields a name is compared with, which keeps a record of junk from taking long.
const MOST_COMPARED: usize = 500;
