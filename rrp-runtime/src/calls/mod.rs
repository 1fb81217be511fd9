//! The calls of a parser, each written once over any input.
//!
//! `text` and `tokens` only choose the input, for generated code to call.

#[cfg(feature = "recovery")]
mod complete;
#[cfg(feature = "recovery")]
mod interpreter;
#[cfg(feature = "recovery")]
mod offers;
#[cfg(feature = "streams")]
mod prefix;
mod push;
#[cfg(feature = "recovery")]
mod recover;
#[cfg(feature = "recovery")]
mod replay;
#[cfg(feature = "streams")]
mod skips;
mod stopped;
#[cfg(feature = "streams")]
mod stream;
pub mod text;
pub mod tokens;
#[cfg(feature = "trees")]
mod tree;
#[cfg(feature = "streams")]
mod undecoded;
mod whole;
#[cfg(feature = "streams")]
mod window;

#[cfg(feature = "recovery")]
pub use complete::{Candidate, Completion};
#[cfg(feature = "recovery")]
pub use interpreter::{Event, Interpreter, NEEDS_RUST};
pub use push::{Push, Pusher, TokenActions};
#[cfg(feature = "streams")]
pub use stream::{CanStream, Stream, WholeMatch};
