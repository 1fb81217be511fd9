//! The stack that holds marks, steps and values.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

const UNDERFLOW: &str = "the tables pop only what they pushed";
const NEAR: usize = 4;
/// A list of this many bytes that is all of its stack takes the stack's allocation.
const LARGE_LIST: usize = 1 << 12;

/// Its first entries are in place, so that a small input allocates nothing. Once `far` has room it
/// holds them all, and the tests that a `Vec` makes anyway are the only ones on the way.
pub struct Stack<T> {
    // Both are dropped by hand, so that an empty stack costs one test.
    far: ManuallyDrop<Vec<T>>,
    near_len: usize,
    near: ManuallyDrop<[Option<T>; NEAR]>,
}

impl<T> Default for Stack<T> {
    #[inline(always)]
    fn default() -> Self {
        Stack {
            far: ManuallyDrop::default(),
            near_len: 0,
            near: ManuallyDrop::new([None, None, None, None]),
        }
    }
}

impl<T> Drop for Stack<T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.clear();
    }
}

impl<T> Stack<T> {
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
        fn bring_near<T>(stack: &mut Stack<T>) {
            mem::forget(mem::replace(&mut stack.near[0], stack.far.pop()));
            stack.release();
        }
        if self.far.capacity() > 0 {
            bring_near(self);
        }
        self.near_len = 0;
        self.near[0].take().expect(UNDERFLOW)
    }

    #[inline(never)]
    fn release(&mut self) {
        drop(mem::take(self.spilled()));
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.far.len() + self.near_len
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.far.reserve(4 * NEAR);
        self.far.extend(self.near.iter_mut().map_while(Option::take));
        self.near_len = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, entry: T) {
        // With no path that drops it, the entry needs no copy in memory on its way.
        let entry = ManuallyDrop::new(entry);
        while self.far.len() == self.far.capacity() {
            if let (0, Some(slot)) = (self.far.len(), self.near.get_mut(self.near_len)) {
                self.near_len += 1;
                // The slot is empty; this only spares the code that would drop it.
                return mem::forget(slot.replace(ManuallyDrop::into_inner(entry)));
            }
            self.grow();
        }
        self.far.push(ManuallyDrop::into_inner(entry));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.far.pop().unwrap_or_else(|| {
            self.near_len = self.near_len.wrapping_sub(1);
            self.near.get_mut(self.near_len).and_then(Option::take).expect(UNDERFLOW)
        })
    }

    /// Dropping the top in place, rather than a value before it is pushed, keeps values in registers.
    #[inline(always)]
    pub fn keep_top(&mut self, is_wanted: bool) {
        #[cold]
        #[inline(never)]
        fn discard<T>(stack: &mut Stack<T>) {
            stack.pop();
        }
        if !is_wanted {
            discard(self);
        }
    }

    /// As `pop`, but in one piece, where an `Option` would part an enum from its tag. Only then
    /// can the optimiser follow the value through a list of one, and leave the allocation out.
    #[inline(always)]
    pub fn pop_whole(&mut self) -> T {
        if self.far.is_empty() {
            self.grow();
        }
        let last = self.far.len().wrapping_sub(1);
        self.far.swap_remove(last)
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
            list.extend(self.near[self.near_len..].iter_mut().map_while(Option::take));
            return list;
        };
        if count * size_of::<T>() < LARGE_LIST || below > 0 {
            return self.far.split_off(below);
        }
        mem::swap(&mut list, &mut *self.far);
        list.shrink_to_fit();
        list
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
        self.far.last().or_else(|| self.near.get(self.near_len.wrapping_sub(1))?.as_ref())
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
