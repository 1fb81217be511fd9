//! The macros by which generated code leaves out the calls of a feature that is off.
//!
//! A `cfg` in that code would ask for the features of the user's crate, and not for ours.

#[doc(hidden)]
#[macro_export]
macro_rules! __keep {
    ($($items:tt)*) => { $($items)* };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __leave_out {
    ($($items:tt)*) => {};
}

#[cfg(feature = "recovery")]
pub use __keep as if_recovery;
#[cfg(not(feature = "recovery"))]
pub use __leave_out as if_recovery;

#[cfg(feature = "std")]
pub use __keep as if_std;
#[cfg(not(feature = "std"))]
pub use __leave_out as if_std;

#[cfg(feature = "streams")]
pub use __keep as if_streams;
#[cfg(not(feature = "streams"))]
pub use __leave_out as if_streams;

#[cfg(feature = "trees")]
pub use __keep as if_trees;
#[cfg(not(feature = "trees"))]
pub use __leave_out as if_trees;
