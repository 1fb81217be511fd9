//! The calls of a parser, each written once over any input.
//!
//! `text` and `tokens` only choose the input, for generated code to call.

mod complete;
mod interpreter;
mod offers;
mod prefix;
mod push;
mod recover;
mod replay;
mod skips;
mod stopped;
mod stream;
pub mod text;
pub mod tokens;
mod tree;
mod undecoded;
mod whole;
mod window;

pub use complete::{Candidate, Completion};
pub use interpreter::{Event, Interpreter, NEEDS_RUST};
pub use push::{Push, Pusher, TokenActions};
pub use stream::{CanStream, Stream, WholeMatch};
