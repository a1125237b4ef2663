//! The sheets of an xlsx workbook.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Xlsx, XlsxError};
use offprint_model::{Finding, Location, Source, Span, Text, limits};

use super::{Row, Sheet};
use crate::rules;

/// The most that a workbook may unpack to. Unlike a text file, it is held in memory whole.
pub(super) const MOST_BYTES: u64 = 8 * limits::RECORD_BYTES as u64;
/// The most cells in a sheet, counting the empty ones before the last of each row.
const MOST_CELLS: usize = 20_000_000;

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Box<Finding>> {
    let refuse = |finding: Finding| Box::new(finding.at(Location::file(name)));
    let damaged = |error: &dyn std::fmt::Display| {
        refuse(
            rules::UNREADABLE
                .finding(format!("cannot read the workbook: {error}"))
                .with_help("save it again as xlsx, or as CSV"),
        )
    };
    let too_large = || {
        let message = format!(
            "the workbook is larger than the limit of {} MiB or {MOST_CELLS} cells",
            MOST_BYTES >> 20
        );
        refuse(
            rules::LIMIT
                .finding(message)
                .with_help("save it as CSV, which has no limit"),
        )
    };
    if unpacked_size(bytes).map_err(|error| damaged(&error))? > MOST_BYTES {
        return Err(too_large());
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let titles = workbook.sheet_names();
    let mut sheets = Vec::new();
    for title in &titles {
        let file = if titles.len() > 1 {
            format!("{name}!{title}")
        } else {
            name.to_owned()
        };
        match rows(&mut workbook, title, &file) {
            Ok(Some(rows)) => {
                sheets.push(Sheet {
                    name: Some(title.clone()),
                    rows,
                    findings: Vec::new(),
                });
            }
            Ok(None) => return Err(too_large()),
            Err(XlsxError::NotAWorksheet(_)) => {}
            Err(error) => return Err(damaged(&error)),
        }
    }
    Ok(sheets)
}

/// What the members really unpack to, up to just past the limit. The sizes that a zip states can lie.
fn unpacked_size(bytes: &[u8]) -> io::Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        size += io::copy(
            &mut archive.by_index(index)?.take(MOST_BYTES + 1 - size),
            &mut io::sink(),
        )?;
    }
    Ok(size)
}

/// The rows of a sheet, or `None` if it is too large.
fn rows(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    title: &str,
    file: &str,
) -> Result<Option<Vec<Row>>, XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(title)?;
    let mut rows = Vec::new();
    let mut number = 0;
    let mut values = Vec::new();
    let mut cells = 0;
    let mut size = 0;
    while let Some(cell) = reader.next_cell()? {
        let (row_index, column) = cell.get_position();
        if u64::from(row_index) + 1 != number {
            rows.extend(row(file, number, std::mem::take(&mut values)));
            number = u64::from(row_index) + 1;
        }
        let value = text(cell.get_value().clone().into());
        let column = column as usize;
        if value.is_empty() {
            continue;
        }
        cells += (column + 1).saturating_sub(values.len());
        size += value.len() as u64;
        if cells > MOST_CELLS || size > MOST_BYTES {
            return Ok(None);
        }
        values.resize(values.len().max(column + 1), String::new());
        values[column] = value;
    }
    rows.extend(row(file, number, values));
    Ok(Some(rows))
}

/// A row whose source is its cells on one line, so that findings can quote it.
fn row(file: &str, number: u64, values: Vec<String>) -> Option<Row> {
    let mut line = String::new();
    let mut cells = Vec::new();
    let mut starts = Vec::new();
    for value in values {
        if !cells.is_empty() {
            line.push_str(" | ");
        }
        let start = line.len();
        starts.push(start);
        line.push_str(&value.replace(['\n', '\r'], " "));
        cells.push(Text::new(value, Span::new(start..line.len())));
    }
    Row::new(
        number,
        cells,
        Source::new(file, line)
            .starting_at(number, 1, 0)
            .with_cells(starts),
    )
}

/// The text of a cell. A date is written as W3CDTF, whatever the spreadsheet shows.
fn text(value: Data) -> String {
    match value {
        Data::DateTime(date) if date.is_datetime() => match date.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string().trim().replace("\r\n", "\n"),
    }
}
