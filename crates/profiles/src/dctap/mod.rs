//! DCTAP, DCMI's way to write a profile as a table, translated to SHACL.
//!
//! ```
//! use offprint_profiles::dctap;
//!
//! let table = b"propertyID,mandatory\ndct:title,true\n";
//! let sheets = offprint_syntax::table::sheets("profile.csv", table).unwrap();
//! let profile = dctap::translate(&sheets).unwrap();
//! assert!(profile.triples.iter().any(|t| t.predicate.as_str().ends_with("#minCount")));
//! ```

mod columns;
mod constraint;
mod prefixes;
mod shacl;
mod templates;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use offprint_model::{Finding, Location, Rule, Severity};
use offprint_syntax::table::Sheet;
use oxrdf::{NamedOrBlankNode, Triple};

use prefixes::Prefixes;

const UNREADABLE: Rule = Rule::new(
    "dctap/unreadable",
    Severity::Error,
    "Every cell of a profile table can be understood",
    "A profile with a cell that cannot be understood would pass records that its author meant to \
     fail, so it is refused. The finding gives the row and the column.",
);

const UNUSED: Rule = Rule::new(
    "dctap/unused",
    Severity::Warning,
    "Every part of a profile table takes effect",
    "A column that DCTAP does not define, or a shape that applies to no resource, checks nothing. \
     Give a shape an rdf:type row or a target, or name it in the valueShape of another row.",
);

/// The rules that findings about a table name.
pub const RULES: &[Rule] = &[UNREADABLE, UNUSED];

/// A table as SHACL.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Translation {
    /// The shapes graph, in the order of the table.
    pub triples: Vec<Triple>,
    /// The prefixes that the table used, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// The row that each shape came from.
    pub rows: HashMap<NamedOrBlankNode, Location>,
    /// What the table holds that takes no effect.
    pub warnings: Vec<Finding>,
}

/// Translates the sheets of a profile. Those with the columns `prefix` and `namespace` declare
/// prefixes for the others.
///
/// # Errors
/// A finding for each cell that cannot be understood.
pub fn translate(sheets: &[Sheet]) -> Result<Translation, Vec<Finding>> {
    let mut findings: Vec<_> = sheets.iter().flat_map(|sheet| sheet.findings.clone()).collect();
    let mut prefixes = Prefixes::default();
    let others: Vec<_> = sheets.iter().filter(|s| !prefixes.read(s, &mut findings)).collect();
    let shapes = templates::read(&others, &mut prefixes, &mut findings);
    if findings.iter().any(|finding| finding.severity == Severity::Error) {
        findings.retain(|finding| finding.severity == Severity::Error);
        return Err(findings);
    }
    let mut prefixes = prefixes.used();
    prefixes.push(("profile".to_owned(), shacl::NS.to_owned()));
    Ok(Translation { prefixes, warnings: findings, ..shacl::write(&shapes) })
}
