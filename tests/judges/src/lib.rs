//! Random grammars, and slow, plain ways to parse them. Nothing here depends on `rrp`.

pub mod automata;
pub mod brute_force;
pub mod canonical;
pub mod earley;
pub mod editor;
pub mod grammar;
pub mod lexers;
pub mod lua;
pub mod operators;
pub mod python;
pub mod random;
pub mod user_crate;
