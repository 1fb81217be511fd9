//! What the project's own tests turn on with the hidden feature `__checks`: a count of steps, the
//! assertions that take more than constant time, and a switch for the short cuts.
//!
//! Without that feature all of it is constant, and costs nothing.

#[cfg(feature = "__checks")]
std::thread_local! {
    static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static TAKES_SHORT_CUTS: core::cell::Cell<bool> = const { core::cell::Cell::new(true) };
}

/// The size at which some work for large inputs sets in. In the tests it is small, so that their inputs meet that work.
pub(crate) const fn threshold(usual: usize) -> usize {
    if cfg!(feature = "__checks") { usual.isqrt() } else { usual }
}

/// Counts work that grows with the input: a move, a stack entry that is passed, a byte that is read.
#[inline(always)]
pub(crate) fn count_steps(_count: usize) {
    #[cfg(feature = "__checks")]
    STEPS.set(STEPS.get() + _count as u64);
}

/// All steps that this thread's parsers have taken.
#[cfg(feature = "__checks")]
pub fn steps() -> u64 {
    STEPS.get()
}

/// Whether a call may leave the plain way for a quicker one, which must give the same result.
#[inline(always)]
pub(crate) fn takes_short_cuts() -> bool {
    #[cfg(feature = "__checks")]
    return TAKES_SHORT_CUTS.get();
    #[cfg(not(feature = "__checks"))]
    true
}

/// Runs the work with every short cut off, so that a test can compare the two ways.
#[cfg(feature = "__checks")]
pub fn without_short_cuts<R>(work: impl FnOnce() -> R) -> R {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            TAKES_SHORT_CUTS.set(self.0);
        }
    }
    let _restore = Restore(TAKES_SHORT_CUTS.replace(false));
    work()
}
