//! Inline grammars, checked for conflicts at compile time.
//!
#![cfg_attr(all(doc, not(doctest)), doc = rrp_macros::page!("README.md"))]
#![no_std]
#![warn(missing_docs)]

pub use rrp_runtime::{
    BoxError, Candidate, Completion, Error, ErrorKind, Kind, Lines, Node, OwnedTree, Place,
    Position, Push, Refusal, Repair, Scan, Scanner, Span, Spanned, Text, Tree, Unit, from_triples,
};

/// Turns a grammar into a module with a parser for each of its `pub` rules.
///
/// The [grammar reference](manual::grammar) has its syntax, and the calls of a parser.
#[macro_export]
macro_rules! rrp_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::expand! { $crate $($grammar)* }
    };
}

/// What generated code calls. It changes from release to release.
#[doc(hidden)]
pub mod __private {
    pub use rrp_macros::{WithCfg, expand, with_parts, with_verdicts};
    pub use rrp_runtime::__private::*;
}

/// The manual. Only its pages are here, and no code.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    #[doc = rrp_macros::page!("docs/architecture.md")]
    pub mod architecture {}
    #[doc = rrp_macros::page!("docs/cli.md")]
    pub mod cli {}
    #[doc = rrp_macros::page!("docs/conflicts.md")]
    pub mod conflicts {}
    #[doc = rrp_macros::page!("docs/editor.md")]
    pub mod editor {}
    #[doc = rrp_macros::page!("docs/embedding.md")]
    pub mod embedding {}
    #[doc = rrp_macros::page!("docs/errors.md")]
    pub mod errors {}
    #[doc = rrp_macros::page!("docs/grammar.md")]
    pub mod grammar {}
    #[doc = rrp_macros::page!("docs/input.md")]
    pub mod input {}
    #[doc = rrp_macros::page!("docs/lexing.md")]
    pub mod lexing {}
    #[doc = rrp_macros::page!("docs/migrating.md")]
    pub mod migrating {}
    #[doc = rrp_macros::page!("docs/performance.md")]
    pub mod performance {}
    #[doc = rrp_macros::page!("docs/trees.md")]
    pub mod trees {}
    #[doc = rrp_macros::page!("docs/tutorial.md")]
    pub mod tutorial {}
}
