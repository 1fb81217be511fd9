//! Programs written against a release. Between them they use all of the public syntax and API.
//!
//! Add to them; never edit one. If one fails, the product has broken a promise.

mod calls;
mod csv;
mod sql;
mod syntax;
mod template;
mod tokens;
