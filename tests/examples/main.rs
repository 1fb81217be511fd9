//! Runs the example programs as a user would.

mod calc;
mod convention;
mod json;
mod program;
