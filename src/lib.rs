#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_docs)]

pub use rrp_runtime::{
    BoxError, Error, ErrorKind, Kind, Node, Push, Refusal, Repair, Span, Spanned, Tree,
};

/// Turns a grammar into a module with a parser for each of its `pub` rules.
///
#[doc = include_str!("../docs/grammar.md")]
#[macro_export]
macro_rules! rrp_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::expand! { $crate $($grammar)* }
    };
}

/// What generated code calls. It changes from release to release.
#[doc(hidden)]
pub mod __private {
    pub use rrp_macros::expand;
    pub use rrp_runtime::__private::*;
}
