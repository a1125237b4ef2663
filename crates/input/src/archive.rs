//! Zips and gzips, known by their first bytes.

use std::fmt::Display;
use std::io::{self, Cursor, Read, Seek};
use std::ops::ControlFlow;

use flate2::read::MultiGzDecoder;
use offprint_syntax::{Document, Format};
use zip::ZipArchive;

use crate::OpenResult;

const ZIP: &[u8] = b"PK";
pub(crate) const GZIP: &[u8] = b"\x1f\x8b";
/// How many archives may stand around a file.
const MOST_LAYERS: usize = 3;
/// The size of what comes out of an archive and has to be held in memory: a zip, or RDF.
const MOST_IN_MEMORY: usize = 512 << 20;

/// How a file came to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The user named it, so it should hold records.
    Named,
    /// It lies in a folder or an archive, and may be anything.
    Found,
}

pub(crate) type Visit<'a> = dyn FnMut(&str, OpenResult<'_>, Origin) -> ControlFlow<()> + 'a;

/// Opens archives, and passes on the documents in them.
pub(crate) struct Unpacker<'v, 'a> {
    pub(crate) format: Option<Format>,
    pub(crate) visit: &'v mut Visit<'a>,
}

impl Unpacker<'_, '_> {
    pub(crate) fn fail(&mut self, name: &str, error: &dyn Display) -> ControlFlow<()> {
        (self.visit)(
            name,
            Err(Box::new(offprint_syntax::unreadable(name, error))),
            Origin::Named,
        )
    }

    pub(crate) fn file(
        &mut self,
        name: &str,
        mut file: impl Read + Seek,
        origin: Origin,
        layers: usize,
    ) -> ControlFlow<()> {
        match magic(&mut file) {
            Ok(magic) if is_zip(&magic) => self.zip(name, file, origin, layers),
            Ok(magic) => self.stream(name, &mut magic.as_slice().chain(file), origin, layers),
            Err(error) => self.fail(name, &error),
        }
    }

    pub(crate) fn stream(
        &mut self,
        name: &str,
        stream: &mut dyn Read,
        origin: Origin,
        layers: usize,
    ) -> ControlFlow<()> {
        let magic = match magic(stream) {
            Ok(magic) => magic,
            Err(error) => return self.fail(name, &error),
        };
        let mut whole = magic.as_slice().chain(stream);
        if !is_zip(&magic) && !magic.starts_with(GZIP) {
            self.document(name, &mut whole, origin, layers)
        } else if layers >= MOST_LAYERS {
            self.fail(
                name,
                &format_args!("archives are nested deeper than the limit of {MOST_LAYERS}"),
            )
        } else if magic.starts_with(GZIP) {
            self.stream(name, &mut MultiGzDecoder::new(whole), origin, layers + 1)
        } else {
            match read_all(&mut whole) {
                Ok(bytes) => self.zip(name, Cursor::new(bytes), origin, layers),
                Err(error) => self.fail(name, &error),
            }
        }
    }

    fn document(
        &mut self,
        name: &str,
        reader: &mut dyn Read,
        origin: Origin,
        layers: usize,
    ) -> ControlFlow<()> {
        let most_held = if layers > 0 {
            MOST_IN_MEMORY
        } else {
            usize::MAX
        };
        let document = Document::open(name, reader, self.format).holding_at_most(most_held);
        let is_expected = document
            .format()
            .or_else(|| Format::of_name(name))
            .is_some();
        if origin == Origin::Found && !is_expected {
            return ControlFlow::Continue(());
        }
        (self.visit)(name, Ok(document), origin)
    }

    fn zip(
        &mut self,
        name: &str,
        file: impl Read + Seek,
        origin: Origin,
        layers: usize,
    ) -> ControlFlow<()> {
        let mut archive = match ZipArchive::new(file) {
            Ok(archive) => archive,
            Err(error) => {
                return self.fail(
                    name,
                    &format_args!("the zip is damaged or cut off ({error})"),
                );
            }
        };
        match Contents::of(&archive) {
            Contents::Workbook => {
                let mut file = archive.into_inner();
                match file.rewind() {
                    Ok(()) => (self.visit)(
                        name,
                        Ok(Document::open(name, file, Some(Format::Xlsx))),
                        origin,
                    ),
                    Err(error) => self.fail(name, &error),
                }
            }
            Contents::Office if origin == Origin::Found => ControlFlow::Continue(()),
            Contents::Office => self.fail(
                name,
                &"it is an office document; save a table as xlsx or CSV",
            ),
            Contents::Members(members) => members.into_iter().try_for_each(|(member, index)| {
                let name = format!("{name}!{member}");
                match archive.by_index(index) {
                    Ok(mut member) => self.stream(&name, &mut member, Origin::Found, layers + 1),
                    Err(error) => self.fail(&name, &error),
                }
            }),
        }
    }
}

/// What a zip holds.
enum Contents {
    Workbook,
    /// A text document, slides, or a spreadsheet that is not read.
    Office,
    /// The names and indexes of the members that may hold records, in name order.
    Members(Vec<(String, usize)>),
}

impl Contents {
    fn of(archive: &ZipArchive<impl Read + Seek>) -> Self {
        let names = archive
            .file_names_raw()
            .map(|name| String::from_utf8_lossy(name).into_owned());
        let mut members: Vec<_> = names.zip(0..).collect();
        let has = |wanted: &str| members.iter().any(|(name, _)| name == wanted);
        if has("xl/workbook.xml") {
            return Self::Workbook;
        }
        if has("[Content_Types].xml") || has("mimetype") {
            return Self::Office;
        }
        members.retain(|(name, _)| {
            !name.ends_with('/')
                && !name
                    .split('/')
                    .any(|part| part != "." && is_passed_over(part))
        });
        // In a SWORD package, bagged or not, all but the manifest is the deposit itself.
        let is_manifest = |(name, _): &(String, usize)| {
            name.rsplit('/')
                .next()
                .is_some_and(|name| name.eq_ignore_ascii_case("mets.xml"))
        };
        if members.iter().any(is_manifest) {
            members.retain(is_manifest);
        }
        members.sort_by(|(a, _), (b, _)| a.split('/').cmp(b.split('/')));
        Self::Members(members)
    }
}

pub(crate) fn is_zip(magic: &[u8]) -> bool {
    matches!(magic.strip_prefix(ZIP), Some([3, 4, ..] | [5, 6, ..]))
}

pub(crate) fn magic(reader: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut magic = Vec::new();
    reader.take(4).read_to_end(&mut magic)?;
    Ok(magic)
}

/// All the bytes of a stream, unless they are more than may be held in memory.
pub(crate) fn read_all(reader: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MOST_IN_MEMORY as u64).read_to_end(&mut bytes)?;
    if reader.read(&mut [0])? > 0 {
        let limit = MOST_IN_MEMORY >> 20;
        return Err(io::Error::other(format!(
            "it is larger than the limit of {limit} MiB for what is unpacked in memory"
        )));
    }
    Ok(bytes)
}

/// Whether a file that was not named itself is passed over unopened: it is hidden, an editor's
/// copy, or of a kind that looks like XML or RDF and holds no records.
pub(crate) fn is_passed_over(name: &str) -> bool {
    const EXTENSIONS: &[&str] = &[
        "bak", "htm", "html", "md", "orig", "pdf", "svg", "xhtml", "xsd", "xsl", "xslt",
    ];
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    name.starts_with(['.', '~'])
        || name.ends_with('~')
        || name == "__MACOSX"
        || EXTENSIONS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(extension))
}
