//! The programs in `tests/compat` that its own `main.rs`, which is never edited, does not list.

#[path = "compat/broken.rs"]
mod broken;
#[path = "compat/editors.rs"]
mod editors;
#[path = "compat/input.rs"]
mod input;
#[path = "compat/iterators.rs"]
mod iterators;
#[path = "compat/lexing.rs"]
mod lexing;
#[path = "compat/lookahead.rs"]
mod lookahead;
#[path = "compat/mistakes.rs"]
mod mistakes;
#[path = "compat/parts.rs"]
mod parts;
#[path = "compat/scanners.rs"]
mod scanners;
#[path = "compat/skipping.rs"]
mod skipping;
