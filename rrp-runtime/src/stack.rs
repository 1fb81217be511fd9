//! The stack that holds marks, steps and values.

use alloc::vec::{Drain, Vec};
use core::mem::{self, ManuallyDrop};
use core::slice::IterMut;

const UNDERFLOW: &str = "the tables pop only what they pushed";
/// A list of this many bytes that is all of its stack takes the stack's allocation.
const LARGE_LIST: usize = 1 << 12;

/// As an `Option`, whose tag is never one of `T`'s: that would part an enum from its tag on each move.
#[repr(usize)]
pub(crate) enum Slot<T> {
    Empty,
    Full(T),
}

impl<T> Slot<T> {
    #[inline(always)]
    pub fn take(&mut self) -> T {
        match mem::replace(self, Slot::Empty) {
            Slot::Full(entry) => entry,
            empty => {
                mem::forget(empty);
                panic!("{UNDERFLOW}")
            }
        }
    }

    /// The slot is empty; this only spares the code that would drop it.
    #[inline(always)]
    fn fill(&mut self, entry: T) {
        mem::forget(mem::replace(self, Slot::Full(entry)));
    }
}

/// Its first entries are in place, so that a small input allocates nothing. Once `far` has room it
/// holds them all, and the tests that a `Vec` makes anyway are the only ones on the way.
pub struct Stack<T, const NEAR: usize = 4> {
    // Both are dropped by hand, so that an empty stack costs one test.
    far: ManuallyDrop<Vec<T>>,
    near_len: usize,
    near: ManuallyDrop<[Slot<T>; NEAR]>,
}

impl<T, const NEAR: usize> Default for Stack<T, NEAR> {
    #[inline(always)]
    fn default() -> Self {
        Stack {
            far: ManuallyDrop::default(),
            near_len: 0,
            near: ManuallyDrop::new(core::array::from_fn(|_| Slot::Empty)),
        }
    }
}

impl<T, const NEAR: usize> Drop for Stack<T, NEAR> {
    #[inline(always)]
    fn drop(&mut self) {
        self.clear();
    }
}

impl<T, const NEAR: usize> Stack<T, NEAR> {
    /// It holds nothing and has allocated nothing, so it need not be dropped.
    #[inline(always)]
    pub(crate) fn is_bare(&self) -> bool {
        self.near_len | self.far.capacity() == 0
    }

    /// Leaves the stack bare.
    #[inline(always)]
    pub fn clear(&mut self) {
        if !self.is_bare() {
            self.release();
        }
    }

    /// Takes the only entry and leaves the stack bare. The entry always comes from one place, and
    /// so goes to the caller with no copy on the way.
    #[inline(always)]
    pub fn finish(&mut self) -> T {
        #[inline(never)]
        fn bring_near<T, const NEAR: usize>(stack: &mut Stack<T, NEAR>) {
            let only = stack.far.pop().expect(UNDERFLOW);
            stack.near[0].fill(only);
            stack.release();
        }
        if self.far.capacity() > 0 {
            bring_near(self);
        }
        self.near_len = 0;
        self.near[0].take()
    }

    #[inline(never)]
    fn release(&mut self) {
        drop(mem::take(self.spilled()));
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.far.len() + self.near_len
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.far.reserve(4 * NEAR);
        self.far.extend(self.near[..self.near_len].iter_mut().map(Slot::take));
        self.near_len = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, entry: T) {
        // With no path that drops it, the entry needs no copy in memory on its way.
        let entry = ManuallyDrop::new(entry);
        while self.far.len() == self.far.capacity() {
            if let (0, Some(slot)) = (self.far.len(), self.near.get_mut(self.near_len)) {
                self.near_len += 1;
                return slot.fill(ManuallyDrop::into_inner(entry));
            }
            self.grow();
        }
        self.far.push(ManuallyDrop::into_inner(entry));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T {
        if let Some(top) = self.far.pop() {
            return top;
        }
        self.near_len = self.near_len.wrapping_sub(1);
        self.near[self.near_len].take()
    }

    /// Dropping the top in place, rather than a value before it is pushed, keeps values in registers.
    #[inline(always)]
    pub fn keep_top(&mut self, is_wanted: bool) {
        #[cold]
        #[inline(never)]
        fn discard<T, const NEAR: usize>(stack: &mut Stack<T, NEAR>) {
            stack.pop();
        }
        if !is_wanted {
            discard(self);
        }
    }

    /// As `pop`, but always from one place. Only then can the optimiser follow the value through a
    /// list of one.
    #[inline(always)]
    pub fn pop_whole(&mut self) -> T {
        if self.far.is_empty() {
            self.grow();
        }
        self.far.pop().expect(UNDERFLOW)
    }

    #[inline(always)]
    pub fn pop_if(&mut self, present: bool) -> Option<T> {
        present.then(|| self.pop())
    }

    /// The top `count` entries, lowest first.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Vec<T> {
        match count {
            0 => Vec::new(),
            1 => Vec::from([self.pop()]),
            _ => self.take_many(count),
        }
    }

    #[inline]
    fn take_many(&mut self, count: usize) -> Vec<T> {
        let mut list = Vec::new();
        let Some(below) = self.far.len().checked_sub(count) else {
            self.near_len -= count;
            list.reserve_exact(count);
            list.extend(self.near[self.near_len..][..count].iter_mut().map(Slot::take));
            return list;
        };
        if count * size_of::<T>() < LARGE_LIST || below > 0 {
            return self.far.split_off(below);
        }
        mem::swap(&mut list, &mut *self.far);
        list.shrink_to_fit();
        list
    }

    /// The top `count` entries, which lie either near or far. They are no longer on the stack.
    #[inline(always)]
    pub(crate) fn lend(&mut self, count: usize) -> (IterMut<'_, Slot<T>>, Option<Drain<'_, T>>) {
        if let Some(below) = self.far.len().checked_sub(count) {
            return (IterMut::default(), Some(self.far.drain(below..)));
        }
        self.near_len -= count;
        (self.near[self.near_len..][..count].iter_mut(), None)
    }

    /// Turns the top `count` entries over, so that they pop from left to right.
    #[inline(always)]
    pub fn turn(&mut self, count: usize) {
        match self.far.len().checked_sub(count) {
            _ if count < 2 => {}
            Some(below) => self.far[below..].reverse(),
            None => self.near[self.near_len - count..self.near_len].reverse(),
        }
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> Option<&T> {
        self.far.last().or_else(|| match self.near.get(self.near_len.wrapping_sub(1))? {
            Slot::Full(entry) => Some(entry),
            Slot::Empty => None,
        })
    }

    /// All entries, in one piece.
    pub(crate) fn spilled(&mut self) -> &mut Vec<T> {
        if self.near_len > 0 {
            self.grow();
        }
        &mut self.far
    }
}

/// Generated code cannot count on `Iterator` being in scope.
#[inline]
pub fn map_list<T, U>(list: Vec<T>, map: impl FnMut(T) -> U) -> Vec<U> {
    list.into_iter().map(map).collect()
}
