//! The driver, errors and trees behind parsers made with `rrp`.
//!
//! Depend on `rrp`, which re-exports all that is meant for users.

#![no_std]

extern crate alloc;

mod diagnose;
mod driver;
mod error;
mod interpreter;
mod parse;
mod scanner;
mod span;
mod stack;
mod tables;
mod tree;

pub use error::{BoxError, Error, ErrorKind};
pub use span::{Span, Spanned};
pub use tree::{Kind, Node, Tree};

/// What generated code and the other `rrp` crates call. It changes from release to release.
#[doc(hidden)]
pub mod __private {
    pub use crate::driver::{
        Builder, Climb, Failure, Handle, Outcome, Positions, Step, Token, attempt,
    };
    pub use crate::interpreter::Interpreter;
    pub use crate::parse::{Entry, TextActions, parse};
    pub use crate::scanner::{Extend, Lexer, no_extension, scan};
    pub use crate::span::Texts;
    pub use crate::stack::Stack;
    pub use crate::tables::*;
    pub use crate::tree::{kind, tree};
    pub use crate::{BoxError, Error, Kind, Span, Spanned, Tree};
    pub use alloc::vec::Vec;
    pub use core::option::Option::{None, Some};
    pub use core::primitive::{str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
}
