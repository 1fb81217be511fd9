//! From Rust tokens to the syntax tree that `rrp-core` compiles. Depend on `rrp`.
//!
//! This is a crate of its own so that a user's build compiles the core beside `syn` and
//! `regex-syntax`, and not after them. Each [`cfg`](mod@cfg) is settled, the [`parts`] are joined, and then
//! the whole is read. No name of the grammar is resolved here.

pub mod cfg;
pub mod editor;
pub mod parts;
pub mod relay;

mod additions;
mod attributes;
mod boundary;
mod cursor;
mod declarations;
mod foreign;
mod header;
mod lexing;
mod pieces;
mod reader;
mod regex;
mod repeats;
mod right_side;
mod rust;
mod tokens;
mod whole;

pub use rust::is_deeper_than;
pub use whole::{analyse, compile, compile_joined, read_and_compile, unreadable};
