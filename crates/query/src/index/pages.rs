//! A file that never changes, made of pages that each have a checksum.
//!
//! The checksums follow the last page. A page is verified when it is first read, so opening a file
//! costs nothing, and damage is found before it can reach an answer.

use std::fs::File;
use std::io::{self, BufWriter, IntoInnerError, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use memmap2::Mmap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::error::{Damaged, IndexError};

pub(super) const PAGE: usize = 4096;
const CHECKSUM: usize = size_of::<u64>();

/// The seed ties a page to its file and to its place in it.
fn checksum(page: &[u8], file: u64, number: usize) -> [u8; CHECKSUM] {
    xxh3_64_with_seed(page, file.wrapping_add(number as u64)).to_le_bytes()
}

pub(super) struct PageWriter {
    out: BufWriter<File>,
    id: u64,
    page: Vec<u8>,
    checksums: Vec<[u8; CHECKSUM]>,
}

impl PageWriter {
    pub(super) fn new(file: File, id: u64) -> Self {
        let out = BufWriter::with_capacity(1 << 18, file);
        Self {
            out,
            id,
            page: Vec::with_capacity(PAGE),
            checksums: Vec::new(),
        }
    }

    pub(super) fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let (fitting, rest) = bytes.split_at(bytes.len().min(PAGE - self.page.len()));
            self.page.extend_from_slice(fitting);
            bytes = rest;
            if self.page.len() == PAGE {
                self.next_page()?;
            }
        }
        Ok(())
    }

    /// Fills up the page that has been begun, and returns the number of the next.
    pub(super) fn next_page(&mut self) -> io::Result<usize> {
        if !self.page.is_empty() {
            self.page.resize(PAGE, 0);
            self.checksums
                .push(checksum(&self.page, self.id, self.checksums.len()));
            self.out.write_all(&self.page)?;
            self.page.clear();
        }
        Ok(self.checksums.len())
    }

    /// The file is not synchronised: what a power cut leaves unwritten is found as damage.
    pub(super) fn finish(mut self) -> Result<Pages, IndexError> {
        let count = self.next_page()?;
        self.out.write_all(self.checksums.as_flattened())?;
        let file = self.out.into_inner().map_err(IntoInnerError::into_error)?;
        Pages::open(file, self.id, count)
    }
}

pub(super) struct Pages {
    file: Mutex<File>,
    map: Mmap,
    id: u64,
    count: usize,
    modified: Option<SystemTime>,
    /// A bit for each page.
    verified: Vec<AtomicU64>,
    is_damaged: AtomicBool,
}

impl Pages {
    pub(super) fn open(file: File, id: u64, count: usize) -> Result<Self, IndexError> {
        let metadata = file.metadata()?;
        if metadata.len() != (count * (PAGE + CHECKSUM)) as u64 {
            return Err(Damaged.into());
        }
        // SAFETY: The mapped bytes must not change. Offprint writes each of these files once, under
        // a new name, and maps it only when it is complete; afterwards it can only be unlinked,
        // which leaves a mapping whole. Against other programs there is `is_untouched`, which is
        // asked before each query, and the bytes are only ever read as integers and checked text.
        #[expect(unsafe_code, reason = "a memory map cannot be had without it")]
        let map = unsafe { Mmap::map(&file)? };
        Ok(Self {
            file: Mutex::new(file),
            map,
            id,
            count,
            modified: metadata.modified().ok(),
            verified: (0..count.div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
            is_damaged: AtomicBool::new(false),
        })
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// Whether a read has failed.
    pub(super) fn is_damaged(&self) -> bool {
        self.is_damaged.load(Relaxed)
    }

    /// Whether nobody has written to the file since it was opened.
    pub(super) fn is_untouched(&self) -> bool {
        let metadata = self
            .file
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .metadata();
        metadata.is_ok_and(|now| {
            now.len() == self.map.len() as u64 && now.modified().ok() == self.modified
        })
    }

    /// The bytes at an offset from the start of a page.
    #[inline]
    pub(super) fn bytes(&self, page: usize, range: Range<usize>) -> Result<&[u8], Damaged> {
        let range = page * PAGE + range.start..page * PAGE + range.end;
        for number in range.start / PAGE..range.end.div_ceil(PAGE) {
            let bits = self
                .verified
                .get(number / 64)
                .ok_or_else(|| self.damage())?;
            if bits.load(Relaxed) & 1 << (number % 64) == 0 {
                self.verify_mapped(number)?;
            }
        }
        self.map.get(range).ok_or_else(|| self.damage())
    }

    #[cold]
    fn verify_mapped(&self, number: usize) -> Result<(), Damaged> {
        let page = self
            .map
            .get(number * PAGE..(number + 1) * PAGE)
            .ok_or_else(|| self.damage())?;
        self.verify(page, number)?;
        self.verified[number / 64].fetch_or(1 << (number % 64), Relaxed);
        Ok(())
    }

    fn verify(&self, page: &[u8], number: usize) -> Result<(), Damaged> {
        let at = self.count * PAGE + number * CHECKSUM;
        let is_whole = self.map.get(at..at + CHECKSUM) == Some(&checksum(page, self.id, number));
        if is_whole { Ok(()) } else { Err(self.damage()) }
    }

    /// Fills `buffer` with whole pages, past the map, so that they do not stay in memory.
    pub(super) fn copy(&self, first: usize, buffer: &mut [u8]) -> Result<(), IndexError> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start((first * PAGE) as u64))?;
        file.read_exact(buffer)?;
        let mut pages = buffer.chunks(PAGE).zip(first..);
        Ok(pages.try_for_each(|(page, number)| self.verify(page, number))?)
    }

    #[cold]
    pub(super) fn damage(&self) -> Damaged {
        self.is_damaged.store(true, Relaxed);
        Damaged
    }
}
