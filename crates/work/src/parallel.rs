//! Work on all cores whose results keep their order.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use crate::Control;

/// Runs `produce` on a thread, `map` on a worker for each core, and `sink` on the calling thread.
/// Under a [`Control`] of one thread, all three run on the calling one.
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
    let control = Control::current();
    if control.is_serial() {
        return serially(produce, map, sink);
    }
    let workers = control.threads();
    let (job_sender, jobs) = mpsc::channel::<(T, mpsc::SyncSender<R>)>();
    let (order_sender, order) = mpsc::sync_channel(workers + 2);
    let jobs = Arc::new(Mutex::new(jobs));
    thread::scope(|scope| {
        for jobs in std::iter::repeat_n(jobs, workers) {
            let map = &map;
            Control::spawn(scope, move || {
                let next = || jobs.lock().ok()?.recv().ok();
                while let Some((job, result)) = next() {
                    _ = result.send(map(job));
                }
            });
        }
        let producer = Control::spawn(scope, move || {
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
    let ahead = Control::current().threads() + 2;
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

fn serially<T, R, P, E>(
    produce: impl FnOnce(&mut dyn FnMut(T) -> ControlFlow<()>) -> P,
    map: impl Fn(T) -> R,
    mut sink: impl FnMut(R) -> Result<(), E>,
) -> Result<P, E> {
    // The sink is dropped at its first error, since the producer may be waiting for it.
    let mut sink = Some(move |job| sink(map(job)));
    let mut outcome = Ok(());
    let produced = produce(&mut |job| {
        if let Some(Err(error)) = sink.as_mut().map(|sink| sink(job)) {
            outcome = Err(error);
            sink = None;
        }
        if sink.is_some() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    outcome.map(|()| produced)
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

    #[test]
    fn under_a_control_of_one_thread_no_other_is_started() {
        let serial = Control::new().with_threads(std::num::NonZero::<usize>::MIN);
        serial.run(|| {
            let own = thread::current().id();
            let mut seen = Vec::new();
            let map = |number| (number, thread::current().id());
            let sink = |result| {
                seen.push(result);
                if seen.len() == 9 {
                    Err("enough")
                } else {
                    Ok(())
                }
            };
            assert_eq!(map_in_order(0.., map, sink), Err("enough"));
            assert_eq!(seen, (0..9).map(|number| (number, own)).collect::<Vec<_>>());
        });
    }

    #[test]
    fn workers_run_under_the_control_of_their_caller() {
        let control = Control::new().with_threads(std::num::NonZero::new(3).unwrap());
        control.cancel();
        let outcome = control.run(|| map_in_order(0..9, |_| Control::proceed(), |result| result));
        assert_eq!(outcome, Err(crate::Cancelled));
    }
}
