//! The driver, errors and trees behind parsers made with `rrp`.
//!
//! Depend on `rrp`, which re-exports all that is meant for users.

#![no_std]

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
mod input;
mod items;
mod kept;
mod lines;
mod links;
mod matching;
mod memo;
mod outline;
mod recovery;
mod refusal;
mod scout;
mod span;
mod stack;
mod text;
mod tree;

pub use calls::{Candidate, Completion, Push};
pub use error::{BoxError, Error, ErrorKind, Repair};
pub use input::{Place, Scan, Scanner};
pub use lines::{Lines, Position, Unit};
pub use refusal::Refusal;
pub use span::{Span, Spanned};
pub use text::Text;
pub use tree::{Kind, Node, OwnedTree, Tree};

/// What generated code and the other `rrp` crates call. It changes from release to release.
#[doc(hidden)]
pub mod __private {
    pub use crate::actions::{Alive, agree, attempt, editor, enclose, never};
    pub use crate::calls::text::{self, TextActions};
    pub use crate::calls::tokens::{self, Converted, LexerError};
    pub use crate::calls::{
        CanStream, Event, Interpreter, NEEDS_RUST, Pusher, Stream, TokenActions, WholeMatch,
    };
    #[cfg(feature = "__checks")]
    pub use crate::checks::{steps, without_short_cuts};
    pub use crate::driver::{Builder, Climb, Failure, Handle, Outcome, Step, Token};
    pub use crate::entry::Entry;
    pub use crate::if_std;
    pub use crate::input::{Lexer, NoScanner, extend, scan};
    pub use crate::items::{Carried, FromStack, Lender};
    pub use crate::kept::KeptText;
    pub use crate::stack::{Stack, map_list};
    pub use crate::text::Sealed;
    pub use crate::tree::{kind, view};
    pub use crate::{BoxError, Completion, Error, Kind, Node, Push, Refusal, Span, Spanned, Tree};
    pub use alloc::vec::Vec;
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use rrp_tables::*;
    #[cfg(feature = "std")]
    pub use std::io;
}
