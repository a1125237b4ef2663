//! How many threads an operation may use, and whether it should stop.

use std::cell::RefCell;
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Room for the deepest nesting that the limits allow, in a build without optimisation too.
const STACK: usize = 32 << 20;
/// How often a sleeping thread looks whether it has been cancelled.
const TICK: Duration = Duration::from_millis(50);

thread_local! {
    static CURRENT: RefCell<Option<Control>> = const { RefCell::new(None) };
}

/// Limits the threads of the operations that run under it, and lets another thread cancel them.
///
/// A clone controls the same operations.
#[derive(Clone, Debug, Default)]
pub struct Control {
    threads: Option<NonZero<usize>>,
    is_cancelled: Arc<AtomicBool>,
    /// Its own pool, which ends with it. Rayon's global one would hang in a forked process.
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

/// The operation was stopped by [`Control::cancel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the operation was cancelled")]
#[non_exhaustive]
pub struct Cancelled;

impl Control {
    /// A control that allows a thread for each core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows so many threads to work on records. With more than one, reading the input and writing
    /// the output have a thread each beside them.
    #[must_use]
    pub fn with_threads(self, threads: NonZero<usize>) -> Self {
        Self {
            threads: Some(threads),
            pool: Arc::default(),
            ..self
        }
    }

    /// Makes its operations fail soon: after the batch of records or the HTTP request in hand.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Control::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Runs `work` under this control, on a thread with a deep stack, and waits for it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        let control = Some(self.clone());
        let ended = thread::scope(|scope| Self::spawn_under(control, scope, work).join());
        ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// The control that this thread runs under, or else one that limits nothing.
    #[doc(hidden)]
    pub fn current() -> Self {
        CURRENT.with_borrow(Clone::clone).unwrap_or_default()
    }

    /// Whether this thread runs under a control, and so may be cancelled.
    #[doc(hidden)]
    pub fn is_present() -> bool {
        CURRENT.with_borrow(Option::is_some)
    }

    /// Fails if the work of this thread has been cancelled.
    #[doc(hidden)]
    pub fn proceed() -> Result<(), Cancelled> {
        let is_cancelled =
            CURRENT.with_borrow(|current| current.as_ref().is_some_and(Self::is_cancelled));
        if is_cancelled { Err(Cancelled) } else { Ok(()) }
    }

    /// Sleeps for so long, or until the work of this thread is cancelled.
    #[doc(hidden)]
    pub fn sleep(duration: Duration) -> Result<(), Cancelled> {
        let start = Instant::now();
        while let Some(left) = duration.checked_sub(start.elapsed()) {
            Self::proceed()?;
            thread::sleep(left.min(TICK));
        }
        Self::proceed()
    }

    /// How many threads may work on records.
    #[doc(hidden)]
    pub fn threads(&self) -> usize {
        let threads = self
            .threads
            .or_else(|| thread::available_parallelism().ok());
        threads.map_or(1, NonZero::get)
    }

    /// Whether all work is to be done on the thread that asks for it.
    #[doc(hidden)]
    pub fn is_serial(&self) -> bool {
        self.threads == Some(NonZero::<usize>::MIN)
    }

    /// Runs `work`, which uses Rayon, on the threads that this thread's control allows.
    #[doc(hidden)]
    pub fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
        let Some(control) = CURRENT.with_borrow(Clone::clone) else {
            return work();
        };
        let build = || {
            let builder = ThreadPoolBuilder::new().num_threads(control.threads());
            builder.stack_size(STACK).build().ok()
        };
        match control.pool.get_or_init(build) {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Starts a thread under the control of this one, if it has any.
    pub(crate) fn spawn<'scope, T: Send + 'scope>(
        scope: &'scope thread::Scope<'scope, '_>,
        work: impl FnOnce() -> T + Send + 'scope,
    ) -> thread::ScopedJoinHandle<'scope, T> {
        Self::spawn_under(CURRENT.with_borrow(Clone::clone), scope, work)
    }

    fn spawn_under<'scope, T: Send + 'scope>(
        control: Option<Self>,
        scope: &'scope thread::Scope<'scope, '_>,
        work: impl FnOnce() -> T + Send + 'scope,
    ) -> thread::ScopedJoinHandle<'scope, T> {
        let work = move || {
            CURRENT.set(control);
            work()
        };
        thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, work)
            .expect("a thread can be started")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelling_ends_a_sleep_under_that_control_and_no_other() {
        let control = Control::new();
        let slept = control.run(|| {
            control.cancel();
            Control::sleep(Duration::from_hours(1))
        });
        assert_eq!(slept, Err(Cancelled));
        assert_eq!(Control::proceed(), Ok(()));
    }

    #[test]
    fn the_pool_has_as_many_threads_as_are_allowed() {
        let control = Control::new().with_threads(NonZero::new(5).unwrap());
        let threads = control.run(|| Control::in_pool(rayon::current_num_threads));
        assert_eq!(threads, 5);
    }
}
