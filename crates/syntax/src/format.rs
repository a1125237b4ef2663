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
    /// Whether [`mend`](crate::mend()) can change a file in this format.
    pub fn is_mendable(self) -> bool {
        matches!(self, Self::Xml | Self::DcText)
    }

    /// The format that the extension of a file name suggests. A final `.gz` is passed over.
    pub fn of_name(name: &str) -> Option<Self> {
        Path::new(name.strip_suffix(".gz").unwrap_or(name)).extension()?.to_str()?.parse().ok()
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
    let head = head.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if head.is_empty()
        || head.starts_with("%PDF")
        || head.chars().take(16).any(|c| c < '\t' || c == '\u{11}')
    {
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
            && ["://", "<urn:", "<#", "<info:"].iter().any(|mark| first_tag.contains(mark))
        || first_tag == "<";
    let starts =
        |word: &str| code.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    if head.starts_with('<') && !is_iri {
        let is_rdf = xml::is_rdf(head)
            || named == Some(Format::Rdf(RdfSyntax::RdfXml)) && head.contains("rdf:about");
        Some(if is_rdf { Format::Rdf(RdfSyntax::RdfXml) } else { Format::Xml })
    } else if dctext::starts(head) {
        Some(Format::DcText)
    } else if let Some(format) = json(head, named).filter(|_| triples.is_none()) {
        Some(format)
    } else if named != Some(Format::DcText)
        && (code.starts_with('<')
            || ["@prefix", "@base", "prefix ", "base <", "_:"].into_iter().any(starts))
    {
        Some(Format::Rdf(triples.unwrap_or_else(|| RdfSyntax::detect(code))))
    } else {
        let is_table = matches!(named, None | Some(Format::Xml)) && table::starts(head);
        if is_table { Some(Format::Csv) } else { named }
    }
}

fn skip_comments(mut text: &str) -> &str {
    while text.starts_with('#') {
        text = text.split_once(['\n', '\r']).map_or("", |(_, rest)| rest.trim_start());
    }
    text
}

fn json(head: &str, named: Option<Format>) -> Option<Format> {
    let object = head.strip_prefix('[').unwrap_or(head).trim_start();
    if !object.strip_prefix('{')?.trim_start().starts_with(['"', '}']) {
        return None;
    }
    let keyword = ["\"@context\"", "\"@graph\"", "\"@id\"", "\"@type\""]
        .iter()
        .filter_map(|key| head.find(key))
        .min();
    let ours =
        head.find("\"descriptions\"").filter(|at| keyword.is_none_or(|keyword| *at < keyword));
    let is_linked =
        ours.is_none() && (keyword.is_some() || named == Some(Format::Rdf(RdfSyntax::JsonLd)));
    Some(if is_linked { Format::Rdf(RdfSyntax::JsonLd) } else { Format::Json })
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
            ("<http://a> <http://b> \"c d\"^^<http://e> .", "nquads"),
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
