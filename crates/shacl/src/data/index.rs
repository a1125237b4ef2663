//! Numbers of quads, grouped by a term or by a graph.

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

    pub(super) fn sorted<K: Ord>(mut self, key: impl Fn(u32) -> K) -> Self {
        for group in self
            .starts
            .windows(2)
            .filter(|group| group[1] - group[0] > 1)
        {
            self.quads[group[0] as usize..group[1] as usize].sort_unstable_by_key(|n| key(*n));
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

    pub(super) fn get(&self, key: u32) -> &[u32] {
        match self.starts.get(key as usize..key as usize + 2) {
            Some(&[start, end]) => &self.quads[start as usize..end as usize],
            _ => &[],
        }
    }
}
