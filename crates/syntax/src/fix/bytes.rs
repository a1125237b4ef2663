//! From edits of the decoded text to edits of the bytes of a file.

use std::io::{self, Read, Write};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use offprint_model::Source;

use crate::edit::Edit;
use crate::encoding::{self, Decoder};

const BLOCK: u64 = 64 << 10;
/// More bytes than any character has.
const MARGIN: usize = 8;

/// Changes to one file, in the order of its pieces.
#[derive(Clone, Debug, Default)]
pub struct Patch(Vec<Edit>);

impl Patch {
    /// The edits of a piece, each cut down to the characters that differ.
    pub(super) fn new(source: &Source, mut edits: Vec<Edit>) -> Self {
        let offset = usize::try_from(source.offset()).unwrap_or(usize::MAX);
        for edit in &mut edits {
            let old = &source.text()[edit.range.clone()];
            let head = common(old.chars(), edit.text.chars());
            let tail = common(old[head..].chars().rev(), edit.text[head..].chars().rev());
            let [start, end] = [edit.range.start + head, edit.range.end - tail]
                .map(|at| at.saturating_add(offset));
            *edit = Edit::new(start..end, &edit.text[head..edit.text.len() - tail]);
        }
        edits.retain(|edit| !edit.range.is_empty() || !edit.text.is_empty());
        Self(edits)
    }

    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds the patch of a later piece of the same file.
    pub fn append(&mut self, mut later: Self) {
        self.0.append(&mut later.0);
    }

    /// Each range of the [decoded](crate::decode) text that it replaces, and the new text.
    pub fn replacements(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.0
            .iter()
            .map(|edit| (edit.range.clone(), edit.text.as_str()))
    }

    /// Copies a file and makes the changes on the way. New text is written in the file's encoding,
    /// and all other bytes stay as they are.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or the copy cannot be written.
    pub fn apply(&self, file: &mut dyn Read, out: &mut dyn Write) -> io::Result<()> {
        let mut buffer = Vec::new();
        file.take(BLOCK).read_to_end(&mut buffer)?;
        let (encoding, mark) = encoding::detect(&buffer);
        out.write_all(&buffer[..mark])?;
        let is_windows = if encoding == UTF_8 {
            shows_windows(&buffer)
        } else {
            Some(false)
        };
        let decoder = Decoder::new(encoding);
        let mut cursor = Cursor {
            file,
            buffer,
            decoder,
            is_windows,
            byte: mark,
            text: 0,
        };
        for edit in &self.0 {
            cursor.copy(edit.range.start, out)?;
            cursor.copy(edit.range.end, &mut io::sink())?;
            let mut bytes = Vec::new();
            for character in edit.text.chars() {
                encode(
                    character,
                    encoding,
                    cursor.is_windows == Some(true),
                    &mut bytes,
                );
            }
            out.write_all(&bytes)?;
        }
        io::copy(&mut cursor.buffer[cursor.byte..].chain(cursor.file), out).map(drop)
    }
}

/// The length in bytes of what two texts start with.
fn common(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b)
        .take_while(|(a, b)| a == b)
        .map(|(a, _)| a.len_utf8())
        .sum()
}

/// Whether the first character outside ASCII is in Windows-1252 and not in UTF-8, if there is one.
fn shows_windows(bytes: &[u8]) -> Option<bool> {
    let first = Encoding::ascii_valid_up_to(bytes);
    Some(Encoding::utf8_valid_up_to(bytes.get(first..first + 4)?) == 0)
}

/// A place in a file, both in its bytes and in its decoded text.
struct Cursor<'a> {
    file: &'a mut dyn Read,
    buffer: Vec<u8>,
    decoder: Decoder,
    is_windows: Option<bool>,
    /// The offset in `buffer`.
    byte: usize,
    text: usize,
}

impl Cursor<'_> {
    /// Moves on to an offset in the text, and copies the bytes that it passes.
    fn copy(&mut self, target: usize, out: &mut dyn Write) -> io::Result<()> {
        while self.text < target {
            if self.buffer.len() - self.byte < MARGIN {
                self.buffer.drain(..std::mem::take(&mut self.byte));
                self.file.take(BLOCK).read_to_end(&mut self.buffer)?;
                self.is_windows = self.is_windows.or_else(|| shows_windows(&self.buffer));
            }
            let rest = &self.buffer[self.byte..];
            let wanted = target - self.text;
            let (bytes, text) = match rest {
                [] => break,
                [first, ..] if self.decoder.encoding() == UTF_8 => {
                    match Encoding::utf8_valid_up_to(&rest[..wanted.min(rest.len())]) {
                        0 => (1, encoding::stray(*first).len_utf8()),
                        valid => (valid, valid),
                    }
                }
                _ => {
                    let bytes = (wanted / MARGIN).clamp(1, rest.len());
                    let mut text = String::new();
                    self.decoder.decode(&rest[..bytes], false, &mut text);
                    (bytes, text.len())
                }
            };
            out.write_all(&rest[..bytes])?;
            self.byte += bytes;
            self.text += text;
        }
        Ok(())
    }
}

/// `is_windows` says that a file which should be in UTF-8 is in Windows-1252.
fn encode(character: char, encoding: &'static Encoding, is_windows: bool, bytes: &mut Vec<u8>) {
    let mut buffer = [0; 4];
    let text = &*character.encode_utf8(&mut buffer);
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let order = if encoding == UTF_16LE {
            u16::to_le_bytes
        } else {
            u16::to_be_bytes
        };
        return bytes.extend(text.encode_utf16().flat_map(order));
    }
    let (encoded, _, is_missing) = if is_windows { WINDOWS_1252 } else { encoding }.encode(text);
    match *encoded {
        _ if is_windows && is_missing => bytes.extend(text.as_bytes()),
        // ISO-8859-1 is read as Windows-1252, but to other programs these bytes are controls.
        // Only XML declares an encoding, so a character reference is understood.
        [0x80..0xa0] if !is_windows => bytes.extend(format!("&#{};", u32::from(character)).bytes()),
        _ => bytes.extend(&*encoded),
    }
}
