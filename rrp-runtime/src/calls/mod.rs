//! The calls of a parser, each written once over any input.
//!
//! `run` is the one loop from an input to a builder, and `push` the same for tokens that come one
//! at a time. `text` and `tokens` only choose the input, for generated code to call.

mod complete;
mod interpreter;
mod prefix;
mod push;
mod recover;
mod run;
mod stopped;
mod stream;
pub mod text;
pub mod tokens;
mod tree;
mod window;

pub use complete::{Candidate, Completion};
pub use interpreter::{Event, Interpreter, NEEDS_RUST};
pub use push::{Push, Pusher, TokenActions};
pub use stream::{CanStream, Found, Stream};
