//! Work on all cores whose results keep their order.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

/// Room for the deepest nesting that the limits allow, in a build without optimisation too.
const STACK: usize = 32 << 20;

/// Runs `produce` on a thread, `map` on a worker for each core, and `sink` on the calling thread.
///
/// Each job comes with a channel for its result, and the receiving ends queue up in the order of
/// the jobs. That queue is bounded, which holds back the producer when `sink` is slow.
///
/// # Errors
///
/// The first error of `sink`.
pub fn ordered<T: Send, R: Send, P: Send, E>(
    produce: impl FnOnce(&mut dyn FnMut(T) -> ControlFlow<()>) -> P + Send,
    map: impl Fn(T) -> R + Sync,
    sink: impl FnMut(R) -> Result<(), E>,
) -> Result<P, E> {
    let workers = thread::available_parallelism().map_or(1, NonZero::get);
    let (job_sender, jobs) = mpsc::channel::<(T, mpsc::SyncSender<R>)>();
    let (order_sender, order) = mpsc::sync_channel(workers + 2);
    let jobs = Arc::new(Mutex::new(jobs));
    thread::scope(|scope| {
        for jobs in std::iter::repeat_n(jobs, workers) {
            let map = &map;
            spawn(scope, move || {
                let next = || jobs.lock().ok()?.recv().ok();
                while let Some((job, result)) = next() {
                    _ = result.send(map(job));
                }
            });
        }
        let producer = spawn(scope, move || {
            produce(&mut |job| {
                let (sender, result) = mpsc::sync_channel(1);
                let is_wanted =
                    order_sender.send(result).is_ok() && job_sender.send((job, sender)).is_ok();
                if is_wanted {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })
        });
        // A result fails to come only if its worker panicked, and the scope passes that on.
        // `sink` is dropped before the producer is waited for, since that may be waiting for it.
        order
            .into_iter()
            .map_while(|result| result.recv().ok())
            .try_for_each(sink)?;
        Ok(producer
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// As [`ordered`], for jobs that only the calling thread can make.
///
/// # Errors
///
/// The first error of `sink`.
pub fn map_in_order<T: Send, R: Send, E>(
    jobs: impl Iterator<Item = T>,
    map: impl Fn(T) -> R + Sync,
    mut sink: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let ahead = thread::available_parallelism().map_or(1, NonZero::get) + 2;
    let (sender, queue) = mpsc::channel();
    let mut jobs = jobs.fuse();
    // The producer ends when the sender is dropped.
    let mut sender = Some(sender);
    let mut feed = move |goes_on: bool| match goes_on.then(|| jobs.next()).flatten() {
        Some(job) => _ = sender.as_ref().map(|sender| sender.send(job)),
        None => sender = None,
    };
    for _ in 0..ahead {
        feed(true);
    }
    let produce = move |emit: &mut dyn FnMut(T) -> _| _ = queue.into_iter().try_for_each(emit);
    ordered(produce, map, move |result| {
        let taken = sink(result);
        feed(taken.is_ok());
        taken
    })
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope thread::Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> thread::ScopedJoinHandle<'scope, T> {
    thread::Builder::new()
        .stack_size(STACK)
        .spawn_scoped(scope, work)
        .expect("a thread can be started")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_an_error_stops_an_endless_producer() {
        let mut seen = Vec::new();
        let map = |number: u64| {
            thread::sleep(std::time::Duration::from_micros(number % 3 * 300));
            number
        };
        let sink = |number| {
            if number == 50 {
                Err("enough")
            } else {
                let _: () = seen.push(number);
                Ok(())
            }
        };
        assert_eq!(
            ordered(|emit| (0..).try_for_each(emit), map, sink),
            Err("enough")
        );
        assert_eq!(seen, (0..50).collect::<Vec<_>>());
    }
}
