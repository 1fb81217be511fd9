//! Runs the example programs as a user would.

mod calc;
mod compiler;
mod convention;
mod hostile;
mod json;
mod lua;
mod lua_grammar;
mod program;
mod python;
mod resp;
mod server;
mod toml;
