//! A new workbook of one sheet, row by row. Every cell is text, so that no year becomes a number.

use std::io::{self, BufWriter, Seek, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{reference, text_cell};
use crate::table::write::{Rows, temporary_file};

const MOST_ROWS: u64 = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MEDIA_TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// Style 1 is the number format "text", and style 2 the same in bold.
const STYLES: &str = r#"<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="3"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#;
/// The header stays in view.
const VIEW: &str = r#"<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><sheetFormatPr defaultColWidth="28" defaultRowHeight="15"/>"#;

pub(crate) fn write(rows: &mut Rows<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut zip = ZipWriter::new(temporary_file());
    for (name, xml) in fixed_parts() {
        zip.start_file(name, SimpleFileOptions::default())?;
        write!(zip, "{DECLARATION}{xml}")?;
    }
    zip.start_file("xl/worksheets/sheet1.xml", SimpleFileOptions::default())?;
    sheet(rows, &mut BufWriter::new(&mut zip))?;
    let mut file = zip.finish()?;
    file.rewind()?;
    io::copy(&mut file, out).map(drop)
}

fn sheet(rows: &mut Rows<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        r#"{DECLARATION}<worksheet xmlns="{MAIN}">{VIEW}<sheetData>"#
    )?;
    for (number, cells) in (1..).zip(rows) {
        let cells = cells?;
        if number > MOST_ROWS || cells.len() > MOST_COLUMNS {
            return Err(io::Error::other(format!(
                "xlsx allows {MOST_ROWS} rows and {MOST_COLUMNS} columns; CSV has no limit"
            )));
        }
        let style = if number == 1 { "2" } else { "1" };
        write!(out, r#"<row r="{number}">"#)?;
        for (column, text) in cells
            .iter()
            .enumerate()
            .filter(|(_, text)| !text.is_empty())
        {
            out.write_all(
                text_cell("", &reference(number, column), Some(style), text)?.as_bytes(),
            )?;
        }
        writeln!(out, "</row>")?;
    }
    write!(out, "</sheetData></worksheet>")?;
    out.flush()
}

/// The name and the XML of each part that is the same in every workbook.
fn fixed_parts() -> [(&'static str, String); 5] {
    let content_type = |part: &str, kind: &str| {
        format!(r#"<Override PartName="/xl/{part}.xml" ContentType="{MEDIA_TYPE}.{kind}+xml"/>"#)
    };
    let relationship = |kind: &str, target: &str| {
        format!(
            r#"<Relationship Id="{kind}" Type="{RELATIONSHIPS}/{kind}" Target="{target}.xml"/>"#
        )
    };
    let relationships = |list: &[String]| {
        format!(
            r#"<Relationships xmlns="{PACKAGE}/relationships">{}</Relationships>"#,
            list.concat()
        )
    };
    let types = format!(
        r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}{}{}</Types>"#,
        content_type("workbook", "sheet.main"),
        content_type("styles", "styles"),
        content_type("worksheets/sheet1", "worksheet"),
    );
    let workbook = format!(
        r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets><sheet name="Records" sheetId="1" r:id="worksheet"/></sheets></workbook>"#
    );
    let of_workbook = [
        relationship("worksheet", "worksheets/sheet1"),
        relationship("styles", "styles"),
    ];
    [
        ("[Content_Types].xml", types),
        (
            "_rels/.rels",
            relationships(&[relationship("officeDocument", "xl/workbook")]),
        ),
        ("xl/workbook.xml", workbook),
        ("xl/_rels/workbook.xml.rels", relationships(&of_workbook)),
        (
            "xl/styles.xml",
            format!(r#"<styleSheet xmlns="{MAIN}">{STYLES}</styleSheet>"#),
        ),
    ]
}
