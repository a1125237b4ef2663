//! The sheets of a workbook: xlsx, ods or xls.
//!
//! The source of a row is its cells on one line, with `|` between them and quoted as in CSV. So
//! findings can quote it, and fixes can edit it like a row of a text file.

use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetVisible, Xls, Xlsx, XlsxError};
use offprint_model::{Finding, Location, Source, limits};

use super::{Row, Sheet, Storage, delimited};
use crate::rules;

pub(crate) const ZIP_MAGIC: &[u8; 4] = b"PK\x03\x04";
pub(crate) const XLS_MAGIC: &[u8; 4] = b"\xd0\xcf\x11\xe0";
pub(super) const DELIMITER: u8 = b'|';
/// The most that a workbook may unpack to. Unlike a text file, it is held in memory whole.
pub(super) const MOST_BYTES: u64 = 8 * limits::RECORD_BYTES as u64;
/// The most cells in a sheet, counting the empty ones before the last of each row.
const MOST_CELLS: usize = 20_000_000;

/// Why a workbook is not read.
enum Refusal {
    Damaged(calamine::Error),
    TooLarge,
}

impl<E: Into<calamine::Error>> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::Damaged(error.into())
    }
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Box<Finding>> {
    let finding = match sheets(name, bytes) {
        Ok(sheets) => return Ok(sheets),
        Err(Refusal::Damaged(error)) => rules::UNREADABLE
            .finding(format!("cannot read the workbook: {error}"))
            .with_help("save it again as xlsx, or as CSV"),
        Err(Refusal::TooLarge) => rules::LIMIT
            .finding(format!(
                "the workbook is larger than the limit of {} MiB or {MOST_CELLS} cells",
                MOST_BYTES >> 20
            ))
            .with_help("save it as CSV, which has no limit"),
    };
    Err(Box::new(finding.at(Location::file(name))))
}

/// The sources of all rows, one after another. The offsets of a patch count in this text.
pub(crate) fn text(bytes: &[u8]) -> String {
    let sheets = sheets("", bytes).unwrap_or_default();
    let rows = sheets.iter().flat_map(|sheet| &sheet.rows);
    rows.map(|row| row.source.text()).collect()
}

fn sheets(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    if bytes.starts_with(XLS_MAGIC) {
        return read_only_sheets(name, Xls::new(Cursor::new(bytes))?);
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(io::Error::from)?;
    if unpacked_size(&mut archive)? > MOST_BYTES {
        return Err(Refusal::TooLarge);
    }
    if archive.index_for_name("content.xml").is_some() {
        return read_only_sheets(name, Ods::new(Cursor::new(bytes))?);
    }
    xlsx_sheets(name, Xlsx::new(Cursor::new(bytes))?)
}

/// What the members really unpack to, up to just past the limit. The sizes that a zip states can lie.
fn unpacked_size(archive: &mut zip::ZipArchive<Cursor<&[u8]>>) -> io::Result<u64> {
    let mut size = 0;
    for index in 0..archive.len() {
        size += io::copy(
            &mut archive.by_index(index)?.take(MOST_BYTES + 1 - size),
            &mut io::sink(),
        )?;
    }
    Ok(size)
}

fn xlsx_sheets(name: &str, mut workbook: Xlsx<Cursor<&[u8]>>) -> Result<Vec<Sheet>, Refusal> {
    let listed = workbook.sheets_metadata().to_vec();
    let mut builder = Builder::default();
    for sheet in &listed {
        let mut reader = match workbook.worksheet_cells_reader(&sheet.name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            reader => reader?,
        };
        builder.begin_sheet(name, sheet, listed.len());
        while let Some(cell) = reader.next_cell_with_formula_metadata()? {
            let (row, column) = cell.pos;
            builder.add(row.into(), column as usize, cell.value.into())?;
            let formulas = builder.formulas.get_or_insert_default();
            formulas.extend(cell.formula.map(|_| column as usize));
        }
        builder.end_row();
    }
    Ok(builder.sheets)
}

fn read_only_sheets<'a, W>(name: &str, mut workbook: W) -> Result<Vec<Sheet>, Refusal>
where
    W: Reader<Cursor<&'a [u8]>, Error: Into<calamine::Error>>,
{
    let listed = workbook.sheets_metadata().to_vec();
    let mut builder = Builder::default();
    for sheet in &listed {
        let range = workbook.worksheet_range(&sheet.name)?;
        let (top, left) = range.start().unwrap_or_default();
        builder.begin_sheet(name, sheet, listed.len());
        for (row, column, value) in range.used_cells() {
            builder.add(
                u64::from(top) + row as u64,
                left as usize + column,
                value.clone(),
            )?;
        }
        builder.end_row();
    }
    Ok(builder.sheets)
}

/// Gathers cells, which come row by row, into sheets.
#[derive(Default)]
struct Builder {
    sheets: Vec<Sheet>,
    /// What findings call the last sheet.
    file: String,
    /// The number, the values and the computed cells of the open row. Only xlsx tells the last.
    number: u64,
    values: Vec<String>,
    formulas: Option<Vec<usize>>,
    cells: usize,
    /// The length of the sources of the rows so far.
    offset: u64,
    bytes: u64,
}

impl Builder {
    fn begin_sheet(&mut self, name: &str, sheet: &calamine::Sheet, sheets: usize) {
        let title = &sheet.name;
        self.file = if sheets > 1 {
            format!("{name}!{title}")
        } else {
            name.to_owned()
        };
        self.cells = 0;
        self.sheets.push(Sheet {
            name: Some(title.clone()),
            is_hidden: sheet.visible != SheetVisible::Visible,
            ..Sheet::default()
        });
    }

    /// Adds a cell, whose row and column count from 0.
    fn add(&mut self, row: u64, column: usize, value: Data) -> Result<(), Refusal> {
        if row + 1 != self.number {
            self.end_row();
            self.number = row + 1;
        }
        let value = cell_text(value);
        if value.is_empty() {
            return Ok(());
        }
        self.cells += (column + 1).saturating_sub(self.values.len());
        self.bytes += value.len() as u64;
        if self.cells > MOST_CELLS || self.bytes > MOST_BYTES || column >= delimited::MOST_CELLS {
            return Err(Refusal::TooLarge);
        }
        self.values
            .resize(self.values.len().max(column + 1), String::new());
        self.values[column] = value;
        Ok(())
    }

    fn end_row(&mut self) {
        let storage = match self.formulas.take() {
            Some(formulas) => Storage::Xlsx { formulas },
            None => Storage::ReadOnly,
        };
        let mut line = String::new();
        let mut starts = Vec::new();
        for value in self.values.drain(..) {
            if !starts.is_empty() {
                line.push_str(" | ");
            }
            starts.push(line.len());
            if value.contains(['|', '\n', '\r']) || value.starts_with('"') {
                line.push_str(&delimited::quote(&value));
            } else {
                line.push_str(&value);
            }
        }
        line.push('\n');
        let cells = delimited::cells(&line, DELIMITER).unwrap_or_default();
        let source = Source::new(self.file.as_str(), line)
            .starting_at(self.number, 1, self.offset)
            .with_cells(starts);
        if let Some(row) = Row::new(self.number, cells, storage, source)
            && let Some(sheet) = self.sheets.last_mut()
        {
            self.offset += row.source.text().len() as u64;
            sheet.rows.push(row);
        }
    }
}

/// The text of a cell. A date is written as W3CDTF, whatever the spreadsheet shows.
fn cell_text(value: Data) -> String {
    match value {
        Data::DateTime(date) if date.is_datetime() => match date.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        Data::DateTimeIso(date) => date.trim_end_matches("T00:00:00").to_owned(),
        other => other.to_string().trim().replace("\r\n", "\n"),
    }
}
