//! Just enough of an executor to run and to cancel async drivers.

use std::future::poll_fn;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// Runs `future` to its end.
///
/// The models never wait for real time, so this only polls in a loop. A future that waits for
/// something else would spin for ever.
pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    loop {
        if let Some(output) = cancel_after(usize::MAX, future.as_mut()) {
            return output;
        }
    }
}

/// Polls `future` at most `polls` times and then drops it, as a time-out or a `select` would.
/// Returns its output if it finished.
///
/// Each async bus transfer on the models is pending once before it starts and once after it ends,
/// and each delay once before it starts. Counting `polls` up from zero therefore tries every point
/// at which a driver can be cancelled between transfers.
pub fn cancel_after<F: Future>(polls: usize, future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).find_map(|_| match future.as_mut().poll(&mut context) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

pub(crate) async fn yield_now() {
    let mut yielded = false;
    poll_fn(|context| {
        if std::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// Runs `transfer` so that a caller can be cancelled before it, or after it without its result.
pub(crate) async fn cancellable<T>(transfer: impl FnOnce() -> T) -> T {
    yield_now().await;
    let result = transfer();
    yield_now().await;
    result
}
