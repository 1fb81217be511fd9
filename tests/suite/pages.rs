//! Runs the manual's examples as doctests.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
mod readme {}
#[doc = include_str!("../../docs/conflicts.md")]
mod conflicts {}
#[doc = include_str!("../../docs/embedding.md")]
mod embedding {}
#[doc = include_str!("../../docs/errors.md")]
mod errors {}
#[doc = include_str!("../../docs/grammar.md")]
mod grammar {}
#[doc = include_str!("../../docs/input.md")]
mod input {}
#[doc = include_str!("../../docs/lexing.md")]
mod lexing {}
#[doc = include_str!("../../docs/migrating.md")]
mod migrating {}
#[doc = include_str!("../../docs/performance.md")]
mod performance {}
#[doc = include_str!("../../docs/trees.md")]
mod trees {}
#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}
