//! From the names in a table to IRIs.

use std::collections::{BTreeMap, HashMap};

use offprint_model::is_uri;
use offprint_syntax::table::Row;
use oxrdf::NamedNode;

use super::Faults;
use super::cell_error::CellError;
use super::columns::{at_cell, position};
use super::fields::FieldRow;

/// Prefixes that profiles often use, beyond those of [`offprint_vocab::PREFIXES`].
const COMMON: &[(&str, &str)] = &[
    ("adms", "http://www.w3.org/ns/adms#"),
    ("bf", "http://id.loc.gov/ontologies/bibframe/"),
    ("bflc", "http://id.loc.gov/ontologies/bflc/"),
    ("cc", "http://creativecommons.org/ns#"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dce", offprint_vocab::dc::NS),
    ("edm", "http://www.europeana.eu/schemas/edm/"),
    ("locn", "http://www.w3.org/ns/locn#"),
    ("odrl", "http://www.w3.org/ns/odrl/2/"),
    ("org", "http://www.w3.org/ns/org#"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("sdo", offprint_vocab::schema::NS),
    ("spdx", "http://spdx.org/rdf/terms#"),
    ("time", "http://www.w3.org/2006/time#"),
    ("vcard", "http://www.w3.org/2006/vcard/ns#"),
    ("wd", "http://www.wikidata.org/entity/"),
    ("wdt", "http://www.wikidata.org/prop/direct/"),
];

#[derive(Default)]
pub(super) struct Prefixes {
    declared: HashMap<String, String>,
    used: BTreeMap<String, String>,
    /// The rows that name the fields of an export.
    pub(super) fields: Vec<FieldRow>,
}

impl Prefixes {
    /// Where the prefix and the namespace stand, if this is the header of a table of prefixes.
    pub(super) fn columns(header: &Row) -> Option<(usize, usize)> {
        position(header, "prefix").zip(position(header, "namespace"))
    }

    pub(super) fn read(&mut self, table: &[Row], faults: &mut Faults) {
        let Some((prefix_column, namespace_column)) = Self::columns(&table[0]) else {
            return;
        };
        for row in &table[1..] {
            let cell = |index: usize| row.cells.get(index).map_or("", |cell| cell);
            let prefix = cell(prefix_column).trim_end_matches(':');
            let namespace = unbracketed(cell(namespace_column));
            let what = if is_uri(namespace) {
                match self
                    .declared
                    .insert(prefix.to_owned(), namespace.to_owned())
                {
                    Some(old) if old != namespace => format!("\"{prefix}:\" is already {old}"),
                    _ => continue,
                }
            } else {
                format!("\"{namespace}\" is not a URI")
            };
            faults
                .skipped
                .push(at_cell(row, namespace_column, "namespace", &what));
        }
    }

    /// As [`Prefixes::resolve`], but a property may be named as in an export: `dc.date.issued`.
    pub(super) fn property(&mut self, name: &str) -> Result<NamedNode, CellError> {
        let Some(row) = self.fields.iter().find(|row| row.written == name) else {
            return self.resolve(name);
        };
        if let Some(meant) = row.field.meant {
            let field = row.field.name.clone();
            return Err(CellError::MisspeltField { field, meant });
        }
        NamedNode::new(&row.path).map_err(|error| CellError::Name(name.to_owned(), Some(error)))
    }

    /// The IRI that a prefixed name or a URI stands for, or why it stands for none.
    pub(super) fn resolve(&mut self, name: &str) -> Result<NamedNode, CellError> {
        let malformed = |cause| CellError::Name(name.to_owned(), cause);
        let (prefix, local) = name.split_once(':').ok_or_else(|| malformed(None))?;
        let is_whole = name.starts_with('<')
            || local.starts_with("//")
            || ["urn", "info", "mailto", "tag"].contains(&prefix);
        let iri = if is_whole {
            unbracketed(name).to_owned()
        } else {
            let common = || Some(COMMON.iter().find(|(known, _)| *known == prefix)?.1);
            let declared = self.declared.get(prefix).map(String::as_str);
            let namespace = declared
                .or(offprint_vocab::namespace(prefix))
                .or_else(common);
            let namespace = namespace.ok_or_else(|| CellError::UnknownPrefix(prefix.to_owned()))?;
            self.used.insert(prefix.to_owned(), namespace.to_owned());
            format!("{namespace}{local}")
        };
        NamedNode::new(iri).map_err(|error| malformed(Some(error)))
    }

    /// The prefixes that were used and that Turtle can declare.
    pub(super) fn used(self) -> Vec<(String, String)> {
        let is_plain = |prefix: &str| {
            !matches!(prefix, "profile" | "sh")
                && !prefix.starts_with(|c: char| c.is_ascii_digit())
                && prefix.chars().all(|c| c.is_ascii_alphanumeric())
        };
        self.used
            .into_iter()
            .filter(|(prefix, _)| is_plain(prefix))
            .collect()
    }
}

fn unbracketed(uri: &str) -> &str {
    uri.strip_prefix('<')
        .and_then(|uri| uri.strip_suffix('>'))
        .unwrap_or(uri)
}
