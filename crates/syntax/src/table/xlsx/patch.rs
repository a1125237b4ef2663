//! Changes cells of a workbook, and copies all else as it is.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::{ZipArchive, ZipWriter};

use super::{reference, text_cell};
use crate::edit::{self, Edit};
use crate::table::{Sheet, delimited, workbook};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;
/// The new text of cells, by their references.
type Changes = HashMap<String, String>;

/// The workbook after ordered edits of [its text](workbook::text).
pub(crate) fn apply(bytes: &[u8], edits: &[Edit]) -> io::Result<Vec<u8>> {
    let sheets = workbook::read("", bytes).map_err(|finding| io::Error::other(finding.message))?;
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut parts = HashMap::new();
    for sheet in &sheets {
        let changes = changes(sheet, edits);
        if !changes.is_empty() {
            let index = sheet_part(&mut archive, sheet.name.as_deref().unwrap_or_default())?;
            parts.insert(index, with_changes(&part(&mut archive, index)?, changes)?);
        }
    }
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.set_raw_comment(archive.comment().into())?;
    for index in 0..archive.len() {
        if let Some(xml) = parts.get(&index) {
            let member = archive.by_index(index)?;
            writer.start_file(member.name()?, member.options())?;
            io::copy(&mut xml.as_bytes(), &mut writer)?;
        } else {
            writer.raw_copy_file(archive.by_index_raw(index)?)?;
        }
    }
    Ok(writer.finish()?.into_inner())
}

fn changes(sheet: &Sheet, edits: &[Edit]) -> Changes {
    let mut changes = Changes::new();
    for row in &sheet.rows {
        let text = row.source.text();
        let start = usize::try_from(row.source.offset()).unwrap_or(usize::MAX);
        let first = edits.partition_point(|edit| edit.range.start < start);
        let own: Vec<_> = edits[first..]
            .iter()
            .take_while(|edit| edit.range.start - start < text.len())
            .map(|edit| Edit::new(edit.range.start - start..edit.range.end - start, &edit.text))
            .collect();
        if own.is_empty() {
            continue;
        }
        let edited = edit::apply(text, 0..text.len(), &own);
        let cells = delimited::cells(&edited, workbook::DELIMITER).unwrap_or_default();
        for (column, (old, new)) in row.cells.iter().zip(cells).enumerate() {
            if *old != new {
                changes.insert(reference(row.number, column), new.to_string());
            }
        }
    }
    changes
}

fn part(archive: &mut Archive<'_>, index: usize) -> io::Result<String> {
    let mut xml = String::new();
    archive.by_index(index)?.read_to_string(&mut xml)?;
    Ok(xml)
}

fn part_index(archive: &Archive<'_>, name: &str) -> io::Result<usize> {
    let mut names = archive.file_names_raw();
    names
        .position(|own| own.eq_ignore_ascii_case(name.as_bytes()))
        .ok_or_else(|| io::Error::other(format!("the workbook has no part {name}")))
}

/// The index of the member that holds a sheet.
fn sheet_part(archive: &mut Archive<'_>, title: &str) -> io::Result<usize> {
    let id = look_up(archive, "xl/workbook.xml", ("name", title), "id")?;
    let target = look_up(archive, "xl/_rels/workbook.xml.rels", ("Id", &id), "Target")?;
    match target.strip_prefix('/') {
        Some(absolute) => part_index(archive, absolute),
        None => part_index(archive, &format!("xl/{target}")),
    }
}

/// The attribute `wanted` of the first element in a part whose attribute `key` has `value`.
fn look_up(
    archive: &mut Archive<'_>,
    name: &str,
    (key, value): (&str, &str),
    wanted: &str,
) -> io::Result<String> {
    let index = part_index(archive, name)?;
    let xml = part(archive, index)?;
    let mut reader = Reader::from_str(&xml);
    loop {
        match reader.read_event().map_err(io::Error::other)? {
            Event::Start(tag) | Event::Empty(tag)
                if attribute(&tag, key).as_deref() == Some(value) =>
            {
                if let Some(found) = attribute(&tag, wanted) {
                    return Ok(found);
                }
            }
            Event::Eof => return Err(io::Error::other(format!("{name} does not name {value}"))),
            _ => {}
        }
    }
}

/// The value of an attribute, whatever its prefix.
fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes().flatten();
    let found = attributes.find(|attribute| attribute.key.0.rsplit(':').next() == Some(name))?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

/// The XML of a sheet with other text in some cells, which keep their style.
fn with_changes(xml: &str, mut changes: Changes) -> io::Result<String> {
    // The reader does not count a byte-order mark.
    let body = xml.trim_start_matches('\u{feff}');
    let mut reader = Reader::from_str(body);
    let position =
        |reader: &Reader<&[u8]>| usize::try_from(reader.buffer_position()).unwrap_or(usize::MAX);
    let mut edits = Vec::new();
    // A row or a cell that does not say where it is follows the one before.
    let mut row = 0;
    let mut next_column = 0;
    loop {
        let start = position(&reader);
        let event = reader.read_event().map_err(io::Error::other)?;
        let tag = match &event {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => break,
            _ => continue,
        };
        let name = tag.name().0;
        let (prefix, local) = name.split_at(name.find(':').map_or(0, |colon| colon + 1));
        if local == "row" {
            row = attribute(tag, "r")
                .and_then(|number| number.parse().ok())
                .unwrap_or(row + 1);
            next_column = 0;
        } else if local == "c" {
            let cell = attribute(tag, "r")
                .unwrap_or_else(|| reference(row, next_column))
                .to_ascii_uppercase();
            next_column = column_number(&cell);
            if let (Event::Start(_), Some(text)) = (&event, changes.remove(&cell)) {
                reader.read_to_end(tag.name()).map_err(io::Error::other)?;
                let range: Range<usize> = start..position(&reader);
                let style = attribute(tag, "s").filter(|style| style.parse::<u32>().is_ok());
                edits.push(Edit::new(
                    range,
                    text_cell(prefix, &cell, style.as_deref(), &text)?,
                ));
            }
        }
    }
    if let Some(cell) = changes.keys().min() {
        return Err(io::Error::other(format!(
            "cell {cell} cannot be found in its sheet"
        )));
    }
    Ok(xml[..xml.len() - body.len()].to_owned() + &edit::apply(body, 0..body.len(), &edits))
}

/// The column of a reference, counted from 1.
fn column_number(reference: &str) -> usize {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |number, letter| {
        number * 26 + usize::from(letter - b'A') + 1
    })
}
