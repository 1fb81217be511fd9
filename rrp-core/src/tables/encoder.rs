//! All that the tables are made from.

use super::keep::Kept;
use crate::lexer::Lexer;
use crate::lr::{Machine, Readbacks, Source};
use crate::values::Layout;

/// Whether to take the short cuts that a trace should not show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Fast,
    /// No fused or default reductions and no dropped marks: the steps of the thesis.
    Plain,
}

pub(crate) struct Encoder<'a> {
    pub source: Source<'a>,
    pub machine: &'a Machine,
    pub readbacks: &'a Readbacks,
    pub kept: &'a Kept,
    pub layouts: &'a [Layout],
    pub lexer: &'a Lexer,
    /// The lexer's context in each state; empty unless it is contextual.
    pub contexts: &'a [usize],
    pub style: Style,
}
