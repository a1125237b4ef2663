//! Work on several threads that keeps its order, and can be limited and cancelled.
//!
//! A caller runs an operation under a [`Control`]. The operation and the threads that it starts here
//! find that with [`Control::current`], so no function between them has to pass it on.

mod control;
mod parallel;

pub use self::control::{Cancelled, Control};
pub use self::parallel::{map_in_order, ordered};
