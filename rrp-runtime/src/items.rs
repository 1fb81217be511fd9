//! The iterators that `..` binds. They move the values right off the stack on which those lie.

use crate::stack::{Slot, Stack};
use alloc::vec::Drain;
use core::cell::Cell;
use core::iter::FusedIterator;
use core::slice::IterMut;

/// Makes the iterator of a list that may be a link of a chain, and that of its separators.
pub trait Lender {
    type Items<'a, T: 'a>: ExactSizeIterator<Item = T> + DoubleEndedIterator + FusedIterator;

    /// `stack` is a local of the action, so that the iterator cannot leave that.
    fn lend<'a, T, const NEAR: usize>(
        stack: &'a mut &mut Stack<T, NEAR>,
        count: usize,
        carried: Option<Cell<T>>,
    ) -> Self::Items<'a, T>;
}

/// The top `count` entries of the stack.
pub struct FromStack;

/// The item that a climb carries, if any. Each link has a type of its own, and so a copy of its own of a
/// generic fold, of which the optimiser leaves nothing. A `Cell` keeps an enum in one piece in its `Option`.
pub struct Carried<const LONE: u32>;

impl Lender for FromStack {
    type Items<'a, T: 'a> = Items<'a, T>;

    #[inline(always)]
    fn lend<'a, T, const NEAR: usize>(
        stack: &'a mut &mut Stack<T, NEAR>,
        count: usize,
        _: Option<Cell<T>>,
    ) -> Items<'a, T> {
        let (near, far) = stack.lend(count);
        Items { near, far }
    }
}

impl<const LONE: u32> Lender for Carried<LONE> {
    type Items<'a, T: 'a> = Lone<T, LONE>;

    #[inline(always)]
    fn lend<'a, T, const NEAR: usize>(
        _: &'a mut &mut Stack<T, NEAR>,
        _: usize,
        carried: Option<Cell<T>>,
    ) -> Self::Items<'a, T> {
        Lone(carried)
    }
}

pub struct Items<'a, T> {
    /// Each is full. Empty if there is a `far`.
    near: IterMut<'a, Slot<T>>,
    far: Option<Drain<'a, T>>,
}

impl<T> Iterator for Items<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        match &mut self.far {
            Some(far) => far.next(),
            None => self.near.next().map(Slot::take),
        }
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.far.as_ref().map_or(self.near.size_hint(), Drain::size_hint)
    }
}

impl<T> DoubleEndedIterator for Items<'_, T> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<T> {
        match &mut self.far {
            Some(far) => far.next_back(),
            None => self.near.next_back().map(Slot::take),
        }
    }
}

impl<T> ExactSizeIterator for Items<'_, T> {}

impl<T> FusedIterator for Items<'_, T> {}

impl<T> Drop for Items<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        for left in &mut self.near {
            *left = Slot::Empty;
        }
    }
}

pub struct Lone<T, const LONE: u32>(Option<Cell<T>>);

impl<T, const LONE: u32> Iterator for Lone<T, LONE> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.0.take().map(Cell::into_inner)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.iter().size_hint()
    }
}

impl<T, const LONE: u32> DoubleEndedIterator for Lone<T, LONE> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<T> {
        self.next()
    }
}

impl<T, const LONE: u32> ExactSizeIterator for Lone<T, LONE> {}

impl<T, const LONE: u32> FusedIterator for Lone<T, LONE> {}
