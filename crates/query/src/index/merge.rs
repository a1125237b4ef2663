//! Making one segment of several, in constant memory.

use std::path::Path;

use super::error::IndexError;
use super::pages::{PAGE, PageWriter, Pages};
use super::row::{GRAPH, Order, Row};
use super::segment::{Layout, OFFSET, Segment};
use super::snapshot::QuadIndex;
use super::table::{Scan, Table, TableWriter};

/// How many bytes are copied at a time.
const BUFFER: usize = 64 * PAGE;

/// The segments of an index from `first` on, as one, without the graphs that have been superseded.
pub(super) fn merge(
    index: &QuadIndex,
    first: usize,
    folder: Option<&Path>,
) -> Result<Segment, IndexError> {
    let segments: Vec<&Segment> = index.segments[first..]
        .iter()
        .map(|segment| &**segment)
        .collect();
    let (mut layout, mut out) = Layout::create(folder, segments[0].layout.first_term)?;
    for order in Order::ALL {
        let is_live =
            |segment: usize, row| !index.is_superseded(first + segment, order.quad(row).0[GRAPH]);
        layout.quads[order as usize] =
            merge_tables(&segments, |s| s.table(order), is_live, &mut out)?;
    }
    // Before the first segment there is nothing to supersede.
    layout.superseded = merge_tables(
        &segments,
        |s| s.layout.superseded,
        |_, _| first > 0,
        &mut out,
    )?;
    layout.keys = merge_tables(&segments, |s| s.layout.keys, |_, _| true, &mut out)?;

    layout.text_page = out.next_page()?;
    for Segment { layout, pages, .. } in &segments {
        copy(pages, layout.text_page, layout.text_len, |bytes| {
            out.write(bytes)
        })?;
    }
    layout.offsets_page = out.next_page()?;
    for Segment {
        layout: own, pages, ..
    } in &segments
    {
        let shift = layout.text_len as u64;
        copy(
            pages,
            own.offsets_page,
            own.terms as usize * OFFSET,
            |bytes| {
                let (offsets, _) = bytes.as_chunks();
                offsets.iter().try_for_each(|offset| {
                    out.write(&(u64::from_ne_bytes(*offset) + shift).to_ne_bytes())
                })
            },
        )?;
        layout.text_len += own.text_len;
        layout.terms += own.terms;
    }
    out.write(&(layout.text_len as u64).to_ne_bytes())?;
    Segment::finish(layout, out, folder.is_none())
}

/// Writes each row that `keeps` accepts from the segment with that index, once and in order.
fn merge_tables(
    segments: &[&Segment],
    table: impl Fn(&Segment) -> Table,
    keeps: impl Fn(usize, Row) -> bool,
    out: &mut PageWriter,
) -> Result<Table, IndexError> {
    let mut heads: Vec<(Row, usize, Scan<'_>)> = Vec::new();
    for (index, segment) in segments.iter().enumerate() {
        let mut scan = table(segment).scan(&segment.pages);
        heads.extend(scan.next()?.map(|row| (row, index, scan)));
    }
    let mut writer = TableWriter::new(out)?;
    let mut last = None;
    while let Some(smallest) = (0..heads.len()).min_by_key(|head| heads[*head].0) {
        let (row, index, scan) = &mut heads[smallest];
        if keeps(*index, *row) && last.replace(*row) != Some(*row) {
            writer.push(*row)?;
        }
        match scan.next()? {
            Some(next) => *row = next,
            None => drop(heads.swap_remove(smallest)),
        }
    }
    Ok(writer.finish()?)
}

/// Passes `len` bytes from the start of a page to `write`, a part at a time.
fn copy(
    pages: &Pages,
    page: usize,
    len: usize,
    mut write: impl FnMut(&[u8]) -> std::io::Result<()>,
) -> Result<(), IndexError> {
    let mut buffer = vec![0; BUFFER.min(len.next_multiple_of(PAGE))];
    for start in (0..len).step_by(BUFFER) {
        let part = BUFFER.min(len - start);
        pages.copy(
            page + start / PAGE,
            &mut buffer[..part.next_multiple_of(PAGE)],
        )?;
        write(&buffer[..part])?;
    }
    Ok(())
}
