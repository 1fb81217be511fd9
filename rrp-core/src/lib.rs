//! A grammar's syntax tree in, tables or diagnostics out.
//!
//! This crate serves `rrp`'s macro and its command-line tool, and its interface changes with
//! them. Depend on `rrp`. The passes are listed in [`compile`].

pub mod explain;
pub mod grammar;
pub mod lexer;
pub mod limits;
pub mod lr;
pub mod names;
pub mod rules;
pub mod syntax;
pub mod tables;
pub mod values;
pub mod views;

mod analysis;
mod automata;
mod collections;
mod compile;
mod diagnostic;
mod rule_text;
mod sentences;

pub use analysis::{Compiled, analyse, plan};
pub use automata::{Dfa, DfaState};
pub use collections::{BitSet, Graph, Order, SortedMap, distinct};
pub use compile::{Class, compile, finish};
pub use diagnostic::{Diagnostic, Diagnostics, Place, Severity, list};
pub use lr::Lookahead;
pub use sentences::Sentences;
