//! The grammars of the example programs.

#![allow(dead_code)]

#[path = "../../examples/lua"]
pub mod lua {
    pub mod ast;
    pub mod grammar;
    pub mod literals;
}

#[path = "../../examples/python"]
pub mod python {
    pub mod ast;
    pub mod builder;
    pub mod grammar;
    pub mod literals;
}

#[path = "../../examples/toml"]
pub mod toml {
    pub mod document;
    pub mod grammar;
    pub mod scalars;
}
