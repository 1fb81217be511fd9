//! A parser over tables that were made at run time, with no generated code.

use crate::error::Error;
use crate::parse::Entry;
use crate::scanner::no_extension;
use crate::tables::Tables;
use crate::tree::{Tree, tree};
use core::convert::Infallible;

#[derive(Clone, Copy, Debug)]
pub struct Interpreter {
    pub tables: &'static Tables,
    pub entry: Entry,
}

impl Interpreter {
    pub fn max_depth(self, max_depth: usize) -> Interpreter {
        Interpreter { entry: self.entry.max_depth(max_depth), ..self }
    }

    pub fn tree(self, text: &str) -> Result<Tree<'_>, Error<Infallible>> {
        tree(self.tables, no_extension, self.entry, text)
    }
}
