//! Bytes that wait in a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

/// How many bytes gather in memory before they are written, so that a small input needs no file.
const BUFFER: usize = 1 << 20;

/// Bytes that are added at the end and read anywhere. They stay in memory if no temporary file
/// can be made.
#[derive(Debug, Default)]
pub(super) struct Spool {
    file: Option<File>,
    stays_in_memory: bool,
    /// How many bytes are in the file. The buffer holds those after them.
    written: usize,
    buffer: Vec<u8>,
}

impl Spool {
    pub(super) fn in_memory() -> Self {
        Self {
            stays_in_memory: true,
            ..Self::default()
        }
    }

    pub(super) fn len(&self) -> usize {
        self.written + self.buffer.len()
    }

    pub(super) fn append(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    /// Moves what has been appended to the file, if enough has gathered.
    pub(super) fn spill(&mut self) -> io::Result<()> {
        if self.buffer.len() < BUFFER || self.stays_in_memory {
            return Ok(());
        }
        if self.file.is_none() {
            self.file = tempfile::tempfile().ok();
        }
        let Some(file) = &mut self.file else {
            self.stays_in_memory = true;
            return Ok(());
        };
        file.seek(SeekFrom::Start(self.written as u64))?;
        file.write_all(&self.buffer)?;
        self.written += self.buffer.len();
        self.buffer.clear();
        Ok(())
    }

    pub(super) fn read(&mut self, range: Range<usize>) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(range.len());
        if let Some(file) = self.file.as_mut().filter(|_| range.start < self.written) {
            bytes.resize(range.end.min(self.written) - range.start, 0);
            file.seek(SeekFrom::Start(range.start as u64))?;
            file.read_exact(&mut bytes)?;
        }
        let in_buffer = |offset: usize| offset.saturating_sub(self.written);
        bytes.extend_from_slice(&self.buffer[in_buffer(range.start)..in_buffer(range.end)]);
        Ok(bytes)
    }
}

/// The bytes of a number in a spool, which never outlives its process.
pub(super) const NUMBER: usize = size_of::<usize>();

pub(super) fn put_numbers(bytes: &mut Vec<u8>, numbers: &[usize]) {
    for number in numbers {
        bytes.extend_from_slice(&number.to_ne_bytes());
    }
}

pub(super) fn take_numbers<const N: usize>(bytes: &mut &[u8]) -> [usize; N] {
    let (numbers, rest) = bytes.split_at(N * NUMBER);
    *bytes = rest;
    std::array::from_fn(|index| usize::from_ne_bytes(numbers.as_chunks().0[index]))
}
