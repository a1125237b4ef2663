//! Datestamps, and the time up to which a reader has seen them all.
//!
//! A commit is stamped when it begins and can be seen only when it ends. A harvester that is told a
//! time between the two would never ask for its records. So a writer holds a lock on a file for the
//! length of each commit, and the time of that file says when the commit began.

use std::fs::{File, TryLockError};
use std::time::SystemTime;

use jiff::Timestamp;

use super::Catalogue;
use crate::Error;

const LOCK: &str = "commit.lock";

/// The time of a commit. It must live until the commit has ended.
pub(super) struct Datestamp {
    pub(super) seconds: i64,
    _lock: File,
}

impl Catalogue {
    pub(super) fn begin_datestamp(&self) -> Result<Datestamp, Error> {
        let path = self.folder.join(LOCK);
        // Emptying the file sets its time, which a process that does not own it could not do itself.
        let lock = File::create(&path).map_err(Error::file(&path))?;
        _ = lock.set_modified(SystemTime::now());
        lock.lock().map_err(Error::file(&path))?;
        Ok(Datestamp {
            seconds: Timestamp::now().as_second(),
            _lock: lock,
        })
    }

    /// The present or, during a commit, a moment before it. A change that cannot be seen after this
    /// call has no earlier datestamp.
    pub fn complete_until(&self) -> Timestamp {
        let now = Timestamp::now();
        let Ok(lock) = File::open(self.folder.join(LOCK)) else {
            return now;
        };
        let is_committing = matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock));
        // A connection that cannot follow the writer has not seen the last commit either.
        if !is_committing && !self.is_outdated() {
            return now;
        }
        let began = lock
            .metadata()
            .and_then(|metadata| metadata.modified())
            .ok();
        began
            .and_then(|time| Timestamp::try_from(time).ok())
            .unwrap_or_default()
            .min(now)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn time_stands_still_during_a_commit() {
        let folder = tempfile::tempdir().unwrap();
        let writer = Catalogue::create(&folder).unwrap();
        let reader = Catalogue::open(&folder).unwrap();
        let datestamp = writer.begin_datestamp().unwrap();
        std::thread::sleep(Duration::from_millis(1100));
        let seconds = datestamp.seconds;
        assert!(reader.complete_until().as_second() <= seconds);
        drop(datestamp);
        assert!(reader.complete_until().as_second() > seconds);
    }
}
