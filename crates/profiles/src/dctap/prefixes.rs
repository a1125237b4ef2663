//! From the names in a table to IRIs.

use std::collections::{BTreeMap, HashMap};

use offprint_model::{Finding, is_uri};
use offprint_syntax::table::Sheet;
use oxrdf::NamedNode;

use super::UNREADABLE;
use super::columns::position;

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
}

impl Prefixes {
    /// Reads a sheet if it is a table of prefixes, and says whether it was.
    pub(super) fn read(&mut self, sheet: &Sheet, findings: &mut Vec<Finding>) -> bool {
        let mut rows = sheet.rows.iter();
        let header = rows.find_map(|row| position(row, "prefix").zip(position(row, "namespace")));
        let Some((prefix_column, namespace_column)) = header else { return false };
        for row in rows {
            let cell = |index: usize| row.cells.get(index).map_or("", |cell| cell);
            let (prefix, namespace) = (cell(prefix_column), unbracketed(cell(namespace_column)));
            if is_uri(namespace) {
                self.declared.insert(prefix.trim_end_matches(':').to_owned(), namespace.to_owned());
            } else {
                let message = format!("the namespace of {prefix}, \"{namespace}\", is not a URI");
                findings.push(UNREADABLE.finding(message).at(row.locate(namespace_column)));
            }
        }
        true
    }

    /// The IRI that a prefixed name or a URI stands for, or why it stands for none.
    pub(super) fn resolve(&mut self, name: &str) -> Result<NamedNode, String> {
        let malformed = || format!("\"{name}\" is neither a URI nor a name such as dct:title");
        let (prefix, local) = name.split_once(':').ok_or_else(malformed)?;
        let is_whole = name.starts_with('<')
            || local.starts_with("//")
            || ["urn", "info", "mailto", "tag"].contains(&prefix);
        let iri = if is_whole {
            unbracketed(name).to_owned()
        } else {
            let common = || Some(COMMON.iter().find(|(known, _)| *known == prefix)?.1);
            let declared = self.declared.get(prefix).map(String::as_str);
            let namespace = declared.or(offprint_vocab::namespace(prefix)).or_else(common);
            let namespace = namespace.ok_or_else(|| {
                format!(
                    "the prefix \"{prefix}:\" is unknown; declare it in a table with the columns \
                     prefix and namespace"
                )
            })?;
            self.used.insert(prefix.to_owned(), namespace.to_owned());
            format!("{namespace}{local}")
        };
        NamedNode::new(iri).map_err(|_| malformed())
    }

    /// The prefixes that were used and that Turtle can declare.
    pub(super) fn used(self) -> Vec<(String, String)> {
        let is_plain = |prefix: &str| {
            prefix != "profile"
                && !prefix.starts_with(|c: char| c.is_ascii_digit())
                && prefix.chars().all(|c| c.is_ascii_alphanumeric())
        };
        self.used.into_iter().filter(|(prefix, _)| is_plain(prefix)).collect()
    }
}

fn unbracketed(uri: &str) -> &str {
    uri.strip_prefix('<').and_then(|uri| uri.strip_suffix('>')).unwrap_or(uri)
}
