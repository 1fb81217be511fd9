#![doc = include_str!("../README.md")]
#![no_std]
// What the calls share has parts that only some of them use. With all features on, these lints hold.
#![cfg_attr(not(all(feature = "recovery", feature = "streams")), allow(dead_code, unused_imports))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod actions;
mod calls;
mod checks;
mod driver;
mod entry;
mod error;
mod expected;
mod format;
mod gates;
mod input;
mod items;
mod kept;
mod kind;
mod lines;
mod links;
#[cfg(feature = "streams")]
mod matching;
mod memo;
#[cfg(feature = "recovery")]
mod outline;
#[cfg(feature = "recovery")]
mod recovery;
mod refusal;
mod scout;
mod span;
mod stack;
mod text;
#[cfg(feature = "trees")]
mod tree;
mod triples;

pub use calls::Push;
#[cfg(feature = "recovery")]
pub use calls::{Candidate, Completion};
pub use error::{BoxError, Error, ErrorKind, Repair};
pub use input::{Place, Scan, Scanner};
pub use kind::Kind;
pub use lines::{Lines, Position, Unit};
pub use refusal::Refusal;
pub use span::{Span, Spanned};
pub use text::Text;
#[cfg(feature = "trees")]
pub use tree::{Node, OwnedTree, Tree};
pub use triples::from_triples;

/// What generated code and the other `rrp` crates call. It is no interface, but see `format.rs` before a change.
#[doc(hidden)]
pub mod __private {
    pub use crate::actions::{Alive, agree, attempt, editor, enclose, never};
    pub use crate::calls::text::{self, TextActions};
    pub use crate::calls::tokens::{self, Converted, LexerError};
    #[cfg(feature = "streams")]
    pub use crate::calls::{CanStream, Stream, WholeMatch};
    #[cfg(feature = "recovery")]
    pub use crate::calls::{Completion, Event, Interpreter, NEEDS_RUST};
    pub use crate::calls::{Pusher, TokenActions};
    #[cfg(feature = "__checks")]
    pub use crate::checks::{steps, without_short_cuts};
    pub use crate::driver::{Builder, Climb, Failure, Handle, Outcome, Step, Token};
    pub use crate::entry::Entry;
    pub use crate::format::{FORMAT, expanded};
    pub use crate::gates::*;
    pub use crate::input::{Lexer, NoScanner, Primed, extend, scan};
    pub use crate::items::{Carried, FromStack, Lender};
    pub use crate::kept::KeptText;
    pub use crate::kind::kind;
    pub use crate::stack::{Stack, map_list};
    pub use crate::text::Sealed;
    #[cfg(feature = "trees")]
    pub use crate::tree::{Node, Tree, view};
    pub use crate::{BoxError, Error, Kind, Push, Refusal, Span, Spanned};
    pub use alloc::vec::Vec;
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use rrp_tables::*;
    #[cfg(feature = "std")]
    pub use std::io;
}
