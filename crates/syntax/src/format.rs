//! The formats of files, and how they are told apart.

use std::path::Path;
use std::str::FromStr;

use offprint_rdf::RdfSyntax;

use crate::definition::{Detection, Reader};
use crate::syntaxes::SYNTAXES;
use crate::{Format, unsupported, xml};

impl Format {
    /// Whether [`fix`](crate::fix()) can change a file in this format.
    pub fn is_fixable(self) -> bool {
        SYNTAXES
            .iter()
            .any(|row| row.format == self && row.is_fixable())
    }

    /// The released name of [`Format::is_fixable`].
    #[doc(hidden)]
    pub fn is_mendable(self) -> bool {
        self.is_fixable()
    }

    /// The names that it is parsed from, as `--from` takes them.
    pub fn names() -> Vec<&'static str> {
        let mut names = Vec::new();
        for syntax in SYNTAXES.iter().map(|row| row.definition) {
            for name in syntax.extensions.iter().copied().chain([syntax.name]) {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
        }
        names.extend(RdfSyntax::ALL.iter().map(|syntax| syntax.name()));
        names
    }

    /// How it is read, unless it is RDF.
    pub(crate) fn reader(self) -> Option<&'static Reader> {
        let row = SYNTAXES.iter().find(|row| row.format == self)?;
        Some(&row.definition.reader)
    }

    pub(crate) fn is_binary(self) -> bool {
        matches!(self.reader(), Some(Reader::Binary { .. }))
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
        let normalise = |name: &str| name.to_ascii_lowercase().replace(['-', '_'], "");
        let name = normalise(name);
        let row = SYNTAXES.iter().find(|row| {
            normalise(row.definition.name) == name
                || row.definition.extensions.contains(&name.as_str())
        });
        if let Some(row) = row {
            return Ok(row.format);
        }
        let rdf = name.parse().ok().or(RdfSyntax::from_extension(&name));
        rdf.map(Self::Rdf).ok_or_else(|| expected(Self::names()))
    }
}

/// The message for a name that is none of these.
pub(crate) fn expected(names: impl IntoIterator<Item = &'static str>) -> String {
    let mut names: Vec<_> = names.into_iter().collect();
    let last = names.pop().unwrap_or_default();
    format!("expected {} or {last}", names.join(", "))
}

/// The binary format of a file that starts with these four bytes.
pub(crate) fn detect_binary(start: &[u8]) -> Option<Format> {
    let row = SYNTAXES.iter().find(
        |row| matches!(row.definition.reader, Reader::Binary { magic, .. } if magic == start),
    )?;
    Some(row.format)
}

/// The first text format whose detection passes a test.
fn text_format(passes: impl Fn(&Detection) -> bool) -> Option<Format> {
    let row = SYNTAXES.iter().find(
        |row| matches!(&row.definition.reader, Reader::Text { detection, .. } if passes(detection)),
    )?;
    Some(row.format)
}

/// The format of a file whose text starts with `head`.
pub(crate) fn detect(name: &str, head: &str) -> Option<Format> {
    let named = Format::of_name(name).filter(|format| !format.is_binary());
    let is_foreign = unsupported::identify(head).is_some();
    let head = head.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let triples = turtle_family(named);
    if !is_foreign && RdfSyntax::starts_as_trig(head) {
        return Some(Format::Rdf(
            triples.unwrap_or_else(|| RdfSyntax::detect(head)),
        ));
    }
    if head.is_empty() || is_foreign || head.chars().take(16).any(|c| c < '\t' || c == '\u{11}') {
        return None;
    }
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
            || named == Some(Format::Rdf(RdfSyntax::RdfXml)) && may_be_rdf_xml(head);
        Some(if is_rdf {
            Format::Rdf(RdfSyntax::RdfXml)
        } else {
            Format::Xml
        })
    } else if let Some(format) =
        text_format(|by| matches!(by, Detection::Signature(test) if test(head)))
    {
        Some(format)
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
        let resembled =
            || text_format(|by| matches!(by, Detection::Resemblance(test) if test(head)));
        // A server may have put its warnings, or a client the HTTP headers, before a response.
        let is_xml = || {
            head[..head.floor_char_boundary(4096)]
                .contains("<?xml ")
                .then_some(Format::Xml)
        };
        match named {
            None | Some(Format::Xml) => resembled().or(named).or_else(is_xml),
            Some(_) => named,
        }
    }
}

/// The syntax, if it is Turtle, TriG, N-Triples or N-Quads.
pub(crate) fn turtle_family(format: Option<Format>) -> Option<RdfSyntax> {
    match format? {
        Format::Rdf(RdfSyntax::RdfXml | RdfSyntax::JsonLd) => None,
        Format::Rdf(syntax) => Some(syntax),
        _ => None,
    }
}

/// Whether XML without `rdf:RDF` is what its file name says, and no record under the wrong name.
fn may_be_rdf_xml(head: &str) -> bool {
    head.contains("rdf:about") || head.contains("xmlns") && !head.contains("purl.org/")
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
