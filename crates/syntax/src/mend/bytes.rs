//! From edits of the decoded text to edits of the bytes of a file.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use offprint_model::Source;

use crate::edit::Edit;
use crate::encoding::{self, Decoder};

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

    /// The bytes of the file after the changes. New text is written in the file's encoding, and all
    /// other bytes stay as they are.
    pub fn apply(&self, file: &[u8]) -> Vec<u8> {
        let (encoding, mark) = encoding::detect(file);
        let is_windows = encoding == UTF_8
            && !file.is_ascii()
            && file.utf8_chunks().all(|chunk| chunk.valid().is_ascii());
        let mut cursor = Cursor { file, decoder: Decoder::new(encoding), byte: mark, text: 0 };
        let mut patched = Vec::with_capacity(file.len() + 256);
        let mut copied = 0;
        for edit in &self.0 {
            patched.extend(&file[copied..cursor.seek(edit.range.start)]);
            for character in edit.text.chars() {
                encode(character, encoding, is_windows, &mut patched);
            }
            copied = cursor.seek(edit.range.end);
        }
        patched.extend(&file[copied..]);
        patched
    }
}

/// The length in bytes of what two texts start with.
fn common(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// A place in a file, both in its bytes and in its decoded text.
struct Cursor<'a> {
    file: &'a [u8],
    decoder: Decoder,
    byte: usize,
    text: usize,
}

impl Cursor<'_> {
    /// Moves on to an offset in the text, and returns the offset in the bytes.
    fn seek(&mut self, target: usize) -> usize {
        while self.text < target && self.byte < self.file.len() {
            let (rest, wanted) = (&self.file[self.byte..], target - self.text);
            let (bytes, text) = if self.decoder.encoding() == UTF_8 {
                match Encoding::utf8_valid_up_to(&rest[..wanted.min(rest.len())]) {
                    0 => (1, encoding::stray(rest[0]).len_utf8()),
                    valid => (valid, valid),
                }
            } else {
                // No byte gives more than four of text, so this cannot overshoot.
                let bytes = (wanted / 8).clamp(1, rest.len());
                let mut text = String::new();
                self.decoder.decode(&rest[..bytes], false, &mut text);
                (bytes, text.len())
            };
            self.byte += bytes;
            self.text += text;
        }
        self.byte
    }
}

/// `is_windows` says that a file which declares no encoding is all in Windows-1252.
fn encode(character: char, encoding: &'static Encoding, is_windows: bool, bytes: &mut Vec<u8>) {
    let mut buffer = [0; 4];
    let text = &*character.encode_utf8(&mut buffer);
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let order = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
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
