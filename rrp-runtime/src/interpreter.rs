//! A parser over tables that were made at run time, with no generated code.

use crate::entry::Entry;
use crate::error::Error;
use crate::scanner::no_extension;
use crate::tables::Tables;
use crate::text;
use crate::tree::Tree;
use alloc::vec::Vec;
use core::convert::Infallible;

#[derive(Clone, Copy, Debug)]
pub struct Interpreter {
    pub tables: &'static Tables,
    pub entry: Entry,
}

impl Interpreter {
    pub fn max_depth(self, max_depth: usize) -> Interpreter {
        Interpreter { entry: Entry { max_depth, ..self.entry }, ..self }
    }

    #[inline]
    pub fn tree(self, text: &str) -> Result<Tree<'_>, Error<Infallible>> {
        text::tree(self.tables, no_extension, &self.entry, text)
    }

    #[inline]
    pub fn recover_tree(self, text: &str) -> (Tree<'_>, Vec<Error<Infallible>>) {
        text::recover_tree(self.tables, no_extension, &self.entry, text)
    }
}
