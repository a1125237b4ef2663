//! The formats of files, and how they are told apart.

use std::path::Path;
use std::str::FromStr;

use offprint_rdf::RdfSyntax;

use crate::{dctext, table, xml};

/// The format of a file. Which of the XML syntaxes a record is in is decided for each record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// XML other than RDF/XML.
    Xml,
    /// DC-Text.
    DcText,
    /// A table in text, with commas, semicolons or tabs between its cells.
    Csv,
    /// An Excel workbook.
    Xlsx,
    /// Offprint's JSON.
    Json,
    /// RDF.
    Rdf(RdfSyntax),
}

impl Format {
    /// Whether [`fix`](crate::fix()) can change a file in this format.
    pub fn is_fixable(self) -> bool {
        matches!(self, Self::Xml | Self::DcText)
    }

    /// The format that the extension of a file name suggests. A final `.gz` is passed over.
    pub fn of_name(name: &str) -> Option<Self> {
        Path::new(name.strip_suffix(".gz").unwrap_or(name))
            .extension()?
            .to_str()?
            .parse()
            .ok()
    }
}

impl FromStr for Format {
    type Err = String;

    /// Takes the name of a format, of one of its syntaxes, or its file extension.
    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.to_ascii_lowercase().replace(['-', '_'], "");
        Ok(match name.as_str() {
            "xml" | "epdcx" | "dcds" | "oaidc" => Self::Xml,
            "dctext" => Self::DcText,
            "csv" | "tsv" => Self::Csv,
            "xlsx" => Self::Xlsx,
            "json" | "jsonl" => Self::Json,
            other => Self::Rdf(other.parse().ok().or(RdfSyntax::from_extension(other)).ok_or(
                "expected xml, epdcx, dcds, oai-dc, dctext, csv, tsv, xlsx, json, turtle, ntriples, \
                 nquads, trig, rdfxml or jsonld",
            )?),
        })
    }
}

/// The format of a file whose text starts with `head`.
pub(crate) fn detect(name: &str, head: &str) -> Option<Format> {
    let named = Format::of_name(name).filter(|format| *format != Format::Xlsx);
    let is_foreign = foreign(head).is_some();
    let head = head.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if head.is_empty() || is_foreign || head.chars().take(16).any(|c| c < '\t' || c == '\u{11}') {
        return None;
    }
    let triples = match named {
        Some(Format::Rdf(RdfSyntax::RdfXml | RdfSyntax::JsonLd)) => None,
        Some(Format::Rdf(syntax)) => Some(syntax),
        _ => None,
    };
    let code = skip_comments(head);
    let first_tag = code.split_once('>').map_or(code, |(tag, _)| tag);
    let is_iri = !first_tag.contains(['"', '\'', ' ', '\n', '?', '!']) && triples.is_some()
        || !first_tag.contains(char::is_whitespace)
            && ["://", "<urn:", "<#", "<info:"]
                .iter()
                .any(|mark| first_tag.contains(mark))
        || first_tag == "<";
    let starts = |word: &str| {
        code.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    if head.starts_with('<') && !is_iri {
        let is_rdf = xml::is_rdf(head)
            || named == Some(Format::Rdf(RdfSyntax::RdfXml)) && head.contains("rdf:about");
        Some(if is_rdf {
            Format::Rdf(RdfSyntax::RdfXml)
        } else {
            Format::Xml
        })
    } else if dctext::starts(head) {
        Some(Format::DcText)
    } else if let Some(format) = json(head, named).filter(|_| triples.is_none()) {
        Some(format)
    } else if named != Some(Format::DcText)
        && (code.starts_with('<')
            || ["@prefix", "@base", "prefix ", "base <", "_:"]
                .into_iter()
                .any(starts))
    {
        Some(Format::Rdf(
            triples.unwrap_or_else(|| RdfSyntax::detect(code)),
        ))
    } else {
        let is_table = matches!(named, None | Some(Format::Xml)) && table::starts(head);
        // A server may have put its warnings, or a client the HTTP headers, before a response.
        let is_xml = || {
            head[..head.floor_char_boundary(4096)]
                .contains("<?xml ")
                .then_some(Format::Xml)
        };
        if is_table {
            Some(Format::Csv)
        } else {
            named.or_else(is_xml)
        }
    }
}

/// What a file is that people give by mistake, and what to do.
pub(crate) fn foreign(head: &str) -> Option<(&'static str, &'static str)> {
    const UNPACK: &str = "unpack it and give the folder; only zip and gzip are read as they are";
    const EXPORT: &str = "export the records as Dublin Core XML, or as CSV";
    // The bytes that are not ASCII stand as Windows-1252 has them.
    const STARTS: &[(&str, &str, &str)] = &[
        ("%PDF", "a PDF", "give the record that describes it"),
        (
            "ÐÏ\u{11}",
            "an old Microsoft Office file",
            "save the table as xlsx or CSV",
        ),
        ("7z¼¯", "a 7z archive", UNPACK),
        ("BZh91AY", "a bzip2 archive", UNPACK),
        ("Rar!", "a RAR archive", UNPACK),
        ("ý7zXZ", "an xz archive", UNPACK),
        ("(µ/ý", "a Zstandard archive", UNPACK),
        ("TY  - ", "RIS", EXPORT),
        ("=LDR ", "MARC", EXPORT),
    ];
    let known = STARTS.iter().find(|(start, ..)| head.starts_with(start));
    let start = &head[..head.floor_char_boundary(1024)];
    let entry = start
        .trim_start()
        .strip_prefix('@')
        .and_then(|rest| rest.split_once('{'));
    known
        .map(|(_, what, help)| (*what, *help))
        .or(if start.contains("\0ustar") {
            Some(("a tar archive", UNPACK))
        } else if entry.is_some_and(|(kind, _)| kind.chars().all(char::is_alphabetic)) {
            Some(("BibTeX", EXPORT))
        } else if start.chars().take(16).filter(|c| *c == '\0').count() >= 8 {
            Some((
                "binary data, or text in UTF-32",
                "if it is text, save it as UTF-8",
            ))
        } else {
            None
        })
}

fn skip_comments(mut text: &str) -> &str {
    while text.starts_with('#') {
        text = text
            .split_once(['\n', '\r'])
            .map_or("", |(_, rest)| rest.trim_start());
    }
    text
}

fn json(head: &str, named: Option<Format>) -> Option<Format> {
    let object = head.strip_prefix('[').unwrap_or(head).trim_start();
    if !object
        .strip_prefix('{')?
        .trim_start()
        .starts_with(['"', '}'])
    {
        return None;
    }
    let keyword = ["\"@context\"", "\"@graph\"", "\"@id\"", "\"@type\""]
        .iter()
        .filter_map(|key| head.find(key))
        .min();
    let ours = head
        .find("\"descriptions\"")
        .filter(|at| keyword.is_none_or(|keyword| *at < keyword));
    let is_linked =
        ours.is_none() && (keyword.is_some() || named == Some(Format::Rdf(RdfSyntax::JsonLd)));
    Some(if is_linked {
        Format::Rdf(RdfSyntax::JsonLd)
    } else {
        Format::Json
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_decides_the_format() {
        for (head, format) in [
            ("\n<?xml version='1.0'?><a/>", "xml"),
            ("<dc:dc><dc:title>", "xml"),
            ("<!-- a --><rdf:RDF xmlns:rdf='x'>", "rdfxml"),
            ("# a\n@prefix a: <b> .\nDescription Set (", "dctext"),
            ("@prefix a: <b> .\na:b a:c 1 .", "trig"),
            ("<http://a> <http://b> \"c d\"^^<http://e> .", "trig"),
            ("<urn:a> <urn:b> \"c\" <urn:g> .", "nquads"),
            ("PREFIX a: <b>\na:g {\n a:b a:c 1 }", "trig"),
            ("{\"@context\": {}}", "jsonld"),
            ("[\n{\"descriptions\": []}]", "json"),
            ("id;dc.title[en]\n1;A", "csv"),
        ] {
            assert_eq!(detect("-", head), format.parse().ok(), "{head}");
        }
        assert_eq!(detect("notes.txt", "Dear all, the title is wrong"), None);
    }
}
