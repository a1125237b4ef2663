//! From the bytes of a file to text.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The encoding of a file that starts with `head`, and the length of its byte-order mark.
pub(crate) fn detect(head: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(head).unwrap_or_else(|| match head {
        [1..=0x7f, 0, 1..=0xff, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7f, 0, 1..=0xff, ..] => (UTF_16BE, 0),
        // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
        _ => (
            declared(head)
                .filter(|e| e.is_ascii_compatible())
                .unwrap_or(UTF_8),
            0,
        ),
    })
}

fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?;
    let squeezed = || {
        label
            .iter()
            .copied()
            .filter(|byte| *byte != b'-')
            .collect::<Vec<_>>()
    };
    let encoding = Encoding::for_label(label).or_else(|| Encoding::for_label(&squeezed()))?;
    // Files that claim ASCII and are not are nearly always UTF-8, which holds ASCII anyway.
    Some(if label.to_ascii_lowercase().ends_with(b"ascii") {
        UTF_8
    } else {
        encoding
    })
}

/// The character that a byte stands for where it is no part of a UTF-8 sequence.
pub(crate) fn stray(byte: u8) -> char {
    let bytes = [byte];
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
    text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Decodes a file block by block.
pub(crate) struct Decoder {
    inner: encoding_rs::Decoder,
    /// The last bytes of the previous block, where a faulty sequence may have begun.
    tail: Vec<u8>,
}

impl Decoder {
    pub(crate) fn new(encoding: &'static Encoding) -> Self {
        Self {
            inner: encoding.new_decoder_without_bom_handling(),
            tail: Vec::new(),
        }
    }

    pub(crate) fn encoding(&self) -> &'static Encoding {
        self.inner.encoding()
    }

    /// Appends the text of a block, and returns where in `text` its first faulty byte went.
    pub(crate) fn decode(&mut self, block: &[u8], last: bool, text: &mut String) -> Option<usize> {
        let mut first_fault = None;
        let mut at = 0;
        // The decoder touches every page of spare capacity, so it writes to a buffer of its own.
        let mut buffer = String::with_capacity(block.len().clamp(16, 4096));
        if self.encoding() == UTF_8
            && self.tail.last().is_none_or(u8::is_ascii)
            && let Some(valid) = block.get(..Encoding::utf8_valid_up_to(block))
            && let Ok(valid) = str::from_utf8(valid)
        {
            text.push_str(valid);
            at = valid.len();
        }
        loop {
            let (result, read) =
                self.inner
                    .decode_to_string_without_replacement(&block[at..], &mut buffer, last);
            at += read;
            text.push_str(&buffer);
            buffer.clear();
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, after) => {
                    first_fault.get_or_insert(text.len());
                    if self.encoding() == UTF_8 {
                        let before = self.tail.iter().chain(&block[..at]).rev();
                        let bytes: Vec<_> = before.skip(after.into()).take(length.into()).collect();
                        text.extend(bytes.into_iter().rev().map(|byte| stray(*byte)));
                    } else {
                        text.push(char::REPLACEMENT_CHARACTER);
                    }
                }
            }
        }
        self.tail.extend(&block[block.len().saturating_sub(4)..]);
        self.tail.drain(..self.tail.len().saturating_sub(4));
        first_fault
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_is_the_same_wherever_a_block_ends() {
        let bytes = b"\xc3\xa9t\xe9 \xe2\x82\xac \xe2\x80x \xe9";
        for size in 1..bytes.len() {
            let mut decoder = Decoder::new(UTF_8);
            let mut text = String::new();
            for block in bytes.chunks(size) {
                decoder.decode(block, false, &mut text);
            }
            decoder.decode(&[], true, &mut text);
            assert_eq!(text, "été € â€x é");
        }
    }

    #[test]
    fn a_declaration_counts_unless_the_bytes_belie_it() {
        let name = |head: &str| detect(head.as_bytes()).0.name();
        assert_eq!(
            name("\n<?xml version='1.0' encoding = 'ISO-8859-2'?>"),
            "ISO-8859-2"
        );
        assert_eq!(
            name("<?xml version='1.0' encoding='latin-1'?>"),
            "windows-1252"
        );
        assert_eq!(name("<?xml version='1.0' encoding='utf-16'?>"), "UTF-8");
        assert_eq!(name("<\0?\0x\0"), "UTF-16LE");
    }
}
