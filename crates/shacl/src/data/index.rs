//! Numbers of quads, grouped by a term or by a graph.

use std::ops::Range;

#[derive(Debug)]
pub(super) struct Index {
    starts: Vec<u32>,
    pub(super) quads: Vec<u32>,
}

impl Index {
    /// Groups numbers by a key below `keys`. Within a group they keep their order.
    pub(super) fn new(
        numbers: impl DoubleEndedIterator<Item = u32> + Clone,
        keys: u32,
        key: impl Fn(u32) -> u32,
    ) -> Self {
        let mut starts = vec![0; keys as usize + 1];
        for number in numbers.clone() {
            starts[key(number) as usize] += 1;
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut quads = vec![0; end as usize];
        for number in numbers.rev() {
            let start = &mut starts[key(number) as usize];
            *start -= 1;
            quads[*start as usize] = number;
        }
        Self { starts, quads }
    }

    /// Sorts each group by a key, and then by number.
    pub(super) fn sorted(mut self, key: impl Fn(u32) -> [u32; 3]) -> Self {
        let groups = self.starts.windows(2);
        let mut keyed = Vec::new();
        for group in groups.filter(|group| group[1] - group[0] > 1) {
            let numbers = &mut self.quads[group[0] as usize..group[1] as usize];
            let packed = |number: &u32| {
                let parts = key(*number).into_iter().chain([*number]);
                parts.fold(0, |packed, part| packed << 32 | u128::from(part))
            };
            keyed.clear();
            keyed.extend(numbers.iter().map(packed));
            keyed.sort_unstable();
            for (number, packed) in numbers.iter_mut().zip(&keyed) {
                #[expect(
                    clippy::cast_possible_truncation,
                    reason = "the number is the lowest part"
                )]
                let lowest = *packed as u32;
                *number = lowest;
            }
        }
        self
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(u32) -> bool) {
        let mut read = 0;
        let mut written = 0;
        for start in &mut self.starts {
            for at in std::mem::replace(&mut read, *start)..*start {
                let number = self.quads[at as usize];
                self.quads[written as usize] = number;
                written += u32::from(is_kept(number));
            }
            *start = written;
        }
        self.quads.truncate(written as usize);
    }

    /// Where a group stands in `quads`.
    pub(super) fn group(&self, key: u32) -> Range<usize> {
        match self.starts.get(key as usize..key as usize + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    pub(super) fn get(&self, key: u32) -> &[u32] {
        &self.quads[self.group(key)]
    }
}
