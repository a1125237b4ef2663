//! DCTAP, DCMI's way to write a profile as a table, translated to SHACL.

mod cell_error;
mod columns;
mod constraint;
pub(crate) mod fields;
mod prefixes;
mod readings;
mod shacl;
mod templates;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use offprint_model::{Finding, Location, SKIPPED_ROW, Severity};
use offprint_syntax::table::{Row, Sheet};
use oxrdf::{NamedOrBlankNode, Triple};

use self::columns::position;
use self::fields::FieldRow;
use self::prefixes::Prefixes;
use self::readings::Readings;
use crate::ShapesFileError as Fault;

/// How many faults a refusal lists.
const MOST_FAULTS: usize = 20;

/// Tables as SHACL.
#[derive(Debug, Default)]
pub(crate) struct Translation {
    /// The shapes graph, in the order of the tables.
    pub(crate) triples: Vec<Triple>,
    /// The prefixes that the tables used, each with its namespace.
    pub(crate) prefixes: Vec<(String, String)>,
    /// The row that each shape came from.
    pub(crate) rows: HashMap<NamedOrBlankNode, Location>,
    pub(crate) profile: TableProfile,
    /// What the tables hold that is probably a slip.
    pub(crate) warnings: Vec<Fault>,
}

/// What tables say that their shapes do not.
#[derive(Debug, Default)]
pub(crate) struct TableProfile {
    pub(crate) readings: Readings,
    /// The rows that name the fields of an export, one for each property.
    pub(crate) fields: Vec<FieldRow>,
    pub(crate) skipped_rows: Vec<Finding>,
}

/// What is wrong with the tables.
#[derive(Default)]
struct Faults {
    /// What leaves nothing to check against.
    errors: Vec<Fault>,
    /// Why each row that is left out cannot be understood.
    skipped: Vec<Fault>,
    warnings: Vec<Fault>,
}

/// The sheets of a file, unless it is no table.
pub(crate) fn sheets(name: &str, bytes: &[u8]) -> Result<Option<Vec<Sheet>>, Fault> {
    let extension = name
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase();
    let is_named = matches!(
        extension.as_str(),
        "csv" | "tsv" | "tab" | "xlsx" | "ods" | "xls"
    );
    if matches!(extension.as_str(), "ttl" | "nt" | "rdf" | "jsonld") {
        return Ok(None);
    }
    let sheets = offprint_syntax::table::sheets(name, bytes)
        .map_err(|finding| fault(Location::file(name), finding.message))?;
    let has_header = |sheet: &Sheet| sheet.name.is_some() || sheet.rows.iter().any(is_header);
    Ok((is_named || sheets.iter().any(has_header)).then_some(sheets))
}

/// Translates the sheets of a profile, which `file` names. A sheet may hold several tables, and
/// those with the columns `prefix` and `namespace` declare prefixes for all others.
pub(crate) fn translate(file: &str, sheets: &[Sheet]) -> Result<Translation, Fault> {
    let mut faults = Faults::default();
    let mut prefixes = Prefixes::default();
    let mut profiles = Vec::new();
    let mut unread = Vec::new();
    for sheet in sheets {
        for finding in &sheet.findings {
            let at = finding
                .location
                .clone()
                .unwrap_or_else(|| Location::file(file));
            let is_error = finding.severity == Severity::Error;
            let list = if is_error {
                &mut faults.skipped
            } else {
                &mut faults.warnings
            };
            list.push(fault(at, finding.message.clone()));
        }
        // What stands above the first header is a title.
        let start = sheet.rows.iter().position(is_header);
        unread.extend(
            sheet
                .rows
                .first()
                .filter(|_| start.is_none())
                .map(|row| row.locate(0)),
        );
        let rows = &sheet.rows[start.unwrap_or(sheet.rows.len())..];
        for table in rows.chunk_by(|_, next| !is_header(next)) {
            if position(&table[0], "propertyID").is_some() {
                profiles.push(table);
            } else {
                prefixes.read(table, &mut faults);
            }
        }
    }
    let no_column = |at| {
        fault(
            at,
            "the table has no column propertyID, which every DCTAP table has in its header",
        )
    };
    if profiles.is_empty() {
        return Err(no_column(
            unread
                .into_iter()
                .next()
                .unwrap_or_else(|| Location::file(file)),
        ));
    }
    // A workbook may have a cover sheet.
    faults.warnings.extend(unread.into_iter().map(no_column));
    let shapes = templates::read(&profiles, &mut prefixes, &mut faults);
    if let Some(error) = faults.refusal() {
        return Err(error);
    }
    let mut unused: HashSet<_> = (shapes.iter().flat_map(|shape| &shape.templates))
        .map(|template| template.property.as_str())
        .collect();
    let mut fields = std::mem::take(&mut prefixes.fields);
    fields.retain(|row| unused.remove(row.path.as_str()));
    let profile = TableProfile {
        readings: Readings::of(&shapes),
        fields,
        skipped_rows: faults.skipped.into_iter().map(skipped_row).collect(),
    };
    let mut prefixes = prefixes.used();
    prefixes.push(("profile".to_owned(), shacl::NS.to_owned()));
    prefixes.push(("sh".to_owned(), shacl::SH.to_owned()));
    Ok(Translation {
        prefixes,
        profile,
        warnings: faults.warnings,
        ..shacl::write(&shapes)
    })
}

fn skipped_row(fault: Fault) -> Finding {
    let finding = SKIPPED_ROW.finding(fault.message).at(fault.location);
    finding.with_help("this row of the profile is skipped, and the others are used")
}

fn is_header(row: &Row) -> bool {
    position(row, "propertyID").is_some() || Prefixes::columns(row).is_some()
}

fn fault(location: Location, message: impl Into<String>) -> Fault {
    Fault::new(location, message)
}

impl Faults {
    /// The first error, with the others on lines below it.
    fn refusal(&self) -> Option<Fault> {
        let (first, others) = self.errors.split_first()?;
        let mut lines = vec![first.message.clone()];
        lines.extend(others.iter().take(MOST_FAULTS - 1).map(Fault::to_string));
        if self.errors.len() > MOST_FAULTS {
            lines.push(format!("and {} more", self.errors.len() - MOST_FAULTS));
        }
        Some(fault(first.location.clone(), lines.join("\n  ")))
    }
}
