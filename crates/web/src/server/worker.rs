//! Work whose length a client decides: queries and checks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::http::StatusCode;
use tokio::sync::oneshot;

use super::app::App;
use super::reply::Reply;

/// Room for the deepest nesting that the limits allow, in a build without optimisation too.
const STACK: usize = 32 << 20;

/// Is set when it is dropped, which happens too when the client leaves.
#[derive(Default)]
struct Cancellation(Arc<AtomicBool>);

impl Drop for Cancellation {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Waits for a slot, and runs `work` on a thread of its own, so that those of the pages stay free.
/// There is no reply if the time limit passes first. `work` is to end once its flag is set.
pub(super) async fn run(
    app: &App,
    work: impl FnOnce(Arc<AtomicBool>) -> Reply + Send + 'static,
) -> Option<Reply> {
    let cancellation = Cancellation::default();
    let cancelled = Arc::clone(&cancellation.0);
    let reply = async {
        let slot = Arc::clone(&app.worker_slots).acquire_owned().await;
        let (sender, receiver) = oneshot::channel();
        let thread = std::thread::Builder::new()
            .stack_size(STACK)
            .spawn(move || {
                let reply = work(cancelled);
                drop(slot);
                // Nobody listens if the client has left.
                sender.send(reply).ok();
            });
        match thread {
            Ok(_) => receiver
                .await
                .unwrap_or_else(|error| Reply::failure(&error)),
            Err(error) => Reply::failure(&error),
        }
    };
    tokio::select! {
        reply = reply => Some(reply),
        () = tokio::time::sleep(app.limits.time) => None,
        () = app.stopped() => Some(Reply::refusal(StatusCode::SERVICE_UNAVAILABLE, "The server is stopping.")),
    }
}
